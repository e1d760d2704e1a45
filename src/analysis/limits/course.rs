//! A hidden run, which is summed up in windows of time that double in length.

use super::window::{Extent, Moment, Window};
use crate::analysis::effort::Budget;
use crate::analysis::system::{Face, Surroundings, System};
use crate::base::Fault;
use crate::eval::{bisect, slack};
use crate::model::Interval;
use crate::solver::{Beginning, Probe, Run};

/// A window has at least this many steps, and no step is longer than this share of the time so far.
const FEWEST_STEPS: usize = 12;
const LONGEST_STEP: f64 = 0.25;
/// A state has soared once it is this far above its scale, in its logarithm.
const SOARED: f64 = 140.0;
/// A run that fails with a state this far above its scale has blown up.
const BLOWN_UP: f64 = 7.0;
/// A state that stays this far below its scale is on its way out, and marks no swing.
const FADED: f64 = 14.0;
/// A state below this is about to underflow.
const TINY: f64 = 1e-250;
/// How far back a return looks, as shares of the longest delay. They are off the round numbers, where a pulse may be.
const LOOKS_BACK: [f64; 3] = [0.291, 0.613, 0.947];
/// The windows that are kept.
const KEPT: usize = 4;
/// A step of a model with so many states is one unit of work.
const STATES_PER_UNIT: usize = 5;
/// Among more states than a few, each may read all the others, and then their instructions are what costs.
const FEW_STATES: usize = 12;
const INSTRUCTIONS_PER_UNIT: usize = 100;

/// How a window has ended.
pub(super) enum Passage {
    Complete,
    /// The run has had its share of work.
    Spent,
    /// A harvest has taken these states through 0.
    Taken(Vec<usize>),
    Soared,
    /// The run has failed, with a state on its way to infinity.
    BlownUp,
    Failed,
}

/// The level through which one state rises once in each swing.
#[derive(Clone, Copy)]
struct Section {
    state: usize,
    level: f64,
}

pub(super) struct Course<'a> {
    pub system: &'a System,
    pub face: &'a Face,
    pub origin: &'a Beginning,
    pub budget: &'static Budget,
    run: Box<dyn Probe>,
    /// The last few that are complete, the latest last.
    pub windows: Vec<Window>,
    has_growing_delay: bool,
    section: Option<Section>,
    /// A pulse has come in this window, so its times serve as the returns.
    has_pulsed: bool,
    /// Whether each state has been too small for a number, so that a 0 may be the solver's doing.
    pub has_underflowed: Vec<bool>,
    pub has_been_negative: Vec<bool>,
    /// The extents since the last return.
    since: Vec<Extent>,
    turning_points: Vec<f64>,
}

/// The work of a run, weighted by the size of its model.
pub(super) fn work_of(run: &dyn Probe) -> u64 {
    let states = run.state().len();
    let of_instructions = if states > FEW_STATES { run.instructions() / INSTRUCTIONS_PER_UNIT } else { 0 };
    run.work() * states.div_ceil(STATES_PER_UNIT).max(of_instructions) as u64
}

/// How long a drift takes to cross space. Until then, a population that is being washed out may seem to thrive.
pub(super) fn crossing_time(run: &dyn Probe) -> f64 {
    run.profiles().map_or(0.0, |profiles| profiles.crossing_time())
}

impl<'a> Course<'a> {
    pub fn new(
        system: &'a System,
        face: &'a Face,
        origin: &'a Beginning,
        budget: &'static Budget,
    ) -> Result<Self, Fault> {
        let run = system.run(&face.program, origin, budget.tolerance)?;
        Ok(Self {
            system,
            face,
            origin,
            budget,
            run,
            windows: Vec::new(),
            has_growing_delay: matches!(system.surroundings, Surroundings::Irregular(_))
                && face.dynamics.has_growing_delay(),
            section: None,
            has_pulsed: false,
            has_underflowed: vec![false; origin.state.len()],
            has_been_negative: vec![false; origin.state.len()],
            since: origin.state.iter().map(|value| Extent::point(*value, value.abs().ln())).collect(),
            turning_points: Vec::new(),
        })
    }

    pub fn work(&self) -> u64 {
        work_of(&*self.run)
    }

    /// The longest delay. One that grows with time counts as none, since no window could span it.
    pub fn lag(&self) -> f64 {
        if self.has_growing_delay { 0.0 } else { self.run.longest_lag() }
    }

    /// The last `N` windows, the latest last.
    pub fn last<const N: usize>(&self) -> Option<&[Window; N]> {
        self.windows.last_chunk()
    }

    pub fn now(&self) -> Moment {
        self.moment(self.run.time(), |state| self.run.state()[state])
    }

    /// The latest state from which a run at t = 0 goes on as this one does, but for its past.
    pub fn restart_state(&self) -> Vec<f64> {
        let in_phase = self.windows.last().and_then(|window| window.returns.last());
        let moment = match (self.system.surroundings, in_phase) {
            (Surroundings::Periodic(_), Some(moment)) => moment.clone(),
            _ => self.now(),
        };
        // What has underflowed is still there.
        let kept = |(value, log): (&f64, &f64)| if log.is_finite() && value.abs() < TINY { TINY } else { *value };
        moment.values.iter().zip(&moment.logs).map(kept).collect()
    }

    fn moment(&self, time: f64, carried: impl Fn(usize) -> f64) -> Moment {
        let (values, logs) = (0..self.run.state().len()).map(|state| self.true_value(state, carried(state))).unzip();
        Moment { time, values, logs, earlier: Vec::new(), since: Vec::new() }
    }

    /// A state's value and the logarithm of its size, from the number that the solver carries.
    #[inline]
    fn true_value(&self, state: usize, carried: f64) -> (f64, f64) {
        let factor = self.run.log_factor(state);
        (if factor == 0.0 { carried } else { carried * factor.exp() }, carried.abs().ln() + factor)
    }

    /// Runs through the next window.
    pub fn advance(&mut self) -> Passage {
        let mut window = Window::starting_at(&self.now());
        if let (Surroundings::Periodic(_), Some(earlier)) = (self.system.surroundings, self.windows.last()) {
            window.returns.extend(earlier.returns.last().cloned());
        }
        self.limit_steps();
        self.has_pulsed = false;
        for steps in 1.. {
            if self.work() > self.budget.work_on_a_run || self.run.is_done() {
                return Passage::Spent;
            }
            let before = self.section.map(|section| self.run.state()[section.state]);
            self.system.hold_frequencies(&mut *self.run, &self.face.live);
            let has_failed = self.run.advance().is_err();
            if let Some(passage) = self.ending(has_failed) {
                return passage;
            }
            self.widen(&mut window);
            let marks_returns = self.system.surroundings == Surroundings::Constant && !self.system.has_generations();
            if marks_returns && !self.has_pulsed && !self.run.fired().is_empty() {
                self.has_pulsed = true;
                window.returns.clear();
            }
            let has_returned = self.note_returns(&mut window, before);
            let is_in_phase = has_returned || !matches!(self.system.surroundings, Surroundings::Periodic(_));
            if is_in_phase && steps >= FEWEST_STEPS && window.length() >= self.shortest_window(window.from) {
                break;
            }
        }
        self.section = self.section_through(&window);
        if self.windows.len() == KEPT {
            self.windows.remove(0);
        }
        self.windows.push(window);
        Passage::Complete
    }

    fn limit_steps(&mut self) {
        let natural = (1.0 / self.system.rate()).max(self.lag()).max(self.system.season());
        let longest = LONGEST_STEP * natural.max(self.run.time());
        let season = self.system.season();
        self.run.limit_steps_to(if season > 0.0 { longest.min(season) } else { longest });
    }

    /// A window ends on the step that passes a period, so it may be a little short of whole periods.
    fn shortest_window(&self, from: f64) -> f64 {
        let season = self.system.season();
        (from - season).max(self.lag()).max(crossing_time(&*self.run)).max(season * 1.001)
    }

    fn ending(&self, has_failed: bool) -> Option<Passage> {
        let state = self.run.state();
        let is_present = |stock: &&Vec<usize>| !self.face.absent.contains(&stock[0]);
        let mut stocks = self.system.stocks.iter().filter(is_present);
        if let Some(stock) = stocks.find(|stock| stock.iter().map(|index| state[*index]).sum::<f64>() <= 0.0) {
            return Some(Passage::Taken(stock.clone()));
        }
        let reach = if has_failed { BLOWN_UP } else { SOARED };
        let has_soared = |index: &usize| state[*index].abs() > (self.system.scale(*index).ceiling + reach).exp();
        if self.face.live.iter().any(has_soared) {
            return Some(if has_failed { Passage::BlownUp } else { Passage::Soared });
        }
        has_failed.then_some(Passage::Failed)
    }

    fn widen(&mut self, window: &mut Window) {
        window.to = self.run.time();
        self.turning_points.clear();
        self.run.turning_points(&mut self.turning_points);
        if !self.run.fired().is_empty() {
            self.turning_points.push(window.to);
        }
        for (state, extent) in window.extents.iter_mut().enumerate() {
            let within = self.turning_points.iter().map(|t| self.run.state_at(state, *t));
            let end = self.run.state()[state];
            self.has_underflowed[state] |= end != 0.0 && end.abs() < TINY;
            self.has_been_negative[state] |= end < 0.0;
            // Between the ends of a step, rounding may take a tiny state across 0.
            for carried in within.filter(|value| *value * end > 0.0 || !self.run.fired().is_empty()).chain([end]) {
                let (value, log) = self.true_value(state, carried);
                extent.widen(value, log);
                self.since[state].widen(value, log);
            }
        }
    }

    /// Says whether the last step held a return. `before` is the section's state at its start.
    fn note_returns(&mut self, window: &mut Window, before: Option<f64>) -> bool {
        let [start, end] = [self.run.step_start(), self.run.time()];
        let at = |t: f64| {
            if t >= end - slack(end) { self.now() } else { self.moment(t, |state| self.run.state_at(state, t)) }
        };
        let crossed = self.section.zip(before).map(|(section, before)| (section, before < section.level));
        let crossed =
            crossed.filter(|(section, was_below)| *was_below && self.run.state()[section.state] >= section.level);
        window.swings += usize::from(crossed.is_some());

        let time = match self.system.surroundings {
            Surroundings::Periodic(period) => {
                let last = ((end + slack(end)) / period).floor() * period;
                (last > start + slack(start)).then_some(last)
            }
            Surroundings::Constant if !self.run.fired().is_empty() || self.system.has_generations() => Some(end),
            Surroundings::Constant if self.has_pulsed => None,
            Surroundings::Constant => crossed
                .map(|(Section { state, level }, _)| bisect(start, end, |t| self.run.state_at(state, t) >= level)),
            Surroundings::Irregular(_) => None,
        };
        if let Some(time) = time {
            let shares = if self.lag() > 0.0 { &LOOKS_BACK[..] } else { &[] };
            let look_back = |share: &f64| {
                self.moment(time - share * self.lag(), |state| self.run.state_at(state, time - share * self.lag()))
            };
            let moment = Moment { earlier: shares.iter().map(look_back).collect(), ..at(time) };
            let since = std::mem::replace(&mut self.since, Window::starting_at(&moment).extents);
            window.returns.push(Moment { since, ..moment });
        }
        time.is_some()
    }

    fn section_through(&self, window: &Window) -> Option<Section> {
        // A state that only rises or falls has the widest move, but never comes back to its middle.
        let has_turned = |state: usize| {
            let values = window.extents[state].values;
            let is_inside = |value: f64| values.low < value && value < values.high;
            is_inside(self.run.state()[state])
        };
        let width = |state: &usize| window.width(self.system, *state).min(1.0) + f64::from(has_turned(*state));
        let is_sizable = |state: &&usize| window.extents[**state].logs.high > self.system.scale(**state).floor - FADED;
        let state = *self.face.live.iter().filter(is_sizable).max_by(|a, b| width(a).total_cmp(&width(b)))?;
        Some(Section { state, level: window.extents[state].values.middle() })
    }

    /// The state whose rise marks a return.
    pub fn anchor(&self) -> Option<usize> {
        self.section.map(|section| section.state)
    }
}

/// The range of each of the first `count` outputs, from where `run` stands to time `end`.
pub(in crate::analysis) fn series_ranges(run: &mut dyn Run, end: f64, count: usize) -> Option<Vec<Interval>> {
    /// The looks within a step, for a quantity that peaks where no state does.
    const LOOKS: u32 = 4;
    let mut ranges: Vec<Interval> =
        run.sample(run.time()).ok()?[..count].iter().copied().map(Interval::point).collect();
    let mut times = Vec::new();
    while run.time() < end - slack(end) && !run.is_done() {
        run.advance().ok()?;
        let [from, to] = [run.step_start(), run.time()];
        times.clear();
        times.extend((0..=LOOKS).map(|look| from + (to - from) * f64::from(look) / f64::from(LOOKS)));
        run.turning_points(&mut times);
        for t in &times {
            for (range, value) in ranges.iter_mut().zip(run.sample_before_pulses(*t).ok()?) {
                *range = range.hull(Interval::point(*value));
            }
        }
    }
    Some(ranges)
}
