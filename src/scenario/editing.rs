//! Scenarios of the user's own models: from a template, from an `.ode` file, and after an edit.

use std::path::Path;

use include_dir::{Dir, include_dir};

use super::{Lesson, PlotKind, Scenario, Step, View};
use crate::analysis::CompanionRequests;
use crate::base::{Fault, Source, ending, read_source};
use crate::language::{ValueSet, translate_ode};
use crate::model::{Dial, InitialFormula, Model, Settings, Shape, files_in};

static TEMPLATES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/assets/templates");

/// Each with its name.
pub(crate) fn templates() -> impl Iterator<Item = (String, &'static str)> {
    files_in(&TEMPLATES)
        .map(|(stem, text)| (stem.trim_start_matches(|c: char| !c.is_alphabetic()).replace('-', " "), text))
}

/// The text of the model in a `.model` or `.ode` file.
pub(crate) fn model_in(path: &Path) -> Result<String, Fault> {
    let source = read_source(path)?;
    Ok(if ending(path) == "ode" { translate_ode(&source)?.text } else { source.text })
}

impl Scenario {
    pub fn of_text(text: &str) -> Result<Self, Fault> {
        Ok(Self::of_model(Model::parse(Source::new("the model", text))?, None))
    }

    /// Its sets become the steps of a lesson.
    pub(super) fn of_ode(source: &Source) -> Result<Self, Fault> {
        let translation = translate_ode(source)?;
        let model = Model::parse(Source::new(format!("{} as a model", source.origin), translation.text))?;
        let mut scenario = Self::of_model(model, None);
        let Self { model, settings, view, lesson, .. } = &mut scenario;
        if let [Some(across), Some(up)] = translation.plotted.map(|name| model.series_index(&name?).ok()) {
            view.phase = [across, up];
        }
        for ValueSet { name: words, values } in translation.sets.into_iter().take(Lesson::MOST_STEPS) {
            let mut settings = settings.clone();
            for (name, value) in values.into_iter().filter(|(_, value)| value.is_finite()) {
                match (model.parameter_index(&name), model.state_index(&name)) {
                    (Ok(index), _) => settings.parameters[index] = Shape::steady(value),
                    (_, Ok(state)) => settings.initial[state].start = Some(InitialFormula::number(value)),
                    _ => {}
                }
            }
            lesson.steps.push(Step { words, notes: String::new(), settings });
        }
        Ok(scenario)
    }

    /// This scenario with the model of `edited`. All that still has a meaning is kept, by its name.
    pub fn with_model_of(&self, edited: &Self) -> Self {
        let (old, new, view) = (&*self.model, &*edited.model, &self.view);
        let carry = |settings: &Settings| settings.carried(old, new, true);
        let series = |index: usize| new.series_index(&old.series[index].name).ok();
        let state = |index: usize| new.state_index(&old.states[index].name).ok();
        let dial = |dial: &Dial| Dial::named(new, &dial.name(old)).ok();
        let is_possible = |kind: &PlotKind| kind.lack(new).is_none();
        let start =
            |start: &Vec<(usize, f64)>| start.iter().map(|(index, value)| Some((state(*index)?, *value))).collect();
        let focus = old
            .populations
            .get(view.focus)
            .and_then(|own| new.populations.iter().position(|other| other.name == own.name));
        let view = View {
            phase: match view.phase.map(series) {
                [Some(across), Some(up)] if across != up => [across, up],
                _ => edited.view.phase,
            },
            third: Some(view.third).filter(is_possible).unwrap_or(edited.view.third),
            delayed: state(view.delayed).unwrap_or(0),
            companions: CompanionRequests {
                compare: view.companions.compare && new.rival.is_some(),
                starts: view.companions.starts.iter().filter_map(start).collect(),
                pins: view.companions.pins.iter().map(carry).collect(),
            },
            focus: focus.unwrap_or(0),
            dials: view.dials.map(|chosen| dial(&chosen?)),
            presented_plots: view.presented_plots.iter().copied().filter(is_possible).collect(),
            presented_sliders: view.presented_sliders.as_ref().map(|dials| dials.iter().filter_map(dial).collect()),
            ..view.clone()
        };
        // What a preset says was written for other equations.
        let is_preset = self.title_for_any_values() != self.title;
        let steps = self.lesson.steps.iter().map(|step| Step { settings: carry(&step.settings), ..step.clone() });
        Self {
            title: if is_preset || self.title == old.title { new.title.clone() } else { self.title.clone() },
            lesson: if is_preset {
                Lesson::default()
            } else {
                Lesson {
                    notes: self.lesson.notes.clone(),
                    steps: steps.collect(),
                    start: self.lesson.start.as_ref().map(carry),
                }
            },
            draft: self.draft.clone().filter(|draft| *draft != new.source.text),
            settings: carry(&self.settings),
            view,
            ..edited.clone()
        }
    }

    /// What the editor shows.
    pub fn model_text(&self) -> &str {
        self.draft.as_ref().unwrap_or(&self.model.source.text)
    }
}
