//! The commands that vary a slider or two: `threshold`, `sweep` and `map`.

use std::io::Write;

use serde_json::{Value, json};

use super::check::fate_name;
use super::option_values::{Assignment, sweep_of};
use super::terminal::progress_bar;
use crate::analysis::{self, Crossing, CrossingKind, Effort, LongRunPoint, Setup};
use crate::base::numbers::{brief, exact};
use crate::base::{Fault, Interruption};
use crate::model::{Dial, Model, Sweep};
use crate::scenario::Scenario;
use crate::words::meaning;

/// How many values a threshold is sought between.
const SCAN_POINTS: usize = 201;
/// A guess at the further values that bisection looks at, for the length of the progress bar.
const BISECTION_POINTS: usize = 100;
const LONGEST_MAP_SIDE: usize = 2048;

pub(super) fn threshold(
    scenario: &Scenario,
    vary: &Assignment,
    as_json: bool,
    out: &mut dyn Write,
) -> Result<(), Interruption> {
    let model = &scenario.model;
    let setup = scenario.setup()?;
    let crossings = find_crossings(&setup, sweep_of(&setup, "--vary", vary)?);
    if as_json {
        let entries: Vec<Value> = crossings.iter().map(|crossing| crossing_json(model, crossing)).collect();
        writeln!(out, "{:#}", json!({"crossings": entries}))?;
    } else if crossings.is_empty() {
        writeln!(out, "Nothing changes for {} in {}.", vary.name, vary.value)?;
    } else {
        for crossing in &crossings {
            writeln!(out, "{} = {}: {}", vary.name, brief(crossing.value, 6), meaning(model, crossing.change))?;
        }
    }
    Ok(())
}

fn find_crossings(setup: &Setup, sweep: Sweep) -> Vec<Crossing> {
    let populations: Vec<usize> = (0..setup.model.populations.len()).collect();
    // Each value is looked at for the theorems, for the equilibria, and for each population's growth.
    let bar = progress_bar(SCAN_POINTS * (2 + populations.len()) + BISECTION_POINTS);
    let count_and_keep_going = || {
        bar.inc(1);
        true
    };
    let scan = analysis::scan(setup, sweep, &populations, SCAN_POINTS, Effort::Full, &count_and_keep_going);
    scan.map(|scan| scan.crossings).unwrap_or_default()
}

fn crossing_json(model: &Model, crossing: &Crossing) -> Value {
    let (kind, population) = match crossing.change {
        CrossingKind::Theorem(population, _) => ("theorem", Some(population)),
        CrossingKind::Invasion(population, _) => ("invasion", Some(population)),
        CrossingKind::Hopf(_) => ("hopf", None),
    };
    json!({
        "kind": kind,
        "value": crossing.value,
        "population": population.map(|population| &model.populations[population].name),
        "meaning": meaning(model, crossing.change),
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
    let found = analysis::long_run(&setup, sweep, count, Effort::Full, &|| true, &|| bar.inc(1));
    drop(bar);

    let variables = scenario.model.variables();
    let columns: String = variables.iter().map(|variable| format!(",{0}_min,{0}_max", variable.name)).collect();
    writeln!(out, "{}{columns},status", vary.name)?;
    for point in found.into_iter().flat_map(|found| found.points) {
        write!(out, "{}", exact(point.value))?;
        for series in 0..variables.len() {
            match point.ranges.get(series) {
                Some(range) => write!(out, ",{},{}", exact(range.low), exact(range.high))?,
                None => write!(out, ",,")?,
            }
        }
        writeln!(out, ",{}", status(&point))?;
    }
    Ok(())
}

fn status(point: &LongRunPoint) -> &'static str {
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
    out: &mut dyn Write,
) -> Result<(), Interruption> {
    let setup = scenario.setup()?;
    let sweeps = [sweep_of(&setup, "--x", x)?, sweep_of(&setup, "--y", y)?];
    let population = population_to_map(scenario, of)?;
    if set_the_same_thing(sweeps[0].dial, sweeps[1].dial) {
        return Err(Fault::new("--x and --y set the same thing").into());
    }
    let [columns, rows] = size;
    if !size.iter().all(|side| (2..=LONGEST_MAP_SIDE).contains(side)) {
        let message = format!("a map has 2 to {LONGEST_MAP_SIDE} values on each side, not {columns} by {rows}");
        return Err(Fault::new(message).into());
    }
    let bar = progress_bar(columns * rows);
    let found = analysis::map(&setup, sweeps, population, size, Effort::Full, &|| true, &|| bar.inc(1));
    drop(bar);

    writeln!(out, "{},{},theorem,growth_when_rare", x.name, y.name)?;
    for cell in found.into_iter().flat_map(|found| found.cells) {
        let [x, y] = cell.place.map(exact);
        let theorem = match cell.theorem {
            Some(Some(fate)) => fate_name(fate),
            Some(None) => "undecided",
            None => "failed",
        };
        let growth = cell.growth.map(exact).unwrap_or_default();
        writeln!(out, "{x},{y},{theorem},{growth}")?;
    }
    Ok(())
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
