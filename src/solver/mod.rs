//! An adaptive solver for delay equations with pulses. It yields a dense trajectory step by step.
//!
//! A *breakpoint* is a time at which the solution or one of its derivatives jumps; steps end on
//! them. A *switch* is a jump or kink in a coefficient. An *echo* is a breakpoint one delay later.
//! `docs/methods.md` gives the mathematics.

mod advance;
mod breakpoints;
mod bursts;
mod control;
mod failure;
mod floor;
mod implicit;
mod lanes;
mod native;
mod pulses;
mod radau;
mod sine;
mod sliding;
mod stepper;
mod stiffness;
mod tableau;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use breakpoints::Breakpoints;
use control::Control;
use pulses::Schedule;
use stepper::Stepper;
use stiffness::Stiffness;

use crate::base::Fault;
use crate::eval::evaluator::Evaluator;
use crate::eval::history::History;
use crate::eval::layout::Bank;
use crate::eval::peaks::Calm;
use crate::eval::slack;
use crate::eval::switches::Lookout;
use crate::model::{Formula, Model, Settings};
use crate::program::Program;

/// The whole state of a run, so a clone is a checkpoint that goes on in the very same way.
#[derive(Clone)]
pub(crate) struct Solver {
    model: Arc<Model>,
    program: Arc<Program>,
    /// Of the parameters, to name one that is at fault.
    courses: Arc<[Formula]>,
    until: f64,
    /// How far the run is likely to be taken, if that is short of the horizon.
    pub likely_end: f64,
    t: f64,
    /// At `t`, after any pulses there.
    state: Vec<f64>,
    history: History,
    evaluator: Evaluator,
    /// Outputs have an evaluator of their own, so that asking for them never changes the run.
    sampler: Evaluator,
    sampled: Vec<f64>,
    stepper: Stepper,
    banks: Vec<Bank>,
    native: native::Native,
    /// Of the constant delays that the rates read, even if it is 0.
    least_lag: f64,
    control: Control,
    stiffness: Stiffness,
    looks_on_a_jump: u32,
    breakpoints: Breakpoints,
    lookout: Lookout,
    calm: Calm,
    schedule: Schedule,
    /// Whether the solution is smooth across `t`.
    smooth: bool,
    step_start: f64,
}

impl Solver {
    pub fn new(model: &Arc<Model>, program: &Arc<Program>, settings: &Settings) -> Result<Self, Fault> {
        let count = model.states.len();
        let state: Vec<f64> = (0..count).map(|i| settings.start(model, i)).collect();
        if let Some(i) = state.iter().position(|value| !value.is_finite()) {
            return Err(Fault::new(format!("`{}` has no finite start value at t = 0", model.states[i].name)));
        }
        let evaluator = Evaluator::new(program, settings);
        let lags = failure::constant_lags(model, program, settings, &evaluator)?;
        let offsets = program.sites.iter().filter(|site| site.echoes).filter_map(|site| site.offset);
        let mut solver = Self {
            model: model.clone(),
            program: program.clone(),
            courses: settings.parameters.iter().map(|shape| shape.at(&Formula::Time)).collect(),
            until: settings.until,
            likely_end: f64::INFINITY,
            t: 0.0,
            history: History::new((0..count).map(|i| settings.history(model, i)).collect()),
            sampler: evaluator.clone(),
            sampled: vec![0.0; program.outputs.results.len()],
            stepper: Stepper::new(count),
            banks: program.staged.iter().flat_map(|staged| lanes::banks(staged, evaluator.registers())).collect(),
            native: native::Native::new(program),
            least_lag: offsets.map(|offset| -evaluator.registers()[offset]).fold(f64::INFINITY, f64::min),
            control: Control::new(settings, &state),
            stiffness: Stiffness::default(),
            looks_on_a_jump: 0,
            breakpoints: Breakpoints::new(lags, !program.moving_sites.is_empty()),
            lookout: Lookout::new(program.switches.len()),
            calm: Calm::new(&program.levels, evaluator.registers()),
            schedule: Schedule::new(model, program, &evaluator, settings.until)?,
            evaluator,
            state,
            smooth: false,
            step_start: 0.0,
        };
        solver.begin()?;
        Ok(solver)
    }

    /// The end of the last step.
    pub fn time(&self) -> f64 {
        self.t
    }

    /// At [`Self::time`], after any pulses.
    pub fn state(&self) -> &[f64] {
        &self.state
    }

    /// Multiplies the whole course of `states` by `factor`. It makes sense if they obey linear equations.
    pub fn rescale(&mut self, states: &[usize], factor: f64) {
        for state in states {
            self.state[*state] *= factor;
            self.history.rescale(*state, factor);
            self.control.forget_scale(*state);
        }
        self.evaluator.tables.iter_mut().chain(&mut self.sampler.tables).for_each(|table| *table = Default::default());
        self.smooth = false;
    }

    /// Lifts the horizon, for a run that is to take a number of steps.
    pub fn go_on_for_ever(&mut self) {
        (self.until, self.control.longest_step) = (1e9, 1e7);
    }

    pub fn limit_steps_to(&mut self, length: f64) {
        (self.control.longest_step, self.control.step) = (length, self.control.step.min(length));
    }

    /// Of integrals and events so far, counted in steps that would cost as much.
    pub fn other_work(&self) -> u64 {
        self.evaluator.other_work + self.sampler.other_work
    }

    pub fn step_start(&self) -> f64 {
        self.step_start
    }

    pub fn is_done(&self) -> bool {
        self.t >= self.until
    }

    /// The pulses that were applied at [`Self::time`].
    pub fn fired(&self) -> &[usize] {
        self.schedule.fired()
    }

    /// Whether an output may jump at [`Self::time`].
    pub fn is_at_breakpoint(&self) -> bool {
        !self.smooth
    }

    /// How far back the run has looked.
    pub fn longest_lag(&self) -> f64 {
        self.evaluator.longest_lag.max(self.sampler.longest_lag)
    }

    /// Roughly the bytes that a clone takes.
    pub fn size(&self) -> usize {
        self.history.size() + 2 * self.sampler.size()
    }

    /// The outputs at a time in the last step. At its end, or a hair off, they follow the pulses.
    pub fn outputs(&mut self, t: f64) -> Result<&[f64], Fault> {
        if t < self.t - slack(t) {
            return self.outputs_before(t);
        }
        self.sampler.set(self.t, &self.state);
        self.sample(self.t)
    }

    /// The outputs at a time in the last step, before any pulse at its end.
    pub fn outputs_before(&mut self, t: f64) -> Result<&[f64], Fault> {
        let t = t.min(self.t - slack(t)).max(self.step_start);
        self.sampler.set_from(t, &self.history);
        self.sample(t)
    }

    fn sample(&mut self, t: f64) -> Result<&[f64], Fault> {
        self.sampler.trouble = None;
        self.sampler.evaluate(&self.program, &self.program.outputs, &self.history, &mut self.sampled);
        match self.sampler.trouble {
            Some(trouble) if self.sampled.iter().any(|value| value.is_nan()) => Err(self.explain(trouble, t)),
            _ => Ok(&self.sampled),
        }
    }

    /// Adds the times inside the last step at which a state peaks or bottoms out.
    pub fn turning_points(&self, times: &mut Vec<f64>) {
        self.history.turning_points(times);
    }
}
