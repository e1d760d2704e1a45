//! The scenario that a command works on, with the changes that the options make to it.

use std::path::{Path, PathBuf};

use clap::Args;

use super::option_values::{Assignment, assignment};
use super::terminal::{read_table, warn};
use crate::base::{Fault, Source};
use crate::data::{Conventions, Overlay};
use crate::model::{Initial, InitialFormula, Model, Settings, number_from};
use crate::scenario::Scenario;

#[derive(Args)]
pub(super) struct Target {
    /// A preset's id, a model's id, or a file: .ron, .model, .ode, or a .png or .svg that trophic exported
    scenario: PathBuf,
    #[command(flatten)]
    changes: Changes,
}

#[derive(Args)]
pub(super) struct Changes {
    /// Begin from this step of the scenario's lesson, counted from 1
    #[arg(long, value_name = "N")]
    step: Option<usize>,
    /// A parameter, as in n=2+sin(t), or one part of its shape, as in n.amplitude=0.5
    #[arg(long, value_name = "NAME=FORMULA", value_parser = assignment)]
    set: Vec<Assignment>,
    /// A variable's values for all t ≤ 0
    #[arg(long, value_name = "NAME=FORMULA", value_parser = assignment)]
    init: Vec<Assignment>,
    /// Lay a table over the plots
    #[arg(long, value_name = "FILE")]
    data: Option<PathBuf>,
    /// Say which variable a column of the table counts
    #[arg(long = "match", value_name = "COLUMN=VARIABLE", value_parser = assignment)]
    matches: Vec<Assignment>,
    /// The horizon
    #[arg(long, value_name = "T", allow_negative_numbers = true)]
    until: Option<String>,
    /// The relative tolerance of each step
    #[arg(long, value_name = "RELATIVE", allow_hyphen_values = true)]
    tol: Option<String>,
}

impl Target {
    pub fn open(&self) -> Result<Scenario, Fault> {
        self.changes.applied_to(&self.scenario)
    }
}

impl Changes {
    pub fn applied_to(&self, name: &Path) -> Result<Scenario, Fault> {
        let (mut scenario, original) = Scenario::open(name)?.with_original();
        let Scenario { model, settings, lesson, view, .. } = &mut scenario;
        for warning in &model.warnings {
            warn(warning);
        }
        if let Some(path) = &self.data {
            view.data = Some(Overlay::new(read_table(path, Conventions::default())?, model)?);
        }
        for pairing in &self.matches {
            let overlay = view.data.as_mut().ok_or_else(|| Fault::new("--match needs a table, from --data"))?;
            match_column(overlay, model, pairing)?;
        }
        if let Some(number) = self.step {
            let Some(step) = number.checked_sub(1).and_then(|index| lesson.steps.get(index)) else {
                return Err(Fault::new(format!("the lesson has no step {number}: it has {}", lesson.steps.len())));
            };
            settings.clone_from(&step.settings);
        }
        self.change_settings(model, settings)?;
        Ok(scenario.filed(&original))
    }

    fn change_settings(&self, model: &Model, settings: &mut Settings) -> Result<(), Fault> {
        for Assignment { name, value } in &self.set {
            settings.set(model, name, &Source::new(format!("--set {name}"), value))?;
        }
        for Assignment { name, value } in &self.init {
            let state = model.state_index(name)?;
            let formula = InitialFormula::parse(model, &Source::new(format!("--init {name}"), value))?;
            settings.initial[state] = Initial::throughout(formula);
        }
        if let Some(until) = &self.until {
            settings.set_until(number_from(&Source::new("--until", until))?)?;
        }
        if let Some(tolerance) = &self.tol {
            settings.set_tolerance(number_from(&Source::new("--tol", tolerance))?)?;
        }
        Ok(())
    }
}

/// Carries out one `--match COLUMN=VARIABLE`.
fn match_column(overlay: &mut Overlay, model: &Model, pairing: &Assignment) -> Result<(), Fault> {
    let Assignment { name: column, value: variable } = pairing;
    let names = || overlay.table.columns.iter().map(|column| column.name.as_str());
    let Some(index) = names().position(|name| name == column) else {
        return Err(Fault::new(format!("the table has no column `{column}`")).suggest(column, names()));
    };
    let series = model.series_index(variable.trim())?;
    overlay.variables[index] = Some(model.series[series].name.clone());
    Ok(())
}
