//! How the equations move a state through space: how fast it diffuses, and how fast it drifts.

use std::collections::HashMap;

use super::dag::Graph;
use super::node::{GridOp, Id, Node};
use crate::language::{Binary, Unary};

/// The slopes of a state's rate in its own derivatives in space.
#[derive(Clone, Copy, Debug)]
pub(in crate::program) struct Transport {
    /// In its second derivative.
    pub diffusivity: Id,
    /// In its first, which is minus its velocity.
    pub drift: Id,
}

impl Graph {
    /// The gradient of `of`. Each term of the form a · gradient(b) in it becomes a spread, which keeps to
    /// neighbouring cells and lets nothing through a closed end.
    pub fn gradient(&mut self, of: Id) -> Id {
        let one = self.number(1.0);
        self.gradient_of_product(one, of)
    }

    /// The gradient of `factor` times `of`.
    fn gradient_of_product(&mut self, factor: Id, of: Id) -> Id {
        match self.node(of) {
            Node::Grid(GridOp::Gradient, inner, _) => self.grid(GridOp::Spread, inner, factor),
            Node::Unary(Unary::Neg, a) if self.has_gradient(a) => {
                let gradient = self.gradient_of_product(factor, a);
                self.unary(Unary::Neg, gradient)
            }
            Node::Binary(op @ (Binary::Add | Binary::Sub), a, b) if self.has_gradient(of) => {
                let first = self.gradient_of_product(factor, a);
                let second = self.gradient_of_product(factor, b);
                self.binary(op, first, second)
            }
            Node::Binary(op @ (Binary::Mul | Binary::Div), a, b) if self.has_gradient(a) => {
                let factor = self.binary(op, factor, b);
                self.gradient_of_product(factor, a)
            }
            Node::Binary(Binary::Mul, a, b) if self.has_gradient(b) => {
                let factor = self.binary(Binary::Mul, factor, a);
                self.gradient_of_product(factor, b)
            }
            _ => {
                let product = self.binary(Binary::Mul, factor, of);
                self.grid(GridOp::Gradient, product, product)
            }
        }
    }

    fn has_gradient(&self, root: Id) -> bool {
        self.closure(&[root]).into_iter().any(|id| matches!(self.node(id), Node::Grid(GridOp::Gradient, ..)))
    }

    pub fn transport(&mut self, rate: Id, state: usize) -> Transport {
        let one = self.number(1.0);
        let by_value = HashMap::from([(self.add(Node::State(state)), one)]);
        let mut by_curvature = HashMap::new();
        let mut by_slope = HashMap::new();
        for id in self.closure(&[rate]) {
            match self.node(id) {
                Node::Grid(GridOp::Gradient, of, _) => {
                    by_slope.insert(id, self.local_slope(of, &by_value));
                }
                Node::Grid(GridOp::Spread, of, coefficient) => {
                    let own_part = self.local_slope(of, &by_value);
                    by_curvature.insert(id, self.product(coefficient, own_part));
                    // One that is carried along the gradient of another drifts.
                    let carried = self.local_slope(coefficient, &by_value);
                    let slope = self.grid(GridOp::Gradient, of, of);
                    by_slope.insert(id, self.product(carried, slope));
                }
                _ => {}
            }
        }
        Transport { diffusivity: self.local_slope(rate, &by_curvature), drift: self.local_slope(rate, &by_slope) }
    }

    fn product(&mut self, a: Id, b: Id) -> Id {
        let vanishes = self.value(a) == Some(0.0) || self.value(b) == Some(0.0);
        if vanishes { self.number(0.0) } else { self.binary(Binary::Mul, a, b) }
    }
}
