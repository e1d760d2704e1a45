//! Functions and integrals in a formula.

use std::collections::BTreeSet;

use super::atoms::{Atom, Bracket, Kind, family, span_of, symbols_in};
use super::context::{Context, Local};
use super::formula::{begins_with_factor, call, take_if, take_raised};
use crate::base::{Fault, Span};
use crate::language::members::SUM;
use crate::language::operators::{Binary, SPACE_FUNCTIONS};
use crate::language::syntax::{Term, TermKind};
use crate::language::vocabulary::NameKind;

/// The model language has a tighter limit on nested integrals. This one bounds the recursion.
const MAX_LOCALS: usize = 30;

fn take_lowered<'a>(rest: &mut &'a [Atom]) -> Option<(&'a [Atom], Span)> {
    let [Atom { kind: Kind::Lowered(inside), span }, others @ ..] = *rest else {
        return None;
    };
    *rest = others;
    Some((inside, *span))
}

impl Context<'_> {
    /// The formulas between the commas of a bracket.
    pub fn arguments(&mut self, inside: &[Atom], span: Span) -> Result<Vec<Term>, Fault> {
        inside.split(|atom| atom.is_sign(",")).map(|argument| self.formula(argument, span)).collect()
    }

    /// The call of the function `name`, which stands at `span`, with its base and its power: `\log_2 x`, `\sin^2(t)`.
    pub fn function(&mut self, name: &str, span: Span, rest: &mut &[Atom]) -> Result<Term, Fault> {
        let base = take_lowered(rest);
        let power = take_raised(rest);
        let takes_several = matches!(name, "min" | "max" | "mod" | "pow" | "atan2");
        // These are put in by the rewriting of sums and of space, which has counted their arguments.
        let is_structural = matches!(name, SUM | "if") || SPACE_FUNCTIONS.contains(&name);
        let arguments = self.within(
            |around| around.is_in_function |= !takes_several && !is_structural,
            |context| context.operands_of_function(span, rest),
        )?;
        let is_right_count = if matches!(name, "min" | "max") {
            arguments.len() >= 2
        } else {
            arguments.len() == 1 + usize::from(takes_several)
        };
        if !is_right_count && !is_structural {
            return Err(Fault::at(span, format!("`{}` has the wrong number of arguments", self.quote(span))));
        }
        let mut value = call(name, arguments, span)?;
        if let Some((base, place)) = base {
            if name != "log" {
                return Err(self.cannot_translate(span.to(place)));
            }
            let divisor = call(name, vec![self.sum(base, place)?], place)?;
            value = Term::binary(Binary::Div, value, divisor)?;
        }
        match power {
            Some(([minus, ..], place)) if minus.is_sign("-") => {
                Err(self
                    .two_ways(span.to(place), r"write the inverse by its name, such as \arctan, or write a fraction"))
            }
            Some((exponent, place)) => self.power(value, exponent, place),
            None => Ok(value),
        }
    }

    fn operands_of_function(&mut self, span: Span, rest: &mut &[Atom]) -> Result<Vec<Term>, Fault> {
        if let [
            Atom { kind: Kind::Group(Bracket::Round | Bracket::Square | Bracket::Curly, inside), span },
            others @ ..,
        ] = *rest
        {
            *rest = others;
            return self.arguments(inside, *span);
        }
        // Without brackets, it takes all up to the next sign or function: `\sin 2\pi t`, `\ln x`.
        let is_end = |atom: &Atom| atom.is_sign("+-*/") || matches!(atom.kind, Kind::Function(_));
        let (operand, others) = rest.split_at(rest.iter().position(is_end).unwrap_or(rest.len()));
        *rest = others;
        let is_part_of_name =
            |atom: &&Atom| matches!(atom.kind, Kind::Number(_) | Kind::Raised(_)) || atom.is_of_time();
        let factor_count = operand.iter().filter(|atom| !is_part_of_name(atom)).count();
        let ends_with_time = operand.last().is_some_and(|last| last.is_named("t"));
        let is_divided = rest.first().is_some_and(|next| next.is_sign("/"));
        if (factor_count > 1 && !ends_with_time) || is_divided {
            return Err(self.two_ways(span.to(span_of(operand)), "put brackets round what the function takes"));
        }
        Ok(vec![self.sum(operand, span)?])
    }

    /// The integral whose sign stands at `span`.
    pub fn integral(&mut self, span: Span, rest: &mut &[Atom]) -> Result<Term, Fault> {
        if self.locals.len() > MAX_LOCALS {
            return Err(Fault::at(span, "these integrals nest too deep"));
        }
        let first_upper = take_raised(rest);
        let lower = take_lowered(rest);
        let (Some(lower), Some(upper)) = (lower, first_upper.or_else(|| take_raised(rest))) else {
            return Err(Fault::at(span, "this integral needs both its limits"));
        };
        let from = self.limit(lower)?;
        let to = self.limit(upper)?;
        let Some((length, written)) = self.differential(rest) else {
            return Err(Fault::at(span, "this integral has no end").hint(r"end it with its variable, as in \,ds"));
        };
        let body = &rest[..length];
        *rest = &rest[length + 2..];

        let mut name = written.clone();
        while self.kind_of(&name).is_some() || self.meanings.taken.contains(&name) {
            name.push('_');
        }
        self.notes.dummies.insert(name.clone());
        self.locals.push(Local { written, name: name.clone(), kind: NameKind::Time });
        let integrand = self.sum(body, span)?;
        self.locals.pop();

        if integrand.find(&|part| part.name() == Some(&name)).is_some() {
            let dummy = Term::new(TermKind::Name(name), span)?;
            return call("integral", vec![integrand, dummy, from, to], span);
        }
        let is_defined = |part: &Term| {
            part.name().is_some_and(|name| {
                self.meanings.defined.get(family(name)).is_some_and(|kind| *kind != NameKind::Index)
            })
        };
        if let Some(bare) = integrand.find(&is_defined) {
            return Err(self.two_ways(bare.span, &format!("say when it is read: add ({name}) or (t) after it")));
        }
        Term::binary(Binary::Mul, integrand, Term::binary(Binary::Sub, to, from)?)
    }

    fn limit(&mut self, (atoms, span): (&[Atom], Span)) -> Result<Term, Fault> {
        if let Some(unknown) = atoms.iter().find(|atom| matches!(atom.kind, Kind::Unknown)) {
            return Err(self
                .cannot_translate(unknown.span)
                .hint(r"an integral needs finite limits, such as t - \tau and t"));
        }
        let limit = self.sum(atoms, span)?;
        self.note_durations(&limit);
        Ok(limit)
    }

    /// Where the `ds` stands that ends an integrand, and its `s`. A `d` may be a death rate too.
    fn differential(&self, rest: &[Atom]) -> Option<(usize, String)> {
        let mut inner_integrals = 0;
        let mut fallback = None;
        let mut seen = BTreeSet::new();
        for (place, atom) in rest.iter().enumerate() {
            seen.extend(symbols_in(&rest[place.saturating_sub(1)..place]).iter().map(|symbol| symbol.name()));
            inner_integrals += usize::from(matches!(atom.kind, Kind::Integral));
            let mut after = &rest[place + 1..];
            let Some(name) = take_if(&mut after, |_| atom.is_named("d")).and_then(Atom::name) else {
                continue;
            };
            let is_operand =
                after.first().is_some_and(|next| next.is_of_time() || matches!(next.kind, Kind::Raised(_)));
            if place == 0 || is_operand || self.meanings.defined.contains_key(&name) {
                continue;
            }
            if !seen.contains(&name) {
                fallback = fallback.or((!begins_with_factor(after)).then_some((place, name)));
            } else if inner_integrals == 0 {
                return Some((place, name));
            } else {
                inner_integrals -= 1;
            }
        }
        fallback
    }
}
