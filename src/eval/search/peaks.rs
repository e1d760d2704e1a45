//! Finds a smooth peak that is so narrow that every sample of a step or a panel could miss it.
//!
//! A *level* is the logarithm of a steep operation, such as the argument of an `exp`. A stretch is
//! safe if the level nowhere in it is far from what its ends show, as error control sees the ends.

use crate::eval::quadrature::panels::KRONROD;
use crate::eval::slack;
use crate::model::{Formula, Interval};

/// A difference in level that error control is sure to notice from the lesser side.
const MARGIN: f64 = 2.0;
/// Past this level, up or down, there are no numbers left.
const LAST_LEVEL: f64 = 700.0;
/// The most ranges that one search looks at, as intervals may overestimate without end.
const PATIENCE: usize = 100;
const FAR_FUTURE: f64 = 1e12;

/// Whether `level` leaves `shown` somewhere in `span`. Only a value that is really taken counts.
fn escapes(level: &Formula, span: [f64; 2], shown: Interval, registers: &[f64], patience: &mut usize) -> bool {
    let [from, to] = span;
    if *patience == 0 || level.range_over(span, registers).hull(shown) == shown {
        return false;
    }
    *patience -= 1;
    let middle = 0.5 * (from + to);
    let value = level.value(middle, registers);
    value < shown.low
        || value > shown.high
        || [[from, middle], [middle, to]].into_iter().any(|half| escapes(level, half, shown, registers, patience))
}

/// Whether something may hide in `span` from a method whose outermost samples are at `sampled`.
fn may_hide(levels: &[Formula], span: [f64; 2], sampled: [f64; 2], registers: &[f64]) -> bool {
    let can_be_halved = span[1] - span[0] > 1e4 * slack(span[1]);
    can_be_halved
        && levels.iter().any(|level| {
            let ends = Interval::new(level.value(sampled[0], registers), level.value(sampled[1], registers));
            // A trough is a peak under a fraction bar, where it shows only once it comes near 1.
            let lowest = if ends.low > MARGIN { (ends.low - MARGIN).min(LAST_LEVEL) } else { f64::NEG_INFINITY };
            let highest = if ends.high < LAST_LEVEL { (ends.high + MARGIN).max(-LAST_LEVEL) } else { f64::INFINITY };
            let shown = Interval::new(lowest, highest);
            // Two S-curves that are both passed whole may cancel, and hide the season between them.
            let passes_an_edge = ends.low < -MARGIN && ends.high > MARGIN && ends.width().is_finite();
            passes_an_edge || escapes(level, span, shown, registers, &mut { PATIENCE })
        })
}

/// Without the ends, where a switch may have changed sides.
fn inside([start, end]: [f64; 2]) -> [f64; 2] {
    [start + slack(start), end - slack(end)]
}

/// Whether no level moves enough in `span` to hide anything.
fn is_calm(levels: &[Formula], span: [f64; 2], registers: &[f64]) -> bool {
    levels.iter().all(|level| level.range_over(span, registers).width() <= MARGIN)
}

/// Until when a run's levels are known to be calm. For most models that is for ever.
#[derive(Clone)]
pub(crate) struct PeakFinder {
    until: f64,
    /// How far to look ahead next, so that one look serves several steps.
    reach: f64,
}

impl PeakFinder {
    pub fn new(levels: &[Formula], registers: &[f64]) -> Self {
        Self { until: if is_calm(levels, [0.0, FAR_FUTURE], registers) { FAR_FUTURE } else { 0.0 }, reach: 0.0 }
    }

    pub fn step_may_hide(&mut self, levels: &[Formula], [start, end]: [f64; 2], registers: &[f64]) -> bool {
        if end > self.until {
            let far = end.max(start + self.reach);
            let (until, growth) = if is_calm(levels, [start, far], registers) { (far, 1.1) } else { (start, 0.6) };
            (self.until, self.reach) = (until, growth * (far - start));
        }
        end > self.until && may_hide(levels, inside([start, end]), inside([start, end]), registers)
    }
}

/// A panel, unlike a step, has no sample at its ends.
pub(crate) fn panel_may_hide(levels: &[Formula], [start, end]: [f64; 2], registers: &[f64]) -> bool {
    let unseen = 0.5 * (end - start) * (1.0 + KRONROD[0].0);
    !is_calm(levels, [start, end], registers)
        && may_hide(levels, inside([start, end]), [start + unseen, end - unseen], registers)
}
