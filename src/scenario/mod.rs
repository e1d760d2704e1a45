//! What a user saves: a model, its settings and the view. Also presets, and reading and writing files.

mod disk;
mod format;
mod presets;
mod reader;
mod table;
#[cfg(test)]
mod tests;
mod view;
mod writer;

use std::path::Path;
use std::sync::Arc;

pub(crate) use disk::{Interruption, write_whole};
pub(crate) use presets::{Preset, presets};
pub(crate) use table::{Times, write_table};
pub(crate) use view::{PlotKind, View};

use crate::analysis::{Diagram, Effort, Findings, Outcome, Questions, Setup, Study, unnamed_populations};
use crate::language::{Fault, Source};
use crate::model::{self, Model, Settings, Sweep};

#[derive(Clone, Debug)]
pub(crate) struct Scenario {
    pub title: String,
    /// What to look at.
    pub notes: String,
    pub model: Arc<Model>,
    /// A built-in model is saved as its id, and any other as its text.
    pub model_id: Option<String>,
    pub settings: Settings,
    pub view: View,
}

impl PartialEq for Scenario {
    fn eq(&self, other: &Self) -> bool {
        self.runs_like(other) && (&self.title, &self.notes, &self.view) == (&other.title, &other.notes, &other.view)
    }
}

impl Scenario {
    /// A model with its default values.
    pub fn of_model(mut model: Model, model_id: Option<&str>) -> Self {
        if model.populations.is_empty() {
            model.populations = unnamed_populations(&model);
        }
        Self {
            title: model.title.clone(),
            notes: String::new(),
            settings: model.defaults.clone(),
            view: View::of(&model),
            model: Arc::new(model),
            model_id: model_id.map(str::to_owned),
        }
    }

    pub fn of_builtin(id: &str) -> Result<Self, Fault> {
        Ok(Self::of_model(model::builtin(id)?, Some(id)))
    }

    /// A preset's id, a model's id, or a file.
    pub fn open(name: &Path) -> Result<Self, Fault> {
        let id = name.to_string_lossy();
        if let Some(preset) = presets().iter().find(|preset| preset.id == id) {
            return preset.load();
        }
        if model::builtin_ids().any(|known| known == id) {
            return Self::of_builtin(&id);
        }
        if name.exists() || name.extension().is_some() || name.components().count() > 1 {
            return Self::open_file(name);
        }
        let known = presets().iter().map(|preset| preset.id).chain(model::builtin_ids());
        let fault = Fault::new(format!("`{id}` is no preset, model or file")).hint("`trophic list` shows them all");
        Err(fault.suggest(&id, known))
    }

    pub fn open_file(path: &Path) -> Result<Self, Fault> {
        let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let source = || disk::read_text(path).map(|text| Source::new(path.display().to_string(), text));
        match ending.as_str() {
            "ron" => reader::read(&source()?),
            "model" => Ok(Self::of_model(Model::parse(source()?)?, None)),
            _ => Err(Fault::new(format!("{} is not a kind of file that trophic opens", path.display()))
                .hint("a scenario ends in .ron, and a model in .model")),
        }
    }

    pub fn save(&self, path: &Path) -> Result<(), Fault> {
        if !Self::is_saved_as(path) {
            let message = format!("{} must end in .ron, or it could not be opened again", path.display());
            return Err(Fault::new(message));
        }
        let text = writer::write(self)?;
        write_whole(path, |file| Ok(file.write_all(text.as_bytes())?))
    }

    /// Writes the run's numbers if `path` ends in .csv, and says whether it does.
    pub fn export_if_table(&self, path: &Path) -> Result<bool, Fault> {
        if !path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("csv")) {
            return Ok(false);
        }
        // A run that fails part-way still leaves the rows that it had.
        let mut failure = None;
        write_whole(path, |file| match write_table(self, &Times::Automatic, file) {
            Err(Interruption::Fault(fault)) if self.start().is_ok() => {
                failure = Some(fault);
                Ok(())
            }
            result => result,
        })?;
        failure.map_or(Ok(true), Err)
    }

    pub fn setup(&self) -> Result<Setup, Fault> {
        Setup::new(&self.model, &self.settings, None)
    }

    /// What the view asks beyond the run, with the tracks of these sliders.
    pub fn questions(&self, tracks: Vec<Sweep>) -> Questions {
        let Self { model, settings, view, .. } = self;
        let diagram = match view.third {
            PlotKind::LongRun => view.first_sweep(model, settings).map(Diagram::LongRun),
            PlotKind::Map => view.sweeps(model, settings).map(Diagram::Map),
            _ => None,
        };
        Questions { focus: (!model.populations.is_empty()).then_some(view.focus), tracks, diagram }
    }

    /// What an export of `only` that plot, or of all three, draws beyond the run.
    pub fn findings(&self, only: Option<PlotKind>) -> Result<Findings, Fault> {
        let shown = Self { view: View { third: only.unwrap_or(self.view.third), ..self.view.clone() }, ..self.clone() };
        Ok(Findings::complete(&self.setup()?, &shown.questions(Vec::new())))
    }

    /// Fails if these settings cannot be run at all.
    pub fn start(&self) -> Result<Study, Fault> {
        Study::begin(&self.setup()?, &self.view.wishes)
    }

    /// Runs to the end, on this thread.
    pub fn outcome(&self) -> Result<Outcome, Fault> {
        Ok(self.start()?.finish(Effort::Full))
    }

    /// A preset's title promises an outcome, which changed values may no longer give.
    pub fn retitle_after_changes(&mut self, original: &Self) {
        if !self.has_values_of(original) && presets().iter().any(|preset| preset.title == self.title) {
            self.title.clone_from(&self.model.title);
        }
    }

    /// Whether the parameters and the start are the same.
    pub fn has_values_of(&self, other: &Self) -> bool {
        (&self.settings.parameters, &self.settings.initial) == (&other.settings.parameters, &other.settings.initial)
    }

    /// Whether `path` has the ending of a saved scenario.
    pub fn is_saved_as(path: &Path) -> bool {
        path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("ron"))
    }

    /// Whether both give the same run.
    pub fn runs_like(&self, other: &Self) -> bool {
        self.has_model_of(other) && self.settings == other.settings && self.view.wishes == other.view.wishes
    }

    pub fn has_model_of(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.model, &other.model) || self.model.source.text == other.model.source.text
    }
}
