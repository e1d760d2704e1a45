//! The rates with each jump that depends on the state made into a narrow ramp.
//!
//! A run can be trapped on such a jump, pushed towards it from both sides. It then follows the
//! mixture of the two rates that keeps it there, which a ramp lets the implicit method find.

use std::collections::HashMap;

use super::dag::{Graph, Id, NEEDS_DUMMY, NEEDS_STATE, Node};
use crate::language::{Binary, Unary};

#[derive(Debug)]
pub(crate) struct Ramp {
    /// Registers: how far the run is from the jump, and the ramp's width. With a width of 0 it is still a jump.
    pub gap: Id,
    pub width: Id,
    /// Those that the gap depends on.
    pub states: Vec<usize>,
}

impl Graph {
    /// 1 where `gap` is above the ramp, 0 below it, and `hard` while there is none.
    fn ramp(&mut self, gap: Id, hard: Id, ramps: &mut Vec<Ramp>) -> Id {
        let width = self.add(Node::Width(ramps.len()));
        let state = |id: Id| if let Node::State(state) = self.node(id) { Some(state) } else { None };
        ramps.push(Ramp { gap, width, states: self.closure(&[gap]).into_iter().filter_map(state).collect() });
        let [zero, half, one] = [0.0, 0.5, 1.0].map(|value| self.number(value));
        let slope = self.binary(Binary::Div, gap, width);
        let share = [(Binary::Add, half), (Binary::Max, zero), (Binary::Min, one)]
            .into_iter()
            .fold(slope, |share, (op, by)| self.binary(op, share, by));
        self.add(Node::If(width, share, hard))
    }

    /// `yes` and `no` mixed. A branch with no share may have no value.
    fn mixture(&mut self, share: Id, yes: Id, no: Id) -> Id {
        let (one, difference) = (self.number(1.0), self.binary(Binary::Sub, yes, no));
        let (rest, part) = (self.binary(Binary::Sub, one, share), self.binary(Binary::Mul, share, difference));
        let mixed = self.binary(Binary::Add, no, part);
        let unless_all = self.add(Node::If(rest, mixed, yes));
        self.add(Node::If(share, unless_all, no))
    }

    /// The `rates` with ramps, and the ramps.
    pub(in crate::program) fn with_ramps(&mut self, rates: &[Id]) -> (Vec<Id>, Vec<Ramp>) {
        // Each node that changes, and whether it is now a share in place of a truth.
        let (mut changed, mut ramps) = (HashMap::<Id, (Id, bool)>::new(), Vec::new());
        for id in self
            .closure(rates)
            .into_iter()
            .filter(|id| self.needs(*id) & (NEEDS_STATE | NEEDS_DUMMY) == NEEDS_STATE)
            .collect::<Vec<_>>()
        {
            let new = |id: Id| changed.get(&id).map_or(id, |(new, _)| *new);
            let is_share = |id: Id| changed.get(&id).is_some_and(|(_, is_share)| *is_share);
            let [zero, one] = [0.0, 1.0].map(|value| self.number(value));
            let softened = match self.node(id) {
                Node::Binary(Binary::Greater | Binary::GreaterOrEqual, a, b)
                | Node::Binary(Binary::Less | Binary::LessOrEqual, b, a) => {
                    let gap = self.binary(Binary::Sub, new(a), new(b));
                    (self.ramp(gap, id, &mut ramps), true)
                }
                Node::Unary(Unary::Step, a) => (self.ramp(new(a), id, &mut ramps), true),
                Node::Unary(Unary::Sign, a) => {
                    let (half, above) = (self.number(0.5), self.binary(Binary::Add, id, one));
                    let hard = self.binary(Binary::Mul, half, above);
                    let (share, below) = (self.ramp(new(a), hard, &mut ramps), self.number(-1.0));
                    (self.mixture(share, one, below), false)
                }
                Node::Unary(Unary::Not, a) if is_share(a) => (self.binary(Binary::Sub, one, new(a)), true),
                Node::Binary(op @ (Binary::And | Binary::Or), a, b) if is_share(a) || is_share(b) => {
                    let [a, b] = [a, b].map(|side| {
                        if is_share(side) { new(side) } else { self.binary(Binary::Unequal, new(side), zero) }
                    });
                    (self.binary(if op == Binary::And { Binary::Min } else { Binary::Max }, a, b), true)
                }
                Node::If(condition, yes, no) if is_share(condition) => {
                    (self.mixture(new(condition), new(yes), new(no)), false)
                }
                Node::If(condition, yes, no) => (self.add(Node::If(new(condition), new(yes), new(no))), false),
                Node::Unary(op, a) => (self.add(Node::Unary(op, new(a))), false),
                Node::Binary(op, a, b) => (self.add(Node::Binary(op, new(a), new(b))), false),
                _ => continue,
            };
            changed.insert(id, softened);
        }
        (rates.iter().map(|id| changed.get(id).map_or(*id, |(new, _)| *new)).collect(), ramps)
    }
}
