//! The verdicts, for a person or as JSON.

use serde_json::{Map, Value, json};

use crate::analysis::{Checked, Simulation};
use crate::base::numbers::brief;
use crate::language::Fate;
use crate::scenario::Scenario;
use crate::words::{Card, mark};

pub(super) fn fate_name(fate: Option<Fate>, otherwise: &str) -> &str {
    match fate {
        Some(Fate::Persists) => "persists",
        Some(Fate::DiesOut) => "dies_out",
        None => otherwise,
    }
}

pub(super) fn json(simulation: &Simulation) -> String {
    let (model, report) = (&simulation.setup.model, &simulation.report);
    let name = |index: &usize| model.quantities[*index].name.clone();
    let quantities: Map<String, Value> =
        report.quantities.iter().map(|(i, value)| (name(i), json!(value.map(|v| v.number)))).collect();
    let estimated = report.quantities.iter().filter(|(_, value)| value.is_some_and(|value| value.is_estimate()));
    let populations = model.populations.iter().zip(&report.verdicts).enumerate().map(|(index, (population, verdict))| {
        let invasion = simulation.invasion(index);
 let growth = invasion.and_then(|invasion| invasion.growth.as_ref().ok());
 json!({
            "name": population.name,
            "variables": population.variables.iter().map(|series| &model.series[*series].name).collect::<Vec<_>>(),
            "theorem": fate_name(verdict.fate, "undecided"),
            "reason": verdict.grounds.to_string(),
            "growth_when_rare": growth.map(|growth| growth.rate),
            "growth_settled": growth.map(|growth| growth.is_settled),
            "R0": invasion.and_then(|invasion| invasion.reproduction_number),
            "depends_on_start": invasion.is_some_and(|invasion| invasion.depends_on_start),
            "observed": fate_name(simulation.observation(index).and_then(|observation| observation.seen.fate()), "unclear"),
        })
    });
    let assumptions = model.assumptions.iter().zip(&report.assumptions).map(|(assumption, checked)| {
        json!({"name": assumption.name, "text": assumption.words, "required": assumption.required, "met": Checked::all(checked)})
    });
    let all = json!({
        "quantities": quantities,
        "estimated": estimated.map(|(index, _)| name(index)).collect::<Vec<_>>(),
        "populations": populations.collect::<Vec<_>>(),
        "assumptions": assumptions.collect::<Vec<_>>(),
    });
    format!("{all:#}")
}

pub(super) fn text(scenario: &Scenario, simulation: &Simulation) -> String {
    let (model, report) = (&simulation.setup.model, &simulation.report);
    let mut lines = vec![scenario.title_for_these_values().to_owned()];
    let mut section = |heading: &str, body: Vec<String>| {
        if !body.is_empty() {
            lines.extend(
                [String::new(), heading.to_owned()].into_iter().chain(body.iter().map(|line| format!("  {line}"))),
            );
        }
    };
    match Card::of(simulation) {
        Some(card) => section(&card.headline, card.lines()),
        None => section("No verdict", vec!["the model names no population".into()]),
    }
    let conditions = model.theorems.iter().zip(&report.theorems).flat_map(|(theorem, checked)| {
        let clauses = checked.iter().map(|clause| format!("  {} {}", mark(clause.holds), clause.words));
        [model.statement(theorem)].into_iter().chain(clauses)
    });
    section("Conditions", conditions.collect());
    let assumptions = model.assumptions.iter().zip(&report.assumptions).map(|(assumption, checked)| {
        let holds = Checked::all(checked);
        let detail = if holds == Some(true) { String::new() } else { format!(": {}", Checked::telling(checked)) };
        let need = if assumption.required { "" } else { " (the verdict does not need it)" };
        format!("{} {}{need}{detail}", mark(holds), format!("{} {}", assumption.name, assumption.words).trim())
    });
    section("Assumptions", assumptions.collect());
    let quantities = report.quantities.iter().filter_map(|(index, value)| {
        let (name, value) = (&model.quantities[*index].name, (*value)?);
        let number = brief(value.number, 6);
        Some(if value.is_estimate() {
            format!("{name} ≈ {number} (estimated)")
        } else {
            format!("{name} = {number}")
        })
    });
    section("Quantities", quantities.collect());
    lines.join("\n")
}
