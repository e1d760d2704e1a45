//! One step of the implicit method, by Newton's iteration.
//!
//! All linear algebra is done in units of each state's own size, so a population at 1e-100 keeps its
//! digits and one at 0 stays there.

use nalgebra::{Complex, DMatrix, DVector, Dyn, LU};

use super::radau::{NODES, NodeValues, RADAU, STAGES};
use crate::eval::Polynomial;
use crate::solver::Solver;
use crate::solver::step::control::StepError;

const MOST_ITERATIONS: usize = 12;
/// Newton's method stops once what is left of its error is this share of the tolerance.
const CONVERGED: f64 = 3e-3;
/// Between the nodes, where the quintic is checked against the equations.
const CHECKS: [f64; 2] = [0.17, 0.43];

/// The step being tried. Rates are read between `earliest` and `latest`.
#[derive(Clone, Copy)]
pub(in crate::solver) struct StepSpan {
    pub h: f64,
    pub earliest: f64,
    pub latest: f64,
}

/// (μ − h J) for each mode μ, factorised.
struct NewtonSystems {
    units: Vec<f64>,
    modes: Vec<LU<Complex<f64>, Dyn, Dyn>>,
}

impl NewtonSystems {
    fn solve(&self, mode: usize, right: impl Fn(usize) -> Complex<f64>) -> Option<DVector<Complex<f64>>> {
        let mut vector = DVector::from_fn(self.units.len(), |i, _| right(i) / self.units[i]);
        self.modes[mode].solve_mut(&mut vector).then(|| vector.map_with_location(|i, _, value| value * self.units[i]))
    }
}

impl Solver {
    /// The rates a share `theta` into the step, on the history's trial.
    fn rates_on_trial(&mut self, stride: StepSpan, theta: f64, rates: &mut [f64]) {
        let Self { evaluator, program, history, stepper, t, .. } = self;
        stepper
            .result
            .iter_mut()
            .zip(&stepper.polynomials)
            .for_each(|(value, polynomial)| *value = polynomial.at(theta));
        evaluator.set((*t + theta * stride.h).clamp(stride.earliest, stride.latest), &stepper.result);
        evaluator.rates(program, history, rates);
    }

    fn try_changes(&mut self, h: f64, start: &[f64], changes: &[NodeValues]) {
        for ((polynomial, start), changes) in self.stepper.polynomials.iter_mut().zip(start).zip(changes) {
            polynomial.0[0] = *start;
            polynomial.0[1..].copy_from_slice((RADAU.coefficients * changes).as_slice());
        }
        self.history.set_trial(h, self.stepper.polynomials.iter().copied());
    }

    /// By differences, in the middle of the step. A delay shorter than that counts as none.
    fn jacobian(&mut self, stride: StepSpan, changes: &[NodeValues]) -> DMatrix<f64> {
        let count = self.state.len();
        let (start, mut centre, mut jacobian) = (self.state.clone(), vec![0.0; count], DMatrix::zeros(count, count));
        self.try_changes(stride.h, &start, changes);
        self.rates_on_trial(stride, 0.5, &mut centre);
        // A difference across the edge of a ramp would give the slope of neither side.
        let share = if self.evaluator.has_ramps { 1e-12 } else { 1e-8 };
        for (state, mut column) in jacobian.column_iter_mut().enumerate() {
            let size = start[state].abs().max(changes[state].amax());
            let nudge = (share * if size > 0.0 { size } else { stride.h * centre[state].abs() }).max(1e-300);
            self.stepper.polynomials[state].0[0] += nudge;
            self.history.set_trial(stride.h, self.stepper.polynomials.iter().copied());
            self.rates_on_trial(stride, 0.5, column.as_mut_slice());
            column.iter_mut().zip(&centre).for_each(|(slope, centre)| *slope = (*slope - centre) / nudge);
            self.stepper.polynomials[state].0[0] = start[state];
        }
        jacobian
    }

    fn systems(&self, h: f64, jacobian: &DMatrix<f64>) -> NewtonSystems {
        let (count, state) = (self.state.len(), &self.state);
        let unit = |(i, slope): (usize, f64)| match state[i].abs() {
            0.0 => {
                (h * (0..count).map(|j| (jacobian[(i, j)] * state[j]).abs()).fold(slope.abs(), f64::max)).max(1e-290)
            }
            size => size,
        };
        let units: Vec<f64> = self.stepper.first_slopes().enumerate().map(unit).collect();
        let scaled = DMatrix::from_fn(count, count, |i, j| Complex::from(-h * jacobian[(i, j)] * units[j] / units[i]));
        let modes =
            RADAU.modes.iter().map(|mode| (&scaled + DMatrix::from_diagonal_element(count, count, mode.value)).lu());
        NewtonSystems { modes: modes.collect(), units }
    }

    /// Leaves the step in the stepper and as the history's trial. `None` if Newton's method fails.
    pub(in crate::solver) fn attempt_implicitly(&mut self, stride: StepSpan) -> Option<StepError> {
        let (h, count, start) = (stride.h, self.state.len(), self.state.clone());
        let mut changes = vec![NodeValues::zeros(); count];
        // A guess that stands still would be off a moving ramp at once.
        let farthest = if self.evaluator.has_ramps { 6.0 } else { 2.0 };
        if self.smooth && h <= farthest * (self.t - self.step_start) {
            for (node, theta) in NODES.into_iter().enumerate() {
                self.history.latest(self.t + theta * h, &mut self.stepper.result);
                (0..count).for_each(|i| changes[i][node] = self.stepper.result[i] - start[i]);
            }
        }
        let jacobian = self.jacobian(stride, &changes);
        self.stiffness.see_jacobian(&jacobian);
        let systems = self.systems(h, &jacobian);
        let (mut rates, mut residuals, mut last_move) = (vec![0.0; count], changes.clone(), f64::NAN);
        for iteration in 0.. {
            self.try_changes(h, &start, &changes);
            for (node, theta) in NODES.into_iter().enumerate() {
                self.rates_on_trial(stride, theta, &mut rates);
                residuals.iter_mut().zip(&rates).for_each(|(residual, rate)| residual[node] = h * rate);
            }
            residuals.iter_mut().zip(&changes).for_each(|(residual, changes)| *residual -= RADAU.slopes * changes);
            let mut corrections = vec![NodeValues::zeros(); count];
            for (index, mode) in RADAU.modes.iter().enumerate() {
                let solved =
                    systems.solve(index, |i| (0..STAGES).map(|node| mode.into[node] * residuals[i][node]).sum())?;
                corrections
                    .iter_mut()
                    .zip(&solved)
                    .for_each(|(correction, part)| *correction += mode.back.map(|back| (back * part).re));
            }
            for (i, correction) in corrections.iter().enumerate() {
                changes[i] += correction;
                (self.stepper.result[i], self.stepper.errors[i]) =
                    (start[i] + changes[i][STAGES - 1], correction.amax());
            }
            let moved = self.judge(h).share;
            let (ratio, rounding) = (moved / last_move, 50.0 * f64::EPSILON / self.control.tolerance());
            if moved <= (0.1 * CONVERGED).max(rounding) || (ratio < 1.0 && moved * ratio / (1.0 - ratio) <= CONVERGED) {
                break;
            }
            if !moved.is_finite() || (ratio >= 0.9 && iteration > 1) || iteration == MOST_ITERATIONS {
                // What is left may be rounding in the rates, which no step would remove.
                (moved <= 0.3).then_some(())?;
                break;
            }
            last_move = moved;
        }
        self.try_changes(h, &start, &changes);
        // A stiff state's defect is its error times a huge rate, which solving the real mode takes out again.
        self.stepper.errors.fill(0.0);
        for theta in CHECKS {
            self.rates_on_trial(stride, theta, &mut rates);
            let defect =
                |i: usize| Complex::from(h * rates[i] - Polynomial::slope(&self.stepper.polynomials[i], theta));
            let errors = systems.solve(0, defect).filter(|errors| errors.iter().all(|error| error.re.is_finite()))?;
            self.stepper
                .errors
                .iter_mut()
                .zip(&errors)
                .for_each(|(worst, error)| *worst = worst.max(2.0 * error.re.abs()));
        }
        self.rates_on_trial(stride, 1.0, &mut rates);
        self.stepper.end_with(&rates);
        (0..count).for_each(|i| self.stepper.result[i] = start[i] + changes[i][STAGES - 1]);
        Some(self.judge(h))
    }
}
