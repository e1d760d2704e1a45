//! The long run of a system without one of its populations, such as the pest-free periodic orbit.

use std::sync::Arc;

use nalgebra::{DMatrix, DVector};

use super::estimates::GENERAL_DOUBT;
use super::limits::Limits;
use super::no_value::NoLongRun;
use crate::analysis::setup::{Setup, constant_start, stay_at_zero};
use crate::eval::slack;
use crate::model::{Expr, Initial, Interval};
use crate::program::Program;
use crate::solver::Run;

/// The solver's tolerance on an orbit for a theorem, on one that is only drawn, and on a course that never repeats.
const ORBIT_TOLERANCE: f64 = 1e-10;
const DRAWING_TOLERANCE: f64 = 1e-7;
const LONG_RUN_TOLERANCE: f64 = 1e-6;
/// How far a state may be from the orbit that it tends to, in tolerances.
const SETTLED: f64 = 100.0;
/// The relative error that is claimed of an average on that orbit.
const ORBIT_DOUBT: f64 = 1e-6;
/// The periods that are simply waited out before Newton's method takes over.
const TURNS_BEFORE_NEWTON: usize = 4;
const MOST_TURNS: usize = 10_000;
const MOST_NEWTON_STEPS: usize = 12;
/// The relative change of a state by which the period map is differentiated.
const NUDGE: f64 = 1e-3;
/// A state that Newton's method shrinks to this share is on its way to 0, and would otherwise only ever come closer.
const COLLAPSE: f64 = 1e-4;
/// The most steps spent on one question, and on a course that is only drawn.
const MOST_STEPS: usize = 100_000;
const MOST_DRAWING_STEPS: usize = MOST_STEPS / 80;
/// Where nothing repeats, a stretch is at least this long, and spans at least this many of each cycle.
const SHORTEST_STRETCH: f64 = 100.0;
const CYCLES_PER_STRETCH: f64 = 50.0;

/// The limits of a formula along the course that the others settle on without `population`.
pub(super) fn limits_without(setup: &Setup, population: usize, of: &Expr) -> Result<Limits, NoLongRun> {
    let mut residents = Residents::new(setup, population, std::slice::from_ref(of))?;
    let first_start = residents.setup.settings.initial.clone();
    if let Some(period) = residents.period()
        && let Ok(limits) = residents.limits_on_orbit(period)
    {
        return Ok(limits);
    }
    residents.setup.settings.initial = first_start;
    let mut stretch = setup.settings.until.max(SHORTEST_STRETCH);
    for period in setup.periods() {
        stretch = stretch.max(CYCLES_PER_STRETCH * period);
    }
    residents.limits_by_long_run(stretch)
}

/// The same run without `population`. Where the others have a periodic orbit, it starts on that.
pub(in crate::analysis) fn course_without(setup: &Setup, population: usize) -> Result<Setup, NoLongRun> {
    let mut residents = Residents::new(setup, population, &[])?;
    residents.steps_left = MOST_DRAWING_STEPS;
    residents.setup.settings.tolerance = DRAWING_TOLERANCE;
    let mut course = setup.clone();
    course.settings.initial.clone_from(&residents.setup.settings.initial);
    if let Some(period) = residents.period()
        && let Ok(OnOrbit { mut run, time }) = residents.settle(period, true)
    {
        course.settings.initial = constant_starts(&residents.state_at(&mut *run, time)?);
    }
    Ok(course)
}

/// The system without one population.
struct Residents {
    setup: Setup,
    steps_left: usize,
}

/// A run that has reached the periodic orbit.
struct OnOrbit {
    run: Box<dyn Run>,
    time: f64,
}

/// What the formula in question does over a stretch of a run.
struct StretchSummary {
    range: Interval,
    mean: f64,
}

impl StretchSummary {
    fn into_limits(self, doubt: f64) -> Limits {
        Limits { long_run: self.range, ever: self.range, mean: self.mean, doubt }
    }
}

impl Residents {
    fn new(whole: &Setup, population: usize, extra_outputs: &[Expr]) -> Result<Self, NoLongRun> {
        let mut setup = whole.clone();
        let states = setup.model.states_of(population);
        setup.set_start(&states, 0.0);
        setup.settings.tolerance = ORBIT_TOLERANCE;
        if !extra_outputs.is_empty() {
            setup.program = Arc::new(Program::compile(&setup.model, &setup.settings, extra_outputs)?);
        }
        if !stay_at_zero(&setup.dynamics(), setup.start()?.state(), &states) {
            return Err(NoLongRun::ComesBackFromZero);
        }
        Ok(Self { setup, steps_left: MOST_STEPS })
    }

    fn period(&self) -> Option<f64> {
        // Any length of time is a period of constant surroundings.
        let mut any_length = self.setup.settings.until.max(1.0) / 10.0;
        if self.setup.model.has_generations {
            any_length = any_length.ceil();
        }
        self.setup.common_period().or_else(|| self.setup.is_autonomous().then_some(any_length))
    }

    fn step(&mut self, run: &mut dyn Run) -> Result<(), NoLongRun> {
        if self.steps_left == 0 {
            return Err(NoLongRun::SettlesTooSlowly);
        }
        self.steps_left -= 1;
        Ok(run.advance()?)
    }

    fn state_at(&mut self, run: &mut dyn Run, t: f64) -> Result<Vec<f64>, NoLongRun> {
        while run.time() < t - slack(t) {
            self.step(run)?;
        }
        let outputs = run.sample(t)?;
        let model = &self.setup.model;
        Ok((0..model.states.len()).map(|state| outputs[model.series_of_state(state)]).collect())
    }

    fn start_from(&mut self, state: &[f64]) -> Result<Box<dyn Run>, NoLongRun> {
        self.setup.settings.initial = constant_starts(state);
        Ok(self.setup.start()?)
    }

    /// Runs period after period, until the state comes back to where it was.
    fn settle(&mut self, period: f64, may_use_newton: bool) -> Result<OnOrbit, NoLongRun> {
        self.setup.settings.until = period * MOST_TURNS as f64;
        let settled = SETTLED * self.setup.settings.tolerance;
        let mut run = self.setup.start()?;
        let mut state = self.state_at(&mut *run, 0.0)?;
        let mut last_move = f64::NAN;
        for turn in 1..MOST_TURNS - 1 {
            let time = turn as f64 * period;
            let next = self.state_at(&mut *run, time)?;
            let moved = distance(&next, &state);
            // What is left of a geometric approach is the last move over one minus its ratio.
            let is_close = moved < settled * (1.0 - moved / last_move) || moved.max(last_move) < 0.1 * settled;
            if is_close && turn > 1 && time > run.longest_lag() {
                return Ok(OnOrbit { run, time });
            }
            // Newton's answer knows nothing of delays, so it is only a better start.
            if may_use_newton
                && turn == TURNS_BEFORE_NEWTON
                && let Ok(Some(fixed_point)) = self.newton(next.clone(), period)
            {
                self.start_from(&fixed_point)?;
                return self.settle(period, false);
            }
            state = next;
            last_move = moved;
        }
        Err(NoLongRun::DoesNotSettle)
    }

    /// The Poincaré map: the state one period after `state`.
    fn period_map(&mut self, state: &[f64], period: f64) -> Result<Vec<f64>, NoLongRun> {
        let mut run = self.start_from(state)?;
        self.state_at(&mut *run, period)
    }

    /// The Jacobian of the period map in the `live` states, by forward differences. It takes `state` to `image`.
    fn monodromy(
        &mut self,
        state: &[f64],
        image: &[f64],
        live: &[usize],
        period: f64,
    ) -> Result<DMatrix<f64>, NoLongRun> {
        let mut slopes = DMatrix::zeros(live.len(), live.len());
        for (column, &j) in live.iter().enumerate() {
            let mut nudged = state.to_vec();
            nudged[j] *= 1.0 + NUDGE;
            let moved = self.period_map(&nudged, period)?;
            for (row, &i) in live.iter().enumerate() {
                slopes[(row, column)] = (moved[i] - image[i]) / (nudged[j] - state[j]);
            }
        }
        Ok(slopes)
    }

    /// A fixed point of the period map by Newton's method, if there is one near that attracts and has no negative part.
    fn newton(&mut self, mut state: Vec<f64>, period: f64) -> Result<Option<Vec<f64>>, NoLongRun> {
        let settled = SETTLED * self.setup.settings.tolerance;
        for _ in 0..MOST_NEWTON_STEPS {
            state = self.period_map(&state, period)?;
            let image = self.period_map(&state, period)?;
            let live: Vec<usize> = (0..state.len()).filter(|i| state[*i] != 0.0).collect();
            if live.is_empty() {
                return Ok(Some(state));
            }
            let slopes = self.monodromy(&state, &image, &live, period)?;
            let gap = DVector::from_iterator(live.len(), live.iter().map(|i| image[*i] - state[*i]));
            let Some(correction) = (DMatrix::identity(live.len(), live.len()) - &slopes).lu().solve(&gap) else {
                break;
            };
            let before = state.clone();
            for (&i, change) in live.iter().zip(&correction) {
                let corrected = state[i] + change;
                state[i] = if corrected.abs() > COLLAPSE * state[i].abs() { corrected } else { 0.0 };
            }
            if !state.iter().all(|value| (0.0..f64::INFINITY).contains(value)) {
                break;
            }
            if distance(&state, &before) < settled {
                return Ok(contracts(slopes).then_some(state));
            }
        }
        Ok(None)
    }

    /// The range of the last output from `from` to `to`, and its mean under `weight` of the share gone by.
    fn summarise(
        &mut self,
        run: &mut dyn Run,
        [from, to]: [f64; 2],
        weight: fn(f64) -> f64,
    ) -> Result<StretchSummary, NoLongRun> {
        // The 3-point Gauss-Legendre rule is exact for the interpolant of a state.
        let gauss_rule = [(-(0.6f64.sqrt()), 5.0), (0.0, 8.0), (0.6f64.sqrt(), 5.0)];
        let mut range = None;
        let mut weighted_sum = 0.0;
        let mut total_weight = 0.0;
        let mut turning_points = Vec::new();
        let mut left = from;
        while left < to - slack(to) {
            while run.time() <= left + slack(left) {
                self.step(run)?;
            }
            let right = run.time().min(to);
            for (node, node_weight) in gauss_rule {
                let t = 0.5 * (left + right + node * (right - left));
                let share = node_weight * (right - left) * weight((t - from) / (to - from));
                let value = last_output(run, t)?;
                widen(&mut range, value);
                weighted_sum += share * value;
                total_weight += share;
            }
            turning_points.clear();
            run.turning_points(&mut turning_points);
            for t in turning_points.iter().chain(&[left, right]).filter(|t| (left..=right).contains(*t)) {
                widen(&mut range, last_output(run, *t)?);
            }
            left = right;
        }
        let range = range.ok_or(NoLongRun::PeriodTooShort)?;
        Ok(StretchSummary { range, mean: weighted_sum / total_weight })
    }

    fn limits_on_orbit(&mut self, period: f64) -> Result<Limits, NoLongRun> {
        let OnOrbit { mut run, time } = self.settle(period, true)?;
        Ok(self.summarise(&mut *run, [time, time + period], |_| 1.0)?.into_limits(ORBIT_DOUBT))
    }

    /// Where nothing repeats exactly, the means over the second and the third stretch of `length` must agree.
    fn limits_by_long_run(&mut self, length: f64) -> Result<Limits, NoLongRun> {
        self.setup.settings.until = 3.0 * length;
        self.setup.settings.tolerance = LONG_RUN_TOLERANCE;
        self.steps_left = MOST_STEPS;
        let mut run = self.setup.start()?;
        // A weight that fades at both ends leaves little of a cycle that is cut off there.
        let fade = |share: f64| (share * (1.0 - share)).powi(2);
        let earlier = self.summarise(&mut *run, [length, 2.0 * length], fade)?;
        let later = self.summarise(&mut *run, [2.0 * length, 3.0 * length], fade)?;
        if (later.mean - earlier.mean).abs() > 0.5 * GENERAL_DOUBT * later.mean.abs() {
            return Err(NoLongRun::DoesNotSettle);
        }
        Ok(later.into_limits(GENERAL_DOUBT))
    }
}

/// The largest relative difference between two states. A tiny part is measured against the largest.
fn distance(a: &[f64], b: &[f64]) -> f64 {
    const TINY: f64 = 1e-6;
    let size = a.iter().chain(b).fold(f64::MIN_POSITIVE, |size, x| size.max(x.abs()));
    a.iter().zip(b).map(|(x, y)| (x - y).abs() / x.abs().max(TINY * size)).fold(0.0, f64::max)
}

/// Whether the spectral radius is below 1, which a very high power of the matrix shows.
fn contracts(mut matrix: DMatrix<f64>) -> bool {
    const SQUARINGS: usize = 24;
    for _ in 0..SQUARINGS {
        matrix = &matrix * &matrix;
    }
    matrix.norm() < 1.0
}

/// The formula in question is compiled as the last output of the program.
fn last_output(run: &mut dyn Run, t: f64) -> Result<f64, NoLongRun> {
    Ok(run.sample_before_pulses(t)?.last().copied().unwrap_or(f64::NAN))
}

fn widen(range: &mut Option<Interval>, value: f64) {
    let point = Interval::point(value);
    *range = Some(range.map_or(point, |range| range.hull(point)));
}

fn constant_starts(state: &[f64]) -> Vec<Initial> {
    state.iter().copied().map(constant_start).collect()
}
