//! The first pass, which gives every name its meaning.

use super::outline::{Declaration, Outline};
use crate::base::Fault;
use crate::language::Name;
use crate::model::formulas::{Names, Symbol};

pub(super) fn gather_names(outline: &Outline<'_>) -> Result<Names, Fault> {
    let mut names = Names::default();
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
            Declaration::Population(name) => {
                if names.populations.contains(&name.text) {
                    return Err(defined_twice(name));
                }
                names.populations.push(name.text.clone());
            }
        }
    }
    for &(name, markup) in &outline.markup {
        names.symbol(name)?;
        names.markup.insert(name.text.clone(), markup.to_owned());
    }
    Ok(names)
}

fn declare(names: &mut Names, name: &Name, symbol: Symbol) -> Result<(), Fault> {
    if matches!(name.text.as_str(), "t" | "pi" | "π") {
        return Err(Fault::at(name.span, format!("`{}` is built in, and cannot be defined", name.text)));
    }
    if names.symbols.insert(name.text.clone(), symbol).is_some() {
        return Err(defined_twice(name));
    }
    Ok(())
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
