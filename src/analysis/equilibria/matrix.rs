//! What a matrix model tends to: its growth factor, its stable stages, and which entry matters most.

use nalgebra::{DMatrix, DVector};

use super::multipliers::companion_matrix;
use crate::analysis::algebra::eigenvalues;
use crate::analysis::setup::Setup;

/// Inverse iteration works this share above the growth factor, where the matrix can still be solved.
const SHIFT: f64 = 1e-9;
const INVERSE_ITERATIONS: usize = 4;
/// Stages and values that overlap by less belong to a growth factor that is not simple, and has no elasticities.
const LEAST_OVERLAP: f64 = 1e-7;

/// The matrices have a row for each state in the next generation, and a column for each in the present one.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct MatrixModel {
    pub growth_factor: f64,
    /// The share of each state in the long run. Where the stages cycle for ever, it is their average.
    pub stable_stages: Vec<f64>,
    pub entries: Vec<Vec<f64>>,
    /// The share by which the growth factor rises for a share more of each entry. They add up to 1.
    pub elasticities: Vec<Vec<f64>>,
}

impl MatrixModel {
    /// `None` unless the model is one matrix that stays the same, has no negative entry, and leaves some alive.
    pub fn of(setup: &Setup) -> Option<Self> {
        if !setup.model.is_matrix_model() || !setup.is_autonomous() {
            return None;
        }
        let count = setup.model.states.len();
        let matrix = companion_matrix(&setup.dynamics().steady().rates(0.0, &vec![1.0; count]))?;
        if !matrix.iter().all(|entry| *entry >= 0.0) {
            return None;
        }
        // The largest eigenvalue of such a matrix is real (Perron and Frobenius).
        let growth_factor = eigenvalues(matrix.clone()).iter().map(|value| value.re).fold(0.0, f64::max);
        if growth_factor <= SHIFT * matrix.amax() {
            return None;
        }
        let stages = leading_vector(&matrix, growth_factor)?;
        let values = leading_vector(&matrix.transpose(), growth_factor)?;
        let overlap = Some(values.dot(&stages)).filter(|overlap| *overlap > LEAST_OVERLAP)?;
        let elasticity = |row: usize, column: usize| {
            matrix[(row, column)] * values[row] * stages[column] / (growth_factor * overlap)
        };
        let table = |entry: &dyn Fn(usize, usize) -> f64| {
            (0..count).map(|row| (0..count).map(|column| entry(row, column)).collect()).collect()
        };
        Some(Self {
            growth_factor,
            stable_stages: stages.iter().copied().collect(),
            entries: table(&|row, column| matrix[(row, column)]),
            elasticities: table(&elasticity),
        })
    }
}

/// The eigenvector of the largest eigenvalue, with a sum of 1.
fn leading_vector(matrix: &DMatrix<f64>, value: f64) -> Option<DVector<f64>> {
    let count = matrix.nrows();
    let factors = (DMatrix::from_diagonal_element(count, count, value * (1.0 + SHIFT)) - matrix).lu();
    let mut vector = DVector::repeat(count, 1.0);
    for _ in 0..INVERSE_ITERATIONS {
        vector = factors.solve(&vector)?.abs();
        vector /= vector.sum();
    }
    vector.iter().all(|entry| entry.is_finite()).then_some(vector)
}
