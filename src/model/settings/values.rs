//! Everything that a user can change about a run without changing the equations.

use crate::base::numbers::{exact, typed};
use crate::base::{Fault, Source, Span};
use crate::language::{Term, parse_formula};
use crate::model::formulas::uses::Place;
use crate::model::{Expr, Formula, Model, Shape, number_from};

/// The tightest and the loosest relative tolerance.
const TOLERANCES: [f64; 2] = [1e-14, 0.1];
const MAX_UNTIL: f64 = 1e12;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Settings {
    pub parameters: Vec<Shape>,
    /// One for each state.
    pub initial: Vec<Initial>,
    pub until: f64,
    pub tolerance: f64,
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
    expr: Expr,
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

    pub fn parse(model: &Model, source: &Source) -> Result<Self, Fault> {
        parse_formula(&source.text).and_then(|term| Self::from_term(model, &term, source)).map_err(|f| f.within(source))
    }

    pub(in crate::model) fn from_term(model: &Model, term: &Term, source: &Source) -> Result<Self, Fault> {
        let expr = model.resolve(term, source, Place::Initial)?;
        match Formula::written_out(&expr, None) {
            Some(Formula::Number(value)) if value.is_finite() => Ok(Self::number(value)),
            Some(Formula::Number(_)) => Err(Fault::at(term.span, "this is not a finite number")),
            _ => Ok(Self { text: source.at(term.span).to_owned(), expr }),
        }
    }

    pub fn as_number(&self) -> Option<f64> {
        match self.expr {
            Expr::Number(value) => Some(value),
            _ => None,
        }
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
        Self { parameters: Vec::new(), initial: Vec::new(), until: 100.0, tolerance: 1e-7 }
    }
}

impl Settings {
    fn written_out(&self, model: &Model, given: Option<&InitialFormula>) -> Formula {
        given
            .and_then(|given| Formula::written_out(&given.expr, Some((model, self))))
            .unwrap_or(Formula::Number(f64::NAN))
    }

    pub fn start(&self, model: &Model, state: usize) -> f64 {
        let initial = &self.initial[state];
        self.written_out(model, initial.start.as_ref().or(initial.history.as_ref())).value(0.0, &[])
    }

    /// A state's course for t < 0.
    pub fn history(&self, model: &Model, state: usize) -> Formula {
        match &self.initial[state].history {
            Some(history) => self.written_out(model, Some(history)),
            None => Formula::Number(self.start(model, state)),
        }
    }

    pub fn set_shape(&mut self, model: &Model, index: usize, shape: Shape) -> Result<(), Fault> {
        let parameter = &model.parameters[index];
        if parameter.fixed && shape.number().is_err() {
            return Err(Fault::new(format!("`{}` must be a plain number: it takes no shape in time", parameter.name)));
        }
        self.parameters[index] = shape;
        Ok(())
    }

    /// Sets `NAME` to a formula in t, or `NAME.PART` to a number.
    pub fn set(&mut self, model: &Model, target: &str, value: &Source) -> Result<(), Fault> {
        let (name, part) = target.split_once('.').map_or((target, None), |(name, part)| (name, Some(part)));
        let index = model.parameter_index(name)?;
        let in_value = |fault: Fault| fault.relocate(Span::new(0, value.text.len())).within(value);
        let shape = match part {
            None => Shape::parse(value)?,
            Some(part) => {
                let mut shape = self.parameters[index].clone();
                shape.set_named(part, number_from(value)?).map_err(in_value)?;
                shape
            }
        };
        self.set_shape(model, index, shape).map_err(in_value)
    }

    pub fn set_until(&mut self, until: f64) -> Result<(), Fault> {
        if !(0.0..=MAX_UNTIL).contains(&until) {
            return Err(Fault::new(format!("the horizon `until` must be between 0 and 1e12, not {}", exact(until))));
        }
        self.until = until;
        Ok(())
    }

    pub fn set_tolerance(&mut self, tolerance: f64) -> Result<(), Fault> {
        let [tightest, loosest] = TOLERANCES;
        if !(tightest..=loosest).contains(&tolerance) {
            let given = exact(tolerance);
            return Err(Fault::new(format!("the tolerance must be between {tightest:e} and {loosest}, not {given}")));
        }
        self.tolerance = tolerance;
        Ok(())
    }
}
