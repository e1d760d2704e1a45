//! A run in generations: each step gives the next values outright, one unit of time on.
//!
//! The history keeps each generation as a step over which nothing changes.

use std::sync::Arc;

use super::delays::{Retention, check_whole_delays, constant_lags};
use super::failure::{FailedRun, explain};
use super::sampler::OutputSampler;
use crate::base::Fault;
use crate::base::numbers::brief;
use crate::eval::{Evaluator, History, Polynomial, slack};
use crate::model::{Formula, Model, Settings};
use crate::program::Program;
use crate::solver::events::{Agenda, Shift, Underflow};
use crate::solver::run::{Beginning, Probe, Run};
use crate::solver::step::{Equations, RunPosition};

/// A state above this explains a next value that is infinite.
const HUGE: f64 = 1e6;
/// So many generations cost as much as one explicit step.
const GENERATIONS_PER_STEP: u64 = 2;

#[derive(Clone)]
pub(super) struct Generations {
    model: Arc<Model>,
    /// The course of each parameter in time, to name one that is at fault.
    parameters: Arc<[Formula]>,
    until: f64,
    pub position: RunPosition,
    /// The states of the present generation before its pulses.
    before_pulses: Vec<f64>,
    pub equations: Equations,
    agenda: Agenda,
    sampler: OutputSampler,
    underflow: Underflow,
    retention: Retention,
}

impl Generations {
    /// A run at t = 0, after any pulses there.
    pub fn new(
        model: &Arc<Model>,
        program: &Arc<Program>,
        settings: &Settings,
        beginning: Beginning,
    ) -> Result<Self, Fault> {
        beginning.check_finite(model)?;
        let Beginning { state, history, is_under_way, .. } = beginning;
        let equations = Equations {
            program: program.clone(),
            evaluator: Evaluator::new(program, settings),
            history: History::new(history),
        };
        constant_lags(model, program, settings, equations.evaluator.registers())?;
        let mut run = Self {
            model: model.clone(),
            parameters: settings.parameters.iter().map(|shape| shape.at(&Formula::Time)).collect(),
            until: settings.until.floor(),
            agenda: Agenda::new(model, &equations, Vec::new(), settings.until)?,
            sampler: OutputSampler::new(&equations),
            underflow: Underflow::new(state.len()),
            before_pulses: state.clone(),
            position: RunPosition::at_start(state),
            equations,
            retention: Retention::of(program),
        };
        if is_under_way {
            run.agenda.take_as_under_way();
        }
        run.sampler.read_everything(&run.equations, &run.position.state);
        run.apply_pulses()?;
        Ok(run)
    }

    fn apply_pulses(&mut self) -> Result<(), Fault> {
        if self.model.pulses.is_empty() {
            return Ok(());
        }
        let arrived = self.agenda.arrive(&mut self.equations, &mut self.position, None);
        arrived.map_err(|failure| self.failed().failed_pulse(failure))
    }

    /// Leaves the next generation in `before_pulses`.
    fn compute_next(&mut self) -> Result<(), Fault> {
        let RunPosition { t, state, .. } = &self.position;
        let Equations { program, evaluator, history } = &mut self.equations;
        evaluator.failure = None;
        evaluator.set(*t, state);
        if !program.moving_sites.is_empty() {
            evaluator.run(program, &program.moving_times, history);
            check_whole_delays(&self.model, program, evaluator.registers())?;
        }
        evaluator.evaluate(program, &program.next_values, history, &mut self.before_pulses);
        let Some(failing) = self.before_pulses.iter().position(|value| !value.is_finite()) else {
            return Ok(());
        };
        let has_overflowed = self.before_pulses[failing].is_infinite() && state.iter().any(|value| value.abs() > HUGE);
        self.before_pulses.clone_from(state);
        if has_overflowed {
            let name = &self.model.states[failing].name;
            return Err(Fault::new(format!("`{name}` blows up after t = {}, past the largest number", brief(*t, 7))));
        }
        Err(self.failed().no_value(failing, "in the generation after the one"))
    }

    fn multiply(&mut self, states: &[usize], factor: f64) {
        for &state in states {
            self.position.state[state] *= factor;
            self.before_pulses[state] *= factor;
            self.equations.history.rescale(state, factor);
        }
    }

    fn reach(&self) -> f64 {
        self.longest_lag() * self.retention.reach + 1.0
    }

    fn failed(&self) -> FailedRun<'_> {
        FailedRun {
            model: &self.model,
            parameters: &self.parameters,
            equations: &self.equations,
            position: &self.position,
            agenda: &self.agenda,
        }
    }

    /// The outputs at what the sampler holds, which is time `t`.
    fn true_outputs(&mut self, t: f64) -> Result<&[f64], Fault> {
        let outputs = self.sampler.outputs(&self.equations);
        let outputs = outputs.map_err(|failure| explain(&self.model, &self.equations.program, failure, t))?;
        self.underflow.restore(&self.model, outputs);
        Ok(outputs)
    }

    fn is_now(&self, t: f64) -> bool {
        t >= self.position.t - slack(t)
    }
}

impl Run for Generations {
    fn advance(&mut self) -> Result<(), Fault> {
        if self.underflow.needs_care(&self.position.state)
            && let Some(Shift { states, factor }) = self.underflow.shift(&self.equations, &self.position, self.reach())
        {
            self.multiply(&states, factor);
        }
        self.compute_next()?;
        let oldest = self.position.t - self.reach();
        let history = &mut self.equations.history;
        if self.retention.may_forget {
            history.forget_before(oldest, self.retention.spare_steps);
        }
        history.set_trial(1.0, self.position.state.iter().copied().map(Polynomial::constant));
        history.accept_trial(self.position.t + 1.0);
        self.position.step_start = self.position.t;
        self.position.t += 1.0;
        self.position.state.clone_from(&self.before_pulses);
        self.apply_pulses()
    }

    fn is_done(&self) -> bool {
        self.position.t >= self.until
    }

    fn step_start(&self) -> f64 {
        self.position.step_start
    }

    fn time(&self) -> f64 {
        self.position.t
    }

    fn state(&self) -> &[f64] {
        &self.position.state
    }

    fn log_factor(&self, state: usize) -> f64 {
        self.underflow.log_factor(state)
    }

    fn fired(&self) -> &[usize] {
        self.agenda.fired()
    }

    fn is_at_breakpoint(&self) -> bool {
        !self.fired().is_empty()
    }

    fn sample(&mut self, t: f64) -> Result<&[f64], Fault> {
        if !self.is_now(t) {
            return self.sample_before_pulses(t);
        }
        self.sampler.evaluator.set(self.position.t, &self.position.state);
        self.true_outputs(self.position.t)
    }

    fn sample_before_pulses(&mut self, t: f64) -> Result<&[f64], Fault> {
        if self.is_now(t) {
            self.sampler.evaluator.set(self.position.t, &self.before_pulses);
        } else {
            self.sampler.evaluator.set_from(self.position.step_start, &self.equations.history);
        }
        self.true_outputs(t)
    }

    fn turning_points(&self, _: &mut Vec<f64>) {}

    fn longest_lag(&self) -> f64 {
        self.equations.evaluator.longest_lag.max(self.sampler.evaluator.longest_lag)
    }

    fn checkpoint(&self) -> Box<dyn Run> {
        Box::new(self.clone())
    }

    fn size(&self) -> usize {
        self.equations.history.size() + 2 * self.sampler.evaluator.size()
    }
}

impl Probe for Generations {
    fn rescale(&mut self, states: &[usize], factor: f64) {
        self.multiply(states, factor);
    }

    fn state_at(&self, state: usize, t: f64) -> f64 {
        if self.is_now(t) { self.before_pulses[state] } else { self.equations.history.at(state, t + slack(t)) }
    }

    fn fork(&self) -> Box<dyn Probe> {
        Box::new(self.clone())
    }

    fn limit_steps_to(&mut self, _: f64) {}

    fn expect_end_at(&mut self, _: f64) {}

    fn instructions(&self) -> usize {
        self.equations.program.rates.instructions.len()
    }

    fn work(&self) -> u64 {
        self.position.t as u64 / GENERATIONS_PER_STEP
    }
}
