//! Checks the space, its boundaries and its cells.

use super::definitions::{fixed_number, number};
use super::names::state_named;
use super::outline::{BoundaryStatement, Outline, SpaceStatement};
use crate::base::Fault;
use crate::language::{End, Term};
use crate::model::definition::{Model, Settings, Space};
use crate::model::formulas::{Expr, Place, SpatialOp};

pub(super) fn add_space(model: &mut Model, outline: &Outline<'_>) -> Result<(), Fault> {
    if let Some(statement) = outline.spaces.first() {
        let mut space = space_of(model, statement)?;
        for boundary in &outline.boundaries {
            add_boundary(model, &mut space, boundary)?;
        }
        model.space = Some(space);
        check_spreads(model, outline)?;
    } else if let Some(boundary) = outline.boundaries.first() {
        let fault = Fault::at(boundary.name.span, "the model has no space to have a boundary");
        return Err(fault.hint("add a line such as `space x in 0..10`"));
    }
    for term in &outline.cells {
        let mut defaults = model.defaults.clone();
        defaults.set_cells(model, number(model, term)?).map_err(|fault| fault.point_at(term.span))?;
        model.defaults = defaults;
    }
    Ok(())
}

fn space_of(model: &mut Model, &SpaceStatement { name, range, is_ring }: &SpaceStatement<'_>) -> Result<Space, Fault> {
    let most_states = Settings::MOST_STATES_IN_SPACE;
    if model.states.len() > most_states {
        return Err(Fault::at(name.span, format!("a model in space has at most {most_states} variables")));
    }
    let mut end_at = |term: &Term| {
        let is_fixed = model
            .names
            .resolve(term, &model.source)
            .map(|expr| model.uses(&expr))
            .map(|uses| !uses.state && !uses.time)?;
        if !is_fixed {
            return Err(Fault::at(term.span, "the ends of space may use numbers and parameters only"));
        }
        fixed_number(model, term, "is an end of space")
    };
    Ok(Space {
        ends: [end_at(&range[0])?, end_at(&range[1])?],
        name: name.text.clone(),
        symbol: model.names.typeset(&name.text),
        spans: range.each_ref().map(|end| end.span),
        is_ring,
        boundaries: vec![[None, None]; model.states.len()],
    })
}

fn add_boundary(
    model: &Model,
    space: &mut Space,
    &BoundaryStatement { name, value, end }: &BoundaryStatement<'_>,
) -> Result<(), Fault> {
    if space.is_ring {
        return Err(Fault::at(name.span, "a ring has no ends, and so no boundary"));
    }
    let state = state_named(&model.names, name)?;
    let expr = model.resolve(value, &model.source, Place::Dynamics)?;
    if model.uses(&expr).local_state {
        return Err(Fault::at(value.span, "a boundary cannot read a variable at its own place")
            .hint("it can read t, parameters, and a mean over space such as average(u)"));
    }
    for end in End::BOTH.into_iter().filter(|one| end.is_none_or(|only| only == *one)) {
        if space.boundaries[state][end as usize].replace(expr.clone()).is_some() {
            return Err(Fault::at(name.span, format!("`{}` is given twice at the {} end", name.text, end.name())));
        }
    }
    Ok(())
}

/// Refuses a `diffused` whose spread differs from place to place.
fn check_spreads(model: &Model, outline: &Outline<'_>) -> Result<(), Fault> {
    let is_uneven = |part: &Expr| match part {
        Expr::Spatial(SpatialOp::Diffused, operands) => {
            let uses = model.uses(&operands[1]);
            uses.local_state || uses.local_place
        }
        _ => false,
    };
    let rates = model.states.iter().map(|state| &state.rate).zip(outline.states.iter().map(|name| name.span));
    let quantities = model
        .quantities
        .iter()
        .map(|quantity| &quantity.formula)
        .zip(outline.quantities.iter().map(|(name, _)| name.span));
    let assignments =
        model.pulses.iter().flat_map(|pulse| pulse.assignments.iter().map(|(_, value)| (value, pulse.span)));
    match rates.chain(quantities).chain(assignments).find(|(formula, _)| formula.any(&is_uneven)) {
        Some((_, span)) => Err(Fault::at(span, "the second argument of `diffused` must be the same all over space")),
        None => Ok(()),
    }
}
