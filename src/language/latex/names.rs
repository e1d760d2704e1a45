//! A symbol in a formula, and the bracket after it: a time, a factor, or what a function takes.

use super::atoms::{Atom, Bracket, Kind, Symbol, family, squeezed};
use super::context::Context;
use super::formula::{call, take_if, take_raised};
use crate::base::{Fault, Span};
use crate::language::brackets::{BracketRole, is_lone, role};
use crate::language::fragment::Fragment;
use crate::language::syntax::{Term, TermKind};
use crate::language::vocabulary::NameKind;

/// How a bracket after a name is read.
enum Reading {
    /// It only says that the name is read now.
    Now,
    LookUp,
    Factor,
}

impl Context<'_> {
    /// The factor that begins with `symbol`, and the bracket after it if that is another.
    pub fn symbol(&mut self, symbol: &Symbol, span: Span, rest: &mut &[Atom]) -> Result<(Term, Option<Term>), Fault> {
        if symbol.order > 0 {
            return Err(self.cannot_translate(span).hint("a derivative can only stand alone on the left"));
        }
        if symbol.has_formula_below() {
            let hint = r"a subscript is part of a name, a generation such as t - 1, or an index with its range: i = 1, \dots, n";
            return Err(self.cannot_translate(span).hint(hint));
        }
        let written = symbol.name();
        let name =
            self.locals.iter().rfind(|local| local.written == written).map_or(written, |local| local.name.clone());
        let kind = self.kind_of(&name);
        let power = take_raised(rest);
        if name == "e"
            && kind.is_none()
            && let Some((exponent, place)) = power
        {
            return Ok((call("exp", vec![self.exponent(exponent, place)?], span.to(place))?, None));
        }
        self.refuse_operator(&name, span, rest)?;
        self.note_use(family(&name), kind, span);
        let takes_bracket = !matches!(kind, Some(NameKind::Time | NameKind::Pi | NameKind::Index));
        let is_bracket = |atom: &Atom| matches!(atom.kind, Kind::Group(Bracket::Round | Bracket::Square, _));
        let bracket = take_if(rest, |atom| takes_bracket && is_bracket(atom));
        let bare = Term::new(TermKind::Name(name.clone()), span)?;
        let (mut first, mut further) = match bracket {
            Some(bracket) => self.with_bracket(bare, &name, kind, bracket)?,
            None => (self.without_bracket(bare, &name, kind)?, None),
        };
        if let Some((exponent, place)) = power {
            first = self.power(first, exponent, place)?;
        }
        match further.take() {
            Some(factor) => further = Some(self.raised(factor, rest)?),
            None if power.is_none() => first = self.raised(first, rest)?,
            None => {}
        }
        Ok((first, further))
    }

    /// `\Delta u` in a rate is a difference or a Laplacian, and no product.
    fn refuse_operator(&self, name: &str, span: Span, rest: &[Atom]) -> Result<(), Fault> {
        let next = rest.first().and_then(|next| Some((self.kind_of(&next.name()?)?, next.span)));
        match next {
            Some((NameKind::Variable | NameKind::Time, next)) if name == "Delta" => {
                Err(self.cannot_translate(span.to(next)))
            }
            Some(_) | None => Ok(()),
        }
    }

    fn note_use(&mut self, name: &str, kind: Option<NameKind>, span: Span) {
        if kind == Some(NameKind::Pi) && !self.surroundings.is_in_function {
            self.remark(r"`\pi` is read as 3.14159; if it is a parameter, give it another name".to_owned());
        }
        if matches!(kind, Some(NameKind::Time | NameKind::Pi | NameKind::Argument | NameKind::Index)) {
            return;
        }
        if !self.notes.places.contains_key(name) {
            self.notes.places.insert(name.to_owned(), span);
            self.notes.used.push(name.to_owned());
        }
        if !self.surroundings.is_in_condition {
            self.notes.used_in_values.insert(name.to_owned());
        }
    }

    /// Notes that the names in `term` say how long ago or how often.
    pub fn note_durations(&mut self, term: &Term) {
        if let TermKind::Name(name) = &term.kind {
            self.notes.durations.insert(family(name).to_owned());
        }
        for operand in term.kind.operands() {
            self.note_durations(operand);
        }
    }

    fn without_bracket(&mut self, bare: Term, name: &str, kind: Option<NameKind>) -> Result<Term, Fault> {
        if kind == Some(NameKind::Function) {
            return Err(Fault::at(
                bare.span,
                format!("`{}` is a function, and needs its bracket here", self.quote(bare.span)),
            ));
        }
        let dummy = self.locals.iter().rfind(|local| local.kind == NameKind::Time && local.name != "t");
        if kind == Some(NameKind::Variable)
            && let Some(dummy) = dummy
        {
            self.remark(format!("`{name}` stands bare in an integral, so it is read at t, and not at {}", dummy.name));
        }
        Ok(bare)
    }

    fn with_bracket(
        &mut self,
        bare: Term,
        name: &str,
        kind: Option<NameKind>,
        bracket: &Atom,
    ) -> Result<(Term, Option<Term>), Fault> {
        let Kind::Group(shape, inside) = &bracket.kind else {
            return Ok((bare, None));
        };
        let span = bare.span.to(bracket.span);
        if kind == Some(NameKind::Function) {
            return Ok((call(name, self.arguments(inside, span)?, span)?, None));
        }
        if inside.iter().any(|atom| atom.is_sign(",;")) {
            return Err(Fault::at(span, format!("`{}` is a function that is not defined here", self.quote(span)))
                .hint(format!("add a line that defines it, as in {name}(x, y) = xy")));
        }
        if self.is_time_of_pulse(inside) {
            return Ok((bare, None));
        }
        let term = self.group(*shape, inside, bracket.span)?;
        match self.reading(name, kind, &term, span)? {
            Reading::Factor => Ok((self.without_bracket(bare, name, kind)?, Some(term))),
            Reading::Now | Reading::LookUp if *shape == Bracket::Square => {
                Err(self.two_ways(span, r"write round brackets for a time, or \cdot before a factor"))
            }
            Reading::Now => Ok((bare, None)),
            Reading::LookUp => {
                self.note_durations(&term);
                self.notes.looked_up.insert(family(name).to_owned());
                Ok((call(name, vec![term], span)?, None))
            }
        }
    }

    /// Whether a bracket holds the `nT`, `nT^-` or `t^-` of the pulse at hand.
    fn is_time_of_pulse(&self, inside: &[Atom]) -> bool {
        let Some(pulse_time) = &self.pulse_time else {
            return false;
        };
        let time = match inside {
            [time @ .., minus] if minus.is_raised_sign("-") => time,
            time => time,
        };
        matches!(time, [only] if only.is_named("t")) || self.squeezed(time) == *pulse_time
    }

    /// The text of `atoms` without its spaces, by which two times are compared.
    pub fn squeezed(&self, atoms: &[Atom]) -> String {
        squeezed(self.text, atoms)
    }

    /// How `name(inside)`, which stands at `span`, is read.
    fn reading(&mut self, name: &str, kind: Option<NameKind>, inside: &Term, span: Span) -> Result<Reading, Fault> {
        const EITHER: &str = r"begin the bracket with t for a value at that time, or write \cdot before it to multiply";
        if inside.kind == TermKind::Name("t".to_owned()) {
            return Ok(Reading::Now);
        }
        let kind_of =
            |part: &str| self.kind_of(part).or(self.notes.places.contains_key(family(part)).then_some(NameKind::Value));
        let role = role(std::slice::from_ref(inside), &kind_of);
        let is_start = self.surroundings.is_in_start && inside.kind == TermKind::Number(0.0);
        match (kind, role) {
            (None, _) => self.reading_after_slider(name, inside, role, span).ok_or_else(|| self.two_ways(span, EITHER)),
            (Some(NameKind::Argument), _) if !is_lone(inside) && role != BracketRole::Time => Ok(Reading::Factor),
            (Some(NameKind::Argument), _) => {
                Err(self.two_ways(span, r"a function's argument has no past; write \cdot to multiply"))
            }
            (Some(_), BracketRole::Time) => Ok(Reading::LookUp),
            (Some(_), BracketRole::Factor) => Ok(Reading::Factor),
            (Some(_), BracketRole::Unclear) if is_start => Ok(Reading::LookUp),
            (Some(_), BracketRole::Unclear) => Err(self.two_ways(span, EITHER)),
        }
    }

    /// A name with no equation may be a number, a coefficient in time, or a function that the paper leaves open.
    fn reading_after_slider(&mut self, name: &str, inside: &Term, role: BracketRole, span: Span) -> Option<Reading> {
        let is_coefficient = self.meanings.coefficients.contains(family(name));
        let written = self.quote(span);
        let bracket = Fragment::of(inside).text;
        let is_one_name = inside
            .name()
            .is_some_and(|inner| self.notes.places.contains_key(family(inner)) || self.kind_of(inner).is_some());
        match role {
            BracketRole::Time if is_coefficient || is_lone(inside) => Some(Reading::LookUp),
            // As in `e^{-d(t - s)}` and `\cos(\omega(t - 1))`.
            BracketRole::Time if self.surroundings.is_in_function => {
                self.remark(format!("`{written}` is read as {name}*({bracket}), and not as {name} at that time"));
                Some(Reading::Factor)
            }
            // `K(t - s)` under an integral is a kernel, for which no slider can stand.
            BracketRole::Time if self.locals.iter().any(|local| local.kind == NameKind::Time && local.name != "t") => {
                None
            }
            BracketRole::Time => {
                self.remark(format!("`{written}` is read as {name} at that time, and not as {name}*({bracket})"));
                Some(Reading::LookUp)
            }
            BracketRole::Factor | BracketRole::Unclear if is_one_name => {
                self.remark(format!(
                    "`{written}` is not defined, so it is read as {name}*{bracket}; write its formula in that place"
                ));
                Some(Reading::Factor)
            }
            BracketRole::Factor => Some(Reading::Factor),
            BracketRole::Unclear if is_coefficient || is_lone(inside) => None,
            BracketRole::Unclear => Some(Reading::Factor),
        }
    }
}
