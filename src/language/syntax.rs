//! The syntax tree.

use super::operators::{Binary, Unary};
use crate::base::{Fault, Span};

/// The deepest tree of operations, with named quantities written out. It bounds all recursion.
pub(crate) const MAX_DEPTH: usize = 500;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Name {
    pub text: String,
    pub span: Span,
    /// The `i, j` of `a[i, j]`. Once a model is written out, they are part of the text.
    pub indices: Vec<Term>,
}

impl Name {
    pub fn new(text: String, span: Span) -> Self {
        Self { text, span, indices: Vec::new() }
    }
}

/// A formula as written.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Term {
    pub kind: TermKind,
    pub span: Span,
    /// The height of the tree, kept so that the parser can bound every later recursion.
    pub depth: usize,
    /// Its indices have been given values, so the text at its span is no longer this formula.
    pub is_written_out: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum TermKind {
    Number(f64),
    Name(String),
    /// A name with indices, as in `x[i - 1]`.
    Member(Name),
    /// The values of an indexed name, as in `[1, 2, 3]`.
    List(Vec<Term>),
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
        Ok(Self { kind, span, depth, is_written_out: false })
    }

    pub(super) fn binary(op: Binary, left: Self, right: Self) -> Result<Self, Fault> {
        let span = left.span.to(right.span);
        Self::new(TermKind::Binary(op, Box::new(left), Box::new(right)), span)
    }

    pub(super) fn of_name(name: &Name) -> Self {
        let kind =
            if name.indices.is_empty() { TermKind::Name(name.text.clone()) } else { TermKind::Member(name.clone()) };
        let depth = 1 + name.indices.iter().map(|index| index.depth).max().unwrap_or(0);
        Self { kind, span: name.span, depth, is_written_out: false }
    }

    /// The first part of this formula, from the left, that passes `test`. It may be the whole.
    pub fn find(&self, test: &impl Fn(&Self) -> bool) -> Option<&Self> {
        if test(self) { Some(self) } else { self.kind.operands().find_map(|operand| operand.find(test)) }
    }

    /// The name that this is, or that it calls or looks up.
    pub fn name(&self) -> Option<&str> {
        match &self.kind {
            TermKind::Name(name) => Some(name),
            TermKind::Member(name) | TermKind::Call(name, _) => Some(&name.text),
            TermKind::Number(_)
            | TermKind::List(_)
            | TermKind::Unary(..)
            | TermKind::Binary(..)
            | TermKind::Without(_) => None,
        }
    }
}

impl TermKind {
    pub fn operands(&self) -> impl Iterator<Item = &Term> {
        let (boxed, listed): ([Option<&Term>; 2], &[Term]) = match self {
            Self::Unary(_, a) => ([Some(a), None], &[]),
            Self::Binary(_, a, b) => ([Some(a), Some(b)], &[]),
            Self::Call(_, terms) | Self::List(terms) => ([None; 2], terms),
            Self::Number(_) | Self::Member(_) | Self::Name(_) | Self::Without(_) => ([None; 2], &[]),
        };
        let indices = if let Self::Member(name) | Self::Call(name, _) = self { &name.indices[..] } else { &[] };
        boxed.into_iter().flatten().chain(listed).chain(indices)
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

/// An end of space. Its number is its place in a pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum End {
    Left = 0,
    Right = 1,
}

impl End {
    pub const BOTH: [Self; 2] = [Self::Left, Self::Right];

    pub fn name(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
        }
    }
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
    pub fn formulas(&self) -> Vec<&F> {
        match self {
            Self::Every { period, from, to } => [period].into_iter().chain(from).chain(to).collect(),
            Self::At(times) => times.iter().collect(),
            Self::When(condition) => vec![condition],
        }
    }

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
    Generation { name: Name, formula: Term },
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
    Index { names: Vec<Name>, range: [Term; 2], is_ring: bool },
    Space { name: Name, range: [Term; 2], is_ring: bool },
    Boundary { name: Name, value: Term, end: Option<End> },
    Cells(Term),
}

impl Statement {
    /// The name of the parameter, the quantity or the variable that it defines.
    pub fn defined_name(&self) -> Option<&Name> {
        match self {
            Self::Parameter { name, .. }
            | Self::Quantity { name, .. }
            | Self::Rate { name, .. }
            | Self::Generation { name, .. } => Some(name),
            Self::Function { .. }
            | Self::Start { .. }
            | Self::History { .. }
            | Self::Pulse { .. }
            | Self::Shown { .. }
            | Self::Symbol { .. }
            | Self::Population { .. }
            | Self::Theorem { .. }
            | Self::ShowWithout(_)
            | Self::Compare { .. }
            | Self::Assumption { .. }
            | Self::Bound { .. }
            | Self::Prose(..)
            | Self::Until(_)
            | Self::Index { .. }
            | Self::Space { .. }
            | Self::Boundary { .. }
            | Self::Cells(_) => None,
        }
    }

    /// The formulas in it that may read the model's names.
    pub fn formulas(&self) -> Vec<&Term> {
        match self {
            Self::Quantity { formula, .. }
            | Self::Function { formula, .. }
            | Self::Rate { formula, .. }
            | Self::Generation { formula, .. }
            | Self::Start { formula, .. }
            | Self::History { formula, .. }
            | Self::Boundary { value: formula, .. }
            | Self::Assumption { condition: formula, .. } => vec![formula],
            Self::Pulse { trigger, assignments, .. } => {
                let mut formulas = trigger.formulas();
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
            | Self::Until(_)
            | Self::Index { .. }
            | Self::Space { .. }
            | Self::Cells(_) => Vec::new(),
        }
    }
}
