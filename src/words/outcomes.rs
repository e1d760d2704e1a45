//! What an outcome, a community and a region of the map are called.

use super::headline::{ruling_words, short_name};
use crate::analysis::{OutcomeKind, Presence, Reach, Ruling};
use crate::base::listed;
use crate::base::numbers::brief;
use crate::model::{Interval, Model};

pub(crate) fn kind_words(kind: OutcomeKind) -> &'static str {
    match kind {
        OutcomeKind::Equilibrium => "an equilibrium",
        OutcomeKind::Cycle => "a cycle",
        OutcomeKind::Quasiperiodic => "cycles that never quite repeat",
        OutcomeKind::Chaos => "chaos",
        OutcomeKind::Heteroclinic => "each in turn, ever more slowly",
        OutcomeKind::Unbounded => "growth without limit",
    }
}

/// How far a search went, if it did not go everywhere.
pub(crate) fn reach_words(reach: Reach) -> Option<&'static str> {
    match reach {
        Reach::EveryFace => None,
        Reach::SomeFaces => {
            Some("There are too many communities to start from each: those that invasions lead to were tried.")
        }
        Reach::CutShort => Some("The search ran out, so there may be more outcomes."),
    }
}

fn names(model: &Model, populations: impl Iterator<Item = usize>) -> String {
    let names: Vec<String> = populations.map(|population| short_name(model, &model.populations[population])).collect();
    listed(&names.iter().map(String::as_str).collect::<Vec<_>>())
}

/// The name of a community, such as "prey and predator".
pub(crate) fn community_name(model: &Model, members: &[usize]) -> String {
    if members.is_empty() { "none".to_owned() } else { names(model, members.iter().copied()) }
}

/// A name for each outcome: what becomes of the populations that fare differently in them, or else the level of `series`.
pub(crate) fn basin_names(model: &Model, outcomes: &[(Vec<Presence>, Vec<Interval>)], series: usize) -> Vec<String> {
    let differs =
        |population: &usize| outcomes.iter().any(|(fares, _)| fares[*population] != outcomes[0].0[*population]);
    let at_stake: Vec<usize> = (0..model.populations.len()).filter(differs).collect();
    let name = |(fares, ranges): &(Vec<Presence>, Vec<Interval>)| {
        let kept: Vec<usize> =
            at_stake.iter().copied().filter(|population| fares[*population] != Presence::Gone).collect();
        let has_twin = outcomes.iter().filter(|(others, _)| others == fares).count() > 1;
        match (ranges.get(series), &at_stake[..], kept.len()) {
            (Some(range), ..) if has_twin => level_words(&model.series[series].name, *range),
            (_, [only], 0) => format!("{} dies out", names(model, [*only].into_iter())),
            (_, [only], _) => format!("{} persists", names(model, [*only].into_iter())),
            (_, [_, _], 0) => "both die out".to_owned(),
            (_, [_, _], 2) => "both persist".to_owned(),
            (_, _, 0) => format!("{} die out", names(model, at_stake.iter().copied())),
            (_, _, 1) => format!("{} wins", names(model, kept.into_iter())),
            _ => format!("{} persist", names(model, kept.into_iter())),
        }
    };
    outcomes.iter().map(name).collect()
}

fn level_words(name: &str, range: Interval) -> String {
    let [low, high] = [range.low, range.high].map(|end| brief(end, 2));
    if low == high { format!("{name} ends at {low}") } else { format!("{name} ends at {low} to {high}") }
}

/// The name of a region of the map, which has these `rulings` on `populations`. `varies` says which differ from region to region.
pub(crate) fn region_name(model: &Model, populations: &[usize], rulings: &[Ruling], varies: &[bool]) -> String {
    let mut at_stake: Vec<(usize, Ruling)> = (0..populations.len())
        .filter(|index| varies[*index])
        .map(|index| (populations[index], rulings[index]))
        .collect();
    at_stake.sort_by_key(|(population, _)| *population);
    let with = |wanted: Ruling| {
        at_stake.iter().filter(move |(_, ruling)| *ruling == wanted).map(|(population, _)| *population)
    };
    let [kept, lost] = [Ruling::Persists, Ruling::DiesOut].map(|ruling| with(ruling).count());
    let open = at_stake.iter().find(|(_, ruling)| ruling.fate().is_none());
    match (at_stake.len(), kept, open) {
        (0 | 1, ..) if at_stake.iter().all(|(population, _)| *population == populations[0]) => {
            ruling_words(rulings[0]).to_owned()
        }
        (1, ..) => format!("{}: {}", names(model, [at_stake[0].0].into_iter()), ruling_words(at_stake[0].1)),
        (_, _, Some((_, ruling))) => ruling_words(*ruling).to_owned(),
        (2, 2, _) => "both persist".to_owned(),
        (2, 0, _) => "both die out".to_owned(),
        (_, 0, _) => "all die out".to_owned(),
        _ if lost == 0 => "all persist".to_owned(),
        _ => format!("only {}", names(model, with(Ruling::Persists))),
    }
}
