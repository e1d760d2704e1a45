//! A run in space as the rest of the program sees it. Its states and its outputs are means over space.

use super::advance::SpaceRun;
use super::equations::SpaceEquations;
use crate::base::Fault;
use crate::eval::{Grid, slack};
use crate::solver::driver::failure::explain;
use crate::solver::run::{Probe, Profiles, Run};
use crate::solver::step::RunPosition;

/// A step in space counts as so much work, and one more for so many unknowns. That is less than it costs, as
/// a search needs about as many steps in space as without.
const WORK_PER_STEP: u64 = 3;
const UNKNOWNS_PER_WORK: u64 = 16;
/// So many generations cost as much as one implicit step.
const GENERATIONS_PER_STEP: u64 = 8;

impl SpaceRun {
    /// The outputs at `t`, for the unknowns in `sampled`.
    fn outputs_at(&mut self, t: f64) -> Result<&[f64], Fault> {
        let SpaceEquations { program, history, .. } = &self.equations;
        self.sampler.levels.failure = None;
        self.sampler.run(program, &program.outputs, history, t, &self.sampled);
        self.outputs.clear();
        self.outputs.extend(program.outputs.results.iter().map(|id| self.sampler.mean(*id)));
        match self.sampler.levels.failure {
            Some(failure) if self.outputs.iter().any(|value| value.is_nan()) => {
                Err(explain(&self.model, program, failure, t))
            }
            _ => Ok(&self.outputs),
        }
    }

    fn is_now(&self, t: f64) -> bool {
        t >= self.position.t - slack(t)
    }
}

impl Profiles for SpaceRun {
    fn grid(&self) -> Grid {
        self.sampler.grid
    }

    fn output_at(&self, output: usize, place: f64) -> f64 {
        self.sampler.at_place(self.equations.program.outputs.results[output], place)
    }

    fn crossing_time(&self) -> f64 {
        self.crossing_time
    }

    fn is_too_coarse(&self) -> bool {
        self.checks.is_too_coarse(self.position.t)
    }
}

impl Run for SpaceRun {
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
        &self.means
    }

    fn log_factor(&self, _: usize) -> f64 {
        0.0
    }

    fn fired(&self) -> &[usize] {
        self.agenda.fired()
    }

    fn is_at_breakpoint(&self) -> bool {
        if self.model.has_generations { !self.fired().is_empty() } else { !self.position.is_smooth }
    }

    fn sample(&mut self, t: f64) -> Result<&[f64], Fault> {
        if !self.is_now(t) {
            return self.sample_before_pulses(t);
        }
        self.sampled.clone_from(&self.position.state);
        self.outputs_at(self.position.t)
    }

    fn sample_before_pulses(&mut self, t: f64) -> Result<&[f64], Fault> {
        let RunPosition { t: now, step_start, .. } = self.position;
        let is_now = self.is_now(t);
        if is_now {
            self.sampled.clone_from(&self.before_pulses);
        } else {
            self.equations.history.latest(t.max(step_start), &mut self.sampled);
            self.checks.clip_densities(self.equations.cells(), &mut self.sampled);
        }
        self.outputs_at(match self.model.has_generations {
            true if is_now => now,
            true => step_start,
            false => t.min(now - slack(t)).max(step_start),
        })
    }

    fn turning_points(&self, times: &mut Vec<f64>) {
        self.past_means.turning_points(times);
    }

    fn longest_lag(&self) -> f64 {
        self.longest_lag_read()
    }

    fn profiles(&self) -> Option<&dyn Profiles> {
        Some(self)
    }

    fn checkpoint(&self) -> Box<dyn Run> {
        Box::new(self.clone())
    }

    fn size(&self) -> usize {
        self.equations.history.size() + 2 * self.sampler.size() + self.radau.as_ref().map_or(0, |radau| radau.size())
    }
}

impl Probe for SpaceRun {
    fn rescale(&mut self, states: &[usize], factor: f64) {
        let count = self.equations.cells();
        for &state in states {
            self.means[state] *= factor;
            self.past_means.rescale(state, factor);
            for unknown in state * count..(state + 1) * count {
                self.position.state[unknown] *= factor;
                self.before_pulses[unknown] *= factor;
                self.equations.history.rescale(unknown, factor);
            }
        }
        self.position.is_smooth = false;
    }

    fn state_at(&self, state: usize, t: f64) -> f64 {
        if self.model.has_generations && self.is_now(t) {
            let cells = self.before_pulses.chunks(self.equations.cells()).nth(state).unwrap_or_default();
            return self.sampler.mean_of_state(state, cells.iter().copied());
        }
        self.past_means.at(state, t)
    }

    fn fork(&self) -> Box<dyn Probe> {
        Box::new(self.clone())
    }

    fn limit_steps_to(&mut self, length: f64) {
        self.control.longest_step = length;
        self.control.step = self.control.step.min(length);
    }

    fn expect_end_at(&mut self, t: f64) {
        self.likely_end = t;
    }

    fn instructions(&self) -> usize {
        self.equations.program.rates.instructions.len()
    }

    fn work(&self) -> u64 {
        let of_a_step = WORK_PER_STEP + self.position.state.len() as u64 / UNKNOWNS_PER_WORK;
        let of_a_generation = of_a_step / GENERATIONS_PER_STEP + 1;
        let each = if self.model.has_generations { of_a_generation } else { of_a_step };
        self.control.attempts * each + self.equations.fields.levels.other_work / UNKNOWNS_PER_WORK
    }
}
