//! The formulas by which the solver sees a jump, a kink or a sharp peak coming.

use std::collections::BTreeSet;

use super::dag::{Graph, Id, NEEDS_DUMMY, NEEDS_TIME, Node};
use crate::language::{Binary, Unary};
use crate::model::Formula;
use crate::program::TIME;

/// The most operations in a formula that is searched.
const MAX_SIZE: usize = 2000;
/// A lower power leaves flanks so wide that error control notices them.
const STEEP_POWER: f64 = 4.0;

impl Graph {
    /// The nodes under `roots` that jump or kink.
    fn rough_nodes(&self, roots: &[Id]) -> Vec<Id> {
        let is_rough = |id: &Id| match self.node(*id) {
            Node::Unary(op, _) => Formula::Time.unary(op).switch().is_some(),
            Node::Binary(op, ..) => Formula::Time.binary(op, Formula::Time).switch().is_some(),
            Node::Sampled(..) => true,
            _ => false,
        };
        self.closure(roots).into_iter().filter(is_rough).collect()
    }

    /// The jumps and kinks of `roots` that can be foreseen from `variable`, which is t or a dummy.
    pub fn switches(&self, roots: &[Id], variable: Id) -> Vec<Formula> {
        let mut found = Vec::new();
        for id in self.rough_nodes(roots).into_iter().filter(|id| self.follows(*id, variable)) {
            let switch =
                self.formula(id, variable, &mut { MAX_SIZE }, &mut |_| false).and_then(|formula| formula.switch());
            found.extend(switch.filter(|switch| !found.contains(switch)));
        }
        found
    }

    /// Those that cannot be foreseen, and the nodes of the states and of the past that they read.
    pub fn watched(&self, roots: &[Id]) -> (Vec<Formula>, Vec<Id>) {
        let (mut found, mut inputs) = (Vec::new(), BTreeSet::new());
        let is_unforeseen = |id: &Id| self.needs(*id) & NEEDS_DUMMY == 0 && self.needs(*id) > NEEDS_TIME;
        for id in self.rough_nodes(roots).into_iter().filter(is_unforeseen) {
            let formula = self.formula(id, TIME, &mut { MAX_SIZE }, &mut |input| inputs.insert(input) | true);
            found.extend(formula.and_then(|formula| formula.switch()));
        }
        (found, inputs.into_iter().collect())
    }

    /// A level for each operation under `roots` that can turn a gentle course of `variable` into a
    /// sharp one, though it is smooth. It is about the logarithm of that operation's size.
    pub fn levels(&self, roots: &[Id], variable: Id) -> Vec<Formula> {
        let written = |id: Id| self.formula(id, variable, &mut { MAX_SIZE }, &mut |_| false);
        let level = |id: Id| match self.node(id) {
            Node::Unary(Unary::Exp | Unary::Tanh | Unary::Sinh, a) => written(a),
            Node::Unary(Unary::Cosh, a) => Some(written(a)?.unary(Unary::Abs)),
            Node::Binary(Binary::Pow, base, power) if self.value(power).is_none_or(|x| x.abs() >= STEEP_POWER) => {
                let (base, power) = (written(base)?, written(power)?);
                let is_steep =
                    power.clone().unary(Unary::Abs).binary(Binary::GreaterOrEqual, Formula::Number(STEEP_POWER));
                Some(is_steep.select(power * base.unary(Unary::Abs).unary(Unary::Ln), Formula::Number(0.0)))
            }
            _ => None,
        };
        self.closure(roots).into_iter().filter(|id| self.follows(*id, variable)).filter_map(level).collect()
    }

    /// `id` as a formula in `variable`, with the registers that stay fixed meanwhile as inputs.
    /// `takes` says whether a value that does change may be an input too.
    fn formula(&self, id: Id, variable: Id, room: &mut usize, takes: &mut dyn FnMut(Id) -> bool) -> Option<Formula> {
        *room = room.checked_sub(1)?;
        let needs = self.needs(id);
        // While t runs, only constants stay fixed. While a dummy runs, so does all outside it.
        let is_fixed = if variable == TIME { needs == 0 } else { needs < self.needs(variable) };
        let mut operand = |id| self.formula(id, variable, room, takes);
        match self.node(id) {
            _ if id == variable => Some(Formula::Time),
            _ if is_fixed => Some(Formula::Input(id)),
            Node::Unary(op, a) => Some(operand(a)?.unary(op)),
            Node::Binary(Binary::Mul, a, b) if a == b => Some(operand(a)?.binary(Binary::Pow, Formula::Number(2.0))),
            Node::Binary(op, a, b) => Some(operand(a)?.binary(op, operand(b)?)),
            Node::If(condition, yes, no) => Some(operand(condition)?.select(operand(yes)?, operand(no)?)),
            Node::Sampled(index, time) => Some(operand(time)?.sampled(&self.readings[index])),
            _ => takes(id).then_some(Formula::Input(id)),
        }
    }
}
