//! What a run does over one stretch of time.

use crate::analysis::system::System;
use crate::model::Interval;

/// The values that one state takes.
#[derive(Clone, Copy, Debug)]
pub(in crate::analysis) struct Extent {
    pub values: Interval,
    /// The logarithms of its size, which hold also where it is too small for a number.
    pub logs: Interval,
}

/// The states at one time.
#[derive(Clone, Debug)]
pub(super) struct Moment {
    pub time: f64,
    pub values: Vec<f64>,
    pub logs: Vec<f64>,
    /// With a delay, the states at one time do not fix what follows, so a return also holds a few earlier ones.
    pub earlier: Vec<Moment>,
    /// At a return, the extents since the one before.
    pub since: Vec<Extent>,
}

#[derive(Clone, Debug)]
pub(super) struct Window {
    pub from: f64,
    pub to: f64,
    pub extents: Vec<Extent>,
    /// Where the run stood once in each period of the surroundings, or else once in each of its own swings.
    pub returns: Vec<Moment>,
    /// How often the state that swings most rose through its middle.
    pub swings: usize,
}

impl Extent {
    pub fn point(value: f64, log: f64) -> Self {
        Self { values: Interval::point(value), logs: Interval { low: log, high: log } }
    }

    #[inline]
    pub(super) fn widen(&mut self, value: f64, log: f64) {
        self.values = Interval { low: self.values.low.min(value), high: self.values.high.max(value) };
        self.logs = Interval { low: self.logs.low.min(log), high: self.logs.high.max(log) };
    }

    pub(super) fn include(&mut self, other: Self) {
        self.widen(other.values.low, other.logs.low);
        self.widen(other.values.high, other.logs.high);
    }

    pub fn is_zero(self) -> bool {
        self.logs.high == f64::NEG_INFINITY
    }

    /// Whether it reaches or crosses 0, so that its logarithm is no measure of it.
    pub fn meets_zero(self) -> bool {
        self.logs.low == f64::NEG_INFINITY || (self.values.low < 0.0 && self.values.high > 0.0)
    }

    /// Its ends in the measure of [`Window::distance`]. `centre` is the logarithm of the state's usual size.
    fn ends(self, centre: f64) -> Interval {
        if self.meets_zero() {
            Interval::new(signed_measure(self.values.low, centre), signed_measure(self.values.high, centre))
        } else {
            self.logs
        }
    }
}

fn signed_measure(value: f64, centre: f64) -> f64 {
    (value / centre.exp()).asinh()
}

/// How far the ends of two extents of each of `states` lie apart at most, less `share` of their width.
pub(super) fn gap_between(system: &System, states: &[usize], a: &[Extent], b: &[Extent], share: f64) -> f64 {
    let gap = |state: &usize| {
        let [a, b] = [a[*state], b[*state]];
        if a.meets_zero() != b.meets_zero() || (a.values.high < 0.0) != (b.values.high < 0.0) {
            return f64::INFINITY;
        }
        let [a, b] = [a, b].map(|extent| extent.ends(system.scale(*state).centre));
        (a.low - b.low).abs().max((a.high - b.high).abs()) - share * a.width().min(b.width())
    };
    states.iter().map(gap).fold(0.0, f64::max)
}

impl Window {
    pub fn starting_at(now: &Moment) -> Self {
        let extents = now.values.iter().zip(&now.logs).map(|(value, log)| Extent::point(*value, *log)).collect();
        Self { from: now.time, to: now.time, extents, returns: Vec::new(), swings: 0 }
    }

    /// The extents over the last few turns, which a transient at the window's start has no part in.
    pub fn extents_of_last(&self, turns: usize) -> Vec<Extent> {
        let mut latest = self.returns.iter().rev().take(turns);
        let mut extents = latest.next().map_or_else(|| self.extents.clone(), |last| last.since.clone());
        for moment in latest {
            for (extent, other) in extents.iter_mut().zip(&moment.since) {
                extent.include(*other);
            }
        }
        extents
    }

    pub fn length(&self) -> f64 {
        self.to - self.from
    }

    /// How far one state moves: in its logarithm, or if it meets 0, as a share of its usual size.
    pub fn width(&self, system: &System, state: usize) -> f64 {
        self.extents[state].ends(system.scale(state).centre).width()
    }

    /// The widest move of any of `states`.
    pub fn swing(&self, system: &System, states: &[usize]) -> f64 {
        states.iter().map(|state| self.width(system, *state)).fold(0.0, f64::max)
    }

    /// How far two moments are apart in any of `states`. Each state is measured against its own width, or `least_unit`.
    pub fn distance(&self, system: &System, states: &[usize], [a, b]: [&Moment; 2], least_unit: f64) -> f64 {
        let apart = |state: &usize| {
            let measure = |moment: &Moment| {
                if self.extents[*state].meets_zero() {
                    signed_measure(moment.values[*state], system.scale(*state).centre)
                } else {
                    moment.logs[*state]
                }
            };
            (measure(a) - measure(b)).abs() / self.width(system, *state).max(least_unit)
        };
        let earlier = a.earlier.iter().zip(&b.earlier).map(|(a, b)| self.distance(system, states, [a, b], least_unit));
        states.iter().map(apart).chain(earlier).fold(0.0, f64::max)
    }
}
