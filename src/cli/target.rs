//! The scenario that a command works on, with the changes that the options make to it.

use std::path::{Path, PathBuf};

use clap::Args;

use super::option_values::{Assignment, assignment};
use super::table_options::{TableOptions, nothing_drawn};
use super::terminal::warn;
use crate::base::{Fault, Source};
use crate::model::{Initial, InitialFormula, Model, Settings, number_from};
use crate::scenario::Scenario;

#[derive(Args)]
pub(super) struct Target {
    /// A preset's id, a model's id, or a file: .ron, .model, .ode, .tex, or a .png or .svg that trophic exported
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
    /// The horizon
    #[arg(long, value_name = "T", allow_negative_numbers = true)]
    until: Option<String>,
    /// The relative tolerance of each step
    #[arg(long, value_name = "RELATIVE", allow_hyphen_values = true)]
    tol: Option<String>,
    /// How many cells space is cut into
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    cells: Option<String>,
    #[command(flatten)]
    table: TableOptions,
}

impl Target {
    pub fn open(&self) -> Result<Scenario, Fault> {
        self.changes.applied_to(&self.scenario)
    }

    pub fn refuse_to_replace_any_input(&self, output: &Path) -> Result<(), Fault> {
        refuse_to_replace(&self.scenario, output)?;
        self.refuse_to_replace_table(output)
    }

    pub fn refuse_to_replace_table(&self, output: &Path) -> Result<(), Fault> {
        self.changes.data.as_ref().map_or(Ok(()), |table| refuse_to_replace(table, output))
    }
}

impl Changes {
    pub fn names_a_table(&self) -> bool {
        self.data.is_some()
    }

    pub fn applied_to(&self, name: &Path) -> Result<Scenario, Fault> {
        let (mut scenario, original) = Scenario::open(name)?.with_original();
        let Scenario { model, settings, lesson, .. } = &mut scenario;
        if let Some(number) = self.step {
            let Some(step) = number.checked_sub(1).and_then(|index| lesson.steps.get(index)) else {
                return Err(Fault::new(format!("the lesson has no step {number}: it has {}", lesson.steps.len())));
            };
            settings.clone_from(&step.settings);
        }
        self.change_settings(model, settings)?;
        for warning in model.warnings_at(settings) {
            warn(&warning);
        }
        self.table.apply(self.data.as_deref(), &mut scenario)?;
        // A saved table may be there only to drive a coefficient.
        if self.names_a_table()
            && let Some(fault) = nothing_drawn(&scenario)
        {
            warn(&fault.to_string());
        }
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
        if let Some(cells) = &self.cells {
            settings.set_cells(model, number_from(&Source::new("--cells", cells))?)?;
        }
        if let Some(tolerance) = &self.tol {
            settings.set_tolerance(number_from(&Source::new("--tol", tolerance))?)?;
        }
        Ok(())
    }
}

/// Two paths may lead to one file through a link, or differ only in their capitals.
fn refuse_to_replace(input: &Path, output: &Path) -> Result<(), Fault> {
    // The comparison opens both, and opening a pipe would wait for a writer.
    if input.is_file() && output.is_file() && same_file::is_same_file(input, output).unwrap_or(false) {
        let message = format!("{} is read by this command, so it is not written over", output.display());
        return Err(Fault::new(message).hint("give -o another name"));
    }
    Ok(())
}
