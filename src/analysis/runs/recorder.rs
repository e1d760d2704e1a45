//! Drives the run, and keeps what the plots and the verdict need.

use std::sync::Arc;

use super::observed::{Observation, Watch};
use super::recording::Recording;
use crate::analysis::theorems::clocks::share_clock;
use crate::base::Fault;
use crate::eval::{Dynamics, constants, slack};
use crate::language::Trigger;
use crate::model::{Expr, Formula, Model, Settings, Shape};
use crate::program::{Program, Timing};
use crate::solver::{Probe, Run};

/// A recording has at least this many samples, so that even a straight run is finely drawn.
const FEWEST_SAMPLES: f64 = 1200.0;
const MOST_CHECKPOINTS: usize = 256;
const CHECKPOINT_BYTES: usize = 32 << 20;

/// A model with its settings, ready to run.
#[derive(Clone)]
pub(crate) struct Setup {
    pub model: Arc<Model>,
    pub settings: Settings,
    pub program: Arc<Program>,
}

/// Whether `states` are 0 in `state`, and the equations keep them so.
pub(in crate::analysis) fn stay_at_zero(dynamics: &Dynamics, state: &[f64], states: &[usize]) -> bool {
    states.iter().all(|index| state[*index] == 0.0) && dynamics.keeps_at_zero(states)
}

impl Setup {
    /// Compiles the model, unless `earlier` differs from it in numbers only.
    pub fn new(model: &Arc<Model>, settings: &Settings, earlier: Option<&Self>) -> Result<Self, Fault> {
        let program = match earlier {
            Some(old) if Arc::ptr_eq(&old.model, model) && old.program.fits(settings) => old.program.clone(),
            _ => Arc::new(Program::compile(model, settings, &[])?),
        };
        Ok(Self { model: model.clone(), settings: settings.clone(), program })
    }

    /// The run at t = 0. Fails if these settings cannot be run at all.
    pub fn start(&self) -> Result<Box<dyn Run>, Fault> {
        Ok(self.probe()?)
    }

    /// The same run, for an analysis that steers it.
    pub(in crate::analysis) fn probe(&self) -> Result<Box<dyn Probe>, Fault> {
        crate::solver::start(&self.model, &self.program, &self.settings)
    }

    pub fn dynamics(&self) -> Dynamics {
        Dynamics::new(&self.model, &self.program, &self.settings)
    }

    /// The value of a formula in parameters that do not vary.
    fn constant(&self, expr: &Expr) -> f64 {
        Formula::written_out(expr, Some((&self.model, &self.settings)))
            .map_or(f64::NAN, |formula| formula.value(0.0, &[]))
    }

    /// How the surroundings change, by shapes, by pulses, and by t in the equations.
    pub fn timing(&self) -> Timing {
        let varying = || self.settings.parameters.iter().filter(|shape| shape.constant().is_none());
        let mut timing = match self.model.reads_clock() || varying().any(|shape| shape.periods().next().is_none()) {
            true => self.program.timing(&constants(&self.program, &self.settings)),
            false => Timing { periods: varying().flat_map(Shape::periods).collect(), ..Timing::default() },
        };
        for pulse in &self.model.pulses {
            match &pulse.trigger {
                Trigger::Every { period, from } => {
                    let (period, first) = (self.constant(period), self.constant(from.as_ref().unwrap_or(period)));
                    timing.periods.push(period);
                    timing.last_switch = timing.last_switch.max(first - period);
                    timing.drifts |= first > period;
                }
                Trigger::At(time) => {
                    (timing.last_switch, timing.drifts) = (timing.last_switch.max(self.constant(time)), true)
                }
                Trigger::When(_) => timing.drifts = true,
            }
        }
        timing
    }

    pub fn periods(&self) -> Vec<f64> {
        self.timing().periods
    }

    /// Whether the surroundings are made of cycles alone, from the start.
    pub(in crate::analysis) fn repeats(&self) -> bool {
        !self.timing().drifts
    }

    /// The time after which the surroundings repeat, if they vary and do.
    pub(in crate::analysis) fn common_period(&self) -> Option<f64> {
        let mut clocks = Vec::new();
        for period in self.periods() {
            share_clock(&mut clocks, period);
        }
        (clocks.len() == 1 && self.repeats()).then(|| clocks[0].range.high)
    }

    /// Calls `row` with the series at each of `times`, which must not decrease.
    pub fn sample<E: From<Fault>>(
        &self,
        times: impl IntoIterator<Item = f64>,
        mut row: impl FnMut(f64, &[f64]) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut run = self.start()?;
        for t in times {
            while run.time() < t - slack(t) && !run.is_done() {
                run.advance()?;
            }
            row(t, &run.sample(t)?[..self.model.series.len()])?;
        }
        Ok(())
    }
}

/// Copies of the run along a run, from which any stretch can be computed again.
#[derive(Clone, Default)]
pub(in crate::analysis) struct Checkpoints {
    runs: Vec<Arc<dyn Run>>,
    /// The steps between two, which doubles whenever there are too many.
    spacing: usize,
    since_last: usize,
}

impl Checkpoints {
    fn offer(&mut self, run: &dyn Run) {
        self.since_last += 1;
        if self.since_last < self.spacing {
            return;
        }
        self.since_last = 0;
        self.runs.push(run.checkpoint().into());
        if self.runs.len() > MOST_CHECKPOINTS
            || self.runs.iter().map(|run| run.size()).sum::<usize>() > CHECKPOINT_BYTES
        {
            self.runs = std::mem::take(&mut self.runs).into_iter().step_by(2).collect();
            self.spacing *= 2;
        }
    }

    /// A run that records only `span`. It takes the very same steps as the whole run did.
    pub fn replay(&self, setup: &Setup, span: [f64; 2]) -> Result<Recorder, Fault> {
        let run = match self.runs.iter().rfind(|run| run.time() < span[0]) {
            Some(run) => run.checkpoint(),
            None => setup.start()?,
        };
        Recorder::over(setup, run, span)
    }
}

pub(in crate::analysis) struct Recorder {
    pub setup: Setup,
    run: Box<dyn Run>,
    watches: Vec<Watch>,
    times: Vec<f64>,
    /// Whether it samples finely enough to be drawn.
    is_drawn: bool,
    is_adopted: bool,
    pub recording: Recording,
    pub checkpoints: Checkpoints,
    /// Why it stopped early.
    pub failure: Option<Fault>,
}

impl Recorder {
    /// The whole run, with `run` at its start.
    pub fn new(setup: &Setup, run: Box<dyn Run>) -> Result<Self, Fault> {
        Self::over(setup, run, [0.0, setup.settings.until])
    }

    /// The same, for its observations alone.
    pub fn unrecorded(setup: &Setup, run: Box<dyn Run>) -> Result<Self, Fault> {
        Ok(Self { is_drawn: false, ..Self::new(setup, run)? })
    }

    fn over(setup: &Setup, run: Box<dyn Run>, span: [f64; 2]) -> Result<Self, Fault> {
        let mut recorder = Self {
            setup: setup.clone(),
            run,
            watches: vec![Watch::new(setup.settings.until); setup.model.populations.len()],
            times: Vec::new(),
            is_drawn: true,
            is_adopted: false,
            failure: None,
            recording: Recording::new(span, setup.program.outputs.results.len()),
            checkpoints: Checkpoints { spacing: 2000, ..Checkpoints::default() },
        };
        recorder.record_arrival()?;
        Ok(recorder)
    }

    /// Takes over what the very same run has recorded before, and so is over.
    pub fn adopt(&mut self, recording: Recording, checkpoints: Checkpoints) {
        (self.recording, self.checkpoints, self.is_adopted) = (recording, checkpoints, true);
    }

    fn is_over(&self) -> bool {
        self.is_adopted || self.failure.is_some() || self.run.is_done() || self.run.time() >= self.recording.span[1]
    }

    /// Runs for as long as `goes_on` says, which is asked every few steps. Tells whether it is over.
    pub fn proceed(&mut self, mut keep_going: impl FnMut() -> bool) -> bool {
        for step in 1usize.. {
            if self.is_over() || (step % 16 == 0 && !keep_going()) {
                break;
            }
            self.failure = self.run.advance().and_then(|()| self.record_step()).err();
            if self.failure.is_none() {
                self.checkpoints.offer(&*self.run);
            }
        }
        self.is_over()
    }

    fn record_step(&mut self) -> Result<(), Fault> {
        let [first, last] = self.recording.span;
        let (from, to) = (self.run.step_start().max(first), self.run.time().min(last));
        if from < to {
            let mut times = std::mem::take(&mut self.times);
            let count = if self.is_drawn {
                ((to - from) / (last - first) * FEWEST_SAMPLES).ceil().max(2.0) as usize
            } else {
                1
            };
            // The ends of the step are recorded on arrival, unless the span cuts them off.
            let indices = usize::from(from == self.run.step_start())..count + usize::from(to < self.run.time());
            times.clear();
            times.extend(indices.map(|i| from + (to - from) * i as f64 / count as f64));
            self.run.turning_points(&mut times);
            times.sort_by(f64::total_cmp);
            times.iter().filter(|t| (from..=to).contains(*t)).try_for_each(|t| self.record(*t, true))?;
            self.times = times;
            if self.run.is_at_breakpoint() && to == self.run.time() {
                self.record(to, true)?;
            }
        }
        self.record_arrival()
    }

    fn record_arrival(&mut self) -> Result<(), Fault> {
        let (t, [first, last]) = (self.run.time(), self.recording.span);
        if !(first..=last).contains(&t) {
            return Ok(());
        }
        self.run.fired().iter().for_each(|pulse| self.recording.mark_pulse(t, *pulse));
        self.record(t, false)
    }

    fn record(&mut self, t: f64, before_pulses: bool) -> Result<(), Fault> {
        let values = if before_pulses { self.run.sample_before_pulses(t) } else { self.run.sample(t) }?;
        self.recording.push(t, values);
        for (watch, population) in self.watches.iter_mut().zip(&self.setup.model.populations) {
            watch.see(t, population.variables.iter().map(|series| values[*series]).sum());
        }
        Ok(())
    }

    /// What the run shows of each population, once it has ended or failed.
    pub fn observations(&self) -> Vec<Observation> {
        let slowest = self.setup.periods().into_iter().fold(self.run.longest_lag(), f64::max);
        self.watches.iter().map(|watch| watch.conclude(self.run.is_done().then_some(slowest))).collect()
    }
}
