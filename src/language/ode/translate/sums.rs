//! `sum(0, 9)of(shift(x0, i'))`, written out as `x0 + x1 + ...`.

use super::terms::{Bindings, SumIndex, Translator};
use crate::base::{Fault, Span};
use crate::language::fragment::{Fragment, number_text};
use crate::language::ode::file::{Meaning, OdeWarning};
use crate::language::operators::{Binary, Unary, select};
use crate::language::reading::parse_formula;
use crate::language::syntax::{Term, TermKind};
use crate::language::vocabulary::Vocabulary;

const MOST_TERMS: i32 = 10_000;
/// A long sum is put in brackets of so many terms, as the model language limits how deep a formula goes.
const TERMS_IN_BRACKET: usize = 50;

impl Translator<'_> {
    /// `parts` are the first and the last index, and the formula.
    pub fn sum(&mut self, parts: &[Term], arguments: &Bindings, span: Span) -> Result<Fragment, Fault> {
        let [first, last, body] = parts else {
            return Err(Fault::at(span, "a sum has two ends").hint("write sum(0,9)of(shift(x0,i'))"));
        };
        let mut whole = |end: &Term| {
            let fragment = self.term(end, arguments)?;
            self.whole_number(&fragment, end.span)
        };
        let (first, last) = (whole(first)?, whole(last)?);
        if last.saturating_sub(first) >= MOST_TERMS {
            return Err(Fault::at(span, format!("a sum has at most {MOST_TERMS} terms")));
        }
        let is_inner = self.sum_index.is_some();
        let mut terms = Vec::new();
        for value in first..=last {
            self.sum_index = Some(SumIndex { value, is_left_by_inner_sum: false });
            terms.push(self.term(body, arguments)?);
        }
        if !is_inner {
            self.sum_index = None;
        } else if !terms.is_empty() {
            self.sum_index = Some(SumIndex { value: last, is_left_by_inner_sum: true });
        }
        Ok(added(terms))
    }

    pub fn sum_index(&mut self, span: Span) -> Result<Fragment, Fault> {
        let index = self.sum_index.ok_or_else(|| Fault::at(span, "`i'` has a value only inside a `sum`"))?;
        if index.is_left_by_inner_sum {
            self.warn(span, "after an inner sum, `i'` keeps the last value that it had there, as in XPPAUT".to_owned());
        }
        let size = Fragment::atom(index.value.unsigned_abs().to_string());
        Ok(if index.value < 0 { size.negated() } else { size })
    }

    /// The name in the model of what is defined `steps` after `from`.
    pub fn shift(&mut self, from: &Fragment, steps: &Fragment, span: Span) -> Result<String, Fault> {
        let names = self.names;
        let name = from.text.strip_suffix("(0)").unwrap_or(&from.text);
        let from = names.with_model_name(name).ok_or_else(|| Fault::at(span, "a shift begins at a name"))?;
        let steps = self.whole_number(steps, span)?;
        let reached = names.shifted(from, steps as isize).ok_or_else(|| {
            Fault::at(span, format!("nothing of its kind is defined {steps} places from `{}`", from.name.text))
        })?;
        Ok(self.read(reached, span).text)
    }

    /// The value of `formula` without its fraction, as XPPAUT takes it.
    fn whole_number(&mut self, formula: &Fragment, span: Span) -> Result<i32, Fault> {
        match self.value_of_text(&formula.text, span)? {
            Some(value) if value.is_finite() => Ok(value as i32),
            Some(_) | None => Err(Fault::at(
                span,
                "the ends of a `sum` and the steps of a `shift` must be numbers that stay the same",
            )),
        }
    }

    /// `None` if the formula, which is in the model language, reads anything that changes in a run.
    fn value_of_text(&mut self, text: &str, span: Span) -> Result<Option<f64>, Fault> {
        match parse_formula(text, &Vocabulary::default()) {
            Ok(term) => self.value(&term, span),
            Err(_) => Ok(None),
        }
    }

    fn value(&mut self, term: &Term, span: Span) -> Result<Option<f64>, Fault> {
        self.descend(span)?;
        let mut operands = Vec::new();
        for operand in term.kind.operands() {
            operands.push(self.value(operand, span)?);
        }
        let operands: Option<Vec<f64>> = operands.into_iter().collect();
        let value = match &term.kind {
            TermKind::Name(name) => self.value_of_name(name, span)?,
            kind => operands.and_then(|operands| result(kind, &operands)),
        };
        self.ascend();
        Ok(value)
    }

    fn value_of_name(&mut self, model_name: &str, span: Span) -> Result<Option<f64>, Fault> {
        let names = self.names;
        let Some(definition) = names.with_model_name(model_name).filter(|found| !names.is_set_by_event(found)) else {
            return Ok((model_name == "pi").then_some(std::f64::consts::PI));
        };
        match definition.meaning {
            Meaning::Number(value) => Ok(Some(*value)),
            Meaning::Parameter(value) => {
                if self.held.insert(definition.place) {
                    let (name, value) = (&definition.name.text, number_text(*value));
                    let words =
                        format!("`{name}` counts in a `sum` or a `shift`, so it stays {value} and has no slider");
                    self.warnings.push(OdeWarning { span, words });
                }
                Ok(Some(*value))
            }
            Meaning::Fixed(term) => {
                let text = self.text(term)?;
                self.value_of_text(&text, span)
            }
            Meaning::Rate(_) | Meaning::Aux(_) | Meaning::Function(..) => Ok(None),
        }
    }
}

/// What an operation gives for these `operands`.
fn result(operation: &TermKind, operands: &[f64]) -> Option<f64> {
    match (operation, operands) {
        (TermKind::Number(value), []) => Some(*value),
        (TermKind::Unary(op, _), [a]) => Some(op.apply(*a)),
        (TermKind::Binary(op, ..), [a, b]) => Some(op.apply(*a, *b)),
        (TermKind::Call(name, _), [a]) => {
            Unary::FUNCTIONS.iter().find(|(known, _)| *known == name.text).map(|(_, op)| op.apply(*a))
        }
        (TermKind::Call(name, _), [a, b]) => {
            Binary::FUNCTIONS.iter().find(|(known, _)| *known == name.text).map(|(_, op)| op.apply(*a, *b))
        }
        (TermKind::Call(name, _), [test, yes, no]) if name.text == "if" => Some(select(*test, *yes, *no)),
        _ => None,
    }
}

fn added(mut terms: Vec<Fragment>) -> Fragment {
    while terms.len() > 1 {
        let add = |sum: Fragment, next: Fragment| Fragment::binary(Binary::Add, &sum, &next);
        terms = terms.chunks(TERMS_IN_BRACKET).filter_map(|chunk| chunk.iter().cloned().reduce(add)).collect();
    }
    terms.pop().unwrap_or_else(|| Fragment::atom("0".to_owned()))
}
