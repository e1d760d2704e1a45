//! One Runge-Kutta step, with its error estimate and its interpolant.

use super::tableau::{DENSE, ERRORS, WEIGHTS};
use crate::eval::Polynomial;
use crate::eval::{RESULT_STAGE, STAGES};

#[derive(Clone)]
pub(in crate::solver) struct Stepper {
    /// For each state, its rate at each stage.
    pub slopes: Vec<[f64; STAGES]>,
    stage: Vec<f64>,
    rates: Vec<f64>,
    pub result: Vec<f64>,
    pub errors: Vec<f64>,
    pub polynomials: Vec<Polynomial>,
}

/// The machine code adds the same terms in the same order, so both give the very same run.
#[inline(always)]
fn dot(weights: &[f64], slopes: &[f64; STAGES]) -> f64 {
    weights.iter().zip(slopes).filter(|(weight, _)| **weight != 0.0).map(|(weight, slope)| weight * slope).sum()
}

impl Stepper {
    pub fn new(count: usize) -> Self {
        let zeros = vec![0.0; count];
        Self {
            slopes: vec![[0.0; STAGES]; count],
            stage: zeros.clone(),
            rates: zeros.clone(),
            result: zeros.clone(),
            errors: zeros,
            polynomials: vec![Polynomial::default(); count],
        }
    }

    pub fn first_slopes(&self) -> impl Iterator<Item = f64> {
        self.slopes.iter().map(|slopes| slopes[0])
    }

    /// Takes the rates at the start afresh, as is needed after a breakpoint.
    pub fn restart(&mut self, rates: impl FnOnce(&mut [f64])) {
        rates(&mut self.rates);
        self.slopes.iter_mut().zip(&self.rates).for_each(|(slopes, rate)| slopes[0] = *rate);
    }

    /// Begins the next step with the rates that the last one ended on.
    pub fn carry_on(&mut self) {
        self.slopes.iter_mut().for_each(|slopes| slopes[0] = slopes[RESULT_STAGE]);
    }

    /// Takes the rates at the end of a step that another method has made.
    pub fn end_with(&mut self, rates: &[f64]) {
        self.slopes.iter_mut().zip(rates).for_each(|(slopes, rate)| slopes[RESULT_STAGE] = *rate);
    }

    /// The last step's length times the fastest rate that it met, from its two stages at the same time.
    pub fn reach(&self) -> f64 {
        let (mut rates, mut states) = (0.0, 0.0);
        for (slopes, size) in self.slopes.iter().zip(&self.result).filter(|(_, size)| size.is_normal()) {
            rates += ((slopes[RESULT_STAGE] - slopes[RESULT_STAGE - 1]) / size).powi(2);
            states += ((dot(WEIGHTS[RESULT_STAGE], slopes) - dot(WEIGHTS[RESULT_STAGE - 1], slopes)) / size).powi(2);
        }
        (rates / states).sqrt()
    }

    /// `rates` gets the stage, the state, and room for the answer.
    pub fn attempt(&mut self, state: &[f64], h: f64, mut rates: impl FnMut(usize, &[f64], &mut [f64])) {
        for stage in 1..STAGES {
            for ((value, start), slopes) in self.stage.iter_mut().zip(state).zip(&self.slopes) {
                *value = start + h * dot(WEIGHTS[stage], slopes);
            }
            if stage == RESULT_STAGE {
                self.result.copy_from_slice(&self.stage);
            }
            rates(stage, &self.stage, &mut self.rates);
            self.slopes.iter_mut().zip(&self.rates).for_each(|(slopes, rate)| slopes[stage] = *rate);
        }
        for (i, slopes) in self.slopes.iter().enumerate() {
            // These rows sum to 0. Without the first slope they lose no digits to rounding.
            let changes = slopes.map(|slope| slope - slopes[0]);
            let [end, middle] = ERRORS.each_ref().map(|row| (h * dot(row, &changes)).abs());
            self.errors[i] = if end > middle { end } else { middle };
            let polynomial = &mut self.polynomials[i].0;
            (polynomial[0], polynomial[1]) = (state[i], h * slopes[0]);
            for (coefficient, row) in polynomial[2..].iter_mut().zip(&DENSE[1..]) {
                *coefficient = h * dot(row, &changes);
            }
        }
    }
}
