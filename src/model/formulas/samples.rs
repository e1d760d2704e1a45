//! Measured values with straight lines between them, as the course of a coefficient.

use std::sync::Arc;

use super::interval::Interval;
use crate::base::{Fault, numbers};

#[derive(Debug)]
pub(crate) struct Samples {
    /// The name of the column that they come from.
    pub name: String,
    /// After this long they repeat. Otherwise the first and the last value are held.
    pub period: Option<f64>,
    /// Times and values, in order. If they repeat, the first comes again at the end.
    points: Vec<[f64; 2]>,
    /// The integral up to each point.
    areas: Vec<f64>,
    pub range: Interval,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Aspect {
    Value,
    Slope,
    /// An antiderivative.
    Area,
    /// Counts the straight pieces, so it changes at each kink.
    Piece,
}

/// A function of time that some samples give.
#[derive(Clone, Debug)]
pub(crate) struct Reading {
    pub samples: Arc<Samples>,
    pub aspect: Aspect,
}

/// Where a time lies among the samples.
struct SamplePosition {
    /// How many whole periods have gone by.
    repeats: f64,
    /// The time, moved back by those periods.
    time: f64,
    /// How many points lie at or before that time.
    points_before: usize,
}

impl PartialEq for Samples {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
            || (self.name == other.name && self.period == other.period && self.points == other.points)
    }
}

impl PartialEq for Reading {
    fn eq(&self, other: &Self) -> bool {
        self.aspect == other.aspect && self.samples == other.samples
    }
}

impl Samples {
    /// Values at the same time are averaged.
    pub fn new(name: &str, mut given: Vec<[f64; 2]>, period: Option<f64>) -> Result<Self, Fault> {
        given.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let mut points: Vec<[f64; 2]> = given.chunk_by(|a, b| a[0] == b[0]).map(average).collect();
        let [[first_time, first_value], .., [last_time, _]] = points[..] else {
            return Err(Fault::new(format!("`{name}` needs values at two times or more to drive a coefficient")));
        };
        if let Some(period) = period {
            if !(period > last_time - first_time && period.is_finite()) {
                return Err(Fault::new(format!(
                    "`{name}` spans {}, so it can only repeat after longer than that",
                    numbers::brief(last_time - first_time, 6)
                )));
            }
            points.push([first_time + period, first_value]);
        }
        let areas = running_areas(&points);
        if !areas[areas.len() - 1].is_finite() {
            return Err(Fault::new(format!("the numbers of `{name}` are too large")));
        }
        let range = hull_of_values(Interval::point(first_value), &points);
        Ok(Self { name: name.to_owned(), period, points, areas, range })
    }

    /// The points as they were given, without the one that closes a period.
    pub fn points(&self) -> &[[f64; 2]] {
        if self.period.is_some() { &self.points[..self.points.len() - 1] } else { &self.points }
    }

    /// Their span and one more usual gap, so that twelve months repeat after a year.
    pub fn natural_period(&self) -> f64 {
        let points = self.points();
        let count = points.len() as f64;
        numbers::round(time_span(points) * count / (count - 1.0), 12)
    }

    /// The mean over their span.
    pub fn mean(&self) -> f64 {
        self.total_area() / time_span(&self.points)
    }

    /// The mean over all later times.
    pub(in crate::model) fn long_run_mean(&self) -> f64 {
        let [_, last_value] = self.last();
        if self.period.is_some() { self.mean() } else { last_value }
    }

    /// The time and the value that they end on.
    pub fn last(&self) -> [f64; 2] {
        self.points[self.points.len() - 1]
    }

    fn total_area(&self) -> f64 {
        self.areas[self.areas.len() - 1]
    }

    fn locate(&self, t: f64) -> SamplePosition {
        let [first_time, _] = self.points[0];
        let repeats = self.period.map_or(0.0, |period| ((t - first_time) / period).floor());
        let time = t - repeats * self.period.unwrap_or(0.0);
        let mut points_before = self.points.partition_point(|point| point[0] <= time);
        if self.period.is_some() {
            // Rounding may leave the time just outside the period.
            points_before = points_before.clamp(1, self.points.len() - 1);
        }
        SamplePosition { repeats, time, points_before }
    }
}

impl Reading {
    /// Another aspect of the same samples.
    pub fn of(&self, aspect: Aspect) -> Self {
        Self { aspect, samples: self.samples.clone() }
    }

    pub fn at(&self, t: f64) -> f64 {
        let Samples { points, areas, .. } = &*self.samples;
        let SamplePosition { repeats, time, points_before } = self.samples.locate(t);
        let piece = points_before.saturating_sub(1);
        let [from, value] = points[piece];
        let slope = match points.get(points_before) {
            Some([to, next_value]) if points_before > 0 => (next_value - value) / (to - from),
            _ => 0.0,
        };
        let elapsed = time - from;
        match self.aspect {
            Aspect::Value => value + slope * elapsed,
            Aspect::Slope => slope,
            Aspect::Area => {
                repeats * self.samples.total_area() + areas[piece] + (value + 0.5 * slope * elapsed) * elapsed
            }
            Aspect::Piece => repeats * (points.len() - 1) as f64 + points_before as f64,
        }
    }

    /// An interval that holds every reading at the times `t`.
    pub fn range(&self, t: Interval) -> Interval {
        let ends = Interval::new(self.at(t.low), self.at(t.high));
        let first = self.samples.locate(t.low);
        let last = self.samples.locate(t.high);
        match self.aspect {
            Aspect::Value if first.repeats != last.repeats || !t.width().is_finite() => self.samples.range,
            Aspect::Value => {
                let passed = first.points_before.min(last.points_before)..last.points_before;
                hull_of_values(ends, &self.samples.points[passed])
            }
            Aspect::Piece => ends,
            Aspect::Slope | Aspect::Area if t.is_point() => ends,
            Aspect::Slope | Aspect::Area => Interval::new(f64::NEG_INFINITY, f64::INFINITY),
        }
    }
}

/// One point in place of several at the same time.
fn average(points: &[[f64; 2]]) -> [f64; 2] {
    let [time, _] = points[0];
    let count = points.len() as f64;
    [time, points.iter().map(|[_, value]| value / count).sum()]
}

/// The integral up to each point, by the trapezoidal rule.
fn running_areas(points: &[[f64; 2]]) -> Vec<f64> {
    let mut area = 0.0;
    let mut areas = vec![area];
    for pair in points.windows(2) {
        let [from, value] = pair[0];
        let [to, next_value] = pair[1];
        area += 0.5 * (value + next_value) * (to - from);
        areas.push(area);
    }
    areas
}

fn time_span(points: &[[f64; 2]]) -> f64 {
    let [first_time, _] = points[0];
    let [last_time, _] = points[points.len() - 1];
    last_time - first_time
}

/// `range`, widened to hold the values of `points`.
fn hull_of_values(range: Interval, points: &[[f64; 2]]) -> Interval {
    points.iter().map(|[_, value]| Interval::point(*value)).fold(range, Interval::hull)
}
