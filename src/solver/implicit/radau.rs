//! The implicit method, as data: Radau IIA with five stages.
//!
//! Its step is the quintic that starts at the state and obeys the equations at the five nodes. So
//! it fits the same history as the explicit method's interpolant.

use std::sync::LazyLock;

use nalgebra::{Complex, SMatrix, SVector};

pub(in crate::solver) const STAGES: usize = 5;
pub(in crate::solver) const NODES: [f64; STAGES] =
    [0.057_104_196_114_517_68, 0.276_843_013_638_123_8, 0.583_590_432_368_916_8, 0.860_240_135_656_219_5, 1.0];

type Square<T> = SMatrix<T, STAGES, STAGES>;
pub(in crate::solver) type NodeValues<T = f64> = SVector<T, STAGES>;

/// An eigenvalue of [`Radau::slopes`], which splits Newton's equations into one small system for each.
pub(in crate::solver) struct EigenMode {
    pub value: Complex<f64>,
    /// From the stages to this mode, and back. A complex pair is one mode, counted twice on the way back.
    pub into: NodeValues<Complex<f64>>,
    pub back: NodeValues<Complex<f64>>,
}

pub(in crate::solver) struct Radau {
    /// From the changes at the nodes to the coefficients of θ to θ⁵, and to the slopes at the nodes.
    pub coefficients: Square<f64>,
    pub slopes: Square<f64>,
    /// The real one first.
    pub modes: Vec<EigenMode>,
}

pub(in crate::solver) static RADAU: LazyLock<Radau> = LazyLock::new(|| {
    let powers = Square::from_fn(|node, power| NODES[node].powi(power as i32 + 1));
    let coefficients = powers.try_inverse().unwrap_or(Square::repeat(f64::NAN));
    let slopes = Square::from_fn(|node, power| (power + 1) as f64 * NODES[node].powi(power as i32)) * coefficients;
    let values = slopes.complex_eigenvalues();
    let mode = |value: &Complex<f64>| {
        // Lagrange's formula for the projection on one eigenvector, which has rank 1.
        let factor = |other: &Complex<f64>| {
            (slopes.map(Complex::from) - Square::from_diagonal_element(*other)) / (value - other)
        };
        let projection: Square<Complex<f64>> = values.iter().filter(|other| *other != value).map(factor).product();
        let weight = if value.im == 0.0 { 1.0 } else { 2.0 } / projection[(STAGES - 1, STAGES - 1)];
        EigenMode {
            value: *value,
            into: projection.row(STAGES - 1).transpose(),
            back: projection.column(STAGES - 1) * weight,
        }
    };
    let mut modes: Vec<EigenMode> = values.iter().filter(|value| value.im >= 0.0).map(mode).collect();
    modes.sort_by(|a, b| a.value.im.total_cmp(&b.value.im));
    Radau { coefficients, slopes, modes }
});
