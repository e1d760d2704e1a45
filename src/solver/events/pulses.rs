//! When each pulse is due, and what it does.

use crate::base::Fault;
use crate::base::numbers::brief;
use crate::eval::Evaluator;
use crate::eval::slack;
use crate::language::Trigger;
use crate::model::Model;
use crate::program::Program;
use crate::solver::Solver;

const MAX_PULSES: f64 = 1e7;
/// The most rounds in which pulses set off one another at one time.
const MAX_CASCADE: usize = 100;

#[derive(Clone, Copy)]
enum PulseTimer {
    /// Due at first + count · period, which does not drift as a running sum would.
    Repeating {
        first: f64,
        period: f64,
        count: f64,
    },
    Once(f64),
    /// Its place among the conditions.
    Condition(usize),
}

impl PulseTimer {
    fn due(self) -> f64 {
        match self {
            Self::Repeating { first, period, count } => first + count * period,
            Self::Once(time) => time,
            Self::Condition(_) => f64::INFINITY,
        }
    }
}

#[derive(Clone)]
pub(in crate::solver) struct PulseSchedule {
    timers: Vec<PulseTimer>,
    /// Whether each condition held when it was last seen.
    pub held: Vec<bool>,
    /// Whether each has turned true, and its pulse is yet to be applied.
    pub turned: Vec<bool>,
    fired: Vec<usize>,
    /// For each pulse: when it last came, and how often in a row with hardly any time between.
    last: Vec<(f64, usize)>,
}

impl PulseSchedule {
    pub fn new(model: &Model, program: &Program, evaluator: &Evaluator, until: f64) -> Result<Self, Fault> {
        let value = |id: usize| evaluator.registers()[id];
        let mut timers = Vec::new();
        for (pulse, written) in program.pulses.iter().zip(&model.pulses) {
            let refuse =
                |what: String| Fault::at(written.span, format!("the {} {what}", written.label)).within(&model.source);
            let timer = match pulse.trigger {
                Trigger::Every { period, from } => {
                    let (first, period) = (value(from.unwrap_or(period)), value(period));
                    let named = format!("`{}` is {}", model.source.at(written.span), brief(period, 4));
                    if !(period > 0.0 && period.is_finite()) {
                        return Err(refuse(format!("needs a period above 0, but {named}")));
                    }
                    if (until - first.max(0.0)) / period > MAX_PULSES || period < 100.0 * slack(until) {
                        let fault = refuse(format!("would come more than ten million times, as {named}"));
                        return Err(fault.hint("lengthen the period or shorten the run"));
                    }
                    PulseTimer::Repeating { first, period, count: ((-first - slack(first)) / period).ceil().max(0.0) }
                }
                Trigger::At(time) if value(time) < -slack(0.0) => PulseTimer::Once(f64::INFINITY),
                Trigger::At(time) => PulseTimer::Once(value(time)),
                Trigger::When(index) => PulseTimer::Condition(index),
            };
            if timer.due().is_nan() || timer.due() < -1e-6 {
                return Err(refuse("has no proper time".into()));
            }
            timers.push(timer);
        }
        let count = program.conditions.results.len();
        // A condition that holds from the start has not turned true.
        Ok(Self {
            last: vec![(f64::NEG_INFINITY, 0); timers.len()],
            timers,
            held: vec![true; count],
            turned: vec![false; count],
            fired: Vec::new(),
        })
    }

    pub fn next(&self) -> f64 {
        self.timers.iter().map(|timer| timer.due()).fold(f64::INFINITY, f64::min)
    }

    pub fn fired(&self) -> &[usize] {
        &self.fired
    }

    /// Whether pulse `index` is due at `t`. If so, it moves on to its next time.
    fn take(&mut self, index: usize, t: f64) -> bool {
        let timer = &mut self.timers[index];
        let is_due = timer.due() <= t + slack(t);
        match timer {
            PulseTimer::Repeating { count, .. } if is_due => *count += 1.0,
            PulseTimer::Once(time) if is_due => *time = f64::INFINITY,
            PulseTimer::Condition(condition) => return std::mem::take(&mut self.turned[*condition]),
            _ => {}
        }
        is_due
    }

    /// Takes note of the conditions as `evaluator` has just computed them.
    pub fn watch(&mut self, program: &Program, evaluator: &Evaluator) {
        for (index, holds) in truths(program, evaluator).enumerate() {
            self.turned[index] |= holds && !self.held[index];
            self.held[index] = holds;
        }
    }
}

pub(in crate::solver) fn truths(program: &Program, evaluator: &Evaluator) -> impl Iterator<Item = bool> {
    program.conditions.results.iter().map(|id| evaluator.registers()[*id].abs() > 0.0)
}

impl Solver {
    fn watch_conditions(&mut self, t: f64) {
        if !self.schedule.held.is_empty() {
            self.evaluator.set(t, &self.state);
            self.evaluator.run(&self.program, &self.program.conditions, &self.history);
            self.schedule.watch(&self.program, &self.evaluator);
        }
    }

    /// Applies the pulses that are due, in the order written. Formulas are read at `just_after`.
    pub(in crate::solver) fn apply_pulses(&mut self, just_after: f64) -> Result<(), Fault> {
        self.schedule.fired.clear();
        self.watch_conditions(just_after);
        for _ in 0..MAX_CASCADE {
            for index in 0..self.program.pulses.len() {
                if self.schedule.take(index, self.t) {
                    self.apply(index, just_after)?;
                    self.watch_conditions(just_after);
                }
            }
            if !self.schedule.turned.contains(&true) {
                return Ok(());
            }
        }
        let span = self.model.pulses[self.schedule.fired.last().copied().unwrap_or_default()].span;
        let message = format!("pulses set each other off without end at t = {}", brief(self.t, 7));
        Err(Fault::at(span, message).within(&self.model.source))
    }

    fn apply(&mut self, index: usize, t: f64) -> Result<(), Fault> {
        let pulse = &self.program.pulses[index];
        self.evaluator.failure = None;
        self.evaluator.set(t, &self.state);
        self.evaluator.run(&self.program, &pulse.values, &self.history);
        for (state, id) in pulse.states.iter().zip(&pulse.values.results) {
            let value = self.evaluator.registers()[*id];
            if !value.is_finite() {
                return Err(self.no_value(*state, &format!("after the {}", self.model.pulses[index].label)));
            }
            self.state[*state] = value;
        }
        self.schedule.fired.push(index);
        // Finding an event is the work of many steps.
        self.evaluator.other_work += if matches!(pulse.trigger, Trigger::When(_)) { 300 } else { 0 };
        let (last, crowded) = self.schedule.last[index];
        let is_crowded =
            matches!(pulse.trigger, Trigger::When(_)) && self.t > last && self.t - last < 1e-9 * self.t.max(1e-3);
        self.schedule.last[index] = (self.t, if is_crowded { crowded + 1 } else { 0 });
        if is_crowded && crowded >= 2 {
            return Err(self.endless(index));
        }
        Ok(())
    }
}
