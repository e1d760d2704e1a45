//! The `equilibria` command.

use std::io::Write;

use serde_json::{Map, Value, json};

use crate::analysis::{Equilibrium, Tendency, equilibria};
use crate::base::Interruption;
use crate::base::numbers::brief;
use crate::model::Model;
use crate::scenario::Scenario;
use crate::words::no_equilibria_fault;

pub(super) fn list_equilibria(scenario: &Scenario, as_json: bool, out: &mut dyn Write) -> Result<(), Interruption> {
    let model = &scenario.model;
    let found = equilibria(&scenario.setup()?, &|| true).map_err(no_equilibria_fault)?;
    if as_json {
        let entries: Vec<Value> = found.iter().map(|equilibrium| equilibrium_json(model, equilibrium)).collect();
        writeln!(out, "{:#}", json!({"equilibria": entries}))?;
    } else if found.is_empty() {
        writeln!(out, "None was found with no negative variable.")?;
    } else {
        for equilibrium in &found {
            writeln!(out, "{}: {}", state_text(model, equilibrium), stability_text(model, equilibrium))?;
        }
    }
    Ok(())
}

fn equilibrium_json(model: &Model, equilibrium: &Equilibrium) -> Value {
    let values = model.variables().iter().zip(&equilibrium.values);
    let state: Map<String, Value> = values.map(|(variable, value)| (variable.name.clone(), json!(value))).collect();
    let leading = equilibrium.spectrum.roots.first().map(|root| json!({"re": root.re, "im": root.im}));
    let tendency = equilibrium.spectrum.tendency;
    let stable = (tendency != Tendency::Unknown).then_some(tendency == Tendency::Stable);
    let mut entry =
        json!({"state": state, "stable": stable, "neutral": tendency == Tendency::Neutral, "leading": leading});
    if model.space.is_some() {
        entry["pattern"] =
            json!(equilibrium.pattern.map(|wave| json!({"wavelength": wave.wavelength, "rate": wave.rate})));
    }
    if model.has_generations {
        let largest = equilibrium.spectrum.multipliers().first().copied();
        entry["multiplier"] = json!(largest.map(|largest| json!({"re": largest.re, "im": largest.im})));
    }
    entry
}

fn state_text(model: &Model, equilibrium: &Equilibrium) -> String {
    let values = model.variables().iter().zip(&equilibrium.values);
    let parts: Vec<String> =
        values.map(|(variable, value)| format!("{} = {}", variable.name, brief(*value, 6))).collect();
    parts.join(", ")
}

fn stability_text(model: &Model, equilibrium: &Equilibrium) -> String {
    let stability = match equilibrium.spectrum.tendency {
        Tendency::Unknown => return "the rates have no derivative there".to_owned(),
        Tendency::Stable => "stable",
        Tendency::Neutral => "neutral",
        Tendency::Unstable => "not stable",
    };
    let (name, roots) = if model.has_generations {
        ("largest multiplier", equilibrium.spectrum.multipliers())
    } else {
        ("rightmost root", equilibrium.spectrum.roots.clone())
    };
    let root = match roots.first() {
        Some(root) if root.im > 0.0 => format!(", {name} {} ± {}i", brief(root.re, 5), brief(root.im, 5)),
        Some(root) => format!(", {name} {}", brief(root.re, 5)),
        None => String::new(),
    };
    let family = if equilibrium.is_one_of_many { " (one of a line of equilibria)" } else { "" };
    let wave = equilibrium.pattern.map(|wave| format!(" to patterns {} apart", brief(wave.wavelength, 4)));
    format!("{stability}{}{root}{family}", wave.unwrap_or_default())
}
