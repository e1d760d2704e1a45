//! A run in space, and one step or one generation of it.

use std::sync::Arc;

use super::checks::{Checks, longest_step_for_unseen};
use super::equations::{SpaceEquations, largest};
use super::layout::{pattern_of, unknowns_of};
use crate::base::Fault;
use crate::base::numbers::brief;
use crate::eval::{Evaluator, FieldEvaluator, Grid, History, Polynomial, bisect, slack};
use crate::model::{Formula, Model, Settings};
use crate::program::{Program, SpaceProgram};
use crate::solver::driver::delays::{Retention, constant_lags};
use crate::solver::driver::failure::{BLOWN_UP, explain};
use crate::solver::driver::pace::{Effort, PaceWatch};
use crate::solver::events::{Agenda, PulseFailure};
use crate::solver::implicit::SparseRadau;
use crate::solver::run::Beginning;
use crate::solver::step::{RunPosition, StepControl, StepError, StepSpan};

/// The estimate of the error is of order 5, and the step of a higher one. So a tolerance is eased to this power.
const EASING: f64 = 5.0 / 6.0;
/// A step of no more slacks than this cannot be shortened.
const SHORTEST_IN_SLACKS: f64 = 5.0;
/// The first steps after a jump in the start are tiny, and say nothing of the pace.
const FIRST_STEPS: u64 = 300;
/// The most steps that are kept beyond those which a delay has needed. Each is as large as the whole state.
const MOST_SPARE_STEPS: usize = 256;
/// A step is searched for a `when` that turns true at the ends of so many even parts.
const PROBED_PARTS: u32 = 4;

#[derive(Clone)]
pub(in crate::solver::driver) struct SpaceRun {
    pub(super) model: Arc<Model>,
    pub(super) until: f64,
    /// How far the run is likely to be taken, if that is short of the horizon.
    pub(super) likely_end: f64,
    /// Its states are the unknowns.
    pub(super) position: RunPosition,
    /// The unknowns at the end of the last step, before its pulses.
    pub(super) before_pulses: Vec<f64>,
    /// The mean of each state over space, now and in the past.
    pub(super) means: Vec<f64>,
    pub(super) past_means: History,
    pub(super) equations: SpaceEquations,
    /// Outputs have an evaluator of their own, so that asking for them never changes the run.
    pub(super) sampler: FieldEvaluator,
    pub(super) sampled: Vec<f64>,
    pub(super) outputs: Vec<f64>,
    pub(super) agenda: Agenda,
    /// It only chooses the steps. The equations weigh the errors.
    pub(super) control: StepControl,
    /// `None` in generations.
    pub(super) radau: Option<SparseRadau>,
    pub(super) checks: Checks,
    pub(super) crossing_time: f64,
    pace: PaceWatch,
    retention: Retention,
}

impl SpaceRun {
    /// A run at t = 0, after any pulses there.
    pub fn new(
        model: &Arc<Model>,
        program: &Arc<Program>,
        space: &SpaceProgram,
        settings: &Settings,
        grid: Grid,
        beginning: &Beginning,
    ) -> Result<Self, Fault> {
        let (unknowns, history) = unknowns_of(beginning, &grid);
        if let Some(unknown) = unknowns.iter().position(|value| !value.is_finite()) {
            let name = &model.states[unknown / grid.cells].name;
            let place = brief(grid.middle_of(unknown % grid.cells), 4);
            return Err(Fault::new(format!("`{name}` has no finite start value at the place {place}")));
        }
        let levels = Evaluator::new(program, settings);
        let lags = constant_lags(model, program, settings, levels.registers())?;
        let equations = SpaceEquations {
            program: program.clone(),
            fields: FieldEvaluator::new(program, space, levels, grid),
            history: History::new(history),
            tolerance: settings.tolerance.powf(EASING),
        };
        let mut run = Self {
            model: model.clone(),
            until: if model.has_generations { settings.until.floor() } else { settings.until },
            likely_end: f64::INFINITY,
            means: beginning.state.clone(),
            past_means: History::new(beginning.state.iter().copied().map(Formula::Number).collect()),
            sampler: equations.fields.clone(),
            sampled: unknowns.clone(),
            outputs: Vec::new(),
            agenda: Agenda::new(model, &equations, lags, settings.until)?,
            control: StepControl::new(settings, &[]),
            radau: if model.has_generations {
                None
            } else {
                Some(SparseRadau::new(pattern_of(program, space, &grid)?))
            },
            checks: Checks::new(model, &equations, &unknowns),
            crossing_time: 0.0,
            pace: PaceWatch::default(),
            retention: Retention::of(program),
            before_pulses: unknowns.clone(),
            position: RunPosition::at_start(unknowns),
            equations,
        };
        if beginning.is_under_way {
            run.agenda.take_as_under_way();
        }
        run.read_everything();
        run.crossing_time = run.time_to_cross(space);
        run.arrive(Some(0))?;
        Ok(run)
    }

    /// Runs every tape once, which shows how far back they read.
    fn read_everything(&mut self) {
        let SpaceEquations { program, history, .. } = &self.equations;
        let of_pulses = program.pulses.iter().map(|pulse| &pulse.values);
        for tape in [&program.rates, &program.outputs, &program.conditions].into_iter().chain(of_pulses) {
            self.sampler.run(program, tape, history, 0.0, &self.position.state);
        }
    }

    /// Only a drift with a direction of its own counts, and not one up the slope of another state.
    fn time_to_cross(&mut self, space: &SpaceProgram) -> f64 {
        let SpaceEquations { program, history, .. } = &self.equations;
        let mut levels = self.sampler.levels.clone();
        levels.set(0.0, &self.means);
        levels.run(program, &space.transport, history);
        let fastest = space.drifts.iter().flatten().map(|id| levels.registers()[*id].abs()).fold(0.0, f64::max);
        let length = self.sampler.grid.length();
        // A drift that diffusion outruns carries nothing across.
        let diffusivity =
            space.diffusivities.iter().flatten().map(|id| levels.registers()[*id]).reduce(f64::min).unwrap_or(0.0);
        if fastest * length > diffusivity.max(0.0) { length / fastest } else { 0.0 }
    }

    pub(super) fn take_step(&mut self) -> Result<(), Fault> {
        self.forget_old_past();
        let stepped = if self.model.has_generations { self.next_generation() } else { self.find_accurate_step() };
        let planned_end = stepped.inspect_err(|_| self.equations.history.drop_trial())?;
        let start = self.position.t;
        let end = if self.model.has_generations { planned_end } else { self.first_event(planned_end) };
        self.equations.history.accept_trial(end);
        self.past_means.accept_trial(end);
        self.checks.keep_densities(&self.equations, &mut self.before_pulses);
        self.checks.see_step(end - start, self.equations.cells(), &self.before_pulses);
        self.position.state.clone_from(&self.before_pulses);
        self.position.step_start = start;
        self.position.t = end;
        self.arrive(None)
    }

    /// Passes the breakpoints and applies the pulses at the present time. `order` is of a breakpoint known there.
    fn arrive(&mut self, order: Option<usize>) -> Result<(), Fault> {
        let arrived = self.agenda.arrive(&mut self.equations, &mut self.position, order);
        arrived.map_err(|failure| self.failed_pulse(failure))?;
        let states = self.position.state.chunks(self.equations.cells()).enumerate();
        self.means =
            states.map(|(state, cells)| self.equations.fields.mean_of_state(state, cells.iter().copied())).collect();
        self.checks.refuse_negative_diffusion(&self.model, &mut self.equations, &self.position)
    }

    /// Leaves the next generation in `before_pulses`, and gives its time.
    fn next_generation(&mut self) -> Result<f64, Fault> {
        let RunPosition { t, state, .. } = &self.position;
        self.equations.fields.levels.failure = None;
        self.equations.run(|program| &program.next_values, *t, state);
        self.control.attempts += 1;
        let next_values = self.equations.program.next_values.results.iter();
        for (id, cells) in next_values.zip(self.sampled.chunks_mut(self.equations.cells())) {
            self.equations.fields.copy_cells(*id, cells);
        }
        if let Some(unknown) = self.sampled.iter().position(|value| !value.is_finite()) {
            return Err(self.stalled(StepError::failed(unknown / self.equations.cells())));
        }
        self.before_pulses.clone_from(&self.sampled);
        self.equations.history.set_trial(1.0, state.iter().copied().map(Polynomial::constant));
        self.past_means.set_trial(1.0, self.means.iter().copied().map(Polynomial::constant));
        Ok(t + 1.0)
    }

    /// Tries ever shorter steps until one is accurate. Leaves it as the trial and in `before_pulses`, and gives its end.
    fn find_accurate_step(&mut self) -> Result<f64, Fault> {
        let t = self.position.t;
        let mut was_rejected = false;
        loop {
            let (end, is_on_breakpoint) = self.plan();
            let span = StepSpan::new(&self.position, end, is_on_breakpoint);
            let Some(radau) = &mut self.radau else {
                return Ok(t);
            };
            self.equations.history.drop_trial();
            self.equations.fields.levels.failure = None;
            let error = radau.attempt(&mut self.equations, &self.position, span);
            self.control.attempts += 1;
            was_rejected |= !error.is_allowed();
            self.control.adapt(span.h, error, was_rejected);
            if error.is_allowed() {
                let count = self.equations.cells();
                self.control.step =
                    self.control.step.min(longest_step_for_unseen(radau, count, &self.position.state, span.h));
                self.before_pulses.clone_from(&radau.result);
                let fields = &self.equations.fields;
                let mean = |(state, cells): (usize, &[Polynomial])| {
                    Polynomial(std::array::from_fn(|power| {
                        fields.mean_of_state(state, cells.iter().map(|cell| cell.0[power]))
                    }))
                };
                self.past_means.set_trial(span.h, radau.polynomials.chunks(count).enumerate().map(mean));
                return self.check_pace(error).map(|()| end);
            }
            if span.h <= SHORTEST_IN_SLACKS * slack(t) {
                return Err(self.stalled(error));
            }
        }
    }

    /// The end of a step that passes no breakpoint and no unseen peak, and whether it is a breakpoint.
    fn plan(&mut self) -> (f64, bool) {
        let t = self.position.t;
        let wanted = self.radau.as_ref().map_or(self.control.step, |radau| radau.thrifty_step(self.control.step));
        let h = wanted.max(2.0 * slack(t));
        let stop = self.agenda.next_stop(&self.equations, t, t + 2.0 * h).min(self.until);
        let mut end = if stop > t + h + 2.0 * slack(t) { t + h.min(0.5 * (stop - t)) } else { stop };
        if self.until - end <= slack(end) {
            end = self.until;
        }
        while self.agenda.may_hide_peak(&self.equations, [t, end]) {
            end = 0.5 * (t + end);
        }
        (end, end >= stop)
    }

    /// Where on the trial step a `when` turns true, or else its `end`. The unknowns there are left in `before_pulses`.
    fn first_event(&mut self, end: f64) -> f64 {
        if self.equations.program.conditions.results.is_empty() {
            return end;
        }
        let start = self.position.t;
        let mut has_turned_true = |t: f64| {
            self.equations.history.latest(t, &mut self.sampled);
            self.agenda.has_turned_true(&mut self.equations, t, &self.sampled)
        };
        let probes = (1..=PROBED_PARTS).map(|part| start + (end - start) * f64::from(part) / f64::from(PROBED_PARTS));
        let Some(after) = probes.into_iter().find(|t| has_turned_true(*t)) else {
            return end;
        };
        let time = bisect(start, after, has_turned_true).max(start + slack(start)).min(end);
        self.equations.history.latest(time, &mut self.before_pulses);
        time
    }

    fn check_pace(&mut self, error: StepError) -> Result<(), Fault> {
        // Each unknown costs about what a whole step of a small model does.
        let attempts = self.control.attempts;
        let effort = Effort { attempts, other_work: attempts * self.position.state.len() as u64, switches: 0 };
        if self.pace.hopeless(self.position.t, self.until.min(self.likely_end), effort).is_none()
            || attempts < FIRST_STEPS
        {
            return Ok(());
        }
        let name = &self.model.states[error.state].name;
        let (t, step) = (brief(self.position.t, 7), brief(self.control.step, 2));
        Err(Fault::new(format!("at t = {t}, `{name}` needs steps as short as {step}, and the run would take too long"))
            .hint("take fewer cells, shorten the run, or smooth a rate that jumps"))
    }

    fn forget_old_past(&mut self) {
        if self.retention.may_forget {
            let oldest = self.position.t - self.longest_lag_read() * self.retention.reach;
            let keep = self.retention.spare_steps.min(MOST_SPARE_STEPS);
            self.equations.history.forget_before(oldest, keep);
            self.past_means.forget_before(oldest, keep);
        }
    }

    /// How far back the rates and the outputs have looked.
    pub(super) fn longest_lag_read(&self) -> f64 {
        self.equations.fields.levels.longest_lag.max(self.sampler.levels.longest_lag)
    }

    /// No step is short enough.
    fn stalled(&self, error: StepError) -> Fault {
        let t = self.position.t;
        if let Some(failure) = self.equations.fields.levels.failure {
            return explain(&self.model, &self.equations.program, failure, t);
        }
        let count = self.equations.cells();
        let name = &self.model.states[error.state].name;
        let size = largest(&self.position.state[error.state * count..][..count]);
        if size > BLOWN_UP {
            return Fault::new(format!(
                "`{name}` blows up at t = {}, where it has reached {}",
                brief(t, 7),
                brief(size, 3)
            ));
        }
        Fault::new(format!("`{name}` has no finite value or rate at t = {}", brief(t, 7)))
            .hint("look for a division by 0, or a root or logarithm of a negative number, at the ends of space too")
    }

    fn failed_pulse(&self, failure: PulseFailure) -> Fault {
        let (pulse, what) = match failure {
            PulseFailure::NoValue { pulse, state } => {
                (pulse, format!("leaves `{}` no finite value", self.model.states[state].name))
            }
            PulseFailure::Zeno { pulse } | PulseFailure::Cascade { last_pulse: pulse } => {
                (pulse, "comes again and again without end".to_owned())
            }
        };
        let pulse = &self.model.pulses[pulse];
        Fault::at(pulse.span, format!("the {} {what} at t = {}", pulse.label, brief(self.position.t, 7)))
            .within(&self.model.source)
    }
}
