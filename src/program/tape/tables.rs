//! The entries of the tables that instructions point into: integrals, and the sites at which the past is read.

use super::instruction::Tape;
use crate::base::Span;
use crate::model::Formula;
use crate::program::graph::Id;

/// The integral of factor · exp(exponent) over the variable in register `dummy`.
#[derive(Debug)]
pub(crate) struct Integral {
    pub dummy: Id,
    /// Gives the factor, then the exponent.
    pub integrand: Tape,
    pub exponent: Tape,
    /// The factor depends on the dummy alone, and the exponent is a function of the dummy plus
    /// one of everything else. So stretches that were integrated once can be used again.
    pub separable: bool,
    pub reads_past: bool,
    /// Like the program's own `switches` and `levels`, with the dummy in place of t.
    pub switches: Vec<Formula>,
    pub levels: Vec<Formula>,
    pub span: Span,
}

/// A distinct time at which the past is read.
#[derive(Debug)]
pub(crate) struct Site {
    /// The register of the time that is read minus t, if that never changes.
    pub offset: Option<Id>,
    /// The rates read it, so a kink at that time echoes in the solution.
    pub echoes: bool,
    /// It is read from inside an integral, whose limits have sites of their own.
    pub is_inner: bool,
    pub span: Span,
}
