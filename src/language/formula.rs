//! The parser of formulas.
//!
//! ```text
//! formula    = both ("or" both)*
//! both       = negation ("and" negation)*
//! negation   = "not" negation | sum (comparison sum)?
//! sum        = product (("+" | "-") product)*
//! product    = signed (("*" | "/") signed)*
//! signed     = ("-" | "+") signed | factor+
//! ```
//!
//! `factors.rs` has the rest. Factors side by side are refused in a divisor, and mostly in an exponent, where
//! readers differ.

use super::operators::{Binary, Unary};
use super::parser::Parser;
use super::syntax::{Name, Term, TermKind};
use crate::base::{Fault, Fix, Span};

const COMPARISONS: [(&str, Binary); 6] = [
    ("<", Binary::Less),
    ("<=", Binary::LessOrEqual),
    (">", Binary::Greater),
    (">=", Binary::GreaterOrEqual),
    ("==", Binary::Equal),
    ("!=", Binary::Unequal),
];

/// Where factors stand, which decides whether several may stand side by side.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Position {
    Free,
    Divisor,
    Exponent,
}

impl Parser<'_> {
    /// Operands with any of `operators` between them, grouped to the left.
    fn chain(
        &mut self,
        operators: &[(&str, Binary)],
        operand: fn(&mut Self) -> Result<Term, Fault>,
    ) -> Result<Term, Fault> {
        let mut left = operand(self)?;
        while let Some(op) = self.operator(operators) {
            left = Term::binary(op, left, operand(self)?)?;
        }
        Ok(left)
    }

    fn operator(&mut self, operators: &[(&str, Binary)]) -> Option<Binary> {
        for (sign, op) in operators {
            if self.eat(sign) {
                return Some(*op);
            }
        }
        None
    }

    pub fn formula(&mut self) -> Result<Term, Fault> {
        self.nested(|parser| parser.chain(&[("or", Binary::Or)], Self::both))
    }

    fn both(&mut self) -> Result<Term, Fault> {
        self.chain(&[("and", Binary::And)], Self::negation)
    }

    fn prefixed(&mut self, op: Unary, operand: impl FnOnce(&mut Self) -> Result<Term, Fault>) -> Result<Term, Fault> {
        let start = self.bump();
        let inner = self.nested(operand)?;
        let span = start.to(inner.span);
        Term::new(TermKind::Unary(op, Box::new(inner)), span)
    }

    fn negation(&mut self) -> Result<Term, Fault> {
        if self.sees(0, "not") {
            return self.prefixed(Unary::Not, Self::negation);
        }
        let left = self.sum()?;
        let Some(op) = self.operator(&COMPARISONS) else {
            return Ok(left);
        };
        let right = self.sum()?;
        let second = self.span();
        if self.operator(&COMPARISONS).is_some() {
            return Err(Fault::at(second, "comparisons do not chain").hint("write a < b and b < c"));
        }
        Term::binary(op, left, right)
    }

    pub fn sum(&mut self) -> Result<Term, Fault> {
        self.chain(&[("+", Binary::Add), ("-", Binary::Sub)], Self::product)
    }

    fn product(&mut self) -> Result<Term, Fault> {
        let mut left = self.signed(Position::Free)?;
        while let Some(op) = self.operator(&[("*", Binary::Mul), ("/", Binary::Div)]) {
            let position = if op == Binary::Div { Position::Divisor } else { Position::Free };
            left = Term::binary(op, left, self.signed(position)?)?;
        }
        Ok(left)
    }

    pub fn signed(&mut self, position: Position) -> Result<Term, Fault> {
        if self.sees(0, "-") {
            return self.prefixed(Unary::Neg, |parser| parser.signed(position));
        }
        if self.eat("+") {
            return self.nested(|parser| parser.signed(position));
        }
        let (first, mut others) = self.factor()?;
        if position == Position::Exponent && others.is_empty() && self.clearly_ends_exponent(&first) {
            return Ok(first);
        }
        while self.sees_factor() {
            let (next, further) = self.factor()?;
            others.push(next);
            others.extend(further);
        }
        if position != Position::Free
            && self.knows_names()
            && let Some(last) = others.last()
        {
            let sign = if position == Position::Divisor { '/' } else { '^' };
            return Err(self.two_extents(sign, first.span, last.span));
        }
        others.into_iter().try_fold(first, |product, next| Term::binary(Binary::Mul, product, next))
    }

    /// Whether every reader takes `exponent` to be the whole of it, as in `x^2 y` and `x^(n)y`.
    fn clearly_ends_exponent(&self, exponent: &Term) -> bool {
        let is_bracketed = self.text_at(exponent.span).starts_with(['(', '[', '（']);
        is_bracketed || (matches!(exponent.kind, TermKind::Number(_)) && self.is_after_space())
    }

    /// The refusal of factors, from `first` to `last`, of which `sign` may govern the first or all.
    pub fn two_extents(&self, sign: char, first: Span, last: Span) -> Fault {
        let span = first.to(last);
        let all = format!("({})", self.text_at(span));
        let first_only = format!("{}*{}", self.text_at(first), self.text_at(Span::new(first.end, last.end)).trim());
        Fault::at(span, "this can be read in two ways")
            .hint(format!("write {sign}{first_only} or {sign}{all}"))
            .fix(Fix::replacing(span, &first_only, format!("Write {sign}{first_only}")))
            .fix(Fix::replacing(span, &all, format!("Write {sign}{all}")))
    }

    /// A formula that ends at any of `words`.
    pub fn formula_before(&mut self, words: &[&'static str]) -> Result<Term, Fault> {
        let outer_count = self.awaited.len();
        self.awaited.extend(words);
        let formula = self.formula();
        self.awaited.truncate(outer_count);
        formula
    }

    /// `if c then a else b`, which becomes `if(c, a, b)`.
    pub fn conditional(&mut self) -> Result<Term, Fault> {
        const USAGE: &str = "write `if c then a else b`, or if(c, a, b)";
        let start = self.bump();
        let condition = self.formula_before(&["then", "else"])?;
        self.expect("then").map_err(|fault| fault.hint(USAGE))?;
        let yes = self.formula_before(&["else"])?;
        self.expect("else").map_err(|fault| fault.hint(USAGE))?;
        let no = if self.sees(0, "(") && !self.is_after_space() { self.bracketed_branch()? } else { self.formula()? };
        let span = start.to(no.span);
        Term::new(TermKind::Call(Name::new("if".to_owned(), start), vec![condition, yes, no]), span)
    }

    /// The `(b)` of `else(b)`. XPPAUT ends the choice there, and other languages at the end of the formula.
    fn bracketed_branch(&mut self) -> Result<Term, Fault> {
        let branch = self.group()?;
        let goes_on = ["+", "-", "*", "/", "^"].iter().any(|sign| self.sees(0, sign)) || self.sees_factor();
        if goes_on {
            return Err(Fault::at(self.span(), "this can be read in two ways: as part of `else`, or as after it")
                .hint("put brackets round all that `else` gives, or round the whole `if`"));
        }
        Ok(branch)
    }
}
