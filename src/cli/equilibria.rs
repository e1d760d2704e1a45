//! The `equilibria` command.

use std::io::Write;

use serde_json::{Map, Value, json};

use crate::analysis::{Equilibrium, equilibria};
use crate::base::Interruption;
use crate::base::numbers::brief;
use crate::model::Model;
use crate::scenario::Scenario;
use crate::words::no_equilibria_fault;

pub(super) fn list_equilibria(scenario: &Scenario, as_json: bool, out: &mut dyn Write) -> Result<(), Interruption> {
    let model = &scenario.model;
    let found = equilibria(&scenario.setup()?).map_err(no_equilibria_fault)?;
    if as_json {
        let entries: Vec<Value> = found.iter().map(|equilibrium| equilibrium_json(model, equilibrium)).collect();
        writeln!(out, "{:#}", json!({"equilibria": entries}))?;
    } else if found.is_empty() {
        writeln!(out, "None was found with no negative variable.")?;
    } else {
        for equilibrium in &found {
            writeln!(out, "{}: {}", state_text(model, equilibrium), stability_text(equilibrium))?;
        }
    }
    Ok(())
}

fn equilibrium_json(model: &Model, equilibrium: &Equilibrium) -> Value {
    let values = model.variables().iter().zip(&equilibrium.values);
    let state: Map<String, Value> = values.map(|(variable, value)| (variable.name.clone(), json!(value))).collect();
    let leading = equilibrium.roots.first().map(|root| json!({"re": root.re, "im": root.im}));
    json!({"state": state, "stable": equilibrium.is_stable(), "leading": leading})
}

fn state_text(model: &Model, equilibrium: &Equilibrium) -> String {
    let values = model.variables().iter().zip(&equilibrium.values);
    let parts: Vec<String> =
        values.map(|(variable, value)| format!("{} = {}", variable.name, brief(*value, 6))).collect();
    parts.join(", ")
}

fn stability_text(equilibrium: &Equilibrium) -> String {
    let Some(root) = equilibrium.roots.first() else {
        return "the rates have no derivative there".to_owned();
    };
    let root =
        if root.im > 0.0 { format!("{} ± {}i", brief(root.re, 5), brief(root.im, 5)) } else { brief(root.re, 5) };
    if equilibrium.is_stable() == Some(true) {
        format!("stable, rightmost root {root}")
    } else {
        format!("not stable, rightmost root {root}")
    }
}
