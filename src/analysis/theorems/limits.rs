//! The liminf, limsup, extremes and mean of a coefficient: exact for the built-in shapes, and
//! estimated for any other formula.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::clocks;
use super::clocks::Clocked;
use super::extremes::{Obstacle, SearchAxis, highest, spread};
use crate::language::Unary;
use crate::model::{Formula, Interval, Shape, ShapeKind, Statistic, small_ratio};

/// The relative errors that are claimed for a periodic formula, and for any other.
const PERIODIC_DOUBT: f64 = 1e-4;
pub(in crate::analysis) const GENERAL_DOUBT: f64 = 5e-3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::analysis) struct Limits {
    /// Liminf and limsup.
    pub long_run: Interval,
    /// Over all t ≥ 0.
    pub ever: Interval,
    pub mean: f64,
    /// The relative error that these may have. 0 means exact.
    pub doubt: f64,
}

impl Limits {
    fn exact(range: Interval, mean: f64) -> Self {
        Self { long_run: range, ever: range, mean, doubt: 0.0 }
    }

    pub fn get(&self, statistic: Statistic) -> f64 {
        match statistic {
            Statistic::Liminf => self.long_run.low,
            Statistic::Limsup => self.long_run.high,
            Statistic::Lowest => self.ever.low,
            Statistic::Highest => self.ever.high,
            Statistic::Mean => self.mean,
        }
    }

    /// The limits of a function of the course that is a straight line.
    pub fn map(self, line: impl Fn(f64) -> f64) -> Self {
        let ends = |range: Interval| Interval::new(line(range.low), line(range.high));
        Self { long_run: ends(self.long_run), ever: ends(self.ever), mean: line(self.mean), ..self }
    }

    pub fn of_shape(shape: &Shape) -> Result<Self, Obstacle> {
        let (formula, around) =
            (shape.at(&Formula::Time), |mean: f64, swing: f64| Interval::new(mean - swing, mean + swing));
        Ok(match (shape.kind(), shape.parts()) {
            _ if !formula.has_time() => return Self::of_formula(&formula),
            (ShapeKind::Wave, &[mean, amplitude, ..]) => Self::exact(around(mean, amplitude), mean),
            (ShapeKind::TwoWaves, &[mean, a1, p1, f1, a2, p2, f2]) => {
                let (slow, fast) = if p1 > p2 { ([a1, p1, f1], [a2, p2, f2]) } else { ([a2, p2, f2], [a1, p1, f1]) };
                match small_ratio(slow[1] / fast[1], 16).filter(|(cycles, _)| *cycles < 1e8) {
                    Some((_, turns)) => {
                        let [top, bottom] = [1.0, -1.0].map(|sign| crest_of_two_waves(sign, slow, fast, turns));
                        Self::exact(Interval::new(snap(mean - bottom, mean), mean + top), mean)
                    }
                    None => Self::exact(around(mean, a1.abs() + a2.abs()), mean),
                }
            }
            (ShapeKind::Seasons, &[on, off, ..]) => Self::exact(Interval::new(on, off), shape.mean()),
            (ShapeKind::Trend, &[_, to, ..]) => {
                Self { ever: Interval::new(formula.value(0.0, &[]), to), ..Self::exact(Interval::point(to), to) }
            }
            (ShapeKind::Data, _) => {
                let ever = formula.range(Interval::new(0.0, f64::MAX), &|_| Interval::point(0.0));
                Self {
                    ever,
                    ..Self::exact(
                        if shape.periods().next().is_some() { ever } else { Interval::point(shape.mean()) },
                        shape.mean(),
                    )
                }
            }
            _ => return Self::of_formula(&formula),
        })
    }

    pub fn of_formula(formula: &Formula) -> Result<Self, Obstacle> {
        if let Formula::Number(value) = *formula {
            return if value.is_finite() {
                Ok(Self::exact(Interval::point(value), value))
            } else {
                Err(Obstacle::Undefined)
            };
        }
        let clocked = clocks::split(formula)?;
        let repeats = !clocked.formula.has_time() && !clocked.wanders && !clocked.is_late;
        let (late, long_run) =
            if clocked.formula.has_time() { settle(&clocked)? } else { (1e9, extremes_at(&clocked, 0.0)?) };
        let size = long_run.low.abs().max(long_run.high.abs());
        let tidy = |range: Interval| Interval::new(snap(range.low, size), snap(range.high, size));
        let ever = if repeats { long_run } else { extremes_until(formula, late.min(1e9), long_run)? };
        let samples = if clocked.clocks.is_empty() { 1 } else { 1024 };
        let sum: f64 = (0..samples).map(|i| clocked.formula.value(late, &spread(&clocked.clocks, i))).sum();
        let doubt = if repeats && clocked.clocks.len() <= 1 { PERIODIC_DOUBT } else { GENERAL_DOUBT };
        Ok(Self { long_run: tidy(long_run), ever: tidy(ever), mean: snap(sum / samples as f64, size), doubt })
    }
}

/// Rounding must not turn a rate that touches 0 into one that stays above it or dips below it.
fn snap(value: f64, size: f64) -> f64 {
    if value.abs() < 1e-25 + 1e-11 * size.abs() { 0.0 } else { value }
}

/// The highest value of `sign` times two waves (amplitude, period, phase) that repeat together
/// after `turns` of the slow one. It lies within half a fast period of a crest of the slow wave,
/// since one fast period nearer to that crest the sum would be higher.
fn crest_of_two_waves(sign: f64, slow: [f64; 3], fast: [f64; 3], turns: f64) -> f64 {
    const SAMPLES: i32 = 64;
    let wave = |[amplitude, period, phase]: [f64; 3], t: f64| sign * amplitude * (TAU * t / period + phase).sin();
    let sum = |t: f64| wave(slow, t) + wave(fast, t);
    let first_crest = (FRAC_PI_2.copysign(sign * slow[0]) - slow[2]) / TAU * slow[1];
    let gap = fast[1] / f64::from(SAMPLES);
    let crests = (0..turns as i32).map(|turn| first_crest + f64::from(turn) * slow[1]);
    let times = crests.flat_map(|crest| (-SAMPLES / 2..=SAMPLES / 2).map(move |i| crest + f64::from(i) * gap));
    let climb = |start: f64| {
        let better = |best: f64, t: f64| if sum(t) > sum(best) { t } else { best };
        sum((0..34).fold(start, |t, halvings| {
            let stride = gap * 0.5f64.powi(halvings);
            better(better(t, t - stride), t + stride)
        }))
    };
    let is_summit = |t: &f64| sum(*t) >= sum(t - gap).max(sum(t + gap));
    times.filter(is_summit).map(climb).fold(sum(first_crest), f64::max)
}

fn extremes_over(formula: &Formula, axes: &[SearchAxis], known: Option<Interval>) -> Result<Interval, Obstacle> {
    let top = highest(formula, axes, known.map_or(f64::NEG_INFINITY, |range| range.high))?;
    let bottom =
        highest(&formula.clone().unary(Unary::Neg), axes, known.map_or(f64::NEG_INFINITY, |range| -range.low))?;
    Ok(Interval::new(-bottom, top))
}

/// Over all positions of the clocks, at one slow time.
fn extremes_at(clocked: &Clocked, slow_time: f64) -> Result<Interval, Obstacle> {
    extremes_over(&clocked.formula.at_time(&Formula::Number(slow_time)), &clocked.clocks, None)
}

/// Widens `known` by the values from t = 0 to `end`, with as much care for each order of magnitude.
fn extremes_until(formula: &Formula, end: f64, known: Interval) -> Result<Interval, Obstacle> {
    let stretched = formula.at_time(&Formula::Input(0).unary(Unary::Sinh));
    [0.0, 30.0, 3000.0, end].map(|t| t.min(end).asinh()).windows(2).try_fold(known, |known, ends| {
        extremes_over(&stretched, &[SearchAxis { range: Interval::new(ends[0], ends[1]), grain: 0.5 }], Some(known))
    })
}

/// The course that a formula comes to, as one that has no transient.
pub(in crate::analysis) fn late_course(clocked: &Clocked) -> Result<Formula, Obstacle> {
    let late = if clocked.formula.has_time() { settle(clocked)?.0 } else { 0.0 };
    Ok(clocked.formula.at_time(&Formula::Number(late)).with_inputs(&|_| Formula::Time))
}

fn overflows(formula: &Formula, t: f64, clocks: &[f64]) -> bool {
    formula.value(t, clocks).is_infinite() || formula.children().iter().any(|child| overflows(child, t, clocks))
}

/// A slow time late enough that the extremes have stopped moving, and those extremes.
fn settle(clocked: &Clocked) -> Result<(f64, Interval), Obstacle> {
    let probe = spread(&clocked.clocks, 0);
    // Off the round numbers, at which a formula may have a switch.
    let ladder = (0..=40).chain([62, 125, 250, 500, 1000]).map(|power| 1.0137 * 2f64.powi(power));
    // A formula that settles may still overflow on the way, as exp(t)/(1 + exp(t)) does, or lose
    // its digits, as 2 + sqrt(t + 1) - sqrt(t) does.
    let value = |t: f64| clocked.formula.value(t, &probe);
    let blur = |t: f64| {
        clocked
            .formula
            .range(Interval::new(t * (1.0 - 1e-15), t * (1.0 + 1e-15)), &|i| Interval::point(probe[i]))
            .width()
    };
    let is_sound = |t: &f64| value(*t).is_finite() && (*t < 1e6 || blur(*t) <= 1e-7 * value(*t).abs() + 1e-14);
    let rungs: Vec<f64> = ladder.clone().take_while(is_sound).collect();
    let stop = ladder.clone().nth(rungs.len());
    if stop.is_some_and(|t| value(t).is_nan() && !overflows(&clocked.formula, t, &probe)) {
        return Err(Obstacle::Undefined);
    }
    let [.., first, second, last] = rungs[..] else {
        return Err(Obstacle::Unbounded);
    };
    let size = |range: Interval| range.low.abs().max(range.high.abs());
    let agree = |a: Interval, b: Interval, share: f64| {
        (a.low - b.low).abs().max((a.high - b.high).abs()) <= share * size(b) + 1e-25
    };
    let (before, late) = (extremes_at(clocked, second)?, extremes_at(clocked, last)?);
    let earlier = extremes_at(clocked, first)?;
    let keeps_going = |[a, b, c]: [f64; 3]| (c - b).abs() > 1e-5 * size(late) + 1e-25 && (c - b) / (b - a) > 0.9;
    if keeps_going([earlier.low, before.low, late.low]) || keeps_going([earlier.high, before.high, late.high]) {
        return Err(Obstacle::Unbounded);
    }
    if !agree(before, late, 1e-3) {
        return Err(Obstacle::Unsettled);
    }
    // One that had settled and then moves has lost its digits, as (1 + 1/t)^t does.
    if rungs.len() > 41 {
        let near = extremes_at(clocked, rungs[40])?;
        if !agree(near, late, GENERAL_DOUBT)
            && size(near) > 1e-20
            && agree(extremes_at(clocked, rungs[34])?, near, 1e-6)
        {
            return Err(Obstacle::Unsettled);
        }
    }
    if stop.is_some_and(|t| t < 1e13 && clocked.formula.value(t, &probe).is_infinite()) {
        return Err(Obstacle::Unbounded);
    }
    Ok((last, late))
}
