//! Why a number cannot be had.

use super::template::fill;
use crate::analysis::{NoGrowthRate, NoLimits, NoLongRun, NoValue};
use crate::base::Rich;

pub(super) fn no_value(why: &NoValue) -> Rich {
    match why {
        NoValue::TooCostly => Rich::plain("the conditions take too long to compute"),
        NoValue::VaryingParameter(symbol) => fill("{symbol} varies in time", &[("symbol", symbol)]),
        NoValue::ReadsTheRun => Rich::plain("a condition can hold no integral or look-up"),
        NoValue::TooCloseToTell => Rich::plain("the estimate is too close to the threshold to tell"),
        NoValue::ParameterLimits { symbol, why } => no_limits(symbol, *why),
        NoValue::FormulaLimits(why) => no_limits(&Rich::plain("a formula in the conditions"), *why),
        NoValue::LongRunWithout { population, why } => {
            let reason = no_long_run(why);
            Rich::plain(format!("the long run without the {population} is unknown: {reason}"))
        }
    }
}

fn no_limits(subject: &Rich, why: NoLimits) -> Rich {
    let template = match why {
        NoLimits::Unbounded => "{subject} is unbounded",
        NoLimits::Undefined => "{subject} has no value at some times",
        NoLimits::Unsettled => "{subject} has a long run that cannot be judged",
    };
    fill(template, &[("subject", subject)])
}

fn no_long_run(why: &NoLongRun) -> &str {
    match why {
        NoLongRun::ComesBackFromZero => "it comes back from 0",
        NoLongRun::SettlesTooSlowly => "the others settle too slowly",
        NoLongRun::DoesNotSettle => "the others do not settle",
        NoLongRun::PeriodTooShort => "its period is too short",
        NoLongRun::Failed(fault) => &fault.message,
    }
}

impl NoGrowthRate {
    pub fn words(&self) -> String {
        match self {
            Self::UnknownLongRun(symbol) => format!("the long run of {symbol} is unknown"),
            Self::EndlessChange => "the surroundings never stop changing".to_owned(),
            Self::SuppliedFromOutside => "it is supplied even at 0".to_owned(),
            Self::Harvested => "the harvest takes the last few at once".to_owned(),
            Self::NotExponential(true) => "the rarer it is, the faster it grows".to_owned(),
            Self::NotExponential(false) => "the rarer it is, the faster it shrinks".to_owned(),
            Self::TooLongToFollow => "a period or a delay is too long to follow".to_owned(),
            Self::OthersDoNotSettle => "the others were not seen to settle without it".to_owned(),
            Self::TooCostly => "it takes too long to compute".to_owned(),
            Self::NoValueWhenRare => "the others cannot be followed without it".to_owned(),
        }
    }
}
