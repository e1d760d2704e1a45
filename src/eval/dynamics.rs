//! A model's equations with their numbers filled in, apart from any run.

use std::sync::Arc;

use super::fields::cells_per_length;
use super::history::History;
use super::registers::{Evaluator, Steady};
use crate::model::{Model, Settings};
use crate::program::{Program, ZeroSet};

/// The registers as the setup leaves them.
pub(crate) fn constants(program: &Program, settings: &Settings) -> Vec<f64> {
    Evaluator::new(program, settings).registers().to_vec()
}

/// Gives the rates at any time and state. Its past is the history before the start.
#[derive(Clone)]
pub(crate) struct Dynamics {
    program: Arc<Program>,
    evaluator: Evaluator,
    history: History,
    /// In space, that of the wave which [`Self::steady`] is disturbed by.
    pub wavenumber: f64,
}

impl Dynamics {
    pub fn new(model: &Model, program: &Arc<Program>, settings: &Settings) -> Self {
        let before_the_start = (0..model.states.len()).map(|state| settings.history(model, state));
        Self {
            program: program.clone(),
            evaluator: Evaluator::new(program, settings),
            history: History::new(before_the_start.collect()),
            wavenumber: 0.0,
        }
    }

    /// Whether the rates read the past. A delay of 0 does not count.
    pub fn has_memory(&self) -> bool {
        let reaches_back = |offset: usize| self.evaluator.registers()[offset] != 0.0;
        self.program.sites.iter().any(|site| site.echoes && !site.is_inner && site.offset.is_none_or(reaches_back))
    }

    /// Whether the rates at rest cannot be had, as their integrals nest too deep.
    pub fn nests_too_deep(&self) -> bool {
        self.steady().nests_too_deep()
    }

    /// Whether a delay grows with t, as in x(t/2).
    pub fn has_growing_delay(&self) -> bool {
        if self.program.moving_sites.is_empty() && self.program.integrals.is_empty() {
            return false;
        }
        let longest_lag = |t: f64| {
            let rates = self.steady().rates(t, &vec![1.0; self.program.state_count]);
            rates.into_iter().flat_map(|rate| rate.influences).map(|influence| influence.lag).fold(0.0, f64::max)
        };
        // A delay that only swings with the seasons is not thousands of times longer later on.
        longest_lag(1e6) > 1e3 * (longest_lag(0.0) + longest_lag(1.0))
    }

    /// Whether the distant past keeps its weight for ever, as in an integral over all that has been.
    pub fn has_lasting_memory(&self) -> bool {
        const LATE: f64 = 1e6;
        const LEAST_SHARE: f64 = 1e-3;
        if !self.has_growing_delay() {
            return false;
        }
        self.steady().rates(LATE, &vec![1.0; self.program.state_count]).iter().any(|rate| {
            let weight_beyond = |lag: f64| -> f64 {
                rate.influences.iter().filter(|part| part.lag >= lag).map(|part| part.weight.abs()).sum()
            };
            weight_beyond(0.9 * LATE) > LEAST_SHARE * weight_beyond(0.0)
        })
    }

    /// The rates at any time and state, for a system with no memory.
    pub fn rates(&mut self, t: f64, state: &[f64], rates: &mut [f64]) {
        self.evaluator.set(t, state);
        self.evaluator.rates(&self.program, &self.history, rates);
    }

    /// The rates at a state that has always been the same.
    pub fn rates_at_rest(&self, t: f64, state: &[f64]) -> Vec<f64> {
        self.steady().rates(t, state).into_iter().map(|rate| rate.value).collect()
    }

    /// Whether `states` stay at 0 once they are all there.
    pub fn keeps_at_zero(&self, states: &[usize]) -> bool {
        self.part_kept_at_zero(states).len() == states.len()
    }

    /// The largest part of `states` that stays at 0.
    pub fn part_kept_at_zero(&self, states: &[usize]) -> Vec<usize> {
        self.program.part_kept_at_zero(states, self.evaluator.registers())
    }

    pub fn zero_set(&self, states: &[usize]) -> ZeroSet<'_> {
        ZeroSet::within(&self.program, states, self.evaluator.registers())
    }

    /// Whether a rate has a jump or a kink that depends on the state.
    pub fn has_kinks(&self) -> bool {
        !self.program.watched.is_empty()
    }

    pub fn steady(&self) -> Steady<'_> {
        let mut steady = Steady::new(&self.program, self.evaluator.registers());
        steady.wavenumber = self.wavenumber;
        steady
    }

    /// The width of a cell that resolves a front towards `state`. `None` if the equations set no width.
    pub fn cell_width_for(&self, state: &[f64]) -> Option<f64> {
        let per_length = cells_per_length(
            &self.program,
            self.program.space.as_ref()?,
            &mut self.evaluator.clone(),
            state,
            f64::INFINITY,
        );
        (per_length > 0.0).then(|| 1.0 / per_length)
    }
}
