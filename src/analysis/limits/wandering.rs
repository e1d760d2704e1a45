//! Runs that do not repeat: those that keep to one region, and the trends of those that do not.

use std::sync::Arc;

use super::atlas::Atlas;
use super::course::Course;
use super::limit::{Limit, LimitKind};
use super::window::{Extent, Window, gap_between};
use crate::analysis::equilibria::Tendency;
use crate::analysis::system::{Face, Surroundings, constant_beginning};

/// Two windows show the same region if their extremes agree to this share of their swing, and so much more.
const SAME_SHARE: f64 = 0.06;
const SAME_WITHIN: f64 = 2e-3;
/// A run is on a region that is known if they agree to this share.
const KNOWN_SHARE: f64 = 0.2;
/// The returns that a window must hold before a run is said to wander, and at the last look.
const RETURNS: usize = 96;
const FEWEST_RETURNS: usize = 12;
/// The longest periods that a window must span, in surroundings that never repeat.
const SEASONS: f64 = 8.0;
/// A fall is steady if it is at least this share of the one in the window before.
const STEADY: f64 = 0.8;
/// A smaller change of a logarithm over a window is no trend.
const LEAST_TREND: f64 = 2e-3;

/// The region that the run keeps to, if it has shown that it does.
pub(super) fn wandering(atlas: &mut Atlas, course: &Course<'_>, face: &Arc<Face>, is_last_look: bool) -> Option<usize> {
    let system = course.system;
    let [first, second, third] = course.last()?;
    let is_irregular = matches!(system.surroundings, Surroundings::Irregular(_));
    let has_seen = |returns: usize| {
        if is_irregular { third.length() >= SEASONS * system.season() } else { third.returns.len() >= returns }
    };
    let has_trend = face.live.iter().any(|state| is_fading(course, *state) || is_soaring(course, *state));
    if !has_seen(FEWEST_RETURNS) || has_trend {
        return None;
    }
    let agree =
        |extents: &[Extent], share| gap_between(system, &face.live, &third.extents, extents, share) < SAME_WITHIN;
    // A map's chaos may come as near to 0 as chance has it, so the logarithms of its troughs never agree.
    let is_known = |limit: &Limit| {
        agree(&limit.extents, KNOWN_SHARE)
            || (system.has_generations() && have_same_ranges(&face.live, &third.extents, &limit.extents))
    };
    if let Some((index, _)) = atlas.on(face).find(|(_, limit)| limit.kind == LimitKind::Wandering && is_known(limit)) {
        return Some(index);
    }
    let keeps_to_region = if is_last_look {
        gap_between(system, &face.live, &third.extents, &second.extents, 2.0 * KNOWN_SHARE) < SAME_WITHIN
    } else {
        has_seen(enough_returns(course))
            && agree(&second.extents, SAME_SHARE)
            && agree(&first.extents, 2.0 * SAME_SHARE)
    };
    if !keeps_to_region || !(is_irregular || recurs(course, third)) {
        return None;
    }
    // Wide swings can hide a slow slide. Where there is somewhere to slide to, the run gets all its time.
    let may_slide = !is_last_look || face.live.iter().any(|state| is_drifting(course, *state));
    if may_slide && atlas.has_way_out_of(face) {
        return None;
    }
    Some(atlas.add(as_it_stands(course, face, LimitKind::Wandering)))
}

/// A generation is a return, and costs so little that many more can be seen, which brings out the extremes.
fn enough_returns(course: &Course<'_>) -> usize {
    const WORK_PER_RETURN: u64 = 40;
    let affordable = (course.budget.work_on_a_run / WORK_PER_RETURN) as usize;
    if course.system.has_generations() && !course.system.has_space() { affordable.max(RETURNS) } else { RETURNS }
}

fn have_same_ranges(states: &[usize], a: &[Extent], b: &[Extent]) -> bool {
    states.iter().all(|state| {
        let [a, b] = [a[*state].values, b[*state].values];
        (a.low - b.low).abs().max((a.high - b.high).abs()) < SAME_SHARE * a.width()
    })
}

/// Whether the troughs of a state move one way, and by more in each window than in the shorter one before.
fn is_drifting(course: &Course<'_>, state: usize) -> bool {
    course.last::<3>().is_some_and(|windows| {
        let [first, second, third] = windows.each_ref().map(|window| window.extents[state].logs.low);
        (second - first).abs() > LEAST_TREND && (third - second) / (second - first) > 1.0
    })
}

/// Whether late returns come back near an early one, and have not closed in on a cycle meanwhile.
fn recurs(course: &Course<'_>, window: &Window) -> bool {
    /// A return is near if it is within this share of how far the returns lie apart.
    const NEAR: f64 = 0.2;
    const SHORT_CYCLES: usize = 8;
    let returns = &window.returns;
    let last = returns.len() - 1;
    let distance =
        |a: usize, b: usize| window.distance(course.system, &course.face.live, [&returns[a], &returns[b]], 1.0);
    let widest = (1..=last).map(|other| distance(0, other)).fold(0.0, f64::max);
    let nearest =
        (last / 2..=last).flat_map(|late| (0..3).map(move |early| distance(early, late))).fold(f64::INFINITY, f64::min);
    // On the way to a cycle, each return is nearer to the one a cycle before than all earlier ones were.
    let closes_in = |turns: usize| {
        (turns..=last - turns)
            .rev()
            .step_by(turns)
            .take(last / 2 / turns)
            .all(|index| distance(index + turns, index) <= distance(index, index - turns))
    };
    nearest < NEAR * widest && !(1..=SHORT_CYCLES.min(last / 6)).any(closes_in)
}

/// How far the peak of a state's logarithm rose from each of the last three windows to the next.
fn rises(course: &Course<'_>, state: usize) -> Option<[f64; 2]> {
    let [first, second, third] = course.last::<3>()?.each_ref().map(|window| window.extents[state].logs.high);
    Some([second - first, third - second])
}

/// Whether a state falls in a way that will not stop: as much in each window as in the shorter one before.
pub(super) fn is_fading(course: &Course<'_>, state: usize) -> bool {
    let troughs_fall = course.last().is_some_and(|[earlier, later]| {
        let [earlier, later] = [earlier, later].map(|window| window.extents[state]);
        later.meets_zero() || earlier.logs.low - later.logs.low > STEADY * (earlier.logs.high - later.logs.high)
    });
    troughs_fall
        && rises(course, state).is_some_and(|[early, late]| early < 0.0 && late < (STEADY * early).min(-LEAST_TREND))
}

/// Whether a state is above its scale, and rises in a way that will not stop.
pub(super) fn is_soaring(course: &Course<'_>, state: usize) -> bool {
    /// How far above its scale it must be, in its logarithm.
    const ABOVE: f64 = 3.0;
    let is_high = course
        .last()
        .is_some_and(|[window]| window.extents[state].logs.low > course.system.scale(state).ceiling + ABOVE);
    is_high && rises(course, state).is_some_and(|[early, late]| early > 0.0 && late > (STEADY * early).max(LEAST_TREND))
}

/// A limit of the run as far as it has come.
pub(super) fn as_it_stands(course: &Course<'_>, face: &Arc<Face>, kind: LimitKind) -> Limit {
    let now = Window::starting_at(&course.now());
    let window = course.windows.last().unwrap_or(&now);
    let state = course.restart_state();
    let can_restart = !course.system.has_space()
        && !face.dynamics.has_memory()
        && !matches!(course.system.surroundings, Surroundings::Irregular(_));
    let (start, settling) = if can_restart {
        (constant_beginning(state.clone()), 0.0)
    } else {
        (course.origin.clone(), 0.25 * window.from)
    };
    Limit {
        kind,
        face: face.clone(),
        extents: window.extents.clone(),
        state,
        start,
        settling,
        span: 0.25 * window.length(),
        tendency: Tendency::Unknown,
        leading_rate: None,
        is_blow_up: false,
    }
}
