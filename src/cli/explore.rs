//! The commands that look beyond one run: equilibria, thresholds, sweeps and maps.

use std::io::Write;

use indicatif::{ProgressBar, ProgressFinish};
use serde_json::{Map, Value, json};

use super::check::fate_name;
use crate::analysis;
use crate::analysis::{CrossingKind, Effort, Setup};
use crate::base::numbers::{brief, exact};
use crate::base::{Fault, Interruption, Source};
use crate::model::{Dial, Sweep, number_from};
use crate::scenario::Scenario;
use crate::words::{meaning, no_equilibria_fault};

/// How many values a threshold is sought between.
const SCAN_POINTS: usize = 201;
const MOST_MAP_CELLS: usize = 2048;

type CommandResult = Result<(), Interruption>;

/// It is drawn on standard error, and only if that is a terminal.
pub(super) fn progress(length: usize) -> ProgressBar {
    ProgressBar::new(length as u64).with_finish(ProgressFinish::AndClear)
}

fn counting(bar: &ProgressBar) -> impl Fn() -> bool + Sync {
    || {
        bar.inc(1);
        true
    }
}

pub(super) fn sweep_of(setup: &Setup, option: &str, (name, range): &(String, String)) -> Result<Sweep, Fault> {
    let dial = Dial::named(&setup.model, name)?;
    let (low, high) =
        range.split_once("..").ok_or_else(|| Fault::new(format!("{option} needs a range, as in {name}=0..10")))?;
    let [low, high] = [number_from(&Source::new(option, low))?, number_from(&Source::new(option, high))?];
    if low >= high {
        let fault = Fault::new(format!(
            "the range of `{name}` is {}: it must run from low to high",
            if low == high { "empty" } else { "reversed" }
        ));
        return Err(if low == high {
            fault
        } else {
            fault.hint(format!("write {name}={}..{}", exact(high), exact(low)))
        });
    }
    let sweep = Sweep { dial, range: [low, high], log: false };
    // Some values may fail, but a range in which all do is a mistake.
    let tries = sweep.values(17).into_iter().map(|value| setup.turned(&[(dial, value)])?.start().map(drop));
    tries.reduce(Result::or).unwrap_or(Ok(())).map(|()| sweep)
}

pub(super) fn equilibria(scenario: &Scenario, as_json: bool, out: &mut dyn Write) -> CommandResult {
    let (found, variables) =
        (analysis::equilibria(&scenario.setup()?).map_err(no_equilibria_fault)?, scenario.model.variables());
    if as_json {
        let entries = found.iter().map(|equilibrium| {
            let state: Map<String, Value> =
                variables.iter().zip(&equilibrium.values).map(|(v, value)| (v.name.clone(), json!(value))).collect();
            let leading = equilibrium.roots.first().map(|root| json!({"re": root.re, "im": root.im}));
            json!({"state": state, "stable": equilibrium.is_stable(), "leading": leading})
        });
        return Ok(writeln!(out, "{:#}", json!({"equilibria": entries.collect::<Vec<_>>()}))?);
    }
    for equilibrium in &found {
        let state: Vec<String> = variables
            .iter()
            .zip(&equilibrium.values)
            .map(|(v, value)| format!("{} = {}", v.name, brief(*value, 6)))
            .collect();
        let stability = match equilibrium.roots.first() {
            Some(root) => {
                let pair = if root.im > 0.0 { format!(" ± {}i", brief(root.im, 5)) } else { String::new() };
                format!(
                    "{}, rightmost root {}{pair}",
                    if equilibrium.is_stable() == Some(true) { "stable" } else { "not stable" },
                    brief(root.re, 5)
                )
            }
            None => "the rates have no derivative there".to_owned(),
        };
        writeln!(out, "{}: {stability}", state.join(", "))?;
    }
    Ok(if found.is_empty() { writeln!(out, "None was found with no negative variable.") } else { Ok(()) }?)
}

pub(super) fn threshold(
    scenario: &Scenario,
    vary: &(String, String),
    as_json: bool,
    out: &mut dyn Write,
) -> CommandResult {
    let (setup, model) = (scenario.setup()?, &scenario.model);
    let (sweep, populations) = (sweep_of(&setup, "--vary", vary)?, (0..model.populations.len()).collect::<Vec<_>>());
    let bar = progress(SCAN_POINTS * (2 + populations.len()) + 100);
    let crossings = analysis::scan(&setup, sweep, &populations, SCAN_POINTS, Effort::Full, &counting(&bar))
        .map(|scan| scan.crossings)
        .unwrap_or_default();
    drop(bar);
    if as_json {
        let entries = crossings.iter().map(|crossing| {
            let (kind, population) = match crossing.change {
                CrossingKind::Theorem(population, _) => ("theorem", Some(population)),
                CrossingKind::Invasion(population, _) => ("invasion", Some(population)),
                CrossingKind::Hopf(_) => ("hopf", None),
            };
            let population = population.map(|population| &model.populations[population].name);
            json!({"kind": kind, "value": crossing.value, "population": population, "meaning": meaning(model, crossing.change)})
        });
        return Ok(writeln!(out, "{:#}", json!({"crossings": entries.collect::<Vec<_>>()}))?);
    }
    crossings.iter().try_for_each(|crossing| {
        writeln!(out, "{} = {}: {}", vary.0, brief(crossing.value, 6), meaning(model, crossing.change))
    })?;
    Ok(if crossings.is_empty() { writeln!(out, "Nothing changes for {} in {}.", vary.0, vary.1) } else { Ok(()) }?)
}

pub(super) fn sweep(scenario: &Scenario, vary: &(String, String), count: usize, out: &mut dyn Write) -> CommandResult {
    let (setup, variables, bar) = (scenario.setup()?, scenario.model.variables(), progress(count));
    let found =
        analysis::long_run(&setup, sweep_of(&setup, "--vary", vary)?, count, Effort::Full, [&|| true, &counting(&bar)]);
    drop(bar);
    let names: String = variables.iter().map(|variable| format!(",{0}_min,{0}_max", variable.name)).collect();
    writeln!(out, "{}{names},status", vary.0)?;
    for point in found.into_iter().flat_map(|found| found.points) {
        let ends = |series: usize| {
            point
                .ranges
                .get(series)
                .map_or(",,".to_owned(), |range| format!(",{},{}", exact(range.low), exact(range.high)))
        };
        let status = if point.ranges.is_empty() {
            "failed"
        } else if point.is_settled {
            "settled"
        } else {
            "unsettled"
        };
        writeln!(out, "{}{},{status}", exact(point.value), (0..variables.len()).map(ends).collect::<String>())?;
    }
    Ok(())
}

pub(super) fn map(
    scenario: &Scenario,
    [x, y]: [&(String, String); 2],
    size: [usize; 2],
    of: Option<&str>,
    out: &mut dyn Write,
) -> CommandResult {
    let (setup, model) = (scenario.setup()?, &scenario.model);
    let sweeps = [sweep_of(&setup, "--x", x)?, sweep_of(&setup, "--y", y)?];
    let series = of.map(|name| model.series_index(name)).transpose()?;
    let is_meant = |(index, population): &(usize, &crate::model::Population)| {
        series.map_or(*index == scenario.view.focus, |s| population.variables.contains(&s))
    };
    let Some((population, _)) = model.populations.iter().enumerate().find(is_meant) else {
        let what = of.map_or("the model names no population".to_owned(), |name| {
            format!("`{name}` belongs to no population of the model")
        });
        return Err(Fault::new(format!("{what}, so there is no growth when rare to map")).into());
    };
    if sweeps[0].dial.parameter == sweeps[1].dial.parameter
        && sweeps.iter().any(|s| s.dial.part == "value" || sweeps[0].dial == sweeps[1].dial)
    {
        return Err(Fault::new("--x and --y set the same thing").into());
    }
    if !size.iter().all(|side| (2..=MOST_MAP_CELLS).contains(side)) {
        return Err(Fault::new(format!(
            "a map has 2 to {MOST_MAP_CELLS} values on each side, not {} by {}",
            size[0], size[1]
        ))
        .into());
    }
    let bar = progress(size[0] * size[1]);
    let found = analysis::map(&setup, sweeps, population, size, Effort::Full, &counting(&bar));
    drop(bar);
    writeln!(out, "{},{},theorem,growth_when_rare", x.0, y.0)?;
    for cell in found.into_iter().flat_map(|found| found.cells) {
        let theorem = cell.theorem.map_or("failed", |fate| fate_name(fate, "undecided"));
        writeln!(
            out,
            "{},{},{theorem},{}",
            exact(cell.place[0]),
            exact(cell.place[1]),
            cell.growth.map(exact).unwrap_or_default()
        )?;
    }
    Ok(())
}
