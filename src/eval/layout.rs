//! The sizes that the history and the look-ups share with the Runge-Kutta method.

/// The seven stages of Dormand-Prince, and two for its interpolant.
pub(crate) const STAGES: usize = 9;
/// The stage that is taken at the step's result, and is the first of the next step.
pub(crate) const RESULT_STAGE: usize = 6;
/// The order of a step, and the degree of its interpolant.
pub(crate) const ORDER: usize = 5;

/// One value for each stage but the first, whose rates are known from the step before.
pub(crate) type StageValues = [f64; LANES];
/// A *lane* is one stage's place in [`StageValues`].
pub(crate) const LANES: usize = STAGES - 1;
