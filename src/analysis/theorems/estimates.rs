//! The extremes of a free formula in t: up to some time, and once its transient is over.

use super::clocks::Clocked;
use super::extremes::{highest, spread};
use super::no_value::NoLimits;
use crate::analysis::search_axis::SearchAxis;
use crate::language::Unary;
use crate::model::{Formula, Interval};

/// The relative error that is claimed for a course that is not periodic.
pub(super) const GENERAL_DOUBT: f64 = 5e-3;
/// A number below this is 0 but for rounding, whatever it is compared with.
pub(super) const NEGLIGIBLE: f64 = 1e-25;

/// The ladder of slow times has a rung at every power of 2 up to this one, and then a few far apart.
const LAST_CLOSE_RUNG: usize = 40;
const FAR_POWERS: [i32; 5] = [62, 125, 250, 500, 1000];
/// Moves the rungs off the round numbers, at which a formula may have a switch.
const OFF_ROUND: f64 = 1.0137;
/// How closely the extremes on the last two rungs must agree.
const SETTLED: f64 = 1e-3;
/// A formula that is infinite before this time has truly grown, and has not just overflowed on the way.
const EARLY_OVERFLOW: f64 = 1e13;

/// Where a formula ends up.
pub(super) struct LateExtremes {
    /// A slow time late enough that the extremes have stopped moving.
    pub slow_time: f64,
    pub range: Interval,
}

/// The largest absolute value in `range`.
pub(super) fn magnitude(range: Interval) -> f64 {
    range.low.abs().max(range.high.abs())
}

fn extremes_over(formula: &Formula, axes: &[SearchAxis], known: Option<Interval>) -> Result<Interval, NoLimits> {
    let top = highest(formula, axes, known.map_or(f64::NEG_INFINITY, |range| range.high))?;
    let negated = formula.clone().unary(Unary::Neg);
    let bottom = -highest(&negated, axes, known.map_or(f64::NEG_INFINITY, |range| -range.low))?;
    Ok(Interval::new(bottom, top))
}

/// The extremes over all positions of the clocks, at one slow time.
pub(super) fn extremes_at(clocked: &Clocked, slow_time: f64) -> Result<Interval, NoLimits> {
    extremes_over(&clocked.formula.at_time(&Formula::Number(slow_time)), &clocked.clocks, None)
}

/// Widens `known` by the values from t = 0 to `end`. The search runs over asinh t, which gives as
/// much care to each order of magnitude.
pub(super) fn extremes_until(formula: &Formula, end: f64, mut known: Interval) -> Result<Interval, NoLimits> {
    let stretched = formula.at_time(&Formula::Input(0).unary(Unary::Sinh));
    let cuts = [0.0, 30.0, 3000.0, end].map(|t| t.min(end).asinh());
    for ends in cuts.windows(2) {
        let axis = SearchAxis { range: Interval::new(ends[0], ends[1]), grain: 0.5 };
        known = extremes_over(&stretched, &[axis], Some(known))?;
    }
    Ok(known)
}

/// The course that a formula comes to, as one that has no transient.
pub(in crate::analysis) fn late_course(clocked: &Clocked) -> Result<Formula, NoLimits> {
    let slow_time = if clocked.formula.has_time() { late_extremes(clocked)?.slow_time } else { 0.0 };
    Ok(clocked.formula.at_time(&Formula::Number(slow_time)).with_inputs(&|_| Formula::Time))
}

/// Climbs a ladder of ever later slow times for as long as the formula can be computed, and compares
/// the extremes on the last three rungs.
pub(super) fn late_extremes(clocked: &Clocked) -> Result<LateExtremes, NoLimits> {
    let formula = &clocked.formula;
    let positions = spread(&clocked.clocks, 0);
    let rungs: Vec<f64> = ladder().take_while(|t| is_computable(formula, *t, &positions)).collect();
    let broken_rung = ladder().nth(rungs.len());
    if broken_rung.is_some_and(|t| formula.value(t, &positions).is_nan() && !overflows(formula, t, &positions)) {
        return Err(NoLimits::Undefined);
    }
    let [.., third_last, second_last, last] = rungs[..] else {
        return Err(NoLimits::Unbounded);
    };
    let before = extremes_at(clocked, second_last)?;
    let late = extremes_at(clocked, last)?;
    let earlier = extremes_at(clocked, third_last)?;
    if keeps_moving([earlier.low, before.low, late.low], magnitude(late))
        || keeps_moving([earlier.high, before.high, late.high], magnitude(late))
    {
        return Err(NoLimits::Unbounded);
    }
    if !agree(before, late, SETTLED) || moves_after_settling(clocked, &rungs, late)? {
        return Err(NoLimits::Unsettled);
    }
    if broken_rung.is_some_and(|t| t < EARLY_OVERFLOW && formula.value(t, &positions).is_infinite()) {
        return Err(NoLimits::Unbounded);
    }
    Ok(LateExtremes { slow_time: last, range: late })
}

fn ladder() -> impl Iterator<Item = f64> {
    (0..=LAST_CLOSE_RUNG as i32).chain(FAR_POWERS).map(|power| OFF_ROUND * 2f64.powi(power))
}

/// A formula that settles may still overflow on the way, as exp(t)/(1 + exp(t)) does, or lose its
/// digits, as 2 + sqrt(t + 1) - sqrt(t) does.
fn is_computable(formula: &Formula, t: f64, positions: &[f64]) -> bool {
    /// No digits are lost before this time.
    const EARLY: f64 = 1e6;
    /// How far rounding may have moved t, and how far that may move the value.
    const ROUNDING: f64 = 1e-15;
    const RELATIVE_BLUR: f64 = 1e-7;
    const ABSOLUTE_BLUR: f64 = 1e-14;

    let value = formula.value(t, positions);
    if !value.is_finite() {
        return false;
    }
    if t < EARLY {
        return true;
    }
    let around_t = Interval::new(t * (1.0 - ROUNDING), t * (1.0 + ROUNDING));
    let blur = formula.range(around_t, &|i| Interval::point(positions[i])).width();
    blur <= RELATIVE_BLUR * value.abs() + ABSOLUTE_BLUR
}

/// Whether any part of the formula is infinite.
fn overflows(formula: &Formula, t: f64, positions: &[f64]) -> bool {
    formula.value(t, positions).is_infinite() || formula.children().iter().any(|child| overflows(child, t, positions))
}

/// Whether the last move of three values is noticeable beside `size`, and hardly shorter than the one before.
fn keeps_moving([a, b, c]: [f64; 3], size: f64) -> bool {
    const NOTICEABLE: f64 = 1e-5;
    const HARDLY_SHORTER: f64 = 0.9;
    (c - b).abs() > NOTICEABLE * size + NEGLIGIBLE && (c - b) / (b - a) > HARDLY_SHORTER
}

/// Whether both ends agree to `share` of the size of `b`.
fn agree(a: Interval, b: Interval, share: f64) -> bool {
    (a.low - b.low).abs().max((a.high - b.high).abs()) <= share * magnitude(b) + NEGLIGIBLE
}

/// A formula that had settled on the close rungs and moves on the far ones has lost its digits, as
/// (1 + 1/t)^t does.
fn moves_after_settling(clocked: &Clocked, rungs: &[f64], late: Interval) -> Result<bool, NoLimits> {
    const EARLIER_RUNG: usize = 34;
    const AT_REST: f64 = 1e-6;
    /// Below this, the formula is on its way to 0, and has no digits to lose.
    const VANISHING: f64 = 1e-20;

    if rungs.len() <= LAST_CLOSE_RUNG + 1 {
        return Ok(false);
    }
    let near = extremes_at(clocked, rungs[LAST_CLOSE_RUNG])?;
    Ok(!agree(near, late, GENERAL_DOUBT)
        && magnitude(near) > VANISHING
        && agree(extremes_at(clocked, rungs[EARLIER_RUNG])?, near, AT_REST))
}
