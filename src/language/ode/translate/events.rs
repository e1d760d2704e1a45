//! The model's pulses for a file's `global` events.

use super::names::OdeNames;
use super::terms::Translator;
use crate::base::Fault;
use crate::language::ode::file::{Global, Meaning, OdeFile, PassingDirection, refusal};
use crate::language::operators::Binary;
use crate::language::precedence::Precedence;
use crate::language::syntax::{Name, Term, TermKind};

/// An event that sets this only tells XPPAUT to write a row of output.
const OUTPUT_FLAG: &str = "out_put";

pub(super) fn event_lines(file: &OdeFile, translator: &mut Translator<'_>) -> Result<Vec<String>, Fault> {
    // XPPAUT cuts a map's step in two at an event, and then takes a whole one from there.
    if let Some(global) = file.globals.first().filter(|_| file.is_map()) {
        return Err(refusal(global.condition.span, "events (`global`) in a map"));
    }
    let mut lines = Vec::new();
    for global in &file.globals {
        let triggers = triggers(global, translator)?;
        let assignments = assignments(global, translator)?;
        if assignments.is_empty() {
            continue;
        }
        for trigger in triggers {
            lines.push(format!("{trigger} \"event\": {}", assignments.join(", ")));
        }
    }
    Ok(lines)
}

fn triggers(global: &Global, translator: &mut Translator<'_>) -> Result<Vec<String>, Fault> {
    let condition = translator.fragment(&global.condition)?.binding_like(Precedence::Sum);
    let rising = format!("when {condition} >= 0");
    let falling = format!("when {condition} <= 0");
    Ok(match global.direction {
        PassingDirection::Rising => vec![rising],
        PassingDirection::Falling => vec![falling],
        PassingDirection::Either => match timed_trigger(&global.condition, translator)? {
            Some(timed) => vec![timed],
            None => vec![rising, falling],
        },
    })
}

/// A trigger for the times at which `condition` is 0, if it is `t`, `t - a` or `mod(t, a)` with a constant `a`.
fn timed_trigger(condition: &Term, translator: &mut Translator<'_>) -> Result<Option<String>, Fault> {
    if is_time(condition) {
        return Ok(Some("at 0".into()));
    }
    if let TermKind::Binary(Binary::Sub, left, moment) = &condition.kind
        && is_time(left)
        && is_constant(moment, translator.names)
    {
        return Ok(Some(format!("at {}", translator.text(moment)?)));
    }
    if let TermKind::Call(function, arguments) = &condition.kind
        && function.text.eq_ignore_ascii_case("mod")
        && let [left, period] = &arguments[..]
        && is_time(left)
        && is_constant(period, translator.names)
    {
        return Ok(Some(format!("every {}", translator.text(period)?)));
    }
    Ok(None)
}

fn is_time(term: &Term) -> bool {
    matches!(&term.kind, TermKind::Name(name) if name.eq_ignore_ascii_case("t"))
}

fn is_constant(term: &Term, names: &OdeNames<'_>) -> bool {
    match &term.kind {
        TermKind::Number(_) => true,
        TermKind::Name(name) => {
            names.find(name).is_some_and(|found| matches!(found.meaning, Meaning::Parameter(_) | Meaning::Number(_)))
        }
        TermKind::Call(..)
        | TermKind::Unary(..)
        | TermKind::Binary(..)
        | TermKind::Without(_)
        | TermKind::Member(_)
        | TermKind::List(_) => false,
    }
}

/// XPPAUT assigns in turn, and a pulse all at once. So each formula has the earlier assignments written into it.
fn assignments(global: &Global, translator: &mut Translator<'_>) -> Result<Vec<String>, Fault> {
    let mut formulas: Vec<(&str, String)> = Vec::new();
    for (name, term) in global.assignments.iter().filter(|(name, _)| !name.text.eq_ignore_ascii_case(OUTPUT_FLAG)) {
        let target = target(name, translator.names)?;
        let value = translator.fragment(term)?;
        formulas.retain(|(earlier, _)| *earlier != target);
        formulas.push((target, value.text.clone()));
        translator.assigned.insert(name.text.to_lowercase(), value);
    }
    translator.assigned.clear();
    Ok(formulas.iter().map(|(target, formula)| format!("{target} = {formula}")).collect())
}

/// The name in the model of what an event sets.
fn target<'a>(name: &Name, names: &'a OdeNames<'_>) -> Result<&'a str, Fault> {
    match names.find(&name.text) {
        Some(found) if matches!(found.meaning, Meaning::Rate(_) | Meaning::Parameter(_)) => Ok(&found.model_name),
        _ => Err(refusal(name.span, &format!("events that set `{}`, which is no variable or parameter", name.text))),
    }
}
