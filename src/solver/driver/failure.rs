//! Why a run cannot go on, in words that name the cause and the time.

use super::pace::Slowness;
use crate::base::Fault;
use crate::base::numbers::brief;
use crate::eval::{EvalFailure, slack};
use crate::language::Trigger;
use crate::model::{Formula, Model};
use crate::program::Program;
use crate::solver::events::{Agenda, PulseFailure, is_staircase};
use crate::solver::step::{Equations, RunPosition};

/// A coefficient or a history of this size is blamed for a failure.
const HUGE_INPUT: f64 = 1e9;
/// An input is also tried so many slacks ahead, where the step that failed would have read it.
const AHEAD_IN_SLACKS: f64 = 8.0;
/// A state above this is about to overflow, which explains a rate with no value.
const OVERFLOWING: f64 = 1e250;
/// A state that stalls above this is said to blow up.
pub(super) const BLOWN_UP: f64 = 1e6;

const HINT_ON_INTEGRALS: &str =
    "each integral inside another multiplies the work; make the inner ones variables with rates, or shorten the run";

/// Words the failure of a look-up or an integral at time `t`.
pub(super) fn explain(model: &Model, program: &Program, failure: EvalFailure, t: f64) -> Fault {
    let (span, what) = match failure {
        EvalFailure::Future { site, time } => {
            (program.sites[site].span, format!("looks into the future, to {}", brief(time, 7)))
        }
        EvalFailure::Forgotten { site, time } => {
            (program.sites[site].span, format!("suddenly reaches back to {}, which is no longer kept", brief(time, 7)))
        }
        EvalFailure::Unresolved { integral, .. } => {
            (program.integrals[integral].span, "is too long, or changes too fast, to be computed".to_owned())
        }
        EvalFailure::BadSpread { spread } => {
            let message = format!("at t = {}, `diffused` spreads by {}", brief(t, 7), brief(spread, 4));
            return Fault::new(message).hint("its second argument must be a number, and not negative");
        }
        EvalFailure::TooNested { integral } => {
            let span = program.integrals[integral].span;
            let message = format!(
                "at t = {}, `{}` takes too long, with the integrals nested in it",
                brief(t, 7),
                model.source.at(span)
            );
            return Fault::at(span, message).hint(HINT_ON_INTEGRALS).within(&model.source);
        }
    };
    Fault::at(span, format!("at t = {}, `{}` {what}", brief(t, 7), model.source.at(span))).within(&model.source)
}

/// A run that has just failed, as far as is needed to find the cause.
pub(super) struct FailedRun<'a> {
    pub model: &'a Model,
    /// The course of each parameter in time.
    pub parameters: &'a [Formula],
    pub equations: &'a Equations,
    pub position: &'a RunPosition,
    pub agenda: &'a Agenda,
}

impl FailedRun<'_> {
    /// A step gave `state` or its rate no finite value.
    pub fn no_value_in_step(&self, state: usize) -> Fault {
        self.no_value(state, "or rate")
    }

    /// No step is short enough for `state`.
    pub fn stalled(&self, state: usize) -> Fault {
        if let Some(fault) = self.faulty_input() {
            return fault;
        }
        let name = &self.model.states[state].name;
        let value = self.position.state[state];
        let t = self.now();
        if value.abs() > BLOWN_UP {
            return Fault::new(format!("`{name}` blows up at t = {t}, where it has reached {}", brief(value, 3)));
        }
        Fault::new(format!("`{name}` changes infinitely fast at t = {t}, where it is {}", brief(value, 3)))
            .hint("look for a denominator that reaches 0, or a rate that is huge")
    }

    /// The run would take far too long. `state` had the largest error in its last step, of length `step`.
    pub fn too_slow(&self, slowness: Slowness, state: usize, step: f64) -> Fault {
        let is_conditional = |pulse: &usize| matches!(self.model.pulses[*pulse].trigger, Trigger::When(_));
        if let Some(pulse) = self.agenda.fired().iter().copied().find(is_conditional) {
            return self.endless(pulse);
        }
        let t = self.now();
        match slowness {
            Slowness::Switches => {
                Fault::new(format!("at t = {t}, the rates jump so often that following each jump would take too long"))
                    .hint(self.hint_on_switches())
            }
            Slowness::OtherWork { steps_needed } if !self.equations.program.integrals.is_empty() => {
                Fault::new(format!(
                    "at t = {t}, the integrals take so long that the run would cost as much as {} steps",
                    brief(steps_needed, 1)
                ))
                .hint(HINT_ON_INTEGRALS)
            }
            Slowness::Steps { needed } | Slowness::OtherWork { steps_needed: needed } => {
                let name = &self.model.states[state].name;
                let step = brief(step, 2);
                let steps = brief(needed, 1);
                Fault::new(format!(
                    "at t = {t}, `{name}` needs steps as short as {step}, and the run would take {steps} of them"
                ))
                .hint("lower the fastest rate, or shorten the run")
            }
        }
    }

    fn hint_on_switches(&self) -> &'static str {
        if self.equations.program.watched.iter().any(is_staircase) {
            "floor, ceil, round and mod jump at every whole number that a variable passes; \
             leave them out where it is large, or shorten the run"
        } else {
            "look for a condition on a variable that swings fast, or shorten the run"
        }
    }

    pub fn failed_pulse(&self, failure: PulseFailure) -> Fault {
        match failure {
            PulseFailure::NoValue { pulse, state } => {
                self.no_value(state, &format!("after the {}", self.model.pulses[pulse].label))
            }
            PulseFailure::Zeno { pulse } => self.endless(pulse),
            PulseFailure::Cascade { last_pulse } => {
                let message = format!("pulses set each other off without end at t = {}", self.now());
                Fault::at(self.model.pulses[last_pulse].span, message).within(&self.model.source)
            }
        }
    }

    fn now(&self) -> String {
        brief(self.position.t, 7)
    }

    pub fn no_value(&self, state: usize, when: &str) -> Fault {
        if let Some(failure) = self.equations.evaluator.failure {
            return explain(self.model, &self.equations.program, failure, self.position.t);
        }
        if self.position.state[state].abs() > OVERFLOWING || self.faulty_input().is_some() {
            return self.stalled(state);
        }
        let name = &self.model.states[state].name;
        Fault::new(format!("`{name}` has no finite value {when} at t = {}", self.now()))
            .hint("look for a division by 0, or a root or logarithm of a negative number")
    }

    fn endless(&self, pulse: usize) -> Fault {
        let pulse = &self.model.pulses[pulse];
        let name = pulse.assignments.first().map_or("", |(state, _)| &self.model.states[*state].name);
        let message =
            format!("the {} of `{name}` comes again and again without end at t = {}", pulse.label, self.now());
        Fault::at(pulse.span, message).hint("let it move the state clear of its condition").within(&self.model.source)
    }

    /// Blames a coefficient or a history that has no value, or is huge, at a time that the rates read now.
    fn faulty_input(&self) -> Option<Fault> {
        for (parameter, course) in self.model.parameters.iter().zip(self.parameters) {
            if let Some(time) = self.faulty_time(course, f64::INFINITY) {
                return Some(self.blame(&format!("`{}`", parameter.name), time));
            }
        }
        for (state, course) in self.model.states.iter().zip(self.equations.history.before()) {
            if let Some(time) = self.faulty_time(course, 0.0) {
                return Some(self.blame(&format!("the history of `{}`", state.name), time));
            }
        }
        None
    }

    /// A time before `limit` that the rates read now, and at which `course` has no value or is huge.
    fn faulty_time(&self, course: &Formula, limit: f64) -> Option<f64> {
        if !course.has_time() {
            return None;
        }
        let t = self.position.t;
        let is_faulty = |time: f64| !(-HUGE_INPUT..HUGE_INPUT).contains(&course.value(time, &[]));
        let lags = std::iter::once(&0.0).chain(self.agenda.breakpoints.lags());
        let mut times = lags.map(|lag| t - lag).filter(|time| *time < limit);
        times.find(|time| is_faulty(*time) || is_faulty(time + AHEAD_IN_SLACKS * slack(t)))
    }

    fn blame(&self, input: &str, time: f64) -> Fault {
        let t = self.now();
        let fault =
            Fault::new(format!("the run stops at t = {t}, as {input} is undefined or huge at time {}", brief(time, 7)));
        if time < 0.0 {
            fault.hint("a delay reads it before 0 too; write max(t, 0) for t to hold it steady there")
        } else {
            fault
        }
    }
}
