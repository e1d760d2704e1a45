//! The numbers in a model's theorems, each with how far it can be trusted.

use super::extremes::Obstacle;
use super::limits::Limits;
use super::residents;
use crate::analysis::runs::recorder::Setup;
use crate::base::Rich;
use crate::language::{Binary, select};
use crate::model::{Expr, Formula, Property, Symbol};

/// The most operations spent on one model's theorems.
const BUDGET: usize = 2_000_000;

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
        self.doubt > 1e-6
    }
}

/// A value, or the reason why there is none.
pub(in crate::analysis) type Answer<T = Value> = Result<T, Rich>;

pub(in crate::analysis) struct Values<'a> {
    setup: &'a Setup,
    limits: Vec<(Expr, Option<usize>, Answer<Limits>)>,
    quantities: Vec<Option<Answer>>,
    budget: usize,
}

impl<'a> Values<'a> {
    pub fn new(setup: &'a Setup) -> Self {
        Self { setup, limits: Vec::new(), quantities: vec![None; setup.model.quantities.len()], budget: BUDGET }
    }

    pub fn of(&mut self, expr: &Expr) -> Answer {
        self.evaluate(expr, &[])
    }

    fn evaluate(&mut self, expr: &Expr, dummies: &[f64]) -> Answer {
        self.budget =
            self.budget.checked_sub(1).ok_or_else(|| Rich::plain("the conditions take too long to compute"))?;
        match expr {
            Expr::Number(number) => Ok(Value::exact(*number)),
            Expr::Dummy(level) => Ok(Value::exact(dummies[*level])),
            Expr::Read(Symbol::Parameter(index)) => match self.setup.settings.parameters[*index].constant() {
                Some(number) => Ok(Value::exact(number)),
                None => Err(self.setup.model.parameters[*index].symbol.clone() + " varies in time"),
            },
            Expr::Read(Symbol::Quantity(index)) => {
                let known = self.quantities[*index].clone();
                let answer = known.unwrap_or_else(|| self.of(&self.setup.model.quantities[*index].formula));
                self.quantities[*index].insert(answer).clone()
            }
            Expr::Unary(op, a) => self.evaluate(a, dummies).map(|a| Value { number: op.apply(a.number), ..a }),
            Expr::Binary(op, pair) => combine(*op, self.evaluate(&pair[0], dummies), self.evaluate(&pair[1], dummies)),
            Expr::If(three) => {
                let condition = self.evaluate(&three[0], dummies)?;
                let taken = self.evaluate(&three[if condition.number == 0.0 { 2 } else { 1 }], dummies)?;
                Ok(Value { number: select(condition.number, taken.number, taken.number), ..taken })
            }
            Expr::Root(three) => self.root(three, dummies),
            Expr::LongRun { statistic, of, without } => {
                self.limits(of, *without).map(|limits| Value { number: limits.get(*statistic), doubt: limits.doubt })
            }
            Expr::All(property, named) => Ok(Value::exact(f64::from(self.lacking(*property, named).is_empty()))),
            _ => Err(Rich::plain("a condition can hold no integral or look-up")),
        }
    }

    /// Those of the `named` parameters that are not known to have `property`.
    pub fn lacking(&mut self, property: Property, named: &[usize]) -> Vec<usize> {
        let Setup { model, settings, .. } = self.setup;
        let meant = (0..model.parameters.len())
            .filter(|i| if named.is_empty() { !model.parameters[*i].fixed } else { named.contains(i) });
        let lacks = |i: &usize| match property {
            Property::Steady => settings.parameters[*i].constant().is_none(),
            Property::Positive => {
                !self.limits(&Expr::Read(Symbol::Parameter(*i)), None).is_ok_and(|limits| limits.ever.low > 0.0)
            }
        };
        meant.filter(lacks).collect()
    }

    /// By bisection. NaN if the formula has the same sign at both ends.
    fn root(&mut self, [formula, from, to]: &[Expr; 3], dummies: &[f64]) -> Answer {
        let (mut near, mut far) = (self.evaluate(from, dummies)?.number, self.evaluate(to, dummies)?.number);
        let mut at = |x: f64| self.evaluate(formula, &[dummies, &[x]].concat());
        let (first, last) = (at(near)?, at(far)?.number);
        if first.number == 0.0 {
            return Ok(Value { number: near, ..first });
        }
        if (first.number * last).is_nan() || first.number * last > 0.0 {
            return Ok(Value::exact(f64::NAN));
        }
        for _ in 0..200 {
            let middle = 0.5 * near + 0.5 * far;
            if middle == near || middle == far {
                break;
            }
            *(if at(middle)?.number * first.number.signum() > 0.0 { &mut near } else { &mut far }) = middle;
        }
        Ok(Value { number: far, ..first })
    }

    pub fn limits(&mut self, of: &Expr, without: Option<usize>) -> Answer<Limits> {
        if let Some((.., known)) = self.limits.iter().find(|(expr, absent, _)| expr == of && *absent == without) {
            return known.clone();
        }
        let answer = match without {
            Some(population) => residents::limits(self.setup, population, of),
            None => self.limits_in_time(of),
        };
        self.limits.push((of.clone(), without, answer.clone()));
        answer
    }

    fn limits_in_time(&mut self, of: &Expr) -> Answer<Limits> {
        let Setup { model, settings, .. } = self.setup;
        if let Expr::Read(Symbol::Parameter(index)) = of {
            let symbol = &model.parameters[*index].symbol;
            return Limits::of_shape(&settings.parameters[*index])
                .map_err(|obstacle| explain(symbol.clone(), obstacle));
        }
        let written_out = |expr| Formula::written_out(expr, Some((model, settings)));
        // A shape that is only shifted or scaled keeps its exact limits.
        if let Expr::Binary(op @ (Binary::Add | Binary::Sub | Binary::Mul), pair) = of {
            match pair.each_ref().map(written_out) {
                [_, Some(Formula::Number(k))] => return Ok(self.limits(&pair[0], None)?.map(|x| op.apply(x, k))),
                [Some(Formula::Number(k)), _] => return Ok(self.limits(&pair[1], None)?.map(|x| op.apply(k, x))),
                _ => {}
            }
        }
        let limits = written_out(of).ok_or(Obstacle::Unsettled).and_then(|formula| Limits::of_formula(&formula));
        limits.map_err(|obstacle| explain(Rich::plain("a formula in the conditions"), obstacle))
    }
}

fn explain(subject: Rich, obstacle: Obstacle) -> Rich {
    subject
        + match obstacle {
            Obstacle::Unbounded => " is unbounded",
            Obstacle::Undefined => " has no value at some times",
            Obstacle::Unsettled => " has a long run that cannot be judged",
        }
}

pub(in crate::analysis) fn combine(op: Binary, a: Answer, b: Answer) -> Answer {
    // One side may settle `and` and `or`, even if the other is unknown.
    let settles = |side: &Answer| match (op, side) {
        (Binary::And, Ok(value)) => value.number == 0.0,
        (Binary::Or, Ok(value)) => value.number.abs() > 0.0,
        _ => false,
    };
    if settles(&a) || settles(&b) {
        return Ok(Value::exact(f64::from(op == Binary::Or)));
    }
    let (a, b) = (a?, b?);
    let doubt = a.doubt.max(b.doubt);
    if op.comparison_sign().is_some() && (a.number - b.number).abs() < doubt * a.number.abs().min(b.number.abs()) {
        return Err(Rich::plain("the estimate is too close to the threshold to tell"));
    }
    // Two numbers that differ by rounding alone are the same, or a tie would prove something.
    let is_tie = (a.number - b.number).abs() <= 4.0 * f64::EPSILON * a.number.abs().min(b.number.abs());
    let other = if is_tie && (op == Binary::Sub || op.comparison_sign().is_some()) { a.number } else { b.number };
    Ok(Value { number: op.apply(a.number, other), doubt })
}
