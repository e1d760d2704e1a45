//! The values of a model's formulas along a course that is given, with no run.

use std::cell::Cell;

use crate::language::select;
use crate::model::definition::{Model, Settings};
use crate::model::formulas::{Expr, Formula, Symbol};

/// After so many operations every value is NaN, and no warning is given. A warning must not hold up a drag.
const MOST_OPERATIONS: usize = 1_000_000;
/// An integral inside a formula gets so many panels. Those that matter here are of smooth coefficients.
const INNER_PANELS: usize = 4;
/// Gauss's rule of three points, as places in a panel from 0 to 1, and weights.
const GAUSS: [(f64, f64); 3] =
    [(0.112_701_665_379_258_3, 5.0 / 18.0), (0.5, 8.0 / 18.0), (0.887_298_334_620_741_7, 5.0 / 18.0)];

/// The value of each state at each time.
pub(super) type Course<'a> = dyn Fn(usize, f64) -> f64 + 'a;

pub(super) struct Trial<'a> {
    pub model: &'a Model,
    parameters: Vec<Formula>,
    starts: Vec<f64>,
    histories: Vec<Formula>,
    operations_left: Cell<usize>,
}

pub(super) fn integral(from: f64, to: f64, panels: usize, mut integrand: impl FnMut(f64) -> f64) -> f64 {
    let width = (to - from) / panels as f64;
    let mut sum = 0.0;
    for panel in 0..panels {
        for (place, weight) in GAUSS {
            sum += weight * integrand(from + (panel as f64 + place) * width);
        }
    }
    sum * width
}

impl<'a> Trial<'a> {
    pub fn new(model: &'a Model, settings: &Settings) -> Self {
        let states = 0..model.states.len();
        Self {
            model,
            parameters: settings.parameters.iter().map(|shape| shape.at(&Formula::Time)).collect(),
            starts: states.clone().map(|state| settings.start(model, state)).collect(),
            histories: states.map(|state| settings.history(model, state)).collect(),
            operations_left: Cell::new(MOST_OPERATIONS),
        }
    }

    /// A state at t = 0 or before, as the settings give it.
    pub fn given(&self, state: usize, time: f64) -> f64 {
        if time < 0.0 { self.histories[state].value(time, &[]) } else { self.starts[state] }
    }

    pub fn value(&self, expr: &Expr, now: f64, course: &Course<'_>) -> f64 {
        self.evaluate(expr, now, &[], course)
    }

    fn evaluate(&self, expr: &Expr, now: f64, dummies: &[f64], course: &Course<'_>) -> f64 {
        let Some(left) = self.operations_left.get().checked_sub(1) else {
            return f64::NAN;
        };
        self.operations_left.set(left);
        let value = |part: &Expr| self.evaluate(part, now, dummies, course);
        match expr {
            Expr::Number(number) => *number,
            Expr::Time => now,
            Expr::Dummy(level) => dummies[*level],
            Expr::Read(symbol) => self.read(*symbol, now, course),
            Expr::LookUp { symbol, time, .. } => self.read(*symbol, value(time), course),
            Expr::Start(state) => self.starts[*state],
            Expr::Unary(op, a) => op.apply(value(a)),
            Expr::Binary(op, pair) => op.apply(value(&pair[0]), value(&pair[1])),
            Expr::If(three) => select(value(&three[0]), value(&three[1]), value(&three[2])),
            Expr::Integral(three, _) => integral(value(&three[1]), value(&three[2]), INNER_PANELS, |s| {
                self.evaluate(&three[0], now, &[dummies, &[s]].concat(), course)
            }),
            Expr::Place | Expr::Spatial(..) | Expr::Root(_) | Expr::LongRun { .. } | Expr::All(..) => f64::NAN,
        }
    }

    fn read(&self, symbol: Symbol, time: f64, course: &Course<'_>) -> f64 {
        match symbol {
            Symbol::Parameter(index) => self.parameters[index].value(time, &[]),
            Symbol::State(index) => course(index, time),
            Symbol::Quantity(index) => self.evaluate(&self.model.quantities[index].formula, time, &[], course),
        }
    }
}
