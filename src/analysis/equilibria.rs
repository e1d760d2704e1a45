//! The states that stay as they are, and whether they are stable.
//!
//! For each choice of the states that are 0, Newton's method seeks the others from many starts. It
//! works on their logarithms and on the rates per head, so it cannot slide onto a smaller choice.

use nalgebra::{DMatrix, DVector};

use super::roots::{Root, jacobian, roots};
use super::{Effort, Setup};
use crate::language::Fault;
use crate::solver::{Linear, Steady};

/// Beyond this, there are too many choices of zeros to try them all.
const MOST_STATES: usize = 8;
/// For none, one, and more states that are not 0.
const STARTS: [usize; 3] = [1, 24, 32];

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Equilibrium {
    /// The value of each series.
    pub values: Vec<f64>,
    /// Rightmost first. Empty where the rates have no derivative.
    pub roots: Vec<Root>,
}

impl Equilibrium {
    pub fn is_stable(&self) -> Option<bool> {
        self.roots.first().map(|leading| leading.re < -1e-12)
    }
}

/// Why the model has no equilibria to speak of.
fn objection(setup: &Setup) -> Option<String> {
    let Setup { model, settings, .. } = setup;
    match model.parameters.iter().zip(&settings.parameters).find(|(_, shape)| shape.constant().is_none()) {
        Some((parameter, _)) => Some(format!("`{}` varies in time, so no state stays as it is", parameter.name)),
        None if !model.pulses.is_empty() => Some("the model has pulses, so no state stays as it is".into()),
        None if model.reads_clock() => Some("the equations change with t, so no state stays as it is".into()),
        None if model.states.len() > MOST_STATES => {
            Some(format!("they are sought for at most {MOST_STATES} variables"))
        }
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
        if !live.iter().all(|i| (1e-12..1e15).contains(&state[*i])) {
            return None;
        }
        if longest < 1e-10 {
            return is_at_rest(&steady.rates(0.0, &state), &state).then_some(state);
        }
    }
    (live.is_empty() && is_at_rest(&steady.rates(0.0, &state), &state)).then_some(state)
}

/// Those with no negative variable, the most populous first.
pub(crate) fn equilibria(setup: &Setup) -> Result<Vec<Equilibrium>, Fault> {
    search(setup, Effort::Full)
}

/// With less than full effort, it tries only the starts nearest to 1.
pub(super) fn search(setup: &Setup, effort: Effort) -> Result<Vec<Equilibrium>, Fault> {
    let refuse = |why: String| Err(Fault::new(format!("there are no equilibria to find: {why}")));
    if let Some(why) = objection(setup) {
        return refuse(why);
    }
    let (solver, count) = (setup.solver()?, setup.model.states.len());
    let mut steady = solver.steady();
    let [early, late] = [0.0, 1.0].map(|t| {
        steady
            .rates(t, &vec![1.0; count])
            .into_iter()
            .flat_map(|rate| rate.influences)
            .map(|i| i.lag)
            .fold(0.0, f64::max)
    });
    if (late - early).abs() > 1e-9 * (1.0 + early) {
        return refuse("a delay grows with t".into());
    }
    let mut found: Vec<Vec<f64>> = Vec::new();
    for choice in (0..1usize << count).rev() {
        let live: Vec<usize> = (0..count).filter(|state| choice >> state & 1 == 1).collect();
        for attempt in 0..STARTS[live.len().min(2)].div_ceil(if effort == Effort::Full { 1 } else { 4 }) {
            // From 1 outwards, over orders of magnitude, and evenly in every direction.
            let share = |state: usize| (attempt as f64 * ((2 + 3 * state) as f64 + 0.1).sqrt()).fract() - 0.5;
            let start = (0..count)
                .map(|i| if live.contains(&i) { (share(i) * (attempt as f64).min(20.0)).exp() } else { 0.0 })
                .collect();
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
