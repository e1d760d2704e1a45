//! The formulas and the numbers that a model has under some settings.

use crate::model::definition::{InitialFormula, Model, Settings};
use crate::model::formulas::{Expr, Formula, Symbol, SymbolMeaning, inline};

impl Formula {
    /// `expr` with no names left in it. `None` if it reads the state, integrates, or is too long.
    /// Without a `context` it may read no name at all.
    pub fn written_out(expr: &Expr, context: Option<(&Model, &Settings)>) -> Option<Self> {
        inline(expr, |symbol, time| {
            let (model, settings) = context?;
            match symbol {
                Symbol::Parameter(index) => Some(SymbolMeaning::Course(settings.parameters[index].at(time))),
                Symbol::Quantity(index) => Some(SymbolMeaning::Definition(&model.quantities[index].formula)),
                Symbol::State(_) => None,
            }
        })
    }
}

impl Settings {
    /// A state's value at t = 0.
    pub fn start(&self, model: &Model, state: usize) -> f64 {
        let initial = &self.initial[state];
        match initial.start.as_ref().or(initial.history.as_ref()) {
            Some(given) => self.written_out(model, given).value(0.0, &[]),
            None => f64::NAN,
        }
    }

    /// A state's course for t < 0.
    pub fn history(&self, model: &Model, state: usize) -> Formula {
        match &self.initial[state].history {
            Some(history) => self.written_out(model, history),
            None => Formula::Number(self.start(model, state)),
        }
    }

    fn written_out(&self, model: &Model, given: &InitialFormula) -> Formula {
        Formula::written_out(&given.expr, Some((model, self))).unwrap_or(Formula::Number(f64::NAN))
    }
}
