//! The characteristic roots of an equilibrium: the λ with det(λ I − Σ weight · exp(−λ lag)) = 0.
//!
//! No root with a positive real part lies further from 0 than the *reach*, the largest sum of the
//! absolute weights in one rate (Gershgorin's theorem). It is the scale of all that is small here.

use nalgebra::{Complex, DMatrix, Schur};

use crate::eval::Linear;

pub(super) type Root = Complex<f64>;

/// The most heights along the imaginary axis from which roots are sought.
const MOST_STARTS: usize = 160;
/// The distance between two such heights, times the longest lag. Roots are about 2π apart in that unit.
const START_SPACING: f64 = 1.5;
/// However many roots there are, the slowest ones are the usual leaders, so this many starts are kept for them.
const SLOW_STARTS: i32 = 8;
const MOST_NEWTON_STEPS: usize = 60;
/// Newton's method has converged at a step of these shares of the root and of the reach.
const STEP_BESIDE_ROOT: f64 = 1e-10;
const STEP_BESIDE_REACH: f64 = 1e-13;
/// Two roots that are closer than this share of the reach are the same.
const SAME_ROOT: f64 = 1e-7;
const MOST_SCHUR_ITERATIONS: usize = 2000;

/// Newton's step on the logarithm of the determinant, which does not overflow (Jacobi's formula).
fn newton_step(rates: &[Linear], root: Root) -> Root {
    let count = rates.len();
    let mut matrix = DMatrix::from_diagonal_element(count, count, root);
    let mut slope = DMatrix::identity(count, count);
    for (row, rate) in rates.iter().enumerate() {
        for influence in rate.influences.iter().filter(|influence| influence.weight != 0.0) {
            let term = if influence.lag == 0.0 {
                Root::from(influence.weight)
            } else {
                (-root * influence.lag).exp() * influence.weight
            };
            matrix[(row, influence.state)] -= term;
            slope[(row, influence.state)] += term * influence.lag;
        }
    }
    // A singular matrix means that this is a root already.
    let is_regular = matrix.lu().solve_mut(&mut slope);
    if is_regular { slope.trace().inv() } else { Root::default() }
}

/// The root that a damped Newton's method finds from `root`, or its conjugate in the upper half plane.
fn newton(rates: &[Linear], mut root: Root, reach: f64, longest_lag: f64) -> Option<Root> {
    for _ in 0..MOST_NEWTON_STEPS {
        let step = newton_step(rates, root);
        // Far to the left the delays' terms are huge, and the way back from there is slow.
        root -= step / (step.re * longest_lag / 2.0).max(1.0);
        if !root.is_finite() {
            return None;
        }
        if step.norm() <= STEP_BESIDE_ROOT * root.norm() + STEP_BESIDE_REACH * reach {
            let is_real = root.im.abs() < SAME_ROOT * reach;
            return Some(Root::new(root.re, if is_real { 0.0 } else { root.im.abs() }));
        }
    }
    None
}

/// The Jacobian of the influences whose lag passes `keeps_lag`, as if none had a delay.
pub(super) fn jacobian(rates: &[Linear], keeps_lag: impl Fn(f64) -> bool) -> DMatrix<f64> {
    DMatrix::from_fn(rates.len(), rates.len(), |row, column| {
        let influences = rates[row].influences.iter();
        influences
            .filter(|influence| influence.state == column && keeps_lag(influence.lag))
            .map(|influence| influence.weight)
            .sum()
    })
}

fn eigenvalues(matrix: DMatrix<f64>) -> Vec<Root> {
    match Schur::try_new(matrix, f64::EPSILON, MOST_SCHUR_ITERATIONS) {
        Some(schur) => schur.complex_eigenvalues().iter().copied().collect(),
        None => Vec::new(),
    }
}

fn reach(rates: &[Linear]) -> f64 {
    let total_weight = |rate: &Linear| rate.influences.iter().map(|influence| influence.weight.abs()).sum();
    rates.iter().map(total_weight).fold(0.0, f64::max)
}

/// Starts all along the imaginary axis, as far as a root could cross it, and two on the real axis.
fn starts_on_axes(reach: f64, longest_lag: f64) -> impl Iterator<Item = Root> {
    let count = ((reach * longest_lag / START_SPACING + 4.0) as usize).min(MOST_STARTS);
    let spacing = (START_SPACING / longest_lag).min(reach / 3.0).max(reach / MOST_STARTS as f64);
    // From a real start, Newton's method never leaves the real axis.
    let lift = 1e-3 * spacing;
    let heights = (0..=count).map(move |i| Root::new(0.0, i as f64 * spacing + lift));
    let slowest = (0..SLOW_STARTS).map(move |i| Root::new(0.0, START_SPACING * f64::from(i) / longest_lag));
    heights.chain(slowest).chain([reach, 0.1 * reach].map(Root::from))
}

/// The roots with no negative imaginary part, rightmost first. With delays there are infinitely
/// many, and these are the ones that Newton's method finds.
pub(super) fn roots(rates: &[Linear]) -> Vec<Root> {
    let influences = || rates.iter().flat_map(|rate| &rate.influences).filter(|influence| influence.weight != 0.0);
    if influences().any(|influence| !influence.weight.is_finite()) {
        return Vec::new();
    }
    let reach = reach(rates);
    let longest_lag = influences().map(|influence| influence.lag).fold(0.0, f64::max);
    let mut found = eigenvalues(jacobian(rates, |_| true));
    if longest_lag > 0.0 {
        let without_delayed_terms = eigenvalues(jacobian(rates, |lag| lag == 0.0));
        let starts = starts_on_axes(reach, longest_lag).chain(without_delayed_terms).chain(found);
        found = starts.filter_map(|start| newton(rates, start, reach, longest_lag)).collect();
    }
    found.retain(|root| root.im >= 0.0);
    found.sort_by(|a, b| b.re.total_cmp(&a.re));
    let mut distinct: Vec<Root> = Vec::new();
    for root in found {
        if distinct.iter().all(|known| (known - root).norm() > SAME_ROOT * reach) {
            distinct.push(root);
        }
    }
    distinct
}
