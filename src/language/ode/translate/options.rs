//! The model's lines for a file's `@` options: how long the run is, and which variables lie on a circle.

use std::f64::consts::TAU;

use super::names::OdeNames;
use crate::base::Fault;
use crate::language::fragment::number_text;
use crate::language::ode::cursor::leading_number;
use crate::language::ode::file::{OdeFile, refusal};
use crate::language::syntax::Name;

/// How long XPPAUT runs if a file does not say.
const DEFAULT_TOTAL: f64 = 20.0;

pub(super) fn option_lines(file: &OdeFile, names: &OdeNames<'_>) -> Result<Vec<String>, Fault> {
    refuse_other_kinds_of_run(file)?;
    let mut lines = Vec::new();
    let turn = number_text(file.option(&["tor_per"]).map_or(TAU, number_in));
    for fold in file.options.iter().filter(|option| option.key.text == "fold") {
        if file.is_map() {
            return Err(refusal(fold.value.span, "`fold` in a map").hint("put mod(..., 2*pi) round the formula"));
        }
        let x = names.variable(&fold.value)?;
        lines.push(format!("when {x} > {turn} \"fold\": {x} = {x} - {turn}"));
        lines.push(format!("when {x} < 0 \"fold\": {x} = {x} + {turn}"));
        lines.push(format!("at 0 \"fold\": {x} = mod({x}, {turn})"));
    }
    let total = file.option(&["total"]).map_or(DEFAULT_TOTAL, number_in).abs();
    // A map takes steps of 1, whatever `dt` is.
    let horizon = if file.is_map() { total.floor().max(1.0) } else { total };
    lines.push(format!("until {}", number_text(horizon)));
    Ok(lines)
}

/// The number that an option's value begins with, or else 0.
fn number_in(value: &Name) -> f64 {
    leading_number(&value.text).map_or(0.0, |(number, _)| number)
}

fn refuse_other_kinds_of_run(file: &OdeFile) -> Result<(), Fault> {
    let other_start = file.option(&["t0"]).filter(|t0| number_in(t0) != 0.0);
    let backward_step = file.option(&["dt"]).filter(|dt| number_in(dt) < 0.0 && !file.is_map());
    if let Some(value) = other_start.or(backward_step) {
        return Err(refusal(value.span, "runs that do not go forwards from t = 0 (`t0`, or a negative `dt`)"));
    }
    Ok(())
}
