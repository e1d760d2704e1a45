//! The solver as the rest of the program sees it: a [`Run`], and a [`Probe`].

use std::sync::Arc;

use super::advance::Solver;
use super::failure::explain;
use super::generations::Generations;
use super::space::{SpaceRun, grid_of};
use crate::base::Fault;
use crate::eval::slack;
use crate::model::{Model, Settings};
use crate::program::Program;
use crate::solver::run::{Beginning, Probe, Profile, Run};

/// A run at t = 0, from the start that `settings` give.
pub(crate) fn start(model: &Arc<Model>, program: &Arc<Program>, settings: &Settings) -> Result<Box<dyn Probe>, Fault> {
    start_from(model, program, settings, given_beginning(model, settings))
}

/// A run at t = 0. This is the one place that chooses the kind of run for a model.
pub(crate) fn start_from(
    model: &Arc<Model>,
    program: &Arc<Program>,
    settings: &Settings,
    beginning: Beginning,
) -> Result<Box<dyn Probe>, Fault> {
    if let Some((space, grid)) = program.space.as_ref().zip(grid_of(model, program, settings, &beginning)) {
        return Ok(Box::new(SpaceRun::new(model, program, space, settings, grid?, &beginning)?));
    }
    if model.has_generations {
        return Ok(Box::new(Generations::new(model, program, settings, beginning)?));
    }
    Ok(Box::new(Solver::new(model, program, settings, beginning)?))
}

/// The start and the history that `settings` give.
pub(crate) fn given_beginning(model: &Model, settings: &Settings) -> Beginning {
    let states = 0..model.states.len();
    let profile = |state: usize| {
        Some(Profile { start: settings.start_profile(model, state), history: settings.history_profile(model, state) })
    };
    Beginning {
        profiles: states.clone().filter(|_| model.space.is_some()).map(profile).collect(),
        state: states.clone().map(|state| settings.start(model, state)).collect(),
        history: states.map(|state| settings.history(model, state)).collect(),
        is_under_way: false,
    }
}

impl Solver {
    /// The outputs at what the sampler holds, which is time `t`.
    #[inline]
    fn true_outputs(&mut self, t: f64) -> Result<&[f64], Fault> {
        let outputs = self.sampler.outputs(&self.equations);
        let outputs = outputs.map_err(|failure| explain(&self.model, &self.equations.program, failure, t))?;
        self.underflow.restore(&self.model, outputs);
        Ok(outputs)
    }
}

impl Run for Solver {
    fn advance(&mut self) -> Result<(), Fault> {
        self.take_step()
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
        !self.position.is_smooth
    }

    fn sample(&mut self, t: f64) -> Result<&[f64], Fault> {
        let now = self.position.t;
        if t < now - slack(t) {
            return self.sample_before_pulses(t);
        }
        self.sampler.evaluator.set(now, &self.position.state);
        self.true_outputs(now)
    }

    fn sample_before_pulses(&mut self, t: f64) -> Result<&[f64], Fault> {
        let t = t.min(self.position.t - slack(t)).max(self.position.step_start);
        self.sampler.evaluator.set_from(t, &self.equations.history);
        self.true_outputs(t)
    }

    fn turning_points(&self, times: &mut Vec<f64>) {
        self.equations.history.turning_points(times);
    }

    fn longest_lag(&self) -> f64 {
        self.longest_lag_read()
    }

    fn checkpoint(&self) -> Box<dyn Run> {
        Box::new(self.clone())
    }

    fn size(&self) -> usize {
        // The two evaluators are about as large as each other.
        self.equations.history.size() + 2 * self.sampler.evaluator.size()
    }
}

impl Probe for Solver {
    fn rescale(&mut self, states: &[usize], factor: f64) {
        self.multiply(states, factor);
    }

    fn state_at(&self, state: usize, t: f64) -> f64 {
        self.equations.history.at(state, t)
    }

    fn fork(&self) -> Box<dyn Probe> {
        Box::new(self.clone())
    }

    fn limit_steps_to(&mut self, length: f64) {
        let control = &mut self.integrator.control;
        control.longest_step = length;
        control.step = control.step.min(length);
    }

    fn expect_end_at(&mut self, t: f64) {
        self.likely_end = t;
    }

    fn instructions(&self) -> usize {
        self.equations.program.rates.instructions.len()
    }

    fn work(&self) -> u64 {
        self.integrator.control.attempts + self.integrator.extra_work + self.work_besides_steps()
    }
}
