//! The values of a slider at which something changes, and the verdict between them.

use std::sync::Arc;

use rayon::prelude::*;

use super::branches::{Branch, BranchFinder};
use super::changes::{Change, Sample, between, changes, lasting, samples, stretches};
use super::crossing::{Crossing, CrossingKind, Stretch};
use crate::analysis::effort::Effort;
use crate::analysis::equilibria::{MOST_STATES, Tendency, rests};
use crate::analysis::growth_when_rare::growth;
use crate::analysis::limits::{Atlas, Growth, Limit, LimitKind, follow};
use crate::analysis::outcomes::Outcomes;
use crate::analysis::setup::Setup;
use crate::analysis::system::System;
use crate::analysis::theorems::proved_fates;
use crate::analysis::verdict::{Ruling, Rulings};
use crate::base::KeepGoing;
use crate::model::Sweep;

/// A range that spans this factor is also searched on a logarithmic scale.
const WIDE: f64 = 30.0;
/// The verdict is bisected no finer than this, as runs take ever longer to settle near a change.
const FINEST_FATE: f64 = 5e-5;
/// The grid moves a threshold by about this share, so it is bisected no finer.
const FINEST_IN_SPACE: f64 = 2e-5;
/// The verdict is looked at this share of the range to each side of a crossing, to see whether that explains a change.
const BESIDE: f64 = 2e-3;
/// Equilibria are sought at so many values.
const REST_SEEDS: usize = 7;

/// How closely a slider is scanned.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ScanPlan {
    pub effort: Effort,
    /// The values at which the theorems and growth when rare are looked at, and those for the verdict.
    pub points: usize,
    pub verdict_points: usize,
    /// Whether to follow every branch. Otherwise a cycle is followed only where the outcomes hint at a fold or a doubling.
    pub follows_all: bool,
}

/// What a scan looks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sought {
    Theorems,
    Invasions,
    Branches,
    Fates,
}

/// What a slider does to some populations.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Scan {
    pub sweep: Sweep,
    /// The verdict on the first population, in order.
    pub stretches: Vec<Stretch>,
    pub crossings: Vec<Crossing>,
    pub branches: Vec<Branch>,
    /// What the work or the time ran out on, so that some crossings may be missing.
    pub unfinished: Vec<Sought>,
    /// The values at which a verdict is unknown.
    pub unknown_at: Vec<f64>,
}

impl ScanPlan {
    pub const FULL: Self = Self { effort: Effort::Full, points: 201, verdict_points: 41, follows_all: true };

    /// Each run in space costs as much as a hundred others, so fewer values are tried.
    fn in_space(self) -> Self {
        const THINNING: usize = 4;
        const FEWEST: usize = 5;
        let thinned = |points: usize| (points / THINNING).max(FEWEST);
        Self { points: thinned(self.points), verdict_points: thinned(self.verdict_points), ..self }
    }
}

/// The ends of runs at one value.
pub(super) struct Ends {
    pub value: f64,
    pub atlas: Atlas,
    pub limits: Vec<usize>,
}

impl Ends {
    pub fn all(&self) -> impl Iterator<Item = &Limit> {
        self.limits.iter().map(|index| &self.atlas.limits[*index])
    }

    fn has_neutral_family(&self) -> bool {
        self.all().any(|limit| limit.tendency == Tendency::Neutral)
    }
}

struct Scanner<'a> {
    setup: &'a Setup,
    sweep: Sweep,
    populations: &'a [usize],
    plan: ScanPlan,
    keep_going: KeepGoing<'a>,
}

/// If `keep_going` stops it, it gives what it has, and says what is unfinished.
pub(crate) fn scan(
    setup: &Setup,
    sweep: Sweep,
    populations: &[usize],
    plan: ScanPlan,
    keep_going: KeepGoing<'_>,
) -> Scan {
    scan_with_ends(setup, sweep, populations, plan, keep_going).0
}

pub(super) fn scan_with_ends(
    setup: &Setup,
    sweep: Sweep,
    populations: &[usize],
    plan: ScanPlan,
    keep_going: KeepGoing<'_>,
) -> (Scan, Vec<Ends>) {
    let plan = if setup.model.space.is_some() { plan.in_space() } else { plan };
    let scanner = Scanner { setup, sweep, populations, plan, keep_going };
    let mut unfinished = Vec::new();
    let mut note = |sought: Sought, is_finished: bool| {
        if !is_finished || !keep_going() {
            unfinished.push(sought);
        }
    };
    let mut crossings = scanner.theorem_crossings();
    note(Sought::Theorems, true);
    if plan.effort > Effort::Glance {
        crossings.extend(populations.iter().flat_map(|population| scanner.invasion_crossings(*population)));
        note(Sought::Invasions, true);
    }

    let values = scanner.values(plan.verdict_points);
    let (verdicts, ends): (Vec<_>, Vec<_>) = values.par_iter().map(|value| scanner.look_at(*value)).unzip();
    let ends: Vec<Ends> = ends.into_iter().flatten().collect();
    let mut finder =
        BranchFinder::new(setup, Sweep { log: scanner.is_wide() || sweep.log, ..sweep }, plan.effort, keep_going);
    if finder.has_work_left() {
        scanner.follow_branches(&mut finder, &ends);
        crossings.extend(finder.crossings());
    }
    note(Sought::Branches, finder.has_work_left());

    let mut unknown_at: Vec<f64> = values
        .iter()
        .zip(&verdicts)
        .filter(|(_, rulings)| is_unknown(rulings.as_deref()))
        .map(|(value, _)| *value)
        .collect();
    let known = values.iter().zip(verdicts).filter_map(|(value, class)| {
        Some(Sample { value: *value, class: class.filter(|class| !is_unknown(Some(class)))? })
    });
    let known: Vec<_> = known.collect();
    let stretches = scanner.add_fates(&values, known.clone(), &mut crossings);
    note(Sought::Fates, true);
    if plan.effort == Effort::Full {
        unknown_at.retain(|value| !scanner.is_like_a_neighbour(*value, &known));
    }
    crossings.sort_by(|a, b| a.value.total_cmp(&b.value));
    (Scan { sweep, stretches, crossings, branches: finder.branches, unfinished, unknown_at }, ends)
}

fn is_unknown(rulings: Option<&[Ruling]>) -> bool {
    rulings.is_some_and(|rulings| rulings.contains(&Ruling::Unknown))
}

impl Scanner<'_> {
    fn is_wide(&self) -> bool {
        let [low, high] = self.sweep.range;
        low > 0.0 && high > WIDE * low
    }

    /// Over a wide range, the small values get their share too.
    fn values(&self, count: usize) -> Vec<f64> {
        let mut values = self.sweep.values(count);
        if self.is_wide() && !self.sweep.log {
            values.extend(Sweep { log: true, ..self.sweep }.values(count / 3));
            values.sort_by(f64::total_cmp);
            values.dedup();
        }
        values
    }

    fn at(&self, value: f64) -> Option<Setup> {
        if (self.keep_going)() { self.setup.turned(&[(self.sweep.dial, value)]).ok() } else { None }
    }

    fn precision(&self) -> f64 {
        let precision = self.plan.effort.budget().threshold_precision;
        if self.setup.model.space.is_some() { precision.max(FINEST_IN_SPACE) } else { precision }
    }

    fn theorem_crossings(&self) -> Vec<Crossing> {
        if self.setup.model.theorems.is_empty() {
            return Vec::new();
        }
        let proved = |value: f64| proved_fates(&self.at(value)?);
        let all = samples(&self.values(self.plan.points), &proved);
        let mut crossings = Vec::new();
        for &population in self.populations {
            let own: Vec<_> =
                all.iter().map(|sample| Sample { value: sample.value, class: sample.class[population] }).collect();
            for Change { value, below, above } in
                changes(&own, self.sweep.range, self.precision(), &|value| Some(proved(value)?[population]))
            {
                crossings.push(Crossing::new(value, CrossingKind::Theorem(population, [below, above])));
            }
        }
        crossings
    }

    fn invasion_crossings(&self, population: usize) -> Vec<Crossing> {
        // Far from a threshold, little effort is enough to tell the sign.
        let grows = |value: f64, most: Effort| {
            let setup = self.at(value)?;
            let is_clear = |growth: &Growth| growth.is_settled && growth.rate.abs() > 100.0 * growth.spread;
            let mut less = [Effort::Glance, Effort::Survey].into_iter().filter(|effort| *effort < most);
            let quick = less.find_map(|effort| growth(&setup, population, effort).ok().filter(is_clear));
            quick.or_else(|| growth(&setup, population, most).ok())?.grows()
        };
        let known = samples(&self.values(self.plan.points), &|value| grows(value, Effort::Survey));
        let found = changes(&known, self.sweep.range, self.precision(), &|value| grows(value, self.plan.effort));
        found
            .into_iter()
            .map(|change| Crossing::new(change.value, CrossingKind::Invasion(population, change.above)))
            .collect()
    }

    fn efforts(&self) -> [Effort; 2] {
        match self.plan.effort {
            Effort::Frame | Effort::Glance => [Effort::Glance; 2],
            Effort::Survey => [Effort::Glance, Effort::Survey],
            Effort::Full => [Effort::Survey; 2],
        }
    }

    /// The rulings at one value, and the ends of runs there.
    fn look_at(&self, value: f64) -> (Option<Vec<Ruling>>, Option<Ends>) {
        let Some(setup) = self.at(value) else {
            return (None, None);
        };
        let Some(Rulings { each, fates }) = Rulings::new(&setup, self.populations, self.efforts(), self.keep_going)
        else {
            return (None, None);
        };
        let mut outcomes = fates.and_then(|fates| fates.outcomes);
        if outcomes.is_none() && self.plan.follows_all {
            outcomes = Outcomes::find(&setup, Effort::Survey, self.keep_going).ok().map(Arc::new);
        }
        let ends = match outcomes.map(Arc::unwrap_or_clone) {
            Some(Outcomes { atlas, list, strays, .. }) => {
                Some(Ends { value, atlas, limits: list.iter().map(|outcome| outcome.limit).chain(strays).collect() })
            }
            None if self.plan.effort > Effort::Glance => own_end(&setup, value),
            None => None,
        };
        (Some(each), ends)
    }

    fn follow_branches(&self, finder: &mut BranchFinder<'_>, ends: &[Ends]) {
        let limits = || ends.iter().flat_map(|ends| ends.all().map(move |limit| (ends, limit)));
        for (ends, limit) in
            limits().filter(|(_, limit)| limit.kind == LimitKind::Rest && limit.tendency != Tendency::Neutral)
        {
            finder.follow(ends.value, &ends.atlas, limit);
        }
        // A cycle may hide an equilibrium whose Hopf point lies between two values, so the unstable ones are sought too.
        let seeds = if self.plan.follows_all { REST_SEEDS } else { 0 };
        for share in
            (0..seeds).map(|seed| (seed as f64 + 0.47) / seeds as f64).chain([0.002, 0.998].into_iter().take(seeds))
        {
            self.follow_rests(finder, self.sweep.at(share));
        }

        // Among neutral cycles, one may pass for stable. They form no branch.
        let ends: Vec<&Ends> = ends.iter().filter(|ends| !ends.has_neutral_family()).collect();
        let limits = || ends.iter().flat_map(|ends| ends.all().map(move |limit| (ends, limit)));
        let mut cycles: Vec<_> = limits().filter(|(_, limit)| is_stable_cycle(limit)).collect();
        cycles.sort_by_key(|(_, limit)| (turns(limit), limit.face.absent.len()));
        // With a delay, each point takes dozens of runs.
        let is_followed_whole = |limit: &Limit| self.plan.follows_all && !limit.face.dynamics.has_memory();
        for (ends, limit) in cycles.into_iter().filter(|(_, limit)| is_followed_whole(limit)) {
            finder.follow(ends.value, &ends.atlas, limit);
        }
        let settled: Vec<&Ends> = ends.iter().copied().filter(|ends| !ends.all().any(Limit::is_unsettled)).collect();
        for pair in settled.windows(2).filter(|pair| hint_at_fold_or_flip(pair[0], pair[1])) {
            finder.within = [pair[0].value, pair[1].value];
            let mut cycles: Vec<_> = pair.iter().flat_map(|ends| ends.all().map(move |limit| (ends, limit))).collect();
            cycles.retain(|(_, limit)| is_stable_cycle(limit) && !is_followed_whole(limit));
            let fewest_turns = cycles.iter().map(|(_, limit)| turns(limit)).min();
            let is_fold = pair[0].limits.len() != pair[1].limits.len();
            for (ends, limit) in cycles.into_iter().filter(|(_, limit)| is_fold || Some(turns(limit)) == fewest_turns) {
                finder.follow(ends.value, &ends.atlas, limit);
            }
        }
    }

    fn follow_rests(&self, finder: &mut BranchFinder<'_>, value: f64) {
        let system = self.at(value).and_then(|setup| System::new(&setup).ok());
        let Some(system) = system.filter(|system| system.has_equilibria() && system.states().len() <= MOST_STATES)
        else {
            return;
        };
        let atlas = Atlas::new(Arc::new(system), Effort::Survey);
        for rest in rests(&atlas.system, Effort::Survey, self.keep_going) {
            if !rest.is_one_of_many && atlas.system.absent.iter().all(|state| rest.face.absent.contains(state)) {
                finder.follow(value, &atlas, &Limit::rest(&Arc::new(rest.face), rest.state, None));
            }
        }
    }

    /// Whether full effort finds the same verdict at `value` as at one of the known values beside it.
    fn is_like_a_neighbour(&self, value: f64, known: &[Sample<Vec<Ruling>>]) -> bool {
        let next = known.partition_point(|sample| sample.value < value);
        let rulings =
            self.at(value).and_then(|setup| Rulings::new(&setup, self.populations, [Effort::Full; 2], self.keep_going));
        rulings.is_some_and(|rulings| {
            known[next.saturating_sub(1)..known.len().min(next + 1)].iter().any(|sample| sample.class == rulings.each)
        })
    }

    /// Notes each change of the verdict on the crossing that explains it, or else adds one. Gives the first population's stretches.
    fn add_fates(
        &self,
        values: &[f64],
        known: Vec<Sample<Vec<Ruling>>>,
        crossings: &mut Vec<Crossing>,
    ) -> Vec<Stretch> {
        if self.populations.is_empty() {
            return Vec::new();
        }
        let of_first: Vec<_> =
            known.iter().map(|sample| Sample { value: sample.value, class: sample.class[0] }).collect();
        let found = self.changes_of_verdict(known, crossings);
        for change in &found {
            let changed = || (0..self.populations.len()).filter(|index| change.below[*index] != change.above[*index]);
            let explained = self.explanation(crossings, [change.value; 2]).unwrap_or_else(|| {
                let first = changed().next().unwrap_or(0);
                crossings.push(Crossing::new(
                    change.value,
                    CrossingKind::Fate(self.populations[first], [change.below[first], change.above[first]]),
                ));
                crossings.len() - 1
            });
            let crossing = &mut crossings[explained];
            let mut above = changed().map(|index| (self.populations[index], change.above[index]));
            crossing.also = above.find(|(population, ruling)| !crossing.implies(*population, *ruling));
        }
        let changes: Vec<_> = found
            .iter()
            .map(|change| Change { value: change.value, below: change.below[0], above: change.above[0] })
            .collect();
        stretches(values, &of_first, &changes)
    }

    /// The index of the crossing from `low` to `high` that best explains a change of the verdict.
    fn explanation(&self, crossings: &[Crossing], [low, high]: [f64; 2]) -> Option<usize> {
        // A crossing on a sample may lie to either side of it, by as much as it is uncertain.
        let margin = |value: f64| 2.0 * self.precision() * value.abs();
        let rank = |crossing: &Crossing| match crossing.change {
            _ if !(low - margin(low)..=high + margin(high)).contains(&crossing.value) => None,
            CrossingKind::Invasion(..) | CrossingKind::Fold { .. } | CrossingKind::Fate(..) => Some(0),
            CrossingKind::Hopf(_) => Some(1),
            CrossingKind::Theorem(..) => Some(2),
            CrossingKind::Flip(_) => None,
        };
        crossings
            .iter()
            .enumerate()
            .filter_map(|(index, crossing)| Some((rank(crossing)?, index)))
            .min()
            .map(|(_, index)| index)
    }

    /// A change that lies close beside one of `others` is put on it, and any other is bisected.
    fn changes_of_verdict(&self, mut known: Vec<Sample<Vec<Ruling>>>, others: &[Crossing]) -> Vec<Change<Vec<Ruling>>> {
        let rulings = |value: f64| {
            let rulings = Rulings::new(&self.at(value)?, self.populations, self.efforts(), self.keep_going)?.each;
            Some(rulings).filter(|rulings| !is_unknown(Some(rulings)))
        };
        let within = |low: f64, high: f64| others.iter().filter(move |crossing| (low..=high).contains(&crossing.value));
        let mut beside = Vec::new();
        for pair in known
            .windows(2)
            .filter(|pair| pair[0].class != pair[1].class || within(pair[0].value, pair[1].value).count() > 1)
        {
            let [low, high] = [pair[0].value, pair[1].value];
            let distance = BESIDE * (high - low) * self.plan.verdict_points as f64;
            beside.extend(
                within(low, high)
                    .flat_map(|crossing| [crossing.value - distance, crossing.value + distance])
                    .filter(|value| low < *value && *value < high),
            );
        }
        beside.sort_by(f64::total_cmp);
        beside.dedup_by(|a, b| (*a - *b).abs() < FINEST_FATE * a.abs());
        known.extend(samples(&beside, &rulings));
        known.sort_by(|a, b| a.value.total_cmp(&b.value));

        let precision = self.precision().max(FINEST_FATE);
        let changes_in = |pair: &[Sample<Vec<Ruling>>]| match self.explanation(others, [pair[0].value, pair[1].value]) {
            _ if pair[0].class == pair[1].class => Vec::new(),
            Some(index) => {
                vec![Change { value: others[index].value, below: pair[0].class.clone(), above: pair[1].class.clone() }]
            }
            None => between(&pair[0], &pair[1], precision, &rulings),
        };
        lasting(known.par_windows(2).flat_map_iter(changes_in).collect(), self.sweep.range, precision)
    }
}

/// A course that wanders counts as having more turns than any cycle.
fn turns(limit: &Limit) -> usize {
    match limit.kind {
        LimitKind::Cycle { turns, .. } => turns,
        LimitKind::Wandering => usize::MAX,
        _ => 0,
    }
}

fn is_stable_cycle(limit: &Limit) -> bool {
    limit.period().is_some() && limit.tendency == Tendency::Stable
}

/// Whether there are more outcomes at one value than at the other, or a cycle has more turns.
fn hint_at_fold_or_flip(a: &Ends, b: &Ends) -> bool {
    let has_doubled =
        |a: &Limit, b: &Limit| a.face.absent == b.face.absent && turns(a) != turns(b) && turns(a).min(turns(b)) > 0;
    a.limits.len() != b.limits.len() || a.all().zip(b.all()).any(|(a, b)| has_doubled(a, b))
}

/// Where the user's own start ends.
fn own_end(setup: &Setup, value: f64) -> Option<Ends> {
    let system = Arc::new(System::new(setup).ok()?);
    let mut atlas = Atlas::new(system.clone(), Effort::Glance);
    let end = follow(&mut atlas, &system.own_start)?;
    Some(Ends { value, atlas, limits: vec![end] })
}
