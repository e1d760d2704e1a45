//! What one run shows of a population. It is evidence about this run, and no proof.
//!
//! The last two thirds of the run are cut into four *stretches*, and their highs and lows compared.

use crate::language::Fate;
use crate::model::Interval;

const STRETCHES: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Seen {
    Persists,
    Growing,
    /// Fell far, and is still falling fast.
    Vanishing,
    /// Is 0, or has run out of numbers.
    Gone,
    Declining,
    Erratic,
    /// A stretch is shorter than a delay or a season.
    TooShort,
    Negative,
    /// The run failed.
    CutShort,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Observation {
    pub seen: Seen,
    /// The total of the population's variables at the end, and its range in the last stretch.
    pub last: f64,
    pub lately: Interval,
}

impl Seen {
    /// `None` is unclear.
    pub fn fate(self) -> Option<Fate> {
        match self {
            Self::Persists | Self::Growing => Some(Fate::Persists),
            Self::Vanishing | Self::Gone => Some(Fate::DiesOut),
            _ => None,
        }
    }
}

/// Follows the total of one population along a run.
#[derive(Clone)]
pub(super) struct Watch {
    until: f64,
    stretches: [Option<Interval>; STRETCHES],
    first: Option<f64>,
    peak: f64,
    last: f64,
}

impl Watch {
    pub fn new(until: f64) -> Self {
        Self { until, stretches: [None; STRETCHES], first: None, peak: 0.0, last: 0.0 }
    }

    pub fn see(&mut self, t: f64, total: f64) {
        (self.peak, self.last) = (self.peak.max(total), total);
        self.first.get_or_insert(total);
        let place = (t / self.until - 1.0 / 3.0) * 1.5 * STRETCHES as f64;
        if place >= 0.0 {
            let stretch = &mut self.stretches[(place as usize).min(STRETCHES - 1)];
            *stretch = Some(stretch.map_or(Interval::point(total), |range| range.hull(Interval::point(total))));
        }
    }

    /// `slowest` is the longest delay or season, and `None` if the run did not finish.
    pub fn conclude(&self, slowest: Option<f64>) -> Observation {
        let seen = match (slowest, self.stretches) {
            (None, _) => Seen::CutShort,
            (Some(slowest), [Some(a), Some(b), Some(c), Some(d)]) => {
                self.judge([a, b, c, d], slowest > self.until / 6.0)
            }
            _ => Seen::TooShort,
        };
        Observation {
            seen,
            last: self.last,
            lately: self.stretches[STRETCHES - 1].unwrap_or(Interval::point(self.last)),
        }
    }

    fn judge(&self, stretches: [Interval; STRETCHES], too_short: bool) -> Seen {
        let changes = |end: fn(&Interval) -> f64| [0, 1, 2].map(|i| (end(&stretches[i + 1]) / end(&stretches[i])).ln());
        let (highs, lows) = (changes(|range| range.high), changes(|range| range.low));
        let lately = stretches[STRETCHES - 1];
        if stretches.iter().any(|range| range.low < 0.0) {
            return Seen::Negative;
        }
        let falls_fast = highs[1] < 0.0 && highs[2] < -0.2 && highs[2] <= 0.4 * highs[1];
        // After a boom, a long fall can still leave more than there was at first.
        let is_scarce = self.last < self.first.unwrap_or(0.0).max(1e-3);
        // A decline that slows by a steady ratio has only so much left to go.
        let keeps_falling = |[a, b, c]: [f64; 3]| {
            let levels_off = c > 0.85 * b && c * c / (b - c) > -0.25;
            (a.max(b).max(c) < -1e-3 || b.max(c) < -0.05 || a.min(0.0) + b + c < -1.0) && !levels_off
        };
        let is_damped = lows.iter().all(|change| *change > 0.0);
        match () {
            () if lately.high == 0.0 || (self.last == 0.0 && lately.high < 1e-250) => Seen::Gone,
            () if falls_fast && is_scarce && lately.high <= self.peak * if too_short { 1e-9 } else { 0.02 } => {
                Seen::Vanishing
            }
            () if too_short => Seen::TooShort,
            () if (keeps_falling(highs) || highs[2] < -0.7) && !is_damped => Seen::Declining,
            () if lately.low == 0.0 || keeps_falling(lows) => Seen::Erratic,
            () if highs.iter().all(|change| *change > 0.05) => Seen::Growing,
            () => Seen::Persists,
        }
    }
}
