//! An adaptive solver for delay equations with pulses. It yields a dense trajectory step by step.
//!
//! A *breakpoint* is a time at which the solution or one of its derivatives jumps; steps end on
//! them. A *switch* is a jump or kink in a coefficient. An *echo* is a breakpoint one delay later.
//! `docs/methods.md` gives the mathematics.

mod driver;
mod events;
mod explicit;
mod implicit;
mod run;
mod step;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use driver::failure;
use events::breakpoints::Breakpoints;
use events::pulses::PulseSchedule;
use explicit::stepper::Stepper;
use explicit::{native, stage_values};
use implicit::stiffness::Stiffness;
pub(crate) use run::{Probe, Run};
use step::control::StepControl;

use crate::base::Fault;
use crate::eval::Evaluator;
use crate::eval::History;
use crate::eval::PeakFinder;
use crate::eval::StageValues;
use crate::eval::SwitchFinder;
use crate::eval::slack;
use crate::model::{Formula, Model, Settings};
use crate::program::Program;

/// A run at t = 0. This is the one place that chooses the kind of run for a model.
pub(crate) fn start(model: &Arc<Model>, program: &Arc<Program>, settings: &Settings) -> Result<Box<dyn Probe>, Fault> {
    Ok(Box::new(Solver::new(model, program, settings)?))
}

/// The whole state of a run, so a clone is a checkpoint that goes on in the very same way.
#[derive(Clone)]
struct Solver {
    model: Arc<Model>,
    program: Arc<Program>,
    /// Of the parameters, to name one that is at fault.
    courses: Arc<[Formula]>,
    until: f64,
    /// How far the run is likely to be taken, if that is short of the horizon.
    likely_end: f64,
    t: f64,
    /// At `t`, after any pulses there.
    state: Vec<f64>,
    history: History,
    evaluator: Evaluator,
    /// Outputs have an evaluator of their own, so that asking for them never changes the run.
    sampler: Evaluator,
    sampled: Vec<f64>,
    stepper: Stepper,
    banks: Vec<StageValues>,
    native: native::NativeStep,
    /// Of the constant delays that the rates read, even if it is 0.
    least_lag: f64,
    control: StepControl,
    stiffness: Stiffness,
    looks_on_a_jump: u32,
    breakpoints: Breakpoints,
    switch_finder: SwitchFinder,
    calm: PeakFinder,
    schedule: PulseSchedule,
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
            banks: program
                .staged
                .iter()
                .flat_map(|staged| stage_values::banks(staged, evaluator.registers()))
                .collect(),
            native: native::NativeStep::new(program),
            least_lag: offsets.map(|offset| -evaluator.registers()[offset]).fold(f64::INFINITY, f64::min),
            control: StepControl::new(settings, &state),
            stiffness: Stiffness::default(),
            looks_on_a_jump: 0,
            breakpoints: Breakpoints::new(lags, !program.moving_sites.is_empty()),
            switch_finder: SwitchFinder::new(program.switches.len()),
            calm: PeakFinder::new(&program.levels, evaluator.registers()),
            schedule: PulseSchedule::new(model, program, &evaluator, settings.until)?,
            evaluator,
            state,
            smooth: false,
            step_start: 0.0,
        };
        solver.begin()?;
        Ok(solver)
    }

    fn read_outputs(&mut self, t: f64) -> Result<&[f64], Fault> {
        self.sampler.failure = None;
        self.sampler.evaluate(&self.program, &self.program.outputs, &self.history, &mut self.sampled);
        match self.sampler.failure {
            Some(failure) if self.sampled.iter().any(|value| value.is_nan()) => Err(self.explain(failure, t)),
            _ => Ok(&self.sampled),
        }
    }
}

impl Run for Solver {
    fn advance(&mut self) -> Result<(), Fault> {
        self.take_one_step()
    }

    fn time(&self) -> f64 {
        self.t
    }

    fn state(&self) -> &[f64] {
        &self.state
    }

    fn step_start(&self) -> f64 {
        self.step_start
    }

    fn is_done(&self) -> bool {
        self.t >= self.until
    }

    fn fired(&self) -> &[usize] {
        self.schedule.fired()
    }

    fn is_at_breakpoint(&self) -> bool {
        !self.smooth
    }

    fn longest_lag(&self) -> f64 {
        self.evaluator.longest_lag.max(self.sampler.longest_lag)
    }

    fn size(&self) -> usize {
        self.history.size() + 2 * self.sampler.size()
    }

    fn sample(&mut self, t: f64) -> Result<&[f64], Fault> {
        if t < self.t - slack(t) {
            return self.sample_before_pulses(t);
        }
        self.sampler.set(self.t, &self.state);
        self.read_outputs(self.t)
    }

    fn sample_before_pulses(&mut self, t: f64) -> Result<&[f64], Fault> {
        let t = t.min(self.t - slack(t)).max(self.step_start);
        self.sampler.set_from(t, &self.history);
        self.read_outputs(t)
    }

    fn turning_points(&self, times: &mut Vec<f64>) {
        self.history.turning_points(times);
    }

    fn checkpoint(&self) -> Box<dyn Run> {
        Box::new(self.clone())
    }
}

impl Probe for Solver {
    fn rescale(&mut self, states: &[usize], factor: f64) {
        for state in states {
            self.state[*state] *= factor;
            self.history.rescale(*state, factor);
            self.control.forget_scale(*state);
        }
        self.evaluator.clear_tables();
        self.sampler.clear_tables();
        self.smooth = false;
    }

    fn lift_horizon(&mut self) {
        (self.until, self.control.longest_step) = (1e9, 1e7);
    }

    fn limit_steps_to(&mut self, length: f64) {
        (self.control.longest_step, self.control.step) = (length, self.control.step.min(length));
    }

    fn other_work(&self) -> u64 {
        self.evaluator.other_work + self.sampler.other_work
    }

    fn expect_end_at(&mut self, t: f64) {
        self.likely_end = t;
    }
}
