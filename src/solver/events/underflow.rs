//! Carries a population that is too small for a number, so that it can come back.
//!
//! So near 0, the equations are linear in it, and it has no effect on the rest. Its whole course can
//! then be multiplied by a constant, a *lift*, with no change to what follows. The lifts are counted,
//! and undone as it grows again.

use crate::eval::slack;
use crate::model::{Model, Symbol};
use crate::solver::step::{Equations, RunPosition};

const LIFT: f64 = 1e20;
/// A state is lifted when it falls below the first, and lowered again when it rises above the second.
const LIFT_BELOW: f64 = 1e-280;
const LOWER_ABOVE: f64 = 1e-200;
/// The states that it is tied to are lifted with it, if they are below this.
const TINY: f64 = 1e-230;
/// A past that is larger than this could be felt once it is lifted.
const HIGHEST_PAST: f64 = 1e-60;
/// Each lift takes some 200 steps, so a population is given up at about 1e-10000.
const MOST_LIFTS: u32 = 486;
/// A rate that a lift changes by more than this share is not linear in what was lifted.
const LINEAR_WITHIN: f64 = 1e-9;

/// States whose whole course must be multiplied by a factor.
pub(in crate::solver) struct Shift {
    pub states: Vec<usize>,
    pub factor: f64,
}

#[derive(Clone)]
pub(in crate::solver) struct Underflow {
    /// How often each state has been lifted.
    lifts: Vec<u32>,
    has_lifts: bool,
}

impl Underflow {
    pub fn new(state_count: usize) -> Self {
        Self { lifts: vec![0; state_count], has_lifts: false }
    }

    /// The logarithm of what a state must be multiplied by to be true.
    pub fn log_factor(&self, state: usize) -> f64 {
        -f64::from(self.lifts[state]) * LIFT.ln()
    }

    #[inline]
    pub fn needs_care(&self, states: &[f64]) -> bool {
        self.has_lifts || states.iter().any(|value| is_about_to_underflow(*value))
    }

    /// The lift or the lowering that is due, which is counted as done. `reach` is how far back the past is read.
    pub fn shift(&mut self, equations: &Equations, position: &RunPosition, reach: f64) -> Option<Shift> {
        for (state, value) in position.state.iter().enumerate() {
            let shift = if self.lifts[state] > 0 && value.abs() > LOWER_ABOVE {
                Some(self.lower(state, equations, position))
            } else if is_about_to_underflow(*value) && self.lifts[state] < MOST_LIFTS {
                self.lift(state, equations, position, reach)
            } else {
                None
            };
            if shift.is_some() {
                self.has_lifts = self.lifts.iter().any(|lifts| *lifts > 0);
                return shift;
            }
        }
        None
    }

    fn lift(&mut self, state: usize, equations: &Equations, position: &RunPosition, reach: f64) -> Option<Shift> {
        let is_tiny = |state: &usize| {
            position.state[*state].abs() < TINY
                && equations.history.peak_since(*state, position.t - reach) < HIGHEST_PAST
        };
        let tiny: Vec<usize> = (0..self.lifts.len()).filter(is_tiny).collect();
        let unfed = equations.program.part_kept_at_zero(&tiny, equations.evaluator.registers());
        if !unfed.contains(&state) {
            return None;
        }
        let (states, is_linear) = tied_states(state, &unfed, LIFT, equations, position);
        if !is_linear {
            return None;
        }
        for state in &states {
            self.lifts[*state] += 1;
        }
        Some(Shift { states, factor: LIFT })
    }

    fn lower(&mut self, state: usize, equations: &Equations, position: &RunPosition) -> Shift {
        let lifted: Vec<usize> = (0..self.lifts.len()).filter(|state| self.lifts[*state] > 0).collect();
        let (states, _) = tied_states(state, &lifted, 1.0 / LIFT, equations, position);
        for state in &states {
            self.lifts[*state] -= 1;
        }
        Shift { states, factor: 1.0 / LIFT }
    }

    /// Undoes the lifts in a run's `outputs`. A tiny quantity is taken to follow the state that is least lifted.
    #[inline]
    pub fn restore(&self, model: &Model, outputs: &mut [f64]) {
        if !self.has_lifts {
            return;
        }
        let fewest = self.lifts.iter().copied().filter(|lifts| *lifts > 0).min().unwrap_or(0);
        for (index, value) in outputs.iter_mut().enumerate() {
            let lifts = match model.series.get(index).map(|series| series.source) {
                Some(Symbol::State(state)) => self.lifts[state],
                _ if value.abs() < LOWER_ABOVE * LIFT => fewest,
                _ => 0,
            };
            *value /= LIFT.powi(lifts as i32);
        }
    }
}

fn is_about_to_underflow(value: f64) -> bool {
    value != 0.0 && value.abs() < LIFT_BELOW
}

/// `state`, and those of `candidates` that feed it or are fed by it, so that all must be multiplied by
/// `factor` together. Also whether that leaves every rate as it should be.
fn tied_states(
    state: usize,
    candidates: &[usize],
    factor: f64,
    equations: &Equations,
    position: &RunPosition,
) -> (Vec<usize>, bool) {
    let before = rates_with(&[], factor, equations, position);
    let unsettled = |states: &[usize]| -> Vec<usize> {
        let after = rates_with(states, factor, equations, position);
        let differs =
            |i: &usize| (after[*i] - before[*i]).abs() > LINEAR_WITHIN * before[*i].abs().max(position.state[*i].abs());
        (0..before.len()).filter(differs).collect()
    };
    let mut states = vec![state];
    loop {
        let disturbed = unsettled(&states);
        if disturbed.is_empty() {
            return (states, true);
        }
        // One that feeds the group is not disturbed itself, but disturbs the group when it alone is multiplied.
        let is_tied = |other: &&usize| {
            !states.contains(other)
                && (disturbed.contains(other) || unsettled(&[**other]).iter().any(|fed| states.contains(fed)))
        };
        let tied: Vec<usize> = candidates.iter().filter(is_tied).copied().collect();
        if tied.is_empty() {
            return (states, false);
        }
        states.extend(tied);
    }
}

/// The rates with the course of `states` multiplied by `factor`, and their own rates divided by it again.
fn rates_with(states: &[usize], factor: f64, equations: &Equations, position: &RunPosition) -> Vec<f64> {
    let mut equations = equations.clone();
    let mut values = position.state.clone();
    for state in states {
        values[*state] *= factor;
        equations.history.rescale(*state, factor);
    }
    equations.evaluator.clear_tables();
    let mut rates = vec![0.0; values.len()];
    equations.rates_at(position.t + slack(position.t), &values, &mut rates);
    for state in states {
        rates[*state] /= factor;
    }
    rates
}
