//! The liminf, limsup, extremes and mean of a coefficient: exact for the built-in shapes, and
//! estimated for any other formula.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::clocks::Clocked;
use super::estimates::{
    GENERAL_DOUBT, LateExtremes, NEGLIGIBLE, extremes_at, extremes_until, late_extremes, magnitude,
};
use super::extremes::spread;
use super::no_value::NoLimits;
use crate::model::{Formula, Interval, Shape, ShapeKind, Statistic, small_ratio};

/// The relative error that is claimed for a periodic formula.
const PERIODIC_DOUBT: f64 = 1e-4;
/// The relative error that is claimed for a season which is read at whole times.
const ROUNDING_OF_A_SEASON: f64 = 1e-10;
/// A transient is followed up to this time at most.
const LATEST_TRANSIENT: f64 = 1e9;
/// The positions of the clocks over which a mean is taken.
const MEAN_SAMPLES: usize = 1024;
/// Two waves repeat together if the ratio of their periods is a fraction within these limits.
/// Otherwise they are as good as independent.
const LARGEST_DENOMINATOR: u32 = 16;
const LARGEST_NUMERATOR: f64 = 1e8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::analysis) struct Limits {
    /// Liminf and limsup.
    pub long_run: Interval,
    /// The lowest and the highest value over all t ≥ 0.
    pub ever: Interval,
    pub mean: f64,
    /// The relative error that these may have. 0 means exact.
    pub doubt: f64,
}

impl Limits {
    fn exact(range: Interval, mean: f64) -> Self {
        Self { long_run: range, ever: range, mean, doubt: 0.0 }
    }

    fn swinging(mean: f64, amplitude: f64) -> Self {
        Self::exact(Interval::new(mean - amplitude, mean + amplitude), mean)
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

    pub fn of_shape(shape: &Shape) -> Result<Self, NoLimits> {
        let formula = shape.at(&Formula::Time);
        if !formula.has_time() {
            return Self::of_formula(&formula);
        }
        match (shape.kind(), shape.parts()) {
            (ShapeKind::Wave, &[mean, amplitude, ..]) => Ok(Self::swinging(mean, amplitude)),
            (ShapeKind::TwoWaves, &[mean, amplitude, period, phase, amplitude2, period2, phase2]) => {
                let first = Sinusoid { amplitude, period, phase };
                let second = Sinusoid { amplitude: amplitude2, period: period2, phase: phase2 };
                Ok(Self::of_two_waves(mean, first, second))
            }
            (ShapeKind::Seasons, &[on, off, ..]) => Ok(Self::exact(Interval::new(on, off), shape.mean())),
            (ShapeKind::Trend, &[_, to, ..]) => {
                let ever = Interval::new(formula.value(0.0, &[]), to);
                Ok(Self { ever, ..Self::exact(Interval::point(to), to) })
            }
            (ShapeKind::Data, _) => {
                let ever = formula.range(Interval::new(0.0, f64::MAX), &|_| Interval::point(0.0));
                let repeats = shape.periods().next().is_some();
                let long_run = if repeats { ever } else { Interval::point(shape.mean()) };
                Ok(Self { ever, ..Self::exact(long_run, shape.mean()) })
            }
            _ => Self::of_formula(&formula),
        }
    }

    fn of_two_waves(mean: f64, first: Sinusoid, second: Sinusoid) -> Self {
        let (slow, fast) = if first.period > second.period { (first, second) } else { (second, first) };
        match small_ratio(slow.period / fast.period, LARGEST_DENOMINATOR) {
            Some((cycles, turns)) if cycles < LARGEST_NUMERATOR => {
                let height = crest_of_two_waves(slow, fast, turns);
                let depth = crest_of_two_waves(slow.negated(), fast.negated(), turns);
                Self::exact(Interval::new(snap_to_zero(mean - depth, mean), mean + height), mean)
            }
            _ => Self::swinging(mean, first.amplitude.abs() + second.amplitude.abs()),
        }
    }

    pub fn of_formula(formula: &Formula) -> Result<Self, NoLimits> {
        match *formula {
            Formula::Number(value) if value.is_finite() => Ok(Self::exact(Interval::point(value), value)),
            Formula::Number(_) => Err(NoLimits::Undefined),
            _ => Self::estimate(formula),
        }
    }

    /// Over the whole times, for a formula that repeats after `period` of them.
    pub fn of_generations(formula: &Formula, period: u32) -> Result<Self, NoLimits> {
        let values: Vec<f64> = (0..period).map(|t| formula.value(f64::from(t), &[])).collect();
        if !values.iter().all(|value| value.is_finite()) {
            return Err(NoLimits::Undefined);
        }
        let range = values.iter().copied().map(Interval::point).reduce(Interval::hull).ok_or(NoLimits::Undefined)?;
        let snapped = |value: f64| snap_to_zero(value, magnitude(range));
        let mean = values.iter().sum::<f64>() / f64::from(period);
        // A sine that is 0 at whole times comes out as rounding, which must not break a tie.
        let doubt = if range.width() == 0.0 { 0.0 } else { ROUNDING_OF_A_SEASON };
        Ok(Self { doubt, ..Self::exact(Interval::new(snapped(range.low), snapped(range.high)), snapped(mean)) })
    }

    fn estimate(formula: &Formula) -> Result<Self, NoLimits> {
        let clocked = Clocked::split(formula)?;
        let has_slow_time = clocked.formula.has_time();
        let repeats = !has_slow_time && !clocked.wanders && !clocked.is_late;
        let late = if has_slow_time {
            late_extremes(&clocked)?
        } else {
            LateExtremes { slow_time: LATEST_TRANSIENT, range: extremes_at(&clocked, 0.0)? }
        };
        let ever = if repeats {
            late.range
        } else {
            extremes_until(formula, late.slow_time.min(LATEST_TRANSIENT), late.range)?
        };
        let size = magnitude(late.range);
        let snapped = |range: Interval| Interval::new(snap_to_zero(range.low, size), snap_to_zero(range.high, size));
        Ok(Self {
            long_run: snapped(late.range),
            ever: snapped(ever),
            mean: snap_to_zero(mean_at(&clocked, late.slow_time), size),
            doubt: if repeats && clocked.clocks.len() <= 1 { PERIODIC_DOUBT } else { GENERAL_DOUBT },
        })
    }
}

/// The mean over all positions of the clocks, at one slow time.
fn mean_at(clocked: &Clocked, slow_time: f64) -> f64 {
    let samples = if clocked.clocks.is_empty() { 1 } else { MEAN_SAMPLES };
    let sum: f64 = (0..samples).map(|i| clocked.formula.value(slow_time, &spread(&clocked.clocks, i))).sum();
    sum / samples as f64
}

/// Rounding must not turn a rate that touches 0 into one that stays above it or dips below it.
fn snap_to_zero(value: f64, size: f64) -> f64 {
    const ROUNDING: f64 = 1e-11;
    if value.abs() < NEGLIGIBLE + ROUNDING * size.abs() { 0.0 } else { value }
}

#[derive(Clone, Copy)]
struct Sinusoid {
    amplitude: f64,
    period: f64,
    phase: f64,
}

impl Sinusoid {
    fn at(self, t: f64) -> f64 {
        self.amplitude * (TAU * t / self.period + self.phase).sin()
    }

    fn negated(self) -> Self {
        Self { amplitude: -self.amplitude, ..self }
    }

    fn time_of_a_crest(self) -> f64 {
        (FRAC_PI_2.copysign(self.amplitude) - self.phase) / TAU * self.period
    }
}

/// The highest value of the sum of two waves that repeat together after `turns` of the slow one. It
/// lies within half a fast period of a crest of the slow wave, since one fast period nearer to that
/// crest the sum would be higher.
fn crest_of_two_waves(slow: Sinusoid, fast: Sinusoid, turns: f64) -> f64 {
    const SAMPLES: i32 = 64;
    let sum = |t: f64| slow.at(t) + fast.at(t);
    let first_crest = slow.time_of_a_crest();
    let gap = fast.period / f64::from(SAMPLES);
    let mut highest = sum(first_crest);
    for turn in 0..turns as i32 {
        let crest = first_crest + f64::from(turn) * slow.period;
        for i in -SAMPLES / 2..=SAMPLES / 2 {
            let t = crest + f64::from(i) * gap;
            if sum(t) >= sum(t - gap).max(sum(t + gap)) {
                highest = highest.max(climb(sum, t, gap));
            }
        }
    }
    highest
}

/// The height of the summit near `start`, by steps to either side that begin at `gap` and halve.
fn climb(height: impl Fn(f64) -> f64, start: f64, gap: f64) -> f64 {
    const HALVINGS: i32 = 34;
    let mut best = start;
    for halvings in 0..HALVINGS {
        let stride = gap * 0.5f64.powi(halvings);
        for t in [best - stride, best + stride] {
            if height(t) > height(best) {
                best = t;
            }
        }
    }
    height(best)
}
