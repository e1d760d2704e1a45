//! Puts a whole scenario together from its file.

use super::data::read_data;
use super::locator::KeyLocator;
use super::parsing::parse;
use super::plots::read_plots;
use super::settings::read_settings;
use super::view::read_view;
use crate::base::{Fault, Source};
use crate::model::{Model, Settings};
use crate::scenario::definition::Scenario;
use crate::scenario::format::layout::{StoredScenario, StoredSettings};
use crate::scenario::lesson::{Lesson, Step};
use crate::scenario::view::View;

/// What a list of scenarios shows of one. Whatever the file leaves out is empty.
#[derive(Default)]
pub(in crate::scenario) struct ScenarioSummary {
    pub title: String,
    pub notes: String,
    pub model_id: String,
    pub rank: Option<u32>,
    pub topic: Option<String>,
    pub keywords: String,
}

/// Reads a file's summary, without the work of reading its model.
pub(in crate::scenario) fn read_summary(source: &Source) -> Result<ScenarioSummary, Fault> {
    let StoredScenario { title, notes, model, rank, topic, keywords, .. } = parse(source)?;
    Ok(ScenarioSummary {
        title: title.unwrap_or_default(),
        notes,
        model_id: model.unwrap_or_default(),
        rank,
        topic,
        keywords,
    })
}

pub(in crate::scenario) fn read_scenario(source: &Source) -> Result<Scenario, Fault> {
    let stored = parse(source).or_else(|fault| {
        // Text pasted from a web page has spaces that ron does not know.
        let respaced = Source::new("", source.text.replace('\u{a0}', " "));
        parse(&respaced).map_err(|_| fault)
    })?;
    assemble(source, &stored).map_err(|fault| fault.within(source))
}

fn assemble(source: &Source, stored: &StoredScenario) -> Result<Scenario, Fault> {
    let locator = KeyLocator::new(source);
    let mut scenario = default_scenario(source, stored)?;
    scenario.settings = read_settings(&locator, &scenario.model, &scenario.settings, &own_settings(stored))?;
    scenario.view = read_view(&locator, &scenario.model, &stored.view)?;
    if let Some(plots) = read_plots(&locator, &scenario.model, stored)? {
        scenario.view.plots = plots;
    }
    scenario.view.companions.pins = read_variations(&locator, "pins", &stored.pins, View::MOST_PINS, &scenario)?;
    scenario.lesson = read_lesson(&locator, stored, &scenario)?;
    if let Some(data) = &stored.data {
        scenario.view.data = Some(read_data(&locator, data)?);
    }
    if let Some(title) = &stored.title {
        scenario.title.clone_from(title);
    }
    scenario.draft.clone_from(&stored.draft);
    Ok(scenario)
}

/// The file's model, with its default values.
fn default_scenario(source: &Source, stored: &StoredScenario) -> Result<Scenario, Fault> {
    match (&stored.model, &stored.equations) {
        (Some(id), None) => KeyLocator::new(source).locate(&["model"], Scenario::of_builtin(id)),
        (None, Some(text)) => {
            let equations = Source::new(format!("the equations of {}", source.origin), text.as_str());
            Ok(Scenario::of_model(Model::parse(equations)?, None))
        }
        _ => Err(Fault::new(format!("{} must have either a `model` or its own `equations`", source.origin))),
    }
}

fn own_settings(stored: &StoredScenario) -> StoredSettings {
    StoredSettings {
        parameters: stored.parameters.clone(),
        start: stored.start.clone(),
        history: stored.history.clone(),
        until: stored.until.clone(),
        tolerance: stored.tolerance.clone(),
        cells: stored.cells.clone(),
        ..StoredSettings::default()
    }
}

fn read_lesson(locator: &KeyLocator<'_>, stored: &StoredScenario, base: &Scenario) -> Result<Lesson, Fault> {
    let step_settings = read_variations(locator, "steps", &stored.steps, Lesson::MOST_STEPS, base)?;
    let mut steps = Vec::new();
    for (step, settings) in stored.steps.iter().zip(step_settings) {
        steps.push(Step {
            words: step.words.clone(),
            notes: step.notes.clone(),
            question: step.question.clone(),
            settings,
        });
    }
    let start = read_variations(locator, "lesson_start", stored.lesson_start.as_slice(), 1, base)?.pop();
    Ok(Lesson { notes: stored.notes.clone(), question: stored.question.clone(), steps, start })
}

/// The list of settings under `key`, each of which is stored as what differs from `base`.
fn read_variations(
    locator: &KeyLocator<'_>,
    key: &str,
    stored: &[StoredSettings],
    most: usize,
    base: &Scenario,
) -> Result<Vec<Settings>, Fault> {
    if stored.len() > most {
        return Err(locator.fault(&[key], format!("a scenario has at most {most} {key}")));
    }
    let mut locator = locator.after(key);
    let mut variations = Vec::new();
    for differences in stored {
        // A step begins with its words, so this moves the search for keys on to it.
        locator = locator.after("words");
        variations.push(read_settings(&locator, &base.model, &base.settings, differences)?);
    }
    Ok(variations)
}
