//! The implicit method, as data: Radau IIA with five stages.
//!
//! Its step is the quintic that starts at the state and obeys the equations at the five nodes. So
//! it fits the same history as the explicit method's interpolant.

use std::sync::LazyLock;

use nalgebra::{Complex, SMatrix, SVector};

pub(super) const NODE_COUNT: usize = 5;
/// The node at the end of the step.
pub(super) const LAST_NODE: usize = NODE_COUNT - 1;
pub(super) const NODES: [f64; NODE_COUNT] =
    [0.057_104_196_114_517_68, 0.276_843_013_638_123_8, 0.583_590_432_368_916_8, 0.860_240_135_656_219_5, 1.0];
/// The shares of the step, between the nodes, at which the quintic is checked against the equations.
pub(super) const CHECKS: [f64; 2] = [0.17, 0.43];
/// The place in [`Radau::modes`] of the one whose eigenvalue is real.
pub(super) const REAL_MODE: usize = 0;

type NodeMatrix<T> = SMatrix<T, NODE_COUNT, NODE_COUNT>;
pub(super) type NodeValues<T = f64> = SVector<T, NODE_COUNT>;

/// An eigenvalue of [`Radau::slopes`], which splits Newton's equations into one small system for each.
pub(super) struct EigenMode {
    pub value: Complex<f64>,
    /// Takes values at the nodes to this mode.
    pub into: NodeValues<Complex<f64>>,
    /// Takes the mode back to the nodes. A complex pair is one mode, and is counted twice here.
    pub back: NodeValues<Complex<f64>>,
}

impl EigenMode {
    /// The mode of `value`, which is one of the `eigenvalues` of `matrix`.
    fn new(matrix: &NodeMatrix<f64>, eigenvalues: &NodeValues<Complex<f64>>, value: Complex<f64>) -> Self {
        // Lagrange's formula gives the projection on one eigenvector, which has rank 1.
        let factor = |other: &Complex<f64>| {
            (matrix.map(Complex::from) - NodeMatrix::from_diagonal_element(*other)) / (value - other)
        };
        let others = eigenvalues.iter().filter(|other| **other != value);
        let projection: NodeMatrix<Complex<f64>> = others.map(factor).product();
        let multiplicity: f64 = if value.im == 0.0 { 1.0 } else { 2.0 };
        let weight = multiplicity / projection[(LAST_NODE, LAST_NODE)];
        Self { value, into: projection.row(LAST_NODE).transpose(), back: projection.column(LAST_NODE) * weight }
    }
}

pub(super) struct Radau {
    /// Takes a state's changes at the nodes to the coefficients of θ to θ⁵.
    pub coefficients: NodeMatrix<f64>,
    /// Takes those changes to the slopes at the nodes.
    pub slopes: NodeMatrix<f64>,
    pub modes: Vec<EigenMode>,
}

pub(super) static RADAU: LazyLock<Radau> = LazyLock::new(|| {
    let powers = NodeMatrix::from_fn(|node, power| NODES[node].powi(power as i32 + 1));
    let slopes_of_powers = NodeMatrix::from_fn(|node, power| (power + 1) as f64 * NODES[node].powi(power as i32));
    let coefficients = powers.try_inverse().unwrap_or(NodeMatrix::repeat(f64::NAN));
    let slopes = slopes_of_powers * coefficients;
    let eigenvalues = slopes.complex_eigenvalues();
    let one_of_each_pair = eigenvalues.iter().filter(|value| value.im >= 0.0);
    let mut modes: Vec<_> = one_of_each_pair.map(|value| EigenMode::new(&slopes, &eigenvalues, *value)).collect();
    modes.sort_by(|a, b| a.value.im.total_cmp(&b.value.im));
    Radau { coefficients, slopes, modes }
});
