//! The sums of one Dormand-Prince step, with its error estimate and its interpolant.

use super::tableau::{DENSE, ERROR_AT_END, ERROR_AT_MIDDLE, WEIGHTS};
use crate::eval::{Polynomial, RESULT_STAGE, STAGES};

/// Holds the step that was tried last. The implicit method leaves its steps here too.
#[derive(Clone)]
pub(in crate::solver) struct Stepper {
    /// For each state, its rate at each stage.
    pub(super) slopes: Vec<[f64; STAGES]>,
    /// Room for the states and the rates of one stage.
    stage_state: Vec<f64>,
    stage_rates: Vec<f64>,
    /// The states at the step's end.
    pub result: Vec<f64>,
    pub errors: Vec<f64>,
    /// The course of each state over the step.
    pub polynomials: Vec<Polynomial>,
}

/// The machine code adds the same terms in the same order, so both give the very same run.
#[inline(always)]
fn dot(weights: &[f64], slopes: &[f64; STAGES]) -> f64 {
    weights.iter().zip(slopes).filter(|(weight, _)| **weight != 0.0).map(|(weight, slope)| weight * slope).sum()
}

#[inline(always)]
fn store_stage(slopes: &mut [[f64; STAGES]], stage: usize, rates: &[f64]) {
    for (slopes, rate) in slopes.iter_mut().zip(rates) {
        slopes[stage] = *rate;
    }
}

impl Stepper {
    pub fn new(count: usize) -> Self {
        Self {
            slopes: vec![[0.0; STAGES]; count],
            stage_state: vec![0.0; count],
            stage_rates: vec![0.0; count],
            result: vec![0.0; count],
            errors: vec![0.0; count],
            polynomials: vec![Polynomial::default(); count],
        }
    }

    /// The rates at the start of the step.
    pub fn first_slopes(&self) -> impl Iterator<Item = f64> {
        self.slopes.iter().map(|slopes| slopes[0])
    }

    /// Takes the rates at the start afresh, as is needed after a breakpoint.
    pub fn restart(&mut self, rates: impl FnOnce(&mut [f64])) {
        rates(&mut self.stage_rates);
        store_stage(&mut self.slopes, 0, &self.stage_rates);
    }

    /// Begins the next step with the rates that the last one ended on: "first same as last".
    pub fn carry_on(&mut self) {
        for slopes in &mut self.slopes {
            slopes[0] = slopes[RESULT_STAGE];
        }
    }

    /// Takes the rates at the end of a step that another method has made.
    pub fn end_with(&mut self, rates: &[f64]) {
        store_stage(&mut self.slopes, RESULT_STAGE, rates);
    }

    /// The last step's length times the fastest rate that it met, from its two stages at the same time.
    pub fn stiffness_estimate(&self) -> f64 {
        let mut rate_gaps = 0.0;
        let mut state_gaps = 0.0;
        for (slopes, size) in self.slopes.iter().zip(&self.result).filter(|(_, size)| size.is_normal()) {
            let rate_gap = slopes[RESULT_STAGE] - slopes[RESULT_STAGE - 1];
            let state_gap = dot(WEIGHTS[RESULT_STAGE], slopes) - dot(WEIGHTS[RESULT_STAGE - 1], slopes);
            rate_gaps += (rate_gap / size).powi(2);
            state_gaps += (state_gap / size).powi(2);
        }
        (rate_gaps / state_gaps).sqrt()
    }

    /// Tries a step of length `h` from `state`. `rates` gets the stage, its state, and room for the answer.
    pub fn attempt(&mut self, state: &[f64], h: f64, mut rates: impl FnMut(usize, &[f64], &mut [f64])) {
        for (stage, weights) in WEIGHTS.into_iter().enumerate().skip(1) {
            for ((value, start), slopes) in self.stage_state.iter_mut().zip(state).zip(&self.slopes) {
                *value = start + h * dot(weights, slopes);
            }
            if stage == RESULT_STAGE {
                self.result.copy_from_slice(&self.stage_state);
            }
            rates(stage, &self.stage_state, &mut self.stage_rates);
            store_stage(&mut self.slopes, stage, &self.stage_rates);
        }
        for (i, slopes) in self.slopes.iter().enumerate() {
            // These rows sum to 0. Without the first slope they lose no digits to rounding.
            let changes = slopes.map(|slope| slope - slopes[0]);
            let at_end = (h * dot(&ERROR_AT_END, &changes)).abs();
            let at_middle = (h * dot(&ERROR_AT_MIDDLE, &changes)).abs();
            self.errors[i] = if at_end > at_middle { at_end } else { at_middle };

            let coefficients = &mut self.polynomials[i].0;
            coefficients[0] = state[i];
            coefficients[1] = h * slopes[0];
            for (coefficient, row) in coefficients[2..].iter_mut().zip(&DENSE[1..]) {
                *coefficient = h * dot(row, &changes);
            }
        }
    }
}
