//! The characteristic roots of an equilibrium: the λ with det(λ I − Σ weight · exp(−λ lag)) = 0.
//!
//! No root with a positive real part lies further from 0 than the *reach*, the largest sum of the
//! absolute weights in one rate (Gershgorin's theorem). It is the scale of all that is small here.

use nalgebra::{Complex, DMatrix};

use crate::analysis::algebra::{eigenvalues, null_space};
use crate::eval::{Influence, Linear};

pub(crate) type Root = Complex<f64>;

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
/// The halvings that take a bracket as wide as the reach down to rounding.
const BISECTIONS: usize = 64;

/// Newton's step on the logarithm of the determinant, which does not overflow (Jacobi's formula).
/// The determinant is first divided by λ for each of the `conserved` totals, whose roots are 0.
fn newton_step(rates: &[Linear], root: Root, conserved: usize) -> Root {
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
    if is_regular {
        (slope.trace() - if conserved == 0 { Root::default() } else { conserved as f64 / root }).inv()
    } else {
        Root::default()
    }
}

/// The root that a damped Newton's method finds from `root`, or its conjugate in the upper half plane.
fn newton(rates: &[Linear], mut root: Root, reach: f64, longest_lag: f64, conserved: usize) -> Option<Root> {
    for _ in 0..MOST_NEWTON_STEPS {
        let step = newton_step(rates, root, conserved);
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
/// many, and these are the ones that Newton's method finds. Each row of `totals` has the weights of
/// a conserved total, and the roots are those within its level.
pub(super) fn roots(rates: &[Linear], totals: &DMatrix<f64>) -> Vec<Root> {
    if influences(rates).any(|influence| !influence.weight.is_finite()) {
        return Vec::new();
    }
    let reach = reach(rates);
    let longest_lag = influences(rates).map(|influence| influence.lag).fold(0.0, f64::max);
    let within = null_space(totals.clone());
    let conserved = rates.len() - within.len();
    let mut found = if longest_lag > 0.0 {
        let without_delays =
            [jacobian(rates, |lag| lag == 0.0), jacobian(rates, |_| true)].into_iter().flat_map(eigenvalues);
        let starts = starts_on_axes(reach, longest_lag).chain(without_delays);
        let found = starts.filter_map(|start| newton(rates, start, reach, longest_lag, conserved));
        found.filter(|root| conserved == 0 || root.norm() > SAME_ROOT * reach).collect()
    } else if conserved == 0 {
        eigenvalues(jacobian(rates, |_| true))
    } else if within.is_empty() {
        Vec::new()
    } else {
        let basis = DMatrix::from_columns(&within);
        eigenvalues(basis.transpose() * jacobian(rates, |_| true) * basis)
    };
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

fn influences(rates: &[Linear]) -> impl Iterator<Item = &Influence> {
    rates.iter().flat_map(|rate| &rate.influences).filter(|influence| influence.weight != 0.0)
}

/// The rightmost root, where no state harms another and no delayed term harms at all. `None` otherwise.
///
/// That root is real (Perron and Frobenius), and λ lies above it just if Gaussian elimination on the
/// characteristic matrix meets only positive pivots. So it is found by bisection, which cannot miss it.
pub(super) fn cooperative_root(rates: &[Linear]) -> Option<f64> {
    for (row, rate) in rates.iter().enumerate() {
        let harms = |influence: &Influence| influence.weight < 0.0 && (influence.state != row || influence.lag != 0.0);
        if rate.influences.iter().any(|influence| harms(influence) || !influence.weight.is_finite()) {
            return None;
        }
    }
    let own = jacobian(rates, |lag| lag == 0.0);
    if rates.len() == 1 && influences(rates).all(|influence| influence.lag == 0.0) {
        return Some(own[(0, 0)]);
    }
    let mut low = own.diagonal().max();
    let mut high = reach(rates);
    for _ in 0..BISECTIONS {
        let middle = 0.5 * (low + high);
        if is_above_cooperative_root(rates, middle) {
            high = middle;
        } else {
            low = middle;
        }
    }
    Some(low)
}

fn is_above_cooperative_root(rates: &[Linear], value: f64) -> bool {
    let count = rates.len();
    let mut matrix = DMatrix::from_diagonal_element(count, count, value);
    for (row, rate) in rates.iter().enumerate() {
        for influence in rate.influences.iter().filter(|influence| influence.weight != 0.0) {
            matrix[(row, influence.state)] -= influence.weight * (-value * influence.lag).exp();
        }
    }
    for pivot in 0..count {
        if matrix[(pivot, pivot)].is_nan() || matrix[(pivot, pivot)] <= 0.0 {
            return false;
        }
        for row in pivot + 1..count {
            let factor = matrix[(row, pivot)] / matrix[(pivot, pivot)];
            for column in pivot + 1..count {
                matrix[(row, column)] -= factor * matrix[(pivot, column)];
            }
        }
    }
    true
}
