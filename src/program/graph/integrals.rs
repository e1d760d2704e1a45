//! Simplifies integrals: closed forms where there are some, and separable integrands otherwise.
//!
//! The juveniles' B(s) exp(-∫[s,t] dj) is separable, as the exponent is G(s) - G(t). The solver
//! then integrates each stretch of the past once, not again for every t.

use super::dag::Graph;
use super::needs::Needs;
use super::node::{Id, IntegralNode, Node, Spans};
use super::parameters::ParameterNodes;
use crate::base::Span;
use crate::language::{Binary, Unary};

/// How deep the rules below look into an integrand. Sharing makes deeper searches explode.
const MAX_DEPTH: usize = 10;

/// Builds the nodes of one integral of the model's text.
pub(super) struct IntegralBuilder<'a> {
    pub graph: &'a mut Graph,
    pub parameters: &'a ParameterNodes<'a>,
    pub spans: &'a mut Spans,
    pub dummy: Id,
    pub from: Id,
    pub to: Id,
    pub span: Span,
}

/// An integrand as outside · factor · exp(exponent), where the first does not follow the dummy.
struct Factorisation {
    outside: Id,
    factor: Id,
    exponent: Id,
}

impl IntegralBuilder<'_> {
    /// The integral of `body`, which lies `depth` rules deep in the integrand as written.
    pub fn integrate(&mut self, body: Id, depth: usize) -> Id {
        let Self { dummy, from, to, .. } = *self;
        if !self.graph.follows(body, dummy) {
            let length = self.length();
            return self.graph.binary(Binary::Mul, body, length);
        }
        if let Some(closed_form) = self.parameters.integral(self.graph, body, dummy, [from, to]) {
            return closed_form;
        }

        let one = self.graph.number(1.0);
        let zero = self.graph.number(0.0);
        let mut parts = Factorisation { outside: one, factor: one, exponent: zero };
        let separable = self.graph.factorise(body, Binary::Mul, dummy, &mut parts, 0);
        if !separable {
            parts = Factorisation { outside: one, factor: body, exponent: zero };
        }
        let Factorisation { outside, factor, exponent } = parts;

        let may_simplify = exponent == zero && depth < MAX_DEPTH;
        // A sum that reads the past stays whole if it can, as its terms may cancel.
        let stays_whole = separable && self.graph.needs(factor).any_of(Needs::PAST);
        let inside = if may_simplify && outside != one {
            self.integrate(factor, depth + 1)
        } else if may_simplify
            && !stays_whole
            && let Node::Binary(op @ (Binary::Add | Binary::Sub), a, b) = self.graph.node(factor)
        {
            let a = self.integrate(a, depth + 1);
            let b = self.integrate(b, depth + 1);
            self.graph.binary(op, a, b)
        } else {
            let id = self.graph.add(Node::Integral(IntegralNode { dummy, factor, exponent, from, to, separable }));
            self.spans.entry(id).or_insert(self.span);
            id
        };
        self.graph.binary(Binary::Mul, outside, inside)
    }

    /// The distance between the limits. It is a constant if each of them is t plus a constant.
    fn length(&mut self) -> Id {
        let start = self.graph.offset(self.from);
        let end = self.graph.offset(self.to);
        match (start, end) {
            (Some(start), Some(end)) => self.graph.binary(Binary::Sub, end, start),
            _ => self.graph.binary(Binary::Sub, self.to, self.from),
        }
    }
}

impl Graph {
    /// Whether `id` has the same value at a given `dummy`, whenever it is asked for.
    fn follows_only(&self, id: Id, dummy: Id) -> bool {
        self.needs(id).without(self.needs(dummy) | Needs::PAST | Needs::QUADRATURE) == Needs::NOTHING
    }

    /// Multiplies or divides `parts` by `id`, as `by` says. False if it is not separable.
    fn factorise(&mut self, id: Id, by: Binary, dummy: Id, parts: &mut Factorisation, depth: usize) -> bool {
        if !self.follows(id, dummy) {
            parts.outside = self.binary(by, parts.outside, id);
            return true;
        }
        let node = self.node(id);
        let is_factor = self.follows_only(id, dummy);
        // A factor that reads the past is kept in one piece.
        let may_split = depth < MAX_DEPTH && !(is_factor && self.needs(id).any_of(Needs::PAST));
        if may_split && let Node::Binary(op @ (Binary::Mul | Binary::Div), a, b) = node {
            let inverse = if by == Binary::Mul { Binary::Div } else { Binary::Mul };
            let second_by = if op == Binary::Mul { by } else { inverse };
            return self.factorise(a, by, dummy, parts, depth + 1)
                && self.factorise(b, second_by, dummy, parts, depth + 1);
        }
        if may_split && let Node::Unary(Unary::Neg, a) = node {
            parts.outside = self.unary(Unary::Neg, parts.outside);
            return self.factorise(a, by, dummy, parts, depth + 1);
        }
        if is_factor {
            parts.factor = self.binary(by, parts.factor, id);
            return true;
        }
        if let Node::Unary(Unary::Exp, power) = node
            && self.is_additive(power, dummy, 0)
        {
            let op = if by == Binary::Mul { Binary::Add } else { Binary::Sub };
            parts.exponent = self.binary(op, parts.exponent, power);
            return true;
        }
        false
    }

    /// Whether `id` is a function of `dummy` alone plus one of everything else.
    fn is_additive(&self, id: Id, dummy: Id, depth: usize) -> bool {
        let is_unmixed = |id| !self.follows(id, dummy) || self.follows_only(id, dummy);
        if is_unmixed(id) {
            return true;
        }
        let additive = |id| depth < MAX_DEPTH && self.is_additive(id, dummy, depth + 1);
        match self.node(id) {
            Node::Unary(Unary::Neg, a) => additive(a),
            Node::Binary(Binary::Add | Binary::Sub, a, b) => additive(a) && additive(b),
            Node::Binary(Binary::Mul | Binary::Div, a, b) if self.is_constant(b) => additive(a),
            Node::Binary(Binary::Mul, a, b) if self.is_constant(a) => additive(b),
            // It is G(to) - G(from), for an antiderivative G that is the same at all times.
            Node::Integral(inner) => {
                self.follows_only(inner.factor, inner.dummy)
                    && self.follows_only(inner.exponent, inner.dummy)
                    && is_unmixed(inner.from)
                    && is_unmixed(inner.to)
            }
            Node::Time
            | Node::Place
            | Node::Grid(..)
            | Node::State(_)
            | Node::Slot(_)
            | Node::Width(_)
            | Node::Number(_)
            | Node::Dummy(_)
            | Node::Past { .. }
            | Node::Unary(..)
            | Node::Binary(..)
            | Node::If(..)
            | Node::Sampled(..) => false,
        }
    }
}
