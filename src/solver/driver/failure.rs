//! Why a run cannot start or go on, in words that name the cause and the time.

use crate::base::Fault;
use crate::base::numbers::{brief, exact};
use crate::eval::slack;
use crate::eval::{EvalFailure, Evaluator};
use crate::language::Trigger;
use crate::model::{Model, Settings};
use crate::program::Program;
use crate::solver::{Run, Solver};

/// The distinct positive delays of the rates, in order. Refuses any delay that is negative.
pub(in crate::solver) fn constant_lags(
    model: &Model,
    program: &Program,
    settings: &Settings,
    evaluator: &Evaluator,
) -> Result<Vec<f64>, Fault> {
    let mut lags = Vec::new();
    for site in &program.sites {
        let Some(lag) = site.offset.map(|offset| -evaluator.registers()[offset]) else {
            continue;
        };
        if !(0.0..f64::INFINITY).contains(&lag) {
            let written = model.source.at(site.span);
            let words: Vec<&str> = written.split(|c: char| !c.is_alphanumeric() && c != '_').collect();
            let values = model.parameters.iter().zip(&settings.parameters).filter(|(p, _)| words.contains(&&*p.name));
            let causes: String = values.map(|(p, shape)| format!(", with {} = {}", p.name, shape.text())).collect();
            let what = if lag < 0.0 { "looks into the future" } else { "has no finite delay" };
            let fault = Fault::at(site.span, format!("`{written}` {what}: its delay is {}{causes}", exact(lag)));
            return Err(fault.hint("a delay must be 0 or more").within(&model.source));
        }
        if site.echoes && lag > 0.0 {
            lags.push(lag);
        }
    }
    lags.sort_by(f64::total_cmp);
    lags.dedup();
    Ok(lags)
}

impl Solver {
    pub(in crate::solver) fn explain(&self, failure: EvalFailure, t: f64) -> Fault {
        let (span, what) = match failure {
            EvalFailure::Future { site, time } => {
                (self.program.sites[site].span, format!("looks into the future, to {}", brief(time, 7)))
            }
            EvalFailure::Forgotten { site, time } => (
                self.program.sites[site].span,
                format!("suddenly reaches back to {}, which is no longer kept", brief(time, 7)),
            ),
            EvalFailure::Unresolved { integral, .. } => {
                (self.program.integrals[integral].span, "is too long, or changes too fast, to be computed".to_owned())
            }
        };
        let source = &self.model.source;
        Fault::at(span, format!("at t = {}, `{}` {what}", brief(t, 7), source.at(span))).within(source)
    }

    /// A coefficient or a history that has no value, or is huge, at a time that the rates read now.
    fn faulty_input(&self) -> Option<Fault> {
        let lags = || [0.0].into_iter().chain(self.breakpoints.lags().iter().copied());
        let parameters = self
            .model
            .parameters
            .iter()
            .zip(self.courses.iter())
            .map(|(p, course)| (format!("`{}`", p.name), course, f64::INFINITY));
        let histories = self
            .model
            .states
            .iter()
            .zip(self.history.before())
            .map(|(s, course)| (format!("the history of `{}`", s.name), course, 0.0));
        parameters.chain(histories).filter(|(_, course, _)| course.has_time()).find_map(|(name, course, latest)| {
            let is_faulty = |time: &f64| {
                [0.0, 8.0 * slack(self.t)].iter().any(|ahead| !(-1e9..1e9).contains(&course.value(time + ahead, &[])))
            };
            let time = lags().map(|lag| self.t - lag).filter(|time| *time < latest).find(is_faulty)?;
            let fault = Fault::new(format!(
                "the run stops at t = {}, as {name} is undefined or huge at time {}",
                brief(self.t, 7),
                brief(time, 7)
            ));
            Some(if time < 0.0 {
                fault.hint("a delay reads it before 0 too; write max(t, 0) for t to hold it steady there")
            } else {
                fault
            })
        })
    }

    pub(in crate::solver) fn no_value(&self, state: usize, when: &str) -> Fault {
        if let Some(failure) = self.evaluator.failure {
            return self.explain(failure, self.t);
        }
        if self.state[state].abs() > 1e250 || self.faulty_input().is_some() {
            return self.stalled(state);
        }
        let name = &self.model.states[state].name;
        Fault::new(format!("`{name}` has no finite value {when} at t = {}", brief(self.t, 7)))
            .hint("look for a division by 0, or a root or logarithm of a negative number")
    }

    /// No step is short enough.
    pub(in crate::solver) fn stalled(&self, state: usize) -> Fault {
        if let Some(fault) = self.faulty_input() {
            return fault;
        }
        let (name, value, t) = (&self.model.states[state].name, self.state[state], brief(self.t, 7));
        if value.abs() > 1e6 {
            return Fault::new(format!("`{name}` blows up at t = {t}, where it has reached {}", brief(value, 3)));
        }
        Fault::new(format!("`{name}` changes infinitely fast at t = {t}, where it is {}", brief(value, 3)))
            .hint("look for a denominator that reaches 0, or a rate that is huge")
    }

    pub(in crate::solver) fn endless(&self, pulse: usize) -> Fault {
        let pulse = &self.model.pulses[pulse];
        let name = pulse.assignments.first().map_or("", |(state, _)| &self.model.states[*state].name);
        let message =
            format!("the {} of `{name}` comes again and again without end at t = {}", pulse.label, brief(self.t, 7));
        Fault::at(pulse.span, message).hint("let it move the state clear of its condition").within(&self.model.source)
    }

    pub(in crate::solver) fn too_slow(&self, state: usize, steps_needed: f64) -> Fault {
        if let Some(pulse) =
            self.fired().iter().find(|index| matches!(self.model.pulses[**index].trigger, Trigger::When(_)))
        {
            return self.endless(*pulse);
        }
        let (name, t, step) = (&self.model.states[state].name, brief(self.t, 7), brief(self.control.step, 2));
        let steps = brief(steps_needed, 1);
        Fault::new(format!(
            "at t = {t}, `{name}` needs steps as short as {step}, and the run would take {steps} of them"
        ))
        .hint("lower the fastest rate, or shorten the run")
    }
}
