//! Scenarios of the user's own models: from a template or a text, and after an edit.

use include_dir::{Dir, include_dir};

use super::axes::AxisId;
use super::definition::Scenario;
use super::lesson::{Lesson, Step};
use super::plot_kind::PlotKind;
use super::slider_scales::SliderId;
use super::view::View;
use crate::analysis::CompanionRequests;
use crate::base::{Fault, Source};
use crate::model::{Dial, Model, Settings, files_in};

static TEMPLATES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/assets/templates");

/// The name and the text of each template for a new model.
pub(crate) fn templates() -> impl Iterator<Item = (String, &'static str)> {
    let name = |stem: &str| stem.trim_start_matches(|c: char| !c.is_alphabetic()).replace('-', " ");
    files_in(&TEMPLATES).map(move |(stem, text)| (name(stem), text))
}

impl Scenario {
    pub fn of_text(text: &str) -> Result<Self, Fault> {
        Ok(Self::of_model(Model::parse(Source::new("the model", text))?, None))
    }

    /// This scenario with the model of `edited`. All that still has a meaning is kept, by its name.
    pub fn with_model_of(&self, edited: &Self) -> Self {
        let carry = ModelMigration { old: &self.model, new: &edited.model };
        // What a preset says was written for other equations.
        let is_preset = self.has_preset_title();
        let has_own_title = !is_preset && self.title != self.model.title;
        Self {
            title: if has_own_title { self.title.clone() } else { edited.model.title.clone() },
            lesson: if is_preset { Lesson::default() } else { carry.lesson(&self.lesson) },
            model: edited.model.clone(),
            model_id: edited.model_id.clone(),
            draft: self.draft.clone().filter(|draft| *draft != edited.model.source.text),
            settings: carry.settings(&self.settings),
            view: carry.view(&self.view, &edited.view),
        }
    }

    /// The text that the editor shows.
    pub fn model_text(&self) -> &str {
        self.draft.as_ref().unwrap_or(&self.model.source.text)
    }
}

/// Carries what refers to one model over to another, by name.
struct ModelMigration<'a> {
    old: &'a Model,
    new: &'a Model,
}

impl ModelMigration<'_> {
    fn settings(&self, settings: &Settings) -> Settings {
        settings.carried(self.old, self.new, true)
    }

    fn series(&self, index: usize) -> Option<usize> {
        self.new.series_index(&self.old.series[index].name).ok()
    }

    fn hidden(&self, old: &[usize]) -> Vec<usize> {
        let mut hidden: Vec<usize> = old.iter().filter_map(|series| self.series(*series)).collect();
        hidden.sort_unstable();
        hidden
    }

    fn state(&self, index: usize) -> Option<usize> {
        self.new.state_index(&self.old.states[index].name).ok()
    }

    fn population(&self, index: usize) -> Option<usize> {
        let name = &self.old.populations.get(index)?.name;
        self.new.populations.iter().position(|population| population.name == *name)
    }

    fn dial(&self, dial: Dial) -> Option<Dial> {
        Dial::named(self.new, &dial.name(self.old)).ok()
    }

    fn slider(&self, slider: SliderId) -> Option<SliderId> {
        SliderId::named(self.new, &slider.name(self.old)).ok()
    }

    fn dials(&self, dials: &[Dial]) -> Vec<Dial> {
        dials.iter().filter_map(|dial| self.dial(*dial)).collect()
    }

    /// Another start is dropped whole if one of its states is gone.
    fn start(&self, values: &[(usize, f64)]) -> Option<Vec<(usize, f64)>> {
        values.iter().map(|(state, value)| Some((self.state(*state)?, *value))).collect()
    }

    fn lesson(&self, lesson: &Lesson) -> Lesson {
        let step = |step: &Step| Step { settings: self.settings(&step.settings), ..step.clone() };
        Lesson {
            notes: lesson.notes.clone(),
            question: lesson.question.clone(),
            steps: lesson.steps.iter().map(step).collect(),
            start: lesson.start.as_ref().map(|start| self.settings(start)),
        }
    }

    fn companions(&self, companions: &CompanionRequests) -> CompanionRequests {
        CompanionRequests {
            compare: companions.compare && self.new.rival.is_some(),
            starts: companions.starts.iter().filter_map(|start| self.start(start)).collect(),
            pins: companions.pins.iter().map(|pin| self.settings(pin)).collect(),
        }
    }

    /// The usual plots of the old model give way to the `usual` ones of the new. So do chosen ones that it cannot have.
    fn plots(&self, chosen: &[PlotKind], usual: &[PlotKind]) -> Vec<PlotKind> {
        if chosen == View::of(self.old).plots {
            return usual.to_vec();
        }
        let mut plots: Vec<PlotKind> = chosen.iter().copied().filter(|kind| kind.suits(self.new)).collect();
        for kind in usual {
            if plots.len() < chosen.len() && !plots.contains(kind) {
                plots.push(*kind);
            }
        }
        plots
    }

    /// Whether an axis measures the same in the new model, so that its name and its range still fit.
    fn keeps_axis(&self, view: &View, id: AxisId) -> bool {
        let keeps_series = match id.plot {
            PlotKind::Phase => view.phase.iter().all(|series| self.series(*series).is_some()),
            PlotKind::Delay | PlotKind::Growth | PlotKind::Cobweb => self.state(view.delayed).is_some(),
            _ => true,
        };
        keeps_series && id.plot.suits(self.new)
    }

    /// `view`, with the plots of `fallback` where the new model cannot have its own.
    fn view(&self, view: &View, fallback: &View) -> View {
        View {
            phase: match view.phase.map(|series| self.series(series)) {
                [Some(across), Some(up)] if across != up => [across, up],
                _ => fallback.phase,
            },
            plots: self.plots(&view.plots, &fallback.plots),
            hidden: self.hidden(&view.hidden),
            axes: view
                .axes
                .iter()
                .filter(|(id, _)| self.keeps_axis(view, **id))
                .map(|(id, choice)| (*id, choice.clone()))
                .collect(),
            scales: view.scales.iter().filter_map(|(slider, scale)| Some((self.slider(*slider)?, *scale))).collect(),
            delayed: self.state(view.delayed).unwrap_or(0),
            companions: self.companions(&view.companions),
            focus: self.population(view.focus).unwrap_or(0),
            dials: view.dials.map(|chosen| self.dial(chosen?)),
            presented_plots: view.presented_plots.iter().copied().filter(|kind| kind.suits(self.new)).collect(),
            presented_sliders: view.presented_sliders.as_ref().map(|dials| self.dials(dials)),
            shades: fallback.shades.clone(),
            crowds: fallback.crowds.clone(),
            ..view.clone()
        }
    }
}
