//! Newton's method for a cycle, as a fixed point of its return map (single shooting).
//!
//! The unknowns are the logarithms of the live states, and of the period if the surroundings do not set it.
//! With a delay they also hold the history, as its values at Chebyshev points. A cycle that sets its own period
//! begins where one state, the *anchor*, is midway between its extremes.

use std::f64::consts::PI;
use std::sync::Arc;

use nalgebra::{Complex, DMatrix, DVector};

use super::course::work_of;
use super::limit::{Limit, LimitKind};
use crate::analysis::algebra::{eigenvalues, least_squares, null_space};
use crate::analysis::effort::Budget;
use crate::analysis::equilibria::Tendency;
use crate::analysis::system::{Face, Surroundings, System, Total, constant_beginning};
use crate::eval::{bisect, slack};
use crate::language::Unary;
use crate::model::{Formula, Interval};
use crate::solver::{Beginning, Probe};

/// The values that stand for the history of one state.
const HISTORY_POINTS: usize = 14;
/// A step that reads such a history costs as much as so many others.
const COST_OF_HISTORY: u64 = 4;
/// Each unknown costs a run, so there may be no more.
const MOST_UNKNOWNS: usize = 48;
const MOST_NEWTON_STEPS: usize = 10;
const LONGEST_STEP: f64 = 0.5;
/// The most that a multiplier which is known to be 1 may be off.
const ROUGHEST: f64 = 0.05;
/// A multiplier is neutral if its size is this near to 1.
const NEUTRAL: f64 = 1e-3;
/// One that is this near to 1 is taken again, more exactly.
const NEAR_NEUTRAL: f64 = 0.3;

/// What stays the same about the return map of one family of cycles, while a slider moves.
#[derive(Clone)]
pub(in crate::analysis) struct ReturnMap {
    pub absent: Vec<usize>,
    live: Vec<usize>,
    /// The live states whose past is read.
    delayed: Vec<usize>,
    /// For each state that meets 0 or lies below it, the unit in which it is taken, in place of its logarithm.
    units: Vec<Option<f64>>,
    anchor: Option<usize>,
    pub turns: usize,
    /// The values of the states that are not live.
    others: Vec<f64>,
    budget: &'static Budget,
}

/// One run of the return map.
pub(in crate::analysis) struct Orbit {
    /// How far each unknown is from returning, then the anchor from its middle, then each total from its level.
    pub gaps: DVector<f64>,
    pub period: f64,
    /// How far the anchor swings, as a share of its size. Negative if it begins on its way down.
    pub amplitude: f64,
    pub work: u64,
}

impl ReturnMap {
    /// `None` if this cycle cannot be found by shooting.
    pub fn of(system: &System, limit: &Limit, anchor: Option<usize>, budget: &'static Budget) -> Option<Self> {
        let LimitKind::Cycle { turns, .. } = limit.kind else {
            return None;
        };
        let live = limit.face.live.clone();
        let delayed = read_with_delay(&limit.face, &limit.state);
        let is_too_large = live.len() + HISTORY_POINTS * delayed.len() > MOST_UNKNOWNS;
        if live.is_empty()
            || system.has_space()
            || is_too_large
            || system.has_conditional_pulses()
            || !(delayed.is_empty() || system.totals.is_empty())
        {
            return None;
        }
        // Earlier generations are no smooth history, which a polynomial could stand for.
        if system.has_generations() && !delayed.is_empty() {
            return None;
        }
        let unit = |state: usize| {
            let extent = limit.extents[state];
            (extent.meets_zero() || extent.values.low < 0.0).then(|| system.scale(state).centre.exp())
        };
        let widest = live
            .iter()
            .copied()
            .max_by(|a, b| limit.extents[*a].logs.width().total_cmp(&limit.extents[*b].logs.width()));
        let anchor =
            anchor.or(widest).filter(|_| system.surroundings == Surroundings::Constant && !system.has_generations());
        let units = system.states().into_iter().map(unit).collect();
        Some(Self {
            absent: limit.face.absent.clone(),
            live,
            delayed,
            units,
            anchor,
            turns,
            others: limit.state.clone(),
            budget,
        })
    }

    pub fn has_history(&self) -> bool {
        !self.delayed.is_empty()
    }

    pub fn sets_own_period(&self) -> bool {
        self.anchor.is_some()
    }

    /// How many of the unknowns are states.
    pub fn size(&self) -> usize {
        self.live.len() + HISTORY_POINTS * self.delayed.len()
    }

    /// The map of the cycle that is twice as long, and the `unknowns` of this one in its terms.
    pub fn doubled(&self, unknowns: &DVector<f64>) -> (Self, DVector<f64>) {
        let mut unknowns = unknowns.clone();
        if self.sets_own_period() {
            unknowns[self.size()] += std::f64::consts::LN_2;
        }
        (Self { turns: 2 * self.turns, ..self.clone() }, unknowns)
    }

    fn encode(&self, state: usize, value: f64, log_factor: f64) -> f64 {
        self.units[state].map_or(value.ln() + log_factor, |unit| value / unit)
    }

    fn decode(&self, state: usize, unknown: Formula) -> Formula {
        match self.units[state] {
            Some(unit) => unknown * Formula::Number(unit),
            None => unknown.unary(Unary::Exp),
        }
    }

    /// The states among the unknowns, as `run` has them at time `t` in its last step.
    fn read(&self, run: &dyn Probe, t: f64) -> Vec<f64> {
        let is_at_end = t >= run.time() - slack(t);
        let now = |state: &usize| {
            let value = if is_at_end { run.state()[*state] } else { run.state_at(*state, t) };
            self.encode(*state, value, run.log_factor(*state))
        };
        let mut unknowns: Vec<f64> = self.live.iter().map(now).collect();
        for state in &self.delayed {
            let past =
                |point: usize| run.state_at(*state, t + 0.5 * (chebyshev_point(point) - 1.0) * run.longest_lag());
            unknowns.extend((0..HISTORY_POINTS).map(|point| self.encode(*state, past(point), run.log_factor(*state))));
        }
        unknowns
    }

    /// The unknowns at a point of `limit`.
    pub fn unknowns_on(&self, system: &System, limit: &Limit) -> Option<DVector<f64>> {
        let period = limit.period()?;
        let mut run = system.run(&limit.face.program, &limit.start, self.budget.tolerance).ok()?;
        let settling = limit.settling.max(if self.has_history() { 4.0 * (period + run.longest_lag()) } else { 0.0 });
        let mut t = (settling / period).ceil() * period;
        self.run_to(&mut *run, t, |_| ())?;
        if let Some(anchor) = self.anchor {
            let middle = limit.extents[anchor].values.middle();
            let rises =
                |run: &dyn Probe| run.state_at(anchor, run.step_start()) < middle && run.state()[anchor] >= middle;
            while run.time() == 0.0 || !rises(&*run) {
                let next = run.time() + 2.0 * slack(run.time());
                self.run_to(&mut *run, next, |_| ())?;
            }
            t = bisect(run.step_start(), run.time(), |t| run.state_at(anchor, t) >= middle);
        }
        let mut unknowns = self.read(&*run, t);
        if self.sets_own_period() {
            unknowns.push(period.ln());
        }
        Some(DVector::from_vec(unknowns))
    }

    fn run_to(&self, run: &mut dyn Probe, t: f64, mut after_step: impl FnMut(&dyn Probe)) -> Option<()> {
        while run.time() < t - slack(t) {
            if work_of(run) > self.budget.work_on_a_run || run.is_done() {
                return None;
            }
            run.advance().ok()?;
            after_step(run);
        }
        Some(())
    }

    pub fn period(&self, system: &System, unknowns: &DVector<f64>) -> f64 {
        match system.surroundings {
            _ if self.sets_own_period() => unknowns[self.size()].exp(),
            // Each generation is a turn.
            Surroundings::Constant => self.turns as f64,
            Surroundings::Periodic(season) | Surroundings::Irregular(season) => self.turns as f64 * season,
        }
    }

    pub fn beginning(&self, system: &System, face: &Face, unknowns: &DVector<f64>) -> Option<Beginning> {
        let mut state = self.others.clone();
        for (index, unknown) in self.live.iter().zip(unknowns) {
            state[*index] = self.decode(*index, Formula::Number(*unknown)).value(0.0, &[]);
        }
        let mut beginning = constant_beginning(state);
        if self.has_history() {
            let lag = system.run(&face.program, &beginning, self.budget.tolerance).ok()?.longest_lag();
            let values = unknowns.as_slice()[self.live.len()..].chunks(HISTORY_POINTS);
            for (state, values) in self.delayed.iter().zip(values) {
                Arc::make_mut(&mut beginning.history)[*state] = self.decode(*state, polynomial_through(values, lag));
            }
        }
        Some(beginning)
    }

    pub fn shoot(&self, system: &System, face: &Face, unknowns: &DVector<f64>) -> Option<Orbit> {
        let beginning = self.beginning(system, face, unknowns)?;
        let period = self.period(system, unknowns);
        let mut run = system.run(&face.program, &beginning, self.budget.shooting_tolerance).ok()?;
        run.limit_steps_to(period / 8.0);
        let anchor = self.anchor.unwrap_or_default();
        let first = beginning.state[anchor];
        let mut extremes = Interval::point(first);
        let mut rises_at_first = None;
        let mut times = Vec::new();
        self.run_to(&mut *run, period, |run| {
            if self.sets_own_period() {
                rises_at_first.get_or_insert(run.state()[anchor] > first);
                times.clear();
                run.turning_points(&mut times);
                for t in &times {
                    extremes = extremes.hull(Interval::point(run.state_at(anchor, *t)));
                }
            }
        })?;

        let mut gaps: Vec<f64> =
            self.read(&*run, period).iter().zip(unknowns).map(|(end, start)| end - start).collect();
        let mut amplitude = 1.0;
        if self.sets_own_period() {
            gaps.push((first - extremes.middle()) / extremes.width());
            let size = extremes.high.abs().max(extremes.low.abs());
            amplitude = (extremes.width() / size).copysign(if rises_at_first? { 1.0 } else { -1.0 });
        }
        for total in self.totals(system) {
            gaps.push(total.gap(&system.dynamics, &beginning.state).gap / total.size(&beginning.state));
        }
        let is_finite = gaps.iter().all(|gap| gap.is_finite());
        is_finite.then(|| Orbit {
            gaps: DVector::from_vec(gaps),
            period,
            amplitude,
            work: work_of(&*run) * if self.has_history() { COST_OF_HISTORY } else { 1 },
        })
    }

    /// The totals that bind the live states alone.
    fn totals<'a>(&self, system: &'a System) -> Vec<&'a Total> {
        let is_bound = |state: usize| self.live.contains(&state) || self.absent.contains(&state);
        let binds = |weights: &[f64]| {
            self.live.iter().any(|state| weights[*state] != 0.0)
                && (0..weights.len()).all(|state| weights[state] == 0.0 || is_bound(state))
        };
        system.totals.iter().filter(|total| binds(&total.weights)).collect()
    }

    /// The step by which the map is differentiated, which balances the solver's error against the map's bend.
    pub fn nudge(&self) -> f64 {
        self.budget.shooting_tolerance.sqrt()
    }

    /// The slopes of the gaps in the unknowns, by forward differences. It adds its work to that of `orbit`.
    /// `None` if they cannot be trusted.
    pub fn slopes(
        &self,
        system: &System,
        face: &Face,
        unknowns: &DVector<f64>,
        orbit: &mut Orbit,
    ) -> Option<DMatrix<f64>> {
        self.slopes_by(self.nudge(), system, face, unknowns, orbit)
    }

    fn slopes_by(
        &self,
        nudge: f64,
        system: &System,
        face: &Face,
        unknowns: &DVector<f64>,
        orbit: &mut Orbit,
    ) -> Option<DMatrix<f64>> {
        let mut slopes = DMatrix::zeros(orbit.gaps.len(), unknowns.len());
        for column in 0..unknowns.len() {
            let mut nudged = unknowns.clone();
            nudged[column] += nudge;
            let moved = self.shoot(system, face, &nudged)?;
            slopes.set_column(column, &((moved.gaps - &orbit.gaps) / nudge));
            orbit.work += moved.work;
        }
        // A shift along the cycle must come back as it is. Next to a saddle, differences are too rough for that.
        let size = self.size();
        let is_rough = self.sets_own_period() && {
            let along = slopes.view((0, size), (size, 1));
            (slopes.view((0, 0), (size, size)) * along).norm() > ROUGHEST * along.norm()
        };
        (!is_rough).then_some(slopes)
    }

    /// How a disturbance of the states has changed at the next return. A cycle that sets its own period returns
    /// when the anchor is back at its level, so a mere shift along the cycle is taken out.
    pub fn monodromy(&self, slopes: &DMatrix<f64>) -> DMatrix<f64> {
        let size = self.size();
        let monodromy = slopes.view((0, 0), (size, size)) + DMatrix::identity(size, size);
        let Some(anchor) = self.anchor.and_then(|anchor| self.live.iter().position(|state| *state == anchor)) else {
            return monodromy;
        };
        let along = slopes.view((0, size), (size, 1));
        &monodromy - along * monodromy.row(anchor) / along[anchor]
    }

    /// The Floquet multipliers, the largest first. Those that only move along the cycle or off a total are left out.
    pub fn multipliers(&self, system: &System, slopes: &DMatrix<f64>) -> Vec<Complex<f64>> {
        let mut monodromy = self.monodromy(slopes);
        // Only disturbances that keep the totals count.
        let first_total = slopes.nrows() - self.totals(system).len();
        if first_total < slopes.nrows() {
            let totals = slopes.view((first_total, 0), (slopes.nrows() - first_total, self.size()));
            let within = null_space(totals.into_owned());
            if within.is_empty() {
                return Vec::new();
            }
            let basis = DMatrix::from_columns(&within);
            monodromy = basis.transpose() * monodromy * basis;
        }
        let mut multipliers = eigenvalues(monodromy);
        multipliers.sort_by(|a, b| b.norm().total_cmp(&a.norm()));
        multipliers
    }

    /// The cycle through `unknowns`. Its extents are those of that one point.
    pub fn limit_at(&self, system: &System, face: &Arc<Face>, unknowns: &DVector<f64>) -> Option<Limit> {
        let start = self.beginning(system, face, unknowns)?;
        let period = self.period(system, unknowns);
        let kind = LimitKind::Cycle { period, turns: self.turns };
        let point = Limit::rest(face, start.state.clone(), None);
        Some(Limit { kind, start, span: period, ..point })
    }

    /// How near 0 the gaps can be brought.
    pub fn precision(&self) -> f64 {
        300.0 * self.budget.shooting_tolerance
    }

    /// The cycle that Newton's method finds from `limit`, if it finds one near by. It adds to `work`.
    pub fn confirm(&self, system: &System, limit: &Limit, work: &mut u64) -> Option<Limit> {
        let face = &limit.face;
        let first = self.unknowns_on(system, limit)?;
        let mut unknowns = first.clone();
        for _ in 0..MOST_NEWTON_STEPS {
            let mut orbit = self.shoot(system, face, &unknowns)?;
            let mut slopes = self.slopes(system, face, &unknowns, &mut orbit)?;
            let largest_of = |slopes: &DMatrix<f64>| {
                self.multipliers(system, slopes).first().map_or(0.0, |multiplier| multiplier.norm())
            };
            // So near 1, the map's bend could make a neutral cycle seem to attract. Central differences take it out.
            if (largest_of(&slopes) - 1.0).abs() < NEAR_NEUTRAL
                && let Some(backward) = self.slopes_by(-self.nudge(), system, face, &unknowns, &mut orbit)
            {
                slopes = 0.5 * (slopes + backward);
            }
            *work += orbit.work;
            let largest = largest_of(&slopes);
            // Among neutral cycles, Newton's method would slide from one to another.
            let is_neutral = (largest - 1.0).abs() < NEUTRAL.max(30.0 * self.nudge());
            let enough = self.precision() * unknowns.amax().max(1.0);
            if orbit.gaps.amax() < if is_neutral { enough.max(30.0 * self.budget.tolerance) } else { enough } {
                let tendency = if is_neutral {
                    Tendency::Neutral
                } else if largest < 1.0 {
                    Tendency::Stable
                } else {
                    Tendency::Unstable
                };
                let found = self.limit_at(system, face, &unknowns)?;
                return Some(Limit {
                    extents: limit.extents.clone(),
                    tendency,
                    leading_rate: Some(largest.ln() / orbit.period),
                    ..found
                });
            }
            let step = least_squares(slopes, -orbit.gaps)?;
            unknowns += &step / (step.amax() / LONGEST_STEP).max(1.0);
            if (&unknowns - &first).amax() > 2.0 * LONGEST_STEP {
                break;
            }
        }
        None
    }
}

/// The live states that a live state reads at an earlier time.
fn read_with_delay(face: &Face, state: &[f64]) -> Vec<usize> {
    if !face.dynamics.has_memory() {
        return Vec::new();
    }
    let rates = face.dynamics.steady().rates(0.1, state);
    let influences: Vec<_> = face.live.iter().flat_map(|reader| &rates[*reader].influences).collect();
    let is_delayed = |state: &usize| {
        influences.iter().any(|influence| influence.state == *state && influence.lag > 0.0 && influence.weight != 0.0)
    };
    face.live.iter().copied().filter(is_delayed).collect()
}

/// A point between -1 and 1, which stand for the longest delay ago and for now.
fn chebyshev_point(index: usize) -> f64 {
    (PI * (index as f64 + 0.5) / HISTORY_POINTS as f64).cos()
}

/// The polynomial in t that has `values` at the Chebyshev points of the last `lag`, in Newton's form.
fn polynomial_through(values: &[f64], lag: f64) -> Formula {
    let time = |point: usize| 0.5 * (chebyshev_point(point) - 1.0) * lag;
    let mut differences = values.to_vec();
    for order in 1..values.len() {
        for point in (order..values.len()).rev() {
            differences[point] = (differences[point] - differences[point - 1]) / (time(point) - time(point - order));
        }
    }
    let mut formula = Formula::Number(differences[values.len() - 1]);
    for point in (0..values.len() - 1).rev() {
        formula = Formula::Number(differences[point]) + (Formula::Time - Formula::Number(time(point))) * formula;
    }
    formula
}
