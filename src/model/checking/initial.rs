//! Checks the starts and the histories.

use super::names::state_named;
use super::outline::{InitialKind, InitialStatement, Outline};
use crate::base::{Fault, Fix};
use crate::language::Name;
use crate::model::definition::{Initial, InitialFormula, Model};
use crate::model::formulas::missing_start;
use crate::model::settings::order_of_starts;

/// The start and the history of each state, which must have at least one of the two.
pub(super) fn initial_values(model: &Model, outline: &Outline<'_>) -> Result<Vec<Initial>, Fault> {
    let mut all = vec![Initial::default(); model.states.len()];
    for InitialStatement { kind, name, formula } in &outline.initial_values {
        let initial = &mut all[state_named(&model.names, name)?];
        let given = InitialFormula::from_term(model, formula, &model.source)?;
        let earlier = match kind {
            InitialKind::Start => initial.start.replace(given),
            InitialKind::History => initial.history.replace(given),
        };
        if earlier.is_some() {
            return Err(Fault::at(name.span, format!("this is given twice for `{}`", name.text)));
        }
    }
    for (name, initial) in outline.states.iter().zip(&all) {
        if initial.start.is_none() && initial.history.is_none() {
            return Err(no_start(model, name));
        }
    }
    if let Err(state) = order_of_starts(&all, 0..all.len()) {
        let name = &model.states[state].name;
        let written = outline.initial_values.iter().find(|statement| statement.name.text == *name);
        let span = written.map_or(outline.states[state].span, |statement| statement.formula.span);
        return Err(Fault::at(span, format!("a circular definition: the start of `{name}` needs itself")));
    }
    Ok(all)
}

fn no_start(model: &Model, name: &Name) -> Fault {
    let x = &name.text;
    let fault = Fault::at(name.span, format!("`{x}` has neither a start nor a history"));
    // Programs keep a start under such a name.
    let likely_names = [format!("{x}0"), format!("{x}_0")];
    match likely_names.iter().find(|likely| model.names.symbols.contains_key(*likely)) {
        Some(value) => {
            let line = format!("{x}(0) = {value}");
            fault.hint(format!("add a line such as {line}")).fix(Fix::adding(line)).fix(missing_start(x))
        }
        None => fault.hint(format!("add a line such as {x}(0) = 1")).fix(missing_start(x)),
    }
}
