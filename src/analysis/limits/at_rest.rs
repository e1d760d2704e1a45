//! Whether a run has come to rest.

use std::sync::Arc;

use super::atlas::Atlas;
use super::course::Course;
use super::limit::{Limit, LimitKind};
use super::window::{Window, gap_between};
use crate::analysis::equilibria::{MOST_STATES, Spectrum, Tendency, rest_from};
use crate::analysis::system::{Face, Surroundings};

/// Within the first distance of a stable rest, a run that closes in at the linear rate will reach it. Within
/// the second, one that closes in at all. Within the third, it is there. All are in the logarithms.
const LINEAR_REACH: f64 = 0.2;
const NEAR: f64 = 0.01;
const THERE: f64 = 1e-4;
/// A swing of so many tolerances may be the solver's own.
const NOISE: f64 = 30.0;

/// The rest that the run is at, or is sure to reach. `is_last_look` also takes one that it only closes in on.
pub(super) fn at_rest(atlas: &mut Atlas, course: &Course<'_>, face: &Arc<Face>, is_last_look: bool) -> Option<usize> {
    let system = course.system;
    let [earlier, window] = course.last()?;
    let reach = if is_last_look { f64::INFINITY } else { LINEAR_REACH };
    if matches!(system.surroundings, Surroundings::Periodic(_)) || window.swing(system, &face.live) > reach {
        return None;
    }
    let has_logs = face.live.iter().all(|state| !window.extents[*state].meets_zero());
    let can_solve = system.has_equilibria() && has_logs && window.extents.len() <= MOST_STATES;
    let rest = if can_solve { nearest_rest(atlas, course, face, window) } else { None };

    if let Some(index) = rest {
        let limit = &atlas.limits[index];
        let [before, now] =
            [earlier, window].map(|window| gap_between(system, &face.live, &window.extents, &limit.extents, 0.0));
        let expected = limit.leading_rate.unwrap_or(0.0) * (window.from - earlier.from);
        let is_linear = (2.0 * expected..=0.5 * expected).contains(&(now / before).ln());
        let is_reached = match limit.tendency {
            Tendency::Stable => now < THERE || (now < before && (now < NEAR || is_linear)),
            Tendency::Neutral | Tendency::Unknown => now < THERE,
            Tendency::Unstable => now < THERE && is_still(course),
        };
        if is_reached {
            return Some(index);
        }
    }
    // Newton's method fails on a jump in the rates, and where two rests meet.
    let may_be_unsolved = !can_solve || face.dynamics.has_kinks() || is_last_look;
    if !may_be_unsolved || !is_still(course) {
        return None;
    }
    let is_same = |limit: &Limit| {
        limit.kind == LimitKind::Rest && gap_between(system, &face.live, &window.extents, &limit.extents, 0.0) < NEAR
    };
    let known = atlas.on(face).find(|(_, limit)| is_same(limit)).map(|(index, _)| index);
    let mut rest = Limit::rest(face, course.now().values, None);
    // Means do not fix a profile, so it is reached again from the start of this run.
    if system.has_space() {
        rest.start = course.origin.clone();
        rest.settling = window.from;
    }
    Some(known.unwrap_or_else(|| atlas.add(rest)))
}

/// Whether the run hardly moves, and not ever more as the windows grow.
fn is_still(course: &Course<'_>) -> bool {
    let Some(windows) = course.last::<3>() else {
        return false;
    };
    let [first, second, third] = windows.each_ref().map(|window| window.swing(course.system, &course.face.live));
    let noise = NOISE * course.budget.tolerance;
    third < THERE.max(noise) && third <= noise.max(second) && second <= noise.max(first)
}

/// The rest that the run circles or closes in on, which is added to the atlas if it is new.
fn nearest_rest(atlas: &mut Atlas, course: &Course<'_>, face: &Arc<Face>, window: &Window) -> Option<usize> {
    let system = course.system;
    let known_within = |atlas: &Atlas, state: &[f64], distance: f64| {
        let is_near =
            |limit: &Limit| face.live.iter().all(|index| (limit.state[*index] / state[*index]).ln().abs() < distance);
        atlas.on(face).find(|(_, limit)| limit.kind == LimitKind::Rest && is_near(limit)).map(|(index, _)| index)
    };
    let mut guess = course.now().values;
    if window.swings > 1 {
        for state in &face.live {
            guess[*state] = window.extents[*state].logs.middle().exp().copysign(guess[*state]);
        }
    }
    let state = rest_from(system, &face.dynamics, guess, &face.live)?;
    if let Some(known) = known_within(atlas, &state, 1e-6) {
        return Some(known);
    }
    let limit = Limit::rest(face, state, None);
    if gap_between(system, &face.live, &window.extents, &limit.extents, 0.0)
        > LINEAR_REACH + window.swing(system, &face.live)
    {
        return None;
    }
    let spectrum = Spectrum::new(system, &face.dynamics, &limit.state, &face.live);
    Some(atlas.add(Limit::rest(face, limit.state, Some(&spectrum))))
}
