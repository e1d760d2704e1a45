//! Finds a smooth peak that is so narrow that every sample of a step or a panel could miss it.
//!
//! A *level* is the logarithm of a steep operation, such as the argument of an `exp`. A stretch is
//! safe if the level nowhere in it is far from what its ends show, as error control sees the ends.

use crate::eval::time::slack;
use crate::model::{Formula, Interval};

/// A difference in level that error control is sure to notice from the lesser side.
const MARGIN: f64 = 2.0;
/// Past this level, up or down, there are no numbers left.
const LAST_LEVEL: f64 = 700.0;
/// The most ranges that one search looks at, as intervals may overestimate without end.
const MOST_RANGES: usize = 100;
/// A stretch of fewer slacks than this is too near to rounding to be halved.
const NARROWEST_IN_SLACKS: f64 = 1e4;
/// No run gets this far.
const FAR_FUTURE: f64 = 1e12;
/// How the look ahead changes after one that found the levels flat, and after one that did not.
const LOOK_GROWTH: f64 = 1.1;
const LOOK_SHRINKAGE: f64 = 0.6;

/// Whether `level` leaves `shown` somewhere in `span`. Only a value that is really taken counts.
fn escapes(level: &Formula, span: [f64; 2], shown: Interval, registers: &[f64], ranges_left: &mut usize) -> bool {
    if *ranges_left == 0 || level.range_over(span, registers).hull(shown) == shown {
        return false;
    }
    *ranges_left -= 1;
    let [from, to] = span;
    let middle = 0.5 * (from + to);
    let value = level.value(middle, registers);
    value < shown.low
        || value > shown.high
        || escapes(level, [from, middle], shown, registers, ranges_left)
        || escapes(level, [middle, to], shown, registers, ranges_left)
}

fn level_may_hide_peak(level: &Formula, span: [f64; 2], sampled: [f64; 2], registers: &[f64]) -> bool {
    let ends = Interval::new(level.value(sampled[0], registers), level.value(sampled[1], registers));
    // A trough is a peak under a fraction bar, where it shows only once it comes near 1.
    let lowest = if ends.low > MARGIN { (ends.low - MARGIN).min(LAST_LEVEL) } else { f64::NEG_INFINITY };
    let highest = if ends.high < LAST_LEVEL { (ends.high + MARGIN).max(-LAST_LEVEL) } else { f64::INFINITY };
    let shown = Interval::new(lowest, highest);
    // Two S-curves that are both passed whole may cancel, and hide the season between them.
    let passes_an_edge = ends.low < -MARGIN && ends.high > MARGIN && ends.width().is_finite();
    let mut ranges_left = MOST_RANGES;
    passes_an_edge || escapes(level, span, shown, registers, &mut ranges_left)
}

/// Whether a peak may hide in `span` from a method whose outermost samples are at `sampled`.
fn may_hide_peak(levels: &[Formula], span: [f64; 2], sampled: [f64; 2], registers: &[f64]) -> bool {
    let can_be_halved = span[1] - span[0] > NARROWEST_IN_SLACKS * slack(span[1]);
    can_be_halved && levels.iter().any(|level| level_may_hide_peak(level, span, sampled, registers))
}

/// A span without its ends, where a switch may have changed sides.
fn inside([start, end]: [f64; 2]) -> [f64; 2] {
    [start + slack(start), end - slack(end)]
}

/// Whether no level moves enough in `span` to hide anything.
fn are_flat(levels: &[Formula], span: [f64; 2], registers: &[f64]) -> bool {
    levels.iter().all(|level| level.range_over(span, registers).width() <= MARGIN)
}

/// Searches the steps of a run for hidden peaks.
#[derive(Clone)]
pub(crate) struct PeakFinder {
    /// No step that ends by this time needs a search. For most models that is for ever.
    flat_until: f64,
    /// How far to look ahead next, so that one look serves several steps.
    look_ahead: f64,
}

impl PeakFinder {
    pub fn new(levels: &[Formula], registers: &[f64]) -> Self {
        let flat_until = if are_flat(levels, [0.0, FAR_FUTURE], registers) { FAR_FUTURE } else { 0.0 };
        Self { flat_until, look_ahead: 0.0 }
    }

    pub fn step_may_hide_peak(&mut self, levels: &[Formula], [start, end]: [f64; 2], registers: &[f64]) -> bool {
        if end > self.flat_until {
            let far = end.max(start + self.look_ahead);
            if are_flat(levels, [start, far], registers) {
                self.flat_until = far;
                self.look_ahead = LOOK_GROWTH * (far - start);
            } else {
                self.flat_until = start;
                self.look_ahead = LOOK_SHRINKAGE * (far - start);
            }
        }
        end > self.flat_until && may_hide_peak(levels, inside([start, end]), inside([start, end]), registers)
    }
}

/// A panel, unlike a step, has no sample at its ends. The outermost ones are at `sampled`.
pub(in crate::eval) fn panel_may_hide_peak(
    levels: &[Formula],
    panel: [f64; 2],
    sampled: [f64; 2],
    registers: &[f64],
) -> bool {
    !are_flat(levels, panel, registers) && may_hide_peak(levels, inside(panel), sampled, registers)
}
