//! The command line. `docs/command-line.md` describes it for users.

mod arguments;
mod check;
mod explore;

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use arguments::{Arguments, Command, FigureOptions};
use clap::Parser;

use crate::figure::{Export, Subject, Theme};
use crate::language::{Fault, Source};
use crate::model::{self, number_from};
use crate::scenario::{Interruption, PlotKind, Scenario, Times, presets, write_table};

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
            write_table(&target.open()?, &times, out)?;
        }
        Some(Command::Check { target, json }) => {
            let scenario = target.open()?;
            let outcome = scenario.outcome()?;
            writeln!(out, "{}", if json { check::json(&outcome) } else { check::text(&scenario, &outcome) })?;
            outcome.failure().cloned().map_or(Ok(()), Err)?;
        }
        Some(Command::Equilibria { target, json }) => explore::equilibria(&target.open()?, json, out)?,
        Some(Command::Threshold { target, vary, json }) => explore::threshold(&target.open()?, &vary, json, out)?,
        Some(Command::Sweep { target, vary, points }) => explore::sweep(&target.open()?, &vary, points as usize, out)?,
        Some(Command::Map { target, x, y, size, of }) => {
            explore::map(&target.open()?, [&x, &y], size.map(|side| side as usize), of.as_deref(), out)?
        }
        Some(Command::Save { target, output }) => {
            let scenario = target.open()?;
            scenario.start()?;
            scenario.save(&output)?;
        }
        Some(Command::Export { target, output, figure }) => export(target.open()?, &output, figure)?,
    }
    Ok(())
}

fn export(mut scenario: Scenario, path: &Path, options: FigureOptions) -> Result<(), Fault> {
    if scenario.export_if_table(path)? {
        return Ok(());
    }
    let only = PlotKind::ALL.into_iter().find(|kind| kind.name() == options.plot);
    if let Some(lack) = only.and_then(|kind| kind.lack(&scenario.model)) {
        return Err(Fault::new(format!("the plot `{}` needs a model with {lack}", options.plot)));
    }
    let export = Export {
        only,
        title: options.title.unwrap_or_else(|| scenario.title.clone()),
        pixels: options.size.unwrap_or(Export::SLIDE),
        zoom: Vec::new(),
    };
    export.check(path)?;
    scenario.view.log |= options.log;
    let outcome = scenario.outcome()?;
    let theme = if options.dark { &Theme::DARK } else { &Theme::LIGHT };
    let span = [0.0, scenario.settings.until];
    let findings = scenario.findings(only)?;
    let subject = Subject {
        findings: &findings,
        outcome: &outcome,
        detail: None,
        view: &scenario.view,
        theme,
        span,
        cursor: None,
    };
    if let Some(warning) = export.write(&subject, path)? {
        writeln!(io::stderr(), "warning: {warning}").ok();
    }
    outcome.failure().cloned().map_or(Ok(()), Err)
}
