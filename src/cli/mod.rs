//! The command line. `docs/command-line.md` describes it for users.

mod arguments;
mod check;
mod explore;
mod export;

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use arguments::{Arguments, Command};
use clap::Parser;

use crate::base::{Fault, Interruption, Source};
use crate::data::{Conventions, Table};
use crate::model;
use crate::model::number_from;
use crate::scenario::{Times, presets, write_table};

pub(crate) fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let mut out = io::BufWriter::new(io::stdout());
    let result = execute(arguments, &mut out);
    let message = match out.flush().map_err(Interruption::from).and(result) {
        Ok(()) => return ExitCode::SUCCESS,
        // The reader has all that it wants, as with `| head`.
        Err(Interruption::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => return ExitCode::SUCCESS,
        Err(Interruption::Output(error)) => format!("cannot write the output: {error}"),
        Err(Interruption::Fault(fault)) => fault.to_string(),
    };
    writeln!(io::stderr(), "error: {message}").ok();
    ExitCode::FAILURE
}

fn warn(words: &str) {
    writeln!(io::stderr(), "warning: {words}").ok();
}

fn read_table(path: &Path, conventions: Conventions) -> Result<Table, Fault> {
    let (table, remarks) = Table::read(path, conventions).map_err(|unread| *unread.fault)?;
    remarks.iter().for_each(|remark| warn(remark));
    Ok(table)
}

fn execute(arguments: Arguments, out: &mut dyn Write) -> Result<(), Interruption> {
    match arguments.command {
        None => {
            let first = presets().first().map_or("", |preset| preset.id);
            let name = arguments.scenario.as_deref().unwrap_or(Path::new(first));
            crate::app::open_window(arguments.changes.applied_to(name)?, name)?;
        }
        Some(Command::List) => {
            presets().iter().try_for_each(|preset| writeln!(out, "{}\t{}", preset.id, preset.title))?;
            for id in model::builtin_ids() {
                writeln!(out, "{id}\t{}", model::builtin(id)?.title)?;
            }
        }
        Some(Command::Run { target, every, at }) => {
            let number = |option: &str, text: &str| number_from(&Source::new(option, text));
            let times = match every {
                Some(spacing) => Times::Every(number("--every", &spacing)?),
                None if at.is_empty() => Times::Automatic,
                None => Times::At(at.iter().map(|time| number("--at", time)).collect::<Result<_, _>>()?),
            };
            write_table(&target.open()?, &times, out, &|| true)?;
        }
        Some(Command::Check { target, json }) => {
            let scenario = target.open()?;
            let simulation = scenario.simulation()?;
            writeln!(out, "{}", if json { check::json(&simulation) } else { check::text(&scenario, &simulation) })?;
            simulation.failure().cloned().map_or(Ok(()), Err)?;
        }
        Some(Command::Equilibria { target, json }) => explore::equilibria(&target.open()?, json, out)?,
        Some(Command::Threshold { target, vary, json }) => explore::threshold(&target.open()?, &vary, json, out)?,
        Some(Command::Sweep { target, vary, points }) => explore::sweep(&target.open()?, &vary, points as usize, out)?,
        Some(Command::Map { target, x, y, size, of }) => {
            explore::map(&target.open()?, [&x, &y], size.map(|side| side as usize), of.as_deref(), out)?
        }
        Some(Command::Data { file, decimal, dates }) => {
            let [decimal_comma, day_first] =
                [(decimal, "comma"), (dates, "day-first")].map(|(said, word)| Some(said? == word));
            read_table(&file, Conventions { decimal_comma, day_first })?.write(out)?;
        }
        Some(Command::Save { target, output }) => {
            let scenario = target.open()?;
            scenario.start()?;
            scenario.save(&output)?;
        }
        Some(Command::Export { target, output, figure }) => export::export(target.open()?, &output, figure)?,
    }
    Ok(())
}
