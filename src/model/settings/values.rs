//! The formulas and the numbers that a model has under some settings.

use super::starts::order_of_starts;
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
        match self.initial[state].at_start() {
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
        let wanted = given.starts_read();
        if wanted.is_empty() {
            return self.written_out_with(model, given, &[]);
        }
        // Starts that need each other have no value.
        let mut starts = vec![f64::NAN; self.initial.len()];
        for state in order_of_starts(&self.initial, wanted).unwrap_or_default() {
            if let Some(other) = self.initial[state].at_start() {
                starts[state] = self.written_out_with(model, other, &starts).value(0.0, &[]);
            }
        }
        self.written_out_with(model, given, &starts)
    }

    /// `starts` has the value of each start that `given` reads.
    fn written_out_with(&self, model: &Model, given: &InitialFormula, starts: &[f64]) -> Formula {
        let mut expr = given.expr.clone();
        expr.change_all(&|part| {
            if let Expr::Start(state) = *part {
                *part = Expr::Number(starts[state]);
            }
        });
        Formula::written_out(&expr, Some((model, self))).unwrap_or(Formula::Number(f64::NAN))
    }
}
