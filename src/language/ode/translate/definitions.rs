//! The model's lines for a file's definitions, starts and histories.

use std::collections::HashMap;

use super::names::OdeDefinition;
use super::terms::Translator;
use crate::base::Fault;
use crate::language::fragment::{Fragment, number_text};
use crate::language::ode::file::{Meaning, OdeFile};
use crate::language::operators::Binary;
use crate::language::syntax::Term;

/// One `variable` line keeps the fixed quantities out of the columns. Past so many, more would only fill the editor.
const MOST_DECLARED: usize = 30;

/// The lines of the definitions that are formulas, in the two blocks that the model has for them.
#[derive(Default)]
pub(super) struct DefinitionLines {
    pub equations: Vec<String>,
    /// The outputs, and the rates of the parameters that events set.
    pub extras: Vec<String>,
}

/// These come last, when it is known which parameters a sum has fixed.
pub(super) fn parameter_lines(translator: &Translator<'_>) -> Vec<String> {
    let line = |definition: &OdeDefinition<'_>| {
        let name = &definition.model_name;
        let (opening, value) = match definition.meaning {
            Meaning::Parameter(value) if translator.names.is_set_by_event(definition) => (format!("{name}(0)"), value),
            Meaning::Parameter(value) if !translator.held.contains(&definition.place) => {
                (format!("param {name}"), value)
            }
            Meaning::Parameter(value) | Meaning::Number(value) => (name.clone(), value),
            Meaning::Rate(_) | Meaning::Fixed(_) | Meaning::Aux(_) | Meaning::Function(..) => return None,
        };
        Some(format!("{opening} = {}", number_text(*value)))
    };
    translator.names.definitions.iter().filter_map(line).collect()
}

pub(super) fn definition_lines(file: &OdeFile, translator: &mut Translator<'_>) -> Result<DefinitionLines, Fault> {
    let names = translator.names;
    let variables: Vec<_> = names.definitions.iter().filter(|definition| definition.is_variable()).collect();
    let declared = if variables.len() > MOST_DECLARED { &variables[..1] } else { &variables };
    let mut lines = DefinitionLines::default();
    lines.equations.extend(declared.iter().map(|variable| format!("variable {}", variable.model_name)));
    let change = if file.is_map() { "(t+1)" } else { "'" };
    for definition in &names.definitions {
        let OdeDefinition { place, model_name, meaning, .. } = definition;
        match meaning {
            // An event can set only what has a rate.
            Meaning::Parameter(_) if names.is_set_by_event(definition) => {
                lines.extras.push(format!("{model_name}' = 0"))
            }
            Meaning::Parameter(_) | Meaning::Number(_) => {}
            Meaning::Rate(term) => lines.equations.push(format!("{model_name}{change} = {}", translator.text(term)?)),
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

    let mut array_starts = HashMap::new();
    for (name, term) in &file.array_starts {
        array_starts.insert(names.variable(name)?, term);
    }

    let mut lines = Vec::new();
    for variable in names.definitions.iter().filter(|definition| definition.is_variable()) {
        let x = variable.model_name.as_str();
        let start = match array_starts.get(x) {
            Some(term) => array_start(term, translator)?,
            None => number_text(starts.get(x).copied().unwrap_or(0.0)),
        };
        lines.push(format!("{x}(0) = {start}"));
        if !translator.delayed.contains(x) {
            continue;
        }
        if let Some(history) = histories.get(x) {
            lines.push(format!("history {x} = {}", history_text(history, file, translator)?));
            continue;
        }
        lines.push(format!("history {x} = 0"));
        if start.parse() != Ok(0.0) {
            let giver = if array_starts.contains_key(x) { "the start of an array" } else { "`init`" };
            let words = format!("`{x}` is 0 before t = 0, as {giver} gives no history; {x}(0)={start} would");
            translator.warn(variable.name.span, words);
        }
    }
    Ok(lines)
}

fn array_start(term: &Term, translator: &mut Translator<'_>) -> Result<String, Fault> {
    translator.is_in_start = true;
    let start = with_time(Fragment::atom("0".to_owned()), term, translator);
    translator.is_in_start = false;
    start
}

/// XPPAUT reads a history one step late. That is a small error of its method in a flow, but not in a map.
fn history_text(term: &Term, file: &OdeFile, translator: &mut Translator<'_>) -> Result<String, Fault> {
    let as_written = translator.text(term)?;
    if !file.is_map() {
        return Ok(as_written);
    }
    let [t, one] = ["t", "1"].map(|atom| Fragment::atom(atom.to_owned()));
    let late = with_time(Fragment::binary(Binary::Add, &t, &one), term, translator)?;
    if late != as_written {
        translator.warn(term.span, "in a map, XPPAUT reads this history at t + 1".to_owned());
    }
    Ok(late)
}

fn with_time(time: Fragment, term: &Term, translator: &mut Translator<'_>) -> Result<String, Fault> {
    translator.assigned.insert("t".to_owned(), time);
    let text = translator.text(term);
    translator.assigned.clear();
    text
}
