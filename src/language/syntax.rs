//! The syntax tree.

use super::operators::{Binary, Unary};
use crate::base::{Fault, Span};

/// The deepest tree of operations, with named quantities written out. It bounds all recursion.
pub(crate) const MAX_DEPTH: usize = 500;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Name {
    pub text: String,
    pub span: Span,
}

/// A formula as written.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Term {
    pub kind: TermKind,
    pub span: Span,
    /// The height of the tree, kept so that the parser can bound every later recursion.
    pub depth: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum TermKind {
    Number(f64),
    Name(String),
    /// A function or a look-up; only the model can tell which.
    Call(Name, Vec<Term>),
    Unary(Unary, Box<Term>),
    Binary(Binary, Box<Term>, Box<Term>),
    /// `without pest`, as the last argument of a long-run function.
    Without(Name),
}

impl Term {
    pub(super) fn new(kind: TermKind, span: Span) -> Result<Self, Fault> {
        let depth = 1 + kind.operands().map(|operand| operand.depth).max().unwrap_or(0);
        if depth > MAX_DEPTH {
            return Err(Fault::at(span, format!("this formula chains more than {MAX_DEPTH} operations")));
        }
        Ok(Self { kind, span, depth })
    }

    pub(super) fn binary(op: Binary, left: Self, right: Self) -> Result<Self, Fault> {
        let span = left.span.to(right.span);
        Self::new(TermKind::Binary(op, Box::new(left), Box::new(right)), span)
    }
}

impl TermKind {
    pub fn operands(&self) -> impl Iterator<Item = &Term> {
        let (boxed, listed): ([Option<&Term>; 2], &[Term]) = match self {
            Self::Unary(_, a) => ([Some(a), None], &[]),
            Self::Binary(_, a, b) => ([Some(a), Some(b)], &[]),
            Self::Call(_, arguments) => ([None; 2], arguments),
            Self::Number(_) | Self::Name(_) | Self::Without(_) => ([None; 2], &[]),
        };
        boxed.into_iter().flatten().chain(listed)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fate {
    Persists,
    DiesOut,
}

impl Fate {
    pub fn verb(self, several: bool) -> &'static str {
        match self {
            Self::Persists if several => "persist",
            Self::Persists => "persists",
            Self::DiesOut if several => "die out",
            Self::DiesOut => "dies out",
        }
    }
}

/// What a theorem proves. `P` is the type of a population, as written or resolved.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Conclusion<P> {
    Fate(Vec<P>, Fate),
    /// Anything else, which is shown but decides no verdict.
    Words(String),
}

/// Where a variable is proved to end, relative to a level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Below,
    Above,
    At,
}

/// The kinds of prose that a model carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Prose {
    Title,
    Source,
    About,
    Correction,
    Warning,
}

/// What sets off a pulse. `F` is the type of a formula, as written or resolved.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Trigger<F> {
    Every { period: F, from: Option<F> },
    At(F),
    When(F),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Statement {
    Parameter { name: Name, value: Term, range: Option<[Term; 2]>, label: Option<String>, fixed: bool },
    Quantity { name: Name, formula: Term },
    Rate { name: Name, formula: Term },
    Start { name: Name, formula: Term },
    History { name: Name, formula: Term },
    Pulse { trigger: Trigger<Term>, label: Option<String>, assignments: Vec<(Name, Term)> },
    Shown { name: Name, label: Option<String>, is_variable: bool },
    Symbol { name: Name, markup: String },
    Population { name: Name, variables: Vec<Name>, births: Option<Name> },
    Theorem { label: Option<String>, conclusion: Conclusion<Name>, condition: Option<Term> },
    ShowWithout(Name),
    Compare { id: Name, label: String },
    Assumption { name: Option<Name>, words: String, condition: Term, required: bool },
    Bound { variable: Name, side: Side, level: Term, condition: Option<Term> },
    Prose(Prose, String),
    Until(Term),
}
