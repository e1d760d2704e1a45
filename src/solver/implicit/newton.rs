//! One Radau IIA step, by the simplified Newton iteration.
//!
//! The unknowns are the *changes*: each state's value at the nodes, minus its value at the start.
//! All linear algebra is done in units of each state's own size, so a population at 1e-100 keeps its
//! digits and one at 0 stays there.

use nalgebra::{Complex, DMatrix, DVector, Dyn, LU};

use super::convergence::{Convergence, Progress};
use super::radau::{CHECKS, LAST_NODE, NODE_COUNT, NODES, NodeValues, RADAU, REAL_MODE};
use super::stiffness::Stiffness;
use crate::solver::explicit::Stepper;
use crate::solver::step::{Equations, RunPosition, StepControl, StepError, StepSpan};

/// The first guess continues the last step for at most so many of its lengths.
const FARTHEST_GUESS: f64 = 2.0;
/// A guess that stands still would be off a moving ramp at once.
const FARTHEST_GUESS_ON_RAMPS: f64 = 6.0;
/// A difference across the edge of a ramp would give the slope of neither side.
const NUDGE_ON_RAMPS: f64 = 1e-12;
/// Nudges and units are divided by, so they stay clear of underflow.
const LEAST_NUDGE: f64 = 1e-300;
const LEAST_UNIT: f64 = 1e-290;

/// (μ − h J) for each mode μ, factorised.
struct NewtonSystems {
    units: Vec<f64>,
    modes: Vec<LU<Complex<f64>, Dyn, Dyn>>,
}

impl NewtonSystems {
    fn new(h: f64, jacobian: &DMatrix<f64>, units: Vec<f64>) -> Self {
        let count = units.len();
        let scaled = DMatrix::from_fn(count, count, |i, j| Complex::from(-h * jacobian[(i, j)] * units[j] / units[i]));
        let factorise = |value: Complex<f64>| (&scaled + DMatrix::from_diagonal_element(count, count, value)).lu();
        Self { modes: RADAU.modes.iter().map(|mode| factorise(mode.value)).collect(), units }
    }

    /// Solves the system of one mode. `right` gives the right-hand side for each state.
    fn solve(&self, mode: usize, right: impl Fn(usize) -> Complex<f64>) -> Option<DVector<Complex<f64>>> {
        let mut vector = DVector::from_fn(self.units.len(), |i, _| right(i) / self.units[i]);
        if !self.modes[mode].solve_mut(&mut vector) {
            return None;
        }
        Some(vector.map_with_location(|i, _, value| value * self.units[i]))
    }

    /// Newton's corrections to the changes.
    fn corrections(&self, residuals: &[NodeValues]) -> Option<Vec<NodeValues>> {
        let mut corrections = vec![NodeValues::zeros(); residuals.len()];
        for (index, mode) in RADAU.modes.iter().enumerate() {
            let in_mode = |i: usize| (0..NODE_COUNT).map(|node| mode.into[node] * residuals[i][node]).sum();
            let solved = self.solve(index, in_mode)?;
            for (correction, part) in corrections.iter_mut().zip(&solved) {
                *correction += mode.back.map(|back| (back * part).re);
            }
        }
        Some(corrections)
    }
}

/// One attempt at an implicit step, with all that it reads and writes.
pub(in crate::solver) struct RadauStep<'a> {
    pub equations: &'a mut Equations,
    pub stepper: &'a mut Stepper,
    pub position: &'a RunPosition,
    pub control: &'a StepControl,
    pub span: StepSpan,
}

impl RadauStep<'_> {
    /// Leaves the step in the stepper and as the history's trial. `None` if Newton's method fails.
    pub fn attempt(mut self, stiffness: &mut Stiffness) -> Option<StepError> {
        let mut rates = vec![0.0; self.position.state.len()];
        let mut changes = self.first_guess();
        let jacobian = self.jacobian(&changes);
        stiffness.see_jacobian(&jacobian);
        let systems = NewtonSystems::new(self.span.h, &jacobian, self.units(&jacobian));
        self.iterate(&systems, &mut changes, &mut rates)?;

        self.set_trial_from(&changes);
        self.estimate_errors(&systems, &mut rates)?;
        self.rates_on_trial(1.0, &mut rates);
        self.stepper.end_with(&rates);
        self.set_result(&changes);
        Some(self.judge())
    }

    fn judge(&self) -> StepError {
        self.control.judge(self.position, self.span.h, &self.stepper.result, &self.stepper.errors)
    }

    fn set_result(&mut self, changes: &[NodeValues]) {
        for ((result, start), changes) in self.stepper.result.iter_mut().zip(&self.position.state).zip(changes) {
            *result = start + changes[LAST_NODE];
        }
    }

    /// The rates a share `theta` into the step, on the history's trial. It overwrites the stepper's result.
    fn rates_on_trial(&mut self, theta: f64, rates: &mut [f64]) {
        for (value, polynomial) in self.stepper.result.iter_mut().zip(&self.stepper.polynomials) {
            *value = polynomial.at(theta);
        }
        self.equations.rates_at(self.span.time_at(theta), &self.stepper.result, rates);
    }

    /// Makes the quintics through `changes` the history's trial.
    fn set_trial_from(&mut self, changes: &[NodeValues]) {
        let starts = &self.position.state;
        for ((polynomial, start), changes) in self.stepper.polynomials.iter_mut().zip(starts).zip(changes) {
            polynomial.0[0] = *start;
            polynomial.0[1..].copy_from_slice((RADAU.coefficients * changes).as_slice());
        }
        self.set_trial();
    }

    fn set_trial(&mut self) {
        self.equations.history.set_trial(self.span.h, self.stepper.polynomials.iter().copied());
    }

    /// The last step continued, if that can be trusted, and otherwise no change.
    fn first_guess(&mut self) -> Vec<NodeValues> {
        let position = self.position;
        let h = self.span.h;
        let mut changes = vec![NodeValues::zeros(); position.state.len()];
        let farthest = if self.equations.evaluator.has_ramps { FARTHEST_GUESS_ON_RAMPS } else { FARTHEST_GUESS };
        if position.is_smooth && h <= farthest * position.last_step() {
            for (node, theta) in NODES.into_iter().enumerate() {
                self.equations.history.latest(position.t + theta * h, &mut self.stepper.result);
                for (i, changes) in changes.iter_mut().enumerate() {
                    changes[node] = self.stepper.result[i] - position.state[i];
                }
            }
        }
        changes
    }

    /// The Jacobian by forward differences, in the middle of the step. A delay shorter than that counts as none.
    fn jacobian(&mut self, changes: &[NodeValues]) -> DMatrix<f64> {
        let start = &self.position.state;
        let mut centre = vec![0.0; start.len()];
        self.set_trial_from(changes);
        self.rates_on_trial(0.5, &mut centre);

        let share = if self.equations.evaluator.has_ramps { NUDGE_ON_RAMPS } else { self.control.nudge };
        let mut jacobian = DMatrix::zeros(start.len(), start.len());
        for (state, mut column) in jacobian.column_iter_mut().enumerate() {
            let size = start[state].abs().max(changes[state].amax());
            let size = if size > 0.0 { size } else { self.span.h * centre[state].abs() };
            let nudge = (share * size).max(LEAST_NUDGE);
            self.stepper.polynomials[state].0[0] += nudge;
            self.set_trial();
            self.rates_on_trial(0.5, column.as_mut_slice());
            for (slope, centre) in column.iter_mut().zip(&centre) {
                *slope = (*slope - centre) / nudge;
            }
            self.stepper.polynomials[state].0[0] = start[state];
        }
        jacobian
    }

    /// The size of each state. For one at 0, that is how far the step may take it.
    fn units(&self, jacobian: &DMatrix<f64>) -> Vec<f64> {
        let state = &self.position.state;
        let mut units = Vec::with_capacity(state.len());
        for (i, slope) in self.stepper.first_slopes().enumerate() {
            if state[i] == 0.0 {
                let inflows = (0..state.len()).map(|j| (jacobian[(i, j)] * state[j]).abs());
                units.push((self.span.h * inflows.fold(slope.abs(), f64::max)).max(LEAST_UNIT));
            } else {
                units.push(state[i].abs());
            }
        }
        units
    }

    /// Corrects `changes` until they obey the equations. `None` if they do not come to. `rates` is room to work in.
    fn iterate(&mut self, systems: &NewtonSystems, changes: &mut [NodeValues], rates: &mut [f64]) -> Option<()> {
        let mut residuals = changes.to_vec();
        let mut convergence = Convergence::new(self.control.tolerance());
        loop {
            self.find_residuals(changes, &mut residuals, rates);
            for (i, correction) in systems.corrections(&residuals)?.iter().enumerate() {
                changes[i] += correction;
                self.stepper.errors[i] = correction.amax();
            }
            self.set_result(changes);
            match convergence.after(self.judge().share) {
                Progress::Converged => return Some(()),
                Progress::Failed => return None,
                Progress::GoingOn => {}
            }
        }
    }

    /// How far the quintics through `changes` are from obeying the equations at the nodes.
    fn find_residuals(&mut self, changes: &[NodeValues], residuals: &mut [NodeValues], rates: &mut [f64]) {
        self.set_trial_from(changes);
        for (node, theta) in NODES.into_iter().enumerate() {
            self.rates_on_trial(theta, rates);
            for (residual, rate) in residuals.iter_mut().zip(rates.iter()) {
                residual[node] = self.span.h * rate;
            }
        }
        for (residual, changes) in residuals.iter_mut().zip(changes) {
            *residual -= RADAU.slopes * changes;
        }
    }

    /// Estimates the errors from the defect between the nodes.
    ///
    /// A stiff state's defect is its error times a huge rate, which solving the real mode takes out again.
    fn estimate_errors(&mut self, systems: &NewtonSystems, rates: &mut [f64]) -> Option<()> {
        self.stepper.errors.fill(0.0);
        for theta in CHECKS {
            self.rates_on_trial(theta, rates);
            let defect = |i: usize| Complex::from(self.span.h * rates[i] - self.stepper.polynomials[i].slope(theta));
            let errors = systems.solve(REAL_MODE, defect)?;
            if !errors.iter().all(|error| error.re.is_finite()) {
                return None;
            }
            for (worst, error) in self.stepper.errors.iter_mut().zip(&errors) {
                *worst = worst.max(2.0 * error.re.abs());
            }
        }
        Some(())
    }
}
