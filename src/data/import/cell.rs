//! What one cell of a table says.

use super::gap::Gap;
use super::measurement::Measurement;
use crate::base::numbers::exact;
use crate::data::dates::{date_text, likely_year, parse_date, parse_winter};
use crate::data::name::Name;

/// Units of time that may stand before a number, as in "Day 3".
const UNITS_BEFORE: [&str; 6] = ["day", "week", "month", "year", "hour", "generation"];
/// Units of time that may follow a number, as in "3 d" or "2019年".
#[rustfmt::skip]
const UNITS_AFTER: [&str; 20] = [
    "d", "day", "h", "hr", "hour", "min", "wk", "week", "month", "yr", "year", "generation",
    "年", "年度", "月", "周", "天", "日", "小时", "代",
];
/// A longer text is a note, and only its start is searched for the words of a name.
const LONGEST_NAME_BYTES: usize = 200;

/// A workbook knows the type of a cell. In text, it has to be found out.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Cell {
    Empty,
    Text(Box<str>),
    Number(f64),
    Date(f64),
}

/// A time that is written with its unit.
#[derive(Clone, Copy)]
pub(super) struct TimeWithUnit {
    pub number: f64,
    pub unit: &'static str,
}

impl Cell {
    /// A cell of text, without padding, quotes or invisible marks, and with plain digits and signs.
    pub fn of(text: &str) -> Self {
        let plain: String = text.chars().filter(|c| !is_invisible(*c)).map(plain_form).collect();
        let plain = plain.trim();
        let unquoted = plain.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(plain).trim();
        if unquoted.is_empty() { Self::Empty } else { Self::Text(unquoted.into()) }
    }

    pub fn text(&self) -> String {
        match self {
            Self::Empty => String::new(),
            Self::Text(text) => text.to_string(),
            Self::Number(value) => exact(*value),
            Self::Date(days) => date_text(*days),
        }
    }

    /// The text as it was written, if the cell has no other type.
    pub fn written(&self) -> Option<&str> {
        match self {
            Self::Text(text) => Some(text),
            Self::Empty | Self::Number(_) | Self::Date(_) => None,
        }
    }

    pub fn as_name(&self) -> Name {
        let text = self.written().unwrap_or_default();
        Name::of(&text[..text.floor_char_boundary(LONGEST_NAME_BYTES)])
    }

    pub fn is_empty(&self) -> bool {
        *self == Self::Empty
    }

    pub fn gap(&self) -> Option<Gap> {
        if self.is_empty() { Some(Gap::Plain) } else { Gap::of(self.written()?) }
    }

    pub fn is_missing(&self) -> bool {
        self.gap().is_some()
    }

    pub fn measurement(&self, decimal_comma: bool) -> Option<Measurement> {
        match self {
            Self::Text(text) => Measurement::parse(text, decimal_comma),
            Self::Number(value) => Some(Measurement::plain(*value)),
            Self::Empty | Self::Date(_) => None,
        }
    }

    pub fn number(&self, decimal_comma: bool) -> Option<f64> {
        Some(self.measurement(decimal_comma)?.value)
    }

    pub fn date(&self, day_first: bool) -> Option<f64> {
        match self {
            Self::Text(text) => parse_date(text, day_first),
            Self::Date(days) => Some(*days),
            Self::Empty | Self::Number(_) => None,
        }
    }

    pub fn winter(&self) -> Option<f64> {
        parse_winter(self.written()?)
    }

    pub fn time_with_unit(&self) -> Option<TimeWithUnit> {
        let text = self.written()?.trim_start_matches('第');
        let start = text.find(|c: char| c.is_ascii_digit())?;
        let end = text.rfind(|c: char| c.is_ascii_digit())? + 1;
        let named = |units: &[&'static str], word: &str| {
            let word = word.trim_matches([' ', '_']).trim_end_matches('s');
            units.iter().copied().find(|unit| unit.eq_ignore_ascii_case(word))
        };
        let unit = match (&text[..start], &text[end..]) {
            ("", after) => named(&UNITS_AFTER, after)?,
            // R puts an X before a name that begins with a digit.
            ("X" | "x" | "Y" | "y" | "yr", "") if likely_year(&text[start..]).is_some() => "year",
            (before, "") => named(&UNITS_BEFORE, before)?,
            _ => return None,
        };
        Some(TimeWithUnit { number: text[start..end].parse().ok().filter(|number: &f64| number.is_finite())?, unit })
    }

    pub fn is_percentage(&self) -> bool {
        self.written().is_some_and(|text| text.contains('%')) && self.is_number()
    }

    /// Whether the cell is a number with either decimal mark.
    pub fn is_number(&self) -> bool {
        self.number(false).is_some() || self.number(true).is_some()
    }

    /// Whether the cell is a date with either the day or the month first.
    pub fn is_date(&self) -> bool {
        self.date(false).is_some() || self.date(true).is_some()
    }

    /// Whether the cell is a number or a time, in any convention.
    pub fn is_value(&self) -> bool {
        if self.written().is_some_and(|text| !text.bytes().any(|byte| byte.is_ascii_digit())) {
            return false;
        }
        self.is_number() || self.is_date() || self.winter().is_some() || self.time_with_unit().is_some()
    }

    /// Whether the cell is neither a value nor a gap.
    pub fn is_word(&self) -> bool {
        !self.is_value() && !self.is_missing()
    }
}

/// Whether `c` is a character of no width, a mark of direction or a soft hyphen.
fn is_invisible(c: char) -> bool {
    matches!(c, '\u{200b}'..='\u{200f}' | '\u{feff}' | '\u{ad}' | '\u{2060}')
}

/// The ASCII form of a minus sign, a full-width digit or sign, or any kind of space.
fn plain_form(c: char) -> char {
    match c {
        '−' => '-',
        '０'..='９' | '．' | '－' | '％' | '＋' => {
            char::from_u32(c as u32 + '0' as u32 - '０' as u32).unwrap_or(c)
        }
        _ if c.is_whitespace() => ' ',
        _ => c,
    }
}
