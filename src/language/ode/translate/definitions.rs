//! The model's lines for a file's definitions, starts and histories.

use std::collections::{BTreeSet, HashMap};

use super::names::OdeDefinition;
use super::terms::Translator;
use crate::base::Fault;
use crate::language::fragment::number_text;
use crate::language::ode::file::{Meaning, OdeFile, OdeWarning};

/// The lines of the definitions, in the three blocks that the model has for them.
#[derive(Default)]
pub(super) struct DefinitionLines {
    pub parameters: Vec<String>,
    pub equations: Vec<String>,
    /// The outputs, and the rates of the parameters that events set.
    pub extras: Vec<String>,
}

pub(super) fn definition_lines(file: &OdeFile, translator: &mut Translator<'_>) -> Result<DefinitionLines, Fault> {
    let assignments = file.globals.iter().flat_map(|global| &global.assignments);
    let set_by_events: BTreeSet<String> = assignments.map(|(name, _)| name.text.to_lowercase()).collect();
    let mut lines = DefinitionLines::default();
    for OdeDefinition { place, name, model_name, meaning } in &translator.names.definitions {
        match meaning {
            // An event can set only what has a rate.
            Meaning::Parameter(value) if set_by_events.contains(&name.text.to_lowercase()) => {
                lines.parameters.push(format!("{model_name}(0) = {}", number_text(*value)));
                lines.extras.push(format!("{model_name}' = 0"));
            }
            Meaning::Parameter(value) => lines.parameters.push(format!("param {model_name} = {}", number_text(*value))),
            Meaning::Number(value) => lines.parameters.push(format!("{model_name} = {}", number_text(*value))),
            Meaning::Rate(term) => {
                lines.equations.push(format!("variable {model_name}"));
                lines.equations.push(format!("{model_name}' = {}", translator.text(term)?));
            }
            Meaning::Fixed(term) => {
                translator.fixed_place = Some(*place);
                lines.equations.push(format!("{model_name} = {}", translator.text(term)?));
                translator.fixed_place = None;
            }
            Meaning::Aux(term) => {
                lines.extras.push(format!("output {model_name}"));
                lines.extras.push(format!("{model_name} = {}", translator.text(term)?));
            }
            // A function is written out wherever it is called.
            Meaning::Function(..) => {}
        }
    }
    // The declarations go above the equations.
    lines.equations.sort_by_key(|line| !line.starts_with("variable "));
    Ok(lines)
}

/// A start for every variable, and a history for each whose past has been read by a formula so far.
pub(super) fn start_lines(file: &OdeFile, translator: &mut Translator<'_>) -> Result<Vec<String>, Fault> {
    let names = translator.names;
    let mut starts = HashMap::new();
    for (name, value) in &file.starts {
        starts.insert(names.variable(name)?, *value);
    }
    let mut histories = HashMap::new();
    for (name, term) in &file.histories {
        histories.insert(names.variable(name)?, term);
    }

    let mut lines = Vec::new();
    for variable in names.definitions.iter().filter(|definition| definition.is_variable()) {
        let x = variable.model_name.as_str();
        let start = starts.get(x).copied().unwrap_or(0.0);
        let start_text = number_text(start);
        lines.push(format!("{x}(0) = {start_text}"));
        if !translator.delayed.contains(x) {
            continue;
        }
        if let Some(history) = histories.get(x) {
            lines.push(format!("history {x} = {}", translator.text(history)?));
            continue;
        }
        lines.push(format!("history {x} = 0"));
        if start != 0.0 {
            let words = format!("`{x}` is 0 before t = 0, as `init` gives no history; {x}(0)={start_text} would");
            translator.warnings.push(OdeWarning { span: variable.name.span, words });
        }
    }
    Ok(lines)
}
