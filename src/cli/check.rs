//! The `check` command: the verdict, for a person or as JSON.

use std::io::Write;

use serde_json::{Map, Value, json};

use super::terminal::warn;
use crate::analysis::{Basis, Checked, Fates, Judgement, MatrixModel, Ruling, Setup, Simulation, Verdict, pattern};
use crate::base::Interruption;
use crate::base::numbers::brief;
use crate::language::Fate;
use crate::model::Assumption;
use crate::scenario::{Scenario, TimeUnit, coarse_grid_warning};
use crate::words::{Card, mark, pattern_words, reach_words};

/// A run that fails is printed as far as it came, and is then reported.
pub(super) fn check(scenario: &Scenario, as_json: bool, out: &mut dyn Write) -> Result<(), Interruption> {
    let simulation = scenario.simulation()?;
    if let Some(grid) = simulation.recording.grid.filter(|grid| grid.is_too_coarse) {
        warn(&coarse_grid_warning(grid.cells));
    }
    let fates = Fates::settled(&simulation.setup);
    if as_json {
        writeln!(out, "{:#}", report_json(&simulation, fates.as_ref()))?;
    } else {
        writeln!(out, "{}", report_text(scenario, &simulation, fates.as_ref()))?;
    }
    match simulation.failure() {
        Some(fault) => Err(fault.clone().into()),
        None => Ok(()),
    }
}

/// What a fate is called in JSON and CSV.
pub(super) fn fate_name(fate: Fate) -> &'static str {
    match fate {
        Fate::Persists => "persists",
        Fate::DiesOut => "dies_out",
    }
}

pub(super) fn ruling_name(ruling: Ruling) -> &'static str {
    match ruling {
        Ruling::Persists => "persists",
        Ruling::DiesOut => "dies_out",
        Ruling::DependsOnStart => "depends_on_start",
        Ruling::ComesAndGoes => "comes_and_goes",
        Ruling::Absent => "absent",
        Ruling::Unknown => "unknown",
    }
}

fn report_json(simulation: &Simulation, fates: Option<&Fates>) -> Value {
    let model = &simulation.setup.model;
    let report = &simulation.report;
    let mut quantities = Map::new();
    let mut estimated = Vec::new();
    for (index, value) in &report.quantities {
        let name = &model.quantities[*index].name;
        quantities.insert(name.clone(), json!(value.map(|value| value.number)));
        if value.is_some_and(|value| value.is_estimate()) {
            estimated.push(name);
        }
    }
    let judgements = Verdict::of(simulation, fates).and_then(|verdict| verdict.judgements).unwrap_or_default();
    let populations: Vec<Value> =
        judgements.iter().enumerate().map(|(index, judgement)| population_json(simulation, index, judgement)).collect();
    let card = Card::of(simulation, fates, &TimeUnit::default());
    let assumptions: Vec<Value> = std::iter::zip(&model.assumptions, &report.assumptions)
        .map(|(assumption, checked)| assumption_json(assumption, checked))
        .collect();
    let mut answer = json!({ "headline": card.as_ref().map(|card| &card.headline),
        "why": card.as_ref().map(|card| &card.reason),
        "quantities": quantities,
        "estimated": estimated,
        "populations": populations,
        "assumptions": assumptions, });
    if let Some(MatrixModel { growth_factor, stable_stages, elasticities, .. }) = MatrixModel::of(&simulation.setup) {
        answer["matrix"] =
            json!({"growth_factor": growth_factor, "stable_stages": stable_stages, "elasticities": elasticities});
    }
    answer
}

fn population_json(simulation: &Simulation, index: usize, judgement: &Judgement) -> Value {
    let model = &simulation.setup.model;
    let population = &model.populations[index];
    let variables: Vec<&String> = population.variables.iter().map(|series| &model.series[*series].name).collect();
    let verdict = &simulation.report.verdicts[index];
    let invasion = simulation.invasion(index);
    let growth = invasion.and_then(|invasion| invasion.growth.as_ref().ok());
    let observed = simulation.observation(index).and_then(|observation| observation.seen.fate());
    json!({
        "name": population.name,
        "variables": variables,
        "verdict": ruling_name(judgement.ruling),
        "grounds": judgement.basis.map(|basis| if basis == Basis::Theorem { "theorem" } else { "computed" }),
        "theorem": verdict.fate.map_or("undecided", fate_name),
        "reason": verdict.grounds.in_full().to_string(),
        "growth_when_rare": growth.map(|growth| growth.rate),
        "growth_settled": growth.map(|growth| growth.is_settled),
        "R0": invasion.and_then(|invasion| invasion.reproduction_number),
        "spread": invasion.and_then(|invasion| invasion.spread_here(judgement.ruling == Ruling::DiesOut).speed()),
    "depends_on_start": judgement.ruling == Ruling::DependsOnStart,
        "observed": observed.map_or("unclear", fate_name),
    })
}

fn assumption_json(assumption: &Assumption, checked: &[Checked]) -> Value {
    json!({
        "name": assumption.name,
        "text": assumption.words,
        "required": assumption.required,
        "met": Checked::all(checked),
    })
}

fn report_text(scenario: &Scenario, simulation: &Simulation, fates: Option<&Fates>) -> String {
    let mut text = scenario.title_for_these_values().to_owned();
    match Card::of(simulation, fates, &scenario.view.time_unit) {
        Some(card) => add_section(&mut text, &card.headline, &card.lines()),
        None => {
            let reason = "the model names no population: add a line such as `population prey: x`".to_owned();
            add_section(&mut text, "No verdict", &[reason]);
            add_section(&mut text, "In space", pattern(&simulation.setup, &|| true).map(pattern_words).as_slice());
        }
    }
    if let Some(words) = fates.and_then(|fates| reach_words(fates.outcomes.as_ref()?.reach)) {
        text += &format!("\n  {words}");
    }
    add_section(&mut text, "Matrix", &matrix_lines(&simulation.setup));
    add_section(&mut text, "Conditions", &condition_lines(simulation));
    add_section(&mut text, "Assumptions", &assumption_lines(simulation));
    add_section(&mut text, "Quantities", &quantity_lines(simulation));
    text
}

/// A section with no lines is left out.
fn add_section(text: &mut String, heading: &str, lines: &[String]) {
    if lines.is_empty() {
        return;
    }
    *text += &format!("\n\n{heading}");
    for line in lines {
        *text += &format!("\n  {line}");
    }
}

fn matrix_lines(setup: &Setup) -> Vec<String> {
    let Some(matrix) = MatrixModel::of(setup) else {
        return Vec::new();
    };
    let name = |state: usize| &setup.model.states[state].name;
    let stages = matrix.stable_stages.iter().enumerate();
    let stages: Vec<String> =
        stages.map(|(state, share)| format!("{} {}%", name(state), brief(100.0 * share, 3))).collect();
    let mut lines = vec![
        format!("growth factor: {}", brief(matrix.growth_factor, 6)),
        format!("stable stages: {}", stages.join(", ")),
    ];
    for (to, row) in matrix.elasticities.iter().enumerate() {
        for (from, elasticity) in row.iter().enumerate().filter(|(_, elasticity)| **elasticity > 0.0) {
            lines.push(format!("elasticity from {} to {}: {}", name(from), name(to), brief(*elasticity, 3)));
        }
    }
    lines
}

fn condition_lines(simulation: &Simulation) -> Vec<String> {
    let model = &simulation.setup.model;
    let mut lines = Vec::new();
    for (theorem, clauses) in model.theorems.iter().zip(&simulation.report.theorems) {
        lines.push(model.statement(theorem));
        for clause in clauses {
            lines.push(format!("  {} {}", mark(clause.holds), clause.words()));
        }
    }
    lines
}

fn assumption_lines(simulation: &Simulation) -> Vec<String> {
    let mut lines = Vec::new();
    for (assumption, clauses) in simulation.setup.model.assumptions.iter().zip(&simulation.report.assumptions) {
        let holds = Checked::all(clauses);
        let statement = format!("{} {}", assumption.name, assumption.words);
        let mut line = format!("{} {}", mark(holds), statement.trim());
        if !assumption.required {
            line += " (the verdict does not need it)";
        }
        if holds != Some(true) {
            line += &format!(": {}", Checked::telling(clauses));
        }
        lines.push(line);
    }
    lines
}

fn quantity_lines(simulation: &Simulation) -> Vec<String> {
    let mut lines = Vec::new();
    for (index, value) in &simulation.report.quantities {
        let Some(value) = value else {
            continue;
        };
        let name = &simulation.setup.model.quantities[*index].name;
        let number = brief(value.number, 6);
        if value.is_estimate() {
            lines.push(format!("{name} ≈ {number} (estimated)"));
        } else {
            lines.push(format!("{name} = {number}"));
        }
    }
    lines
}
