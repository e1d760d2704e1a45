//! Growth when rare, R0 and the speed of spread of one population.

use super::effort::Effort;
use super::growth_when_rare::growth;
use super::limits::{Growth, NoGrowthRate};
use super::setup::Setup;
use super::spread::{Spread, spread};

/// What happens to one population when it is rare.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Invasion {
    pub growth: Result<Growth, NoGrowthRate>,
    pub reproduction_number: Option<f64>,
    pub spread: Spread,
}

impl Invasion {
    pub(super) fn new(setup: &Setup, population: usize, effort: Effort) -> Self {
        let growth = growth(setup, population, effort);
        let reproduction_number =
            growth.as_ref().ok().and_then(|known| reproduction_number(setup, population, *known, effort));
        Self { growth, reproduction_number, spread: spread(setup, population, effort) }
    }

    /// One that is lost in its own habitat has no front there, unless it breaks out first, as an epidemic does.
    pub fn spread_here(&self, dies_out: bool) -> Spread {
        let breaks_out = self.growth.as_ref().is_ok_and(|growth| growth.grows() == Some(true));
        if dies_out && !breaks_out { Spread::NoAdvance } else { self.spread }
    }
}

/// The number that the births must be divided by for no growth, by the secant method in its logarithm.
fn reproduction_number(setup: &Setup, population: usize, known: Growth, effort: Effort) -> Option<f64> {
    /// The first and the longest step of the logarithm, and how far it may go.
    const FIRST_STEP: f64 = 0.7;
    const LONGEST_STEP: f64 = 3.0;
    const FARTHEST: f64 = 40.0;
    let budget = effort.budget();
    let is_trusted = |growth: &Growth| growth.is_settled || budget.trusts_unsettled_growth;
    let births = setup.model.populations[population].births.filter(|_| is_trusted(&known))?;
    if setup.settings.parameters[births].constant() == Some(0.0) {
        return Some(0.0);
    }
    let rate_at = |log: f64| {
        let mut settings = setup.settings.clone();
        settings.parameters[births] = settings.parameters[births].scaled((-log).exp());
        let growth = growth(&Setup::new(&setup.model, &settings, Some(setup)).ok()?, population, effort).ok()?;
        (is_trusted(&growth) && growth.rate.is_finite()).then_some(growth.rate)
    };
    let mut last_log = 0.0;
    let mut last_rate = known.rate;
    let mut log = known.rate.signum() * FIRST_STEP;
    for _ in 0..budget.secant_steps {
        let rate = rate_at(log)?;
        let step = (rate * (log - last_log) / (last_rate - rate)).clamp(-LONGEST_STEP, LONGEST_STEP);
        last_log = log;
        last_rate = rate;
        log += step;
        // The secant method's next error is far below its last step.
        if step.abs() < budget.secant_precision {
            return Some(log.exp());
        }
        if !(-FARTHEST..FARTHEST).contains(&log) {
            break;
        }
    }
    None
}
