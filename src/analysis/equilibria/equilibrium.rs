//! A state that stays as it is, and whether it is stable.

use super::roots::Root;
use crate::base::Fault;

/// How far rounding may move a root off the imaginary axis: in any case, and for each unit of its height.
const ABSOLUTE_ROUNDING: f64 = 1e-12;
const RELATIVE_ROUNDING: f64 = 1e-10;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Equilibrium {
    /// The value of each series.
    pub values: Vec<f64>,
    /// The characteristic roots, rightmost first. Empty where the rates have no derivative.
    pub roots: Vec<Root>,
}

impl Equilibrium {
    /// `None` if it has no roots.
    pub fn is_stable(&self) -> Option<bool> {
        self.roots.first().map(|leading| leading.re < 0.0 && !self.is_neutral())
    }

    /// Whether its rightmost root lies on the imaginary axis, as far as rounding can tell.
    pub fn is_neutral(&self) -> bool {
        self.roots.first().is_some_and(|leading| leading.re.abs() <= ABSOLUTE_ROUNDING + RELATIVE_ROUNDING * leading.im)
    }

    /// Whether it is stable, or `None` if it is neutral or has no roots.
    pub fn tendency(&self) -> Option<bool> {
        self.is_stable().filter(|_| !self.is_neutral())
    }
}

/// Why a model has no equilibria to speak of.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum NoEquilibria {
    /// The parameter of this name varies in time.
    VaryingParameter(String),
    Pulses,
    EquationsReadTime,
    GrowingDelay,
    TooManyStates {
        most: usize,
    },
    Failed(Fault),
}
