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

#[derive(Clone)]
enum PulseTimer {
    /// Due at first + count · period, which does not drift as a running sum would, up to `last`.
    Repeating { first: f64, period: f64, count: f64, last: f64 },
    /// Due at each of these times. The next is the last.
    Listed(Vec<f64>),
    /// Due when the condition with this index turns true.
    Condition(usize),
}

impl PulseTimer {
    /// The timer of pulse `index`, for a run from 0 to `until`.
    fn new(model: &Model, program: &Program, index: usize, registers: &[f64], until: f64) -> Result<Self, Fault> {
        let written = &model.pulses[index];
        let refuse =
            |what: &str| Fault::at(written.span, format!("the {} {what}", written.label)).within(&model.source);
        let timer = match &program.pulses[index].trigger {
            Trigger::Every { period, from, to } => {
                let first = registers[from.unwrap_or(*period)];
                let last = to.map_or(f64::INFINITY, |to| registers[to]);
                let period = registers[*period];
                let named = format!("`{}` is {}", model.source.at(written.span), brief(period, 4));
                if !(period > 0.0 && period.is_finite()) {
                    return Err(refuse(&format!("needs a period above 0, but {named}")));
                }
                if last.is_nan() {
                    return Err(refuse("has no proper last time"));
                }
                let end = until.min(last);
                if (end - first.max(0.0)) / period > MAX_PULSES || period < LEAST_PERIOD_IN_SLACKS * slack(end) {
                    let fault = refuse(&format!("would come more than ten million times, as {named}"));
                    return Err(fault.hint("lengthen the period or shorten the run"));
                }
                let before_the_start = ((-first - slack(first)) / period).ceil().max(0.0);
                Self::Repeating { first, period, count: before_the_start, last }
            }
            Trigger::At(times) => {
                let mut times: Vec<f64> = times.iter().map(|time| registers[*time]).collect();
                if times.iter().any(|time| time.is_nan()) {
                    return Err(refuse("has no proper time"));
                }
                times.retain(|time| *time >= -slack(0.0));
                times.sort_by(|a, b| b.total_cmp(a));
                Self::Listed(times)
            }
            Trigger::When(condition) => Self::Condition(*condition),
        };
        if timer.due().is_nan() || timer.due() < EARLIEST_DUE {
            return Err(refuse("has no proper time"));
        }
        Ok(timer)
    }

    fn due(&self) -> f64 {
        match self {
            Self::Repeating { first, period, count, last } => {
                let time = first + count * period;
                // Rounding must not take away a pulse that falls on the last time, as 3 · 0.1 does on 0.3.
                if time - slack(time) > *last { f64::INFINITY } else { time }
            }
            Self::Listed(times) => times.last().copied().unwrap_or(f64::INFINITY),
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

    /// Lets each pulse that repeats come first within one period after t = 0, and drops those that come to an end.
    pub fn take_as_under_way(&mut self) {
        for timer in &mut self.timers {
            match timer {
                PulseTimer::Repeating { last, .. } if last.is_finite() => *timer = PulseTimer::Listed(Vec::new()),
                PulseTimer::Repeating { first, period, count, .. } => {
                    let phase = first.rem_euclid(*period);
                    *first = if phase <= slack(*first) { *period } else { phase };
                    *count = 0.0;
                }
                PulseTimer::Listed(times) => times.clear(),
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
            PulseTimer::Listed(times) if is_due => drop(times.pop()),
            PulseTimer::Repeating { .. } | PulseTimer::Listed(_) => {}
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
