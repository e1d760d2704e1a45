//! Measures how much of each rate is rounding, which no step is short enough to remove.

use super::equations::Equations;
use super::position::RunPosition;
use crate::eval::slack;

/// A few roundings, as a share of the time and of each state.
const NUDGE: f64 = 4.0 * f64::EPSILON;

/// Nudged all one way, the states leave their differences as they are. So both patterns are tried.
#[derive(Clone, Copy, PartialEq)]
enum NudgePattern {
    Together,
    Alternating,
}

/// How far each rate moves when t and the state move by a few roundings.
pub(in crate::solver) fn rounding_noise(equations: &mut Equations, position: &RunPosition) -> Vec<f64> {
    let centre = nudged_rates(equations, position, 0.0, NudgePattern::Together);
    let mut noise = vec![0.0; centre.len()];
    for pattern in [NudgePattern::Together, NudgePattern::Alternating] {
        let up = nudged_rates(equations, position, NUDGE, pattern);
        let down = nudged_rates(equations, position, -NUDGE, pattern);
        for (i, noise) in noise.iter_mut().enumerate() {
            // The lesser side counts, as a true jump lies on one side only.
            let change = (up[i] - centre[i]).abs().min((down[i] - centre[i]).abs());
            *noise = change.max(*noise);
        }
    }
    noise
}

fn nudged_rates(equations: &mut Equations, position: &RunPosition, nudge: f64, pattern: NudgePattern) -> Vec<f64> {
    let mut state = position.state.clone();
    for (i, value) in state.iter_mut().enumerate() {
        let is_reversed = pattern == NudgePattern::Alternating && i % 2 == 1;
        *value *= 1.0 + if is_reversed { -nudge } else { nudge };
    }
    let t = position.t + 2.0 * slack(position.t);
    let mut rates = vec![0.0; state.len()];
    equations.rates_at(t * (1.0 + nudge), &state, &mut rates);
    rates
}
