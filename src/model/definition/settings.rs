//! Everything that a user can change about a run without changing the equations.

use crate::base::Fault;
use crate::base::numbers::{exact, typed};
use crate::model::coefficients::Shape;
use crate::model::formulas::Expr;

/// A tighter relative tolerance would ask for more digits than a number has.
const TIGHTEST_TOLERANCE: f64 = 1e-14;
const LOOSEST_TOLERANCE: f64 = 0.1;
const MAX_UNTIL: f64 = 1e12;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Settings {
    pub parameters: Vec<Shape>,
    /// The start and the history of each state.
    pub initial: Vec<Initial>,
    /// The horizon: the time at which a run ends.
    pub until: f64,
    pub tolerance: f64,
    /// How many cells space is cut into. With `None`, the equations decide.
    pub cells: Option<usize>,
}

/// A state at t = 0 and before. Each of the two stands in for the other where that is missing.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Initial {
    pub start: Option<InitialFormula>,
    pub history: Option<InitialFormula>,
}

/// A start or a history, which may read parameters and t.
#[derive(Clone, Debug)]
pub(crate) struct InitialFormula {
    pub text: String,
    pub(in crate::model) expr: Expr,
}

impl PartialEq for InitialFormula {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

impl InitialFormula {
    pub fn number(value: f64) -> Self {
        Self { text: typed(value), expr: Expr::Number(value) }
    }

    pub fn as_number(&self) -> Option<f64> {
        if let Expr::Number(value) = self.expr { Some(value) } else { None }
    }
}

impl Initial {
    /// The same formula for all t ≤ 0.
    pub fn throughout(given: InitialFormula) -> Self {
        match given.as_number() {
            Some(_) => Self { start: Some(given), history: None },
            None => Self { start: None, history: Some(given) },
        }
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self { parameters: Vec::new(), initial: Vec::new(), until: 100.0, tolerance: 1e-7, cells: None }
    }
}

impl Settings {
    /// Whether the parameters and the start are the same.
    pub fn has_values_of(&self, other: &Self) -> bool {
        self.parameters == other.parameters && self.initial == other.initial && self.cells == other.cells
    }

    pub fn set_until(&mut self, until: f64) -> Result<(), Fault> {
        if !(0.0..=MAX_UNTIL).contains(&until) {
            return Err(Fault::new(format!("the horizon `until` must be between 0 and 1e12, not {}", exact(until))));
        }
        self.until = until;
        Ok(())
    }

    pub fn set_tolerance(&mut self, tolerance: f64) -> Result<(), Fault> {
        if !(TIGHTEST_TOLERANCE..=LOOSEST_TOLERANCE).contains(&tolerance) {
            let given = exact(tolerance);
            return Err(Fault::new(format!(
                "the tolerance must be between {TIGHTEST_TOLERANCE:e} and {LOOSEST_TOLERANCE}, not {given}"
            )));
        }
        self.tolerance = tolerance;
        Ok(())
    }
}
