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

impl Name {
    pub fn new(text: String, span: Span) -> Self {
        Self { text, span }
    }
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

    pub(super) fn of_name(name: &Name) -> Self {
        Self { kind: TermKind::Name(name.text.clone()), span: name.span, depth: 1 }
    }

    /// The first part of this formula, from the left, that passes `test`. It may be the whole.
    pub fn find(&self, test: &impl Fn(&Self) -> bool) -> Option<&Self> {
        if test(self) { Some(self) } else { self.kind.operands().find_map(|operand| operand.find(test)) }
    }

    /// The name that this is, or that it calls or looks up.
    pub fn name(&self) -> Option<&str> {
        match &self.kind {
            TermKind::Name(name) => Some(name),
            TermKind::Call(name, _) => Some(&name.text),
            TermKind::Number(_) | TermKind::Unary(..) | TermKind::Binary(..) | TermKind::Without(_) => None,
        }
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
    /// A pulse that falls on `to` still comes.
    Every {
        period: F,
        from: Option<F>,
        to: Option<F>,
    },
    /// There is at least one time.
    At(Vec<F>),
    When(F),
}

impl<F> Trigger<F> {
    /// Whether there is a time, known beforehand, after which the pulse comes no more.
    pub fn has_last_time(&self) -> bool {
        match self {
            Self::Every { to, .. } => to.is_some(),
            Self::At(_) => true,
            Self::When(_) => false,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Statement {
    Parameter { name: Name, value: Term, range: Option<[Term; 2]>, label: Option<String>, fixed: bool },
    Quantity { name: Name, formula: Term },
    Function { name: Name, arguments: Vec<Name>, formula: Term },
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

impl Statement {
    /// The formulas in it that may read the model's names.
    pub fn formulas(&self) -> Vec<&Term> {
        match self {
            Self::Quantity { formula, .. }
            | Self::Function { formula, .. }
            | Self::Rate { formula, .. }
            | Self::Start { formula, .. }
            | Self::History { formula, .. }
            | Self::Assumption { condition: formula, .. } => vec![formula],
            Self::Pulse { trigger, assignments, .. } => {
                let mut formulas: Vec<&Term> = match trigger {
                    Trigger::Every { period, from, to } => [period].into_iter().chain(from).chain(to).collect(),
                    Trigger::At(times) => times.iter().collect(),
                    Trigger::When(condition) => vec![condition],
                };
                formulas.extend(assignments.iter().map(|(_, value)| value));
                formulas
            }
            Self::Theorem { condition, .. } => condition.iter().collect(),
            Self::Bound { level, condition, .. } => [level].into_iter().chain(condition).collect(),
            Self::Parameter { .. }
            | Self::Shown { .. }
            | Self::Symbol { .. }
            | Self::Population { .. }
            | Self::ShowWithout(_)
            | Self::Compare { .. }
            | Self::Prose(..)
            | Self::Until(_) => Vec::new(),
        }
    }
}
