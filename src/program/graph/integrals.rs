//! Simplifies integrals: closed forms where there are some, and separable integrands otherwise.
//!
//! The juveniles' B(s) exp(-∫[s,t] dj) is separable, as the exponent is G(s) - G(t). The solver
//! then integrates each stretch of the past once, not again for every t.

use super::dag::{Graph, Id, NEEDS_PAST, NEEDS_QUADRATURE, Node};
use super::lower::Lowering;
use crate::base::Span;
use crate::language::{Binary, Unary};

/// How deep the rules below look into an integrand. Sharing makes deeper searches explode.
const REACH: usize = 10;

/// An integrand as outside · factor · exp(exponent), where the first does not follow the dummy.
struct Product {
    outside: Id,
    factor: Id,
    exponent: Id,
}

impl Lowering<'_> {
    pub fn integrate(&mut self, body: Id, dummy: Id, [from, to]: [Id; 2], span: Span, depth: usize) -> Id {
        if !self.graph.follows(body, dummy) {
            let length = match (self.graph.offset(from), self.graph.offset(to)) {
                (Some(start), Some(end)) => self.graph.binary(Binary::Sub, end, start),
                _ => self.graph.binary(Binary::Sub, to, from),
            };
            return self.graph.binary(Binary::Mul, body, length);
        }
        if let Some(closed) = self.integrate_shape(body, dummy, [from, to]) {
            return closed;
        }
        let part = |this: &mut Self, body| this.integrate(body, dummy, [from, to], span, depth + 1);
        let (one, zero) = (self.graph.number(1.0), self.graph.number(0.0));
        let mut product = Product { outside: one, factor: one, exponent: zero };
        let separable = self.graph.factorise(body, Binary::Mul, dummy, &mut product, 0);
        if !separable {
            product = Product { outside: one, factor: body, exponent: zero };
        }
        let Product { outside, factor, exponent } = product;
        let inside = match self.graph.node(factor) {
            _ if exponent == zero && outside != one && depth < REACH => part(self, factor),
            // A sum that reads the past stays whole if it can, as its terms may cancel.
            Node::Binary(op @ (Binary::Add | Binary::Sub), a, b)
                if exponent == zero && depth < REACH && (!separable || self.graph.needs(factor) & NEEDS_PAST == 0) =>
            {
                let (a, b) = (part(self, a), part(self, b));
                self.graph.binary(op, a, b)
            }
            _ => {
                let id = self.graph.add(Node::Integral { dummy, factor, exponent, from, to, separable });
                self.spans.entry(id).or_insert(span);
                id
            }
        };
        self.graph.binary(Binary::Mul, outside, inside)
    }
}

impl Graph {
    /// Whether `id` has the same value at a given `dummy`, whenever it is asked for.
    fn follows_only(&self, id: Id, dummy: Id) -> bool {
        self.needs(id) & !(self.needs(dummy) | NEEDS_PAST | NEEDS_QUADRATURE) == 0
    }

    /// Multiplies or divides `product` by `id`, as `by` says. False if it is not separable.
    fn factorise(&mut self, id: Id, by: Binary, dummy: Id, product: &mut Product, depth: usize) -> bool {
        let inverse = if by == Binary::Mul { Binary::Div } else { Binary::Mul };
        match self.node(id) {
            _ if !self.follows(id, dummy) => product.outside = self.binary(by, product.outside, id),
            _ if self.follows_only(id, dummy) && self.needs(id) & NEEDS_PAST != 0 => {
                product.factor = self.binary(by, product.factor, id);
            }
            Node::Binary(op @ (Binary::Mul | Binary::Div), a, b) if depth < REACH => {
                let second = if op == Binary::Mul { by } else { inverse };
                return self.factorise(a, by, dummy, product, depth + 1)
                    && self.factorise(b, second, dummy, product, depth + 1);
            }
            Node::Unary(Unary::Neg, a) if depth < REACH => {
                product.outside = self.unary(Unary::Neg, product.outside);
                return self.factorise(a, by, dummy, product, depth + 1);
            }
            _ if self.follows_only(id, dummy) => product.factor = self.binary(by, product.factor, id),
            Node::Unary(Unary::Exp, power) if self.is_additive(power, dummy, 0) => {
                let op = if by == Binary::Mul { Binary::Add } else { Binary::Sub };
                product.exponent = self.binary(op, product.exponent, power);
            }
            _ => return false,
        }
        true
    }

    /// Whether `id` is a function of `dummy` alone plus one of everything else.
    fn is_additive(&self, id: Id, dummy: Id, depth: usize) -> bool {
        let pure = |id| !self.follows(id, dummy) || self.follows_only(id, dummy);
        let additive = |id| depth < REACH && self.is_additive(id, dummy, depth + 1);
        match self.node(id) {
            _ if pure(id) => true,
            Node::Unary(Unary::Neg, a) => additive(a),
            Node::Binary(Binary::Add | Binary::Sub, a, b) => additive(a) && additive(b),
            Node::Binary(Binary::Mul | Binary::Div, a, b) if self.needs(b) == 0 => additive(a),
            Node::Binary(Binary::Mul, a, b) if self.needs(a) == 0 => additive(b),
            Node::Integral { dummy: own, factor, exponent, from, to, .. } => {
                self.follows_only(factor, own) && self.follows_only(exponent, own) && pure(from) && pure(to)
            }
            _ => false,
        }
    }
}
