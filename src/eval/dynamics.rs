//! A model's equations with their numbers filled in, apart from any run.

use std::sync::Arc;

use super::history::History;
use super::registers::{Evaluator, Steady};
use crate::model::{Model, Settings};
use crate::program::Program;

/// The registers as the setup leaves them.
pub(crate) fn constants(program: &Program, settings: &Settings) -> Vec<f64> {
    Evaluator::new(program, settings).registers().to_vec()
}

/// Gives the rates at any time and state. Its past is the history before the start.
pub(crate) struct Dynamics {
    program: Arc<Program>,
    evaluator: Evaluator,
    history: History,
}

impl Dynamics {
    pub fn new(model: &Model, program: &Arc<Program>, settings: &Settings) -> Self {
        let before_the_start = (0..model.states.len()).map(|state| settings.history(model, state));
        Self {
            program: program.clone(),
            evaluator: Evaluator::new(program, settings),
            history: History::new(before_the_start.collect()),
        }
    }

    /// Whether the rates read the past. A delay of 0 does not count.
    pub fn has_memory(&self) -> bool {
        let reaches_back = |offset: usize| self.evaluator.registers()[offset] != 0.0;
        self.program.sites.iter().any(|site| site.echoes && !site.is_inner && site.offset.is_none_or(reaches_back))
    }

    /// The rates at any time and state, for a system with no memory.
    pub fn rates(&mut self, t: f64, state: &[f64], rates: &mut [f64]) {
        self.evaluator.set(t, state);
        self.evaluator.rates(&self.program, &self.history, rates);
    }

    /// Whether `states` stay at 0 once they are all there.
    pub fn keeps_at_zero(&self, states: &[usize]) -> bool {
        self.program.leaving_zero(states, self.evaluator.registers()).is_none()
    }

    pub fn steady(&self) -> Steady<'_> {
        Steady::new(&self.program, self.evaluator.registers())
    }
}
