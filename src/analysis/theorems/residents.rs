//! The long run of a system without one of its populations, such as the pest-free periodic orbit.

use std::sync::Arc;

use nalgebra::{DMatrix, DVector};

use super::limits::{GENERAL_DOUBT, Limits};
use super::values::Answer;
use crate::analysis::runs::recorder::{Setup, stay_at_zero};
use crate::base::{Fault, Rich};
use crate::eval::slack;
use crate::model::{Expr, Initial, InitialFormula, Interval};
use crate::program::Program;
use crate::solver::Run;

/// For numbers in theorems, and for a curve that is only drawn.
const TOLERANCE: f64 = 1e-10;
const DRAWING_TOLERANCE: f64 = 1e-7;
/// How far a state may be from the orbit that it tends to, in tolerances.
const SETTLED: f64 = 100.0;
/// What is claimed of an average on that orbit.
const ORBIT_DOUBT: f64 = 1e-6;
/// Periods that are simply waited out before Newton's method takes over.
const PATIENCE: usize = 4;
const MOST_TURNS: usize = 10_000;
/// The most steps spent on one question.
const BUDGET: usize = 100_000;

struct Residents {
    setup: Setup,
    budget: usize,
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    let size = a.iter().chain(b).fold(f64::MIN_POSITIVE, |size, x| size.max(x.abs()));
    a.iter().zip(b).map(|(x, y)| (x - y).abs() / x.abs().max(1e-6 * size)).fold(0.0, f64::max)
}

impl Residents {
    fn new(whole: &Setup, population: usize, extra_outputs: &[Expr]) -> Result<Self, Fault> {
        let mut setup = whole.clone();
        let states = setup.model.states_of(population);
        for state in &states {
            setup.settings.initial[*state] = Initial::throughout(InitialFormula::number(0.0));
        }
        setup.settings.tolerance = TOLERANCE;
        if !extra_outputs.is_empty() {
            setup.program = Arc::new(Program::compile(&setup.model, &setup.settings, extra_outputs)?);
        }
        if !stay_at_zero(&setup.dynamics(), setup.start()?.state(), &states) {
            return Err(Fault::new("it comes back from 0"));
        }
        Ok(Self { setup, budget: BUDGET })
    }

    /// Any length of time is a period of constant surroundings.
    fn period(&self) -> Option<f64> {
        self.setup.common_period().or_else(|| {
            (self.setup.repeats() && self.setup.periods().is_empty()).then(|| self.setup.settings.until.max(1.0) / 10.0)
        })
    }

    fn step(&mut self, run: &mut dyn Run) -> Result<(), Fault> {
        self.budget = self.budget.checked_sub(1).ok_or_else(|| Fault::new("the others settle too slowly"))?;
        run.advance()
    }

    fn state_at(&mut self, run: &mut dyn Run, t: f64) -> Result<Vec<f64>, Fault> {
        while run.time() < t - slack(t) {
            self.step(run)?;
        }
        let (model, outputs) = (&self.setup.model, run.sample(t)?);
        Ok((0..model.states.len()).map(|state| outputs[model.series_of_state(state)]).collect())
    }

    fn start_from(&mut self, state: &[f64]) -> Result<Box<dyn Run>, Fault> {
        self.setup.settings.initial = at_rest(state);
        self.setup.start()
    }

    /// A run that is on the periodic orbit, and the time at which it is.
    fn settle(&mut self, period: f64, may_leap: bool) -> Result<(Box<dyn Run>, f64), Fault> {
        self.setup.settings.until = period * MOST_TURNS as f64;
        let settled = SETTLED * self.setup.settings.tolerance;
        let mut run = self.setup.start()?;
        let (mut state, mut last_move) = (self.state_at(&mut *run, 0.0)?, f64::NAN);
        for turn in 1..MOST_TURNS - 1 {
            let t = turn as f64 * period;
            let next = self.state_at(&mut *run, t)?;
            let moved = distance(&next, &state);
            // What is left of a geometric approach is the last move over one minus its ratio.
            let is_close = moved < settled * (1.0 - moved / last_move) || moved.max(last_move) < 0.1 * settled;
            if is_close && turn > 1 && t > run.longest_lag() {
                return Ok((run, t));
            }
            // Newton's answer knows nothing of delays, so it is only a better start.
            if may_leap
                && turn == PATIENCE
                && let Ok(Some(fixed)) = self.newton(next.clone(), period)
            {
                self.start_from(&fixed)?;
                return self.settle(period, false);
            }
            (state, last_move) = (next, moved);
        }
        Err(Fault::new("the others do not settle"))
    }

    /// A fixed point of the map over one period, if there is one near that attracts and has no negative part.
    fn newton(&mut self, mut state: Vec<f64>, period: f64) -> Result<Option<Vec<f64>>, Fault> {
        let settled = SETTLED * self.setup.settings.tolerance;
        let mut turn = |state: &[f64]| self.start_from(state).and_then(|mut run| self.state_at(&mut *run, period));
        for _ in 0..12 {
            state = turn(&state)?;
            let (image, live): (_, Vec<usize>) =
                (turn(&state)?, (0..state.len()).filter(|i| state[*i] != 0.0).collect());
            let count = live.len();
            if count == 0 {
                return Ok(Some(state));
            }
            let mut slopes = DMatrix::zeros(count, count);
            for (column, j) in live.iter().enumerate() {
                let mut nudged = state.clone();
                nudged[*j] *= 1.0 + 1e-3;
                let moved = turn(&nudged)?;
                let slope = |i: &usize| (moved[*i] - image[*i]) / (nudged[*j] - state[*j]);
                slopes.set_column(column, &DVector::from_iterator(count, live.iter().map(slope)));
            }
            let gap = DVector::from_iterator(count, live.iter().map(|i| image[*i] - state[*i]));
            let Some(correction) = (DMatrix::identity(count, count) - &slopes).lu().solve(&gap) else {
                break;
            };
            let before = state.clone();
            for (i, change) in live.iter().zip(&correction) {
                // One that is on its way to 0 would otherwise only ever come closer.
                state[*i] = Some(state[*i] + change).filter(|new| new.abs() > 1e-4 * state[*i].abs()).unwrap_or(0.0);
            }
            if !state.iter().all(|value| (0.0..f64::INFINITY).contains(value)) {
                break;
            }
            if distance(&state, &before) < settled {
                let attracts = (0..24).fold(slopes, |power, _| &power * &power).norm() < 1.0;
                return Ok(attracts.then_some(state));
            }
        }
        Ok(None)
    }

    /// The range of the last output from `from` to `to`, and its mean under `weight` of the share gone by.
    fn survey(
        &mut self,
        run: &mut dyn Run,
        [from, to]: [f64; 2],
        weight: fn(f64) -> f64,
    ) -> Result<(Interval, f64), Fault> {
        let (mut range, mut sum, mut weights, mut left) = (None::<Interval>, 0.0, 0.0, from);
        let mut times = Vec::new();
        while left < to - slack(to) {
            while run.time() <= left + slack(left) {
                self.step(run)?;
            }
            let right = run.time().min(to);
            let mut value_at = |run: &mut dyn Run, t: f64| {
                let value = run.sample_before_pulses(t)?.last().copied().unwrap_or(f64::NAN);
                range = Some(range.map_or(Interval::point(value), |range| range.hull(Interval::point(value))));
                Ok::<f64, Fault>(value)
            };
            // Gauss's 3-point rule is exact for the interpolant of a state.
            for (node, share) in [(-(0.6f64.sqrt()), 5.0), (0.0, 8.0), (0.6f64.sqrt(), 5.0)] {
                let t = 0.5 * (left + right + node * (right - left));
                let share = share * (right - left) * weight((t - from) / (to - from));
                sum += share * value_at(run, t)?;
                weights += share;
            }
            times.clear();
            run.turning_points(&mut times);
            for t in times.iter().chain(&[left, right]).filter(|t| (left..=right).contains(*t)) {
                value_at(run, *t)?;
            }
            left = right;
        }
        range.map(|range| (range, sum / weights)).ok_or_else(|| Fault::new("its period is too short"))
    }

    fn on_orbit(&mut self, period: f64) -> Result<Limits, Fault> {
        let (mut run, t) = self.settle(period, true)?;
        let (range, mean) = self.survey(&mut *run, [t, t + period], |_| 1.0)?;
        Ok(Limits { long_run: range, ever: range, mean, doubt: ORBIT_DOUBT })
    }

    /// Where nothing repeats exactly: two long stretches, which must agree.
    fn by_long_run(&mut self, length: f64) -> Result<Limits, Fault> {
        (self.setup.settings.until, self.setup.settings.tolerance, self.budget) = (3.0 * length, 1e-6, BUDGET);
        let mut run = self.setup.start()?;
        // A weight that fades at both ends leaves little of a cycle that is cut off there.
        let fade = |share: f64| (share * (1.0 - share)).powi(2);
        let (_, earlier) = self.survey(&mut *run, [length, 2.0 * length], fade)?;
        let (range, mean) = self.survey(&mut *run, [2.0 * length, 3.0 * length], fade)?;
        if (mean - earlier).abs() > 0.5 * GENERAL_DOUBT * mean.abs() {
            return Err(Fault::new("the others do not settle"));
        }
        Ok(Limits { long_run: range, ever: range, mean, doubt: GENERAL_DOUBT })
    }
}

/// The limits of a formula along the course that the others settle on without `population`.
pub(in crate::analysis) fn limits(setup: &Setup, population: usize, of: &Expr) -> Answer<Limits> {
    let survey = || {
        let mut residents = Residents::new(setup, population, std::slice::from_ref(of))?;
        let first_values = residents.setup.settings.initial.clone();
        if let Some(limits) = residents.period().and_then(|period| residents.on_orbit(period).ok()) {
            return Ok(limits);
        }
        residents.setup.settings.initial = first_values;
        residents.by_long_run(
            setup.periods().into_iter().fold(setup.settings.until.max(100.0), |long, p| long.max(50.0 * p)),
        )
    };
    let name = &setup.model.populations[population].name;
    survey()
        .map_err(|fault: Fault| Rich::plain(format!("the long run without the {name} is unknown: {}", fault.message)))
}

/// The same run without `population`. Where the others have a periodic orbit, it starts on that.
pub(in crate::analysis) fn course(setup: &Setup, population: usize) -> Result<Setup, Fault> {
    let mut residents = Residents { budget: BUDGET / 80, ..Residents::new(setup, population, &[])? };
    residents.setup.settings.tolerance = DRAWING_TOLERANCE;
    let mut course = setup.clone();
    course.settings.initial.clone_from(&residents.setup.settings.initial);
    if let Some((mut run, t)) = residents.period().and_then(|period| residents.settle(period, true).ok()) {
        course.settings.initial = at_rest(&residents.state_at(&mut *run, t)?);
    }
    Ok(course)
}

fn at_rest(state: &[f64]) -> Vec<Initial> {
    state.iter().map(|value| Initial::throughout(InitialFormula::number(*value))).collect()
}
