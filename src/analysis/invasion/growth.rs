//! Growth when rare: the exponential rate of a population's linearised equations, along the course
//! that the others settle on without it.
//!
//! The rate is a weighted average of the growth of the population's logarithm. The weight fades
//! smoothly at both ends, so cycles in the surroundings average out far faster than 1/T.

use crate::analysis::effort::{Budget, Effort};
use crate::analysis::runs::Recorder;
use crate::analysis::setup::{Setup, stay_at_zero};
use crate::analysis::theorems::{Clocked, late_course};
use crate::base::{Fault, Rich};
use crate::eval::slack;
use crate::language::Fate;
use crate::model::{Shape, ShapeKind};
use crate::program::Timing;
use crate::solver::Probe;

/// The longest average, as doublings of the shortest.
const DOUBLINGS: i32 = 14;
const MOST_LOOKS: f64 = 4096.0;

/// Why a population has no growth rate when rare.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum NoGrowthRate {
    /// The long run of the parameter with this symbol is unknown.
    UnknownLongRun(Rich),
    /// The population does not stay at 0, so it is never rare.
    SuppliedFromOutside,
    /// A period or a delay is so long that the horizon overflows.
    TooLongToFollow,
    OthersDoNotSettle,
    TooCostly,
    Failed(Fault),
}

impl From<Fault> for NoGrowthRate {
    fn from(fault: Fault) -> Self {
        Self::Failed(fault)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Growth {
    pub rate: f64,
    /// How far the last two averages were apart.
    pub spread: f64,
    pub is_settled: bool,
}

impl Growth {
    /// Whether it grows, if that can be told.
    pub fn grows(self) -> Option<bool> {
        (self.rate.abs() > 2.0 * self.spread + 1e-12).then_some(self.rate > 0.0)
    }
}

/// What happens to one population when it is rare.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Invasion {
    pub growth: Result<Growth, NoGrowthRate>,
    pub reproduction_number: Option<f64>,
    /// It shrinks when rare, but this run or one from a large start persists.
    pub depends_on_start: bool,
}

/// The settings once every trend and transient is over.
fn in_the_long_run(setup: &Setup) -> Result<Setup, NoGrowthRate> {
    let mut settings = setup.settings.clone();
    for (parameter, shape) in setup.model.parameters.iter().zip(&mut settings.parameters) {
        let unknown = |_| NoGrowthRate::UnknownLongRun(parameter.symbol.clone());
        match shape.kind() {
            ShapeKind::Trend | ShapeKind::Data if shape.periods().next().is_none() => {
                *shape = Shape::steady(shape.mean())
            }
            ShapeKind::Formula => {
                let clocked = Clocked::split(&shape.template()).map_err(unknown)?;
                if !clocked.wanders && (clocked.is_late || clocked.formula.has_time()) {
                    *shape = Shape::of_formula(late_course(&clocked).map_err(unknown)?);
                }
            }
            _ => {}
        }
    }
    Ok(Setup::new(&setup.model, &settings, Some(setup))?)
}

struct Invader {
    run: Box<dyn Probe>,
    states: Vec<usize>,
    /// The logarithm of all that the population has been divided by, to keep it in range.
    removed: f64,
    steps_left: usize,
    budget: &'static Budget,
    /// The highest value of each state since this was last cleared.
    peaks: Vec<f64>,
}

impl Invader {
    fn size(&self, state: &[f64]) -> f64 {
        self.states.iter().map(|index| state[*index].abs()).sum()
    }

    /// The time and the logarithm of the size at `t`, or else at the end of the next step.
    fn log_size(&mut self, t: Option<f64>) -> Result<Option<[f64; 2]>, Fault> {
        let target = t.unwrap_or(self.run.time() + 2.0 * slack(self.run.time()));
        while self.run.time() < target - slack(target) {
            if self.steps_left == 0 || self.run.other_work() > self.budget.other_work || self.run.is_done() {
                return Ok(None);
            }
            let size = self.size(self.run.state());
            if size > 0.0 && !(1e-60..1e60).contains(&size) {
                self.run.rescale(&self.states, 1.0 / size);
                self.removed += size.ln();
            }
            self.steps_left -= 1;
            self.run.advance()?;
            self.peaks.iter_mut().zip(self.run.state()).for_each(|(peak, value)| *peak = peak.max(value.abs()));
        }
        let t = t.unwrap_or(self.run.time());
        let state = self.run.sample(t)?.to_vec();
        Ok(Some([t, self.size(&state).ln() + self.removed]))
    }

    /// The average rate from `from` to `to`. With a `period`, it looks once in each, or in each few.
    fn average(&mut self, [from, to]: [f64; 2], period: Option<f64>) -> Result<Option<f64>, Fault> {
        let period = period.map(|period| period * ((to - from) / period / MOST_LOOKS).ceil().max(1.0));
        let (mut grown, mut gone) = (0.0, 0.0);
        let Some(mut last) = self.log_size(period.map(|_| from))? else {
            return Ok(None);
        };
        for turn in 1.. {
            let Some(next) = self.log_size(period.map(|period| from + f64::from(turn) * period))? else {
                return Ok(None);
            };
            if next[1] == f64::NEG_INFINITY {
                return Ok(Some(next[1]));
            }
            let share = ((0.5 * (last[0] + next[0]) - from) / (to - from)).clamp(0.02, 0.98);
            let weight = (-1.0 / (share * (1.0 - share))).exp();
            (grown, gone, last) = (grown + weight * (next[1] - last[1]), gone + weight * (next[0] - last[0]), next);
            if next[0] >= to - 4.0 * slack(to) {
                break;
            }
        }
        Ok(Some(grown / gone))
    }
}

/// `setup` is as it is in the long run.
fn rate(setup: &Setup, population: usize, effort: Effort) -> Result<Growth, NoGrowthRate> {
    let (mut setup, states) = (setup.clone(), setup.model.states_of(population));
    let budget = effort.budget();
    setup.set_start(&states, 0.0);
    let without = setup.start()?;
    if states.is_empty() || !stay_at_zero(&setup.dynamics(), without.state(), &states) {
        return Err(NoGrowthRate::SuppliedFromOutside);
    }
    let (period, Timing { periods: cycles, last_switch, .. }) = (setup.common_period(), setup.timing());
    let shortest = (3.0 * without.longest_lag())
        .max(last_switch.min(1e9))
        .max(if period.is_some() { 2.0 } else { 16.0 })
        .max(cycles.iter().fold(0.0, |a, b| b.max(a)));
    let shortest = period.map_or(shortest, |period| period * (shortest / period).ceil().max(2.0));
    setup.set_start(&states, 1.0);
    (setup.settings.until, setup.settings.tolerance) = (shortest * 2f64.powi(DOUBLINGS + 1), budget.tolerance);
    if !setup.settings.until.is_finite() {
        return Err(NoGrowthRate::TooLongToFollow);
    }
    setup.settings.until = cycles.iter().fold(setup.settings.until, |until, period| until.min(5e6 * period));
    setup.program = setup.program.rare(&setup.model, &setup.settings, &states)?;

    let mut invader = Invader {
        run: setup.probe()?,
        states,
        removed: 0.0,
        steps_left: budget.steps,
        budget,
        peaks: vec![0.0; setup.model.states.len()],
    };
    let mut earlier_peaks = invader.peaks.clone();
    let mut growth = None::<Growth>;
    for from in (0..DOUBLINGS).map(|doubling| shortest * 2f64.powi(doubling)) {
        invader.run.limit_steps_to(from / 40.0);
        invader.run.expect_end_at(2.0 * from);
        let Some(rate) = invader.average([from, 2.0 * from], period)? else {
            break;
        };
        let spread = if rate == f64::NEG_INFINITY {
            0.0
        } else {
            growth.map_or(f64::INFINITY, |earlier| (rate - earlier.rate).abs())
        };
        // A resident that is still on its way up from few has no effect yet, and looks settled.
        let is_rising = |i: usize| !invader.states.contains(&i) && invader.peaks[i] > 3.0 * earlier_peaks[i];
        let is_agreed =
            spread <= budget.relative_agreement * rate.abs() + budget.absolute_agreement / shortest.max(10.0) * 10.0;
        let is_settled = rate == f64::NEG_INFINITY || (is_agreed && !(0..earlier_peaks.len()).any(is_rising));
        earlier_peaks = std::mem::replace(&mut invader.peaks, vec![0.0; earlier_peaks.len()]);
        growth = Some(Growth { rate, spread, is_settled });
        if is_settled {
            break;
        }
    }
    let has_soared =
        |i: usize| !invader.states.contains(&i) && invader.run.state()[i] > 50.0 * without.state()[i].abs();
    let is_speeding = |growth: Growth| !growth.is_settled && growth.rate > 1.0 && growth.spread > 0.5 * growth.rate;
    if growth.is_none_or(is_speeding) && (0..earlier_peaks.len()).any(has_soared) {
        return Err(NoGrowthRate::OthersDoNotSettle);
    }
    // A rate that is too fast to follow for long has at least a clear sign.
    let (t, grown) = (invader.run.time(), invader.size(invader.run.state()).ln() + invader.removed);
    let so_far = (grown.abs() > 100.0 && t > last_switch && cycles.iter().all(|period| t > *period))
        .then_some(Growth { rate: grown / t, spread: 0.2 * (grown / t).abs(), is_settled: false });
    growth.filter(|growth| growth.spread.is_finite()).or(so_far).or(growth).ok_or(NoGrowthRate::TooCostly)
}

pub(in crate::analysis) fn growth(setup: &Setup, population: usize, effort: Effort) -> Result<Growth, NoGrowthRate> {
    rate(&in_the_long_run(setup)?, population, effort)
}

/// The number that the births must be divided by for no growth, by the secant method in its logarithm.
fn reproduction_number(setup: &Setup, population: usize, known: Growth, effort: Effort) -> Option<f64> {
    let budget = effort.budget();
    let births =
        setup.model.populations[population].births.filter(|_| known.is_settled || budget.trusts_unsettled_growth)?;
    if setup.settings.parameters[births].constant() == Some(0.0) {
        return Some(0.0);
    }
    let rate_at = |log: f64| {
        let mut settings = setup.settings.clone();
        settings.parameters[births] = settings.parameters[births].scaled((-log).exp());
        rate(&Setup::new(&setup.model, &settings, Some(setup)).ok()?, population, effort)
            .ok()
            .filter(|growth| growth.is_settled || budget.trusts_unsettled_growth)
            .map(|growth| growth.rate)
    };
    let (mut last, mut log) = ([0.0, known.rate], known.rate.signum() * 0.7);
    for _ in 0..budget.secant_steps {
        let rate = rate_at(log).filter(|rate| rate.is_finite())?;
        let step = (rate * (log - last[0]) / (last[1] - rate)).clamp(-3.0, 3.0);
        (last, log) = ([log, rate], log + step);
        // The secant method's next error is far below its last step.
        if step.abs() < budget.secant_precision {
            return Some(log.exp());
        }
        if !(-40.0..40.0).contains(&log) {
            break;
        }
    }
    None
}

/// Whether the population persists in a run from a large start.
fn persists_from_many(setup: &Setup, population: usize, peak: f64, effort: Effort) -> bool {
    let mut setup = setup.clone();
    setup.set_start(&setup.model.states_of(population), 10.0 * peak.max(1.0));
    let slowest = setup.periods().into_iter().chain(setup.start().map(|run| run.longest_lag())).fold(0.0, f64::max);
    (setup.settings.until, setup.settings.tolerance) =
        (setup.settings.until.clamp(100.0, 1000.0).max(12.0 * slowest), 1e-4);
    let Ok(mut recorder) = setup.start().and_then(|run| Recorder::unrecorded(&setup, run)) else {
        return false;
    };
    let mut rounds = 0..effort.budget().steps / Recorder::STEPS_PER_ROUND;
    recorder.proceed(|| rounds.next().is_some());
    recorder.observations()[population].seen.fate() == Some(Fate::Persists)
}

impl Invasion {
    /// `shown` is what the main run shows and `peak` its highest value. A `proved` fate needs no probe.
    pub(in crate::analysis) fn new(
        setup: &Setup,
        population: usize,
        proved: Option<Fate>,
        shown: Option<Fate>,
        peak: f64,
        effort: Effort,
    ) -> Self {
        let late = in_the_long_run(setup);
        let growth = late.clone().and_then(|late| rate(&late, population, effort));
        let (Ok(late), Ok(known)) = (late, &growth) else {
            return Self { growth, reproduction_number: None, depends_on_start: false };
        };
        // A run that has not seen the end of a trend says nothing of the long run.
        let is_shown = shown == Some(Fate::Persists) && late.settings == setup.settings;
        let depends_on_start = proved.is_none()
            && known.grows() == Some(false)
            && (is_shown || persists_from_many(&late, population, peak, effort));
        Self { reproduction_number: reproduction_number(&late, population, *known, effort), growth, depends_on_start }
    }
}
