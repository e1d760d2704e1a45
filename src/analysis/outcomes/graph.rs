//! Who invades whom: the communities that can stand on their own, and where an invasion takes each.

use super::search::{Outcomes, Presence, presence_of_population};
use crate::analysis::equilibria::Tendency;
use crate::analysis::limits::LimitKind;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Community {
    /// The populations in it.
    pub members: Vec<usize>,
    /// Runs end here.
    pub is_outcome: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct InvasionStep {
    /// The communities before and after.
    pub from: usize,
    pub to: usize,
    /// The population that invades.
    pub invader: usize,
    /// It is part of a round that runs follow for ever.
    pub is_in_round: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct InvasionGraph {
    /// The smallest first.
    pub communities: Vec<Community>,
    pub steps: Vec<InvasionStep>,
}

impl Outcomes {
    pub fn invasion_graph(&self) -> InvasionGraph {
        let atlas = &self.atlas;
        let model = &atlas.system.setup.model;
        let populations = || 0..model.populations.len();
        let members = |limit: usize| -> Vec<usize> {
            populations()
                .filter(|population| presence_of_population(atlas, limit, *population) != Presence::Gone)
                .collect()
        };
        let is_round = |limit: usize| matches!(atlas.limits[limit].kind, LimitKind::Heteroclinic(_));
        let can_stand = |limit: &usize| {
            atlas.limits[*limit].tendency != Tendency::Unstable
                && !is_round(*limit)
                && !atlas.limits[*limit].is_unsettled()
        };
        let mut all: Vec<Vec<usize>> = (0..atlas.limits.len()).filter(can_stand).map(members).collect();
        all.sort_by(|a, b| a.len().cmp(&b.len()).then(a.cmp(b)));
        all.dedup();

        let follows_in_round = |from: usize, to: usize| {
            self.list.iter().any(|outcome| match &atlas.limits[outcome.limit].kind {
                LimitKind::Heteroclinic(round) => {
                    (0..round.len()).any(|place| round[place] == from && round[(place + 1) % round.len()] == to)
                }
                _ => false,
            })
        };
        let place_of =
            |limit: usize| all.iter().position(|community| *community == members(limit)).filter(|_| !is_round(limit));
        let mut steps: Vec<InvasionStep> = Vec::new();
        for ((limit, block), end) in &atlas.invasions {
            let invader = populations().find(|population| model.states_of(*population).contains(&block[0]));
            if let (Some(end), Some(invader), Some(from)) = (*end, invader, place_of(*limit))
                && let Some(to) = place_of(end).filter(|to| *to != from)
                && !steps.iter().any(|step| (step.from, step.to) == (from, to))
            {
                steps.push(InvasionStep { from, to, invader, is_in_round: follows_in_round(*limit, end) });
            }
        }
        let ends: Vec<usize> = self.list.iter().filter_map(|outcome| place_of(outcome.limit)).collect();
        let communities = all
            .iter()
            .enumerate()
            .map(|(place, members)| Community { members: members.clone(), is_outcome: ends.contains(&place) });
        InvasionGraph { communities: communities.collect(), steps }
    }
}
