//! The choice between the explicit and the implicit method.

use nalgebra::DMatrix;

/// A step times the fastest rate: above this the explicit method is held back by it, and below that it would be the cheaper.
const HELD_BACK: f64 = 0.45;
const AT_EASE: f64 = 12.0;
/// With fewer steps than this to go, a change is not worth its while.
const WORTH_WHILE: f64 = 1000.0;
/// With more states than this, one implicit step would take seconds.
pub(in crate::solver) const MOST_STATES: usize = 300;
const LOOK_EVERY: u64 = 8;
/// How many steps of the implicit method in a row must be at ease.
const TRIAL: usize = 20;

#[derive(Clone, Default)]
pub(in crate::solver) struct Stiffness {
    pub is_stiff: bool,
    /// How many looks in a row spoke for the other method.
    streak: usize,
    /// How often the implicit method has been tried in vain. Each time doubles the wait.
    futile: u32,
    has_paid: bool,
    /// The most repeats of a step on its own interpolant since the last look.
    repeats: usize,
    /// From the last Jacobian: a bound on its eigenvalues, and its diagonal.
    fastest: f64,
    diagonal: Vec<f64>,
}

impl Stiffness {
    /// Takes the implicit method, for a stiffness that explicit steps would jump over.
    pub fn insist(&mut self) {
        (self.is_stiff, self.streak) = (true, 0);
    }

    pub fn see_repeat(&mut self, count: usize) {
        self.repeats = self.repeats.max(count);
    }

    pub fn see_jacobian(&mut self, jacobian: &DMatrix<f64>) {
        // Unlike a norm, this does not depend on the units of the states.
        let row = |i: usize| (0..jacobian.ncols()).map(|j| (jacobian[(i, j)] * jacobian[(j, i)]).abs().sqrt()).sum();
        self.fastest = (0..jacobian.nrows()).map(row).fold(0.0, f64::max);
        self.diagonal = jacobian.diagonal().iter().copied().collect();
    }

    /// How much less a disturbance of that state's rate counts over a step of `h`, as the state damps it.
    pub fn damping(&self, state: usize, h: f64) -> f64 {
        self.diagonal.get(state).filter(|_| self.is_stiff).map_or(1.0, |slope| 1.0 + h * slope.abs())
    }

    /// After each step. `reach` gives an explicit step's length times the fastest rate that it met.
    pub fn review(&mut self, h: f64, attempts: u64, time_left: f64, reach: impl FnOnce() -> f64) {
        if self.is_stiff {
            let is_at_ease = h * self.fastest < AT_EASE + 0.5 * self.diagonal.len() as f64;
            (self.streak, self.has_paid) = (if is_at_ease { self.streak + 1 } else { 0 }, self.has_paid || !is_at_ease);
            if self.streak > TRIAL << self.futile.min(3) {
                *self = Self { futile: if self.has_paid { 0 } else { self.futile + 1 }, ..Self::default() };
            }
        } else if attempts.is_multiple_of(LOOK_EVERY) && time_left > WORTH_WHILE * h {
            // A fast rate that acts through a tiny delay shows only in the repeats.
            let is_held_back = std::mem::take(&mut self.repeats) >= 6 || reach() > HELD_BACK;
            self.streak = if is_held_back { self.streak + 1 } else { self.streak.saturating_sub(2) };
            if self.streak > 4 << (2 * self.futile).min(24) {
                (self.is_stiff, self.streak) = (true, 0);
            }
        }
    }
}
