//! Reads each population's fate off the outcomes, with its reason. This is the computed verdict.
//!
//! It is about the equations, over all starts in which the present populations are positive and each total is the same.

use std::sync::Arc;

use super::effort::Effort;
use super::equilibria::{Pattern, Tendency, equilibria};
use super::limits::{Limit, LimitKind, Prospect};
use super::outcomes::{NoOutcomes, Outcomes, Presence, Reach, presence_of_population};
use super::setup::Setup;
use super::system::{Freeze, Surroundings, System, Transient, without};
use crate::base::KeepGoing;
use crate::model::Settings;

/// What can be said of one population.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Standing {
    Persists(WhyPersists),
    DiesOut(WhyDiesOut),
    DependsOnStart(WhyDepends),
    ComesAndGoes,
    /// It starts at 0 and stays there.
    Absent,
    Unknown(WhyUnknown),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum WhyPersists {
    /// It grows from few, in every community that lacks it and cannot be invaded by another.
    Recovers,
    /// It cannot stay at 0.
    Supplied,
    /// A conserved total cannot be made up without it.
    KeptByTotal,
    GrowsWithoutLimit,
    /// The start decides its level, which is never 0.
    Neutral,
    /// No more can be said than that every run keeps it.
    EveryRunKeepsIt,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum WhyDiesOut {
    ShrinksWhenRare,
    /// Its rate when rare is 0, and it only falls ever more slowly.
    FadesSlowly,
    /// It uses up what it needs, which does not come back.
    BurnsOut,
    Harvested,
    /// It could persist without these populations.
    Excluded(Vec<usize>),
    /// It could persist without these, which bring it down and are lost with it.
    Collapse(Vec<usize>),
    /// A coefficient grows without limit.
    WorseningSurroundings,
    /// A single pulse takes all of it.
    WipedOut,
    /// No more can be said than that every run loses it.
    EveryRunLosesIt,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum WhyDepends {
    /// It is the only variable, and is lost from below this level.
    Threshold(f64),
    /// It has one rival, which is there in each outcome that lacks it.
    FirstComeWins,
    /// It shrinks once it is rare.
    CannotRecover,
    /// No more can be said than that both happen.
    BothHappen,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum WhyUnknown {
    NoOutcomes(NoOutcomes),
    /// The work ran out before every start was tried.
    SearchRanOut,
    /// Some run had not settled, and could still end either way.
    RunsDoNotSettle,
    /// The user's own run fails or goes negative, and so do all others.
    NoRunEnds,
    NegativeStart,
    /// The surroundings keep changing, too slowly or too much for their limit to decide.
    ChangingSurroundings,
    /// This start is wiped out while the surroundings still change, which another may not be.
    LostEarly,
}

/// The computed verdict on every population.
#[derive(Clone)]
pub(crate) struct Fates {
    pub standings: Vec<Standing>,
    pub outcomes: Option<Arc<Outcomes>>,
    /// In space, the wave that grows on an even state which would otherwise be stable.
    pub pattern: Option<Pattern>,
    /// The settings that it is for.
    pub settings: Settings,
}

/// The pattern that some even state is unstable to.
pub(crate) fn pattern(setup: &Setup, keep_going: KeepGoing<'_>) -> Option<Pattern> {
    setup.model.space.as_ref()?;
    equilibria(setup, keep_going).ok()?.iter().find_map(|even| even.pattern)
}

impl Fates {
    /// Adds what the card says of patterns. Tracks and maps have no need of it.
    pub fn with_pattern(mut self, setup: &Setup, keep_going: KeepGoing<'_>) -> Self {
        self.pattern = pattern(setup, keep_going);
        self
    }

    /// The verdict with all the effort there is. `None` if the model has no population.
    pub fn settled(setup: &Setup) -> Option<Self> {
        if setup.model.populations.is_empty() {
            None
        } else {
            Some(Self::find(setup, Effort::Full, &|| true)?.with_pattern(setup, &|| true))
        }
    }

    /// If the search cannot tell with `effort`, it is made again with more, up to `most_effort`. `None` if cancelled.
    pub fn with_growing_effort(
        setup: &Setup,
        effort: Effort,
        most_effort: Effort,
        keep_going: KeepGoing<'_>,
    ) -> Option<Self> {
        let fates = Self::find(setup, effort, keep_going)?;
        let wants_more = |standing: &Standing| {
            matches!(standing, Standing::Unknown(WhyUnknown::SearchRanOut | WhyUnknown::RunsDoNotSettle))
        };
        match [Effort::Survey, Effort::Full].into_iter().find(|more| *more > effort && *more <= most_effort) {
            Some(more) if fates.standings.iter().any(wants_more) => {
                Self::with_growing_effort(setup, more, most_effort, keep_going)
            }
            _ => Some(fates),
        }
    }

    /// For a population whose fate depends on the start: a start from which it persists, and one from which it is lost.
    pub fn starts_for_either_fate(&self, population: usize) -> Option<[&[f64]; 2]> {
        let outcomes = self.outcomes.as_ref().filter(|outcomes| outcomes.atlas.system.transient == Transient::None)?;
        let start_for = |wanted: Presence| {
            let outcome = (0..outcomes.count()).find(|outcome| outcomes.presence(*outcome, population) == wanted)?;
            Some(outcomes.start_of(outcome))
        };
        Some([start_for(Presence::Present)?, start_for(Presence::Gone)?])
    }

    fn find(setup: &Setup, effort: Effort, keep_going: KeepGoing<'_>) -> Option<Self> {
        let populations = 0..setup.model.populations.len();
        let mut outcomes = match Outcomes::find(setup, effort, keep_going) {
            Ok(outcomes) => outcomes,
            Err(NoOutcomes::Cancelled) => return None,
            Err(why) => {
                let standings = populations.map(|_| Standing::Unknown(WhyUnknown::NoOutcomes(why.clone()))).collect();
                return Some(Self { standings, outcomes: None, pattern: None, settings: setup.settings.clone() });
            }
        };
        let mut standings: Vec<Standing> =
            populations.map(|population| standing(setup, &mut outcomes, population)).collect();
        if outcomes.atlas.system.transient == Transient::Endless {
            let mut later = Outcomes::find_frozen(setup, Freeze::Later, effort, keep_going).ok();
            for (population, standing) in standings.iter_mut().enumerate() {
                *standing = under_endless_change(setup, standing, &mut outcomes, later.as_mut(), population);
            }
        }
        keep_going().then(|| Self {
            standings,
            outcomes: Some(Arc::new(outcomes)),
            pattern: None,
            settings: setup.settings.clone(),
        })
    }
}

fn standing(setup: &Setup, outcomes: &mut Outcomes, population: usize) -> Standing {
    let system = outcomes.atlas.system.clone();
    let states = setup.model.states_of(population);
    if !states.is_empty() && without(&states, &system.absent).is_empty() {
        return missing_from_the_start(setup, &states);
    }
    if states.iter().any(|state| setup.settings.start(&setup.model, *state) < 0.0) {
        return Standing::Unknown(WhyUnknown::NegativeStart);
    }
    let presence = |limit: &usize| presence_of_population(&outcomes.atlas, *limit, population);
    let says_nothing = |limit: &usize| {
        let limit = &outcomes.atlas.limits[*limit];
        limit.is_blow_up && !is_above_scale(&system, limit, &states)
    };
    let telling = outcomes.list.iter().map(|outcome| outcome.limit).filter(|limit| !says_nothing(limit));
    let ends: Vec<Presence> = telling.map(|limit| presence(&limit)).collect();
    let strays: Vec<Presence> = outcomes.strays.iter().map(presence).collect();
    let is_kept = ends.contains(&Presence::Present);
    let is_lost = ends.contains(&Presence::Gone);
    let returns = ends.contains(&Presence::ComesAndGoes);
    if [is_kept, is_lost, returns].into_iter().filter(|happens| *happens).count() > 1 {
        return Standing::DependsOnStart(why_it_depends(outcomes, population));
    }

    // A run that has not settled is harmless if every limit that lacks the population is sure to be left again.
    let may_be_lost =
        |limit: &usize| presence(limit) == Presence::Gone || outcomes.atlas.limits[*limit].kind == LimitKind::Unbounded;
    let has_way_out = outcomes.unreached.iter().any(may_be_lost);
    let is_in_doubt = if is_lost || returns {
        strays.contains(&Presence::Present)
    } else {
        strays.contains(&Presence::Gone) || (has_way_out && !strays.is_empty())
    };
    if outcomes.reach == Reach::CutShort {
        Standing::Unknown(WhyUnknown::SearchRanOut)
    } else if is_in_doubt {
        Standing::Unknown(WhyUnknown::RunsDoNotSettle)
    } else if outcomes.own_end.as_ref().is_none_or(says_nothing) {
        Standing::Unknown(WhyUnknown::NoRunEnds)
    } else if returns {
        Standing::ComesAndGoes
    } else if is_lost {
        Standing::DiesOut(why_it_dies_out(outcomes, population))
    } else if ends.is_empty() && strays.is_empty() {
        Standing::Unknown(WhyUnknown::RunsDoNotSettle)
    } else if system.transient == Transient::Fades && is_held_by_nothing(outcomes, &states) {
        Standing::Unknown(WhyUnknown::ChangingSurroundings)
    } else {
        Standing::Persists(why_it_persists(outcomes, population))
    }
}

fn is_above_scale(system: &System, limit: &Limit, states: &[usize]) -> bool {
    states.iter().any(|state| limit.extents[*state].logs.low > system.scale(*state).ceiling)
}

/// The standing of a population that is at 0 once any transient is over.
fn missing_from_the_start(setup: &Setup, states: &[usize]) -> Standing {
    /// A start that is so many times larger would survive a pulse that takes a fixed amount.
    const MANY_TIMES: f64 = 1e9;
    let largest = states.iter().map(|state| setup.settings.start(&setup.model, *state)).fold(0.0, f64::max);
    if largest == 0.0 {
        return Standing::Absent;
    }
    let mut larger = setup.clone();
    larger.set_start(states, MANY_TIMES * largest);
    match System::new(&larger) {
        Ok(system) if without(states, &system.absent).is_empty() && system.transient != Transient::None => {
            Standing::DiesOut(WhyDiesOut::WipedOut)
        }
        _ => Standing::Unknown(WhyUnknown::LostEarly),
    }
}

/// Whether nothing draws the states back to their level, so that even a fading loss could take them to 0.
fn is_held_by_nothing(outcomes: &Outcomes, states: &[usize]) -> bool {
    let system = &outcomes.atlas.system;
    let is_pinned = system
        .totals
        .iter()
        .any(|total| (0..total.weights.len()).all(|state| total.weights[state] == 0.0 || states.contains(&state)));
    is_pinned || (0..outcomes.count()).any(|outcome| outcomes.limit_of(outcome).tendency == Tendency::Neutral)
}

/// With a coefficient that grows for ever, a fate counts if it is the same at two late times. A level that keeps falling is a loss.
fn under_endless_change(
    setup: &Setup,
    late: &Standing,
    outcomes: &mut Outcomes,
    later: Option<&mut Outcomes>,
    population: usize,
) -> Standing {
    /// The change of a level's logarithm between the two times that is a fall, and the one that is none.
    const FALL: f64 = -2.0;
    const NO_FALL: f64 = -0.01;
    let unknown = Standing::Unknown(WhyUnknown::ChangingSurroundings);
    let Some(later) = later else {
        return unknown;
    };
    let states = setup.model.states_of(population);
    let level = |outcomes: &Outcomes| {
        let highest = |outcome: usize| {
            states
                .iter()
                .map(|state| outcomes.limit_of(outcome).extents[*state].logs.high)
                .fold(f64::NEG_INFINITY, f64::max)
        };
        (0..outcomes.count()).map(highest).fold(f64::INFINITY, f64::min)
    };
    match (late, standing(setup, later, population)) {
        (Standing::Absent, _) => Standing::Absent,
        // A loss at a rate that fades faster than 1/t adds up to only so much.
        (Standing::DiesOut(_), Standing::DiesOut(_))
            if loss_so_far(later, population) >= 0.99 * loss_so_far(outcomes, population) =>
        {
            Standing::DiesOut(WhyDiesOut::WorseningSurroundings)
        }
        (Standing::Persists(_), Standing::Persists(why)) => match level(later) - level(outcomes) {
            ..FALL => Standing::DiesOut(WhyDiesOut::WorseningSurroundings),
            NO_FALL.. => Standing::Persists(why),
            _ => unknown,
        },
        _ => unknown,
    }
}

/// The slowest rate at which the population shrinks in any outcome, times the time at which the surroundings are frozen.
/// NaN if it has no such rate.
fn loss_so_far(outcomes: &mut Outcomes, population: usize) -> f64 {
    let mut slowest = f64::INFINITY;
    for outcome in 0..outcomes.count() {
        let Prospect::Shrinks(rate) = prospect(outcomes, outcomes.list[outcome].limit, population) else {
            return f64::NAN;
        };
        slowest = slowest.min(-rate);
    }
    slowest * outcomes.atlas.system.frozen_at
}

/// The limits that are stable on their own face, and in which `population` fares as `wanted`.
fn limits_where(outcomes: &Outcomes, population: usize, wanted: Presence) -> Vec<usize> {
    let limits = &outcomes.atlas.limits;
    let fits = |index: &usize| {
        limits[*index].tendency != Tendency::Unstable
            && !limits[*index].is_unsettled()
            && presence_of_population(&outcomes.atlas, *index, population) == wanted
    };
    (0..limits.len()).filter(fits).collect()
}

/// What the population would do from few on `limit`: the best that any of its blocks would.
fn prospect(outcomes: &mut Outcomes, limit: usize, population: usize) -> Prospect {
    let system = outcomes.atlas.system.clone();
    let states = system.setup.model.states_of(population);
    let mut blocks = outcomes.atlas.invaders(limit, &system.absent);
    blocks.retain(|block| block.iter().any(|state| states.contains(state)));
    let rank = |prospect: &Prospect| match prospect {
        Prospect::Shrinks(_) => 0,
        Prospect::Level => 1,
        Prospect::Unknown => 2,
        Prospect::Grows(_) => 3,
    };
    blocks.iter().map(|block| outcomes.atlas.prospect(limit, block)).max_by_key(rank).unwrap_or(Prospect::Unknown)
}

/// The populations that are present on `limit`.
fn members(outcomes: &Outcomes, limit: usize) -> Vec<usize> {
    let populations = 0..outcomes.atlas.system.setup.model.populations.len();
    populations
        .filter(|population| presence_of_population(&outcomes.atlas, limit, *population) != Presence::Gone)
        .collect()
}

fn why_it_persists(outcomes: &mut Outcomes, population: usize) -> WhyPersists {
    let system = outcomes.atlas.system.clone();
    let states = system.setup.model.states_of(population);
    let soars = |outcome: usize| {
        let limit = outcomes.limit_of(outcome);
        limit.kind == LimitKind::Unbounded && is_above_scale(&system, limit, &states)
    };
    if outcomes.count() > 0 && (0..outcomes.count()).all(soars) {
        return WhyPersists::GrowsWithoutLimit;
    }
    if (0..outcomes.count()).any(|outcome| outcomes.limit_of(outcome).tendency == Tendency::Neutral) {
        return WhyPersists::Neutral;
    }
    let lacking = limits_where(outcomes, population, Presence::Gone);
    let can_be_zero = without(&states, &system.dynamics.part_kept_at_zero(&system.states())).is_empty();
    let may_attract = outcomes.unreached.iter().any(|limit| lacking.contains(limit));
    if !can_be_zero && lacking.is_empty() && system.totals.is_empty() {
        WhyPersists::Supplied
    } else if lacking.is_empty() && !system.totals.is_empty() {
        WhyPersists::KeptByTotal
    } else if !may_attract
        && lacking.iter().any(|limit| matches!(prospect(outcomes, *limit, population), Prospect::Grows(_)))
    {
        WhyPersists::Recovers
    } else {
        WhyPersists::EveryRunKeepsIt
    }
}

fn why_it_dies_out(outcomes: &mut Outcomes, population: usize) -> WhyDiesOut {
    let system = outcomes.atlas.system.clone();
    if system.stocks.contains(&system.setup.model.states_of(population)) {
        return WhyDiesOut::Harvested;
    }
    let ends: Vec<usize> = outcomes.list.iter().map(|outcome| outcome.limit).collect();
    // Whoever is missing where it can stand alone has ousted it.
    if let Some(refuge) = limits_where(outcomes, population, Presence::Present)
        .into_iter()
        .max_by_key(|limit| members(outcomes, *limit).len())
    {
        let with_it = members(outcomes, refuge);
        let model = &system.setup.model;
        let matters = |other: &usize| system.has_effect(&model.states_of(*other), &model.states_of(population));
        let mut winners = without(&members(outcomes, ends[0]), &with_it);
        winners.retain(matters);
        let everyone: Vec<usize> =
            (0..model.populations.len()).filter(|other| !is_absent(outcomes, *other)).filter(matters).collect();
        let others = without(&everyone, &with_it);
        if ends.len() == 1 && !winners.is_empty() {
            // A winner that cannot invade it has only come after whoever did.
            let mut cannot_invade =
                |winner: &usize| matches!(prospect(outcomes, refuge, *winner), Prospect::Shrinks(_));
            let is_heir = winners.iter().all(&mut cannot_invade);
            return if is_heir { WhyDiesOut::EveryRunLosesIt } else { WhyDiesOut::Excluded(winners) };
        } else if ends.len() == 1 && !others.is_empty() {
            return WhyDiesOut::Collapse(others);
        }
    }
    let is_on_line = |limit: usize| {
        outcomes.atlas.limits[limit].tendency == Tendency::Neutral
            && outcomes.atlas.limits[limit].period().is_none_or(|_| system.surroundings != Surroundings::Constant)
    };
    if ends.iter().any(|end| is_on_line(*end)) {
        let lacking = limits_where(outcomes, population, Presence::Gone);
        if lacking.into_iter().any(|limit| matches!(prospect(outcomes, limit, population), Prospect::Grows(_))) {
            return WhyDiesOut::BurnsOut;
        }
    }
    let prospects: Vec<Prospect> = ends.iter().map(|end| prospect(outcomes, *end, population)).collect();
    if prospects.iter().all(|prospect| matches!(prospect, Prospect::Shrinks(_))) {
        WhyDiesOut::ShrinksWhenRare
    } else if prospects.iter().all(|prospect| *prospect == Prospect::Level) {
        WhyDiesOut::FadesSlowly
    } else {
        WhyDiesOut::EveryRunLosesIt
    }
}

fn is_absent(outcomes: &Outcomes, population: usize) -> bool {
    let system = &outcomes.atlas.system;
    without(&system.setup.model.states_of(population), &system.absent).is_empty()
}

fn why_it_depends(outcomes: &mut Outcomes, population: usize) -> WhyDepends {
    let system = outcomes.atlas.system.clone();
    let lowest_saddle = outcomes.saddles.iter().map(|state| state[0]).filter(|level| *level > 0.0).reduce(f64::min);
    if let Some(level) = lowest_saddle.filter(|_| system.states().len() == 1 && !system.dynamics.has_memory()) {
        return WhyDepends::Threshold(level);
    }
    let (kept, lost): (Vec<usize>, Vec<usize>) = outcomes
        .list
        .iter()
        .map(|outcome| outcome.limit)
        .partition(|limit| members(outcomes, *limit).contains(&population));
    let has_rival = |lost: &usize| {
        kept.iter().any(|kept| !without(&members(outcomes, *lost), &members(outcomes, *kept)).is_empty())
    };
    let is_at_stake = |other: &usize| {
        let is_member = |limit: &usize| members(outcomes, *limit).contains(other);
        kept.iter().chain(&lost).any(is_member) && !kept.iter().chain(&lost).all(is_member)
    };
    let rivals = (0..system.setup.model.populations.len()).filter(is_at_stake).count();
    if rivals == 2 && !lost.is_empty() && lost.iter().all(has_rival) {
        WhyDepends::FirstComeWins
    } else if !lost.is_empty()
        && lost.iter().all(|limit| matches!(prospect(outcomes, *limit, population), Prospect::Shrinks(_)))
    {
        WhyDepends::CannotRecover
    } else {
        WhyDepends::BothHappen
    }
}
