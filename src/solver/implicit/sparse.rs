//! A Radau IIA step for many unknowns, each of which reads few others. Its work and memory grow in step with them.
//!
//! The Jacobian and its factors are kept from step to step, for as long as Newton's method converges fast.

use std::array::from_fn;
use std::sync::Arc;

use multiversion::multiversion;

use super::band::{Band, MODE_LANES, Modes};
use super::convergence::{Convergence, Progress};
use super::pattern::Pattern;
use super::radau::{CHECKS, LAST_NODE, NODE_COUNT, NODES, RADAU, REAL_MODE};
use crate::eval::Polynomial;
use crate::solver::step::{RunPosition, StepError, StepSpan};

/// A step that took more iterations than this has the next begin with a new Jacobian.
const SLOW_ITERATIONS: usize = 2;
/// The factors serve any step within this share of the one that they were made for.
const SAME_STEP: f64 = 0.03;
/// The first guess continues the last step for at most so many of its lengths.
const FARTHEST_GUESS: f64 = 2.0;
/// A correction below this would soon be subnormal, and a hundred times slower to compute with.
const NEGLIGIBLE: f64 = 1e-290;

/// What the method needs of the equations.
pub(in crate::solver) trait SparseSystem {
    fn rates(&mut self, t: f64, state: &[f64], rates: &mut [f64]);
    /// The rates for the Jacobian, at the time of the last [`Self::rates`]. They read nothing outside the pattern.
    fn local_rates(&mut self, t: f64, state: &[f64], rates: &mut [f64]);
    /// The change of each unknown by which the rates are differentiated.
    fn nudges(&self, state: &[f64], nudges: &mut [f64]);
    /// Whether a look-up may read the step being tried.
    fn reads_trial(&self) -> bool;
    fn set_trial(&mut self, h: f64, polynomials: &[Polynomial]);
    fn tolerance(&self) -> f64;
    /// Weighs the `errors` of a step of length `h` that leads to the states `end`.
    fn judge(&self, position: &RunPosition, h: f64, end: &[f64], errors: &[f64]) -> StepError;
}

/// Radau's matrices, with the modes in lanes.
#[derive(Clone)]
struct Transforms {
    slopes: [[f64; NODE_COUNT]; NODE_COUNT],
    into: [Modes; NODE_COUNT],
    back: [Modes; NODE_COUNT],
    eigenvalues: Modes,
}

#[derive(Clone)]
pub(in crate::solver) struct SparseRadau {
    pattern: Arc<Pattern>,
    transforms: Transforms,
    /// The entries, in the order of the pattern's readers.
    jacobian: Vec<f64>,
    is_jacobian_due: bool,
    /// Where each unknown's entries begin.
    offsets: Arc<[usize]>,
    factors: Band,
    /// The step that the factors are for.
    factorised_step: f64,
    /// At each node, each unknown's value minus its value at the start, and its rate.
    changes: [Vec<f64>; NODE_COUNT],
    rates: [Vec<f64>; NODE_COUNT],
    in_modes: Vec<Modes>,
    stage: Vec<f64>,
    pub errors: Vec<f64>,
    /// The states at the end of the step that was tried last, and their course over it.
    pub result: Vec<f64>,
    pub polynomials: Vec<Polynomial>,
    /// Where that step began, and its length. `None` if it has no course.
    last_step: Option<[f64; 2]>,
}

impl Transforms {
    fn new() -> Self {
        let lanes = |part: &dyn Fn(usize) -> nalgebra::Complex<f64>| {
            let parts: [_; MODE_LANES] = from_fn(|lane| if lane < RADAU.modes.len() { part(lane) } else { 0.0.into() });
            Modes { re: parts.map(|part| part.re), im: parts.map(|part| part.im) }
        };
        let mut eigenvalues = lanes(&|mode| RADAU.modes[mode].value);
        // The spare lane must stay regular.
        eigenvalues.re[MODE_LANES - 1] = eigenvalues.re[REAL_MODE];
        Self {
            slopes: from_fn(|row| from_fn(|column| RADAU.slopes[(row, column)])),
            into: from_fn(|node| lanes(&|mode| RADAU.modes[mode].into[node])),
            back: from_fn(|node| lanes(&|mode| RADAU.modes[mode].back[node])),
            eigenvalues,
        }
    }
}

impl SparseRadau {
    pub fn new(pattern: Pattern) -> Self {
        let count = pattern.positions.len();
        let zeros = || vec![0.0; count];
        let offsets =
            pattern.readers.iter().scan(0, |next, readers| Some(std::mem::replace(next, *next + readers.len())));
        Self {
            offsets: offsets.collect(),
            pattern: Arc::new(pattern),
            transforms: Transforms::new(),
            jacobian: Vec::new(),
            is_jacobian_due: true,
            factors: Band::default(),
            factorised_step: f64::NAN,
            changes: from_fn(|_| zeros()),
            rates: from_fn(|_| zeros()),
            in_modes: vec![Modes::default(); count],
            stage: zeros(),
            errors: zeros(),
            result: zeros(),
            polynomials: vec![Polynomial::default(); count],
            last_step: None,
        }
    }

    /// Roughly the bytes that it takes.
    pub fn size(&self) -> usize {
        const NUMBERS_PER_UNKNOWN: usize = 27;
        self.factors.size() + size_of::<f64>() * (self.jacobian.len() + NUMBERS_PER_UNKNOWN * self.result.len())
    }

    /// Each entry of the last Jacobian, with its rate and its unknown.
    pub fn entries(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        let readers = self.pattern.readers.iter().enumerate();
        let places = readers.flat_map(|(unknown, rates)| rates.iter().map(move |rate| (*rate, unknown)));
        places.zip(&self.jacobian).map(|((rate, unknown), slope)| (rate, unknown, *slope))
    }

    /// A step that is only a little longer than the last is not worth new factors.
    pub fn thrifty_step(&self, wanted: f64) -> f64 {
        const WORTH_NEW_FACTORS: f64 = 1.15;
        if (1.0..WORTH_NEW_FACTORS).contains(&(wanted / self.factorised_step)) { self.factorised_step } else { wanted }
    }

    /// Tries the step over `span`, and leaves it as the system's trial. It fails if Newton's method does.
    pub fn attempt(&mut self, system: &mut impl SparseSystem, position: &RunPosition, span: StepSpan) -> StepError {
        self.guess(position, span.h);
        self.last_step = None;
        if self.is_jacobian_due {
            self.differentiate(system, position, span);
        }
        let factors_serve = (span.h / self.factorised_step - 1.0).abs() <= SAME_STEP;
        if !factors_serve {
            self.factorise(span.h);
        }
        let iterations = self.iterate(system, position, span);
        self.is_jacobian_due = iterations.is_none_or(|count| count > SLOW_ITERATIONS);
        if iterations.is_none() {
            return StepError::failed(system.judge(position, span.h, &self.result, &self.errors).state);
        }
        self.set_trial(system, &position.state, span.h);
        self.last_step = Some([position.t, span.h]);
        self.estimate_errors(system, span);
        system.judge(position, span.h, &self.result, &self.errors)
    }

    /// The course of the last attempt, continued if that can be trusted, and otherwise no change.
    fn guess(&mut self, position: &RunPosition, h: f64) {
        let is_trusted = |[start, length]: &[f64; 2]| {
            *start == position.t
                || (position.is_smooth && *start == position.step_start && h <= FARTHEST_GUESS * length)
        };
        for (changes, node) in self.changes.iter_mut().zip(NODES) {
            let Some([start, length]) = self.last_step.filter(is_trusted) else {
                changes.fill(0.0);
                continue;
            };
            let theta = (position.t + node * h - start) / length;
            for ((change, polynomial), value) in changes.iter_mut().zip(&self.polynomials).zip(&position.state) {
                *change = polynomial.at(theta) - value;
            }
        }
    }

    fn set_trial(&mut self, system: &mut impl SparseSystem, start: &[f64], h: f64) {
        let coefficients: [[f64; NODE_COUNT]; NODE_COUNT] =
            from_fn(|row| from_fn(|column| RADAU.coefficients[(row, column)]));
        for (i, (polynomial, start)) in self.polynomials.iter_mut().zip(start).enumerate() {
            let changes: [f64; NODE_COUNT] = from_fn(|node| self.changes[node][i]);
            polynomial.0[0] = *start;
            for (coefficient, row) in polynomial.0[1..].iter_mut().zip(&coefficients) {
                *coefficient = dot(row, &changes);
            }
        }
        system.set_trial(h, &self.polynomials);
    }

    /// The Jacobian by forward differences, at the middle node of the guess.
    fn differentiate(&mut self, system: &mut impl SparseSystem, position: &RunPosition, span: StepSpan) {
        const MIDDLE: usize = NODE_COUNT / 2;
        if system.reads_trial() {
            self.set_trial(system, &position.state, span.h);
        }
        let t = span.time_at(NODES[MIDDLE]);
        add(&position.state, &self.changes[MIDDLE], &mut self.stage);
        let [centre, moved, nudges, unmoved, _] = &mut self.rates;
        unmoved.copy_from_slice(&self.stage);
        system.rates(t, &self.stage, centre);
        system.local_rates(t, &self.stage, centre);
        system.nudges(&self.stage, nudges);
        let Pattern { groups, readers, .. } = &*self.pattern;
        self.jacobian.resize(readers.iter().map(Vec::len).sum(), 0.0);
        for group in groups {
            group.iter().for_each(|unknown| self.stage[*unknown] += nudges[*unknown]);
            system.local_rates(t, &self.stage, moved);
            for &unknown in group {
                self.stage[unknown] = unmoved[unknown];
                for (slope, rate) in self.jacobian[self.offsets[unknown]..].iter_mut().zip(&readers[unknown]) {
                    *slope = (moved[*rate] - centre[*rate]) / nudges[unknown];
                }
            }
        }

        self.factorised_step = f64::NAN;
    }

    fn factorise(&mut self, h: f64) {
        let Pattern { positions, half_width, readers, .. } = &*self.pattern;
        self.factors.reset(positions.len(), *half_width, self.transforms.eigenvalues);
        for (unknown, rates) in readers.iter().enumerate() {
            for (rate, slope) in rates.iter().zip(&self.jacobian[self.offsets[unknown]..]) {
                self.factors.add(positions[*rate], positions[unknown], -h * slope);
            }
        }
        self.factors.factorise();
        self.factorised_step = h;
    }

    /// Corrects the changes until they obey the equations, and says how many more iterations than one that took.
    fn iterate(&mut self, system: &mut impl SparseSystem, position: &RunPosition, span: StepSpan) -> Option<usize> {
        let mut convergence = Convergence::new(system.tolerance());
        loop {
            if system.reads_trial() {
                self.set_trial(system, &position.state, span.h);
            }
            for (node, theta) in NODES.into_iter().enumerate() {
                add(&position.state, &self.changes[node], &mut self.stage);
                system.rates(span.time_at(theta), &self.stage, &mut self.rates[node]);
            }

            let positions = &self.pattern.positions;
            residuals_in_modes(&self.transforms, span.h, [&self.rates, &self.changes], positions, &mut self.in_modes);
            self.factors.solve(&mut self.in_modes);
            correct(&self.transforms, &self.in_modes, positions, &mut self.changes, &mut self.errors);
            add(&position.state, &self.changes[LAST_NODE], &mut self.result);
            match convergence.after(system.judge(position, span.h, &self.result, &self.errors).share) {
                Progress::Converged => return Some(convergence.iterations),
                Progress::Failed => return None,
                Progress::GoingOn => {}
            }
        }
    }

    /// Estimates the errors from the defect between the nodes, as the dense method does. The real mode's
    /// matrix is real, so the two checks go through it together, as one complex number.
    fn estimate_errors(&mut self, system: &mut impl SparseSystem, span: StepSpan) {
        for (rates, theta) in self.rates.iter_mut().zip(CHECKS) {
            self.stage.iter_mut().zip(&self.polynomials).for_each(|(value, polynomial)| *value = polynomial.at(theta));
            system.rates(span.time_at(theta), &self.stage, rates);
        }

        for (i, position) in self.pattern.positions.iter().enumerate() {
            let [first, second] =
                [0, 1].map(|check| span.h * self.rates[check][i] - self.polynomials[i].slope(CHECKS[check]));
            self.in_modes[*position] = Modes { re: [first; MODE_LANES], im: [second; MODE_LANES] };
        }
        self.factors.solve(&mut self.in_modes);
        for (error, position) in self.errors.iter_mut().zip(&self.pattern.positions) {
            let [first, second] =
                [self.in_modes[*position].re, self.in_modes[*position].im].map(|lanes| lanes[REAL_MODE].abs());
            *error = 2.0 * if first > second || first.is_nan() { first } else { second };
        }
    }
}

#[inline(always)]
fn dot(a: &[f64; NODE_COUNT], b: &[f64; NODE_COUNT]) -> f64 {
    a.iter().zip(b).fold(0.0, |sum, (a, b)| sum + a * b)
}

fn add(a: &[f64], b: &[f64], sum: &mut [f64]) {
    sum.iter_mut().zip(a.iter().zip(b)).for_each(|(sum, (a, b))| *sum = a + b);
}

/// How far the quintics through the changes are from obeying the equations, in each mode.
#[multiversion(targets("x86_64+avx+avx2"))]
fn residuals_in_modes(
    transforms: &Transforms,
    h: f64,
    at_nodes: [&[Vec<f64>; NODE_COUNT]; 2],
    positions: &[usize],
    in_modes: &mut [Modes],
) {
    let [rates, changes] = at_nodes.map(|rows| rows.each_ref().map(|row| &row[..positions.len()]));
    for (i, position) in positions.iter().enumerate() {
        let own: [f64; NODE_COUNT] = from_fn(|node| changes[node][i]);
        let mut sum = Modes::default();
        for (node, into) in transforms.into.iter().enumerate() {
            let residual = h * rates[node][i] - dot(&transforms.slopes[node], &own);
            sum.re = from_fn(|lane| sum.re[lane] + into.re[lane] * residual);
            sum.im = from_fn(|lane| sum.im[lane] + into.im[lane] * residual);
        }
        in_modes[*position] = sum;
    }
}

/// Adds the corrections, which are `in_modes`, to the changes, and leaves the size of each unknown's in `sizes`.
#[multiversion(targets("x86_64+avx+avx2"))]
fn correct(
    transforms: &Transforms,
    in_modes: &[Modes],
    positions: &[usize],
    changes: &mut [Vec<f64>; NODE_COUNT],
    sizes: &mut [f64],
) {
    let mut changes = changes.each_mut().map(|row| &mut row[..positions.len()]);
    for (i, (position, size)) in positions.iter().zip(sizes).enumerate() {
        let Modes { re, im } = in_modes[*position];
        *size = 0.0;
        for (back, changes) in transforms.back.iter().zip(&mut changes) {
            let parts: [f64; MODE_LANES] = from_fn(|lane| back.re[lane] * re[lane] - back.im[lane] * im[lane]);
            let correction = parts[0] + parts[1] + parts[2];
            if correction.abs() > NEGLIGIBLE || correction.is_nan() {
                changes[i] += correction;
                *size = size.max(correction.abs());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;

    /// Diffusion round a ring of length 2π.
    #[derive(Default)]
    struct Ring {
        evaluations_for_jacobians: usize,
    }

    impl SparseSystem for Ring {
        fn rates(&mut self, _: f64, state: &[f64], rates: &mut [f64]) {
            let count = state.len();
            for (i, rate) in rates.iter_mut().enumerate() {
                let neighbours = state[(i + count - 1) % count] + state[(i + 1) % count];
                *rate = (neighbours - 2.0 * state[i]) * (count as f64 / TAU).powi(2);
            }
        }

        fn local_rates(&mut self, t: f64, state: &[f64], rates: &mut [f64]) {
            self.evaluations_for_jacobians += 1;
            self.rates(t, state, rates);
        }

        fn nudges(&self, _: &[f64], nudges: &mut [f64]) {
            nudges.fill(1e-3);
        }

        fn reads_trial(&self) -> bool {
            false
        }

        fn set_trial(&mut self, _: f64, _: &[Polynomial]) {}

        fn tolerance(&self) -> f64 {
            1e-4
        }

        fn judge(&self, _: &RunPosition, _: f64, _: &[f64], errors: &[f64]) -> StepError {
            StepError { share: errors.iter().copied().fold(0.0, f64::max) / self.tolerance(), state: 0 }
        }
    }

    /// Lets a cosine decay through `steps`, and gives its last height too.
    fn decay(count: usize, steps: &[f64]) -> (SparseRadau, Ring, f64) {
        let reads: Vec<_> = (0..count).map(|i| vec![(i + count - 1) % count, i, (i + 1) % count]).collect();
        let (mut radau, mut ring) = (SparseRadau::new(Pattern::new(&reads)), Ring::default());
        let mut position = RunPosition::at_start((0..count).map(|i| (TAU * i as f64 / count as f64).cos()).collect());
        for h in steps {
            let span = StepSpan::new(&position, position.t + h, false);
            assert!(radau.attempt(&mut ring, &position, span).is_allowed());
            position.state.clone_from(&radau.result);
            position.step_start = position.t;
            position.t += h;
        }
        (radau, ring, position.state[0])
    }

    #[test]
    fn long_steps_follow_a_stiff_ring() {
        let (_, _, height) = decay(2000, &[0.25; 4]);
        assert!((height - (-1.0_f64).exp()).abs() < 1e-6, "{height}");
    }

    #[test]
    fn one_jacobian_and_its_factors_serve_similar_steps() {
        let (_, after_one_step, _) = decay(200, &[0.125]);
        let (radau, ring, _) = decay(200, &[0.125, 0.126, 0.124, 0.127]);
        assert_eq!(ring.evaluations_for_jacobians, after_one_step.evaluations_for_jacobians);
        assert_eq!(radau.factorised_step, 0.125);
    }

    #[test]
    fn work_and_memory_grow_in_step_with_the_unknowns() {
        let [(small, few, _), (large, many, _)] = [300, 3000].map(|count| decay(count, &[0.125]));
        assert_eq!(many.evaluations_for_jacobians, few.evaluations_for_jacobians);
        assert!(large.size() <= 10 * small.size(), "{} and {} bytes", small.size(), large.size());
    }
}
