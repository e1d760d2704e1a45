//! The command line. `docs/command-line.md` describes it for users.
//!
//! In import order:
//! - `terminal`, `option_values`, `table_choices`, `table_options` and `target`: what the commands share
//! - `check`, `data`, `equilibria`, `outcomes`, `sweeps` and `export`: the larger commands
//! - `arguments`: the commands and their options, as clap reads them
//! - `dispatch`: `main`, and the small commands

mod arguments;
mod check;
mod data;
mod dispatch;
mod equilibria;
mod export;
mod option_values;
mod outcomes;
mod sweeps;
mod table_choices;
mod table_options;
mod target;
mod terminal;

pub(crate) use dispatch::main;
