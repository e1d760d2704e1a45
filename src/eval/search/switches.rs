//! Finds where a coefficient jumps or kinks, however briefly, by interval arithmetic.

use crate::eval::time::slack;
use crate::model::Formula;

/// After this many ranges without an answer, the search settles for a view that is [`COARSENING`] times coarser.
const RANGES_PER_VIEW: usize = 400;
const COARSENING: f64 = 16.0;
/// Plain bisection is tried at every so many ranges, and only among the first, as it may never pay.
const SHORTCUT_EVERY: usize = 4;
const SHORTCUT_UNTIL: usize = 40;
/// A search goes this many times as far as it must, so that it serves several steps.
const LOOK_AHEAD: f64 = 16.0;

/// The first time at which `changed` holds, to one rounding, given that it does at `right` and not at `left`.
pub(crate) fn bisect(mut left: f64, mut right: f64, mut changed: impl FnMut(f64) -> bool) -> f64 {
    while right - left > slack(right) / 32.0 {
        let middle = 0.5 * (left + right);
        if changed(middle) {
            right = middle;
        } else {
            left = middle;
        }
    }
    right
}

/// The first time in `after..=to` at which the piecewise constant `switch` takes a new value.
pub(in crate::eval) fn next_switch(switch: &Formula, after: f64, to: f64, registers: &[f64]) -> Option<f64> {
    let mut left = after + slack(after);
    let first = switch.value(left, registers);
    let changed = |t: f64| {
        let value = switch.value(t, registers);
        value != first && !(value.is_nan() && first.is_nan())
    };
    let is_steady = |left: f64, right: f64| switch.range_over([left, right], registers).is_point();
    let mut width = to - left;
    let mut finest = 0.0;
    let mut tries = 0;
    while left < to {
        let right = (left + width).min(to);
        if !is_steady(left, right) {
            tries += 1;
            // Single values find a change much faster, and one interval can show that it is the first.
            if tries % SHORTCUT_EVERY == 1 && tries < SHORTCUT_UNTIL && changed(right) {
                let found = bisect(left, right, changed);
                if is_steady(left, (found - slack(found)).max(left)) {
                    return Some(found);
                }
            }
            // Intervals overestimate, and never settle a switch such as `t - t > 0`.
            if tries % RANGES_PER_VIEW == 0 {
                finest = COARSENING * width.max(finest);
            }
            if right - left > slack(right).max(finest) {
                width = 0.5 * (right - left);
                continue;
            }
        }
        if changed(right) {
            return Some(bisect(left, right, changed));
        }
        left = right;
        width *= 2.0;
    }
    None
}

/// All the times in `after..=to` at which `switch` takes a new value. It must be a formula in time alone.
pub(crate) fn switches_between(switch: &Formula, after: f64, to: f64) -> impl Iterator<Item = f64> {
    let next = move |after: &f64| next_switch(switch, *after, to, &[]);
    std::iter::successors(next(&after), next)
}

#[derive(Clone, Copy)]
enum NextSwitch {
    NoneUntil(f64),
    At(f64),
}

/// Keeps what is known of the next change of each of a program's switches.
#[derive(Clone)]
pub(crate) struct SwitchFinder {
    known: Vec<NextSwitch>,
}

impl SwitchFinder {
    pub fn new(count: usize) -> Self {
        Self { known: vec![NextSwitch::NoneUntil(0.0); count] }
    }

    /// The next switch after `t`, which is sure to be found if it comes before `horizon`.
    pub fn next(&mut self, switches: &[Formula], t: f64, horizon: f64, registers: &[f64]) -> f64 {
        let mut soonest = f64::INFINITY;
        for (known, switch) in self.known.iter_mut().zip(switches) {
            if matches!(*known, NextSwitch::NoneUntil(clear) if clear < horizon) {
                let far = t + LOOK_AHEAD * (horizon - t);
                *known = next_switch(switch, t, far, registers).map_or(NextSwitch::NoneUntil(far), NextSwitch::At);
            }
            if let NextSwitch::At(time) = *known {
                soonest = soonest.min(time);
            }
        }
        soonest
    }

    /// Passes the switches at `t`, and says whether there were any.
    pub fn pass(&mut self, t: f64) -> bool {
        let mut has_passed = false;
        for known in &mut self.known {
            if matches!(*known, NextSwitch::At(time) if time <= t + slack(t)) {
                *known = NextSwitch::NoneUntil(t);
                has_passed = true;
            }
        }
        has_passed
    }
}
