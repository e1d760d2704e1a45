//! Numbers as text.

use std::f64::consts::PI;

/// The shortest text that reads back as the very same number.
pub(crate) fn exact(value: f64) -> String {
    if value == 0.0 {
        "0".to_owned()
    } else if (1e-4..1e15).contains(&value.abs()) || !value.is_finite() {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

pub(crate) fn round(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits.saturating_sub(1)).parse().unwrap_or(value)
}

/// At most `digits` significant digits.
pub(crate) fn brief(value: f64, digits: usize) -> String {
    let rounded = round(value, digits);
    if rounded.is_nan() {
        "undefined".to_owned()
    } else if rounded.is_infinite() {
        if rounded > 0.0 { "∞" } else { "-∞" }.to_owned()
    } else if rounded.abs() >= 1e7 {
        format!("{rounded:e}")
    } else {
        exact(rounded)
    }
}

/// The fewest digits, at least `least`, that tell `a` from `b`. So no one reads "1 < 1".
pub(crate) fn digits_apart(a: f64, b: f64, least: usize) -> usize {
    (least..=15).find(|digits| round(a, *digits) != round(b, *digits)).unwrap_or(least)
}

/// A simple multiple of π as a formula that gives the very same number, such as `2*pi/3`.
pub(crate) fn in_pi(value: f64) -> Option<String> {
    (1..=12).find_map(|below| {
        let above = (value * f64::from(below) / PI).round();
        if above == 0.0 || above.abs() > 100.0 || above * PI / f64::from(below) != value {
            return None;
        }
        let sign = if above < 0.0 { "-" } else { "" };
        let factor = if above.abs() == 1.0 { String::new() } else { format!("{}*", above.abs()) };
        let divisor = if below == 1 { String::new() } else { format!("/{below}") };
        Some(format!("{sign}{factor}pi{divisor}"))
    })
}

/// For a number box: `2π`, or a few digits.
pub(crate) fn compact(value: f64) -> String {
    in_pi(value).map_or_else(|| brief(value, 4), |text| text.replace('*', "").replace("pi", "π"))
}

/// For a formula or a file: exact, and with `pi` where that is exact.
pub(crate) fn typed(value: f64) -> String {
    in_pi(value).unwrap_or_else(|| exact(value))
}

/// The smallest of 1, 2 and 5 times a power of ten that is at least `value`, which is positive.
pub(crate) fn round_up(value: f64) -> f64 {
    let power = 10f64.powf(value.log10().floor());
    let step = [1.0, 2.0, 5.0].into_iter().find(|step| step * power >= value * (1.0 - 1e-12));
    round(step.unwrap_or(10.0) * power, 1)
}
