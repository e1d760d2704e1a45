//! Measured values with straight lines between them, as the course of a coefficient.

use std::sync::Arc;

use crate::base::{Fault, numbers};
use crate::model::Interval;

#[derive(Debug)]
pub(crate) struct Samples {
    /// Of the column that they come from.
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

impl PartialEq for Samples {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
            || (&self.name, self.period, &self.points) == (&other.name, other.period, &other.points)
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
        let average = |same: &[[f64; 2]]| [same[0][0], same.iter().map(|point| point[1] / same.len() as f64).sum()];
        let mut points: Vec<[f64; 2]> = given.chunk_by(|a, b| a[0] == b[0]).map(average).collect();
        let [[first, start], .., [last, _]] = points[..] else {
            return Err(Fault::new(format!("`{name}` needs values at two times or more to drive a coefficient")));
        };
        if let Some(period) = period {
            if !(period > last - first && period.is_finite()) {
                return Err(Fault::new(format!(
                    "`{name}` spans {}, so it can only repeat after longer than that",
                    numbers::brief(last - first, 6)
                )));
            }
            points.push([first + period, start]);
        }
        let mut areas = vec![0.0];
        points.windows(2).for_each(|pair| {
            areas.push(areas[areas.len() - 1] + 0.5 * (pair[0][1] + pair[1][1]) * (pair[1][0] - pair[0][0]))
        });
        if !areas[areas.len() - 1].is_finite() {
            return Err(Fault::new(format!("the numbers of `{name}` are too large")));
        }
        let range = points.iter().map(|point| Interval::point(point[1])).fold(Interval::point(start), Interval::hull);
        Ok(Self { name: name.to_owned(), period, points, areas, range })
    }

    /// As they were given.
    pub fn points(&self) -> &[[f64; 2]] {
        &self.points[..self.points.len() - usize::from(self.period.is_some())]
    }

    /// Their span and one more usual gap, so that twelve months repeat after a year.
    pub fn natural_period(&self) -> f64 {
        let (points, count) = (self.points(), self.points().len() as f64);
        numbers::round((points[points.len() - 1][0] - points[0][0]) * count / (count - 1.0), 12)
    }

    /// Over their span.
    pub fn mean(&self) -> f64 {
        self.areas[self.areas.len() - 1] / (self.points[self.points.len() - 1][0] - self.points[0][0])
    }

    /// The time and the value that they end on.
    pub fn last(&self) -> [f64; 2] {
        self.points[self.points.len() - 1]
    }

    /// The repeats that have gone by, the time within the samples, and how many points lie before it.
    fn locate(&self, t: f64) -> (f64, f64, usize) {
        let turns = self.period.map_or(0.0, |period| ((t - self.points[0][0]) / period).floor());
        let within = t - turns * self.period.unwrap_or(0.0);
        let before = self.points.partition_point(|point| point[0] <= within);
        (turns, within, if self.period.is_some() { before.clamp(1, self.points.len() - 1) } else { before })
    }
}

impl Reading {
    pub fn of(&self, aspect: Aspect) -> Self {
        Self { aspect, samples: self.samples.clone() }
    }

    pub fn at(&self, t: f64) -> f64 {
        let Samples { points, areas, .. } = &*self.samples;
        let (turns, within, before) = self.samples.locate(t);
        let ([from, value], next) = (points[before.saturating_sub(1)], points.get(before).filter(|_| before > 0));
        let (slope, gone) = (next.map_or(0.0, |[to, end]| (end - value) / (to - from)), within - from);
        match self.aspect {
            Aspect::Value => value + slope * gone,
            Aspect::Slope => slope,
            Aspect::Area => {
                turns * areas[areas.len() - 1] + areas[before.saturating_sub(1)] + (value + 0.5 * slope * gone) * gone
            }
            Aspect::Piece => turns * (points.len() - 1) as f64 + before as f64,
        }
    }

    pub fn range(&self, t: Interval) -> Interval {
        let (ends, samples) = (Interval::new(self.at(t.low), self.at(t.high)), &self.samples);
        let [(first_turn, _, first), (last_turn, _, last)] = [t.low, t.high].map(|t| samples.locate(t));
        match self.aspect {
            Aspect::Value if first_turn != last_turn || !t.width().is_finite() => samples.range,
            Aspect::Value => samples.points[first.min(last)..last]
                .iter()
                .map(|point| Interval::point(point[1]))
                .fold(ends, Interval::hull),
            Aspect::Piece => ends,
            _ if t.is_point() => ends,
            _ => Interval::new(f64::NEG_INFINITY, f64::INFINITY),
        }
    }
}
