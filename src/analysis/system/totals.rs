//! Conserved totals: weighted sums of the states that never change.
//!
//! Their weights are the null space of the rates and the pulses' jumps, sampled at states that have always
//! been the same. With a delay, a total also counts what is on its way, such as those who will
//! recover later. That part is found from the slopes of the delayed terms.

use nalgebra::{DMatrix, DVector};

use super::scales::Scales;
use crate::analysis::algebra::{least_squares, null_space, scatter};
use crate::analysis::setup::Setup;
use crate::eval::{Dynamics, Linear};
use crate::solver::Beginning;

/// Past this many states, no total is sought.
const MOST_STATES: usize = 200;
/// Up to this many states, every subset is tried as frequencies. Beyond it, only the set of all.
const MOST_FOR_SUBSETS: usize = 8;
/// How many more samples there are than twice the states.
const SPARE_SAMPLES: usize = 6;
/// What cancels to this share of its terms is 0.
const CANCELLED: f64 = 1e-10;
const MOST_NEWTON_STEPS: usize = 80;
/// The 5-point Gauss-Legendre rule on 0..1, as places and weights.
const GAUSS: [[f64; 2]; 5] = [
    [0.046_910_077_030_668, 0.118_463_442_528_095],
    [0.230_765_344_947_158, 0.239_314_335_249_683],
    [0.5, 0.284_444_444_444_444],
    [0.769_234_655_052_842, 0.239_314_335_249_683],
    [0.953_089_922_969_332, 0.118_463_442_528_095],
];

#[derive(Clone, Debug)]
pub(in crate::analysis) struct Total {
    pub weights: Vec<f64>,
    /// The value that it has at the start, and keeps.
    pub level: f64,
    /// It is kept on this level only, as frequencies that sum to 1 are. Rounding may take a run off it.
    pub is_level_only: bool,
}

/// How far a state is off a total.
pub(in crate::analysis) struct TotalGap {
    pub gap: f64,
    /// The slope of the total in each state.
    pub slopes: Vec<f64>,
}

/// What each state gains at one sample, by the rates or by one pulse.
struct Changes {
    net: Vec<f64>,
    /// How large the terms are that make up each.
    gross: Vec<f64>,
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn gross(change: &Linear, state: &[f64]) -> f64 {
    change.value.abs()
        + change.influences.iter().map(|influence| (influence.weight * state[influence.state]).abs()).sum::<f64>()
}

/// The changes at `state`, by the rates and then by each pulse. Those that have no value are left out.
fn changes_at(setup: &Setup, dynamics: &Dynamics, t: f64, state: &[f64]) -> Vec<Changes> {
    let mut steady = dynamics.steady();
    let rates = steady.rates(t, state);
    let net = rates.iter().map(|rate| rate.value).collect();
    let mut all = vec![Changes { net, gross: rates.iter().map(|rate| gross(rate, state)).collect() }];
    for pulse in 0..setup.model.pulses.len() {
        let mut jumps = Changes { net: vec![0.0; state.len()], gross: vec![0.0; state.len()] };
        for (index, after) in steady.pulse(pulse) {
            jumps.net[index] = after.value - state[index];
            jumps.gross[index] = gross(&after, state);
        }
        all.push(jumps);
    }
    all.retain(|changes| changes.gross.iter().all(|size| size.is_finite()));
    all
}

/// The totals of `setup`, at their levels in `start`. The surroundings are sampled over the time `span`.
pub(super) fn find_totals(
    setup: &Setup,
    dynamics: &Dynamics,
    scales: &Scales,
    start: &Beginning,
    span: f64,
) -> Vec<Total> {
    let count = start.state.len();
    if count > MOST_STATES || setup.program.may_leak() {
        return Vec::new();
    }
    let sample = |index: usize| changes_at(setup, dynamics, span * scatter(index, count), &scales.sample(index));
    let samples: Vec<Changes> = (0..2 * count + SPARE_SAMPLES).flat_map(sample).collect();
    let mut totals = Vec::new();
    for weights in weights_that_cancel(&samples, &setup.program.states_read()) {
        let mut total = Total { weights, level: 0.0, is_level_only: false };
        total.level = total.value_at_start(dynamics, start);
        totals.push(total);
    }
    // Means over space are no frequencies that a run could be scaled back to.
    for members in candidates_for_frequencies(count).into_iter().filter(|_| setup.model.space.is_none()) {
        let is_new = totals.iter().all(|total| members.iter().all(|member| total.weights[*member] == 0.0));
        if is_new && are_frequencies(setup, dynamics, scales, &start.state, &members) {
            let weights: Vec<f64> = (0..count).map(|state| f64::from(members.contains(&state))).collect();
            totals.push(Total { level: dot(&weights, &start.state), weights, is_level_only: true });
        }
    }
    totals
}

fn weights_that_cancel(samples: &[Changes], is_read: &[bool]) -> Vec<Vec<f64>> {
    /// A weight that is smaller, beside the weight of 1 that each total has, is rounding.
    const FAINT: f64 = 1e-8;
    let count = is_read.len();
    if samples.len() <= count {
        return Vec::new();
    }
    // Each column is measured against its usual terms, and then each row against its largest.
    let usual = |state: usize| {
        let mut sizes: Vec<f64> = samples.iter().map(|sample| sample.gross[state]).filter(|size| *size > 0.0).collect();
        sizes.sort_by(f64::total_cmp);
        sizes.get(sizes.len() / 2).copied().unwrap_or(1.0)
    };
    let units: Vec<f64> = (0..count).map(usual).collect();
    let largest = |sample: &Changes| {
        sample.gross.iter().zip(&units).map(|(size, unit)| size / unit).fold(f64::MIN_POSITIVE, f64::max)
    };
    let row_sizes: Vec<f64> = samples.iter().map(largest).collect();
    let matrix =
        DMatrix::from_fn(samples.len(), count, |row, state| samples[row].net[state] / units[state] / row_sizes[row]);
    let in_own_units = |basis: DVector<f64>| {
        basis.iter().zip(&units).map(|(weight, unit)| if weight.abs() < FAINT { 0.0 } else { weight / unit }).collect()
    };
    in_echelon_form(null_space(matrix), is_read).into_iter().map(in_own_units).collect()
}

/// The same space, by vectors that share as few states as Gauss-Jordan elimination leaves. A state that only
/// keeps count is eliminated first, so that as many totals as can be bind the others alone.
fn in_echelon_form(mut basis: Vec<DVector<f64>>, is_read: &[bool]) -> Vec<DVector<f64>> {
    const FIT_TO_PIVOT: f64 = 1e-4;
    for index in 0..basis.len() {
        let sizes = basis[index].abs();
        let fit = (0..sizes.len()).filter(|state| sizes[*state] > FIT_TO_PIVOT * sizes.max());
        let pivot = fit.min_by_key(|state| is_read[*state]).unwrap_or(0);
        let unit = &basis[index] / basis[index][pivot];
        for other in &mut basis {
            *other -= &unit * other[pivot];
        }
        basis[index] = unit;
    }
    basis
}

/// Sets of two states or more, the smallest first.
fn candidates_for_frequencies(count: usize) -> Vec<Vec<usize>> {
    if count > MOST_FOR_SUBSETS {
        return vec![(0..count).collect()];
    }
    let members = |choice: usize| (0..count).filter(|state| choice >> state & 1 == 1).collect();
    let mut sets: Vec<Vec<usize>> =
        (0..1usize << count).filter(|choice| choice.count_ones() >= 2).map(members).collect();
    sets.sort_by_key(Vec::len);
    sets
}

/// Whether the sum of `members` stays as it starts, although another sum would not.
///
/// A sum that has an equation of its own, as when births balance deaths, is only at rest there, and is no total.
fn are_frequencies(setup: &Setup, dynamics: &Dynamics, scales: &Scales, start: &[f64], members: &[usize]) -> bool {
    const SAMPLES: usize = 4;
    const NUDGE: f64 = 1e-3;
    let sum = |values: &[f64]| members.iter().map(|member| values[*member]).sum::<f64>();
    let level = sum(start);
    // Frequencies are shares or percentages.
    if ![1.0, 100.0].iter().any(|whole| (level / whole - 1.0).abs() < CANCELLED) {
        return false;
    }
    let mut pulls = Vec::new();
    for index in 0..SAMPLES {
        let sample = scales.sample(2 * index);
        let changes_with_sum = |wanted: f64| {
            let mut state = sample.clone();
            for member in members {
                state[*member] *= wanted / sum(&sample);
            }
            changes_at(setup, dynamics, 0.0, &state)
        };
        let on_level = changes_with_sum(level);
        if on_level.is_empty()
            || on_level.iter().any(|changes| sum(&changes.net).abs() > CANCELLED * sum(&changes.gross))
        {
            return false;
        }
        pulls.extend(changes_with_sum(level * (1.0 + NUDGE)).first().map(|changes| sum(&changes.net)));
    }
    pulls.iter().any(|pull| (pull - pulls[0]).abs() > NUDGE * pulls[0].abs())
}

impl Total {
    /// The slope in each state of what is on its way, at a state that has always been the same.
    fn slopes_of_delayed_part(&self, dynamics: &Dynamics, state: &[f64]) -> Vec<f64> {
        let mut slopes = vec![0.0; state.len()];
        for (weight, rate) in self.weights.iter().zip(dynamics.steady().rates(0.0, state)) {
            for influence in rate.influences.iter().filter(|influence| *weight != 0.0 && influence.lag > 0.0) {
                slopes[influence.state] += weight * influence.weight * influence.lag;
            }
        }
        slopes
    }

    /// The total at a state that has always been the same.
    fn value_at_rest(&self, dynamics: &Dynamics, state: &[f64]) -> f64 {
        let mut value = dot(&self.weights, state);
        if dynamics.has_memory() && state.iter().any(|value| *value != 0.0) {
            for [place, weight] in GAUSS {
                let on_the_way: Vec<f64> = state.iter().map(|value| place * value).collect();
                value += weight * dot(&self.slopes_of_delayed_part(dynamics, &on_the_way), state);
            }
        }
        value
    }

    /// What a history that is not constant adds is taken to first order.
    fn value_at_start(&self, dynamics: &Dynamics, start: &Beginning) -> f64 {
        if !dynamics.has_memory() {
            return dot(&self.weights, &start.state);
        }
        let before = |state: usize, t: f64| start.history[state].value(t, &[]);
        let last: Vec<f64> = (0..start.state.len()).map(|state| before(state, -f64::MIN_POSITIVE)).collect();
        let mut value =
            self.value_at_rest(dynamics, &last) + dot(&self.weights, &start.state) - dot(&self.weights, &last);
        for (weight, rate) in self.weights.iter().zip(dynamics.steady().rates(0.0, &last)) {
            for influence in rate.influences.iter().filter(|influence| *weight != 0.0 && influence.lag > 0.0) {
                let excess = |[place, share]: [f64; 2]| {
                    share * (before(influence.state, -place * influence.lag) - last[influence.state])
                };
                value += weight * influence.weight * influence.lag * GAUSS.map(excess).iter().sum::<f64>();
            }
        }
        value
    }

    pub fn gap(&self, dynamics: &Dynamics, state: &[f64]) -> TotalGap {
        let mut slopes = self.weights.clone();
        if dynamics.has_memory() {
            for (slope, delayed) in slopes.iter_mut().zip(self.slopes_of_delayed_part(dynamics, state)) {
                *slope += delayed;
            }
        }
        TotalGap { gap: self.value_at_rest(dynamics, state) - self.level, slopes }
    }

    /// How large its terms are at `state`.
    pub fn size(&self, state: &[f64]) -> f64 {
        let terms: f64 = self.weights.iter().zip(state).map(|(weight, value)| (weight * value).abs()).sum();
        (terms + self.level.abs()).max(f64::MIN_POSITIVE)
    }
}

/// `state` with its larger parts scaled until it has the `totals`. What is 0 stays 0. `None` if that cannot be done.
pub(super) fn with_totals(totals: &[Total], dynamics: &Dynamics, mut state: Vec<f64>) -> Option<Vec<f64>> {
    for _ in 0..MOST_NEWTON_STEPS {
        let gaps: Vec<TotalGap> = totals.iter().map(|total| total.gap(dynamics, &state)).collect();
        if totals.iter().zip(&gaps).all(|(total, off)| off.gap.abs() <= 1e-13 * total.size(&state)) {
            return Some(state);
        }
        let sizes: Vec<f64> = totals.iter().map(|total| total.size(&state)).collect();
        let slopes = DMatrix::from_fn(gaps.len(), state.len(), |row, column| {
            gaps[row].slopes[column] * state[column] / sizes[row]
        });
        let step = least_squares(slopes, DVector::from_fn(gaps.len(), |row, _| -gaps[row].gap / sizes[row]))?;
        let damping = step.amax().max(1.0);
        for (value, step) in state.iter_mut().zip(&step) {
            *value *= (step / damping).exp();
        }
    }
    None
}
