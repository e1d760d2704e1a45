//! The implicit step of a model with many states, each of which reads few others.

use super::pattern::Pattern;
use super::sparse::{SparseRadau, SparseSystem};
use super::stiffness::Stiffness;
use crate::eval::Polynomial;
use crate::program::Program;
use crate::solver::explicit::Stepper;
use crate::solver::step::{Equations, RunPosition, StepControl, StepError, StepSpan};

/// Up to this many states, the dense method is fast enough.
const MOST_DENSE_STATES: usize = 48;
/// A model is sparse if its rates read no more states than this on average, and its band is no wider than this.
const MOST_READS: usize = 24;
const MOST_HALF_WIDTH: usize = 64;
/// Nudges are divided by, so they stay clear of underflow.
const LEAST_NUDGE: f64 = 1e-300;

/// The sparse method for `program`, if that is large and sparse.
pub(in crate::solver) fn sparse_method(program: &Program) -> Option<SparseRadau> {
    let count = Some(program.state_count).filter(|count| *count > MOST_DENSE_STATES)?;
    let pattern = Pattern::new(&program.reads_of_rates(MOST_READS * count)?);
    (pattern.half_width <= MOST_HALF_WIDTH).then(|| SparseRadau::new(pattern))
}

/// One attempt, with all that it reads.
pub(in crate::solver) struct LargeStep<'a> {
    pub equations: &'a mut Equations,
    pub control: &'a StepControl,
}

impl LargeStep<'_> {
    /// Leaves the step in the stepper and as the history's trial.
    pub fn attempt(
        mut self,
        method: &mut SparseRadau,
        position: &RunPosition,
        span: StepSpan,
        stepper: &mut Stepper,
        stiffness: &mut Stiffness,
    ) -> StepError {
        let error = method.attempt(&mut self, position, span);
        stiffness.see_sparse_jacobian(position.state.len(), method.entries());
        stepper.result.clone_from(&method.result);
        stepper.polynomials.clone_from(&method.polynomials);
        stepper.errors.clone_from(&method.errors);
        if error.share.is_finite() {
            let mut rates = vec![0.0; position.state.len()];
            self.rates(span.latest, &method.result, &mut rates);
            stepper.end_with(&rates);
        } else {
            // The errors of a failed iteration say nothing, so no later look at them may pass the step.
            stepper.errors.fill(f64::INFINITY);
        }
        error
    }
}

impl SparseSystem for LargeStep<'_> {
    fn rates(&mut self, t: f64, state: &[f64], rates: &mut [f64]) {
        self.equations.rates_at(t, state, rates);
    }

    fn local_rates(&mut self, t: f64, state: &[f64], rates: &mut [f64]) {
        self.rates(t, state, rates);
    }

    fn nudges(&self, state: &[f64], nudges: &mut [f64]) {
        for (nudge, value) in nudges.iter_mut().zip(state) {
            *nudge = (self.control.nudge * value.abs().max(self.control.unborn_floor())).max(LEAST_NUDGE);
        }
    }

    fn reads_trial(&self) -> bool {
        !self.equations.program.sites.is_empty()
    }

    fn set_trial(&mut self, h: f64, polynomials: &[Polynomial]) {
        self.equations.history.set_trial(h, polynomials.iter().copied());
    }

    fn tolerance(&self) -> f64 {
        self.control.tolerance()
    }

    fn judge(&self, position: &RunPosition, h: f64, end: &[f64], errors: &[f64]) -> StepError {
        self.control.judge(position, h, end, errors)
    }
}
