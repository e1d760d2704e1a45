//! An axis: its range, and round ticks on it.

use crate::base::numbers::{digits_apart, round, round_up};
use crate::base::{Rich, Script};

/// Beyond this, differences of coordinates would overflow.
const LARGEST: f64 = 1e300;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Axis {
    pub label: Rich,
    /// In coordinates, which on a log axis are powers of ten.
    pub range: [f64; 2],
    pub log: bool,
}

impl Axis {
    pub fn time(span: [f64; 2]) -> Self {
        Self {
            label: Rich::plain("time"),
            range: [span[0], if span[1] > span[0] { span[1] } else { span[0] + 1.0 }],
            log: false,
        }
    }

    /// Holds all of `values` with a little room, and 0 too if it is linear.
    pub fn fitting(label: Rich, log: bool, values: impl Iterator<Item = f64>) -> Self {
        let mut axis = Self { label, range: [0.0, 1.0], log };
        let start = if log { [f64::INFINITY, f64::NEG_INFINITY] } else { [0.0, 0.0] };
        let drawable = values.map(|value| axis.coordinate(value)).filter(|c| c.is_finite());
        let [low, high] = drawable.fold(start, |[low, high], c| [low.min(c.max(-LARGEST)), high.max(c.min(LARGEST))]);
        let pad = 0.05 * (high - low);
        if log && low <= high {
            let pad = pad.max(0.5 - 0.5 * (high - low)).max(0.05);
            axis.range = [low - pad, (high + pad).min(308.0)];
        } else if high - low > 1e-290 {
            axis.range = [if low < 0.0 { low - pad } else { 0.0 }, high + pad];
        }
        axis
    }

    /// Not finite for what a log axis cannot show.
    pub fn coordinate(&self, value: f64) -> f64 {
        if self.log { value.log10() } else { value }
    }

    pub fn value(&self, coordinate: f64) -> f64 {
        if self.log { 10f64.powf(coordinate) } else { coordinate }
    }

    /// How far along the axis a coordinate lies, from 0 to 1.
    pub fn share(&self, coordinate: f64) -> f64 {
        (coordinate - self.range[0]) / (self.range[1] - self.range[0])
    }

    pub fn at_share(&self, share: f64) -> f64 {
        self.range[0] + share * (self.range[1] - self.range[0])
    }

    /// About `most` ticks or fewer, each as its coordinate and its label.
    pub fn ticks(&self, most: f32) -> Vec<(f64, Rich)> {
        let most = f64::from(most).clamp(2.0, 40.0);
        let [low, high] = self.range;
        if !self.log || high - low < 0.9 {
            let (values, digits) = multiples([self.value(low), self.value(high)], 0.0, most);
            return values.into_iter().map(|value| (self.coordinate(value), Rich::number(value, digits))).collect();
        }
        let factors: &[f64] = if (high - low) * 3.0 <= most.max(5.0) { &[1.0, 2.0, 5.0] } else { &[1.0] };
        let label = |factor: f64, power: f64| match power {
            _ if factors.len() > 1 || (low >= -3.5 && high <= 4.5) || power == 0.0 => {
                Rich::number(factor * 10f64.powf(power), 1)
            }
            _ => Rich::plain("10") + &Rich::styled(power.to_string().replace('-', "−"), false, Script::Super),
        };
        let (powers, _) = multiples([low.floor(), high], 1.0, most + 1.0);
        let all = powers.into_iter().flat_map(|power| factors.iter().map(move |factor| (*factor, power)));
        all.map(|(f, power)| (power + f.log10(), label(f, power))).filter(|(c, _)| (low..=high).contains(c)).collect()
    }
}

/// The multiples of a round step within a range, and the digits that they need.
fn multiples([low, high]: [f64; 2], least_step: f64, most: f64) -> (Vec<f64>, usize) {
    let step = round_up(((high - low) / most).max(least_step));
    if !(step.is_finite() && step > 0.0) {
        return (Vec::new(), 1);
    }
    let size = low.abs().max(high.abs());
    let digits =
        (digits_apart(size, size + 0.1 * step, 1) + 1).max(((size / step).log10().max(0.0) + 2.0) as usize).min(16);
    let first = (low / step - 1e-9).ceil();
    let values = (0..=most as u32 + 1).map(|i| round((first + f64::from(i)) * step, digits) + 0.0);
    (values.filter(|value| *value <= high + 1e-9 * step).collect(), digits)
}
