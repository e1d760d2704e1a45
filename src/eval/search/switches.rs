//! Finds where a coefficient jumps or kinks, however briefly, by interval arithmetic.

use crate::eval::slack;
use crate::model::Formula;

/// After this many ranges without an answer, the search settles for a coarser view.
const PATIENCE: usize = 400;

/// The first time at which `changed` holds, given that it does at `right` and not at `left`.
pub(crate) fn bisect(mut left: f64, mut right: f64, mut changed: impl FnMut(f64) -> bool) -> f64 {
    while right - left > slack(right) / 32.0 {
        let middle = 0.5 * (left + right);
        *(if changed(middle) { &mut right } else { &mut left }) = middle;
    }
    right
}

/// The first time in `after..=to` at which the piecewise constant `switch` takes a new value.
pub(crate) fn next_switch(switch: &Formula, after: f64, to: f64, registers: &[f64]) -> Option<f64> {
    let mut left = after + slack(after);
    let first = switch.value(left, registers);
    let changed = |t: f64| {
        let value = switch.value(t, registers);
        value != first && !(value.is_nan() && first.is_nan())
    };
    let is_steady = |left: f64, right: f64| switch.range_over([left, right], registers).is_point();
    let (mut width, mut finest, mut tries) = (to - left, 0.0, 0);
    while left < to {
        let right = (left + width).min(to);
        if !is_steady(left, right) {
            tries += 1;
            // Single values find a change much faster, and one interval can show that it is the first.
            if tries % 4 == 1 && tries < 40 && changed(right) {
                let found = bisect(left, right, changed);
                if is_steady(left, (found - slack(found)).max(left)) {
                    return Some(found);
                }
            }
            // Intervals overestimate, and never settle a switch such as `t - t > 0`.
            if tries % PATIENCE == 0 {
                finest = 16.0 * width.max(finest);
            }
            if right - left > slack(right).max(finest) {
                width = 0.5 * (right - left);
                continue;
            }
        }
        if changed(right) {
            return Some(bisect(left, right, changed));
        }
        (left, width) = (right, 2.0 * width);
    }
    None
}

#[derive(Clone, Copy)]
enum NextSwitch {
    ClearUntil(f64),
    SwitchAt(f64),
}

/// What is known of the next change of each of a program's switches.
#[derive(Clone)]
pub(crate) struct SwitchFinder(Vec<NextSwitch>);

impl SwitchFinder {
    pub fn new(count: usize) -> Self {
        Self(vec![NextSwitch::ClearUntil(0.0); count])
    }

    /// The next switch after `t`, which is sure to be found if it comes before `horizon`.
    pub fn next(&mut self, switches: &[Formula], t: f64, horizon: f64, registers: &[f64]) -> f64 {
        let mut soonest = f64::INFINITY;
        for (outlook, switch) in self.0.iter_mut().zip(switches) {
            if matches!(*outlook, NextSwitch::ClearUntil(clear) if clear < horizon) {
                let far = t + 16.0 * (horizon - t);
                *outlook =
                    next_switch(switch, t, far, registers).map_or(NextSwitch::ClearUntil(far), NextSwitch::SwitchAt);
            }
            if let NextSwitch::SwitchAt(time) = *outlook {
                soonest = soonest.min(time);
            }
        }
        soonest
    }

    /// Passes the switches at `t`, and says whether there were any.
    pub fn pass(&mut self, t: f64) -> bool {
        let is_due =
            |outlook: &&mut NextSwitch| matches!(**outlook, NextSwitch::SwitchAt(time) if time <= t + slack(t));
        self.0.iter_mut().filter(is_due).map(|outlook| *outlook = NextSwitch::ClearUntil(t)).count() > 0
    }
}
