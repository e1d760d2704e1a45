//! Stiffness detection: the choice between the explicit and the implicit method.

use nalgebra::DMatrix;

/// With more states than this, one implicit step that is not sparse would take seconds.
pub(in crate::solver) const MOST_IMPLICIT_STATES: usize = 300;

/// The explicit method is held back once its step times the fastest rate is above this.
const HELD_BACK: f64 = 0.45;
/// It is also held back by so many repeats of a step, which is all that shows of a fast rate with a tiny delay.
const HELD_BACK_REPEATS: usize = 6;
/// The explicit method is looked at once in so many attempts.
const LOOK_EVERY: u64 = 8;
/// With fewer steps than this to go, a change is not worth its while.
const WORTH_WHILE: f64 = 1000.0;
/// More looks than this must find it held back. Each futile try quadruples that, up to so many doublings.
const LOOKS_TO_SWITCH: usize = 4;
const MOST_LOOK_DOUBLINGS: u32 = 24;

/// The explicit method is the cheaper while an implicit step times the fastest rate is below this.
const AT_EASE: f64 = 12.0;
/// Each state makes the implicit method dearer.
const AT_EASE_PER_STATE: f64 = 0.5;
/// More implicit steps in a row than this must be at ease. Each futile try doubles that, up to so many times.
const STEPS_TO_SWITCH_BACK: usize = 20;
const MOST_STEP_DOUBLINGS: u32 = 3;

#[derive(Clone, Default)]
pub(in crate::solver) struct Stiffness {
    /// The implicit method is in use.
    pub is_stiff: bool,
    /// How many looks in a row spoke for the other method.
    streak: usize,
    /// How often in a row the implicit method has been tried in vain.
    futile_tries: u32,
    /// In this try, the implicit method has taken a step that would have been dearer without it.
    has_paid: bool,
    /// The most repeats of a step on its own interpolant since the last look.
    repeats: usize,
    /// A bound on the eigenvalues of the last Jacobian.
    fastest_rate: f64,
    /// The diagonal of the last Jacobian.
    diagonal: Vec<f64>,
    /// The implicit method is no dearer for its many states.
    is_sparse: bool,
}

impl Stiffness {
    pub fn switch_to_implicit(&mut self) {
        self.is_stiff = true;
        self.streak = 0;
    }

    pub fn see_repeat(&mut self, count: usize) {
        self.repeats = self.repeats.max(count);
    }

    pub(super) fn see_jacobian(&mut self, jacobian: &DMatrix<f64>) {
        // Unlike a norm, this does not depend on the units of the states.
        let row = |i: usize| (0..jacobian.ncols()).map(|j| (jacobian[(i, j)] * jacobian[(j, i)]).abs().sqrt()).sum();
        self.fastest_rate = (0..jacobian.nrows()).map(row).fold(0.0, f64::max);
        self.diagonal = jacobian.diagonal().iter().copied().collect();
    }

    /// `entries` has each slope with its rate and its state.
    pub(super) fn see_sparse_jacobian(&mut self, count: usize, entries: impl Iterator<Item = (usize, usize, f64)>) {
        self.diagonal.resize(count, 0.0);
        for (rate, _, slope) in entries.filter(|(rate, state, _)| rate == state) {
            self.diagonal[rate] = slope;
        }
        // What a state gets from the others mostly matches what it loses, as in a chain or a row of patches.
        self.fastest_rate = 2.0 * self.diagonal.iter().map(|slope| slope.abs()).fold(0.0, f64::max);
        self.is_sparse = true;
    }

    /// How much less a disturbance of that state's rate counts over a step of `h`, as the state damps it.
    pub fn damping(&self, state: usize, h: f64) -> f64 {
        match self.diagonal.get(state) {
            Some(slope) if self.is_stiff => 1.0 + h * slope.abs(),
            _ => 1.0,
        }
    }

    /// Reviews the choice after a step of `h`. `estimate` gives an explicit step's length times its fastest rate.
    pub fn review(&mut self, h: f64, attempts: u64, time_left: f64, estimate: impl FnOnce() -> f64) {
        if self.is_stiff {
            self.review_implicit(h);
        } else if attempts.is_multiple_of(LOOK_EVERY) && time_left > WORTH_WHILE * h {
            self.review_explicit(estimate);
        }
    }

    fn review_implicit(&mut self, h: f64) {
        let states = if self.is_sparse { 0 } else { self.diagonal.len() };
        let is_at_ease = h * self.fastest_rate < AT_EASE + AT_EASE_PER_STATE * states as f64;
        if is_at_ease {
            self.streak += 1;
        } else {
            self.streak = 0;
            self.has_paid = true;
        }
        if self.streak > STEPS_TO_SWITCH_BACK << self.futile_tries.min(MOST_STEP_DOUBLINGS) {
            let futile_tries = if self.has_paid { 0 } else { self.futile_tries + 1 };
            *self = Self { futile_tries, ..Self::default() };
        }
    }

    fn review_explicit(&mut self, estimate: impl FnOnce() -> f64) {
        let repeats = std::mem::take(&mut self.repeats);
        let is_held_back = repeats >= HELD_BACK_REPEATS || estimate() > HELD_BACK;
        self.streak = if is_held_back { self.streak + 1 } else { self.streak.saturating_sub(2) };
        if self.streak > LOOKS_TO_SWITCH << (2 * self.futile_tries).min(MOST_LOOK_DOUBLINGS) {
            self.switch_to_implicit();
        }
    }
}
