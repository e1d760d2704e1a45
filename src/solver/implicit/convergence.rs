//! When Newton's method has converged, and when it never will.

const MOST_ITERATIONS: usize = 12;
/// Newton's method stops once what is left of its error is this share of the tolerance.
const CONVERGED: f64 = 3e-3;
/// A correction of this relative size is rounding.
const ROUNDING: f64 = 50.0 * f64::EPSILON;
/// The iteration has stalled once a correction is this share of the one before.
const STALLED_RATIO: f64 = 0.9;
/// A stalled iteration is good enough within this share of the tolerance. What is left may be
/// rounding in the rates, which no step would remove.
const STALLED_BUT_CLOSE: f64 = 0.3;

pub(super) enum Progress {
    Converged,
    GoingOn,
    Failed,
}

pub(super) struct Convergence {
    tolerance: f64,
    last_move: f64,
    pub iterations: usize,
}

impl Convergence {
    pub fn new(tolerance: f64) -> Self {
        Self { tolerance, last_move: f64::NAN, iterations: 0 }
    }

    /// `moved` is the last correction, as a share of the tolerance.
    pub fn after(&mut self, moved: f64) -> Progress {
        let ratio = moved / self.last_move;
        let is_tiny = moved <= (0.1 * CONVERGED).max(ROUNDING / self.tolerance);
        // The corrections still to come are about a geometric series.
        if is_tiny || (ratio < 1.0 && moved * ratio / (1.0 - ratio) <= CONVERGED) {
            return Progress::Converged;
        }
        let has_stalled = ratio >= STALLED_RATIO && self.iterations > 1;
        if !moved.is_finite() || has_stalled || self.iterations == MOST_ITERATIONS {
            return if moved <= STALLED_BUT_CLOSE { Progress::Converged } else { Progress::Failed };
        }
        self.last_move = moved;
        self.iterations += 1;
        Progress::GoingOn
    }
}
