//! The commands that say where runs end: `outcomes` and `basins`.

use std::io::Write;

use rayon::prelude::*;
use serde_json::{Map, Value, json};

use super::option_values::{Assignment, check_size, range_of};
use super::terminal::{progress_bar, warn};
use crate::analysis::{BasinFinder, Description, Effort, OutcomeKind, Outcomes, Presence, Setup};
use crate::base::numbers::{brief, exact, round};
use crate::base::{Fault, Interruption, capitalised};
use crate::model::{Interval, Model, Series};
use crate::scenario::Scenario;
use crate::words::{kind_words, no_outcomes, reach_words};

/// The digits of a number for a person.
const DIGITS: usize = 5;

fn search(setup: &Setup, effort: Effort) -> Result<Outcomes, Fault> {
    setup.start()?;
    let outcomes = Outcomes::find(setup, effort, &|| true)
        .map_err(|why| Fault::new(format!("there are no outcomes to find: {}", no_outcomes(&why))))?;
    if outcomes.is_of_frozen_surroundings() {
        return Err(Fault::new("there are no outcomes to find: a coefficient grows without limit"));
    }
    if let Some(words) = reach_words(outcomes.reach) {
        warn(words);
    }
    if outcomes.has_unsettled_runs() {
        warn("some runs had not settled, so there may be more outcomes");
    }
    Ok(outcomes)
}

pub(super) fn list_outcomes(scenario: &Scenario, as_json: bool, out: &mut dyn Write) -> Result<(), Interruption> {
    let model = &scenario.model;
    let outcomes = search(&scenario.setup()?, Effort::Full)?;
    let descriptions: Vec<Description> =
        (0..outcomes.count()).into_par_iter().map(|outcome| outcomes.describe(outcome)).collect();
    let numbered = descriptions.iter().enumerate();
    if as_json {
        let entries: Vec<Value> = numbered
            .map(|(outcome, description)| outcome_json(model, description, outcomes.start_of(outcome)))
            .collect();
        writeln!(out, "{:#}", json!({"outcomes": entries}))?;
    } else if descriptions.is_empty() {
        writeln!(out, "None was found.")?;
    } else {
        for (outcome, description) in numbered {
            writeln!(out, "{}. {}", outcome + 1, outcome_text(model, description, outcomes.start_of(outcome)))?;
        }
    }
    Ok(())
}

/// The variables that stay away from 0.
fn present<'a>(model: &'a Model, presence: &[Presence]) -> Vec<&'a str> {
    let variables = model.variables().iter().zip(presence);
    variables
        .filter(|(_, presence)| **presence == Presence::Present)
        .map(|(variable, _)| variable.name.as_str())
        .collect()
}

fn outcome_json(model: &Model, description: &Description, start: &[f64]) -> Value {
    let by_variable = |end: fn(&Interval) -> f64| -> Map<String, Value> {
        model
            .variables()
            .iter()
            .zip(&description.ranges)
            .map(|(variable, range)| (variable.name.clone(), json!(end(range))))
            .collect()
    };
    let start: Map<String, Value> =
        model.states.iter().zip(start).map(|(state, value)| (state.name.clone(), json!(value))).collect();
    let kind = match description.kind {
        OutcomeKind::Equilibrium => "equilibrium",
        OutcomeKind::Cycle => "cycle",
        OutcomeKind::Quasiperiodic => "quasiperiodic",
        OutcomeKind::Chaos => "chaos",
        OutcomeKind::Heteroclinic => "heteroclinic",
        OutcomeKind::Unbounded => "unbounded",
    };
    json!({
        "kind": kind,
        "present": present(model, &description.presence),
        "min": by_variable(|range| range.low),
        "max": by_variable(|range| range.high),
        "period": description.period,
        "lyapunov": description.lyapunov,
        "neutral": description.is_one_of_many,
        "start": start,
    })
}

fn outcome_text(model: &Model, description: &Description, start: &[f64]) -> String {
    let mut heading = capitalised(kind_words(description.kind));
    if let Some(period) = description.period {
        heading += &format!(" of period {}", brief(period, DIGITS));
    }
    if description.is_one_of_many {
        heading += ", one of many that the start decides between";
    }
    let range = |(variable, range): (&Series, &Interval)| {
        let [low, high] = [range.low, range.high].map(|end| brief(end, DIGITS));
        if low == high {
            format!("{} = {low}", variable.name)
        } else {
            format!("{} from {low} to {high}", variable.name)
        }
    };
    let ranges: Vec<String> = model.variables().iter().zip(&description.ranges).map(range).collect();
    let start: Vec<String> = model
        .states
        .iter()
        .zip(start)
        .map(|(state, value)| format!("--init {}={}", state.name, brief(*value, DIGITS + 1)))
        .collect();
    format!("{heading}\n   {}\n   reached with {}", ranges.join(", "), start.join(" "))
}

pub(super) fn basins(
    scenario: &Scenario,
    axes: [&Assignment; 2],
    size: [usize; 2],
    out: &mut dyn Write,
) -> Result<(), Interruption> {
    let model = &scenario.model;
    let [x, y] = axes;
    let states = [model.state_index(&x.name)?, model.state_index(&y.name)?];
    if states[0] == states[1] {
        return Err(Fault::new("--x and --y set the same start").into());
    }
    let ranges = [range_of("--x", x)?, range_of("--y", y)?];
    let [columns, rows] = check_size(size)?;
    let setup = scenario.setup()?;
    let outcomes = search(&setup, Effort::Full)?;

    let start_of = |index: usize| {
        let shares = [(index % columns) as f64 / (columns - 1) as f64, (index / columns) as f64 / (rows - 1) as f64];
        [0, 1].map(|axis| round(ranges[axis][0] + shares[axis] * (ranges[axis][1] - ranges[axis][0]), 15))
    };
    let bar = progress_bar(columns * rows);
    let follow = |finder: &mut BasinFinder<'_>, index: usize| {
        bar.inc(1);
        let [x, y] = start_of(index);
        finder.destination(&[(states[0], x), (states[1], y)])
    };
    let ends: Vec<_> = (0..columns * rows)
        .into_par_iter()
        .with_min_len(columns)
        .map_init(|| BasinFinder::new(&setup, &outcomes), follow)
        .collect();
    drop(bar);

    let mut table = csv::Writer::from_writer(out);
    table.write_record([x.name.as_str(), y.name.as_str(), "outcome", "present"])?;
    for (index, end) in ends.iter().enumerate() {
        let [x, y] = start_of(index).map(exact);
        let outcome = end.as_ref().and_then(|end| end.outcome).map(|outcome| (outcome + 1).to_string());
        let present = end.as_ref().map(|end| present(model, &end.variables).join("+"));
        table.write_record([x, y, outcome.unwrap_or_default(), present.unwrap_or_default()])?;
    }
    table.flush()?;
    let lost = ends.iter().filter(|end| end.is_none()).count();
    if lost > 0 {
        warn(&format!("{lost} of the runs failed or had not settled, and have no outcome"));
    }
    Ok(())
}
