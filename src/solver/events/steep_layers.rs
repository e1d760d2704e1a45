//! Notices a run that is trapped in a layer thinner than its tolerance, and tightens that until the layer shows.
//!
//! `atan(max(1e9 - N, 0))*N` is continuous, but falls from its top to 0 within a billionth of N. To a step that may
//! err by more, it is a jump, across which the run goes back and forth in tiny steps. Unlike a true jump, which
//! `sliding` turns into a ramp, it needs no change to the equations.

use crate::solver::implicit::{MOST_IMPLICIT_STATES, Stiffness};
use crate::solver::step::{Equations, RunPosition, StepControl};

/// A look is taken after so many attempts, if so many more are to come at the present length.
const LOOK_EVERY: u64 = 256;
const WORTH_A_LOOK: f64 = 1e4;
/// A run that merely crosses a layer is not found in it twice in a row.
const LOOKS_WHEN_TRAPPED: u32 = 2;
/// The layer is sought within so many tolerances or nudges of the state, and within no more than this share of it.
const NEAR_IN_TOLERANCES: f64 = 300.0;
const MOST_NEAR: f64 = 0.05;
/// Over a range so many times as wide, a rate that has a layer changes less than so many times as much.
const WIDER: f64 = 10.0;
const LEVELS_OFF: f64 = 3.0;
/// The tolerance, and the differences of the Jacobian, as shares of the layer's width.
const TOLERANCE_IN_WIDTHS: f64 = 1e-3;
const NUDGE_IN_WIDTHS: f64 = 1e-4;
/// As a share of the state, nothing finer than this can be resolved, and nothing thinner than that is a layer.
const FINEST: f64 = 1e-14;
const THINNEST_LAYER: f64 = 1e-13;
const BISECTIONS: usize = 50;

#[derive(Clone, Default)]
pub(in crate::solver) struct SteepLayers {
    /// How many looks in a row have found the run in a layer.
    looks_in_a_layer: u32,
}

impl SteepLayers {
    #[inline]
    pub fn is_due(&self, control: &StepControl, time_left: f64) -> bool {
        control.attempts.is_multiple_of(LOOK_EVERY) && time_left > WORTH_A_LOOK * control.step
    }

    /// Resolves the layer that `state` is trapped in, and says whether there was one.
    pub fn resolve(
        &mut self,
        state: usize,
        equations: &mut Equations,
        position: &RunPosition,
        control: &mut StepControl,
        stiffness: &mut Stiffness,
    ) -> bool {
        if equations.evaluator.has_ramps || position.state.len() > MOST_IMPLICIT_STATES {
            return false;
        }
        let near = (NEAR_IN_TOLERANCES * control.tolerance().max(control.nudge)).min(MOST_NEAR);
        let Some(width) = layer_width(state, equations, position, near) else {
            self.looks_in_a_layer = 0;
            return false;
        };
        self.looks_in_a_layer += 1;
        let tolerance = (TOLERANCE_IN_WIDTHS * width).max(FINEST);
        let nudge = (NUDGE_IN_WIDTHS * width).max(FINEST);
        let is_resolved = control.tolerance() <= 2.0 * tolerance && control.nudge <= 2.0 * nudge;
        if self.looks_in_a_layer < LOOKS_WHEN_TRAPPED || is_resolved {
            return false;
        }
        control.tighten(tolerance);
        control.nudge = control.nudge.min(nudge);
        stiffness.switch_to_implicit();
        true
    }
}

/// The share of `state` over which its rate makes the middle half of a fall, if it makes one within the share `near`.
fn layer_width(state: usize, equations: &mut Equations, position: &RunPosition, near: f64) -> Option<f64> {
    let mut moved = position.state.clone();
    let mut rates = vec![0.0; moved.len()];
    let value = position.state[state];
    let mut rate_at = |share: f64| {
        moved[state] = value + share * value.abs();
        equations.rates_at(position.t, &moved, &mut rates);
        rates[state]
    };
    let below = rate_at(-near);
    let fall = below - rate_at(near);
    let wider_fall = rate_at(-WIDER * near) - rate_at(WIDER * near);
    if !(fall > 0.0 && wider_fall < LEVELS_OFF * fall) {
        return None;
    }
    let mut where_fallen = |part: f64| {
        let mut low = -near;
        let mut high = near;
        for _ in 0..BISECTIONS {
            let middle = 0.5 * (low + high);
            if rate_at(middle) > below - part * fall {
                low = middle;
            } else {
                high = middle;
            }
        }
        high
    };
    let width = where_fallen(0.75) - where_fallen(0.25);
    (width > THINNEST_LAYER).then_some(width)
}
