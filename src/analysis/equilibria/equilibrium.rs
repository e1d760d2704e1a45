//! A state that stays as it is, and whether it is stable.

use super::patterns::Pattern;
use super::spectrum::Spectrum;
use crate::base::Fault;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Equilibrium {
    /// The value of each series.
    pub values: Vec<f64>,
    pub spectrum: Spectrum,
    /// It is one of a line or a plane of equilibria.
    pub is_one_of_many: bool,
    /// In space, the wave that alone makes it unstable. The spectrum is then that of this wave.
    pub pattern: Option<Pattern>,
}

/// Why a model has no equilibria to speak of.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum NoEquilibria {
    /// The parameter of this name varies in time.
    VaryingParameter(String),
    Pulses,
    EquationsReadTime,
    GrowingDelay,
    /// The place, a boundary or a drift has a part in the equations.
    UnevenSpace,
    TooManyStates {
        most: usize,
    },
    Failed(Fault),
}
