//! Growth when rare and R0: what a population does from few, where the others settle from the user's start.

use std::sync::Arc;

use super::effort::Effort;
use super::limits::{Atlas, Growth, Limit, NoGrowthRate, follow, growth_on};
use super::setup::Setup;
use super::system::{System, Transient};

/// What happens to one population when it is rare.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Invasion {
    pub growth: Result<Growth, NoGrowthRate>,
    pub reproduction_number: Option<f64>,
}

impl Invasion {
    pub(super) fn new(setup: &Setup, population: usize, effort: Effort) -> Self {
        let growth = growth(setup, population, effort);
        let reproduction_number =
            growth.as_ref().ok().and_then(|known| reproduction_number(setup, population, *known, effort));
        Self { growth, reproduction_number }
    }
}

pub(super) fn growth(setup: &Setup, population: usize, effort: Effort) -> Result<Growth, NoGrowthRate> {
    let system = Arc::new(System::new(setup)?);
    let states = setup.model.states_of(population);
    if system.transient == Transient::Endless {
        return Err(NoGrowthRate::EndlessChange);
    }
    if system.stocks.contains(&states) {
        return Err(NoGrowthRate::Harvested);
    }
    if states.is_empty() || !system.dynamics.keeps_at_zero(&states) {
        return Err(NoGrowthRate::SuppliedFromOutside);
    }
    let start = system.start_without(&system.own_start, &states);
    let residents_with = |effort: Effort| {
        let mut atlas = Atlas::new(system.clone(), effort);
        follow(&mut atlas, &start).map(|end| atlas.limits.swap_remove(end))
    };
    // A course that follows the seasons goes on settling while the growth is averaged, so a glance at it is enough.
    let follows_seasons = |limit: &Limit| limit.period() == Some(system.season());
    let glanced = if effort > Effort::Glance && system.season() > 0.0 {
        residents_with(Effort::Glance).filter(follows_seasons)
    } else {
        None
    };
    let residents = glanced.or_else(|| residents_with(effort)).ok_or(NoGrowthRate::NoValueWhenRare)?;
    growth_on(&system, &residents, &states, effort.budget(), &mut 0)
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
