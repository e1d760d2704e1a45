//! The commands and their options.

use std::path::{Path, PathBuf};

use clap::{Args, Parser, Subcommand};

use super::export::FigureOptions;
use crate::base::{Fault, Source};
use crate::data::{Conventions, Overlay};
use crate::model::{Initial, InitialFormula, number_from};
use crate::scenario::Scenario;

const EXAMPLES: &str = "Examples:
  trophic                                   open the window
  trophic list                              show the ids to use as SCENARIO
  trophic check SCENARIO --set tau=3        say who persists
  trophic run SCENARIO --at 10,50           print the populations at two times
  trophic export SCENARIO -o slide.png      draw a figure for a slide
  trophic threshold lu2018 --vary tau=0..10 find where the answer changes
  trophic mine.model --data counts.csv      open your own model, with data";

/// See why populations persist or die out. With no command, opens the window.
#[derive(Parser)]
#[command(name = "trophic", version, args_conflicts_with_subcommands = true, after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// A preset's id, a model's id, or a file: .ron, .model, .ode, or a .png or .svg that trophic exported
    pub scenario: Option<PathBuf>,
    #[command(flatten)]
    pub changes: Changes,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// List the presets and models
    List,
    /// Print a run as CSV
    Run {
        #[command(flatten)]
        target: Target,
        /// The time between rows
        #[arg(long, value_name = "DT", conflicts_with = "at", allow_negative_numbers = true)]
        every: Option<String>,
        /// The times of the rows; the run ends at the last
        #[arg(long, value_name = "T1,T2,...", value_delimiter = ',', allow_hyphen_values = true)]
        at: Vec<String>,
    },
    /// Say what the theorems prove, and what the run shows
    Check {
        #[command(flatten)]
        target: Target,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// List the equilibria with no negative population, and their stability
    Equilibria {
        #[command(flatten)]
        target: Target,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Find every value of a slider at which something changes
    Threshold {
        #[command(flatten)]
        target: Target,
        /// A parameter or a part of its shape, and its range
        #[arg(long, value_name = "NAME=LO..HI", value_parser = assignment)]
        vary: (String, String),
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Print each variable's range in the long run against a slider, as CSV
    Sweep {
        #[command(flatten)]
        target: Target,
        /// A parameter or a part of its shape, and its range
        #[arg(long, value_name = "NAME=LO..HI", value_parser = assignment)]
        vary: (String, String),
        /// How many values, with both ends
        #[arg(long, value_name = "N", default_value_t = 101, value_parser = clap::value_parser!(u32).range(2..=100_000))]
        points: u32,
    },
    /// Print the verdict and growth when rare against two sliders, as CSV
    Map {
        #[command(flatten)]
        target: Target,
        /// The slider that runs fastest, and its range
        #[arg(long, value_name = "NAME=LO..HI", value_parser = assignment)]
        x: (String, String),
        /// The other slider, and its range
        #[arg(long, value_name = "NAME=LO..HI", value_parser = assignment)]
        y: (String, String),
        /// How many values of each, with both ends
        #[arg(long, value_name = "128x128", default_value = "128x128", value_parser = size)]
        size: [u32; 2],
        /// A variable of the population to follow
        #[arg(long, value_name = "VARIABLE")]
        of: Option<String>,
    },
    /// Print a table as it was understood, as plain CSV
    Data {
        /// A table as text, or an .xlsx workbook
        file: PathBuf,
        /// The decimal mark, where the table does not tell
        #[arg(long, value_name = "MARK", value_parser = ["point", "comma"])]
        decimal: Option<String>,
        /// The order of a date, where the table does not tell
        #[arg(long, value_name = "ORDER", value_parser = ["day-first", "month-first"])]
        dates: Option<String>,
    },
    /// Write a scenario as .ron, or its model as .model, with the changes given
    Save {
        #[command(flatten)]
        target: Target,
        /// The file to write
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
    },
    /// Write a figure or the numbers
    Export {
        #[command(flatten)]
        target: Target,
        /// The file to write; its ending gives the format
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
        #[command(flatten)]
        figure: FigureOptions,
    },
}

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
    set: Vec<(String, String)>,
    /// A variable's values for all t ≤ 0
    #[arg(long, value_name = "NAME=FORMULA", value_parser = assignment)]
    init: Vec<(String, String)>,
    /// Lay a table over the plots
    #[arg(long, value_name = "FILE")]
    data: Option<PathBuf>,
    /// Say which variable a column of the table counts
    #[arg(long = "match", value_name = "COLUMN=VARIABLE", value_parser = assignment)]
    matches: Vec<(String, String)>,
    /// The horizon
    #[arg(long, value_name = "T", allow_negative_numbers = true)]
    until: Option<String>,
    /// The relative tolerance of each step
    #[arg(long, value_name = "RELATIVE", allow_hyphen_values = true)]
    tol: Option<String>,
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=FORMULA")?;
    Ok((name.trim().to_owned(), value.to_owned()))
}

pub(super) fn size(text: &str) -> Result<[u32; 2], &'static str> {
    let sides =
        text.split_once(['x', 'X', '×']).and_then(|(w, h)| Some([w.trim().parse().ok()?, h.trim().parse().ok()?]));
    sides.ok_or("expected a size such as 1920x1080")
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
        model.warnings.iter().for_each(|warning| super::warn(warning));
        if let Some(path) = &self.data {
            view.data = Some(Overlay::new(super::read_table(path, Conventions::default())?, model)?);
        }
        for (column, variable) in &self.matches {
            let data = view.data.as_mut().ok_or_else(|| Fault::new("--match needs a table, from --data"))?;
            let names = || data.table.columns.iter().map(|column| column.name.as_str());
            let unknown = || Fault::new(format!("the table has no column `{column}`")).suggest(column, names());
            let index = names().position(|name| name == column).ok_or_else(unknown)?;
            data.variables[index] = Some(model.series[model.series_index(variable.trim())?].name.clone());
        }
        if let Some(number) = self.step {
            let unknown = || Fault::new(format!("the lesson has no step {number}: it has {}", lesson.steps.len()));
            settings.clone_from(&lesson.steps.get(number.wrapping_sub(1)).ok_or_else(unknown)?.settings);
        }
        for (target, value) in &self.set {
            settings.set(model, target, &Source::new(format!("--set {target}"), value))?;
        }
        for (name, value) in &self.init {
            let state = model.state_index(name)?;
            settings.initial[state] =
                Initial::throughout(InitialFormula::parse(model, &Source::new(format!("--init {name}"), value))?);
        }
        if let Some(until) = &self.until {
            settings.set_until(number_from(&Source::new("--until", until))?)?;
        }
        if let Some(tolerance) = &self.tol {
            settings.set_tolerance(number_from(&Source::new("--tol", tolerance))?)?;
        }
        Ok(scenario.filed(&original))
    }
}
