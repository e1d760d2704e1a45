//! The rates with each jump that depends on the state made into a narrow ramp.
//!
//! A run can be trapped on such a jump, pushed towards it from both sides. It then follows the
//! mixture of the two rates that keeps it there (Filippov's sliding motion), which a ramp lets the
//! implicit method find.

use std::collections::HashMap;

use super::dag::Graph;
use super::needs::Needs;
use super::node::{GridOp, Id, Node};
use crate::language::{Binary, Unary};

#[derive(Debug)]
pub(crate) struct Ramp {
    /// The register of how far the run is from the jump.
    pub gap: Id,
    /// The register of the ramp's width. With a width of 0 it is still a jump.
    pub width: Id,
    /// The states that the gap depends on.
    pub states: Vec<usize>,
}

impl Graph {
    /// The `rates` with ramps, and the ramps.
    pub fn with_ramps(&mut self, rates: &[Id]) -> (Vec<Id>, Vec<Ramp>) {
        self.soften(rates, Jumps::InState)
    }

    /// `roots`, with each jump from place to place made a ramp that is one cell wide. A cell that holds a jump
    /// then gets its share of both sides, wherever in it the jump lies.
    pub fn with_ramps_in_space(&mut self, roots: &[Id]) -> Vec<Id> {
        self.soften(roots, Jumps::InSpace).0
    }

    fn soften(&mut self, rates: &[Id], jumps: Jumps) -> (Vec<Id>, Vec<Ramp>) {
        let nodes = self.closure(rates);
        let mut builder = RampBuilder { graph: self, jumps, softened: HashMap::new(), ramps: Vec::new() };
        for id in nodes {
            let needs = builder.graph.needs(id);
            let cause = if jumps == Jumps::InSpace { Needs::PLACE } else { Needs::STATE };
            if needs.any_of(cause)
                && !needs.any_of(Needs::DUMMIES)
                && let Some(softened) = builder.soften(id)
            {
                builder.softened.insert(id, softened);
            }
        }
        let ramped_rates = rates.iter().map(|id| builder.soft(*id)).collect();
        (ramped_rates, builder.ramps)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Jumps {
    InState,
    InSpace,
}

/// What takes the place of a node.
#[derive(Clone, Copy)]
enum Softened {
    /// A share from 0 to 1, in place of a truth.
    Share(Id),
    Value(Id),
}

struct RampBuilder<'a> {
    graph: &'a mut Graph,
    jumps: Jumps,
    softened: HashMap<Id, Softened>,
    ramps: Vec<Ramp>,
}

impl RampBuilder<'_> {
    /// The node that takes the place of `id`, which may be `id` itself.
    fn soft(&self, id: Id) -> Id {
        match self.softened.get(&id) {
            Some(Softened::Share(new) | Softened::Value(new)) => *new,
            None => id,
        }
    }

    fn is_share(&self, id: Id) -> bool {
        matches!(self.softened.get(&id), Some(Softened::Share(_)))
    }

    /// `None` if the node stays as it is.
    fn soften(&mut self, id: Id) -> Option<Softened> {
        let zero = self.graph.number(0.0);
        let one = self.graph.number(1.0);
        Some(match self.graph.node(id) {
            Node::Binary(Binary::Greater | Binary::GreaterOrEqual, high, low)
            | Node::Binary(Binary::Less | Binary::LessOrEqual, low, high) => {
                let gap = self.graph.binary(Binary::Sub, self.soft(high), self.soft(low));
                Softened::Share(self.ramp(gap, id))
            }
            Node::Unary(Unary::Step, a) => Softened::Share(self.ramp(self.soft(a), id)),
            Node::Unary(Unary::Sign, a) => {
                // (sign + 1)/2 is the share of 1 in a mixture of 1 and -1.
                let half = self.graph.number(0.5);
                let raised = self.graph.binary(Binary::Add, id, one);
                let hard = self.graph.binary(Binary::Mul, half, raised);
                let share = self.ramp(self.soft(a), hard);
                let minus_one = self.graph.number(-1.0);
                Softened::Value(self.mixture(share, one, minus_one))
            }
            Node::Unary(Unary::Not, a) if self.is_share(a) => {
                Softened::Share(self.graph.binary(Binary::Sub, one, self.soft(a)))
            }
            Node::Binary(op @ (Binary::And | Binary::Or), a, b) if self.is_share(a) || self.is_share(b) => {
                let a = self.share_of(a, zero);
                let b = self.share_of(b, zero);
                let op = if op == Binary::And { Binary::Min } else { Binary::Max };
                Softened::Share(self.graph.binary(op, a, b))
            }
            Node::If(condition, yes, no) if self.is_share(condition) => {
                Softened::Value(self.mixture(self.soft(condition), self.soft(yes), self.soft(no)))
            }
            Node::If(condition, yes, no) => self.plain(Node::If(self.soft(condition), self.soft(yes), self.soft(no))),
            Node::Unary(op, a) => self.plain(Node::Unary(op, self.soft(a))),
            Node::Binary(op, a, b) => self.plain(Node::Binary(op, self.soft(a), self.soft(b))),
            Node::Grid(op, a, b) => self.plain(Node::Grid(op, self.soft(a), self.soft(b))),
            Node::Time
            | Node::Place
            | Node::State(_)
            | Node::Slot(_)
            | Node::Width(_)
            | Node::Number(_)
            | Node::Dummy(_)
            | Node::Past { .. }
            | Node::Sampled(..)
            | Node::Integral(_) => return None,
        })
    }

    fn plain(&mut self, node: Node) -> Softened {
        Softened::Value(self.graph.add(node))
    }

    /// The share that stands for `id`, or else its truth as 0 or 1.
    fn share_of(&mut self, id: Id, zero: Id) -> Id {
        let soft = self.soft(id);
        if self.is_share(id) { soft } else { self.graph.binary(Binary::Unequal, soft, zero) }
    }

    /// 1 where `gap` is above the ramp, 0 below it, and `hard` while there is none.
    fn ramp(&mut self, gap: Id, hard: Id) -> Id {
        let width = match self.jumps {
            Jumps::InSpace if self.graph.needs(gap).any_of(Needs::STATE | Needs::PAST) => return hard,
            Jumps::InSpace => self.graph.grid(GridOp::CellChange, gap, gap),
            Jumps::InState => {
                let width = self.graph.add(Node::Width(self.ramps.len()));
                self.ramps.push(Ramp { gap, width, states: self.states_under(gap) });
                width
            }
        };
        let zero = self.graph.number(0.0);
        let half = self.graph.number(0.5);
        let one = self.graph.number(1.0);
        let scaled_gap = self.graph.binary(Binary::Div, gap, width);
        let centred = self.graph.binary(Binary::Add, scaled_gap, half);
        let at_least_zero = self.graph.binary(Binary::Max, centred, zero);
        let share = self.graph.binary(Binary::Min, at_least_zero, one);
        self.graph.add(Node::If(width, share, hard))
    }

    fn states_under(&self, root: Id) -> Vec<usize> {
        let mut states = Vec::new();
        for id in self.graph.closure(&[root]) {
            if let Node::State(state) = self.graph.node(id) {
                states.push(state);
            }
        }
        states
    }

    /// `share` of `yes` and the rest of `no`. A branch with no share is not used, as it may have no value.
    fn mixture(&mut self, share: Id, yes: Id, no: Id) -> Id {
        let one = self.graph.number(1.0);
        let difference = self.graph.binary(Binary::Sub, yes, no);
        let rest = self.graph.binary(Binary::Sub, one, share);
        let part = self.graph.binary(Binary::Mul, share, difference);
        let mixed = self.graph.binary(Binary::Add, no, part);
        let mixed_or_yes = self.graph.add(Node::If(rest, mixed, yes));
        self.graph.add(Node::If(share, mixed_or_yes, no))
    }
}
