//! What one cell of a table says.

use chrono::{DateTime, Datelike, NaiveDate, NaiveDateTime, NaiveTime, Timelike};

const MISSING: [&str; 15] =
    ["", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "none", "nd", "-", "–", "—", "?", "."];
const SECONDS_PER_DAY: f64 = 86_400.0;

/// A workbook knows the type of a cell. In text, it has to be found out.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::data) enum Cell {
    Text(Box<str>),
    Number(f64),
    Date(f64),
}

impl Cell {
    /// Without padding or marks that cannot be seen, and with plain digits and signs.
    pub fn of(text: &str) -> Self {
        let plain = text
            .chars()
            .filter(|c| !matches!(c, '\u{200b}'..='\u{200f}' | '\u{feff}' | '\u{ad}' | '\u{2060}'))
            .map(|c| match c {
                '−' => '-',
                '０'..='９' | '．' | '－' => char::from_u32(c as u32 + '0' as u32 - '０' as u32).unwrap_or(c),
                _ if c.is_whitespace() => ' ',
                _ => c,
            });
        let plain: String = plain.collect();
        let plain = plain.trim();
        Self::Text(plain.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(plain).trim().into())
    }

    pub fn text(&self) -> String {
        match self {
            Self::Text(text) => text.to_string(),
            Self::Number(value) => crate::base::numbers::exact(*value),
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
            Self::Text(text) => number(text, decimal_comma),
            Self::Number(value) => Some(*value),
            Self::Date(_) => None,
        }
    }

    pub fn date(&self, day_first: bool) -> Option<f64> {
        match self {
            Self::Text(text) => date(text, day_first),
            Self::Date(days) => Some(*days),
            Self::Number(_) => None,
        }
    }

    /// In any convention.
    pub fn is_value(&self) -> bool {
        [false, true].into_iter().any(|way| self.number(way).is_some())
            || [false, true].into_iter().any(|way| self.date(way).is_some())
    }
}

/// Digits may be grouped in threes by the other mark, a space or an apostrophe.
fn number(text: &str, decimal_comma: bool) -> Option<f64> {
    let (point, grouping) = if decimal_comma { (',', '.') } else { ('.', ',') };
    let text = text.trim_start_matches('\'');
    let (whole, fraction) = text.split_once(point).map_or((text, None), |(whole, fraction)| (whole, Some(fraction)));
    let groups: Vec<&str> = whole.split([grouping, ' ', '\'', '’']).collect();
    let first = groups[0].trim_start_matches(['-', '+']);
    let is_grouped =
        (1..=3).contains(&first.len()) && !first.starts_with('0') && groups[1..].iter().all(|group| group.len() == 3);
    let is_plain = groups.len() == 1 || (is_grouped && !whole.contains(['e', 'E']));
    let digits = groups.concat() + &fraction.map(|fraction| format!(".{fraction}")).unwrap_or_default();
    digits.parse().ok().filter(|value: &f64| is_plain && value.is_finite())
}

pub(in crate::data) fn days(moment: NaiveDateTime) -> f64 {
    moment.and_utc().timestamp_millis() as f64 / 1000.0 / SECONDS_PER_DAY
}

fn date(text: &str, day_first: bool) -> Option<f64> {
    if !(6..=40).contains(&text.len()) || !text.contains(|c: char| c.is_ascii_digit()) {
        return None;
    }
    if let Ok(moment) = DateTime::parse_from_rfc3339(text) {
        return Some(days(moment.naive_utc()));
    }
    let clock_start = text.find(':').and_then(|colon| text[..colon].rfind([' ', 'T']));
    let (day, clock) =
        clock_start.map_or((text, ""), |start| (text[..start].trim_end_matches([' ', ',']), &text[start + 1..]));
    let clocks = ["%H:%M:%S%.f", "%H:%M", "%I:%M:%S %p", "%I:%M %p"];
    let time = if clock.is_empty() {
        NaiveTime::MIN
    } else {
        clocks.iter().find_map(|form| NaiveTime::parse_from_str(clock, form).ok())?
    };
    let parts: Vec<&str> =
        day.split(['-', '/', '.', ' ', ',', '年', '月', '日']).filter(|part| !part.is_empty()).collect();
    let is_word = |part: &str| part.starts_with(char::is_alphabetic);
    let year = |part: &str| if part.len() == 2 { "%y" } else { "%Y" };
    let (spelt, form) = match parts[..] {
        [y, m] if y.len() == 4 && m.len() == 2 && day.contains('-') => (format!("{y} {m} 1"), "%Y %m %d".to_owned()),
        [m, y] if is_word(m) && y.len() == 4 => (format!("{y} {m} 1"), "%Y %B %d".to_owned()),
        [y, m, _] if y.len() == 4 && !is_word(y) => {
            (parts.join(" "), format!("%Y {} %d", if is_word(m) { "%B" } else { "%m" }))
        }
        [_, _, y] if ![2, 4].contains(&y.len()) => return None,
        [m, _, y] if is_word(m) => (parts.join(" "), format!("%B %d {}", year(y))),
        [_, m, y] if is_word(m) => (parts.join(" "), format!("%d %B {}", year(y))),
        [_, _, y] if day_first || day.contains('.') => (parts.join(" "), format!("%d %m {}", year(y))),
        [_, _, y] => (parts.join(" "), format!("%m %d {}", year(y))),
        _ => return None,
    };
    let date = NaiveDate::parse_from_str(&spelt, &form).ok()?;
    // Counts are of the past, so a year of two digits lies from 1940 to 2039.
    let date = if form.contains("%y") && date.year() >= 2040 { date.with_year(date.year() - 100)? } else { date };
    Some(days(date.and_time(time)))
}

pub(in crate::data) fn date_text(days: f64) -> String {
    let moment = DateTime::from_timestamp_millis((days * SECONDS_PER_DAY * 1000.0).round() as i64).unwrap_or_default();
    moment.format(if moment.num_seconds_from_midnight() == 0 { "%Y-%m-%d" } else { "%Y-%m-%d %H:%M:%S" }).to_string()
}
