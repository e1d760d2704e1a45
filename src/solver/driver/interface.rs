//! The solver as the rest of the program sees it: a [`Run`], and a [`Probe`].

use std::sync::Arc;

use super::advance::Solver;
use super::failure::explain;
use crate::base::Fault;
use crate::eval::slack;
use crate::model::{Model, Settings};
use crate::program::Program;
use crate::solver::run::{Probe, Run};

/// The horizon and the longest step of a run that is to end after a number of steps.
const LIFTED_HORIZON: f64 = 1e9;
const LIFTED_LONGEST_STEP: f64 = 1e7;

/// A run at t = 0. This is the one place that chooses the kind of run for a model.
pub(crate) fn start(model: &Arc<Model>, program: &Arc<Program>, settings: &Settings) -> Result<Box<dyn Probe>, Fault> {
    Ok(Box::new(Solver::new(model, program, settings)?))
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
        let outputs = self.sampler.outputs(&self.equations);
        outputs.map_err(|failure| explain(&self.model, &self.equations.program, failure, now))
    }

    fn sample_before_pulses(&mut self, t: f64) -> Result<&[f64], Fault> {
        let t = t.min(self.position.t - slack(t)).max(self.position.step_start);
        self.sampler.evaluator.set_from(t, &self.equations.history);
        let outputs = self.sampler.outputs(&self.equations);
        outputs.map_err(|failure| explain(&self.model, &self.equations.program, failure, t))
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
        for &state in states {
            self.position.state[state] *= factor;
            self.equations.history.rescale(state, factor);
            self.integrator.control.forget_scale(state);
        }
        self.equations.evaluator.clear_tables();
        self.sampler.evaluator.clear_tables();
        self.position.is_smooth = false;
    }

    fn lift_horizon(&mut self) {
        self.until = LIFTED_HORIZON;
        self.integrator.control.longest_step = LIFTED_LONGEST_STEP;
    }

    fn limit_steps_to(&mut self, length: f64) {
        let control = &mut self.integrator.control;
        control.longest_step = length;
        control.step = control.step.min(length);
    }

    fn expect_end_at(&mut self, t: f64) {
        self.likely_end = t;
    }

    fn other_work(&self) -> u64 {
        self.work_besides_steps()
    }
}
