//! Finds a delayed stage whose start disagrees with its history.
//!
//! A *stage* has the rate `births(t) - deaths(t)·x - births(t - tau)·survival`: those who entered `tau` ago, and have
//! lived, leave. So it must start with all who were born in the last `tau` and are still alive. With fewer, more
//! leave than were ever in it. However the rate is written, it is known for a stage by its values along a made-up course.

use std::cell::Cell;

use super::trial::{Course, Trial, integral};
use crate::base::numbers::brief;

/// The times at which the rate is tried. They are no round numbers, at which a season could hide a difference.
const TRIED_TIMES: [f64; 2] = [0.37, 1.91];
/// Those who leave must match those who were born within this share.
const SAME_FLOW: f64 = 1e-4;
/// A start within this share of what the history gives agrees with it, as one that was rounded does.
const SAME_START: f64 = 0.01;
const PANELS: usize = 12;
/// A past that is gone has this value. At 0, a ratio of two populations would have none.
const NEXT_TO_NOTHING: f64 = 1e-100;

pub(super) fn stage_warning(trial: &Trial<'_>, state: usize) -> Option<String> {
    let stage = Stage { trial, state };
    let delay = stage.delay_at(TRIED_TIMES[0])?;
    if !TRIED_TIMES.iter().all(|now| stage.delay_at(*now).is_some_and(|other| is_near(other, delay, SAME_FLOW))) {
        return None;
    }
    if !TRIED_TIMES.iter().all(|now| stage.lets_survivors_leave(*now, delay)) {
        return None;
    }
    let given = |state: usize, time: f64| trial.given(state, time);
    let needed = stage.born_and_alive(delay, 2 * PANELS, &given);
    let is_accurate = is_near(needed, stage.born_and_alive(delay, PANELS, &given), SAME_START / 10.0);
    let start = trial.given(state, 0.0);
    if !is_accurate || is_near(start, needed, SAME_START) {
        return None;
    }
    let x = &trial.model.states[state].name;
    let outcome = if start < needed { "so it may go below 0" } else { "so the others in it never mature" };
    let needed = brief(needed, 3);
    Some(format!(
        "`{x}` is a delayed stage that starts at {}, but its history leaves {needed} in it, {outcome}; \
         start it at {x}(0) = {needed}",
        brief(start, 4)
    ))
}

fn is_near(a: f64, b: f64, share: f64) -> bool {
    (a - b).abs() <= share * a.abs().max(b.abs())
}

/// A smooth and positive course, which is different for each state.
fn made_up(state: usize, time: f64) -> f64 {
    0.6 + 0.25 * (0.3 * time + 1.7 * state as f64).sin()
}

struct Stage<'a> {
    trial: &'a Trial<'a>,
    state: usize,
}

impl Stage<'_> {
    /// The rate at `now`, while the stage holds `own` and the other states follow `course`.
    fn rate(&self, now: f64, own: f64, course: &Course<'_>) -> f64 {
        let rate = &self.trial.model.states[self.state].rate;
        self.trial.value(rate, now, &|state, time| if state == self.state { own } else { course(state, time) })
    }

    /// The rate as if no one had lived before `now`, so that no one leaves by age.
    fn rate_without_past(&self, now: f64, own: f64, course: &Course<'_>) -> f64 {
        self.rate(now, own, &|state, time| if time < now { NEXT_TO_NOTHING } else { course(state, time) })
    }

    fn births(&self, now: f64, course: &Course<'_>) -> f64 {
        self.rate_without_past(now, 0.0, course)
    }

    /// The death rate of one individual.
    fn deaths(&self, now: f64, course: &Course<'_>) -> f64 {
        self.births(now, course) - self.rate_without_past(now, 1.0, course)
    }

    /// How far back the rate reads the other states at `now`, if it does.
    fn delay_at(&self, now: f64) -> Option<f64> {
        let earliest = Cell::new(now);
        self.rate(now, 0.0, &|state, time| {
            earliest.set(earliest.get().min(time));
            made_up(state, time)
        });
        Some(now - earliest.get()).filter(|delay| *delay > 0.0)
    }

    fn lets_survivors_leave(&self, now: f64, delay: f64) -> bool {
        let births = self.births(now, &made_up);
        let leaving = births - self.rate(now, 0.0, &made_up);
        let loss_of_two = births - self.rate_without_past(now, 2.0, &made_up);
        if leaving <= 0.0 || !is_near(loss_of_two, 2.0 * self.deaths(now, &made_up), SAME_FLOW) {
            return false;
        }
        let hazard = integral(now - delay, now, PANELS / 2, |time| self.deaths(time, &made_up));
        is_near(leaving, self.births(now - delay, &made_up) * (-hazard).exp(), SAME_FLOW)
    }

    /// Those who were born in the `delay` before t = 0, and are alive then.
    fn born_and_alive(&self, delay: f64, panels: usize, course: &Course<'_>) -> f64 {
        let width = delay / panels as f64;
        let hazard = |from: f64, to: f64| integral(from, to, 1, |time| self.deaths(time, course));
        let mut alive = 0.0;
        for panel in 0..panels {
            let from = panel as f64 * width - delay;
            let to = from + width;
            let newcomers = integral(from, to, 1, |time| self.births(time, course) * (-hazard(time, to)).exp());
            alive = alive * (-hazard(from, to)).exp() + newcomers;
        }
        alive
    }
}
