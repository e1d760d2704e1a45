//! What one cell of a table says.

use crate::base::numbers::exact;
use crate::data::dates::{date_text, parse_date};

/// The ways in which people and programs write that a value is missing.
const MISSING: [&str; 15] =
    ["", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "none", "nd", "-", "–", "—", "?", "."];

/// A workbook knows the type of a cell. In text, it has to be found out.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Cell {
    Text(Box<str>),
    Number(f64),
    Date(f64),
}

impl Cell {
    /// A cell of text, without padding, quotes or invisible marks, and with plain digits and signs.
    pub fn of(text: &str) -> Self {
        let plain: String = text.chars().filter(|c| !is_invisible(*c)).map(plain_form).collect();
        let plain = plain.trim();
        let unquoted = plain.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(plain);
        Self::Text(unquoted.trim().into())
    }

    pub fn text(&self) -> String {
        match self {
            Self::Text(text) => text.to_string(),
            Self::Number(value) => exact(*value),
            Self::Date(days) => date_text(*days),
        }
    }

    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Text(text) if text.is_empty())
    }

    pub fn is_missing(&self) -> bool {
        matches!(self, Self::Text(text) if MISSING.iter().any(|word| word.eq_ignore_ascii_case(text)))
    }

    pub fn number(&self, decimal_comma: bool) -> Option<f64> {
        match self {
            Self::Text(text) => parse_number(text, decimal_comma),
            Self::Number(value) => Some(*value),
            Self::Date(_) => None,
        }
    }

    pub fn date(&self, day_first: bool) -> Option<f64> {
        match self {
            Self::Text(text) => parse_date(text, day_first),
            Self::Date(days) => Some(*days),
            Self::Number(_) => None,
        }
    }

    /// Whether the cell is a number with either decimal mark.
    pub fn is_number(&self) -> bool {
        self.number(false).is_some() || self.number(true).is_some()
    }

    /// Whether the cell is a number or a date, in any convention.
    pub fn is_value(&self) -> bool {
        self.is_number() || self.date(false).is_some() || self.date(true).is_some()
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
        '０'..='９' | '．' | '－' => char::from_u32(c as u32 + '0' as u32 - '０' as u32).unwrap_or(c),
        _ if c.is_whitespace() => ' ',
        _ => c,
    }
}

/// Digits may be grouped in threes by the other mark, a space or an apostrophe.
fn parse_number(text: &str, decimal_comma: bool) -> Option<f64> {
    let (decimal_mark, group_mark) = if decimal_comma { (',', '.') } else { ('.', ',') };
    let text = text.trim_start_matches('\'');
    let (whole, fraction) = match text.split_once(decimal_mark) {
        Some((whole, fraction)) => (whole, Some(fraction)),
        None => (text, None),
    };
    let groups: Vec<&str> = whole.split([group_mark, ' ', '\'', '’']).collect();
    if groups.len() > 1 && (!are_thousands(&groups) || whole.contains(['e', 'E'])) {
        return None;
    }
    let mut digits = groups.concat();
    if let Some(fraction) = fraction {
        digits.push('.');
        digits.push_str(fraction);
    }
    digits.parse().ok().filter(|value: &f64| value.is_finite())
}

/// Whether the groups have the lengths of those in 12,345,678.
fn are_thousands(groups: &[&str]) -> bool {
    let first = groups[0].trim_start_matches(['-', '+']);
    (1..=3).contains(&first.len()) && !first.starts_with('0') && groups[1..].iter().all(|group| group.len() == 3)
}
