//! When each pulse is due.

use crate::base::Fault;
use crate::base::numbers::brief;
use crate::eval::slack;
use crate::language::Trigger;
use crate::model::Model;
use crate::program::Program;

const MAX_PULSES: f64 = 1e7;
/// Pulses that are fewer slacks apart than this could not be told apart at the end of the run.
const LEAST_PERIOD_IN_SLACKS: f64 = 100.0;
/// A first time that rounding has put further before 0 than this is not to be trusted.
const EARLIEST_DUE: f64 = -1e-6;

#[derive(Clone, Copy)]
enum PulseTimer {
    /// Due at first + count · period, which does not drift as a running sum would.
    Repeating { first: f64, period: f64, count: f64 },
    /// Due at this time, which is infinite once it has passed.
    Once(f64),
    /// Due when the condition with this index turns true.
    Condition(usize),
}

impl PulseTimer {
    /// The timer of pulse `index`, for a run from 0 to `until`.
    fn new(model: &Model, program: &Program, index: usize, registers: &[f64], until: f64) -> Result<Self, Fault> {
        let written = &model.pulses[index];
        let refuse =
            |what: &str| Fault::at(written.span, format!("the {} {what}", written.label)).within(&model.source);
        let timer = match program.pulses[index].trigger {
            Trigger::Every { period, from } => {
                let first = registers[from.unwrap_or(period)];
                let period = registers[period];
                let named = format!("`{}` is {}", model.source.at(written.span), brief(period, 4));
                if !(period > 0.0 && period.is_finite()) {
                    return Err(refuse(&format!("needs a period above 0, but {named}")));
                }
                if (until - first.max(0.0)) / period > MAX_PULSES || period < LEAST_PERIOD_IN_SLACKS * slack(until) {
                    let fault = refuse(&format!("would come more than ten million times, as {named}"));
                    return Err(fault.hint("lengthen the period or shorten the run"));
                }
                let before_the_start = ((-first - slack(first)) / period).ceil().max(0.0);
                Self::Repeating { first, period, count: before_the_start }
            }
            Trigger::At(time) if registers[time] < -slack(0.0) => Self::Once(f64::INFINITY),
            Trigger::At(time) => Self::Once(registers[time]),
            Trigger::When(condition) => Self::Condition(condition),
        };
        if timer.due().is_nan() || timer.due() < EARLIEST_DUE {
            return Err(refuse("has no proper time"));
        }
        Ok(timer)
    }

    fn due(self) -> f64 {
        match self {
            Self::Repeating { first, period, count } => first + count * period,
            Self::Once(time) => time,
            Self::Condition(_) => f64::INFINITY,
        }
    }
}

/// What is known of the condition of a `when` pulse.
#[derive(Clone, Copy)]
struct WatchedCondition {
    /// It held when it was last seen.
    held: bool,
    /// It has turned true, and its pulse is yet to be applied.
    is_pending: bool,
}

#[derive(Clone)]
pub(super) struct PulseSchedule {
    timers: Vec<PulseTimer>,
    conditions: Vec<WatchedCondition>,
}

impl PulseSchedule {
    pub fn new(model: &Model, program: &Program, registers: &[f64], until: f64) -> Result<Self, Fault> {
        let timers = (0..program.pulses.len()).map(|index| PulseTimer::new(model, program, index, registers, until));
        // A condition that holds from the start has not turned true.
        let at_start = WatchedCondition { held: true, is_pending: false };
        Ok(Self {
            timers: timers.collect::<Result<_, _>>()?,
            conditions: vec![at_start; program.conditions.results.len()],
        })
    }

    /// Lets each pulse that repeats come first within one period after t = 0, and drops those that come once.
    pub fn take_as_under_way(&mut self) {
        for timer in &mut self.timers {
            match timer {
                PulseTimer::Repeating { first, period, count } => {
                    let phase = first.rem_euclid(*period);
                    *first = if phase <= slack(*first) { *period } else { phase };
                    *count = 0.0;
                }
                PulseTimer::Once(time) => *time = f64::INFINITY,
                PulseTimer::Condition(_) => {}
            }
        }
    }

    /// The time of the next pulse that does not wait for a condition.
    pub fn next(&self) -> f64 {
        self.timers.iter().map(|timer| timer.due()).fold(f64::INFINITY, f64::min)
    }

    /// Whether pulse `index` is due at `t`. If so, it moves on to its next time.
    pub fn take_if_due(&mut self, index: usize, t: f64) -> bool {
        let timer = &mut self.timers[index];
        let is_due = timer.due() <= t + slack(t);
        match timer {
            PulseTimer::Condition(condition) => return std::mem::take(&mut self.conditions[*condition].is_pending),
            PulseTimer::Repeating { count, .. } if is_due => *count += 1.0,
            PulseTimer::Once(time) if is_due => *time = f64::INFINITY,
            PulseTimer::Repeating { .. } | PulseTimer::Once(_) => {}
        }
        is_due
    }

    #[inline]
    pub fn has_conditions(&self) -> bool {
        !self.conditions.is_empty()
    }

    #[inline]
    pub fn has_pending(&self) -> bool {
        self.conditions.iter().any(|condition| condition.is_pending)
    }

    /// Whether a condition holds in `registers` that did not when it was last seen.
    pub fn has_turned_true(&self, program: &Program, registers: &[f64]) -> bool {
        truths(program, registers).zip(&self.conditions).any(|(holds, condition)| holds && !condition.held)
    }

    /// Takes note of the conditions as they stand in `registers`.
    pub fn watch(&mut self, program: &Program, registers: &[f64]) {
        for (holds, condition) in truths(program, registers).zip(&mut self.conditions) {
            condition.is_pending |= holds && !condition.held;
            condition.held = holds;
        }
    }
}

/// Whether each condition holds. One that is NaN does not.
fn truths(program: &Program, registers: &[f64]) -> impl Iterator<Item = bool> {
    program.conditions.results.iter().map(|id| registers[*id].abs() > 0.0)
}
