//! The equations of one run.

use std::sync::Arc;

use crate::eval::{Evaluator, History};
use crate::program::Program;

/// A program with the numbers of one run, and the past that it reads.
#[derive(Clone)]
pub(in crate::solver) struct Equations {
    pub program: Arc<Program>,
    pub evaluator: Evaluator,
    pub history: History,
}

impl Equations {
    /// The rates at the time and state that the evaluator holds.
    #[inline]
    pub fn rates(&mut self, rates: &mut [f64]) {
        self.evaluator.rates(&self.program, &self.history, rates);
    }

    #[inline]
    pub fn rates_at(&mut self, t: f64, state: &[f64], rates: &mut [f64]) {
        self.evaluator.set(t, state);
        self.rates(rates);
    }

    /// Sets the evaluator to time `t` on the step being tried.
    #[inline]
    pub fn set_on_trial(&mut self, t: f64) {
        self.evaluator.set_from(t, &self.history);
    }
}
