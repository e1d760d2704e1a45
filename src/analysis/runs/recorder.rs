//! Steps a run, and samples each step.

use super::checkpoints::Checkpoints;
use super::observed::{Observation, Watch};
use super::recording::Recording;
use crate::analysis::setup::Setup;
use crate::base::Fault;
use crate::solver::Run;

/// A recording has at least this many samples, so that even a straight run is finely drawn.
const FEWEST_SAMPLES: f64 = 1200.0;

/// Which value is meant at a time at which a pulse makes the run jump.
#[derive(Clone, Copy)]
enum PulseSide {
    Before,
    After,
}

pub(in crate::analysis) struct Recorder {
    pub setup: Setup,
    run: Box<dyn Run>,
    /// One for each population.
    watches: Vec<Watch>,
    /// The times at which a step is sampled. The buffer is kept, so that a step allocates nothing.
    sample_times: Vec<f64>,
    /// Whether it samples finely enough to be drawn.
    is_drawn: bool,
    /// Whether its recording was taken over from an earlier run.
    is_adopted: bool,
    pub recording: Recording,
    pub checkpoints: Checkpoints,
    /// Why it stopped early.
    pub failure: Option<Fault>,
}

impl Recorder {
    /// The steps between two calls of `keep_going`, which may have to read the clock.
    pub const STEPS_PER_ROUND: usize = 16;

    /// Records the whole run. `run` must be at its start.
    pub fn new(setup: &Setup, run: Box<dyn Run>) -> Result<Self, Fault> {
        Self::over(setup, run, [0.0, setup.settings.until])
    }

    /// Follows the whole run for its observations alone.
    pub fn unrecorded(setup: &Setup, run: Box<dyn Run>) -> Result<Self, Fault> {
        Ok(Self { is_drawn: false, ..Self::new(setup, run)? })
    }

    /// Records only `span`, in the very same steps as the run that left `checkpoints`.
    pub fn replay(setup: &Setup, checkpoints: &Checkpoints, span: [f64; 2]) -> Result<Self, Fault> {
        let run = match checkpoints.last_before(span[0]) {
            Some(run) => run,
            None => setup.start()?,
        };
        Self::over(setup, run, span)
    }

    fn over(setup: &Setup, run: Box<dyn Run>, span: [f64; 2]) -> Result<Self, Fault> {
        let mut recorder = Self {
            setup: setup.clone(),
            run,
            watches: vec![Watch::new(setup.settings.until); setup.model.populations.len()],
            sample_times: Vec::new(),
            is_drawn: true,
            is_adopted: false,
            failure: None,
            recording: Recording::new(span, setup.program.outputs.results.len()),
            checkpoints: Checkpoints::new(),
        };
        recorder.record_arrival()?;
        Ok(recorder)
    }

    /// Takes over what the very same run has recorded before, and so is over.
    pub fn adopt(&mut self, recording: Recording, checkpoints: Checkpoints) {
        self.recording = recording;
        self.checkpoints = checkpoints;
        self.is_adopted = true;
    }

    fn is_over(&self) -> bool {
        self.is_adopted || self.failure.is_some() || self.run.is_done() || self.run.time() >= self.recording.span[1]
    }

    /// Runs for as long as `keep_going` says, which is asked once in each round. Tells whether it is over.
    pub fn proceed(&mut self, mut keep_going: impl FnMut() -> bool) -> bool {
        for step in 1usize.. {
            if self.is_over() || (step % Self::STEPS_PER_ROUND == 0 && !keep_going()) {
                break;
            }
            match self.step() {
                Ok(()) => self.checkpoints.offer(&*self.run),
                Err(fault) => self.failure = Some(fault),
            }
        }
        self.is_over()
    }

    fn step(&mut self) -> Result<(), Fault> {
        self.run.advance()?;
        let [first, last] = self.recording.span;
        let from = self.run.step_start().max(first);
        let to = self.run.time().min(last);
        if from < to {
            self.record_within_step(from, to)?;
        }
        self.record_arrival()
    }

    /// Samples a part of the last step evenly, and at each turning point.
    fn record_within_step(&mut self, from: f64, to: f64) -> Result<(), Fault> {
        let count = self.sample_count(to - from);
        // The ends of the step are recorded on arrival, unless the span cuts them off.
        let first_index = if from == self.run.step_start() { 1 } else { 0 };
        let end_index = if to < self.run.time() { count + 1 } else { count };

        let mut times = std::mem::take(&mut self.sample_times);
        times.clear();
        times.extend((first_index..end_index).map(|i| from + (to - from) * i as f64 / count as f64));
        self.run.turning_points(&mut times);
        times.sort_by(f64::total_cmp);
        for t in times.iter().filter(|t| (from..=to).contains(*t)) {
            self.record(*t, PulseSide::Before)?;
        }
        self.sample_times = times;

        if self.run.is_at_breakpoint() && to == self.run.time() {
            self.record(to, PulseSide::Before)?;
        }
        Ok(())
    }

    /// Into how many equal parts a step of `length` is cut.
    fn sample_count(&self, length: f64) -> usize {
        if !self.is_drawn {
            return 1;
        }
        let [first, last] = self.recording.span;
        (length / (last - first) * FEWEST_SAMPLES).ceil().max(2.0) as usize
    }

    /// Records the end of the last step, and the pulses that fired there.
    fn record_arrival(&mut self) -> Result<(), Fault> {
        let t = self.run.time();
        let [first, last] = self.recording.span;
        if !(first..=last).contains(&t) {
            return Ok(());
        }
        for pulse in self.run.fired() {
            self.recording.mark_pulse(t, *pulse);
        }
        self.record(t, PulseSide::After)
    }

    fn record(&mut self, t: f64, side: PulseSide) -> Result<(), Fault> {
        let values = match side {
            PulseSide::Before => self.run.sample_before_pulses(t)?,
            PulseSide::After => self.run.sample(t)?,
        };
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
