//! The floor at 0: keeps a state from passing through 0 where its own rate would not take it there.

use crate::eval::{Polynomial, bisect, slack};
use crate::solver::explicit::Stepper;
use crate::solver::step::{Equations, RunPosition, SMALLEST};

/// A state that would reach 0 within so many slacks has as good as landed.
const LANDING_IN_SLACKS: f64 = 1e3;

/// The rate of `state` if it were 0, with all else as the evaluator holds it.
fn rate_at_zero(equations: &mut Equations, state: usize) -> f64 {
    let mut rates = vec![0.0; equations.program.state_count];
    equations.evaluator.set_state(state, 0.0);
    equations.rates(&mut rates);
    rates[state]
}

fn rests_on_zero(equations: &mut Equations, state: usize) -> bool {
    rate_at_zero(equations, state) >= 0.0
}

/// Sets to 0 each state of a step's `result` at `end` whose decline from `start` has run out of
/// numbers, unless something still feeds it. Says whether there was one.
#[inline]
pub(in crate::solver) fn flush_to_zero(equations: &mut Equations, start: &[f64], end: f64, result: &mut [f64]) -> bool {
    let mut has_flushed = false;
    for (state, start) in start.iter().enumerate() {
        let size = result[state].abs();
        if size != 0.0 && size < SMALLEST && size <= start.abs() {
            equations.evaluator.set(end, result);
            let is_fed = rate_at_zero(equations, state).abs() > SMALLEST;
            if !is_fed {
                result[state] = 0.0;
                has_flushed = true;
            }
        }
    }
    has_flushed
}

/// A state that the trial step to `end` takes below 0, although it cannot get there.
#[inline]
pub(in crate::solver) fn false_zero_crossing(
    equations: &mut Equations,
    position: &RunPosition,
    stepper: &Stepper,
    end: f64,
) -> Option<usize> {
    for (state, start) in position.state.iter().enumerate() {
        if stepper.result[state] >= 0.0 {
            continue;
        }
        let Some(times) = crossing_times(*start, &stepper.polynomials[state], [position.t, end]) else {
            continue;
        };
        let is_false = times.into_iter().all(|time| {
            equations.set_on_trial(time);
            rests_on_zero(equations, state)
        });
        if is_false {
            return Some(state);
        }
    }
    None
}

/// The times at which to ask whether a state that ends below 0 could have got there. `None` if it plainly could.
fn crossing_times(start: f64, course: &Polynomial, [t, end]: [f64; 2]) -> Option<[f64; 2]> {
    if start == 0.0 && course.slope(0.0) >= 0.0 {
        Some([0.5 * (t + end), end])
    } else if start > 0.0 {
        let crossing = bisect(t, end, |time| course.at((time - t) / (end - t)) < 0.0);
        Some([crossing; 2])
    } else {
        None
    }
}

/// Sets to 0 each state that is about to reach it and rest there, and says whether there was one.
pub(in crate::solver) fn land_on_zero(
    equations: &mut Equations,
    position: &mut RunPosition,
    stepper: &Stepper,
) -> bool {
    let mut has_landed = false;
    for (state, slope) in stepper.first_slopes().enumerate() {
        equations.evaluator.set(position.t, &position.state);
        let value = position.state[state];
        let is_about_to = value > 0.0 && value < -slope * LANDING_IN_SLACKS * slack(position.t);
        if is_about_to && rests_on_zero(equations, state) {
            position.state[state] = 0.0;
            has_landed = true;
        }
    }
    has_landed
}
