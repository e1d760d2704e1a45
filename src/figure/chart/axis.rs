//! An axis: its range, and round ticks on it.

use super::calendar::Calendar;
use crate::base::numbers::{digits_apart, round, round_up};
use crate::base::{Rich, Script};

/// Beyond this, differences of coordinates would overflow.
const LARGEST: f64 = 1e300;
/// The largest power of ten that an `f64` holds.
const LARGEST_POWER: f64 = 308.0;
/// A linear range must be wider than this, or dividing by its width could overflow.
const NARROWEST: f64 = 1e-290;
/// The room beyond the data at an end of the axis, as a share of the data's range.
const PADDING: f64 = 0.05;
/// The least room beyond the data on a log axis, in decades.
const LEAST_LOG_PADDING: f64 = 0.05;
/// A log axis of fewer decades than this has too few powers of ten in it, and is ticked like a linear one.
const FEWEST_DECADES: f64 = 0.9;
/// Within these powers of ten, a number is short enough to be written out.
const WRITTEN_OUT: std::ops::RangeInclusive<f64> = -3.5..=4.5;
/// A tick that rounding has put outside the range by this share of a step is kept.
const ROUNDING: f64 = 1e-9;
/// The most significant digits that an `f64` has to show.
const MOST_DIGITS: usize = 16;
/// However little room there is, two ticks are needed to read a scale.
const FEWEST_TICKS: f64 = 2.0;
const MOST_TICKS: f64 = 40.0;
/// An axis with round ends is at most about this many round steps long.
const ROUND_STEPS: f64 = 12.0;
/// Values that pass a round end by this share of a step, as a solver's error does, get no further step.
const OVERSHOOT: f64 = 0.01;

/// One of a plot's two axes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dimension {
    X,
    Y,
}

impl Dimension {
    pub const BOTH: [Self; 2] = [Self::X, Self::Y];

    /// This dimension's member of an x, y pair.
    pub fn of<T>(self, [x, y]: [T; 2]) -> T {
        match self {
            Self::X => x,
            Self::Y => y,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Axis {
    pub label: Rich,
    /// The ends as coordinates, which on a log axis are powers of ten.
    pub range: [f64; 2],
    pub log: bool,
    /// The range does not follow the data.
    pub is_fixed: bool,
    /// It counts something, so its ticks are whole numbers.
    pub is_whole: bool,
    /// An axis of time is read in the years or dates of a table.
    pub calendar: Option<Calendar>,
}

pub(crate) struct Tick {
    pub coordinate: f64,
    pub label: Rich,
}

impl Axis {
    pub fn new(label: Rich, range: [f64; 2], log: bool) -> Self {
        Self { label, range, log, is_fixed: false, is_whole: false, calendar: None }
    }

    /// Widens the range to hold that of `other`, if both measure the same. Returns whether they do.
    pub fn widen_to(&mut self, other: &Self) -> bool {
        let is_alike = self.log == other.log && self.label == other.label;
        if is_alike {
            self.range = [self.range[0].min(other.range[0]), self.range[1].max(other.range[1])];
        }
        is_alike
    }

    /// Fixes the ends at these values. An end that a log axis cannot show stays as it is.
    pub fn lock(&mut self, values: [f64; 2]) {
        let [low, high] = values.map(|value| self.coordinate(value));
        if high.is_finite() {
            self.range = [if low.is_finite() { low } else { self.range[0].min(high - 1.0) }, high];
            self.is_fixed = true;
        }
    }

    /// An axis that holds all of `values` with a little room, and 0 too if it is linear.
    pub fn fitting(label: Rich, log: bool, values: impl Iterator<Item = f64>) -> Self {
        let mut axis = Self::new(label, [0.0, 1.0], log);
        let start = if log { [f64::INFINITY, f64::NEG_INFINITY] } else { [0.0, 0.0] };
        let drawable = values.map(|value| axis.coordinate(value)).filter(|c| c.is_finite());
        let [low, high] = drawable.fold(start, |[low, high], c| [low.min(c.max(-LARGEST)), high.max(c.min(LARGEST))]);
        let padding = PADDING * (high - low);
        if log && low <= high {
            let to_fill_a_decade = 0.5 - 0.5 * (high - low);
            let padding = padding.max(to_fill_a_decade).max(LEAST_LOG_PADDING);
            axis.range = [low - padding, (high + padding).min(LARGEST_POWER)];
        } else if high - low > NARROWEST {
            let bottom = if low < 0.0 { low - padding } else { 0.0 };
            axis.range = [bottom, high + padding];
        }
        axis
    }

    /// An axis that holds `values` and ends on round numbers, so that it seldom moves as they change.
    pub fn rounded(label: Rich, log: bool, values: impl Iterator<Item = f64>) -> Self {
        let drawable = values.filter(|value| value.is_finite() && (*value > 0.0 || !log));
        let [low, high] =
            drawable.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], value| [low.min(value), high.max(value)]);
        let [low, high] =
            if log { [low.log10(), high.log10()] } else { [low.clamp(-LARGEST, 0.0), high.clamp(0.0, LARGEST)] };
        if log && low <= high {
            return Self::new(label, [low.floor(), (high - OVERSHOOT).ceil().max(low.floor() + 1.0)], log);
        }
        if log || high - low <= NARROWEST {
            return Self::new(label, [0.0, 1.0], log);
        }
        let step = round_up((high - low) / ROUND_STEPS);
        Self::new(label, [(low / step + OVERSHOOT).floor() * step, (high / step - OVERSHOOT).ceil() * step], log)
    }

    /// The coordinate of a value. It is not finite for what a log axis cannot show.
    pub fn coordinate(&self, value: f64) -> f64 {
        if self.log { value.log10() } else { value }
    }

    pub fn value(&self, coordinate: f64) -> f64 {
        if self.log { 10f64.powf(coordinate) } else { coordinate }
    }

    /// The distance between the ends, in coordinates.
    pub fn length(&self) -> f64 {
        self.range[1] - self.range[0]
    }

    /// How far along the axis a coordinate lies, from 0 to 1.
    pub fn share(&self, coordinate: f64) -> f64 {
        (coordinate - self.range[0]) / self.length()
    }

    /// How far along the axis a value lies, from 0 to 1.
    pub fn share_of_value(&self, value: f64) -> f64 {
        self.share(self.coordinate(value))
    }

    pub fn at_share(&self, share: f64) -> f64 {
        self.range[0] + share * self.length()
    }

    /// About `most` ticks or fewer.
    pub fn ticks(&self, most: f32) -> Vec<Tick> {
        let most = f64::from(most).clamp(FEWEST_TICKS, MOST_TICKS);
        if let Some(calendar) = self.calendar {
            self.calendar_ticks(calendar, most)
        } else if !self.log || self.length() < FEWEST_DECADES {
            self.linear_ticks(most)
        } else {
            self.log_ticks(most)
        }
    }

    fn calendar_ticks(&self, calendar: Calendar, most: f64) -> Vec<Tick> {
        if calendar.is_dated {
            let dates = calendar
                .dates(self.range, most)
                .unwrap_or_else(|| vec![(self.range[0], calendar.words(self.range[0]))]);
            return dates.into_iter().map(|(coordinate, date)| Tick { coordinate, label: Rich::plain(date) }).collect();
        }
        let in_table = Self::new(Rich::default(), self.range.map(|t| calendar.table_time(t)), false);
        let placed = |tick: Tick| Tick { coordinate: calendar.model_time(tick.coordinate), ..tick };
        in_table.linear_ticks(most).into_iter().map(placed).collect()
    }

    fn linear_ticks(&self, most: f64) -> Vec<Tick> {
        let least_step = if self.is_whole { 1.0 } else { 0.0 };
        let Multiples { values, digits } = multiples(self.range.map(|end| self.value(end)), least_step, most);
        let tick = |value| Tick { coordinate: self.coordinate(value), label: Rich::number(value, digits) };
        values.into_iter().map(tick).collect()
    }

    /// Ticks at powers of ten, and at 2 and 5 times them if there is room.
    fn log_ticks(&self, most: f64) -> Vec<Tick> {
        let [low, high] = self.range;
        let is_subdivided = self.length() * 3.0 <= most.max(5.0);
        let factors: &[f64] = if is_subdivided { &[1.0, 2.0, 5.0] } else { &[1.0] };
        let is_written_out = is_subdivided || (low >= *WRITTEN_OUT.start() && high <= *WRITTEN_OUT.end());
        let mut ticks = Vec::new();
        for power in multiples([low.floor(), high], 1.0, most + 1.0).values {
            for factor in factors {
                let coordinate = power + factor.log10();
                if !(low..=high).contains(&coordinate) {
                    continue;
                }
                let label = if is_written_out || power == 0.0 {
                    Rich::number(factor * 10f64.powf(power), 1)
                } else {
                    Rich::plain("10") + &Rich::styled(power.to_string().replace('-', "−"), false, Script::Super)
                };
                ticks.push(Tick { coordinate, label });
            }
        }
        ticks
    }
}

struct Multiples {
    values: Vec<f64>,
    /// The significant digits that tell the values apart.
    digits: usize,
}

/// The multiples of a round step within a range.
fn multiples([low, high]: [f64; 2], least_step: f64, most: f64) -> Multiples {
    let step = round_up(((high - low) / most).max(least_step));
    if !(step.is_finite() && step > 0.0) {
        return Multiples { values: Vec::new(), digits: 1 };
    }
    let size = low.abs().max(high.abs());
    let digits_to_differ = digits_apart(size, size + 0.1 * step, 1) + 1;
    let digits_down_to_step = ((size / step).log10().max(0.0) + 2.0) as usize;
    let digits = digits_to_differ.max(digits_down_to_step).min(MOST_DIGITS);
    let first = (low / step - ROUNDING).ceil();
    // Adding 0 turns -0 into 0.
    let candidates = (0..=most as u32 + 1).map(|i| round((first + f64::from(i)) * step, digits) + 0.0);
    Multiples { values: candidates.filter(|value| *value <= high + ROUNDING * step).collect(), digits }
}
