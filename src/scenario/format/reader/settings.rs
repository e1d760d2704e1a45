//! The parameters, starts, horizon, tolerance and cells of a scenario, a step or a pinned run.

use std::collections::{HashMap, HashSet};

use super::locator::KeyLocator;
use super::shape::read_shape;
use crate::base::Fault;
use crate::model::{Dial, Initial, InitialFormula, Model, Settings, Shape, number_from};
use crate::scenario::format::layout::{AUTOMATIC_CELLS, StoredSettings};
use crate::scenario::format::value::StoredValue;

/// `base`, with the values that are stored.
pub(super) fn read_settings(
    locator: &KeyLocator<'_>,
    model: &Model,
    base: &Settings,
    stored: &StoredSettings,
) -> Result<Settings, Fault> {
    let mut settings = base.clone();
    set_parameters(locator, model, &mut settings, stored)?;
    set_initial_values(locator, model, &mut settings, stored)?;
    if let Some(until) = &stored.until {
        locator.read_formula(&["until"], until, |text| settings.set_until(number_from(text)?))?;
    }
    if let Some(tolerance) = &stored.tolerance {
        locator.read_formula(&["tolerance"], tolerance, |text| settings.set_tolerance(number_from(text)?))?;
    }
    match &stored.cells {
        Some(StoredValue::Text(word)) if word == AUTOMATIC_CELLS => settings.cells = None,
        Some(cells) => locator.read_formula(&["cells"], cells, |text| {
            let hint = format!("`cells` is a whole number, or \"{AUTOMATIC_CELLS}\"");
            settings.set_cells(model, number_from(text).map_err(|fault| fault.hint(hint))?)
        })?,
        None => {}
    }
    Ok(settings)
}

/// The place of each name. The model's own search goes through them all, which is too slow for many members.
fn places_of<'a>(names: impl Iterator<Item = &'a String>) -> HashMap<&'a String, usize> {
    names.zip(0..).collect()
}

/// Sets each whole parameter, or one part of its shape if its name is like `r.amplitude`.
fn set_parameters(
    locator: &KeyLocator<'_>,
    model: &Model,
    settings: &mut Settings,
    stored: &StoredSettings,
) -> Result<(), Fault> {
    let places = places_of(model.parameters.iter().map(|parameter| &parameter.name));
    for (name, value) in &stored.parameters.0 {
        let keys = ["parameters", name];
        if name.contains('.') {
            let dial = locator.locate(&keys, Dial::named(model, name))?;
            locator.read_formula(&keys, value, |text| dial.set(model, settings, number_from(text)?))?;
            continue;
        }
        let index = match places.get(name) {
            Some(index) => *index,
            None => locator.locate(&keys, model.parameter_index(name))?,
        };
        let shape = match value {
            StoredValue::Parts(parts) => read_shape(locator, name, parts)?,
            _ => locator.read_formula(&keys, value, Shape::parse)?,
        };
        locator.locate(&keys, settings.set_shape(model, index, shape))?;
    }
    Ok(())
}

/// Storing either the start or the history of a state replaces both.
fn set_initial_values(
    locator: &KeyLocator<'_>,
    model: &Model,
    settings: &mut Settings,
    stored: &StoredSettings,
) -> Result<(), Fault> {
    let places = places_of(model.states.iter().map(|state| &state.name));
    let read = |section: &str, name: &String, value: &StoredValue| {
        let state = match places.get(name) {
            Some(state) => *state,
            None => locator.locate(&[section, name], model.state_index(name))?,
        };
        let formula = locator.read_formula(&[section, name], value, |text| InitialFormula::parse(model, text))?;
        Ok::<_, Fault>((state, formula))
    };
    let mut with_start = HashSet::new();
    for (name, value) in &stored.start.0 {
        let (state, start) = read("start", name, value)?;
        settings.initial[state] = Initial { start: Some(start), history: None };
        with_start.insert(state);
    }
    for (name, value) in &stored.history.0 {
        let (state, history) = read("history", name, value)?;
        let initial = &mut settings.initial[state];
        initial.history = Some(history);
        if !with_start.contains(&state) {
            initial.start = None;
        }
    }
    Ok(())
}
