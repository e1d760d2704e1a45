//! The scenario of an XPPAUT `.ode` file.

use super::definition::Scenario;
use super::lesson::{Lesson, Step};
use super::plot_kind::PlotKind;
use crate::base::{Fault, Source};
use crate::language::{ValueSet, translate_ode};
use crate::model::{InitialFormula, Model, Settings, Shape};

/// The file's plot becomes the phase plane, and its sets become the steps of a lesson.
pub(super) fn scenario_of_ode(source: &Source) -> Result<Scenario, Fault> {
    let translation = translate_ode(source)?;
    let model = Model::parse(Source::new(format!("{} as a model", source.origin), translation.text))?;
    let mut scenario = Scenario::of_model(model, None);
    if let [Some(across), Some(up)] = translation.plotted.map(|name| scenario.model.series_index(&name?).ok()) {
        scenario.view.phase = [across, up];
        scenario.view.plots = vec![PlotKind::Time, PlotKind::Phase];
        scenario.view.plots.retain(|kind| kind.suits(&scenario.model));
    }
    for set in translation.sets.into_iter().take(Lesson::MOST_STEPS) {
        scenario.lesson.steps.push(step_of(set, &scenario.model, &scenario.settings));
    }
    Ok(scenario)
}

fn step_of(set: ValueSet, model: &Model, base: &Settings) -> Step {
    let mut settings = base.clone();
    for (name, value) in set.values.into_iter().filter(|(_, value)| value.is_finite()) {
        if let Ok(parameter) = model.parameter_index(&name) {
            settings.parameters[parameter] = Shape::steady(value);
        } else if let Ok(state) = model.state_index(&name) {
            settings.initial[state].start = Some(InitialFormula::number(value));
        }
    }
    Step { words: set.name, notes: String::new(), question: None, settings }
}
