//! A scenario, and how it is run.

use std::sync::Arc;

use super::lesson::Lesson;
use super::plot_kind::{DiagramKind, PlotKind};
use super::view::View;
use crate::analysis::{
    CompanionRequests, Diagram, Effort, Questions, Setup, Simulation, Simulator, unnamed_populations,
};
use crate::base::Fault;
use crate::model::{Model, Settings, builtin};

const BORROWED_THEOREMS_WARNING: &str = "the theorems were proved for other equations, and are set aside. \
    If they still hold, put your own name on the line that begins with source";

#[derive(Clone, Debug)]
pub(crate) struct Scenario {
    pub title: String,
    pub lesson: Lesson,
    pub model: Arc<Model>,
    /// A built-in model is saved as its id, and any other as its text.
    pub model_id: Option<String>,
    /// The text in the editor, while it is not yet the model, or cannot be.
    pub draft: Option<String>,
    pub settings: Settings,
    pub view: View,
}

impl PartialEq for Scenario {
    fn eq(&self, other: &Self) -> bool {
        self.runs_like(other)
            && self.title == other.title
            && self.lesson == other.lesson
            && self.view == other.view
            && self.draft == other.draft
    }
}

impl Scenario {
    /// A model with its default values.
    pub fn of_model(mut model: Model, model_id: Option<&str>) -> Self {
        if model_id.is_none() && model.has_borrowed_theorems() {
            model.is_altered = true;
            model.warnings.push(BORROWED_THEOREMS_WARNING.into());
        }
        if model.populations.is_empty() {
            model.populations = unnamed_populations(&model);
        }
        Self {
            title: model.title.clone(),
            lesson: Lesson::default(),
            draft: None,
            settings: model.defaults.clone(),
            view: View::of(&model),
            model: Arc::new(model),
            model_id: model_id.map(str::to_owned),
        }
    }

    pub fn of_builtin(id: &str) -> Result<Self, Fault> {
        Ok(Self::of_model(builtin(id)?, Some(id)))
    }

    pub fn warnings(&self) -> Vec<String> {
        self.model.warnings_at(&self.settings)
    }

    pub fn setup(&self) -> Result<Setup, Fault> {
        Setup::new(&self.model, &self.settings, None)
    }

    /// What has to be computed for that plot, beyond the run.
    pub fn diagram(&self, kind: PlotKind) -> Option<Diagram> {
        match kind.diagram_kind()? {
            DiagramKind::LongRun => self.view.first_sweep(&self.model, &self.settings).map(Diagram::LongRun),
            DiagramKind::Map => self.view.sweeps(&self.model, &self.settings).map(Diagram::Map),
        }
    }

    /// The population that tracks and maps follow, if the model has any.
    pub fn focus(&self) -> Option<usize> {
        (!self.model.populations.is_empty()).then_some(self.view.focus)
    }

    /// What `plots` ask beyond the run and its verdict. No track is asked for.
    pub fn questions(&self, plots: &[PlotKind]) -> Questions {
        Questions {
            focus: self.focus(),
            tracks: Vec::new(),
            starts: Vec::new(),
            // A plane of means over space has no basins.
            plane: (plots.contains(&PlotKind::Phase) && self.model.space.is_none()).then_some(self.view.phase),
            frame: [0.0; 2],
            diagrams: plots.iter().filter_map(|kind| self.diagram(*kind)).collect(),
        }
    }

    /// Fails if these settings cannot be run at all.
    pub fn start(&self) -> Result<Simulator, Fault> {
        Simulator::begin(&self.setup()?, &self.view.companions)
    }

    /// Runs to the end, on this thread.
    pub fn simulation(&self) -> Result<Simulation, Fault> {
        Ok(self.start()?.finish().with_invasions(Effort::Full, || true))
    }

    /// The scenario at its lesson's `start`, with only what decides the ranges of its plots. `None` if it has no steps.
    pub fn bare_lesson(&self, start: &Settings) -> Option<Self> {
        if self.lesson.steps.is_empty() {
            return None;
        }
        let View { log, phase, proved, delayed, .. } = self.view;
        let view = View { log, phase, proved, delayed, hidden: self.view.hidden.clone(), ..View::of(&self.model) };
        let companions = CompanionRequests { pins: Vec::new(), ..self.view.companions.clone() };
        Some(Self { settings: start.clone(), view: View { companions, ..view }, draft: None, ..self.clone() })
    }

    /// Whether both give the same run.
    pub fn runs_like(&self, other: &Self) -> bool {
        self.model.is_same(&other.model)
            && self.settings == other.settings
            && self.view.companions == other.view.companions
    }
}
