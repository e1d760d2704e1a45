//! How a small disturbance of an equilibrium grows or fades.

use std::f64::consts::PI;

use nalgebra::DMatrix;

use super::multipliers::multipliers;
use super::roots::{Root, cooperative_root, roots};
use crate::analysis::system::System;
use crate::eval::{Dynamics, Influence, Linear};

/// How far rounding may move a root off the imaginary axis: as a share of a typical rate, and of its height.
const ROUNDING_OF_RATE: f64 = 1e-11;
const ROUNDING_OF_HEIGHT: f64 = 1e-10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tendency {
    Stable,
    /// The rightmost root lies on the imaginary axis, as far as rounding can tell.
    Neutral,
    Unstable,
    /// The rates have no derivative there.
    Unknown,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Spectrum {
    /// The characteristic roots within the conserved totals, rightmost first.
    /// In generations, they are the logarithms of the multipliers.
    pub roots: Vec<Root>,
    pub tendency: Tendency,
}

/// The linear equations of some states alone, each in units of its own size.
struct Subsystem {
    rates: Vec<Linear>,
    /// A row for each total that lies within these states.
    totals: DMatrix<f64>,
}

impl Subsystem {
    fn new(system: &System, dynamics: &Dynamics, state: &[f64], among: &[usize]) -> Self {
        let unit =
            |index: usize| if state[index] == 0.0 { system.scale(index).centre.exp() } else { state[index].abs() };
        let all = dynamics.steady().rates(0.0, state);
        let restricted = |row: &usize| {
            let within = |influence: &Influence| {
                let place = among.iter().position(|index| *index == influence.state)?;
                Some(Influence {
                    state: place,
                    lag: influence.lag,
                    weight: influence.weight * unit(influence.state) / unit(*row),
                })
            };
            Linear { value: 0.0, influences: all[*row].influences.iter().filter_map(within).collect() }
        };
        // A total binds these states if no other state that is present can take up the difference.
        let is_outside = |index: usize| !among.contains(&index) && state[index] != 0.0;
        let binding = system
            .totals
            .iter()
            .filter(|total| (0..state.len()).all(|index| total.weights[index] == 0.0 || !is_outside(index)));
        let weights: Vec<&Vec<f64>> = binding.map(|total| &total.weights).collect();
        let mut totals = DMatrix::from_fn(weights.len(), among.len(), |row, column| {
            weights[row][among[column]] * unit(among[column])
        });
        for mut row in totals.row_iter_mut() {
            row /= row.amax().max(f64::MIN_POSITIVE);
        }
        Self { rates: among.iter().map(restricted).collect(), totals }
    }
}

fn roots_in(system: &System, rates: &[Linear], totals: &DMatrix<f64>) -> Vec<Root> {
    if system.setup.model.has_generations {
        multipliers(rates, totals).into_iter().map(Root::ln).collect()
    } else {
        roots(rates, totals)
    }
}

impl Spectrum {
    /// In generations, the factors by which disturbances grow in one step, the largest first.
    pub fn multipliers(&self) -> Vec<Root> {
        let multiplier = |root: &Root| {
            let size = root.re.exp();
            if root.im == PI { Root::from(-size) } else { Root::from_polar(size, root.im) }
        };
        self.roots.iter().map(multiplier).collect()
    }

    /// The spectrum at `state` for disturbances of the states `among`.
    pub(in crate::analysis) fn new(system: &System, dynamics: &Dynamics, state: &[f64], among: &[usize]) -> Self {
        if among.is_empty() {
            return Self { roots: Vec::new(), tendency: Tendency::Stable };
        }
        let Subsystem { rates, totals } = Subsystem::new(system, dynamics, state, among);
        let roots = roots_in(system, &rates, &totals);
        let has_slopes = rates.iter().flat_map(|rate| &rate.influences).all(|influence| influence.weight.is_finite());
        let tendency = match roots.first() {
            Some(leading) if leading.re.abs() <= rounding(system) + ROUNDING_OF_HEIGHT * leading.im => {
                Tendency::Neutral
            }
            Some(leading) if leading.re < 0.0 => Tendency::Stable,
            Some(_) => Tendency::Unstable,
            // The totals leave no room to move.
            None if has_slopes && totals.nrows() > 0 => Tendency::Stable,
            None => Tendency::Unknown,
        };
        Self { roots, tendency }
    }
}

/// A rate that is nearer to 0 than this may be 0.
pub(in crate::analysis) fn rounding(system: &System) -> f64 {
    ROUNDING_OF_RATE * system.rate()
}

/// The rate at which the `absent` states would grow from few, at an equilibrium.
pub(in crate::analysis) fn growth_at_rest(system: &System, state: &[f64], absent: &[usize]) -> Option<f64> {
    let Subsystem { rates, totals } = Subsystem::new(system, &system.dynamics, state, absent);
    if system.setup.model.has_generations {
        return roots_in(system, &rates, &DMatrix::zeros(0, absent.len())).first().map(|leading| leading.re);
    }
    let is_bound = totals.iter().any(|weight| *weight != 0.0) && system.dynamics.has_memory();
    if is_bound {
        return roots(&rates, &totals).first().map(|leading| leading.re);
    }
    cooperative_root(&rates)
        .or_else(|| roots(&rates, &DMatrix::zeros(0, absent.len())).first().map(|leading| leading.re))
}
