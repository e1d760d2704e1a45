//! The equations of a population that is rare: exact derivatives at 0, along the others' course.
//!
//! Each node gets a *base*, its value with the population at 0, and a *tangent*, its part that is
//! linear in the population. The population's own states then stand for that linear part.
//! This is forward-mode automatic differentiation.

use std::collections::HashMap;

use super::dag::Graph;
use super::node::{GridOp, Id, IntegralNode, Node, Spans};
use crate::language::{Binary, Unary};
use crate::model::{Aspect, Formula, slopes};

/// A node's base and tangent, as in a dual number.
#[derive(Clone, Copy)]
pub(in crate::program) struct Dual {
    pub base: Id,
    pub tangent: Id,
}

impl Graph {
    /// The dual of each node so far, with the `rare` states at 0. With a `tilt` λ, they have the shape exp(-λx).
    pub fn linearise(&mut self, rare: &[usize], tilt: Option<Id>, spans: &mut Spans) -> Vec<Dual> {
        let zero = self.number(0.0);
        let count = self.nodes().len();
        let mut lineariser = Lineariser { graph: self, rare, tilt, zero, duals: Vec::new() };
        for id in 0..count {
            let dual = lineariser.dual(id);
            if let Some(span) = spans.get(&id).copied() {
                spans.entry(dual.base).or_insert(span);
                spans.entry(dual.tangent).or_insert(span);
            }
            lineariser.duals.push(dual);
        }
        lineariser.duals
    }

    /// The slope of `root` in one quantity, with all other cells held still. `seeds` gives the slope of each node
    /// that reads that quantity directly.
    pub(super) fn local_slope(&mut self, root: Id, seeds: &HashMap<Id, Id>) -> Id {
        let zero = self.number(0.0);
        let mut lineariser = Lineariser { graph: self, rare: &[], tilt: None, zero, duals: Vec::new() };
        for id in 0..=root {
            let tangent = match (seeds.get(&id), lineariser.graph.node(id)) {
                (Some(seed), _) => *seed,
                (None, Node::Grid(..)) => zero,
                (None, _) => lineariser.dual(id).tangent,
            };
            lineariser.duals.push(Dual { base: id, tangent });
        }
        lineariser.duals[root].tangent
    }
}

struct Lineariser<'a> {
    graph: &'a mut Graph,
    rare: &'a [usize],
    tilt: Option<Id>,
    /// The node of the number 0.
    zero: Id,
    /// The duals of the nodes before the one at hand.
    duals: Vec<Dual>,
}

impl Lineariser<'_> {
    fn dual(&mut self, id: Id) -> Dual {
        match self.graph.node(id) {
            Node::Grid(op, a, b) => self.grid(op, self.duals[a], self.duals[b]),
            Node::Time | Node::Place | Node::Slot(_) | Node::Width(_) | Node::Number(_) | Node::Dummy(_) => {
                Dual { base: id, tangent: self.zero }
            }
            Node::State(state) => self.read(state, id),
            // The population is 0 at all times, so a delay that moves with it changes nothing.
            Node::Past { state, time } => {
                let past = self.graph.add(Node::Past { state, time: self.duals[time].base });
                self.read(state, past)
            }
            Node::Unary(op, a) => self.unary(op, self.duals[a]),
            Node::Binary(op, a, b) => self.binary(op, self.duals[a], self.duals[b]),
            Node::If(condition, yes, no) => self.choice(self.duals[condition].base, self.duals[yes], self.duals[no]),
            Node::Sampled(index, time) => self.sampled(index, self.duals[time]),
            Node::Integral(integral) => self.integral(integral),
        }
    }

    /// The dual of the node `id`, which reads `state`.
    fn read(&self, state: usize, id: Id) -> Dual {
        if self.rare.contains(&state) {
            Dual { base: self.zero, tangent: id }
        } else {
            Dual { base: id, tangent: self.zero }
        }
    }

    fn unary(&mut self, op: Unary, a: Dual) -> Dual {
        // At a kink, the side that a positive population is on counts.
        if op == Unary::Abs && a.base == self.zero {
            return Dual { base: self.zero, tangent: self.graph.unary(Unary::Abs, a.tangent) };
        }
        let base = self.graph.unary(op, a.base);
        let tangent = self.chain_rule(&[slopes::of_unary(op)], &[a]);
        Dual { base, tangent }
    }

    fn binary(&mut self, op: Binary, a: Dual, b: Dual) -> Dual {
        // A kink again: where the bases tie, the tangents decide.
        if matches!(op, Binary::Min | Binary::Max) && a.base == b.base {
            return Dual { base: a.base, tangent: self.graph.binary(op, a.tangent, b.tangent) };
        }
        let base = self.vanishing(op, a.base, b.base);
        let tangent = self.chain_rule(&slopes::of_binary(op), &[a, b]);
        Dual { base, tangent }
    }

    /// Each is linear in its first operand, and a spread in its second too.
    fn grid(&mut self, op: GridOp, a: Dual, b: Dual) -> Dual {
        let base = self.graph.grid(op, a.base, b.base);
        if let Some(tilt) = self.tilt {
            let factor = self.factor_on_exponential(op, tilt, b.base);
            return Dual { base, tangent: self.vanishing(Binary::Mul, factor, a.tangent) };
        }
        let tangent = match op {
            GridOp::Gradient | GridOp::Average => self.graph.grid(op, a.tangent, a.tangent),
            GridOp::Diffused(_) => self.graph.grid(op, a.tangent, b.base),
            GridOp::Spread => {
                let through_first = self.graph.grid(op, a.tangent, b.base);
                let through_second = self.graph.grid(op, a.base, b.tangent);
                self.graph.binary(Binary::Add, through_first, through_second)
            }
            GridOp::CellChange => self.zero,
        };
        Dual { base, tangent }
    }

    /// What `op` multiplies exp(-`tilt` x) by. `second` is its second operand.
    fn factor_on_exponential(&mut self, op: GridOp, tilt: Id, second: Id) -> Id {
        let square = self.graph.binary(Binary::Mul, tilt, tilt);
        let spread = self.graph.binary(Binary::Mul, square, second);
        match op {
            GridOp::Gradient => self.graph.unary(Unary::Neg, tilt),
            GridOp::Spread => spread,
            GridOp::Diffused(_) => self.graph.unary(Unary::Exp, spread),
            GridOp::Average | GridOp::CellChange => self.zero,
        }
    }

    fn choice(&mut self, condition: Id, yes: Dual, no: Dual) -> Dual {
        let mut choose = |yes: Id, no: Id| if yes == no { yes } else { self.graph.add(Node::If(condition, yes, no)) };
        let base = choose(yes.base, no.base);
        let tangent = choose(yes.tangent, no.tangent);
        Dual { base, tangent }
    }

    fn sampled(&mut self, index: usize, time: Dual) -> Dual {
        let slope_reading = self.graph.readings[index].of(Aspect::Slope);
        let slope = self.graph.sampled(&slope_reading, time.base);
        let base = self.graph.add(Node::Sampled(index, time.base));
        let tangent = self.vanishing(Binary::Mul, slope, time.tangent);
        Dual { base, tangent }
    }

    /// The tangent of f · exp(g) is (f' + f g') · exp(g). The limits are taken at their bases.
    fn integral(&mut self, integral: IntegralNode) -> Dual {
        let factor = self.duals[integral.factor];
        let exponent = self.duals[integral.exponent];
        let through_exponent = self.vanishing(Binary::Mul, factor.base, exponent.tangent);
        let linear_factor = self.graph.binary(Binary::Add, factor.tangent, through_exponent);
        let at_base = IntegralNode {
            factor: factor.base,
            exponent: exponent.base,
            from: self.duals[integral.from].base,
            to: self.duals[integral.to].base,
            ..integral
        };
        let base = self.integral_or_zero(at_base);
        let separable = integral.separable && through_exponent == self.zero;
        let tangent = self.integral_or_zero(IntegralNode { factor: linear_factor, separable, ..at_base });
        Dual { base, tangent }
    }

    fn integral_or_zero(&mut self, integral: IntegralNode) -> Id {
        if integral.factor == self.zero { self.zero } else { self.graph.add(Node::Integral(integral)) }
    }

    /// The sum of each of `slopes`, at the bases of the `operands`, times its own operand's tangent.
    fn chain_rule(&mut self, slopes: &[Formula], operands: &[Dual]) -> Id {
        let mut sum = self.zero;
        for (slope, operand) in slopes.iter().zip(operands) {
            if operand.tangent != self.zero {
                let slope = self.slope_at_bases(slope, operands);
                let term = self.vanishing(Binary::Mul, slope, operand.tangent);
                sum = self.graph.binary(Binary::Add, sum, term);
            }
        }
        sum
    }

    fn slope_at_bases(&mut self, slope: &Formula, operands: &[Dual]) -> Id {
        let children: Vec<Id> = slope.children().iter().map(|child| self.slope_at_bases(child, operands)).collect();
        match slope {
            Formula::Input(index) => operands[*index].base,
            Formula::Unary(op, _) => self.graph.unary(*op, children[0]),
            Formula::Binary(op, _) => self.vanishing(*op, children[0], children[1]),
            // Of these, the slopes hold only numbers.
            Formula::Number(_) | Formula::Time | Formula::If(_) | Formula::Sampled(..) => {
                self.graph.number(slope.value(0.0, &[]))
            }
        }
    }

    /// Like [`Graph::binary`], but 0 times anything is 0, so that what vanishes drops out.
    fn vanishing(&mut self, op: Binary, a: Id, b: Id) -> Id {
        match (op, self.graph.value(a), self.graph.value(b)) {
            (Binary::Mul | Binary::Div, Some(0.0), _) => a,
            (Binary::Mul, _, Some(0.0)) => b,
            _ => self.graph.binary(op, a, b),
        }
    }
}
