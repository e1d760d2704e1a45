//! The parameters, starts, horizon and tolerance of a scenario, a step or a pinned run.

use super::locator::KeyLocator;
use super::shape::read_shape;
use crate::base::Fault;
use crate::model::{Dial, Initial, InitialFormula, Model, Settings, Shape, number_from};
use crate::scenario::format::layout::StoredSettings;
use crate::scenario::format::value::{Entries, StoredValue};

/// `base`, with the values that are stored.
pub(super) fn read_settings(
    locator: &KeyLocator<'_>,
    model: &Model,
    base: &Settings,
    stored: &StoredSettings,
) -> Result<Settings, Fault> {
    let mut settings = base.clone();
    for (name, value) in &stored.parameters.0 {
        set_parameter(locator, model, &mut settings, name, value)?;
    }
    for (section, entries) in [("start", &stored.start), ("history", &stored.history)] {
        for (name, _) in &entries.0 {
            let state = locator.locate(&[section, name], model.state_index(name))?;
            settings.initial[state] = read_initial(locator, model, stored, name)?;
        }
    }
    if let Some(until) = &stored.until {
        locator.read_formula(&["until"], until, |text| settings.set_until(number_from(text)?))?;
    }
    if let Some(tolerance) = &stored.tolerance {
        locator.read_formula(&["tolerance"], tolerance, |text| settings.set_tolerance(number_from(text)?))?;
    }
    Ok(settings)
}

/// Sets a whole parameter, or one part of its shape if `name` is like `r.amplitude`.
fn set_parameter(
    locator: &KeyLocator<'_>,
    model: &Model,
    settings: &mut Settings,
    name: &str,
    value: &StoredValue,
) -> Result<(), Fault> {
    let keys = ["parameters", name];
    if name.contains('.') {
        let dial = locator.locate(&keys, Dial::named(model, name))?;
        return locator.read_formula(&keys, value, |text| dial.set(model, settings, number_from(text)?));
    }
    let index = locator.locate(&keys, model.parameter_index(name))?;
    let shape = match value {
        StoredValue::Parts(parts) => read_shape(locator, name, parts)?,
        _ => locator.read_formula(&keys, value, Shape::parse)?,
    };
    locator.locate(&keys, settings.set_shape(model, index, shape))
}

/// The start and the history of a state. Storing either of them replaces both.
fn read_initial(
    locator: &KeyLocator<'_>,
    model: &Model,
    stored: &StoredSettings,
    state: &str,
) -> Result<Initial, Fault> {
    let formula_in = |section: &str, entries: &Entries| {
        let Some(value) = entries.get(state) else {
            return Ok(None);
        };
        locator.read_formula(&[section, state], value, |text| InitialFormula::parse(model, text)).map(Some)
    };
    Ok(Initial { start: formula_in("start", &stored.start)?, history: formula_in("history", &stored.history)? })
}
