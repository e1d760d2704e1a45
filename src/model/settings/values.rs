//! The formulas and the numbers that a model has under some settings.

use super::starts::order_of_starts;
use crate::model::definition::{InitialFormula, Model, Settings};
use crate::model::formulas::{Expr, Formula, Symbol, SymbolMeaning, inline};

impl Formula {
    /// `expr` with no names left in it. `None` if it reads the state, integrates, or is too long.
    /// Without a `context` it may read no name at all. One that differs over space is `None` too.
    pub fn written_out(expr: &Expr, context: Option<(&Model, &Settings)>) -> Option<Self> {
        if context.is_some_and(|(model, _)| model.space.is_some() && model.uses(expr).space) {
            return None;
        }
        Self::written_out_in_space(expr, context)
    }

    /// The same, with the place as input 0.
    fn written_out_in_space(expr: &Expr, context: Option<(&Model, &Settings)>) -> Option<Self> {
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
    /// A state's value at t = 0. In space, that is its mean.
    pub fn start(&self, model: &Model, state: usize) -> f64 {
        let profile = self.start_profile(model, state);
        match self.ends_of_space(model) {
            Some(ends) => mean_over(&profile, ends),
            None => profile.value(0.0, &[]),
        }
    }

    /// A state's course for t < 0. In space, that is its course in the middle.
    pub fn history(&self, model: &Model, state: usize) -> Formula {
        match (self.history_profile(model, state), self.ends_of_space(model)) {
            (Some(profile), Some([left, right])) => profile.substitute(&Formula::Time, &[0.5 * (left + right)]),
            (Some(course), None) => course,
            (None, _) => Formula::Number(self.start(model, state)),
        }
    }

    /// A state at t = 0, as a formula whose only variable stands for the place.
    pub fn start_profile(&self, model: &Model, state: usize) -> Formula {
        let start = self.initial[state].at_start().map(|given| self.written_out(model, given));
        start.unwrap_or(Formula::Number(f64::NAN)).at_time(&Formula::Number(0.0)).with_inputs(&|_| Formula::Time)
    }

    /// A state for t < 0, with the place as input 0. `None` if it has always been as it starts.
    pub fn history_profile(&self, model: &Model, state: usize) -> Option<Formula> {
        Some(self.written_out(model, self.initial[state].history.as_ref()?))
    }

    /// Where space begins and ends, if the model has one.
    pub fn ends_of_space(&self, model: &Model) -> Option<[f64; 2]> {
        let value =
            |end: &Expr| Formula::written_out(end, Some((model, self))).map_or(f64::NAN, |end| end.value(0.0, &[]));
        Some(model.space.as_ref()?.ends.each_ref().map(value))
    }

    fn written_out(&self, model: &Model, given: &InitialFormula) -> Formula {
        let wanted = given.starts_read();
        if wanted.is_empty() {
            return self.written_out_with(model, given, &[]);
        }
        // Starts that need each other have no value.
        let mut starts = vec![Formula::Number(f64::NAN); self.initial.len()];
        for state in order_of_starts(&self.initial, wanted).unwrap_or_default() {
            if let Some(other) = self.initial[state].at_start() {
                starts[state] = self.written_out_with(model, other, &starts).at_time(&Formula::Number(0.0));
            }
        }
        self.written_out_with(model, given, &starts)
    }

    /// `starts` has each start that `given` reads.
    fn written_out_with(&self, model: &Model, given: &InitialFormula, starts: &[Formula]) -> Formula {
        let mut expr = given.expr.clone();
        expr.change_all(&|part| {
            if let Expr::Start(state) = *part {
                *part = as_expr(&starts[state]);
            }
        });
        Formula::written_out_in_space(&expr, Some((model, self))).unwrap_or(Formula::Number(f64::NAN))
    }
}

/// A formula in the place alone, as it would have been typed.
fn as_expr(formula: &Formula) -> Expr {
    match formula {
        Formula::Number(value) => Expr::Number(*value),
        Formula::Input(_) => Expr::Place,
        Formula::Unary(op, a) => Expr::Unary(*op, Box::new(as_expr(a))),
        Formula::Binary(op, pair) => Expr::Binary(*op, Box::new(pair.each_ref().map(as_expr))),
        Formula::If(three) => Expr::If(Box::new(three.each_ref().map(as_expr))),
        // With the time filled in, these have become numbers.
        Formula::Time | Formula::Sampled(..) => Expr::Number(f64::NAN),
    }
}

/// The mean of a profile, by the midpoint rule. A run takes it more exactly, from its cells.
fn mean_over(profile: &Formula, [left, right]: [f64; 2]) -> f64 {
    const POINTS: u32 = 1000;
    if let Formula::Number(value) = profile {
        return *value;
    }
    let at = |point: u32| profile.value(left + (right - left) * (f64::from(point) + 0.5) / f64::from(POINTS), &[]);
    (0..POINTS).map(at).sum::<f64>() / f64::from(POINTS)
}
