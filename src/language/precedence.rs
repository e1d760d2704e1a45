//! How tightly each operator binds, which decides where brackets are needed.

use super::operators::{Binary, Unary};
use super::syntax::{Term, TermKind};

/// The levels, from the loosest to the tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Precedence {
    Or,
    And,
    Not,
    Comparison,
    Sum,
    /// A product, a quotient or a leading minus.
    Product,
    Power,
    /// A number, a name or a call, which never needs brackets.
    Atom,
}

impl Precedence {
    /// The precedence of the last operation of `term`.
    pub fn of(term: &Term) -> Self {
        match &term.kind {
            TermKind::Binary(Binary::Or, ..) => Self::Or,
            TermKind::Binary(Binary::And, ..) => Self::And,
            TermKind::Unary(Unary::Not, _) => Self::Not,
            TermKind::Binary(Binary::Add | Binary::Sub, ..) => Self::Sum,
            TermKind::Binary(Binary::Mul | Binary::Div, ..) | TermKind::Unary(..) => Self::Product,
            TermKind::Binary(Binary::Pow, ..) => Self::Power,
            TermKind::Binary(..) => Self::Comparison,
            TermKind::Number(_)
            | TermKind::Name(_)
            | TermKind::Member(_)
            | TermKind::List(_)
            | TermKind::Call(..)
            | TermKind::Without(_) => Self::Atom,
        }
    }

    /// The next level.
    pub fn tighter(self) -> Self {
        match self {
            Self::Or => Self::And,
            Self::And => Self::Not,
            Self::Not => Self::Comparison,
            Self::Comparison => Self::Sum,
            Self::Sum => Self::Product,
            Self::Product => Self::Power,
            Self::Power | Self::Atom => Self::Atom,
        }
    }
}
