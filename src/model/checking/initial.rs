//! Checks the starts and the histories.

use super::names::state_named;
use super::outline::{InitialKind, InitialStatement, Outline};
use crate::base::Fault;
use crate::model::definition::{Initial, InitialFormula, Model};

/// The start and the history of each state, which must have at least one of the two.
pub(super) fn initial_values(model: &Model, outline: &Outline<'_>) -> Result<Vec<Initial>, Fault> {
    let mut all = vec![Initial::default(); model.states.len()];
    for InitialStatement { kind, name, formula } in &outline.initial_values {
        let initial = &mut all[state_named(&model.names, name)?];
        let given = InitialFormula::from_term(model, formula, &model.source)?;
        let earlier = match kind {
            InitialKind::Start => initial.start.replace(given),
            InitialKind::History => initial.history.replace(given),
        };
        if earlier.is_some() {
            return Err(Fault::at(name.span, format!("this is given twice for `{}`", name.text)));
        }
    }
    for (name, initial) in outline.states.iter().zip(&all) {
        if initial.start.is_none() && initial.history.is_none() {
            let fault = Fault::at(name.span, format!("`{}` has neither a start nor a history", name.text));
            return Err(fault.hint(format!("add a line such as {}(0) = 1", name.text)));
        }
    }
    Ok(all)
}
