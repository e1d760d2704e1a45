//! The commands that vary a slider or two: `threshold`, `sweep` and `map`.

use std::io::Write;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::check::{fate_name, ruling_name};
use super::option_values::{Assignment, check_size, sweep_of};
use super::terminal::{progress_bar, warn};
use crate::analysis::{Crossing, CrossingKind, Effort, OwnEnd, ScanPlan, map_cells, own_ends, scan};
use crate::base::numbers::{brief, exact};
use crate::base::{Fault, Interruption};
use crate::model::{Dial, Model};
use crate::scenario::Scenario;
use crate::words::{meaning, unsettled};

/// How long `threshold` searches, unless it is told. The last piece of work may take some tenths of a second more.
pub(super) fn usual_patience(model: &Model) -> Duration {
    const SMALL_MODEL: usize = 5;
    Duration::from_millis(match model.space {
        _ if model.states.len() > SMALL_MODEL => 60_000,
        Some(_) => 15_000,
        None => 4500,
    })
}

/// After `patience`, it gives what it has found, and says what it could not settle.
pub(super) fn threshold(
    scenario: &Scenario,
    vary: &Assignment,
    patience: Duration,
    as_json: bool,
    out: &mut dyn Write,
) -> Result<(), Interruption> {
    let began = Instant::now();
    let model = &scenario.model;
    let setup = scenario.setup()?;
    let sweep = sweep_of(&setup, "--vary", vary)?;
    let populations: Vec<usize> = (0..model.populations.len()).collect();
    let found = scan(&setup, sweep, &populations, ScanPlan::FULL, &|| began.elapsed() < patience);

    let unsettled = unsettled(&found, &vary.name);
    for sentence in &unsettled {
        warn(sentence);
    }
    if began.elapsed() >= patience {
        warn("give it longer with --seconds");
    }
    if as_json {
        let entries: Vec<Value> = found.crossings.iter().map(|crossing| crossing_json(model, crossing)).collect();
        writeln!(out, "{:#}", json!({"crossings": entries, "unsettled": unsettled}))?;
    } else if found.crossings.is_empty() && unsettled.is_empty() {
        writeln!(out, "Nothing changes for {} in {}.", vary.name, vary.value)?;
    } else if found.crossings.is_empty() {
        writeln!(out, "No change was found for {} in {}.", vary.name, vary.value)?;
    } else {
        for crossing in &found.crossings {
            // A change of the verdict alone is found by runs, and less exactly.
            let digits = if matches!(crossing.change, CrossingKind::Fate(..)) { 4 } else { 6 };
            writeln!(out, "{} = {}: {}", vary.name, brief(crossing.value, digits), meaning(model, crossing))?;
        }
    }
    Ok(())
}

fn crossing_json(model: &Model, crossing: &Crossing) -> Value {
    let (kind, population) = match crossing.change {
        CrossingKind::Theorem(population, _) => ("theorem", Some(population)),
        CrossingKind::Invasion(population, _) => ("invasion", Some(population)),
        CrossingKind::Hopf(_) => ("hopf", None),
        CrossingKind::Fold { .. } => ("fold", None),
        CrossingKind::Flip(_) => ("flip", None),
        CrossingKind::Fate(population, _) => ("fate", Some(population)),
    };
    json!({
        "kind": kind,
        "value": crossing.value,
        "population": population.map(|population| &model.populations[population].name),
        "meaning": meaning(model, crossing),
    })
}

pub(super) fn sweep(
    scenario: &Scenario,
    vary: &Assignment,
    count: usize,
    out: &mut dyn Write,
) -> Result<(), Interruption> {
    let setup = scenario.setup()?;
    let sweep = sweep_of(&setup, "--vary", vary)?;
    let bar = progress_bar(count);
    let found = own_ends(&setup, sweep, count, Effort::Full, &|| bar.inc(1));
    drop(bar);

    let variables = scenario.model.variables();
    let mut table = csv::Writer::from_writer(out);
    table.write_field(&vary.name)?;
    for variable in variables.iter() {
        table.write_field(format!("{}_min", variable.name))?;
        table.write_field(format!("{}_max", variable.name))?;
    }
    table.write_record(["status"])?;
    for point in found {
        table.write_field(exact(point.value))?;
        for series in 0..variables.len() {
            let range = point.ranges.get(series);
            table.write_field(range.map(|range| exact(range.low)).unwrap_or_default())?;
            table.write_field(range.map(|range| exact(range.high)).unwrap_or_default())?;
        }
        table.write_record([status(&point)])?;
    }
    Ok(table.flush()?)
}

fn status(point: &OwnEnd) -> &'static str {
    if point.ranges.is_empty() {
        "failed"
    } else if point.is_settled {
        "settled"
    } else {
        "unsettled"
    }
}

/// `of` names a variable of the population to follow.
pub(super) fn map(
    scenario: &Scenario,
    [x, y]: [&Assignment; 2],
    size: [usize; 2],
    of: Option<&str>,
    with_verdict: bool,
    out: &mut dyn Write,
) -> Result<(), Interruption> {
    let setup = scenario.setup()?;
    let sweeps = [sweep_of(&setup, "--x", x)?, sweep_of(&setup, "--y", y)?];
    let population = population_to_map(scenario, of)?;
    if set_the_same_thing(sweeps[0].dial, sweeps[1].dial) {
        return Err(Fault::new("--x and --y set the same thing").into());
    }
    let [columns, rows] = check_size(size)?;
    let bar = progress_bar(columns * rows);
    let found = map_cells(&setup, sweeps, population, size, with_verdict, &|| bar.inc(1));
    drop(bar);

    let mut table = csv::Writer::from_writer(out);
    let width = if with_verdict { 5 } else { 4 };
    table.write_record(&[x.name.as_str(), y.name.as_str(), "theorem", "growth_when_rare", "verdict"][..width])?;
    for cell in found {
        let [x, y] = cell.place.map(exact);
        let theorem = match cell.theorem {
            Some(Some(fate)) => fate_name(fate),
            Some(None) => "undecided",
            None => "failed",
        };
        let growth = cell.growth.map(exact).unwrap_or_default();
        table.write_record(
            &[x.as_str(), y.as_str(), theorem, growth.as_str(), cell.ruling.map_or("failed", ruling_name)][..width],
        )?;
    }
    Ok(table.flush()?)
}

/// The population that has the variable `of`, or else the one that the scenario follows.
fn population_to_map(scenario: &Scenario, of: Option<&str>) -> Result<usize, Fault> {
    let model = &scenario.model;
    let Some(name) = of else {
        if scenario.view.focus < model.populations.len() {
            return Ok(scenario.view.focus);
        }
        return Err(Fault::new("the model names no population, so there is no growth when rare to map"));
    };
    let series = model.series_index(name)?;
    model.populations.iter().position(|population| population.variables.contains(&series)).ok_or_else(|| {
        Fault::new(format!("`{name}` belongs to no population of the model, so there is no growth when rare to map"))
    })
}

/// The dial `value` replaces a parameter's whole shape, so it clashes with any other dial of that parameter.
fn set_the_same_thing(a: Dial, b: Dial) -> bool {
    a.parameter == b.parameter && (a == b || a.is_steady() || b.is_steady())
}
