//! The first pass, which gives every name its meaning.

use std::sync::Arc;

use super::outline::{Declaration, Definition, Outline};
use crate::base::{Fault, Source};
use crate::language::{Indices, Name, Vocabulary, split_member};
use crate::model::formulas::{Function, Names, Symbol};

pub(super) fn gather_names(
    outline: &Outline<'_>,
    vocabulary: Vocabulary,
    indices: Indices,
    source: &Source,
) -> Result<Names, Fault> {
    refuse_generations_among_rates(outline)?;
    let mut names = Names { vocabulary, indices, ..Names::default() };
    let source = Arc::new(source.clone());
    let mut parameter_count = 0;
    let mut state_count = 0;
    let mut quantity_count = 0;
    for declaration in &outline.declarations {
        match declaration {
            Declaration::Parameter(name) => {
                declare(&mut names, name, Symbol::Parameter(parameter_count))?;
                parameter_count += 1;
            }
            Declaration::State(name) => {
                declare(&mut names, name, Symbol::State(state_count))?;
                state_count += 1;
            }
            Declaration::Quantity(name) => {
                declare(&mut names, name, Symbol::Quantity(quantity_count))?;
                quantity_count += 1;
            }
            Declaration::Function { name, arguments, formula } => {
                check_is_free(&names, name)?;
                let arguments = arguments.iter().map(|argument| argument.text.clone()).collect();
                let function = Function { arguments, formula: (*formula).clone(), source: source.clone() };
                names.functions.insert(name.text.clone(), function);
            }
            Declaration::Place(name) => {
                check_is_free(&names, name)?;
                if names.place.replace(name.text.clone()).is_some() {
                    return Err(Fault::at(name.span, "a model has one dimension of space at most"));
                }
            }
            Declaration::Population(name) => {
                if names.populations.contains(&name.text) {
                    return Err(defined_twice(name));
                }
                names.populations.push(name.text.clone());
            }
        }
    }
    for &(name, markup) in &outline.markup {
        if !names.is_defined(&name.text) && !names.has_members(&name.text) {
            names.symbol(name)?;
        }
        names.markup.insert(name.text.clone(), markup.to_owned());
    }
    Ok(names)
}

fn refuse_generations_among_rates(outline: &Outline<'_>) -> Result<(), Fault> {
    let first_of_kind = |wanted: bool| {
        outline.definitions.iter().find_map(|definition| match definition {
            Definition::State { name, is_generation, .. } if *is_generation == wanted => Some(*name),
            _ => None,
        })
    };
    match (first_of_kind(true), first_of_kind(false)) {
        (Some(name), Some(_)) => Err(Fault::at(name.span, "a model has generations or rates, never both")
            .hint(format!("for a step among rates, give {0} a rate, and write `every 1: {0} = ...`", name.text))),
        _ => Ok(()),
    }
}

fn declare(names: &mut Names, name: &Name, symbol: Symbol) -> Result<(), Fault> {
    check_is_free(names, name)?;
    names.symbols.insert(name.text.clone(), symbol);
    Ok(())
}

fn check_is_free(names: &Names, name: &Name) -> Result<(), Fault> {
    let x = &name.text;
    if matches!(x.as_str(), "t" | "pi" | "π") {
        return Err(Fault::at(name.span, format!("`{x}` is built in, and cannot be defined")));
    }
    if matches!(names.symbols.get(x), Some(Symbol::State(_))) {
        let hint =
            format!("it has a rate already; its start is written {x}(0) = ..., and its past `history {x} = ...`");
        return Err(defined_twice(name).hint(hint));
    }
    if names.has_members(x) || split_member(x).is_some_and(|(family, _)| names.is_defined(family)) {
        let family = split_member(x).map_or(x.as_str(), |(family, _)| family);
        return Err(Fault::at(name.span, format!("`{family}` is defined both with an index and without"))
            .hint(format!("a start is written {family}(0) = ...")));
    }
    if names.is_defined(x) { Err(defined_twice(name)) } else { Ok(()) }
}

fn defined_twice(name: &Name) -> Fault {
    Fault::at(name.span, format!("`{}` is defined twice", name.text))
}

/// The state that a start, a history or a pulse sets.
pub(super) fn state_named(names: &Names, name: &Name) -> Result<usize, Fault> {
    match names.symbol(name)? {
        Symbol::State(index) => Ok(index),
        Symbol::Parameter(_) | Symbol::Quantity(_) => {
            Err(Fault::at(name.span, format!("`{0}` cannot be set here, as it has no rate {0}' = ...", name.text)))
        }
    }
}
