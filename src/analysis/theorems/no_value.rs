//! Why a number in a theorem cannot be had.

use crate::base::{Fault, Rich};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum NoValue {
    TooCostly,
    /// A single number is asked of the parameter with this symbol, which varies in time.
    VaryingParameter(Rich),
    /// The condition reads the run itself, as an integral or a look-up does.
    ReadsTheRun,
    /// The two sides of a comparison differ by less than their error.
    TooCloseToTell,
    ParameterLimits {
        symbol: Rich,
        why: NoLimits,
    },
    FormulaLimits(NoLimits),
    LongRunWithout {
        /// The name of the population that is left out.
        population: String,
        why: NoLongRun,
    },
}

/// Why a formula in t has no liminf and limsup.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum NoLimits {
    Unbounded,
    Undefined,
    Unsettled,
}

/// Why the long run without a population is unknown.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum NoLongRun {
    ComesBackFromZero,
    SettlesTooSlowly,
    DoesNotSettle,
    PeriodTooShort,
    Failed(Box<Fault>),
}

impl From<Fault> for NoLongRun {
    fn from(fault: Fault) -> Self {
        Self::Failed(Box::new(fault))
    }
}
