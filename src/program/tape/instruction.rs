//! A tape and its instructions.

use crate::language::{Binary, Unary};
use crate::program::graph::{GridOp, Id};

/// One operation, whose operands are registers.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Instruction {
    Add(Id, Id),
    Sub(Id, Id),
    Mul(Id, Id),
    Div(Id, Id),
    Unary(Unary, Id),
    Binary(Binary, Id, Id),
    If(Id, Id, Id),
    /// An evaluator with no grid takes its operands to be the same all over space.
    Grid(GridOp, Id, Id),
    /// One of the program's readings, at a time.
    Sampled(usize, Id),
    /// A state at an earlier time, read through one of the program's sites.
    Past {
        state: usize,
        time: Id,
        site: usize,
    },
    /// One of the program's integrals, between two limits.
    Integral {
        index: usize,
        from: Id,
        to: Id,
    },
}

#[derive(Debug, Default)]
pub(crate) struct Tape {
    /// Each instruction after the register that it fills.
    pub instructions: Vec<(Id, Instruction)>,
    /// The registers that hold what the tape was made to compute.
    pub results: Vec<Id>,
}

impl Instruction {
    pub fn operands(self) -> Vec<Id> {
        let mut operands = Vec::new();
        self.with_operands(|id| {
            operands.push(id);
            id
        });
        operands
    }

    /// The same operation on other operands.
    pub(super) fn with_operands(self, mut new: impl FnMut(Id) -> Id) -> Self {
        match self {
            Self::Add(a, b) => Self::Add(new(a), new(b)),
            Self::Sub(a, b) => Self::Sub(new(a), new(b)),
            Self::Mul(a, b) => Self::Mul(new(a), new(b)),
            Self::Div(a, b) => Self::Div(new(a), new(b)),
            Self::Unary(op, a) => Self::Unary(op, new(a)),
            Self::Binary(op, a, b) => Self::Binary(op, new(a), new(b)),
            Self::Grid(op, a, b) => Self::Grid(op, new(a), new(b)),
            Self::If(a, b, c) => Self::If(new(a), new(b), new(c)),
            Self::Sampled(index, time) => Self::Sampled(index, new(time)),
            Self::Past { state, time, site } => Self::Past { state, time: new(time), site },
            Self::Integral { index, from, to } => Self::Integral { index, from: new(from), to: new(to) },
        }
    }
}
