//! One node of the graph.

use std::collections::HashMap;

use crate::base::Span;
use crate::language::{Binary, Unary};

/// A node, and the register that holds its value. Operands come before the nodes that use them.
pub(crate) type Id = usize;

/// The register of t. The states follow it, and then the slots.
pub(crate) const TIME: Id = 0;

/// For messages: where the text wrote each look-up's time and each integral.
pub(in crate::program) type Spans = HashMap<Id, Span>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::program) enum Node {
    Time,
    State(usize),
    /// Where in space.
    Place,
    Grid(GridOp, Id, Id),
    /// A slider's number.
    Slot(usize),
    /// The width of a ramp, which the solver sets.
    Width(usize),
    /// The bits of a number, which can be hashed.
    Number(u64),
    /// The variable of the integral at this depth of nesting.
    Dummy(usize),
    /// A state at an earlier time.
    Past {
        state: usize,
        time: Id,
    },
    Unary(Unary, Id),
    Binary(Binary, Id, Id),
    If(Id, Id, Id),
    /// One of the graph's readings, at a time.
    Sampled(usize, Id),
    Integral(IntegralNode),
}

/// An operation that reads other cells of space. One with a single operand is given that twice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum GridOp {
    Gradient,
    /// The gradient of the second operand times the gradient of the first: diffusion with a coefficient.
    Spread,
    /// The first operand after diffusion by the second, under the boundary of this state.
    Diffused(usize),
    Average,
    /// How much the operand changes across one cell.
    CellChange,
}

impl GridOp {
    /// Whether it leaves as it is what is the same all over space. The others give 0 for that.
    pub fn keeps_level(self) -> bool {
        match self {
            Self::Diffused(_) | Self::Average => true,
            Self::Gradient | Self::Spread | Self::CellChange => false,
        }
    }
}

/// The integral of factor · exp(exponent) over `dummy`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::program) struct IntegralNode {
    pub dummy: Id,
    pub factor: Id,
    pub exponent: Id,
    pub from: Id,
    pub to: Id,
    /// The factor depends on the dummy alone, and the exponent is a function of the dummy plus one of everything else.
    pub separable: bool,
}

impl Node {
    pub fn operands(self) -> Vec<Id> {
        match self {
            Self::Time
            | Self::Place
            | Self::State(_)
            | Self::Slot(_)
            | Self::Width(_)
            | Self::Number(_)
            | Self::Dummy(_) => Vec::new(),
            Self::Past { time: a, .. } | Self::Unary(_, a) | Self::Sampled(_, a) => vec![a],
            Self::Binary(_, a, b) | Self::Grid(_, a, b) => vec![a, b],
            Self::If(a, b, c) => vec![a, b, c],
            Self::Integral(IntegralNode { factor, exponent, from, to, .. }) => vec![factor, exponent, from, to],
        }
    }
}
