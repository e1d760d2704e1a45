//! Numbers as text.

use std::f64::consts::PI;
use std::ops::Range;

/// The sizes that [`exact`] writes without an exponent.
const PLAIN_SIZES: Range<f64> = 1e-4..1e15;
/// From this size on, [`brief`] writes an exponent in place of a row of zeros.
const BRIEF_EXPONENT_FROM: f64 = 1e7;
/// A multiple of π is simple if its fraction has no larger parts than these.
const MAX_PI_NUMERATOR: f64 = 100.0;
const MAX_PI_DENOMINATOR: i32 = 12;
/// The digits that fit a number box.
const COMPACT_DIGITS: usize = 4;
/// A value that exceeds a round number by this share, through rounding errors, still counts as that number.
const ROUNDING_SLACK: f64 = 1e-12;

/// The shortest text that reads back as the very same number.
pub(crate) fn exact(value: f64) -> String {
    if value == 0.0 {
        "0".to_owned()
    } else if PLAIN_SIZES.contains(&value.abs()) || !value.is_finite() {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

/// `value` rounded to `digits` significant digits.
pub(crate) fn round(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits.saturating_sub(1)).parse().unwrap_or(value)
}

/// `value` as text of at most `digits` significant digits.
pub(crate) fn brief(value: f64, digits: usize) -> String {
    let rounded = round(value, digits);
    if rounded.is_nan() {
        "undefined".to_owned()
    } else if rounded.is_infinite() {
        if rounded > 0.0 { "∞" } else { "-∞" }.to_owned()
    } else if rounded.abs() >= BRIEF_EXPONENT_FROM {
        format!("{rounded:e}")
    } else {
        exact(rounded)
    }
}

/// The fewest digits, at least `least`, that tell `a` from `b`. So no one reads "1 < 1".
pub(crate) fn digits_apart(a: f64, b: f64, least: usize) -> usize {
    (least..=f64::DIGITS as usize).find(|digits| round(a, *digits) != round(b, *digits)).unwrap_or(least)
}

/// A simple multiple of π as a formula that gives the very same number, such as `2*pi/3`.
pub(crate) fn in_pi(value: f64) -> Option<String> {
    (1..=MAX_PI_DENOMINATOR).find_map(|denominator| {
        let numerator = (value * f64::from(denominator) / PI).round();
        if numerator == 0.0 || numerator.abs() > MAX_PI_NUMERATOR || numerator * PI / f64::from(denominator) != value {
            return None;
        }
        let sign = if numerator < 0.0 { "-" } else { "" };
        let factor = if numerator.abs() == 1.0 { String::new() } else { format!("{}*", numerator.abs()) };
        let divisor = if denominator == 1 { String::new() } else { format!("/{denominator}") };
        Some(format!("{sign}{factor}pi{divisor}"))
    })
}

/// `value` as a number box shows it: `2π`, or a few digits.
pub(crate) fn compact(value: f64) -> String {
    in_pi(value).map_or_else(|| brief(value, COMPACT_DIGITS), |text| text.replace('*', "").replace("pi", "π"))
}

/// `value` as a formula or a file has it: exact, and with `pi` where that is exact.
pub(crate) fn typed(value: f64) -> String {
    in_pi(value).unwrap_or_else(|| exact(value))
}

/// The smallest of 1, 2 and 5 times a power of ten that is at least `value`, which is positive.
pub(crate) fn round_up(value: f64) -> f64 {
    let power = 10f64.powf(value.log10().floor());
    let step = [1.0, 2.0, 5.0].into_iter().find(|step| step * power >= value * (1.0 - ROUNDING_SLACK));
    round(step.unwrap_or(10.0) * power, 1)
}
