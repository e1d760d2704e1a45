//! Applies pulses to the state.

use super::schedule::PulseSchedule;
use crate::eval::Evaluator;
use crate::language::Trigger;
use crate::program::Program;
use crate::solver::step::{Equations, RunPosition};

/// The most rounds in which pulses set off one another at one time.
const MAX_CASCADE: usize = 100;
/// Finding the time of a `when` is the work of so many steps.
const EVENT_WORK: u64 = 300;
/// A `when` is crowded if it comes again within this share of t, or of the least time while t is below that.
const CROWDED_GAP: f64 = 1e-9;
const CROWDED_LEAST_TIME: f64 = 1e-3;
/// A `when` that is crowded so often in a row would never let the run pass: Zeno behaviour.
const ZENO_STREAK: usize = 3;

/// Equations that pulses can act on, with space or without.
pub(in crate::solver) trait Pulsed {
    fn program(&self) -> &Program;
    fn registers(&self) -> &[f64];
    fn evaluator(&mut self) -> &mut Evaluator;
    /// Leaves the condition of each `when` in its register.
    fn test_conditions(&mut self, t: f64, states: &[f64]);
    /// Makes the assignments of one pulse. All their values are computed from the `states` before it.
    /// It fails with a state that gets no finite value.
    fn assign(&mut self, pulse: usize, t: f64, states: &mut [f64]) -> Result<(), usize>;
}

/// Why the pulses at one time could not be applied.
pub(in crate::solver) enum PulseFailure {
    /// A pulse gave a state no finite value.
    NoValue { pulse: usize, state: usize },
    /// A `when` comes ever more often.
    Zeno { pulse: usize },
    /// Pulses set each other off without end.
    Cascade { last_pulse: usize },
}

#[derive(Clone, Copy)]
struct LastFiring {
    time: f64,
    /// How often in a row the pulse has come with hardly any time between.
    crowded_streak: usize,
}

#[derive(Clone)]
pub(super) struct Pulses {
    pub schedule: PulseSchedule,
    /// The pulses that were applied at the end of the last step, in order.
    fired: Vec<usize>,
    last_firings: Vec<LastFiring>,
}

impl Pulses {
    pub fn new(schedule: PulseSchedule, count: usize) -> Self {
        let never = LastFiring { time: f64::NEG_INFINITY, crowded_streak: 0 };
        Self { schedule, fired: Vec::new(), last_firings: vec![never; count] }
    }

    pub fn fired(&self) -> &[usize] {
        &self.fired
    }

    /// Applies the pulses that are due at `position`, in the order written. Formulas are read at `just_after`.
    pub fn apply_due(
        &mut self,
        equations: &mut impl Pulsed,
        position: &mut RunPosition,
        just_after: f64,
    ) -> Result<(), PulseFailure> {
        self.fired.clear();
        self.watch_conditions(equations, just_after, &position.state);
        for _ in 0..MAX_CASCADE {
            for pulse in 0..equations.program().pulses.len() {
                // Two of the times in a list may be the same.
                while self.schedule.take_if_due(pulse, position.t) {
                    let assigned = equations.assign(pulse, just_after, &mut position.state);
                    assigned.map_err(|state| PulseFailure::NoValue { pulse, state })?;
                    self.note_firing(equations, pulse, position.t)?;
                    self.watch_conditions(equations, just_after, &position.state);
                }
            }
            if !self.schedule.has_pending() {
                return Ok(());
            }
        }
        Err(PulseFailure::Cascade { last_pulse: self.fired.last().copied().unwrap_or_default() })
    }

    #[inline]
    fn watch_conditions(&mut self, equations: &mut impl Pulsed, t: f64, state: &[f64]) {
        if self.schedule.has_conditions() {
            equations.test_conditions(t, state);
            self.schedule.watch(equations.program(), equations.registers());
        }
    }

    fn note_firing(&mut self, equations: &mut impl Pulsed, pulse: usize, t: f64) -> Result<(), PulseFailure> {
        self.fired.push(pulse);
        if !matches!(equations.program().pulses[pulse].trigger, Trigger::When(_)) {
            return Ok(());
        }
        equations.evaluator().other_work += EVENT_WORK;
        let last = &mut self.last_firings[pulse];
        let is_crowded = t > last.time && t - last.time < CROWDED_GAP * t.max(CROWDED_LEAST_TIME);
        last.time = t;
        last.crowded_streak = if is_crowded { last.crowded_streak + 1 } else { 0 };
        if last.crowded_streak >= ZENO_STREAK {
            return Err(PulseFailure::Zeno { pulse });
        }
        Ok(())
    }
}

impl Pulsed for Equations {
    fn program(&self) -> &Program {
        &self.program
    }

    fn registers(&self) -> &[f64] {
        self.evaluator.registers()
    }

    fn evaluator(&mut self) -> &mut Evaluator {
        &mut self.evaluator
    }

    fn test_conditions(&mut self, t: f64, states: &[f64]) {
        self.evaluator.set(t, states);
        self.evaluator.run(&self.program, &self.program.conditions, &self.history);
    }

    fn assign(&mut self, pulse: usize, t: f64, states: &mut [f64]) -> Result<(), usize> {
        let Self { program, evaluator, history } = self;
        let pulse = &program.pulses[pulse];
        evaluator.failure = None;
        evaluator.set(t, states);
        evaluator.run(program, &pulse.values, history);
        for (&state, &id) in pulse.states.iter().zip(&pulse.values.results) {
            let value = evaluator.registers()[id];
            if !value.is_finite() {
                return Err(state);
            }
            states[state] = value;
        }
        Ok(())
    }
}
