//! Steps a run, and samples each step.

use super::checkpoints::Checkpoints;
use super::film::GridReport;
use super::observed::{Observation, Seen, Watch};
use super::recording::Recording;
use crate::analysis::setup::Setup;
use crate::analysis::system::is_overdrawn;
use crate::base::Fault;
use crate::eval::bisect;
use crate::model::Symbol;
use crate::solver::Run;

/// A recording has at least this many samples, so that even a straight run is finely drawn.
const FEWEST_SAMPLES: f64 = 1200.0;
/// A state at the end of a step stands for a total that has underflowed within it, if its logarithm is no further above.
const UNDERFLOW_MARGIN: f64 = 20.0;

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
    /// The total of each population at one sample, kept for the same reason.
    totals: Vec<f64>,
    /// The population that a harvest has taken to 0, and when. The equations mean nothing after that.
    taken: Option<(usize, f64)>,
    /// Whether its recording was taken over from an earlier run.
    is_adopted: bool,
    pub recording: Recording,
    pub checkpoints: Checkpoints,
    /// Why it stopped early.
    pub failure: Option<Fault>,
}

impl Recorder {
    /// The steps between two calls of `keep_going`, which may have to read the clock.
    const STEPS_PER_ROUND: usize = 16;

    /// Records the whole run. `run` must be at its start.
    pub fn new(setup: &Setup, run: Box<dyn Run>) -> Result<Self, Fault> {
        Self::over(setup, run, [0.0, setup.settings.until])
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
            totals: Vec::new(),
            taken: None,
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
        self.is_adopted
            || self.failure.is_some()
            || self.taken.is_some()
            || self.run.is_done()
            || self.run.time() >= self.recording.span[1]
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
        self.taken = self.taken_in_last_step();
        let to = self.taken.map_or(self.run.time(), |(_, time)| time).min(last);
        if from < to {
            self.record_within_step(from, to)?;
        }
        if to < self.run.time() && self.taken.is_some() { Ok(()) } else { self.record_arrival() }
    }

    /// The population that a harvest took through 0 in the last step, and the time.
    fn taken_in_last_step(&mut self) -> Option<(usize, f64)> {
        if self.run.state().iter().all(|value| *value >= 0.0) {
            return None;
        }
        let model = self.setup.model.clone();
        let total = |population: usize, values: &[f64]| {
            model.populations[population].variables.iter().map(|series| values[*series]).sum::<f64>()
        };
        let end = self.run.time();
        let state = self.run.state().to_vec();
        let values = self.run.sample(end).ok()?;
        let has_crossed =
            |population: &usize| self.watches[*population].last() > 0.0 && total(*population, values) < 0.0;
        let population = (0..self.watches.len())
            .filter(has_crossed)
            .find(|population| is_overdrawn(&self.setup, *population, end, &state))?;
        if model.has_generations {
            return Some((population, end));
        }
        let start = self.run.step_start();
        Some((
            population,
            bisect(start, end, |t| {
                t >= end || self.run.sample_before_pulses(t).is_ok_and(|values| total(population, values) <= 0.0)
            }),
        ))
    }

    fn record_within_step(&mut self, from: f64, to: f64) -> Result<(), Fault> {
        if !self.setup.model.has_generations {
            self.record_between(from, to)?;
        }
        if self.run.is_at_breakpoint() && to == self.run.time() {
            self.record(to, PulseSide::Before)?;
        }
        Ok(())
    }

    /// Samples a part of the last step evenly, and at each turning point.
    fn record_between(&mut self, from: f64, to: f64) -> Result<(), Fault> {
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
        Ok(())
    }

    /// Into how many equal parts a step of `length` is cut.
    fn sample_count(&self, length: f64) -> usize {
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
        let model = &self.setup.model;
        self.totals.clear();
        self.totals.extend(
            model
                .populations
                .iter()
                .map(|population| population.variables.iter().map(|series| values[*series]).sum::<f64>()),
        );
        for ((watch, population), total) in self.watches.iter_mut().zip(&model.populations).zip(&self.totals) {
            let log_of_variable = |series: &usize| match model.series[*series].source {
                Symbol::State(state) => self.run.state()[state].ln() + self.run.log_factor(state),
                Symbol::Quantity(_) | Symbol::Parameter(_) => f64::NEG_INFINITY,
            };
            let has_underflowed = total.abs() < f64::MIN_POSITIVE;
            let log = if has_underflowed {
                population
                    .variables
                    .iter()
                    .map(log_of_variable)
                    .filter(|log| *log < f64::MIN_POSITIVE.ln() + UNDERFLOW_MARGIN)
                    .fold(f64::NEG_INFINITY, f64::max)
            } else {
                total.ln()
            };
            watch.see(t, *total, log);
        }
        if let Some(profiles) = self.run.profiles() {
            self.recording.film.offer(t, self.recording.span, profiles, model.series.len());
            // Until the run is over, the roughness of its start would count for too much.
            let is_too_coarse = self.run.is_done() && profiles.is_too_coarse();
            self.recording.grid = Some(GridReport { cells: profiles.grid().cells, is_too_coarse });
        }
        Ok(())
    }

    /// What the run shows of each population, once it has ended or failed.
    pub fn observations(&self) -> Vec<Observation> {
        let slowest = self.setup.periods().into_iter().fold(self.run.longest_lag(), f64::max);
        let is_whole = self.run.is_done() && self.taken.is_none();
        let mut observations: Vec<Observation> =
            self.watches.iter().map(|watch| watch.conclude(is_whole.then_some(slowest))).collect();
        if let Some((population, time)) = self.taken {
            observations[population].seen = Seen::TakenAt(time);
        }
        observations
    }
}
