//! The multipliers of an equilibrium in generations: the factors by which its disturbances grow in each step.

use nalgebra::DMatrix;

use super::roots::Root;
use crate::analysis::algebra::{eigenvalues, null_space};
use crate::eval::Linear;

/// The most states times generations that are read. Past this, the eigenvalues could take seconds.
const LARGEST_MATRIX: usize = 300;

/// The matrix that takes the present and the earlier generations one step on. `changes` are next minus present values.
pub(in crate::analysis) fn companion_matrix(changes: &[Linear]) -> Option<DMatrix<f64>> {
    let count = changes.len();
    let influences =
        || changes.iter().enumerate().flat_map(|(row, change)| change.influences.iter().map(move |one| (row, one)));
    let longest_lag = influences().map(|(_, influence)| influence.lag).fold(0.0, f64::max);
    if (longest_lag + 1.0) * count as f64 > LARGEST_MATRIX as f64 {
        return None;
    }
    let size = (longest_lag as usize + 1) * count;
    let mut matrix = DMatrix::zeros(size, size);
    for (row, influence) in influences() {
        matrix[(row, influence.lag as usize * count + influence.state)] += influence.weight;
    }
    for row in 0..size {
        // The present is added back to its change, and each earlier generation is the one after it.
        matrix[(row, if row < count { row } else { row - count })] += 1.0;
    }
    Some(matrix)
}

/// Those with no negative imaginary part, the largest first. Each row of `totals` has the weights of a conserved
/// total, whose multiplier of 1 is left out.
pub(super) fn multipliers(changes: &[Linear], totals: &DMatrix<f64>) -> Vec<Root> {
    let mut found = companion_matrix(changes).map(eigenvalues).unwrap_or_default();
    let conserved = if totals.nrows() == 0 { 0 } else { changes.len() - null_space(totals.clone()).len() };
    found.sort_by(|a, b| (a - 1.0).norm().total_cmp(&(b - 1.0).norm()));
    found.drain(..conserved.min(found.len()));
    found.retain(|multiplier| multiplier.im >= 0.0);
    // Adding 0 turns -0 into 0, so that the angle of a negative multiplier is π.
    found.iter_mut().for_each(|multiplier| multiplier.im += 0.0);
    found.sort_by(|a, b| b.norm().total_cmp(&a.norm()));
    found
}
