//! Whether a run has settled on a cycle: its returns close, and Newton's method confirms it.

use std::sync::Arc;

use super::atlas::Atlas;
use super::course::{Course, Passage};
use super::limit::{Limit, LimitKind};
use super::shooting::ReturnMap;
use super::window::{Window, gap_between};
use crate::analysis::equilibria::Tendency;
use crate::analysis::system::{Face, Surroundings, constant_beginning};

const MOST_TURNS: usize = 16;
/// A run is on a known cycle if its extremes agree to this share of their swing, and so much more.
const SAME_SHARE: f64 = 0.004;
const SAME_WITHIN: f64 = 1e-3;
/// The solver alone may move a return by so many tolerances in each turn.
const NOISE: f64 = 20.0;
/// Generations have no tolerance, and this takes its place.
const ROUNDING_OF_A_GENERATION: f64 = 1e-13;
/// A smaller swing may be the solver's own, around a rest.
const LEAST_SWING: f64 = 1e-3;
/// After so many returns, Newton's method is tried on a cycle that is still this far from closing.
const PATIENCE: usize = 16;
const WORTH_NEWTON: f64 = 0.03;
/// Chaos shadows a cycle for a while. Generations cost little, so a cycle of them must be seen to last for so many.
const LASTING_GENERATIONS: f64 = 96.0;

/// How the returns of one window close after some number of turns.
struct Closing {
    turns: usize,
    /// How far the last return is from the one a cycle before.
    gap: f64,
    /// How far the returns moved over the first half of the window, and over the second.
    early: f64,
    late: f64,
    /// How much of that may be the solver's own.
    noise: f64,
}

pub(super) fn on_cycle(atlas: &mut Atlas, course: &Course<'_>, face: &Arc<Face>) -> Option<usize> {
    let system = course.system;
    let [window] = course.last()?;
    let is_forced = matches!(system.surroundings, Surroundings::Periodic(_));
    let swing = window.swing(system, &face.live);
    if window.returns.len() < 2 || (!is_forced && swing < LEAST_SWING) {
        return None;
    }
    if system.has_generations() && window.length() < LASTING_GENERATIONS {
        return None;
    }
    let closure = course.budget.closure;
    let same_within = SAME_WITHIN.min(30.0 * closure) * if is_forced { 1.0 } else { swing.min(1.0) };
    let known = |atlas: &Atlas| {
        let is_same = |limit: &Limit| {
            limit.period().is_some_and(|period| period <= window.length())
                && limit.tendency != Tendency::Unstable
                && gap_between(system, &face.live, &window.extents, &limit.extents, SAME_SHARE.min(30.0 * closure))
                    < same_within
        };
        atlas.on(face).find(|(_, limit)| is_same(limit)).map(|(index, _)| index)
    };
    if let Some(index) = known(atlas) {
        return Some(index);
    }

    let unit = if is_forced { 1.0 } else { swing.min(1.0) };
    let closings: Vec<Closing> = (1..=MOST_TURNS).map_while(|turns| closing(course, window, turns, unit)).collect();
    let is_closed = |closing: &&Closing| {
        closing.gap.max(closing.late) < closure.max(closing.noise)
            && closing.late < (0.5 * closing.early).max(closing.noise)
    };
    // A cycle that is approached from alternate sides closes after two turns before it does after one.
    let is_shortest = |closing: &&Closing| {
        let mut shorter =
            closings.iter().filter(|other| other.turns < closing.turns && closing.turns.is_multiple_of(other.turns));
        shorter.all(|other| other.gap > 10.0 * closure)
    };
    if let Some(closing) = closings.iter().find(is_closed).filter(is_shortest) {
        // Generations that repeat after one step are at rest, as the next window will show.
        if system.has_generations() && !is_forced && closing.turns == 1 {
            return None;
        }
        let limit = cycle(course, face, window, closing.turns);
        // Returns that have been seen to contract need no more proof, and the surroundings give their period.
        let is_confirmed = is_forced && closing.early > closing.noise && !is_in_step(&limit);
        let confirmed = if is_confirmed { None } else { confirm(atlas, course, &limit) };
        // Next to a saddle, differences give poor multipliers. A cycle that a run was seen to close in on attracts.
        let confirmed = confirmed.filter(|confirmed| confirmed.tendency != Tendency::Unstable || is_in_step(&limit));
        let is_drifting = closing.late > 0.5 * closing.early && closing.late > 0.01 * closing.noise;
        let tendency = if is_drifting { Tendency::Neutral } else { Tendency::Stable };
        return Some(add_if_new(atlas, confirmed.unwrap_or(Limit { tendency, ..limit })));
    }

    let is_closing_slowly = |closing: &&Closing| closing.gap < WORTH_NEWTON && closing.late < closing.early;
    let slow = closings.iter().take(4).filter(is_closing_slowly).filter(|_| window.returns.len() >= PATIENCE).take(2);
    for closing in slow {
        let Some(limit) = confirm(atlas, course, &cycle(course, face, window, closing.turns)) else {
            continue;
        };
        if limit.tendency == Tendency::Stable
            && let Some(index) = run_round(atlas, course, limit)
        {
            return Some(index);
        }
    }
    None
}

/// `None` if the window has too few returns for cycles of so many turns, or spans less than a delay.
fn closing(course: &Course<'_>, window: &Window, turns: usize, unit: f64) -> Option<Closing> {
    let last = window.returns.len() - 1;
    let half = last / 2 / turns * turns;
    if half == 0 || window.returns[last].time - window.returns[last - 2 * half].time < course.lag() {
        return None;
    }
    let returns = &window.returns;
    // On the way to a heteroclinic cycle the returns close too, but each takes longer than the one before.
    let time_round = |end: usize| returns[end.max(turns)].time - returns[end.max(turns) - turns].time;
    let distance = |a: usize, b: usize| {
        let slowing = (time_round(a) / time_round(b)).ln().abs();
        window.distance(course.system, &course.face.live, [&returns[a], &returns[b]], unit).max(slowing)
    };
    let error_of_a_turn =
        if course.system.has_generations() { ROUNDING_OF_A_GENERATION } else { course.budget.tolerance };
    Some(Closing {
        turns,
        gap: distance(last, last - turns),
        early: distance(last - half, last - 2 * half),
        late: distance(last, last - half),
        noise: NOISE * error_of_a_turn * half as f64 / unit,
    })
}

fn cycle(course: &Course<'_>, face: &Arc<Face>, window: &Window, turns: usize) -> Limit {
    let system = course.system;
    let last = window.returns.len() - 1;
    let period = match system.surroundings {
        Surroundings::Periodic(period) => turns as f64 * period,
        _ => window.returns[last].time - window.returns[last - turns].time,
    };
    let state = window.returns[last].values.clone();
    // With a delay, one state does not fix the course. Only a course that just follows the seasons is sure to be found again.
    let follows_seasons = period == system.season() && system.totals.is_empty();
    let can_restart = !system.has_space()
        && (!face.dynamics.has_memory() || follows_seasons)
        && face.live.iter().all(|index| state[*index].abs() > 1e-250 || window.extents[*index].meets_zero());
    let (start, settling) =
        if can_restart { (constant_beginning(state.clone()), 0.0) } else { (course.origin.clone(), window.from) };
    Limit {
        kind: LimitKind::Cycle { period, turns },
        face: face.clone(),
        extents: window.extents_of_last(turns),
        state,
        start,
        settling,
        span: period,
        tendency: Tendency::Stable,
        leading_rate: None,
        is_blow_up: false,
    }
}

/// With a delay, Newton's method would cost more than the run.
fn confirm(atlas: &mut Atlas, course: &Course<'_>, limit: &Limit) -> Option<Limit> {
    let map = ReturnMap::of(course.system, limit, course.anchor(), course.budget).filter(|map| !map.has_history())?;
    map.confirm(course.system, limit, &mut atlas.work)
}

/// Adds a cycle that Newton's method has found ahead of the run, with the extents that a run on it has.
fn run_round(atlas: &mut Atlas, course: &Course<'_>, mut limit: Limit) -> Option<usize> {
    let system = course.system;
    let mut round = Course::new(system, &limit.face, &limit.start, course.budget).ok()?;
    let length = if system.has_generations() { LASTING_GENERATIONS.max(3.0 * limit.span) } else { limit.span };
    while round.last().is_none_or(|[window]| window.length() < length) {
        if !matches!(round.advance(), Passage::Complete) {
            return None;
        }
    }
    atlas.work += round.work();
    let window = round.windows.pop()?;
    let live = &limit.face.live;
    if system.surroundings == Surroundings::Constant && window.swing(system, live) < LEAST_SWING {
        return None;
    }
    // Differences across a map's fold can mislead Newton's method, so the run must come round too.
    if system.has_generations()
        && let LimitKind::Cycle { turns, .. } = &limit.kind
    {
        closing(&round, &window, *turns, 1.0)
            .filter(|closing| closing.gap.max(closing.late) < course.budget.closure)?;
    }
    limit.extents = window.extents;
    Some(add_if_new(atlas, limit))
}

/// A window may begin before its run has quite settled, so one cycle can be found with slightly different extents.
fn add_if_new(atlas: &mut Atlas, cycle: Limit) -> usize {
    const SAME_PERIOD: f64 = 5e-3;
    const ALIKE: f64 = 0.02;
    let is_same = |known: &Limit| {
        known.period().zip(cycle.period()).is_some_and(|(known, new)| (known / new - 1.0).abs() < SAME_PERIOD)
            && gap_between(&atlas.system, &cycle.face.live, &cycle.extents, &known.extents, ALIKE) < ALIKE
    };
    let known = atlas.on(&cycle.face).find(|(_, known)| is_same(known)).map(|(index, _)| index);
    known.unwrap_or_else(|| atlas.add(cycle))
}

/// Whether two states are the same all along a cycle, as twin patches that start alike are. Such a run may keep to a cycle that repels.
fn is_in_step(limit: &Limit) -> bool {
    const ROUNDING: f64 = 1e-9;
    let live = &limit.face.live;
    let are_alike = |a: usize, b: usize| (limit.state[a] / limit.state[b] - 1.0).abs() < ROUNDING;
    live.iter().any(|a| live.iter().any(|b| a < b && are_alike(*a, *b)))
}
