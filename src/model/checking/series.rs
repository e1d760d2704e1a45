//! Decides which states and quantities are plotted and written out.

use super::outline::SeriesCandidate;
use crate::base::Fault;
use crate::language::{Name, split_member};
use crate::model::definition::{Model, Series};
use crate::model::formulas::{Expr, Place};

/// The variables, then the other outputs.
/// A model that names none of its series shows every quantity that follows the state or t.
pub(super) fn gather_series(model: &Model, candidates: &[SeriesCandidate<'_>]) -> Result<Vec<Series>, Fault> {
    let names_none = !candidates.iter().any(|candidate| matches!(candidate, SeriesCandidate::Shown { .. }));
    let mut uses_of_label = std::collections::HashMap::<&str, usize>::new();
    for candidate in candidates {
        if let SeriesCandidate::Shown { label: Some(label), .. } = *candidate {
            *uses_of_label.entry(label).or_default() += 1;
        }
    }
    let mut all = Vec::new();
    for candidate in candidates {
        match *candidate {
            SeriesCandidate::State(name) => find_or_add(&mut all, model, name)?.is_variable = true,
            SeriesCandidate::Shown { name, label, is_variable } => {
                let series = find_or_add(&mut all, model, name)?;
                series.is_variable |= is_variable;
                if let Some(label) = label {
                    series.label = match split_member(&name.text) {
                        Some((_, places)) if uses_of_label[label] > 1 => format!("{label} {places}"),
                        _ => label.to_owned(),
                    };
                }
            }
            SeriesCandidate::Quantity(name) => {
                if names_none && changes_along_a_run(model, name)? {
                    find_or_add(&mut all, model, name)?;
                }
            }
        }
    }
    all.sort_by_key(|series| !series.is_variable);
    Ok(all)
}

fn changes_along_a_run(model: &Model, name: &Name) -> Result<bool, Fault> {
    let uses = model.uses(&Expr::Read(model.names.symbol(name)?));
    Ok(!uses.long_run && (uses.state || uses.time))
}

/// The series that shows `name`. A new one has no label, and is no variable.
fn find_or_add<'a>(all: &'a mut Vec<Series>, model: &Model, name: &Name) -> Result<&'a mut Series, Fault> {
    let source = model.names.symbol(name)?;
    model.uses(&Expr::Read(source)).check(Place::Dynamics, name.span)?;
    if let Some(index) = all.iter().position(|series| series.source == source) {
        return Ok(&mut all[index]);
    }
    let symbol = model.names.typeset(&name.text);
    Ok(all.push_mut(Series { name: name.text.clone(), symbol, label: String::new(), source, is_variable: false }))
}
