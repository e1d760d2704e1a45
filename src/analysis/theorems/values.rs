//! The numbers in a model's theorems, each with how far it can be trusted.

use super::limits::Limits;
use super::no_value::{NoLimits, NoValue};
use super::residents::limits_without;
use crate::analysis::setup::Setup;
use crate::language::{Binary, select};
use crate::model::{Expr, Formula, Property, Symbol};

/// The most operations spent on one model's theorems.
const MOST_OPERATIONS: usize = 2_000_000;
/// The longest period whose generations are all looked at.
const MOST_GENERATIONS: f64 = 1e5;
const MOST_BISECTIONS: usize = 200;
/// A value with no more doubt than this is right in every digit that is shown.
const INVISIBLE_DOUBT: f64 = 1e-6;
/// Two numbers that differ by this share differ by rounding alone.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Value {
    pub number: f64,
    /// The relative error that it may have. 0 means exact.
    pub doubt: f64,
}

impl Value {
    fn exact(number: f64) -> Self {
        Self { number, doubt: 0.0 }
    }

    /// Whether it is marked as an estimate. What a solver gives to many digits is not.
    pub fn is_estimate(self) -> bool {
        self.doubt > INVISIBLE_DOUBT
    }

    /// The value as the outcome of a test. NaN is neither true nor false.
    pub(super) fn truth(self) -> Option<bool> {
        if self.number.is_nan() { None } else { Some(self.number != 0.0) }
    }
}

/// A value, or the reason why there is none.
pub(super) type Answer<T = Value> = Result<T, NoValue>;

struct CachedLimits {
    of: Expr,
    /// The population that is left out.
    without: Option<usize>,
    answer: Answer<Limits>,
}

/// Evaluates the formulas in the theorems for one setting, and remembers what is dear to compute.
pub(super) struct Values<'a> {
    pub setup: &'a Setup,
    cached_limits: Vec<CachedLimits>,
    cached_quantities: Vec<Option<Answer>>,
    operations_left: usize,
}

impl<'a> Values<'a> {
    pub fn new(setup: &'a Setup) -> Self {
        Self {
            setup,
            cached_limits: Vec::new(),
            cached_quantities: vec![None; setup.model.quantities.len()],
            operations_left: MOST_OPERATIONS,
        }
    }

    pub fn of(&mut self, expr: &Expr) -> Answer {
        self.evaluate(expr, &[])
    }

    /// `dummies` are the values of the variables of the enclosing roots.
    fn evaluate(&mut self, expr: &Expr, dummies: &[f64]) -> Answer {
        if self.operations_left == 0 {
            return Err(NoValue::TooCostly);
        }
        self.operations_left -= 1;
        match expr {
            Expr::Number(number) => Ok(Value::exact(*number)),
            Expr::Dummy(level) => Ok(Value::exact(dummies[*level])),
            Expr::Read(Symbol::Parameter(index)) => self.parameter(*index),
            Expr::Read(Symbol::Quantity(index)) => self.quantity(*index),
            Expr::Unary(op, a) => {
                let a = self.evaluate(a, dummies)?;
                Ok(Value { number: op.apply(a.number), ..a })
            }
            Expr::Binary(op, pair) => combine(*op, self.evaluate(&pair[0], dummies), self.evaluate(&pair[1], dummies)),
            Expr::If(parts) => self.choice(parts, dummies),
            Expr::Root(parts) => self.root(parts, dummies),
            Expr::LongRun { statistic, of, without } => {
                let limits = self.limits(of, *without)?;
                Ok(Value { number: limits.get(*statistic), doubt: limits.doubt })
            }
            Expr::All(property, named) => Ok(Value::exact(f64::from(self.lacking(*property, named).is_empty()))),
            Expr::Time
            | Expr::Place
            | Expr::Spatial(..)
            | Expr::Read(Symbol::State(_))
            | Expr::LookUp { .. }
            | Expr::Start(_)
            | Expr::Integral(..) => Err(NoValue::ReadsTheRun),
        }
    }

    fn parameter(&self, index: usize) -> Answer {
        match self.setup.settings.parameters[index].constant() {
            Some(number) => Ok(Value::exact(number)),
            None => Err(NoValue::VaryingParameter(self.setup.model.parameters[index].symbol.clone())),
        }
    }

    fn quantity(&mut self, index: usize) -> Answer {
        if let Some(known) = &self.cached_quantities[index] {
            return known.clone();
        }
        let answer = self.of(&self.setup.model.quantities[index].formula);
        self.cached_quantities[index] = Some(answer.clone());
        answer
    }

    /// Only the branch that is taken needs a value.
    fn choice(&mut self, [condition, yes, no]: &[Expr; 3], dummies: &[f64]) -> Answer {
        let condition = self.evaluate(condition, dummies)?;
        let taken = self.evaluate(if condition.number == 0.0 { no } else { yes }, dummies)?;
        // `select` passes on a condition that is NaN.
        Ok(Value { number: select(condition.number, taken.number, taken.number), ..taken })
    }

    /// The root by bisection, or NaN if the formula has the same sign at both ends.
    fn root(&mut self, [formula, from, to]: &[Expr; 3], dummies: &[f64]) -> Answer {
        let mut near = self.evaluate(from, dummies)?.number;
        let mut far = self.evaluate(to, dummies)?.number;
        let mut at = |x: f64| self.evaluate(formula, &[dummies, &[x]].concat());
        let first = at(near)?;
        let last = at(far)?;
        if first.number == 0.0 {
            return Ok(Value { number: near, ..first });
        }
        let product = first.number * last.number;
        if product.is_nan() || product > 0.0 {
            return Ok(Value::exact(f64::NAN));
        }
        for _ in 0..MOST_BISECTIONS {
            let middle = 0.5 * near + 0.5 * far;
            if middle == near || middle == far {
                break;
            }
            if at(middle)?.number * first.number.signum() > 0.0 {
                near = middle;
            } else {
                far = middle;
            }
        }
        Ok(Value { number: far, ..first })
    }

    /// Those of the `named` parameters that are not known to have `property`. To name none is to name
    /// all that take a shape.
    pub fn lacking(&mut self, property: Property, named: &[usize]) -> Vec<usize> {
        let parameters = &self.setup.model.parameters;
        let is_meant = |index: &usize| if named.is_empty() { !parameters[*index].fixed } else { named.contains(index) };
        (0..parameters.len()).filter(is_meant).filter(|index| !self.has(property, *index)).collect()
    }

    fn has(&mut self, property: Property, parameter: usize) -> bool {
        match property {
            Property::Steady => self.setup.settings.parameters[parameter].constant().is_some(),
            Property::Positive => self.parameter_limits(parameter).is_ok_and(|limits| limits.ever.low > 0.0),
        }
    }

    /// The limits by which a parameter's sign is told.
    pub fn parameter_limits(&mut self, index: usize) -> Answer<Limits> {
        let parameter = Expr::Read(Symbol::Parameter(index));
        // What is positive at all times is so at the whole ones.
        if self.setup.model.has_generations
            && let Ok(limits) = self.limits_in_time(&parameter)
            && limits.ever.low > 0.0
        {
            return Ok(limits);
        }
        self.limits(&parameter, None)
    }

    fn limits(&mut self, of: &Expr, without: Option<usize>) -> Answer<Limits> {
        if let Some(known) = self.cached_limits.iter().find(|known| known.of == *of && known.without == without) {
            return known.answer.clone();
        }
        let answer = match without {
            Some(population) => limits_without(self.setup, population, of).map_err(|why| NoValue::LongRunWithout {
                population: self.setup.model.populations[population].name.clone(),
                why,
            }),
            None if self.setup.model.has_generations => self.limits_in_generations(of),
            None => self.limits_in_time(of),
        };
        self.cached_limits.push(CachedLimits { of: of.clone(), without, answer: answer.clone() });
        answer
    }

    /// Generations see a coefficient at the whole times only.
    fn limits_in_generations(&mut self, of: &Expr) -> Answer<Limits> {
        let Setup { model, settings, .. } = self.setup;
        let unsettled = NoValue::FormulaLimits(NoLimits::Unsettled);
        let formula = Formula::written_out(of, Some((model, settings))).ok_or(unsettled.clone())?;
        if let Some(period) = self.setup.common_period().filter(|period| *period <= MOST_GENERATIONS) {
            return Limits::of_generations(&formula, period.round() as u32).map_err(NoValue::FormulaLimits);
        }
        let limits = self.limits_in_time(of)?;
        // Whole times fall evenly all over one cycle that is out of step with them.
        let timing = self.setup.timing();
        let has_one_cycle = !timing.drifts && timing.periods.windows(2).all(|pair| pair[0] == pair[1]);
        if has_one_cycle || limits.long_run.width() == 0.0 { Ok(limits) } else { Err(unsettled) }
    }

    fn limits_in_time(&mut self, of: &Expr) -> Answer<Limits> {
        let Setup { model, settings, .. } = self.setup;
        if let Expr::Read(Symbol::Parameter(index)) = of {
            return Limits::of_shape(&settings.parameters[*index])
                .map_err(|why| NoValue::ParameterLimits { symbol: model.parameters[*index].symbol.clone(), why });
        }
        let written_out = |expr| Formula::written_out(expr, Some((model, settings)));
        // A shape that is only shifted or scaled keeps its exact limits.
        if let Expr::Binary(op @ (Binary::Add | Binary::Sub | Binary::Mul), pair) = of {
            let [left, right] = &**pair;
            if let Some(Formula::Number(k)) = written_out(right) {
                return Ok(self.limits(left, None)?.map(|x| op.apply(x, k)));
            }
            if let Some(Formula::Number(k)) = written_out(left) {
                return Ok(self.limits(right, None)?.map(|x| op.apply(k, x)));
            }
        }
        let formula = written_out(of).ok_or(NoValue::FormulaLimits(NoLimits::Unsettled))?;
        Limits::of_formula(&formula).map_err(NoValue::FormulaLimits)
    }
}

/// Whether one side decides an `and` or an `or`, even if the other is unknown.
fn decides(op: Binary, side: &Answer) -> bool {
    match (op, side) {
        (Binary::And, Ok(value)) => value.number == 0.0,
        (Binary::Or, Ok(value)) => value.number.abs() > 0.0,
        _ => false,
    }
}

pub(super) fn combine(op: Binary, a: Answer, b: Answer) -> Answer {
    if decides(op, &a) || decides(op, &b) {
        return Ok(Value::exact(f64::from(op == Binary::Or)));
    }
    let (a, b) = (a?, b?);
    let doubt = a.doubt.max(b.doubt);
    let gap = (a.number - b.number).abs();
    let size = a.number.abs().min(b.number.abs());
    let is_comparison = op.comparison_sign().is_some();
    if is_comparison && gap < doubt * size {
        return Err(NoValue::TooCloseToTell);
    }
    // Two numbers that differ by rounding alone are the same, or a tie would prove something.
    let is_tie = gap <= ROUNDING * size && (is_comparison || op == Binary::Sub);
    let right = if is_tie { a.number } else { b.number };
    Ok(Value { number: op.apply(a.number, right), doubt })
}
