//! The commands and their options.

use std::path::PathBuf;

use clap::{Parser, Subcommand};

use super::data::DataOptions;
use super::export::FigureOptions;
use super::option_values::{Assignment, assignment, size};
use super::target::{Changes, Target};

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
    pub command: Option<CliCommand>,
    /// A preset's id, a model's id, or a file: .ron, .model, .ode, .tex, or a .png or .svg that trophic exported
    pub scenario: Option<PathBuf>,
    #[command(flatten)]
    pub changes: Changes,
}

#[derive(Subcommand)]
pub(super) enum CliCommand {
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
        /// In space, print the values at these places, and not their means
        #[arg(long = "where", value_name = "X1,X2,...", value_delimiter = ',', allow_hyphen_values = true)]
        places: Vec<String>,
    },
    /// Say who persists and who dies out, and on what grounds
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
    /// List where runs end, from any start
    Outcomes {
        #[command(flatten)]
        target: Target,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Print the outcome of each start on a grid, as CSV
    Basins {
        #[command(flatten)]
        target: Target,
        /// The variable whose start runs fastest, and its range
        #[arg(long, value_name = "VAR=LO..HI", value_parser = assignment)]
        x: Assignment,
        /// The other variable, and its range
        #[arg(long, value_name = "VAR=LO..HI", value_parser = assignment)]
        y: Assignment,
        /// How many values of each, with both ends
        #[arg(long, value_name = "128x128", default_value = "128x128", value_parser = size)]
        size: [u32; 2],
    },
    /// Find every value of a slider at which something changes
    Threshold {
        #[command(flatten)]
        target: Target,
        /// A parameter or a part of its shape, and its range
        #[arg(long, value_name = "NAME=LO..HI", value_parser = assignment)]
        vary: Assignment,
        /// How long to search [default: under 5, or 15 in space, and 60 for more than five variables]
        #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
        seconds: Option<u32>,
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
        vary: Assignment,
        /// How many values, with both ends
        #[arg(long, value_name = "N", default_value_t = 101, value_parser = clap::value_parser!(u32).range(2..=100_000))]
        points: u32,
    },
    /// Print what the theorems prove and growth when rare against two sliders, as CSV
    Map {
        #[command(flatten)]
        target: Target,
        /// The slider that runs fastest, and its range
        #[arg(long, value_name = "NAME=LO..HI", value_parser = assignment)]
        x: Assignment,
        /// The other slider, and its range
        #[arg(long, value_name = "NAME=LO..HI", value_parser = assignment)]
        y: Assignment,
        /// How many values of each, with both ends
        #[arg(long, value_name = "128x128", default_value = "128x128", value_parser = size)]
        size: [u32; 2],
        /// A variable of the population to follow
        #[arg(long, value_name = "VARIABLE")]
        of: Option<String>,
        /// Add a column with the verdict, which takes far longer
        #[arg(long)]
        verdict: bool,
    },
    /// Print a table as it was understood, or its points as they would be drawn, as CSV
    Data(DataOptions),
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
