//! The way from one setting of a model to another, for a change that is shown in motion.

use crate::base::numbers::round;
use crate::model::coefficients::Shape;
use crate::model::definition::{Initial, InitialFormula, Settings};

/// Few digits on the way keep the number boxes readable.
const DIGITS_ON_THE_WAY: usize = 3;

impl Settings {
    /// The settings at `share` of the way to `goal`. What is no number changes at once.
    pub fn towards(&self, goal: &Self, share: f64) -> Self {
        let mut now = goal.clone();
        if share >= 1.0 {
            return now;
        }
        for (shape, from) in now.parameters.iter_mut().zip(&self.parameters) {
            *shape = shape_between(from, shape, share);
        }
        for (initial, from) in now.initial.iter_mut().zip(&self.initial) {
            if let Some(from) = start_number(from)
                && let Some(to) = start_number(initial)
            {
                initial.start = Some(InitialFormula::number(between(from, to, share)));
            }
        }
        now.until = between(self.until, goal.until, share);
        now
    }
}

fn start_number(initial: &Initial) -> Option<f64> {
    initial.start.as_ref()?.as_number()
}

fn between(from: f64, to: f64, share: f64) -> f64 {
    if from == to {
        return to;
    }
    round((1.0 - share) * from + share * to, DIGITS_ON_THE_WAY).clamp(from.min(to), from.max(to))
}

fn shape_between(from: &Shape, to: &Shape, share: f64) -> Shape {
    if !from.has_sliders_of(to) {
        return to.clone();
    }
    to.with_numbers(from.parts().iter().zip(to.parts()).map(|(a, b)| between(*a, *b, share)).collect())
}
