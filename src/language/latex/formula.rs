//! Atoms to a formula: sums, products and powers.
//!
//! A function that takes `rest` reads from its start, and leaves what it has not read there.

use super::atoms::{Atom, Bracket, Kind, span_of};
use super::context::Context;
use crate::base::{Fault, Span};
use crate::language::operators::{Binary, Unary};
use crate::language::syntax::{Name, Term, TermKind};

pub(super) fn call(function: &str, arguments: Vec<Term>, span: Span) -> Result<Term, Fault> {
    Term::new(TermKind::Call(Name::new(function.to_owned(), span), arguments), span)
}

pub(super) fn negated(term: Term) -> Result<Term, Fault> {
    let span = term.span;
    Term::new(TermKind::Unary(Unary::Neg, Box::new(term)), span)
}

/// Takes the first of `rest`, if it passes `test`.
pub(super) fn take_if<'a>(rest: &mut &'a [Atom], test: impl Fn(&Atom) -> bool) -> Option<&'a Atom> {
    let (first, others) = rest.split_first().filter(|(first, _)| test(first))?;
    *rest = others;
    Some(first)
}

/// Takes the superscript that `rest` begins with, and gives what is in it.
pub(super) fn take_raised<'a>(rest: &mut &'a [Atom]) -> Option<(&'a [Atom], Span)> {
    let [Atom { kind: Kind::Raised(inside), span }, others @ ..] = *rest else {
        return None;
    };
    *rest = others;
    Some((inside, *span))
}

pub(super) fn begins_with_factor(rest: &[Atom]) -> bool {
    rest.first().is_some_and(|first| !first.is_sign("+-*/"))
}

impl Context<'_> {
    /// The sum that all of `atoms` are. `place` is blamed if there are none.
    pub fn sum(&mut self, atoms: &[Atom], place: Span) -> Result<Term, Fault> {
        let mut rest = atoms;
        let mut sum = self.product(&mut rest, place)?;
        while let Some(sign) = take_if(&mut rest, |atom| atom.is_sign("+-")) {
            let op = if sign.is_sign("+") { Binary::Add } else { Binary::Sub };
            // A sum that is broken across lines may have its sign on both.
            if op == Binary::Sub && rest.first().is_some_and(|next| next.is_sign("-")) {
                return Err(
                    self.two_ways(sign.span.to(rest[0].span), "write one sign, or put brackets round the second")
                );
            }
            sum = Term::binary(op, sum, self.product(&mut rest, sign.span)?)?;
        }
        Ok(Term { span: span_of(atoms), ..sum })
    }

    fn product(&mut self, rest: &mut &[Atom], place: Span) -> Result<Term, Fault> {
        let (first, others) = self.signed_factors(rest, place)?;
        let mut product =
            others.into_iter().try_fold(first, |product, next| Term::binary(Binary::Mul, product, next))?;
        loop {
            if let Some(slash) = take_if(rest, |atom| atom.is_sign("/")) {
                let (divisor, further) = self.signed_factors(rest, slash.span)?;
                if further.is_some() || begins_with_factor(rest) {
                    let last = further.map_or_else(|| rest[0].span, |further| further.span);
                    return Err(self.two_ways(slash.span.to(last), r"write \frac{a}{b}c or \frac{a}{bc}"));
                }
                product = Term::binary(Binary::Div, product, divisor)?;
                continue;
            }
            let sign = take_if(rest, |atom| atom.is_sign("*"));
            if sign.is_none() && !begins_with_factor(rest) {
                return Ok(product);
            }
            if sign.is_none() {
                self.refuse_bare_number(rest)?;
            }
            let (next, further) = self.signed_factors(rest, sign.map_or(place, |sign| sign.span))?;
            for factor in [next].into_iter().chain(further) {
                product = Term::binary(Binary::Mul, product, factor)?;
            }
        }
    }

    /// A number after a factor is a script that has slipped, or the equation's number, as likely as a factor.
    fn refuse_bare_number(&self, rest: &[Atom]) -> Result<(), Fault> {
        let is_number = |atom: &Atom| matches!(atom.kind, Kind::Number(_));
        match rest {
            [_, Atom { kind: Kind::Raised(_), .. }, ..] => Ok(()),
            [first, ..] if is_number(first) => {
                Err(self.two_ways(first.span, r"write \cdot before a factor, or ^ or _ before a script"))
            }
            [first] if matches!(first.in_round_brackets(), Some([only]) if is_number(only)) => {
                Err(self.two_ways(first.span, r"write \cdot before a factor, or \quad before the equation's number"))
            }
            _ => Ok(()),
        }
    }

    fn signed_factors(&mut self, rest: &mut &[Atom], place: Span) -> Result<(Term, Option<Term>), Fault> {
        let sign = take_if(rest, |atom| atom.is_sign("+-"));
        let (first, further) = self.factors(rest, sign.map_or(place, |sign| sign.span))?;
        let is_negated = sign.is_some_and(|sign| sign.is_sign("-"));
        Ok((if is_negated { negated(first)? } else { first }, further))
    }

    /// A factor, and the bracket after it if that had to be read to see that it is another.
    fn factors(&mut self, rest: &mut &[Atom], place: Span) -> Result<(Term, Option<Term>), Fault> {
        let Some(atom) = take_if(rest, |_| true) else {
            return Err(Fault::at(place, "unfinished: a formula is missing here"));
        };
        let span = atom.span;
        let base = match &atom.kind {
            Kind::Symbol(symbol) => return self.symbol(symbol, span, rest),
            Kind::Number(digits) => match digits.parse::<f64>() {
                Ok(value) if value.is_finite() => Term::new(TermKind::Number(value), span)?,
                _ => return Err(self.cannot_translate(span)),
            },
            Kind::Group(bracket, inside) => self.group(*bracket, inside, span)?,
            Kind::Sign('|') => {
                let length = rest.iter().position(|atom| atom.is_sign("|"));
                let length = length.ok_or_else(|| Fault::at(span, "this `|` is never closed"))?;
                let inside = self.sum(&rest[..length], span)?;
                *rest = &rest[length + 1..];
                call("abs", vec![inside], span)?
            }
            Kind::Fraction(above, below) => self.fraction(above, below, span)?,
            Kind::Root(degree, under) => self.root(degree, under, span)?,
            Kind::Function(name) => self.function(name, span, rest)?,
            Kind::Integral => self.integral(span, rest)?,
            Kind::Block(cases) => self.cases(cases, span)?,
            Kind::Unpaired(_) => return Err(Fault::at(span, "this bracket has no partner")),
            Kind::Lowered(_) => {
                let hint = "a subscript belongs to a name, as in k_1";
                return Err(self.cannot_translate(span).hint(hint));
            }
            Kind::Sign(_)
            | Kind::Relation(_)
            | Kind::Raised(_)
            | Kind::Operator(_)
            | Kind::Matrix(_)
            | Kind::Words(_)
            | Kind::Gap
            | Kind::LineBreak
            | Kind::RowEnd
            | Kind::Unknown => {
                return Err(self.cannot_translate(span));
            }
        };
        Ok((self.raised(base, rest)?, None))
    }

    /// `base` with the power that `rest` may begin with.
    pub fn raised(&mut self, base: Term, rest: &mut &[Atom]) -> Result<Term, Fault> {
        match take_raised(rest) {
            Some((exponent, span)) => self.power(base, exponent, span),
            None => Ok(base),
        }
    }

    pub fn power(&mut self, base: Term, exponent: &[Atom], span: Span) -> Result<Term, Fault> {
        // `x^{(2)}` numbers x, or is its second derivative.
        if matches!(exponent, [only] if matches!(only.in_round_brackets(), Some([_]))) {
            return Err(self.two_ways(span, "write a power without brackets, and a number of a name as a subscript"));
        }
        Term::binary(Binary::Pow, base, self.exponent(exponent, span)?)
    }

    pub fn exponent(&mut self, atoms: &[Atom], span: Span) -> Result<Term, Fault> {
        self.within(|around| around.is_in_function = true, |context| context.formula(atoms, span))
    }

    pub fn group(&mut self, bracket: Bracket, inside: &[Atom], span: Span) -> Result<Term, Fault> {
        let function = match bracket {
            Bracket::Round | Bracket::Square | Bracket::Curly => {
                return Ok(Term { span, ..self.formula(inside, span)? });
            }
            Bracket::Bars => "abs",
            Bracket::Floor => "floor",
            Bracket::Ceiling => "ceil",
            Bracket::Mixed => return Err(Fault::at(span, "these brackets do not match")),
        };
        call(function, vec![self.formula(inside, span)?], span)
    }

    fn fraction(&mut self, above: &[Atom], below: &[Atom], span: Span) -> Result<Term, Fault> {
        if matches!((above, below), ([d, ..], [other_d, t]) if d.is_named("d") && other_d.is_named("d") && t.is_named("t"))
        {
            return Err(self.cannot_translate(span).hint("a derivative can only stand alone on the left"));
        }
        let quotient = Term::binary(Binary::Div, self.formula(above, span)?, self.formula(below, span)?)?;
        Ok(Term { span, ..quotient })
    }

    fn root(&mut self, degree: &[Atom], under: &[Atom], span: Span) -> Result<Term, Fault> {
        let under = self.within(|around| around.is_in_function = true, |context| context.formula(under, span))?;
        if degree.is_empty() {
            return call("sqrt", vec![under], span);
        }
        let one = Term::new(TermKind::Number(1.0), span)?;
        let exponent = Term::binary(Binary::Div, one, self.sum(degree, span)?)?;
        Term::binary(Binary::Pow, under, exponent)
    }
}
