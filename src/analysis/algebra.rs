//! The small dense linear algebra that the searches share.

use nalgebra::{Complex, DMatrix, DVector, SVD, Schur};

/// A direction that a matrix shrinks to this share of its largest is taken to be lost to rounding.
const NULL_SHARE: f64 = 1e-10;
/// A row below this share of the largest entry may be rounding, and is not scaled up to match the others.
const FAINTEST_ROW: f64 = 1e-9;
const MOST_ITERATIONS: usize = 2000;

fn decomposed(matrix: DMatrix<f64>) -> Option<SVD<f64, nalgebra::Dyn, nalgebra::Dyn>> {
    let is_finite = matrix.iter().all(|entry| entry.is_finite());
    if !is_finite || matrix.is_empty() {
        return None;
    }
    SVD::try_new(matrix, true, true, f64::EPSILON, MOST_ITERATIONS)
}

/// The shortest x that brings `matrix` · x nearest to `wanted`, with all rows given equal weight.
pub(super) fn least_squares(mut matrix: DMatrix<f64>, mut wanted: DVector<f64>) -> Option<DVector<f64>> {
    let largest = matrix.amax();
    if largest == 0.0 {
        return Some(DVector::zeros(matrix.ncols()));
    }
    for (mut row, wanted) in matrix.row_iter_mut().zip(wanted.iter_mut()) {
        let size = row.amax().max(FAINTEST_ROW * largest);
        row /= size;
        *wanted /= size;
    }
    if matrix.is_square() {
        let factors = matrix.clone().lu();
        if factors.u().diagonal().amin() > NULL_SHARE {
            return factors.solve(&wanted).filter(|solution| solution.iter().all(|entry| entry.is_finite()));
        }
    }
    let solution = decomposed(matrix)?.solve(&wanted, NULL_SHARE).ok()?;
    solution.iter().all(|entry| entry.is_finite()).then_some(solution)
}

/// An orthonormal basis of the directions that `matrix` takes to 0. Its entries must be of size 1 or less.
pub(super) fn null_space(matrix: DMatrix<f64>) -> Vec<DVector<f64>> {
    let rows = matrix.nrows().max(matrix.ncols());
    let Some(SVD { v_t: Some(directions), singular_values, .. }) = decomposed(matrix.resize_vertically(rows, 0.0))
    else {
        return Vec::new();
    };
    let lost = singular_values.iter().enumerate().filter(|(_, value)| **value < NULL_SHARE);
    lost.map(|(index, _)| directions.row(index).transpose()).collect()
}

/// Empty if they cannot be computed.
pub(super) fn eigenvalues(mut matrix: DMatrix<f64>) -> Vec<Complex<f64>> {
    if matrix.is_empty() || matrix.iter().any(|entry| !entry.is_finite()) {
        return Vec::new();
    }
    if matrix.amax() == 0.0 {
        return vec![Complex::default(); matrix.nrows()];
    }
    // The units of the states would otherwise cost digits.
    nalgebra::linalg::balancing::balance_parlett_reinsch(&mut matrix);
    // The QR iteration can stall on a matrix with symmetries. A shift moves it off that, and the roots by as much.
    for share in [0.0, 0.37, -0.71] {
        let shift = share * matrix.amax();
        let shifted = &matrix + DMatrix::from_diagonal_element(matrix.nrows(), matrix.ncols(), shift);
        if let Some(schur) = Schur::try_new(shifted, f64::EPSILON, MOST_ITERATIONS) {
            return schur.complex_eigenvalues().iter().map(|root| root - shift).collect();
        }
    }
    Vec::new()
}

/// A number from 0 to 1 for each `index` and `dimension`. Together they fill a box evenly (a Kronecker sequence).
pub(super) fn scatter(index: usize, dimension: usize) -> f64 {
    let stride = ((2 + 3 * dimension) as f64 + 0.1).sqrt();
    (0.5 + (index + 1) as f64 * stride).fract()
}
