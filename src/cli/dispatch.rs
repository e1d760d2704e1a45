//! Runs the command that the arguments name, and turns its outcome into an exit code.

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;
use std::time::Duration;

use clap::Parser;

use super::arguments::{Arguments, CliCommand};
use super::check::check;
use super::data::data;
use super::equilibria::list_equilibria;
use super::export::export;
use super::outcomes::{basins, list_outcomes};
use super::sweeps;
use super::target::Changes;
use super::terminal::warn;
use crate::app::Opening;
use crate::base::{Fault, Interruption, Source};
use crate::model::{builtin, builtin_ids, number_from};
use crate::scenario::{Scenario, Times, presets, write_table};

pub(crate) fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let mut out = io::BufWriter::new(io::stdout());
    let result = match arguments.command {
        Some(command) => execute(command, &mut out),
        None => open_window(arguments.scenario.as_deref(), &arguments.changes),
    };
    let flushed = out.flush().map_err(Interruption::from);
    let message = match flushed.and(result) {
        Ok(()) => return ExitCode::SUCCESS,
        // The reader has all that it wants, as with `| head`.
        Err(Interruption::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => return ExitCode::SUCCESS,
        Err(Interruption::Output(error)) => format!("cannot write the output: {error}"),
        Err(Interruption::Fault(fault)) => fault.to_string(),
    };
    writeln!(io::stderr(), "error: {message}").ok();
    ExitCode::FAILURE
}

fn execute(command: CliCommand, out: &mut dyn Write) -> Result<(), Interruption> {
    match command {
        CliCommand::List => list(out)?,
        CliCommand::Run { target, every, at, places } => {
            let times = times_of_rows(every.as_deref(), &at)?;
            let places: Vec<f64> =
                places.iter().map(|place| number_from(&Source::new("--where", place))).collect::<Result<_, _>>()?;
            if let Some(warning) = write_table(&target.open()?, &times, &places, out, &|| true)? {
                warn(&warning);
            }
        }
        CliCommand::Check { target, json } => check(&target.open()?, json, out)?,
        CliCommand::Equilibria { target, json } => list_equilibria(&target.open()?, json, out)?,
        CliCommand::Outcomes { target, json } => list_outcomes(&target.open()?, json, out)?,
        CliCommand::Basins { target, x, y, size } => {
            basins(&target.open()?, [&x, &y], size.map(|side| side as usize), out)?
        }
        CliCommand::Threshold { target, vary, seconds, json } => {
            let scenario = target.open()?;
            let patience = seconds
                .map_or_else(|| sweeps::usual_patience(&scenario.model), |seconds| Duration::from_secs(seconds.into()));
            sweeps::threshold(&scenario, &vary, patience, json, out)?
        }
        CliCommand::Sweep { target, vary, points } => sweeps::sweep(&target.open()?, &vary, points as usize, out)?,
        CliCommand::Map { target, x, y, size, of, verdict } => {
            sweeps::map(&target.open()?, [&x, &y], size.map(|side| side as usize), of.as_deref(), verdict, out)?
        }
        CliCommand::Data(options) => data(&options, out)?,
        CliCommand::Save { target, output } => {
            target.refuse_to_replace_table(&output)?;
            let scenario = target.open()?;
            // A scenario that cannot start is not saved.
            scenario.start()?;
            scenario.save(&output)?;
        }
        CliCommand::Export { target, output, figure } => {
            target.refuse_to_replace_any_input(&output)?;
            export(target.open()?, &output, figure)?
        }
    }
    Ok(())
}

/// With no `name`, it comes back to the last scenario. Changes then apply to the first preset, which is always the same.
fn open_window(name: Option<&Path>, changes: &Changes) -> Result<(), Interruption> {
    let first_preset = presets().first().map_or("", |preset| preset.id);
    let opened = name.unwrap_or(Path::new(first_preset));
    let scenario = changes.applied_to(opened)?;
    let opening = if changes.names_a_table() {
        Opening::NewTable
    } else if name.is_none() && scenario == Scenario::open(opened)? {
        Opening::LastScenario
    } else {
        Opening::GivenScenario
    };
    Ok(crate::app::open_window(scenario, opened, opening)?)
}

fn list(out: &mut dyn Write) -> Result<(), Interruption> {
    for preset in presets() {
        writeln!(out, "{}\t{}", preset.id, preset.title)?;
    }
    for id in builtin_ids() {
        writeln!(out, "{id}\t{}", builtin(id)?.title)?;
    }
    Ok(())
}

fn times_of_rows(every: Option<&str>, at: &[String]) -> Result<Times, Fault> {
    let number = |option: &str, text: &str| number_from(&Source::new(option, text));
    Ok(match every {
        Some(spacing) => Times::Every(number("--every", spacing)?),
        None if at.is_empty() => Times::Automatic,
        None => Times::At(at.iter().map(|time| number("--at", time)).collect::<Result<_, _>>()?),
    })
}
