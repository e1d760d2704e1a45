//! The text of a formula in the model language, with no more brackets than it needs.

use super::operators::{Binary, Unary};
use super::precedence::Precedence;
use super::syntax::{Name, Term, TermKind};
use crate::base::Source;

#[derive(Clone)]
pub(super) struct Fragment {
    pub text: String,
    precedence: Precedence,
}

/// A number as the model language writes it. Unlike `numbers::exact`, this keeps the sign of -0.
pub(super) fn number_text(value: f64) -> String {
    if value == 0.0 { value.to_string() } else { crate::base::numbers::exact(value) }
}

fn with_commas(terms: &[Term]) -> String {
    terms.iter().map(|term| Fragment::of(term).text).collect::<Vec<_>>().join(", ")
}

fn name_text(name: &Name) -> String {
    if name.indices.is_empty() { name.text.clone() } else { format!("{}[{}]", name.text, with_commas(&name.indices)) }
}

impl Term {
    /// The text that gives this formula, which was parsed from `source`.
    pub fn text(&self, source: &Source) -> String {
        if self.is_written_out { Fragment::of(self).text } else { source.at(self.span).to_owned() }
    }
}

impl Fragment {
    pub fn atom(text: String) -> Self {
        Self { text, precedence: Precedence::Atom }
    }

    pub fn of(term: &Term) -> Self {
        match &term.kind {
            TermKind::Number(value) => Self::atom(number_text(*value)),
            TermKind::Name(name) => Self::atom(name.clone()),
            TermKind::Without(name) => Self::atom(format!("without {}", name.text)),
            TermKind::Unary(Unary::Not, a) => Self::of(a).logical_not(),
            // Any other function is a call.
            TermKind::Unary(_, a) => Self::of(a).negated(),
            TermKind::Binary(op, a, b) => Self::binary(*op, &Self::of(a), &Self::of(b)),
            TermKind::Member(name) => Self::atom(name_text(name)),
            TermKind::List(entries) => Self::atom(format!("[{}]", with_commas(entries))),
            TermKind::Call(name, arguments) => Self::atom(format!("{}({})", name_text(name), with_commas(arguments))),
        }
    }

    /// The text, in brackets if it binds less tightly than `least`.
    pub fn binding_like(&self, least: Precedence) -> String {
        if self.precedence < least { format!("({})", self.text) } else { self.text.clone() }
    }

    pub fn logical_not(&self) -> Self {
        Self { text: format!("not {}", self.binding_like(Precedence::Sum)), precedence: Precedence::Not }
    }

    pub fn negated(&self) -> Self {
        Self { text: format!("-{}", self.binding_like(Precedence::Power)), precedence: Precedence::Product }
    }

    pub fn binary(op: Binary, left: &Self, right: &Self) -> Self {
        use Precedence::{And, Atom, Comparison, Not, Or, Power, Product, Sum};

        let infix = |sign: &str, precedence: Precedence, [least_left, least_right]: [Precedence; 2]| Self {
            text: format!("{}{sign}{}", left.binding_like(least_left), right.binding_like(least_right)),
            precedence,
        };
        let comparison = |sign: &str| infix(sign, Comparison, [Sum, Sum]);
        let call = |function: &str| Self::atom(format!("{function}({}, {})", left.text, right.text));
        match op {
            Binary::Or => infix(" or ", Or, [Or, And]),
            Binary::And => infix(" and ", And, [And, Not]),
            Binary::Add => infix(" + ", Sum, [Sum, Product]),
            Binary::Sub => infix(" - ", Sum, [Sum, Product]),
            Binary::Mul => infix("*", Product, [Product, Power]),
            Binary::Div => infix("/", Product, [Product, Power]),
            Binary::Pow => infix("^", Power, [Atom, Atom]),
            Binary::Less => comparison(" < "),
            Binary::Greater => comparison(" > "),
            Binary::LessOrEqual => comparison(" <= "),
            Binary::GreaterOrEqual => comparison(" >= "),
            Binary::Equal => comparison(" == "),
            Binary::Unequal => comparison(" != "),
            Binary::Mod => call("mod"),
            Binary::Min => call("min"),
            Binary::Max => call("max"),
            Binary::Atan2 => call("atan2"),
        }
    }
}
