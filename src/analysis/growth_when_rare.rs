//! What a population does from few, where the others settle from the user's start.

use std::sync::Arc;

use super::effort::Effort;
use super::limits::{Atlas, Growth, Limit, NoGrowthRate, follow, growth_on};
use super::setup::Setup;
use super::system::{System, Transient};

pub(super) fn growth(setup: &Setup, population: usize, effort: Effort) -> Result<Growth, NoGrowthRate> {
    let system = Arc::new(System::new(setup)?);
    let states = setup.model.states_of(population);
    growth_on(&system, &residents(&system, &states, effort)?, &states, effort.budget(), &mut 0)
}

/// Where the others settle without `states`.
pub(super) fn residents(system: &Arc<System>, states: &[usize], effort: Effort) -> Result<Limit, NoGrowthRate> {
    if system.transient == Transient::Endless {
        return Err(NoGrowthRate::EndlessChange);
    }
    if system.stocks.iter().any(|stock| stock == states) {
        return Err(NoGrowthRate::Harvested);
    }
    if states.is_empty() || !system.dynamics.keeps_at_zero(states) {
        return Err(NoGrowthRate::SuppliedFromOutside);
    }
    let start = system.start_without(&system.own_start, states);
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
    glanced.or_else(|| residents_with(effort)).ok_or(NoGrowthRate::NoValueWhenRare)
}
