//! Which start leads to which outcome.

use std::sync::Arc;

use super::search::{Outcomes, Presence, presence_of_population, presence_of_series};
use crate::analysis::limits::{Atlas, follow};
use crate::analysis::setup::Setup;
use crate::analysis::system::{System, Transient};

/// The most limits that a finder gathers beyond those of the search, before it forgets them again.
const MOST_NEW_LIMITS: usize = 64;

/// Where one start leads.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Destination {
    /// `None` for a limit that is no outcome, as when a population starts at 0.
    pub outcome: Option<usize>,
    /// How each variable fares there, and each population.
    pub variables: Vec<Presence>,
    pub populations: Vec<Presence>,
}

/// Follows starts that differ from the user's in a few states.
#[derive(Clone)]
pub(crate) struct BasinFinder<'a> {
    setup: &'a Setup,
    outcomes: &'a Outcomes,
    atlas: Atlas,
}

impl<'a> BasinFinder<'a> {
    pub fn new(setup: &'a Setup, outcomes: &'a Outcomes) -> Self {
        Self { setup, outcomes, atlas: outcomes.atlas.clone() }
    }

    /// `changes` gives some states a constant start. `None` if the run fails or does not settle.
    pub fn destination(&mut self, changes: &[(usize, f64)]) -> Option<Destination> {
        let system = &self.outcomes.atlas.system;
        // Another start has other totals, and takes another way through a transient.
        if !system.totals.is_empty() || system.transient != Transient::None {
            return self.destination_in_own_system(changes);
        }
        if self.atlas.limits.len() > self.outcomes.atlas.limits.len() + MOST_NEW_LIMITS {
            self.atlas = self.outcomes.atlas.clone();
        }
        let mut start = system.own_start.clone();
        for (state, value) in changes {
            start.set(*state, *value);
        }
        let end = follow(&mut self.atlas, &start)?;
        let mut destination = destination_at(&self.atlas, end)?;
        destination.outcome =
            self.outcomes.outcome_at(&self.atlas.limits[end], end).or_else(|| self.only_one_like(&destination));
        Some(destination)
    }

    fn destination_in_own_system(&self, changes: &[(usize, f64)]) -> Option<Destination> {
        let mut setup = self.setup.clone();
        for (state, value) in changes {
            setup.set_start(&[*state], *value);
        }
        let system = Arc::new(System::new(&setup).ok()?);
        let mut atlas = Atlas::new(system.clone(), self.atlas.effort);
        let end = follow(&mut atlas, &system.own_start)?;
        let destination = destination_at(&atlas, end)?;
        Some(Destination { outcome: self.only_one_like(&destination), ..destination })
    }

    /// The outcome with the same variables present, if there is just one.
    fn only_one_like(&self, destination: &Destination) -> Option<usize> {
        let is_alike = |outcome: &usize| {
            destination_at(&self.outcomes.atlas, self.outcomes.list[*outcome].limit)
                .is_some_and(|known| known.variables == destination.variables)
        };
        match (0..self.outcomes.count()).filter(is_alike).collect::<Vec<_>>()[..] {
            [only] => Some(only),
            _ => None,
        }
    }
}

fn destination_at(atlas: &Atlas, limit: usize) -> Option<Destination> {
    let model = &atlas.system.setup.model;
    (!atlas.limits[limit].is_unsettled()).then(|| Destination {
        outcome: None,
        variables: (0..model.variables().len()).map(|series| presence_of_series(atlas, limit, series)).collect(),
        populations: (0..model.populations.len())
            .map(|population| presence_of_population(atlas, limit, population))
            .collect(),
    })
}
