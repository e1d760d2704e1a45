//! Newton's method for a state at rest.
//!
//! It works on the logarithms of the states and on their rates per head, so it cannot slide onto a state at 0.

use nalgebra::{DMatrix, DVector};

use super::roots::jacobian;
use crate::analysis::algebra::least_squares;
use crate::analysis::system::System;
use crate::eval::Dynamics;

const MOST_STEPS: usize = 60;
/// The longest step, and the one at which it has converged, in the logarithms.
const LONGEST_STEP: f64 = 1.5;
const LAST_STEP: f64 = 1e-10;
/// How far beyond its scale a state may go, in its logarithm.
const FARTHEST: f64 = 28.0;
/// A state is at rest if each rate is within these shares of its terms, and of a typical rate.
const SHARE_OF_TERMS: f64 = 1e-8;
const SHARE_OF_RATE: f64 = 1e-12;

/// The equations of a rest in the logarithms of the `unknown` states: their rates per head, and then the totals.
pub(in crate::analysis) struct RestEquations {
    pub gaps: DVector<f64>,
    pub slopes: DMatrix<f64>,
}

impl RestEquations {
    pub fn new(system: &System, dynamics: &Dynamics, state: &[f64], unknown: &[usize]) -> Self {
        let rates = dynamics.steady().rates(0.0, state);
        let all_slopes = jacobian(&rates, |_| true);
        let is_left_out = |index: usize| state[index] != 0.0 && !unknown.contains(&index);
        let binds = |weights: &[f64]| (0..state.len()).all(|index| weights[index] == 0.0 || !is_left_out(index));
        let totals: Vec<_> = system.totals.iter().filter(|total| binds(&total.weights)).collect();

        let mut gaps = DVector::zeros(unknown.len() + totals.len());
        let mut slopes = DMatrix::zeros(gaps.len(), unknown.len());
        for (row, &i) in unknown.iter().enumerate() {
            let unit = state[i] * system.rate();
            gaps[row] = rates[i].value / unit;
            for (column, &j) in unknown.iter().enumerate() {
                slopes[(row, column)] = all_slopes[(i, j)] * state[j] / unit;
            }
            slopes[(row, row)] -= gaps[row];
        }
        for (total, row) in totals.into_iter().zip(unknown.len()..) {
            let off = total.gap(&system.dynamics, state);
            gaps[row] = off.gap / total.size(state);
            for (column, &j) in unknown.iter().enumerate() {
                slopes[(row, column)] = off.slopes[j] * state[j] / total.size(state);
            }
        }
        Self { gaps, slopes }
    }

    fn hold(&self) -> bool {
        let mut rows = self.gaps.iter().zip(self.slopes.row_iter());
        rows.all(|(gap, slopes)| gap.abs() <= SHARE_OF_TERMS * slopes.abs().sum() + SHARE_OF_RATE)
    }
}

/// The rest that Newton's method finds from `state` by changing the `unknown` states, none of which may be 0.
pub(in crate::analysis) fn rest_from(
    system: &System,
    dynamics: &Dynamics,
    mut state: Vec<f64>,
    unknown: &[usize],
) -> Option<Vec<f64>> {
    for _ in 0..MOST_STEPS {
        let equations = RestEquations::new(system, dynamics, &state, unknown);
        if unknown.is_empty() {
            return equations.hold().then_some(state);
        }
        let step = least_squares(equations.slopes.clone(), -&equations.gaps)?;
        let length = step.amax();
        for (index, step) in unknown.iter().zip(&step) {
            state[*index] *= (step / (length / LONGEST_STEP).max(1.0)).exp();
            let scale = system.scale(*index);
            if !(scale.floor - FARTHEST..scale.ceiling + FARTHEST).contains(&state[*index].abs().ln()) {
                return None;
            }
        }
        if length < LAST_STEP {
            return equations.hold().then_some(state);
        }
    }
    None
}
