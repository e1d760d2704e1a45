//! Checks the pulses.

use super::definitions::fixed_number;
use super::names::state_named;
use super::outline::PulseStatement;
use crate::base::{Fault, Span};
use crate::language::{Binary, Name, Term, Trigger, Unary};
use crate::model::definition::{Model, Pulse};
use crate::model::formulas::{Expr, Place};

pub(super) fn add_pulse(model: &mut Model, pulse: &PulseStatement<'_>) -> Result<(), Fault> {
    let trigger = match pulse.trigger {
        Trigger::Every { period, from, to } => {
            let from = from.as_ref().map(|from| timing(model, from)).transpose()?;
            let to = to.as_ref().map(|to| timing(model, to)).transpose()?;
            Trigger::Every { period: timing(model, period)?, from, to }
        }
        Trigger::At(times) => Trigger::At(times.iter().map(|time| timing(model, time)).collect::<Result<_, _>>()?),
        Trigger::When(test) => Trigger::When(condition(model, test)?),
    };
    let span = match pulse.trigger {
        Trigger::Every { period: term, .. } | Trigger::When(term) => term.span,
        Trigger::At(times) => times.iter().map(|time| time.span).reduce(Span::to).unwrap_or_default(),
    };
    let assignments = assignments(model, pulse.assignments)?;
    let label = pulse.label.unwrap_or("pulse").to_owned();
    model.pulses.push(Pulse { trigger, label, assignments, span });
    Ok(())
}

/// Resolves a period or a time, and marks the parameters in it as taking no shape.
fn timing(model: &mut Model, term: &Term) -> Result<Expr, Fault> {
    fixed_number(model, term, "times a pulse")
}

/// Resolves the test of a `when`, and warns of one that a run could step over.
fn condition(model: &mut Model, test: &Term) -> Result<Expr, Fault> {
    let expr = model.resolve(test, &model.source, Place::Dynamics)?;
    let uses = model.uses(&expr);
    if model.names.place.is_some() && (uses.local_state || uses.local_place) {
        return Err(Fault::at(
            test.span,
            "a pulse comes everywhere at once, so its condition cannot differ over space",
        )
        .hint("test a mean over space, as in `when average(u) > 1`"));
    }
    // No step need end at that very time, so `t == a` is taken to mean "once t has reached a".
    if let Expr::Binary(Binary::Equal, sides) = &expr
        && sides[0] == Expr::Time
    {
        return Ok(Expr::Binary(Binary::GreaterOrEqual, sides.clone()));
    }
    if expr.any(&is_fleeting_equality) {
        let written = model.source.at(test.span);
        let warning = format!("`when {written}` misses a value that is only passed through; >= or <= would catch it");
        model.warnings.push(warning);
    }
    Ok(expr)
}

/// Whether `expr` is an equality that may hold for an instant only.
fn is_fleeting_equality(expr: &Expr) -> bool {
    matches!(expr, Expr::Binary(Binary::Equal, sides) if !sides.iter().any(is_stepped))
}

fn is_stepped(expr: &Expr) -> bool {
    matches!(expr, Expr::Unary(Unary::Floor | Unary::Ceil | Unary::Round | Unary::Sign | Unary::Step, _))
}

fn assignments(model: &Model, written: &[(Name, Term)]) -> Result<Vec<(usize, Expr)>, Fault> {
    let mut assignments: Vec<(usize, Expr)> = Vec::new();
    for (name, formula) in written {
        let state = state_named(&model.names, name)?;
        if assignments.iter().any(|(earlier, _)| *earlier == state) {
            return Err(Fault::at(name.span, format!("this pulse sets `{}` twice", name.text)));
        }
        assignments.push((state, model.resolve(formula, &model.source, Place::Dynamics)?));
    }
    Ok(assignments)
}
