//! The characteristic roots of an equilibrium: the λ with det(λ I − Σ weight · exp(−λ lag)) = 0.

use nalgebra::{Complex, DMatrix, Schur};

use crate::eval::Linear;

pub(crate) type Root = Complex<f64>;

/// The most heights along the imaginary axis from which roots are sought.
const MOST_STARTS: usize = 160;

/// Newton's step on the logarithm of the determinant, which does not overflow.
fn newton_step(rates: &[Linear], root: Root) -> Root {
    let count = rates.len();
    let (mut matrix, mut slope) = (DMatrix::from_diagonal_element(count, count, root), DMatrix::identity(count, count));
    for (row, influence) in
        rates.iter().enumerate().flat_map(|(row, rate)| rate.influences.iter().map(move |i| (row, i)))
    {
        if influence.weight != 0.0 {
            let term = if influence.lag == 0.0 {
                Root::from(influence.weight)
            } else {
                (-root * influence.lag).exp() * influence.weight
            };
            matrix[(row, influence.state)] -= term;
            slope[(row, influence.state)] += term * influence.lag;
        }
    }
    if matrix.lu().solve_mut(&mut slope) { slope.trace().inv() } else { Root::default() }
}

fn polish(rates: &[Linear], mut root: Root, reach: f64, longest_lag: f64) -> Option<Root> {
    for _ in 0..60 {
        let step = newton_step(rates, root);
        // Far to the left the delays' terms are huge, and the way back from there is slow.
        root -= step / (step.re * longest_lag / 2.0).max(1.0);
        if !root.is_finite() {
            return None;
        }
        if step.norm() <= 1e-10 * root.norm() + 1e-13 * reach {
            return Some(Root::new(root.re, if root.im.abs() < 1e-7 * reach { 0.0 } else { root.im.abs() }));
        }
    }
    None
}

/// The Jacobian with every delay set to 0.
pub(in crate::analysis) fn jacobian(rates: &[Linear], keep: impl Fn(f64) -> bool) -> DMatrix<f64> {
    let weight = |row: usize, column: usize| {
        rates[row].influences.iter().filter(|i| i.state == column && keep(i.lag)).map(|i| i.weight).sum()
    };
    DMatrix::from_fn(rates.len(), rates.len(), weight)
}

fn eigenvalues(matrix: DMatrix<f64>) -> Vec<Root> {
    Schur::try_new(matrix, f64::EPSILON, 2000)
        .map_or_else(Vec::new, |schur| schur.complex_eigenvalues().iter().copied().collect())
}

/// The roots with no negative imaginary part, rightmost first. With delays, these are the ones that
/// Newton's method finds from all along the imaginary axis, as far as a root could cross it.
pub(in crate::analysis) fn roots(rates: &[Linear]) -> Vec<Root> {
    let influences = || rates.iter().flat_map(|rate| &rate.influences).filter(|influence| influence.weight != 0.0);
    let reach = rates.iter().map(|rate| rate.influences.iter().map(|i| i.weight.abs()).sum()).fold(0.0, f64::max);
    if influences().any(|influence| !influence.weight.is_finite()) {
        return Vec::new();
    }
    let longest = influences().map(|influence| influence.lag).fold(0.0, f64::max);
    let mut found = eigenvalues(jacobian(rates, |_| true));
    if longest > 0.0 {
        let count = ((reach * longest / 1.5 + 4.0) as usize).min(MOST_STARTS);
        let spacing = (1.5 / longest).min(reach / 3.0).max(reach / MOST_STARTS as f64);
        let heights = (0..=count).map(|i| Root::new(0.0, f64::from(i as u32) * spacing + 1e-3 * spacing));
        // However many roots there are, the slowest ones are the usual leaders.
        let slowest = (0..8).map(|i| Root::new(0.0, 1.5 * f64::from(i) / longest));
        let starts = heights
            .chain(slowest)
            .chain([reach, 0.1 * reach].map(Root::from))
            .chain(eigenvalues(jacobian(rates, |lag| lag == 0.0)))
            .chain(found);
        found = starts.filter_map(|start| polish(rates, start, reach, longest)).collect();
    }
    found.retain(|root| root.im >= 0.0);
    found.sort_by(|a, b| b.re.total_cmp(&a.re));
    let mut distinct: Vec<Root> = Vec::new();
    for root in found {
        if distinct.iter().all(|known| (known - root).norm() > 1e-7 * reach) {
            distinct.push(root);
        }
    }
    distinct
}
