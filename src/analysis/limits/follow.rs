//! Takes a run to its end.
//!
//! After each window the run is asked whether it has settled. It may also be losing some populations. Then the
//! rest of it is followed on the face without them, and that limit is the run's end only if they cannot
//! invade it. Otherwise they will be back, however deep their trough, and the run goes on.

use std::sync::Arc;

use super::at_rest::at_rest;
use super::atlas::{Atlas, Openness, Prospect};
use super::course::{Course, Passage};
use super::heteroclinic::{InvasionGraph, Missing, round_from};
use super::limit::{Limit, LimitKind};
use super::on_cycle::on_cycle;
use super::wandering::{as_it_stands, is_fading, is_soaring, wandering};
use super::window::{Extent, Window, gap_between};
use crate::analysis::equilibria::Tendency;
use crate::analysis::system::{Face, Surroundings, constant_beginning, without};
use crate::solver::Beginning;

/// How far below its scale a state is, in its logarithm, when it is scarce; when a fall that has no
/// rate can be trusted; and when it has no effect on anything.
const SCARCE: f64 = 3.0;
const RARE: f64 = 9.0;
const NEGLIGIBLE: f64 = 32.0;
/// An invader begins this far below its scale.
const FEW: f64 = 6.0;
/// A run is near a limit if their extremes agree to this share of their swing, and so much more.
const NEAR_SHARE: f64 = 0.15;
const NEAR_WITHIN: f64 = 0.05;
/// Averages are taken on a run that has swung this often in its last window, or has hardly moved.
const SWINGS: usize = 4;
const HARDLY: f64 = 0.5;

/// The index of the limit that a run from `start` comes to. `None` if the run fails, or ends with a negative population.
pub(in crate::analysis) fn follow(atlas: &mut Atlas, start: &Beginning) -> Option<usize> {
    let absent = atlas.system.absent_at(start);
    let end = follow_on(atlas, &absent, start)?;
    let model = &atlas.system.setup.model;
    let limit = &atlas.limits[end];
    let is_negative = |state: usize| limit.extents[state].values.low < 0.0 && !limit.is_unsettled();
    let has_negative = (0..model.populations.len()).flat_map(|population| model.states_of(population)).any(is_negative);
    (!has_negative).then_some(end)
}

fn follow_on(atlas: &mut Atlas, absent: &[usize], start: &Beginning) -> Option<usize> {
    let system = atlas.system.clone();
    let face = atlas.face(absent)?;
    if face.live.is_empty() {
        return Some(motionless(atlas, &face, start));
    }
    let mut course = Course::new(&system, &face, start, atlas.effort.budget()).ok()?;
    let end = loop {
        match course.advance() {
            Passage::Complete => {}
            Passage::Taken(stock) => break follow_without(atlas, &course, &stock),
            Passage::Soared => break unbounded(atlas, &course, &face, false),
            Passage::BlownUp => break unbounded(atlas, &course, &face, true),
            Passage::Spent => break last_look(atlas, &course, &face),
            Passage::Failed => break after_collapse(atlas, &course),
        }
        let wiped_out = wiped_out(&course);
        if !wiped_out.is_empty() {
            break after_loss(atlas, &course, &face, &wiped_out);
        }
        let end = on_boundary(atlas, &course)
            .or_else(|| at_rest(atlas, &course, &face, false))
            .or_else(|| on_cycle(atlas, &course, &face))
            .or_else(|| wandering(atlas, &course, &face, false));
        if end.is_some() {
            break end;
        }
    };
    atlas.work += course.work();
    end
}

/// The limit of a face on which nothing is left to move.
fn motionless(atlas: &mut Atlas, face: &Arc<Face>, start: &Beginning) -> usize {
    if let Some((known, _)) = atlas.on(face).next() {
        return known;
    }
    let mut limit = Limit { tendency: Tendency::Stable, ..Limit::rest(face, start.state.clone(), None) };
    if let Surroundings::Periodic(period) = atlas.system.surroundings {
        limit.kind = LimitKind::Cycle { period, turns: 1 };
        limit.span = period;
    }
    atlas.add(limit)
}

/// The end of a run that has failed as some states reach 0 together in a finite time, where their ratio has no value.
fn after_collapse(atlas: &mut Atlas, course: &Course<'_>) -> Option<usize> {
    let now = course.now();
    let has_collapsed = |state: &usize| now.logs[*state] < course.system.scale(*state).floor - RARE;
    let collapsed: Vec<usize> = course.face.live.iter().copied().filter(has_collapsed).collect();
    let absent = &course.face.absent;
    let lost = without(&course.face.dynamics.part_kept_at_zero(&sorted_union(absent, &collapsed)), absent);
    if lost.len() < 2 {
        return None;
    }
    follow_without(atlas, course, &lost).filter(|end| atlas.limits[*end].face.is_singular)
}

/// The live states that have been exactly 0 for a whole window, and stay so.
fn wiped_out(course: &Course<'_>) -> Vec<usize> {
    let Some([window]) = course.last() else {
        return Vec::new();
    };
    let zero: Vec<usize> =
        course.system.states().into_iter().filter(|state| window.extents[*state].is_zero()).collect();
    if zero.len() == course.face.absent.len() {
        return Vec::new();
    }
    without(&course.face.dynamics.part_kept_at_zero(&zero), &course.face.absent)
}

/// The end of a run in which `lost` have become 0. If they have only run out of numbers, they may be on their way back.
fn after_loss(atlas: &mut Atlas, course: &Course<'_>, face: &Arc<Face>, lost: &[usize]) -> Option<usize> {
    let end = follow_without(atlas, course, lost)?;
    let is_real = !lost.iter().any(|state| has_run_out_of_numbers(course, *state));
    let is_for_good = match atlas.openness(end, &face.absent) {
        Openness::Closed(_) => true,
        Openness::Level | Openness::Unknown => atlas.limits[end].kind != LimitKind::Unbounded,
        Openness::Open => false,
    };
    if is_real || is_for_good {
        return Some(end);
    }
    Some(after_return(atlas, end, &face.absent).unwrap_or_else(|| out_of_numbers(atlas, course, face)))
}

/// The end of a run that waits on `limit` for the one block that can come back, if there is just one.
fn after_return(atlas: &mut Atlas, limit: usize, excluded: &[usize]) -> Option<usize> {
    let [block] = &atlas.invaders(limit, excluded)[..] else {
        return None;
    };
    if atlas.limits[limit].has_rates() { invade(atlas, limit, block) } else { None }
}

/// Whether a state's 0 may be rounding's doing, as when a pulse takes 1 - exp(-x) of a tiny x.
fn has_run_out_of_numbers(course: &Course<'_>, state: usize) -> bool {
    let system = course.system;
    let has_steps = !system.setup.model.pulses.is_empty() || system.has_generations();
    let is_rounded_by_step = course.now().values[state] == 0.0 && has_steps && !system.can_step_wipe_out(state);
    course.has_underflowed[state] || is_rounded_by_step
}

/// A run that has lost a state only because no number is small enough.
fn out_of_numbers(atlas: &mut Atlas, course: &Course<'_>, face: &Arc<Face>) -> usize {
    let mut limit = as_it_stands(course, face, LimitKind::Unsettled { is_typical: false });
    for state in face.live.iter().filter(|state| has_run_out_of_numbers(course, **state)) {
        limit.extents[*state].widen(0.0, f64::MIN);
    }
    atlas.add(limit)
}

fn sorted_union(a: &[usize], b: &[usize]) -> Vec<usize> {
    let mut all = [a, b].concat();
    all.sort_unstable();
    all.dedup();
    all
}

/// Follows the rest of the run with the `lost` states at 0.
fn follow_without(atlas: &mut Atlas, course: &Course<'_>, lost: &[usize]) -> Option<usize> {
    let absent = sorted_union(&course.face.absent, lost);
    let start = course.system.start_without(&constant_beginning(course.restart_state()), &absent);
    follow_on(atlas, &absent, &start)
}

/// How far the peak of a state in the last window is below its scale, in its logarithm.
fn depth(course: &Course<'_>, state: usize) -> f64 {
    course.last().map_or(0.0, |[window]| course.system.scale(state).floor - window.extents[state].logs.high)
}

/// Those of `states` that would stay at 0 together, and those that have sunk out of sight although they need not.
fn those_that_can_go(course: &Course<'_>, states: &[usize]) -> Vec<usize> {
    let absent = &course.face.absent;
    let is_stock = |state: &usize| course.system.stocks.iter().any(|stock| stock.contains(state));
    let kept = course.face.dynamics.part_kept_at_zero(&sorted_union(absent, states));
    let sunk = |state: &usize| depth(course, *state) > NEGLIGIBLE && is_fading(course, *state) && !is_stock(state);
    states.iter().copied().filter(|state| kept.contains(state) || sunk(state)).collect()
}

/// The limit without the states that are scarce and falling, if the run ends there.
fn on_boundary(atlas: &mut Atlas, course: &Course<'_>) -> Option<usize> {
    let [earlier, window] = course.last()?;
    let fall = |state: usize| {
        let [earlier, later] = [earlier.extents[state], window.extents[state]];
        if earlier.meets_zero() || later.meets_zero() {
            earlier.logs.high - later.logs.high
        } else {
            earlier.logs.low - later.logs.low
        }
    };
    let is_scarce =
        |state: &usize| depth(course, *state) > SCARCE && (fall(*state) > 0.0 || depth(course, *state) > NEGLIGIBLE);
    let lost = those_that_can_go(course, &course.face.live.iter().copied().filter(is_scarce).collect::<Vec<_>>());
    if is_sorting_out_many(course, &lost) {
        return None;
    }
    if lost.is_empty() {
        return on_round(atlas, course);
    }
    let end = follow_without(atlas, course, &lost)?;
    let limit = &atlas.limits[end];
    if limit.tendency == Tendency::Unstable {
        return None;
    }
    let least_depth = lost.iter().map(|state| depth(course, *state)).fold(f64::INFINITY, f64::min);
    let staying = without(&course.face.live, &limit.face.absent);
    let is_near = staying.len() + lost.len() == course.face.live.len()
        && gap_between(course.system, &staying, &window.extents, &limit.extents, NEAR_SHARE) < NEAR_WITHIN;
    let are_fading = lost.iter().all(|state| is_fading(course, *state));
    let is_reached = match atlas.openness(end, &course.face.absent) {
        Openness::Closed(rate) => {
            // Once they fall at about the linear rate, nothing is left that could stop them.
            let is_linear = lost.iter().all(|state| fall(*state) >= -0.5 * rate * window.length());
            (is_near && is_linear) || least_depth > NEGLIGIBLE
        }
        Openness::Level => is_near && are_fading && least_depth > RARE,
        Openness::Unknown => {
            are_fading
                && keep_their_order(course, &lost)
                && least_depth > NEGLIGIBLE
                && (is_near || !matches!(atlas.limits[end].kind, LimitKind::Cycle { .. } | LimitKind::Unbounded))
        }
        Openness::Open => return on_round(atlas, course),
    };
    is_reached.then_some(end)
}

/// Whether many populations are still on the move, apart from the `lost`. To follow the rest of the run now would
/// lose more of them, each with a run of its own, and all of that again after the next window.
fn is_sorting_out_many(course: &Course<'_>, lost: &[usize]) -> bool {
    const MANY_POPULATIONS: usize = 7;
    const FEW_STATES: usize = 4;
    let live = &course.face.live;
    let have_settled = |[earlier, later]: &[Window; 2]| {
        gap_between(course.system, &without(live, lost), &earlier.extents, &later.extents, NEAR_SHARE) < NEAR_WITHIN
    };
    course.system.setup.model.populations.len() >= MANY_POPULATIONS
        && live.len() > FEW_STATES
        && !course.last().is_some_and(have_settled)
}

/// Whether the proportions among falling states have settled, or only grow more uneven. While the rarer of two
/// catches up, a rate that reads their ratio may yet turn.
fn keep_their_order(course: &Course<'_>, falling: &[usize]) -> bool {
    /// A change of a ratio's logarithm that is none, and a logarithm beyond which the ratio is as good as 0.
    const SETTLED: f64 = 1e-3;
    const UNEVEN: f64 = 5.0;
    let Some(windows) = course.last::<2>() else {
        return false;
    };
    let height = |window: &Window, state: usize| window.extents[state].logs.high - course.system.scale(state).centre;
    let is_kept = |a: usize, b: usize| {
        let [before, now] = windows.each_ref().map(|window| height(window, a) - height(window, b));
        (now - before).abs() < SETTLED || (now.abs() > UNEVEN && now / before > 1.0)
    };
    falling.iter().all(|a| falling.iter().all(|b| a >= b || is_kept(*a, *b)))
}

/// The heteroclinic cycle that the run is going round, if its troughs are deep and it is next to one.
fn on_round(atlas: &mut Atlas, course: &Course<'_>) -> Option<usize> {
    let now = course.now();
    let is_negligible = |state: &usize| now.logs[*state] < course.system.scale(*state).floor - NEGLIGIBLE;
    let deep: Vec<usize> = course.face.live.iter().copied().filter(is_negligible).collect();
    // A round takes three populations, and two are missing from each of its limits.
    if deep.is_empty() || course.face.live.len() < 3 {
        return None;
    }
    let lost = those_that_can_go(course, &deep);
    if lost.is_empty() {
        return None;
    }
    let end = follow_without(atlas, course, &lost)?;
    attracting_round(atlas, end, &course.face.absent)
}

/// The end of a run that has had its share of work.
fn last_look(atlas: &mut Atlas, course: &Course<'_>, face: &Arc<Face>) -> Option<usize> {
    if face.live.iter().any(|state| is_soaring(course, *state)) {
        return unbounded(atlas, course, face, false);
    }
    // A dive that is far faster than the others' change uses up the work before it has turned.
    let is_diving = |state: &usize| course.has_underflowed[*state] && is_fading(course, *state);
    let diving = those_that_can_go(course, &face.live.iter().copied().filter(is_diving).collect::<Vec<_>>());
    if !diving.is_empty() && course.last().is_some_and(|[window]| window.swings == 0) {
        return after_loss(atlas, course, face, &diving);
    }
    if let Some(rest) = at_rest(atlas, course, face, true) {
        return Some(rest);
    }
    let lost = those_that_can_go(
        course,
        &face.live.iter().copied().filter(|state| is_fading(course, *state)).collect::<Vec<_>>(),
    );
    if !lost.is_empty()
        && let Some(end) = follow_without(atlas, course, &lost)
        && (is_sunk_by_its_past(course, &lost)
            || matches!(atlas.openness(end, &face.absent), Openness::Closed(_) | Openness::Level))
    {
        return Some(end);
    }
    if let Some(region) = wandering(atlas, course, face, true) {
        return Some(region);
    }
    let is_typical = course
        .last()
        .is_some_and(|[_, window]| window.swings >= SWINGS || window.swing(course.system, &face.live) < HARDLY);
    Some(atlas.add(as_it_stands(course, face, LimitKind::Unsettled { is_typical })))
}

/// Under a memory that never fades there is no rate to go by, and each step is dearer than the last. A long, steady fall must do.
fn is_sunk_by_its_past(course: &Course<'_>, fading: &[usize]) -> bool {
    fading.iter().all(|state| depth(course, *state) > RARE) && course.face.dynamics.has_lasting_memory()
}

/// The limit of a run that grows for ever, without those that fall meanwhile.
fn unbounded(atlas: &mut Atlas, course: &Course<'_>, own_face: &Arc<Face>, is_blow_up: bool) -> Option<usize> {
    let system = course.system;
    let model = &system.setup.model;
    // A generation can overshoot through 0, and what soars from there is no population.
    let mut members = (0..model.populations.len()).flat_map(|population| model.states_of(population));
    if system.has_generations() && members.any(|state| course.has_been_negative[state]) {
        return None;
    }
    let now = course.now();
    let is_lost = |state: &usize| {
        let floor = system.scale(*state).floor;
        let keeps_its_pace = course.last().is_some_and(|[earlier, later]| {
            let pace = |window: &Window| window.extents[*state].logs.width() / window.length();
            pace(later) > 0.9 * pace(earlier)
        });
        now.logs[*state] < floor - NEGLIGIBLE
            || (is_fading(course, *state) && (keeps_its_pace || now.logs[*state] < floor - SCARCE))
    };
    let lost: Vec<usize> = course.face.live.iter().copied().filter(is_lost).collect();
    let mut with_few = now.values.clone();
    for state in &lost {
        with_few[*state] = (system.scale(*state).floor - NEGLIGIBLE).exp();
    }
    let rates = own_face.dynamics.rates_at_rest(now.time, &with_few);
    let would_return = |state: &usize| {
        let is_raised_by_pulse =
            system.after_each_pulse(&with_few, *state).iter().any(|after| after.value > with_few[*state]);
        if system.season() == 0.0 { rates[*state] > 0.0 } else { rates[*state] >= 0.0 && is_raised_by_pulse }
    };
    if !lost.is_empty() && lost.iter().all(would_return) {
        return Some(out_of_numbers(atlas, course, own_face));
    }
    let face = atlas.face(&sorted_union(&course.face.absent, &lost))?;
    let mut limit = as_it_stands(course, &face, LimitKind::Unbounded);
    limit.start = system.start_without(course.origin, &face.absent);
    limit.is_blow_up = is_blow_up;
    limit.settling = 0.0;
    limit.span = 0.0;
    for state in system.states() {
        limit.extents[state] = if face.absent.contains(&state) {
            Extent::point(0.0, f64::NEG_INFINITY)
        } else {
            Extent::point(now.values[state], now.logs[state])
        };
        limit.state[state] = limit.extents[state].values.low;
    }
    let has_same_signs = |known: &Limit| known.state.iter().zip(&limit.state).all(|(a, b)| (*a < 0.0) == (*b < 0.0));
    let known = atlas
        .on(&face)
        .find(|(_, known)| {
            known.kind == LimitKind::Unbounded && known.is_blow_up == is_blow_up && has_same_signs(known)
        })
        .map(|(index, _)| index);
    Some(known.unwrap_or_else(|| atlas.add(limit)))
}

/// A start on `limit`, with `invaders` so far below their scales in the logarithm.
pub(in crate::analysis) fn start_beside(
    atlas: &Atlas,
    limit: usize,
    invaders: &[usize],
    depth: f64,
) -> Option<Beginning> {
    let system = &atlas.system;
    let mut start = atlas.limits[limit].start.clone();
    for state in invaders {
        start.set(*state, (system.scale(*state).floor - depth).exp());
    }
    if system.totals.is_empty() { Some(start) } else { system.start_near(start.state) }
}

/// Where a run ends that begins on `limit` with a few of `block`.
pub(in crate::analysis) fn invade(atlas: &mut Atlas, limit: usize, block: &[usize]) -> Option<usize> {
    let key = (limit, block.to_vec());
    if let Some(known) = atlas.invasions.get(&key) {
        return *known;
    }
    // Until it is known, an invasion that leads back to this question has no end.
    atlas.invasions.insert(key.clone(), None);
    let end = start_beside(atlas, limit, block, FEW).and_then(|start| follow(atlas, &start));
    atlas.invasions.insert(key, end);
    end
}

/// The atlas as a graph of invasions, in which the `excluded` states take no part.
struct Invasions<'a> {
    atlas: &'a mut Atlas,
    excluded: &'a [usize],
}

impl InvasionGraph for Invasions<'_> {
    fn missing(&mut self, limit: usize) -> Option<Vec<Missing>> {
        let blocks = self.atlas.invaders(limit, self.excluded);
        if blocks.len() < 2 {
            return None;
        }
        let with_rate = |block: Vec<usize>| match self.atlas.prospect(limit, &block) {
            Prospect::Grows(rate) | Prospect::Shrinks(rate) => Some(Missing { block, rate }),
            Prospect::Level => Some(Missing { block, rate: 0.0 }),
            Prospect::Unknown => None,
        };
        blocks.into_iter().map(with_rate).collect()
    }

    fn next(&mut self, limit: usize, block: &[usize]) -> Option<usize> {
        invade(self.atlas, limit, block)
    }
}

/// The heteroclinic cycle that a run near `limit` is drawn into, if there is one.
pub(in crate::analysis) fn attracting_round(atlas: &mut Atlas, limit: usize, excluded: &[usize]) -> Option<usize> {
    let states = atlas.system.states();
    let round = round_from(&mut Invasions { atlas, excluded }, limit, states.len())?;
    let kind = LimitKind::Heteroclinic(round.clone());
    if let Some(known) = atlas.limits.iter().position(|limit| limit.kind == kind) {
        return Some(known);
    }
    let mut whole = Limit { kind, tendency: Tendency::Unknown, leading_rate: None, ..atlas.limits[round[0]].clone() };
    for part in &round {
        for (extent, other) in whole.extents.iter_mut().zip(&atlas.limits[*part].extents) {
            extent.include(*other);
        }
    }
    let absent: Vec<usize> = states.into_iter().filter(|state| !whole.has(*state)).collect();
    whole.face = atlas.face(&absent)?;
    Some(atlas.add(whole))
}
