//! Checks the quantities, the parameters, the rates, the horizon and the prose.

use super::outline::{Definition, Outline, ParameterStatement};
use crate::base::Fault;
use crate::language::{Binary, Name, Prose, Term};
use crate::model::coefficients::Shape;
use crate::model::definition::{Model, Parameter, Quantity, State};
use crate::model::formulas::{Expr, Place, Symbol, uses_of_quantities};

const MAX_STATES: usize = 5000;

pub(super) fn resolve_quantities(model: &Model, written: &[(&Name, &Term)]) -> Result<Vec<Quantity>, Fault> {
    let mut resolved = Vec::new();
    for &(name, formula) in written {
        resolved.push((name, model.names.resolve(formula, &model.source)?));
    }
    let uses = uses_of_quantities(&resolved)?;
    let quantities = resolved.into_iter().zip(uses);
    Ok(quantities.map(|((name, formula), uses)| Quantity { name: name.text.clone(), formula, uses }).collect())
}

pub(super) fn add_definition(model: &mut Model, definition: &Definition<'_>) -> Result<(), Fault> {
    match definition {
        Definition::Parameter(parameter) => add_parameter(model, parameter)?,
        Definition::State { name, formula, is_generation } => add_state(model, name, formula, *is_generation)?,
        Definition::Function(name) => model.names.check_function(name, &model.names.functions[&name.text])?,
        Definition::Until(term) => {
            let until = number(model, term)?;
            model.defaults.set_until(until).map_err(|fault| fault.relocate(term.span))?;
        }
        Definition::Prose(kind, text) => add_prose(model, *kind, text),
    }
    Ok(())
}

fn add_parameter(model: &mut Model, parameter: &ParameterStatement<'_>) -> Result<(), Fault> {
    let &ParameterStatement { name, value, range, label, fixed } = parameter;
    let shape = default_shape(model, name, value)?;
    if fixed {
        // Refuses a value that varies in time.
        number(model, value)?;
    }
    let written_range = range.map(|ends| slider_range(model, ends)).transpose()?;
    model.parameters.push(Parameter {
        name: name.text.clone(),
        symbol: model.names.typeset(&name.text),
        label: label.unwrap_or_default().to_owned(),
        range: written_range.unwrap_or_else(|| shape.likely_range()),
        fixed,
        is_rate: written_range.is_some_and(|[low, _]| low >= 0.0),
    });
    model.defaults.parameters.push(shape);
    Ok(())
}

/// Members with no range of their own get one that suits them all, so that an entry of 0 can be moved too.
pub(super) fn share_ranges_in_families(model: &mut Model, outline: &Outline<'_>) {
    let mut has_range = Vec::new();
    for definition in &outline.definitions {
        if let Definition::Parameter(parameter) = definition {
            has_range.push(parameter.range.is_some());
        }
    }
    for family in model.parameter_families() {
        let members = || family.members.iter().map(|member| member.index).filter(|index| !has_range[*index]);
        let not_zero = members().filter(|index| model.defaults.parameters[*index].constant() != Some(0.0));
        let widest =
            not_zero.map(|index| model.parameters[index].range).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
        if let Some(range) = widest {
            members().for_each(|index| model.parameters[index].range = range);
        }
    }
}

fn default_shape(model: &Model, name: &Name, value: &Term) -> Result<Shape, Fault> {
    let expr = model.names.resolve(value, &model.source)?;
    let calls_own_function = |part: &Term| part.name().is_some_and(|name| model.names.functions.contains_key(name));
    if expr.any(&|part| part.symbol().is_some() || *part == Expr::Place) || value.find(&calls_own_function).is_some() {
        return Err(Fault::at(value.span, "a parameter is a number or a formula in t, and reads no other name")
            .hint(format!("leave out `param`, to make `{}` a named quantity", name.text)));
    }
    Shape::from_term(value, &model.source)
}

fn slider_range(model: &Model, [low_term, high_term]: &[Term; 2]) -> Result<[f64; 2], Fault> {
    let low = number(model, low_term)?;
    let high = number(model, high_term)?;
    if low < high {
        Ok([low, high])
    } else {
        Err(Fault::at(low_term.span.to(high_term.span), "a range runs from low to high"))
    }
}

/// Resolves what stays the same throughout a run, and marks the parameters in it as taking no shape.
/// `role` says what such a parameter does.
pub(super) fn fixed_number(model: &mut Model, term: &Term, role: &str) -> Result<Expr, Fault> {
    let expr = model.resolve(term, &model.source, Place::Timing)?;
    for index in model.uses(&expr).parameters {
        if model.defaults.parameters[index].number().is_err() {
            let name = &model.parameters[index].name;
            return Err(Fault::at(term.span, format!("`{name}` {role}, so it cannot vary in time")));
        }
        model.parameters[index].fixed = true;
    }
    Ok(expr)
}

pub(super) fn number(model: &Model, term: &Term) -> Result<f64, Fault> {
    Shape::from_term(term, &model.source)?.number().map_err(|fault| fault.relocate(term.span))
}

fn add_state(model: &mut Model, name: &Name, formula: &Term, is_generation: bool) -> Result<(), Fault> {
    if model.states.len() == MAX_STATES {
        return Err(Fault::at(name.span, format!("a model has at most {MAX_STATES} variables with rates")));
    }
    model.has_generations = is_generation;
    let mut rate = model.resolve(formula, &model.source, Place::Dynamics)?;
    if is_generation {
        if model.uses(&rate).integral {
            return Err(Fault::at(formula.span, "an integral needs a model with rates")
                .hint("add the generations up, as in N(t-1) + N(t-2)"));
        }
        if model.uses(&rate).slope {
            return Err(Fault::at(formula.span, "`laplacian` and `gradient` need a model with rates")
                .hint("for the spread of one generation, write diffused(FORMULA, D)"));
        }
        let present = Expr::Read(Symbol::State(model.states.len()));
        rate = Expr::Binary(Binary::Sub, Box::new([rate, present]));
    }
    model.states.push(State { name: name.text.clone(), rate });
    Ok(())
}

fn add_prose(model: &mut Model, kind: Prose, text: &str) {
    match kind {
        Prose::Title => model.title = text.to_owned(),
        Prose::Source if model.paper.is_empty() => model.paper = text.to_owned(),
        Prose::Source => model.passage += &format!(", {text}"),
        Prose::Warning => model.warnings.push(text.to_owned()),
        Prose::About => model.about.push(text.to_owned()),
        Prose::Correction => model.corrections.push(text.to_owned()),
    }
}
