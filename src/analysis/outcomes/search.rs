//! The search for outcomes.
//!
//! Runs start on each face, the emptiest first, from points that spread over the scales and from both sides of
//! each unstable equilibrium. Every limit is then invaded by each block that can grow on it. A limit is an
//! outcome if none can. Where the rates cannot tell, it is one if a run with all present ends there.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::faint::test_faint_rests;
use crate::analysis::algebra::scatter;
use crate::analysis::effort::Effort;
use crate::analysis::equilibria::{MOST_STATES, Rest, Spectrum, Tendency, rests, unions};
use crate::analysis::limits::{
    Atlas, Limit, LimitKind, Openness, Prospect, attracting_round, follow, invade, start_beside,
};
use crate::analysis::setup::Setup;
use crate::analysis::system::{Freeze, NoLateForm, System, Transient, lineages, without};
use crate::base::KeepGoing;
use crate::model::Symbol;
use crate::solver::Beginning;

/// Past this many states, the work of a search would allow no run to settle.
const MOST_FOR_RUNS: usize = 1000;
/// How far a start beside an unstable equilibrium is from it, in the logarithms.
const NUDGE: f64 = 0.02;
/// How far below their scales the missing are put back, in the logarithm, to see whether a limit attracts.
const DEPTHS: [f64; 3] = [3.0, 12.0, 40.0];
/// How far above its scale each state is in the largest start.
const LARGE: f64 = 1.0;

/// Why there are no outcomes to tell of.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum NoOutcomes {
    NoLateForm(NoLateForm),
    TooManyStates { most: usize },
    Cancelled,
}

/// How far the search went.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Reach {
    EveryFace,
    /// There are too many communities to start from each. Those that invasions lead to were tried.
    SomeFaces,
    /// The work ran out.
    CutShort,
}

/// How a variable or a population fares in an outcome.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Presence {
    Gone,
    /// It keeps returning, through ever deeper troughs.
    ComesAndGoes,
    Present,
}

#[derive(Clone)]
pub(in crate::analysis) struct Outcome {
    pub limit: usize,
    /// A start with all present that leads there.
    pub start: Vec<f64>,
}

#[derive(Clone)]
pub(crate) struct Outcomes {
    pub(in crate::analysis) atlas: Atlas,
    /// The most populous first. A line of equilibria, or a family of neutral cycles, counts once.
    pub(in crate::analysis) list: Vec<Outcome>,
    /// The limit of the user's own start.
    pub(in crate::analysis) own_end: Option<usize>,
    /// The ends of runs that had not settled, and that no missing population can be shown to invade.
    pub(in crate::analysis) strays: Vec<usize>,
    /// The limits that may attract for all that the rates say, but that no run with all present has reached.
    pub(in crate::analysis) unreached: Vec<usize>,
    /// The equilibria that are unstable within their face.
    pub(in crate::analysis) saddles: Vec<Vec<f64>>,
    pub reach: Reach,
}

struct Search<'a> {
    atlas: Atlas,
    system: Arc<System>,
    keep_going: KeepGoing<'a>,
    /// For each limit that a run with all present has come to, the start of the first.
    reached: BTreeMap<usize, Vec<f64>>,
    /// The limits before this one have been invaded.
    invaded: usize,
    saddles: Vec<Vec<f64>>,
    reach: Reach,
    /// One invader at a time would lead through every sub-community, and there are too many. So all come at once.
    is_crowded: bool,
}

/// With more lineages than this, a search is crowded.
const MOST_LINEAGES_ONE_BY_ONE: usize = 8;

impl Outcomes {
    pub fn find(setup: &Setup, effort: Effort, keep_going: KeepGoing<'_>) -> Result<Self, NoOutcomes> {
        Self::find_frozen(setup, Freeze::Late, effort, keep_going)
    }

    pub(in crate::analysis) fn find_frozen(
        setup: &Setup,
        freeze: Freeze,
        effort: Effort,
        keep_going: KeepGoing<'_>,
    ) -> Result<Self, NoOutcomes> {
        if setup.model.states.len() > MOST_FOR_RUNS {
            return Err(NoOutcomes::TooManyStates { most: MOST_FOR_RUNS });
        }
        let system = Arc::new(System::frozen(setup, freeze).map_err(NoOutcomes::NoLateForm)?);
        let mut search = Search {
            atlas: Atlas::new(system.clone(), effort),
            system,
            keep_going,
            reached: BTreeMap::new(),
            invaded: 0,
            saddles: Vec::new(),
            reach: Reach::EveryFace,
            is_crowded: false,
        };
        let own_end = search.run();
        let outcomes = search.conclude(own_end);
        if keep_going() { Ok(outcomes) } else { Err(NoOutcomes::Cancelled) }
    }

    /// Whether a coefficient grows without limit, so that these are the outcomes at one late time only.
    pub fn is_of_frozen_surroundings(&self) -> bool {
        self.atlas.system.transient == Transient::Endless
    }

    pub fn has_unsettled_runs(&self) -> bool {
        !self.strays.is_empty()
    }

    pub fn count(&self) -> usize {
        self.list.len()
    }

    /// A start with all present that leads to an outcome, as the value of each state.
    pub fn start_of(&self, outcome: usize) -> &[f64] {
        &self.list[outcome].start
    }

    pub(in crate::analysis) fn limit_of(&self, outcome: usize) -> &Limit {
        &self.atlas.limits[self.list[outcome].limit]
    }

    /// How the population fares in an outcome.
    pub fn presence(&self, outcome: usize, population: usize) -> Presence {
        presence_of_population(&self.atlas, self.list[outcome].limit, population)
    }

    /// The outcome that `limit` is, or is one of.
    pub(in crate::analysis) fn outcome_at(&self, limit: &Limit, index: usize) -> Option<usize> {
        let is_same =
            |outcome: &Outcome| outcome.limit == index || are_one_family(&self.atlas.limits[outcome.limit], limit);
        self.list.iter().position(is_same)
    }
}

pub(in crate::analysis) fn presence_of_series(atlas: &Atlas, limit: usize, series: usize) -> Presence {
    let limit = &atlas.limits[limit];
    if let LimitKind::Heteroclinic(round) = &limit.kind {
        let parts = || round.iter().map(|part| presence_of_series(atlas, *part, series));
        return if parts().min() == parts().max() {
            parts().min().unwrap_or(Presence::Gone)
        } else {
            Presence::ComesAndGoes
        };
    }
    let is_present = match atlas.system.setup.model.series[series].source {
        Symbol::State(state) => limit.has(state),
        Symbol::Quantity(_) | Symbol::Parameter(_) => {
            // What is only made in one season is still present.
            let is_made = |look: usize| {
                let mut steady = limit.face.dynamics.steady();
                steady.rates(atlas.system.season() * scatter(look, 0), &limit.state);
                steady.outputs()[series] != 0.0
            };
            (0..if atlas.system.season() > 0.0 { 8 } else { 1 }).any(is_made)
        }
    };
    if is_present { Presence::Present } else { Presence::Gone }
}

/// A population is as present as the most present of its states, or if it has none, of its variables.
pub(in crate::analysis) fn presence_of_population(atlas: &Atlas, limit: usize, population: usize) -> Presence {
    let model = &atlas.system.setup.model;
    let mut series: Vec<usize> =
        model.states_of(population).into_iter().map(|state| model.series_of_state(state)).collect();
    if series.is_empty() {
        series.clone_from(&model.populations[population].variables);
    }
    series.into_iter().map(|series| presence_of_series(atlas, limit, series)).max().unwrap_or(Presence::Gone)
}

/// Whether two limits are neutral and alike, as the points on a line of equilibria are.
fn are_one_family(a: &Limit, b: &Limit) -> bool {
    let is_neutral = |limit: &Limit| limit.tendency == Tendency::Neutral;
    // Neutral cycles go round a neutral equilibrium, which is of their family too.
    is_neutral(a) && is_neutral(b) && a.face.absent == b.face.absent
}

impl Search<'_> {
    fn can_go_on(&mut self) -> bool {
        if self.atlas.work > self.atlas.effort.budget().work_on_a_search {
            self.reach = Reach::CutShort;
        }
        self.reach != Reach::CutShort && (self.keep_going)()
    }

    /// Gives the end of the user's own start.
    fn run(&mut self) -> Option<usize> {
        let system = self.system.clone();
        let effort = self.atlas.effort;
        let can_solve = system.has_equilibria() && system.states().len() <= MOST_STATES;
        let rests = if can_solve { rests(&system, effort, self.keep_going) } else { Vec::new() };
        let beside_rests: Vec<Beginning> = rests.into_iter().flat_map(|rest| self.add_rest(rest)).collect();
        let faces = self.faces();
        let (whole, smaller): (Vec<_>, Vec<_>) = faces.iter().partition(|absent| **absent == system.absent);
        // Who can be lost should be known before a run is judged. But a large model may have work for few runs only.
        let early_end = (self.reach != Reach::EveryFace).then(|| self.follow(&system.own_start));
        for absent in smaller {
            self.start_on_face(absent, effort.budget().starts_on_a_face);
        }
        let own_end = early_end.unwrap_or_else(|| self.follow(&system.own_start));
        for absent in whole {
            self.start_on_face(absent, effort.budget().starts_with_all);
        }
        for start in &beside_rests {
            self.follow(start);
        }
        self.invade_new_limits();
        test_faint_rests(&mut self.atlas, self.keep_going);
        own_end
    }

    /// Follows `count` starts that spread over the scales, and one with all that are present large at once.
    fn start_on_face(&mut self, absent: &[usize], count: usize) {
        let system = self.system.clone();
        // A run that starts with two alike may stay alike, on a saddle.
        let large = |state: usize| (system.scale(state).ceiling + LARGE + NUDGE * scatter(1, state)).exp();
        let large = system.states().into_iter().map(|state| if absent.contains(&state) { 0.0 } else { large(state) });
        let spread = (0..count).map(|index| system.sample(index, absent));
        for start in spread.chain([large.collect()]).filter_map(|state| system.start_near(state)) {
            self.follow(&start);
        }
    }

    /// The sets of states to start without, the largest first.
    fn faces(&mut self) -> Vec<Vec<usize>> {
        let system = &self.system;
        let mut groups = lineages(&system.dynamics, system.states().len());
        groups.extend(system.stocks.iter().cloned());
        groups.retain(|group| !without(group, &system.absent).is_empty());
        self.is_crowded = groups.len() > MOST_LINEAGES_ONE_BY_ONE;
        let mut faces = if groups.len() <= self.atlas.effort.budget().most_lineages {
            unions(&groups)
        } else {
            self.reach = self.reach.max(Reach::SomeFaces);
            let all = groups.concat();
            groups.iter().map(|group| without(&all, group)).chain([all.clone(), Vec::new()]).collect()
        };
        for face in &mut faces {
            face.extend(&system.absent);
            face.sort_unstable();
            face.dedup();
        }
        faces.sort_by(|a, b| b.len().cmp(&a.len()).then(a.cmp(b)));
        faces.dedup();
        faces
    }

    /// Keeps an equilibrium, and gives the starts on both sides of it if it is not stable.
    fn add_rest(&mut self, rest: Rest) -> Vec<Beginning> {
        let system = &self.system;
        let is_beyond_whole = system.shares.iter().any(|share| rest.state[*share] > 1.0 + 1e-9);
        if is_beyond_whole || !without(&system.absent, &rest.face.absent).is_empty() {
            return Vec::new();
        }
        let face = Arc::new(rest.face);
        let spectrum = Spectrum::new(system, &face.dynamics, &rest.state, &face.live);
        let nudged = |side: f64| {
            let moved = |(index, value): (usize, &f64)| value * (side * NUDGE * (2.0 * scatter(1, index) - 0.7)).exp();
            system.start_near(rest.state.iter().enumerate().map(moved).collect())
        };
        let starts = if spectrum.tendency == Tendency::Stable {
            Vec::new()
        } else {
            [1.0, -1.0].into_iter().filter_map(nudged).collect()
        };
        if spectrum.tendency == Tendency::Unstable {
            self.saddles.push(rest.state.clone());
        }
        self.atlas.add(Limit::rest(&face, rest.state, Some(&spectrum)));
        starts
    }

    fn follow(&mut self, start: &Beginning) -> Option<usize> {
        if !self.can_go_on() {
            return None;
        }
        let end = follow(&mut self.atlas, start)?;
        if self.system.absent_at(start) == self.system.absent {
            self.reached.entry(end).or_insert_with(|| start.state.clone());
        }
        Some(end)
    }

    fn invade_new_limits(&mut self) {
        let excluded = self.system.absent.clone();
        while self.invaded < self.atlas.limits.len() && self.can_go_on() {
            let limit = self.invaded;
            self.invaded += 1;
            if !self.is_worth_invading(limit) {
                continue;
            }
            if self.is_crowded && matches!(self.atlas.openness(limit, &excluded), Openness::Open) {
                let all = self.atlas.invaders(limit, &excluded).concat();
                invade(&mut self.atlas, limit, &all);
                continue;
            }
            for block in self.atlas.invaders(limit, &excluded) {
                if matches!(self.atlas.prospect(limit, &block), Prospect::Grows(_) | Prospect::Unknown)
                    && self.can_go_on()
                {
                    invade(&mut self.atlas, limit, &block);
                } else if self.atlas.prospect(limit, &block) == Prospect::Level && self.escapes(limit, &block) {
                    self.atlas.note_escape(limit, &block);
                }
            }
            match self.atlas.openness(limit, &excluded) {
                Openness::Open => {
                    if let Some(round) = attracting_round(&mut self.atlas, limit, &excluded) {
                        self.approach(round, limit);
                    }
                }
                Openness::Closed(_) | Openness::Level => self.approach(limit, limit),
                Openness::Unknown => {
                    self.approach(limit, limit);
                    self.approach_unevenly(limit);
                }
            }
        }
    }

    /// Whether a few of a block whose rate is 0 grow all the same, by their square, to a level that attracts.
    fn escapes(&mut self, limit: usize, block: &[usize]) -> bool {
        if self.atlas.limits[limit].tendency != Tendency::Stable || !self.can_go_on() {
            return false;
        }
        invade(&mut self.atlas, limit, block).is_some_and(|end| {
            let end = &self.atlas.limits[end];
            end.tendency == Tendency::Stable && end.has(block[0])
        })
    }

    /// Of a neutral family, a few members are enough: each run beside one would only find another.
    fn is_worth_invading(&self, index: usize) -> bool {
        const FEW_MEMBERS: usize = 8;
        let limit = &self.atlas.limits[index];
        let members = self.atlas.limits[..index].iter().filter(|earlier| are_one_family(earlier, limit)).count();
        limit.has_rates() && limit.tendency != Tendency::Unstable && members < FEW_MEMBERS
    }

    /// Seeks a start with all present that leads to `target`, ever nearer to the limit `beside`.
    fn approach(&mut self, target: usize, beside: usize) {
        let missing = without(&self.atlas.limits[beside].face.absent, &self.system.absent);
        let is_sure = matches!(self.atlas.limits[target].kind, LimitKind::Heteroclinic(_))
            || (self.atlas.limits[target].tendency == Tendency::Stable
                && matches!(self.atlas.openness(target, &self.system.absent), Openness::Closed(_)));
        for depth in &DEPTHS[..if is_sure { DEPTHS.len() } else { 1 }] {
            if self.reached.contains_key(&target) {
                return;
            }
            if let Some(start) = start_beside(&self.atlas, beside, &missing, *depth) {
                self.follow(&start);
                if is_sure && *depth == DEPTHS[DEPTHS.len() - 1] {
                    self.reached.entry(target).or_insert(start.state);
                }
            }
        }
    }

    /// Where the rates read a ratio of missing states, a limit may attract only the starts in which one of them is far the rarest.
    fn approach_unevenly(&mut self, limit: usize) {
        let missing = without(&self.atlas.limits[limit].face.absent, &self.system.absent);
        let blocks = self.atlas.invaders(limit, &self.system.absent);
        for rarest in blocks.iter().filter(|_| blocks.len() > 1) {
            let Some(mut start) =
                start_beside(&self.atlas, limit, &missing, DEPTHS[1]).filter(|_| !self.reached.contains_key(&limit))
            else {
                return;
            };
            for state in rarest {
                start.state[*state] *= (-DEPTHS[1]).exp();
            }
            if let Some(start) = self.system.start_near(start.state) {
                self.follow(&start);
            }
        }
    }

    fn conclude(mut self, own_end: Option<usize>) -> Outcomes {
        let excluded = self.system.absent.clone();
        let mut list: Vec<Outcome> = Vec::new();
        let mut strays = Vec::new();
        let mut unreached = Vec::new();
        // The user's own end comes first, so that it stands for its family.
        let others = (0..self.atlas.limits.len()).filter(|index| Some(*index) != own_end);
        for index in own_end.into_iter().chain(others).collect::<Vec<_>>() {
            let is_round = matches!(self.atlas.limits[index].kind, LimitKind::Heteroclinic(_));
            if self.atlas.limits[index].tendency == Tendency::Unstable || !(self.keep_going)() {
                continue;
            }
            let openness = if is_round { Openness::Unknown } else { self.atlas.openness(index, &excluded) };
            let limit = &self.atlas.limits[index];
            let is_known = |outcome: &Outcome| are_one_family(&self.atlas.limits[outcome.limit], limit);
            match (openness, self.reached.get(&index)) {
                (Openness::Open, _) => {}
                _ if limit.is_unsettled() => strays.push(index),
                _ if list.iter().any(is_known) => {}
                (_, Some(start)) => list.push(Outcome { limit: index, start: start.clone() }),
                (_, None) => unreached.push(index),
            }
        }
        let limits = &self.atlas.limits;
        let size =
            |outcome: &Outcome| limits[outcome.limit].state.iter().find(|value| **value != 0.0).copied().unwrap_or(0.0);
        let absent = |outcome: &Outcome| &limits[outcome.limit].face.absent;
        list.sort_by(|a, b| {
            absent(a).len().cmp(&absent(b).len()).then(absent(b).cmp(absent(a))).then(size(b).total_cmp(&size(a)))
        });
        Outcomes { atlas: self.atlas, list, own_end, strays, unreached, saddles: self.saddles, reach: self.reach }
    }
}
