//! The solver, and one step of it: plan, try until it is accurate, cut at an event, and arrive.

use std::sync::Arc;

use super::delays::{Retention, constant_lags};
use super::failure::FailedRun;
use super::integrator::Integrator;
use super::pace::{Effort, PaceWatch};
use super::sampler::OutputSampler;
use crate::base::Fault;
use crate::eval::{Evaluator, History, slack};
use crate::model::{Formula, Model, Settings};
use crate::program::Program;
use crate::solver::events::{
    Agenda, Breakpoint, Shift, Sliding, SlidingCheck, SteepLayers, StepEnd, Switching, Underflow, brief_regimes,
    confine_moving_look_ups, false_zero_crossing, first_event, flush_to_zero, free_moving_look_ups, land_on_zero,
};
use crate::solver::implicit::MOST_IMPLICIT_STATES;
use crate::solver::run::Beginning;
use crate::solver::step::{Equations, RunPosition, StepError, StepSpan};

/// The user's history is searched for jumps no further back than this, even if a delay is infinite.
const FARTHEST_EARLY_JUMP: f64 = 1e12;
/// Lifting a tiny population takes about so many passes over the past, and so many bytes of that are the work of a step.
const SHIFT_WORK: u64 = 8;
const BYTES_PER_STEP: usize = 2000;
/// The rates of a small model have about so many instructions.
const INSTRUCTIONS_PER_STEP: usize = 20;
/// A long chain that starts at 0 begins with tiny steps, which say nothing of its pace.
const LIFT_OFF_STEPS: u64 = 3000;
const HINT_ON_DENSE_MODELS: &str = "past 300 variables, the method for stiff systems needs each rate to read few of them; \
    lower the fastest rate, or shorten the run";
/// How often a step is shortened for an integral that cannot be computed. Each try is dear.
const MAX_UNRESOLVED: usize = 3;
/// A step of no more slacks than this cannot be shortened.
const SHORTEST_IN_SLACKS: f64 = 5.0;
/// At a jump that no step can resolve, a relative error near rounding is the best there is.
const UNAVOIDABLE_ERROR: f64 = 1e-9;
/// A step is not aimed at a regime within so many slacks of its start.
const NEAREST_AIM_IN_SLACKS: f64 = 100.0;
/// A step towards a stop takes half of the way there, but counts that as at least so many wanted steps.
/// So no sliver is left before the stop.
const LEAST_WAY_IN_STEPS: f64 = 1.4;

/// The whole state of a run, so a clone is a checkpoint that goes on in the very same way.
#[derive(Clone)]
pub(in crate::solver) struct Solver {
    pub(super) model: Arc<Model>,
    /// The course of each parameter in time, to name one that is at fault.
    parameters: Arc<[Formula]>,
    pub(super) until: f64,
    /// How far the run is likely to be taken, if that is short of the horizon.
    pub(super) likely_end: f64,
    pub position: RunPosition,
    pub equations: Equations,
    pub integrator: Integrator,
    pub(super) agenda: Agenda,
    pub(super) sampler: OutputSampler,
    pub(super) underflow: Underflow,
    sliding: Sliding,
    steep_layers: SteepLayers,
    pace: PaceWatch,
    /// See [`Effort::switches`].
    switches_met: u64,
    retention: Retention,
}

#[derive(Clone, Copy)]
struct StepPlan {
    end: f64,
    is_on_breakpoint: bool,
}

/// A step that has passed error control, and stands as the history's trial.
struct AccurateStep {
    end: f64,
    /// The middles of the brief regimes in it, where events must be sought too.
    regimes: Vec<f64>,
}

impl Solver {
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
        let lags = constant_lags(model, program, settings, equations.evaluator.registers())?;
        let mut solver = Self {
            model: model.clone(),
            parameters: settings.parameters.iter().map(|shape| shape.at(&Formula::Time)).collect(),
            until: settings.until,
            likely_end: f64::INFINITY,
            integrator: Integrator::new(&equations, settings, &state),
            agenda: Agenda::new(model, &equations, lags, settings.until)?,
            sampler: OutputSampler::new(&equations),
            underflow: Underflow::new(state.len()),
            position: RunPosition::at_start(state),
            equations,
            sliding: Sliding::default(),
            steep_layers: SteepLayers::default(),
            pace: PaceWatch::default(),
            switches_met: 0,
            retention: Retention::of(program),
        };
        if is_under_way {
            solver.agenda.take_as_under_way();
        }
        solver.echo_early_jumps();
        // The start value need not be where the history ends, so the solution itself may jump.
        solver.arrive(Some(0))?;
        Ok(solver)
    }

    /// Schedules the echoes of the jumps in the user's history.
    fn echo_early_jumps(&mut self) {
        self.sampler.read_everything(&self.equations, &self.position.state);
        let reach = self.reach().min(FARTHEST_EARLY_JUMP);
        for time in self.equations.history.find_early_jumps(reach) {
            self.agenda.breakpoints.echo(Breakpoint { time: *time, order: 0 });
        }
        // What was tabulated before those jumps were known may have missed them.
        self.sampler.evaluator.copy_tables_from(&self.equations.evaluator);
    }

    pub(super) fn take_step(&mut self) -> Result<(), Fault> {
        self.forget_old_past();
        self.keep_from_underflow();
        let windows = confine_moving_look_ups(&mut self.equations, &self.position, &self.agenda.breakpoints);
        if !self.position.is_smooth {
            self.integrator.restart(&mut self.equations, &self.position);
        }
        let step = self.find_accurate_step().inspect_err(|_| self.equations.history.drop_trial())?;
        let t = self.position.t;
        self.integrator.review_stiffness(step.end - t, self.until - t);

        let StepEnd { time: end, order } =
            first_event(&mut self.equations, &mut self.agenda, [t, step.end], &windows, &step.regimes);
        let result = &mut self.integrator.stepper.result;
        if end < step.end {
            self.equations.history.latest(end, result);
        }
        self.equations.history.accept_trial(end);
        let has_flushed = flush_to_zero(&mut self.equations, &self.position.state, end, result);
        self.integrator.accept(&mut self.position, end);
        free_moving_look_ups(&mut self.equations);

        self.arrive(order)?;
        if has_flushed || end != step.end {
            self.position.is_smooth = false;
        }
        Ok(())
    }

    /// Passes the breakpoints and applies the pulses at the present time. `order` is of a breakpoint known there.
    fn arrive(&mut self, order: Option<usize>) -> Result<(), Fault> {
        let arrived = self.agenda.arrive(&mut self.equations, &mut self.position, order);
        arrived.map_err(|failure| self.failed().failed_pulse(failure))
    }

    /// Tries ever shorter steps until one is accurate.
    fn find_accurate_step(&mut self) -> Result<AccurateStep, Fault> {
        let t = self.position.t;
        let mut was_rejected = false;
        let mut is_aimed = false;
        let mut unresolved_count = 0;
        loop {
            let plan = self.plan_past_peaks();
            let h = plan.end - t;
            let error = self.attempt(plan, &mut unresolved_count)?;
            if self.soften_jumps(SlidingCheck::Routine) || self.resolve_steep_layer(error.state) {
                self.start_afresh();
                continue;
            }
            let is_shortest = h <= SHORTEST_IN_SLACKS * slack(t);
            let is_unavoidable = is_shortest && error.share * self.integrator.control.tolerance() < UNAVOIDABLE_ERROR;
            if error.is_allowed() || is_unavoidable {
                let Switching { regimes, stairs } =
                    brief_regimes(&mut self.equations, t + slack(t), plan.end - slack(plan.end));
                // The stages may all have missed a burst in the rates. A step that ends inside it cannot.
                if let Some(&inside) = regimes.first()
                    && !is_aimed
                    && inside > t + NEAREST_AIM_IN_SLACKS * slack(t)
                {
                    self.integrator.control.step = inside - t;
                    is_aimed = true;
                    // Two thresholds may lie close together, but more are a train of switches.
                    if regimes.len() > 1 && stairs == 0 {
                        self.switches_met += regimes.len() as u64;
                    }
                    continue;
                }
                self.switches_met += stairs;
                self.integrator.control.adapt(h, error, was_rejected);
                return Ok(AccurateStep { end: plan.end, regimes });
            }
            if is_shortest {
                self.get_past_stall(error)?;
            } else {
                was_rejected = true;
                self.integrator.control.adapt(h, error, was_rejected);
            }
        }
    }

    /// The planned step, halved until no smooth peak of a coefficient lies unseen inside it.
    fn plan_past_peaks(&mut self) -> StepPlan {
        let t = self.position.t;
        let mut plan = self.plan();
        while self.agenda.may_hide_peak(&self.equations, [t, plan.end]) {
            plan = StepPlan { end: 0.5 * (t + plan.end), is_on_breakpoint: false };
        }
        plan
    }

    /// A step of about the wanted length, which passes no breakpoint that can be foreseen.
    fn plan(&mut self) -> StepPlan {
        let t = self.position.t;
        let h = self.integrator.wanted_step(self.agenda.breakpoints.shortest_lag()).max(2.0 * slack(t));
        let stop = self.agenda.next_stop(&self.equations, t, t + 2.0 * h).min(self.until);
        if stop > t + h + 2.0 * slack(t) {
            let way = (stop - t).max(LEAST_WAY_IN_STEPS * h);
            StepPlan { end: t + h.min(0.5 * way), is_on_breakpoint: false }
        } else if self.until - stop <= slack(stop) {
            StepPlan { end: self.until, is_on_breakpoint: true }
        } else {
            StepPlan { end: stop, is_on_breakpoint: true }
        }
    }

    /// Tries the planned step once, and gives its error. It fails if there is no use in trying on.
    fn attempt(&mut self, plan: StepPlan, unresolved_count: &mut usize) -> Result<StepError, Fault> {
        let span = StepSpan::new(&self.position, plan.end, plan.is_on_breakpoint);
        let mut error = self.integrator.attempt(&mut self.equations, &self.position, span);
        if !error.share.is_finite() && self.equations.evaluator.has_unresolved_integral() {
            *unresolved_count += 1;
            if *unresolved_count > MAX_UNRESOLVED {
                return Err(self.failed().no_value_in_step(error.state));
            }
        }
        if self.integrator.control.suspects_noise(span.h, error) {
            error = self.integrator.allow_for_noise(&mut self.equations, &self.position, span.h, error);
        }
        if error.is_allowed() {
            self.integrator.control.clear_unborn(&mut self.integrator.stepper.result);
        }
        if error.is_allowed()
            && let Some(state) =
                false_zero_crossing(&mut self.equations, &self.position, &self.integrator.stepper, plan.end)
        {
            error = StepError::failed(state);
        }

        self.integrator.control.attempts += 1;
        let control = &self.integrator.control;
        let other_work =
            self.work_besides_steps() + control.attempts.saturating_sub(LIFT_OFF_STEPS) * self.work_of_size();
        let effort = Effort { attempts: control.attempts, other_work, switches: self.switches_met };
        if let Some(slowness) = self.pace.hopeless(self.position.t, self.end_of_run(), effort) {
            let fault = self.failed().too_slow(slowness, error.state, control.step);
            return Err(if self.integrator.can_be_implicit() { fault } else { fault.hint(HINT_ON_DENSE_MODELS) });
        }
        Ok(error)
    }

    /// When even the shortest step has failed, the run may be about to land on 0, or be trapped on a jump.
    fn get_past_stall(&mut self, error: StepError) -> Result<(), Fault> {
        let has_landed = land_on_zero(&mut self.equations, &mut self.position, &self.integrator.stepper);
        if has_landed || self.soften_jumps(SlidingCheck::Stalled) {
            self.start_afresh();
            Ok(())
        } else if error.share.is_finite() {
            Err(self.failed().stalled(error.state))
        } else {
            Err(self.failed().no_value_in_step(error.state))
        }
    }

    #[inline]
    fn soften_jumps(&mut self, check: SlidingCheck) -> bool {
        let Integrator { control, stiffness, .. } = &mut self.integrator;
        self.sliding.soften_jumps(check, &mut self.equations, &self.position, control, stiffness)
    }

    #[inline]
    fn resolve_steep_layer(&mut self, state: usize) -> bool {
        let time_left = self.end_of_run() - self.position.t;
        let Integrator { control, stiffness, .. } = &mut self.integrator;
        self.steep_layers.is_due(control, time_left)
            && self.steep_layers.resolve(state, &mut self.equations, &self.position, control, stiffness)
    }

    fn end_of_run(&self) -> f64 {
        self.until.min(self.likely_end)
    }

    /// Drops the step being tried, as the state or the rates at its start have changed.
    fn start_afresh(&mut self) {
        self.equations.history.drop_trial();
        self.position.is_smooth = false;
        self.integrator.restart(&mut self.equations, &self.position);
    }

    #[inline]
    fn keep_from_underflow(&mut self) {
        if !self.underflow.needs_care(&self.position.state) {
            return;
        }
        if let Some(Shift { states, factor }) = self.underflow.shift(&self.equations, &self.position, self.reach()) {
            self.multiply(&states, factor);
            self.integrator.extra_work += SHIFT_WORK * (1 + self.work_on_whole_past());
        }
    }

    /// Multiplies the whole course of `states` by `factor`.
    pub(super) fn multiply(&mut self, states: &[usize], factor: f64) {
        for &state in states {
            self.position.state[state] *= factor;
            self.equations.history.rescale(state, factor);
            self.integrator.control.forget_scale(state);
        }
        self.equations.evaluator.clear_tables();
        self.sampler.evaluator.clear_tables();
        self.position.is_smooth = false;
        self.integrator.extra_work += self.work_on_whole_past();
    }

    /// What a step of a large model costs beyond one of a small model.
    fn work_of_size(&self) -> u64 {
        let is_large = self.position.state.len() > MOST_IMPLICIT_STATES;
        if is_large { (self.equations.program.rates.instructions.len() / INSTRUCTIONS_PER_STEP) as u64 } else { 0 }
    }

    fn work_on_whole_past(&self) -> u64 {
        (self.equations.history.size() / BYTES_PER_STEP) as u64
    }

    fn forget_old_past(&mut self) {
        if self.retention.may_forget {
            let oldest = self.position.t - self.reach();
            self.equations.history.forget_before(oldest, self.retention.spare_steps);
            self.agenda.breakpoints.forget_before(self.equations.history.earliest);
        }
    }

    /// How far back the past must be kept.
    fn reach(&self) -> f64 {
        self.longest_lag_read() * self.retention.reach
    }

    /// How far back the rates and the outputs have looked.
    pub(super) fn longest_lag_read(&self) -> f64 {
        self.equations.evaluator.longest_lag.max(self.sampler.evaluator.longest_lag)
    }

    /// The work on integrals and events, counted in steps that would cost as much.
    pub(super) fn work_besides_steps(&self) -> u64 {
        self.equations.evaluator.other_work + self.sampler.evaluator.other_work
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
}
