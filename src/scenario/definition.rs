//! A scenario.

use std::path::Path;
use std::sync::Arc;

use super::format::{read_scenario, scenario_in_png, scenario_in_svg, write_scenario};
use super::plot_kind::DiagramKind;
use super::{Lesson, PlotKind, Times, View, presets, write_table};
use crate::analysis::{Diagram, Effort, Questions, Setup, Simulation, Simulator, unnamed_populations};
use crate::base::{Fault, Interruption, KeepGoing, ending, read_source, write_whole};
use crate::data;
use crate::model;
use crate::model::{Model, Settings, Sweep};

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
            && (&self.title, &self.lesson, &self.view, &self.draft)
                == (&other.title, &other.lesson, &other.view, &other.draft)
    }
}

impl Scenario {
    /// A model with its default values.
    pub fn of_model(mut model: Model, model_id: Option<&str>) -> Self {
        if model_id.is_none() && model.has_borrowed_theorems() {
            model.is_altered = true;
            model.warnings.push("the theorems were proved for other equations, and are set aside. If they still hold, put your own name on the line that begins with source".into());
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
        Ok(Self::of_model(model::builtin(id)?, Some(id)))
    }

    /// A preset's id, a model's id, or a file.
    pub fn open(name: &Path) -> Result<Self, Fault> {
        let id = name.to_string_lossy();
        if let Some(loaded) = presets::load_preset(&id) {
            return loaded;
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
        match ending(path).as_str() {
            "ron" => read_scenario(&read_source(path)?),
            "model" => Ok(Self::of_model(Model::parse(read_source(path)?)?, None)),
            "ode" => Self::of_ode(&read_source(path)?),
            kind if data::ENDINGS.contains(&kind) => {
                Err(Fault::new(format!("{} is a table, and needs a model to lie over", path.display()))
                    .hint("name a scenario, and add --data FILE"))
            }
            "png" => read_scenario(&scenario_in_png(path)?),
            "svg" => read_scenario(&scenario_in_svg(path)?),
            _ => Err(Fault::new(format!("{} is not a kind of file that trophic opens", path.display()))
                .hint("it opens scenarios (.ron), models (.model, .ode), and its own .png and .svg figures")),
        }
    }

    /// As it is saved.
    pub fn text(&self) -> Result<String, Fault> {
        write_scenario(self)
    }

    /// All of it as `.ron`, or its model with the present values as `.model`.
    pub fn save(&self, path: &Path) -> Result<(), Fault> {
        let text = match ending(path).as_str() {
            "ron" => self.text()?,
            "model" => self.model.text_with(&self.settings)?,
            _ => {
                return Err(Fault::new(format!(
                    "{} must end in .ron or .model, or it could not be opened again",
                    path.display()
                )));
            }
        };
        write_whole(path, |file| Ok(file.write_all(text.as_bytes())?))
    }

    /// Writes the run's numbers, for as long as `keep_going` allows.
    pub fn export_table(&self, path: &Path, keep_going: KeepGoing<'_>) -> Result<(), Fault> {
        // A run that fails part-way still leaves the rows that it had.
        let mut failure = None;
        write_whole(path, |file| match write_table(self, &Times::Automatic, file, keep_going) {
            Err(Interruption::Fault(fault)) if keep_going() && self.start().is_ok() => {
                failure = Some(fault);
                Ok(())
            }
            result => result,
        })?;
        failure.map_or(Ok(()), Err)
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

    /// What the view asks beyond the run, with the tracks of these sliders.
    pub fn questions(&self, tracks: Vec<Sweep>) -> Questions {
        Questions { focus: self.focus(), tracks, diagram: self.diagram(self.view.third) }
    }

    /// Fails if these settings cannot be run at all.
    pub fn start(&self) -> Result<Simulator, Fault> {
        Simulator::begin(&self.setup()?, &self.view.companions)
    }

    /// Runs to the end, on this thread.
    pub fn simulation(&self) -> Result<Simulation, Fault> {
        Ok(self.start()?.finish().with_invasions(Effort::Full, || true))
    }

    /// Whether `path` has the ending of a saved scenario.
    pub fn is_saved_as(path: &Path) -> bool {
        ending(path) == "ron"
    }

    /// Whether both give the same run.
    pub fn runs_like(&self, other: &Self) -> bool {
        self.model.is_same(&other.model)
            && self.settings == other.settings
            && self.view.companions == other.view.companions
    }
}
