//! Tries a step by the explicit or the implicit method, and judges its error.

use crate::eval::{History, Polynomial, slack};
use crate::model::Settings;
use crate::solver::explicit::{ExplicitMethod, Stepper};
use crate::solver::implicit::{LargeStep, MOST_IMPLICIT_STATES, RadauStep, SparseRadau, Stiffness, sparse_method};
use crate::solver::step::{Equations, RunPosition, StepControl, StepError, StepSpan, rounding_noise};

/// The most repeats of a step that is longer than a delay.
const MAX_REPEATS: usize = 10;
/// The repeats have settled once the result moves by no more than this share of the tolerance.
const SETTLED: f64 = 0.05;
/// The last step's polynomial is a fair guess for so many of its lengths.
const FARTHEST_GUESS: f64 = 3.0;
/// A step of fewer delays than this costs more in repeats than it gains over a step of one delay.
const DELAYS_WORTH_REPEATS: f64 = 3.0;
/// An implicit step costs about so many explicit ones, and one more for each state.
const IMPLICIT_WORK: u64 = 4;

/// Both methods, the choice between them, and the step that was tried last.
#[derive(Clone)]
pub(in crate::solver) struct Integrator {
    pub stepper: Stepper,
    pub explicit: ExplicitMethod,
    pub stiffness: Stiffness,
    /// Takes the place of the dense implicit method, in a model that is large and sparse.
    sparse: Option<SparseRadau>,
    pub control: StepControl,
    /// What implicit steps and repeats have cost beyond one explicit step each.
    pub extra_work: u64,
}

impl Integrator {
    pub fn new(equations: &Equations, settings: &Settings, state: &[f64]) -> Self {
        Self {
            stepper: Stepper::new(state.len()),
            explicit: ExplicitMethod::new(&equations.program, equations.evaluator.registers()),
            stiffness: Stiffness::default(),
            sparse: sparse_method(&equations.program),
            control: StepControl::new(settings, state),
            extra_work: 0,
        }
    }

    /// Takes the rates just after `position` afresh, as is needed after a breakpoint.
    pub fn restart(&mut self, equations: &mut Equations, position: &RunPosition) {
        let just_after = position.t + slack(position.t);
        self.stepper.restart(|rates| equations.rates_at(just_after, &position.state, rates));
    }

    /// The length of the next step, if nothing stops it.
    #[inline]
    pub fn wanted_step(&self, shortest_lag: f64) -> f64 {
        let step = self.control.step;
        let is_just_over_lag = (shortest_lag..DELAYS_WORTH_REPEATS * shortest_lag).contains(&step);
        if is_just_over_lag && !self.stiffness.is_stiff { shortest_lag } else { step }
    }

    /// Tries the step over `span`, and leaves it in the stepper and as the history's trial.
    #[inline]
    pub fn attempt(&mut self, equations: &mut Equations, position: &RunPosition, span: StepSpan) -> StepError {
        equations.history.drop_trial();
        let error = if self.stiffness.is_stiff {
            self.attempt_implicitly(equations, position, span)
        } else {
            self.attempt_explicitly(equations, position, span)
        };
        error.unwrap_or_else(|| StepError::failed(self.judge(position, span.h).state))
    }

    /// `None` if Newton's method fails.
    fn attempt_implicitly(
        &mut self,
        equations: &mut Equations,
        position: &RunPosition,
        span: StepSpan,
    ) -> Option<StepError> {
        equations.evaluator.failure = None;
        if let Some(method) = &mut self.sparse {
            self.extra_work += IMPLICIT_WORK;
            let step = LargeStep { equations, control: &self.control };
            return Some(step.attempt(method, position, span, &mut self.stepper, &mut self.stiffness));
        }
        self.extra_work += IMPLICIT_WORK + position.state.len() as u64;
        let step = RadauStep { equations, stepper: &mut self.stepper, position, control: &self.control, span };
        step.attempt(&mut self.stiffness)
    }

    /// Repeats the step on its own interpolant for as long as it reads itself. `None` if that does not settle.
    #[inline]
    fn attempt_explicitly(
        &mut self,
        equations: &mut Equations,
        position: &RunPosition,
        span: StepSpan,
    ) -> Option<StepError> {
        let h = span.h;
        // The first guess continues the last step, or after a breakpoint the tangent.
        if !position.is_smooth || h > FARTHEST_GUESS * position.last_step() {
            self.set_tangent_as_trial(&mut equations.history, position, h);
        }
        let mut previous: Vec<f64> = Vec::new();
        for repeat in 0..MAX_REPEATS {
            self.stiffness.see_repeat(repeat);
            equations.evaluator.looked_ahead = false;
            equations.evaluator.failure = None;
            self.explicit.step(equations, &position.state, span, &mut self.stepper);
            equations.history.set_trial(h, self.stepper.polynomials.iter().copied());
            let error = self.judge(position, h);
            if !equations.evaluator.looked_ahead || !error.share.is_finite() {
                return Some(error);
            }
            if !previous.is_empty() && self.has_settled(position, h, &mut previous) {
                return Some(error);
            }
            previous.clone_from(&self.stepper.result);
            self.extra_work += 1;
        }
        None
    }

    /// Whether the result is hardly different from the `previous` one, which is overwritten with the differences.
    fn has_settled(&self, position: &RunPosition, h: f64, previous: &mut [f64]) -> bool {
        for (old, new) in previous.iter_mut().zip(&self.stepper.result) {
            *old = (*old - new).abs();
        }
        self.control.judge(position, h, &self.stepper.result, previous).share <= SETTLED
    }

    #[inline]
    fn judge(&self, position: &RunPosition, h: f64) -> StepError {
        self.control.judge(position, h, &self.stepper.result, &self.stepper.errors)
    }

    fn set_tangent_as_trial(&self, history: &mut History, position: &RunPosition, h: f64) {
        let tangent = |(value, slope): (&f64, f64)| Polynomial([*value, h * slope, 0.0, 0.0, 0.0, 0.0]);
        history.set_trial(h, position.state.iter().zip(self.stepper.first_slopes()).map(tangent));
    }

    /// Measures the rounding in the rates, and gives the `error` of the last attempt again with that allowed for.
    pub fn allow_for_noise(
        &mut self,
        equations: &mut Equations,
        position: &RunPosition,
        h: f64,
        error: StepError,
    ) -> StepError {
        // A failed trial may be wild, and an integral would read it.
        self.set_tangent_as_trial(&mut equations.history, position, h);
        let mut noise = rounding_noise(equations, position);
        for (state, noise) in noise.iter_mut().enumerate() {
            *noise /= self.stiffness.damping(state, self.control.step);
        }
        self.control.set_noise(&noise, &position.state);
        equations.history.set_trial(h, self.stepper.polynomials.iter().copied());
        if !error.share.is_finite() {
            return error;
        }
        StepError { share: error.share.min(self.judge(position, h).share), state: error.state }
    }

    pub fn can_be_implicit(&self) -> bool {
        self.sparse.is_some() || self.stepper.result.len() <= MOST_IMPLICIT_STATES
    }

    /// Reviews the choice of method after an accurate step of `h`.
    #[inline]
    pub fn review_stiffness(&mut self, h: f64, time_left: f64) {
        if self.can_be_implicit() {
            self.stiffness.review(h, self.control.attempts, time_left, || self.stepper.stiffness_estimate());
        }
    }

    /// Moves `position` on to the stepper's result, at time `end`.
    #[inline]
    pub fn accept(&mut self, position: &mut RunPosition, end: f64) {
        self.control.accept(&position.state, &self.stepper.result);
        position.state.copy_from_slice(&self.stepper.result);
        position.step_start = position.t;
        position.t = end;
        self.stepper.carry_on();
    }
}
