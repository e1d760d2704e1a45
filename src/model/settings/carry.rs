//! Settings carried over from a model to an edited text of it.

use crate::base::{Fault, Source};
use crate::model::definition::{Initial, InitialFormula, Model, Settings};

impl Settings {
    /// These settings of `old`, as those of `new`. What `new` lacks is dropped, and what it adds has its default.
    /// With `takes_new_defaults`, so has a value whose default is no longer the same.
    pub fn carried(&self, old: &Model, new: &Model, takes_new_defaults: bool) -> Self {
        let is_kept = |has_same_default: bool| has_same_default || !takes_new_defaults;
        let mut carried = new.defaults.clone();
        carried.tolerance = self.tolerance;
        if let Some(cells) = self.cells.filter(|_| is_kept(old.defaults.cells == new.defaults.cells)) {
            // A model that has no space, or no room for so many, keeps its default.
            carried.set_cells(new, cells as f64).ok();
        }
        if is_kept(old.defaults.until == new.defaults.until) {
            carried.until = self.until;
        }
        for (from, parameter) in old.parameters.iter().enumerate() {
            if let Some(to) = new.parameters.iter().position(|other| other.name == parameter.name)
                && is_kept(old.defaults.parameters[from] == new.defaults.parameters[to])
            {
                // A parameter that now takes no shape keeps its default.
                carried.set_shape(new, to, self.parameters[from].clone()).ok();
            }
        }
        for (from, state) in old.states.iter().enumerate() {
            if let Some(to) = new.states.iter().position(|other| other.name == state.name)
                && is_kept(old.defaults.initial[from] == new.defaults.initial[to])
                && let Ok(initial) = reread(&self.initial[from], new)
            {
                carried.initial[to] = initial;
            }
        }
        carried
    }
}

/// `initial` with its names resolved in another model.
fn reread(initial: &Initial, model: &Model) -> Result<Initial, Fault> {
    let parse = |given: &InitialFormula| InitialFormula::parse(model, &Source::new("", &given.text));
    let start = initial.start.as_ref().map(parse).transpose()?;
    let history = initial.history.as_ref().map(parse).transpose()?;
    Ok(Initial { start, history })
}
