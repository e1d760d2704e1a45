//! The search for equilibria.
//!
//! For each choice of the states that are 0, Newton's method seeks the others from many starts. It
//! works on their logarithms and on the rates per head, so it cannot slide onto a smaller choice.

use nalgebra::{DMatrix, DVector};

use super::equilibrium::{Equilibrium, NoEquilibria};
use super::roots::{jacobian, roots};
use crate::analysis::effort::Effort;
use crate::analysis::setup::Setup;
use crate::eval::{Linear, Steady};
use crate::model::Shape;
use crate::solver::Probe;

/// Beyond this, there are too many choices of zeros to try them all.
const MOST_STATES: usize = 8;
/// For none, one, and more states that are not 0.
const STARTS: [usize; 3] = [1, 24, 32];

/// The least and the most that a state may be, unless it is 0.
const LIMITS: [f64; 2] = [1e-15, 1e18];

fn objection(setup: &Setup) -> Option<NoEquilibria> {
    let Setup { model, settings, .. } = setup;
    match model.parameters.iter().zip(&settings.parameters).find(|(_, shape)| shape.constant().is_none()) {
        Some((parameter, _)) => Some(NoEquilibria::VaryingParameter(parameter.name.clone())),
        None if !model.pulses.is_empty() => Some(NoEquilibria::Pulses),
        None if !setup.is_autonomous() => Some(NoEquilibria::EquationsReadTime),
        None if model.states.len() > MOST_STATES => Some(NoEquilibria::TooManyStates { most: MOST_STATES }),
        None => None,
    }
}

/// Whether each rate is as near 0 as rounding lets it be.
fn is_at_rest(rates: &[Linear], state: &[f64]) -> bool {
    rates.iter().all(|rate| {
        rate.value.abs()
            <= 1e-9 * rate.influences.iter().map(|i| (i.weight * state[i.state]).abs()).sum::<f64>() + 1e-300
    })
}

fn newton(steady: &mut Steady<'_>, mut state: Vec<f64>, live: &[usize]) -> Option<Vec<f64>> {
    for _ in 0..if live.is_empty() { 0 } else { 40 } {
        let (rates, count) = (steady.rates(0.0, &state), live.len());
        let slopes = jacobian(&rates, |_| true);
        let entry = |row: usize, column: usize| {
            slopes[(live[row], live[column])] * state[live[column]]
                - if row == column { rates[live[row]].value } else { 0.0 }
        };
        let step = DMatrix::from_fn(count, count, entry)
            .lu()
            .solve(&DVector::from_fn(count, |row, _| -rates[live[row]].value))?;
        let longest = step.amax();
        live.iter().zip(&step).for_each(|(i, step)| state[*i] *= (step / (longest / 1.5).max(1.0)).exp());
        if !live.iter().all(|i| (LIMITS[0]..=LIMITS[1]).contains(&state[*i])) {
            return None;
        }
        if longest < 1e-10 {
            return is_at_rest(&steady.rates(0.0, &state), &state).then_some(state);
        }
    }
    (live.is_empty() && is_at_rest(&steady.rates(0.0, &state), &state)).then_some(state)
}

/// 1, and the sizes of the start and of the parameters that are far from it.
fn scales(setup: &Setup, start: &[f64]) -> Vec<f64> {
    let sizes =
        || setup.settings.parameters.iter().filter_map(Shape::constant).map(f64::abs).filter(|size| *size > 0.0);
    let [least, most] = [sizes().fold(1.0, f64::min), sizes().fold(1.0, f64::max)];
    let mut scales = vec![1.0f64];
    for size in [start.iter().fold(0.0, |a, b| b.max(a)), most, 1.0 / least, least] {
        let is_far = size > 0.0 && scales.iter().all(|known| (size / known).log10().abs() > 3.0);
        scales.extend(is_far.then_some(size));
    }
    scales
}

/// The average of a short run's second half, which is near an equilibrium that it settles on or circles.
fn visited(mut run: Box<dyn Probe>, effort: Effort) -> Option<Vec<f64>> {
    let steps = effort.budget().trial_run_steps;
    run.lift_horizon();
    let (mut sum, mut length) = (vec![0.0; run.state().len()], 0.0);
    for step in 0..steps {
        if run.is_done() || run.advance().is_err() {
            return Some(run.state().to_vec());
        }
        let weight = if 2 * step < steps { 0.0 } else { run.time() - run.step_start() };
        sum.iter_mut().zip(run.state()).for_each(|(sum, value)| *sum += weight * value);
        length += weight;
    }
    (length > 0.0).then(|| sum.into_iter().map(|sum| sum / length).collect())
}

/// Where the rate of a state that is alone changes its sign, over all orders of magnitude.
fn sign_changes(steady: &mut Steady<'_>, count: usize, alone: usize, effort: Effort) -> Vec<Vec<f64>> {
    let state = |power: f64| (0..count).map(|i| if i == alone { 10f64.powf(power) } else { 0.0 }).collect::<Vec<_>>();
    let mut grows = |power: f64| steady.rates(0.0, &state(power))[alone].value > 0.0;
    let ([low, high], stride) = (LIMITS.map(f64::log10), effort.budget().sign_stride);
    let signs: Vec<(f64, bool)> = (0..=((high - low) / stride) as u32)
        .map(|i| low + f64::from(i) * stride)
        .map(|power| (power, grows(power)))
        .collect();
    let narrowed = |pair: &[(f64, bool)]| {
        let halves = (1..=12).map(|halvings| stride * 0.5f64.powi(halvings));
        state(halves.fold(pair[0].0, |power, half| if grows(power + half) == pair[0].1 { power + half } else { power }))
    };
    signs.windows(2).filter(|pair| pair[0].1 != pair[1].1).map(narrowed).collect()
}

/// Those with no negative variable, the most populous first.
pub(crate) fn equilibria(setup: &Setup) -> Result<Vec<Equilibrium>, NoEquilibria> {
    search_equilibria(setup, Effort::Full)
}

/// With less than full effort, it tries fewer starts.
pub(in crate::analysis) fn search_equilibria(setup: &Setup, effort: Effort) -> Result<Vec<Equilibrium>, NoEquilibria> {
    if let Some(why) = objection(setup) {
        return Err(why);
    }
    let (run, count) = (setup.probe().map_err(NoEquilibria::Failed)?, setup.model.states.len());
    let dynamics = setup.dynamics();
    let mut steady = dynamics.steady();
    let [early, late] = [0.0, 1.0].map(|t| {
        steady
            .rates(t, &vec![1.0; count])
            .into_iter()
            .flat_map(|rate| rate.influences)
            .map(|i| i.lag)
            .fold(0.0, f64::max)
    });
    if (late - early).abs() > 1e-9 * (1.0 + early) {
        return Err(NoEquilibria::GrowingDelay);
    }
    let (scales, visited) = (scales(setup, run.state()), visited(run, effort));
    let mut found: Vec<Vec<f64>> = Vec::new();
    for choice in (0..1usize << count).rev() {
        let live: Vec<usize> = (0..count).filter(|state| choice >> state & 1 == 1).collect();
        let mut starts =
            if let [state] = live[..] { sign_changes(&mut steady, count, state, effort) } else { Vec::new() };
        let only_live =
            |value: &dyn Fn(usize) -> f64| (0..count).map(|i| if live.contains(&i) { value(i) } else { 0.0 }).collect();
        starts.extend(visited.iter().map(|state| only_live(&|i| state[i].clamp(LIMITS[0], LIMITS[1]))));
        for attempt in 0..STARTS[live.len().min(2)].div_ceil(effort.budget().start_divisor) {
            // From each scale outwards, over orders of magnitude, and evenly in every direction.
            let share = |state: usize| (attempt as f64 * ((2 + 3 * state) as f64 + 0.1).sqrt()).fract() - 0.5;
            starts.extend(
                scales.iter().map(|scale| only_live(&|i| scale * (share(i) * (attempt as f64).min(20.0)).exp())),
            );
        }
        for start in starts {
            let is_new = |state: &Vec<f64>| {
                found.iter().all(|known| known.iter().zip(state).any(|(a, b)| (a - b).abs() > 1e-6 * a.max(*b)))
            };
            found.extend(newton(&mut steady, start, &live).filter(is_new));
        }
    }
    let describe = |state: Vec<f64>| {
        let roots = roots(&steady.rates(0.0, &state));
        Equilibrium { values: steady.outputs()[..setup.model.series.len()].to_vec(), roots }
    };
    let variables = setup.model.variables().len();
    Ok(found
        .into_iter()
        .map(describe)
        .filter(|found| found.values[..variables].iter().all(|value| *value >= 0.0))
        .collect())
}
