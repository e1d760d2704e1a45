//! What one run shows of a population. It is evidence about this run, and no proof.
//!
//! The last two thirds of the run are cut into four *stretches*, whose highs and lows give its trend. Its
//! peaks and troughs are followed too, since one swing may be longer than a stretch.

use crate::language::Fate;
use crate::model::Interval;

const STRETCHES: usize = 4;
/// A stretch is this share of the run.
const STRETCH_SHARE: f64 = 1.0 / 6.0;
/// A smaller change of the logarithm is no turn, and one over a whole stretch is no move.
const LEAST_TURN: f64 = 0.01;
/// A trough below this share of the peak would be the end of a real population.
const DEEP_TROUGH: f64 = 1e-6;
/// A population has fallen far once it is below this share of its peak, or in a run that is short beside its seasons, this.
const FALLEN_FAR: f64 = 0.02;
const FALLEN_FAR_IN_A_SHORT_RUN: f64 = 1e-9;
/// A fall of the logarithm by this much from one stretch or swing to the next is fast.
const FAST_FALL: f64 = 0.2;
const OUT_OF_SIGHT: f64 = 1e-250;

/// The trend of a run.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Seen {
    Persists,
    /// It has fallen far, and is still falling fast.
    Vanishing,
    /// It is exactly 0.
    Gone,
    /// A harvest took it to 0 at this time.
    TakenAt(f64),
    /// Its peaks keep falling.
    Declining,
    Unclear,
    Negative,
    /// The run ended early.
    CutShort,
}

/// What the curve does at the end of the run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Motion {
    /// It has come to its level, to the digits that are shown.
    Settled,
    /// It hardly moves, but may have far to go.
    Level,
    Rising,
    Falling,
    Swinging,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Observation {
    pub seen: Seen,
    pub motion: Motion,
    /// The total of the population's variables at the end, and its logarithm, which holds below the smallest number too.
    pub last: f64,
    pub log_last: f64,
    /// Its range in the last stretch, or if it swings, in a whole swing and two delays or seasons.
    pub lately: Interval,
    /// The logarithm of the deepest trough as a share of the peak before it, if a real population would be lost there.
    pub deep_trough: Option<f64>,
}

impl Seen {
    /// `None` is unclear.
    pub fn fate(self) -> Option<Fate> {
        match self {
            Self::Persists => Some(Fate::Persists),
            Self::Vanishing | Self::Gone | Self::TakenAt(_) => Some(Fate::DiesOut),
            Self::Declining | Self::Unclear | Self::Negative | Self::CutShort => None,
        }
    }
}

/// The logarithm of the total at one time.
#[derive(Clone, Copy, Default)]
struct Height {
    time: f64,
    log: f64,
}

/// Follows the total of one population along a run.
#[derive(Clone)]
pub(super) struct Watch {
    until: f64,
    /// The range of the logarithm in each stretch.
    stretches: [Option<Interval>; STRETCHES],
    first: Option<f64>,
    highest: f64,
    last: f64,
    log_last: f64,
    /// It was below 0 in some stretch.
    is_negative: bool,
    /// Whether it is on its way up, and the furthest that it has come on that way.
    is_rising: bool,
    furthest: Height,
    /// The last few peaks and troughs, the latest last.
    turns: Vec<Height>,
    deepest: f64,
}

impl Watch {
    pub fn new(until: f64) -> Self {
        Self {
            until,
            stretches: [None; STRETCHES],
            first: None,
            highest: f64::NEG_INFINITY,
            last: 0.0,
            log_last: f64::NEG_INFINITY,
            is_negative: false,
            is_rising: true,
            furthest: Height::default(),
            turns: Vec::new(),
            deepest: 0.0,
        }
    }

    pub fn last(&self) -> f64 {
        self.last
    }

    /// `log` is the logarithm of `total`, even if that has underflowed.
    pub fn see(&mut self, time: f64, total: f64, log: f64) {
        let log = if total < 0.0 { f64::NEG_INFINITY } else { log };
        let now = Height { time, log };
        if self.first.is_none() {
            self.first = Some(log);
            self.furthest = now;
        }
        self.follow_turns(now);
        self.highest = self.highest.max(log);
        self.last = total;
        self.log_last = log;
        let place = (time / self.until - 1.0) / STRETCH_SHARE + STRETCHES as f64;
        if place >= 0.0 {
            self.is_negative |= total < 0.0;
            let stretch = &mut self.stretches[(place as usize).min(STRETCHES - 1)];
            *stretch = Some(stretch.map_or(Interval::point(log), |range| range.hull(Interval::point(log))));
        }
    }

    fn follow_turns(&mut self, now: Height) {
        /// Two whole swings are enough to compare.
        const KEPT: usize = 4;
        let gain = if self.is_rising { now.log - self.furthest.log } else { self.furthest.log - now.log };
        if gain > 0.0 {
            self.furthest = now;
        } else if gain < -LEAST_TURN {
            if !self.is_rising && self.furthest.log.is_finite() {
                self.deepest = self.deepest.min(self.furthest.log - self.highest);
            }
            if self.turns.len() == KEPT {
                self.turns.remove(0);
            }
            // The start is no peak, just because the run falls from it.
            if self.furthest.time > 0.0 {
                self.turns.push(self.furthest);
            }
            self.is_rising = !self.is_rising;
            self.furthest = now;
        }
    }

    /// The length of the last whole swing, if the run is still swinging at its end.
    fn swing(&self) -> Option<f64> {
        let [first, _, last] = self.turns.last_chunk()?;
        let length = last.time - first.time;
        (self.until - last.time < 1.2 * length).then_some(length)
    }

    /// Whether its moves shrink so fast from stretch to stretch that next to nothing is left of them.
    fn has_settled(&self) -> bool {
        const SOLVERS_OWN: f64 = 2e-5;
        const NEXT_TO_NOTHING: f64 = 4e-3;
        let [.., Some(earlier), Some(last)] = self.stretches else {
            return false;
        };
        let [earlier, last] = [earlier.width(), last.width()];
        let still_to_go = last * last / (earlier - last);
        last < SOLVERS_OWN || (0.0..NEXT_TO_NOTHING).contains(&still_to_go)
    }

    /// `slowest` is the longest delay or season, and `None` if the run did not finish.
    pub fn conclude(&self, slowest: Option<f64>) -> Observation {
        let stretch = STRETCH_SHARE * self.until;
        let mut lately = self.stretches[STRETCHES - 1].unwrap_or(Interval::point(self.log_last));
        let is_level = lately.width() < LEAST_TURN || lately.high == f64::NEG_INFINITY;
        let swing = self.swing().filter(|_| !is_level);
        if swing.is_some_and(|length| length > stretch) {
            for turn in self.turns.iter().rev().take(2) {
                lately = lately.hull(Interval::point(turn.log));
            }
        }
        // A swing that a delay or a season drives may hold several smaller ones.
        if let (Some(_), Some(slowest)) = (swing, slowest) {
            let spanned = self.stretches.iter().rev().take((2.0 * slowest / stretch).ceil() as usize);
            lately = spanned.flatten().fold(lately, |range, other| range.hull(*other));
        }
        let motion = match swing {
            Some(_) => Motion::Swinging,
            None if is_level && self.has_settled() => Motion::Settled,
            None if is_level => Motion::Level,
            None if self.is_rising => Motion::Rising,
            None => Motion::Falling,
        };
        let seen = match (slowest, self.stretches) {
            (None, _) => Seen::CutShort,
            _ if self.is_negative => Seen::Negative,
            _ if swing.is_some_and(|length| length > stretch) => self.trend_of_swings(),
            (Some(slowest), [Some(a), Some(b), Some(c), Some(d)]) => {
                self.trend([a, b, c, d], slowest > stretch, motion)
            }
            _ => Seen::Unclear,
        };
        // The run may end on its way into a trough that is deeper still.
        let deepest =
            if self.log_last.is_finite() { self.deepest.min(self.log_last - self.highest) } else { self.deepest };
        Observation {
            seen,
            motion,
            last: self.last,
            log_last: self.log_last,
            lately: Interval::new(lately.low.exp(), lately.high.exp()),
            deep_trough: (self.deepest < DEEP_TROUGH.ln() && seen.fate() != Some(Fate::DiesOut)).then_some(deepest),
        }
    }

    /// Compares each of the last turns with the one a swing before.
    fn trend_of_swings(&self) -> Seen {
        let rises: Vec<f64> = self.turns.windows(3).map(|turns| turns[2].log - turns[0].log).collect();
        let is_deeper_trough =
            |turns: &[Height]| turns[0].log < turns[1].log && turns[2].log < turns[0].log - FAST_FALL;
        let has_fallen_far = self.turns.iter().rev().take(2).all(|turn| turn.log < self.highest + FALLEN_FAR.ln());
        if rises.iter().all(|rise| *rise < -FAST_FALL) && rises.len() > 1 {
            if has_fallen_far { Seen::Vanishing } else { Seen::Declining }
        } else if rises.iter().any(|rise| *rise > -LEAST_TURN) && !self.turns.windows(3).any(is_deeper_trough) {
            Seen::Persists
        } else {
            Seen::Unclear
        }
    }

    fn trend(&self, stretches: [Interval; STRETCHES], is_too_short: bool, motion: Motion) -> Seen {
        let changes = |end: fn(&Interval) -> f64| [0, 1, 2].map(|i| end(&stretches[i + 1]) - end(&stretches[i]));
        let highs = changes(|range| range.high);
        let lows = changes(|range| range.low);
        let lately = stretches[STRETCHES - 1];
        if self.log_last == f64::NEG_INFINITY && lately.high < OUT_OF_SIGHT.ln() {
            return Seen::Gone;
        }
        let falls_fast = highs[1] < 0.0 && highs[2] < -FAST_FALL && highs[2] <= 0.4 * highs[1];
        // After a boom, a long fall can still leave more than there was at first.
        let is_scarce =
            self.first.is_some_and(|first| self.log_last < first) || self.log_last < self.highest + DEEP_TROUGH.ln();
        let fallen_far = if is_too_short { FALLEN_FAR_IN_A_SHORT_RUN } else { FALLEN_FAR };
        let is_damped = lows.iter().all(|change| *change > 0.0);
        if falls_fast && is_scarce && lately.high <= self.highest + fallen_far.ln() && motion != Motion::Rising {
            Seen::Vanishing
        } else if is_too_short {
            Seen::Unclear
        } else if (keeps_falling(highs) || highs[2] < -0.7) && !is_damped {
            if motion == Motion::Rising { Seen::Unclear } else { Seen::Declining }
        } else if lately.low == f64::NEG_INFINITY || keeps_falling(lows) {
            Seen::Unclear
        } else {
            Seen::Persists
        }
    }
}

/// Whether three changes of a logarithm make a fall that does not level off.
fn keeps_falling([a, b, c]: [f64; 3]) -> bool {
    // A decline that slows by a steady ratio has only so much left to go.
    let still_to_fall = c * c / (c - b);
    let levels_off = c > 0.85 * b && still_to_fall < 0.25;
    let is_steady = a.max(b).max(c) < -1e-3;
    let is_steep_lately = b.max(c) < -0.05;
    let is_deep_in_all = a.min(0.0) + b + c < -1.0;
    (is_steady || is_steep_lately || is_deep_in_all) && !levels_off
}
