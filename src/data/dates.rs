//! Dates as days since 1970 began, read from their usual spellings and written as in ISO 8601.

use std::ops::RangeInclusive;

use chrono::{DateTime, Month, NaiveDate, NaiveDateTime, NaiveTime, Timelike};
use smallvec::SmallVec;

pub(super) const SECONDS_PER_DAY: f64 = 86_400.0;
/// The lengths in bytes that a date can have, from `1/2/03` to a full time stamp.
const DATE_LENGTHS: RangeInclusive<usize> = 6..=40;
const CLOCK_FORMATS: [&str; 4] = ["%H:%M:%S%.f", "%H:%M", "%I:%M:%S %p", "%I:%M %p"];
/// Counts are of the past, so a year of two digits lies in the hundred years before this one.
const TWO_DIGIT_YEARS_END: i32 = 2040;

/// A number that nothing else marks as a year is taken for one only in this range.
pub(super) const LIKELY_YEARS: RangeInclusive<f64> = 1500.0..=2200.0;
const CHINESE_MONTHS: [&str; 12] =
    ["一月", "二月", "三月", "四月", "五月", "六月", "七月", "八月", "九月", "十月", "十一月", "十二月"];

pub(super) fn days_since_1970(moment: NaiveDateTime) -> f64 {
    moment.and_utc().timestamp_millis() as f64 / 1000.0 / SECONDS_PER_DAY
}

/// The day with these numbers, if the calendar has it.
pub(super) fn day_of(year: i32, month: u32, day: u32) -> Option<f64> {
    Some(days_since_1970(NaiveDate::from_ymd_opt(year, month, day)?.and_time(NaiveTime::MIN)))
}

/// The number of a month, from its name in English or Chinese.
pub(super) fn month_number(name: &str) -> Option<u32> {
    let name = name.trim_end_matches('.');
    if let Some(index) = CHINESE_MONTHS.iter().position(|month| *month == name) {
        return Some(index as u32 + 1);
    }
    let month = if name.eq_ignore_ascii_case("sept") { Month::September } else { name.parse().ok()? };
    Some(month.number_from_month())
}

/// The first year of a winter such as `1990/91`, `1999-2000` or `1990/1`.
pub(super) fn parse_winter(text: &str) -> Option<f64> {
    let (first, second) = text.trim_end_matches('年').split_once(['/', '-', '–', '—', '~', '～'])?;
    let year = likely_year(first.trim())?;
    let second = second.trim();
    let is_next_year = [1, 2, 4].contains(&second.len()) && (year + 1).to_string().ends_with(second);
    is_next_year.then_some(f64::from(year))
}

/// A date without marks: `20240131`, or the month `202401`.
pub(super) fn parse_compact_date(digits: &str) -> Option<f64> {
    let day = match digits.len() {
        8 => digits.get(6..)?.parse().ok()?,
        6 => 1,
        _ => return None,
    };
    day_of(likely_year(digits.get(..4)?)?, digits.get(4..6)?.parse().ok()?, day)
}

pub(super) fn likely_year(text: &str) -> Option<i32> {
    text.parse().ok().filter(|year| text.len() == 4 && LIKELY_YEARS.contains(&f64::from(*year)))
}

pub(super) fn date_text(days: f64) -> String {
    let milliseconds = (days * SECONDS_PER_DAY * 1000.0).round() as i64;
    let moment = DateTime::from_timestamp_millis(milliseconds).unwrap_or_default();
    let format = if moment.num_seconds_from_midnight() == 0 { "%Y-%m-%d" } else { "%Y-%m-%d %H:%M:%S" };
    moment.format(format).to_string()
}

/// Reads a date, with or without a time of day. `day_first` settles how `01/02/2024` is meant.
pub(super) fn parse_date(text: &str, day_first: bool) -> Option<f64> {
    if !DATE_LENGTHS.contains(&text.len()) || !text.contains(|c: char| c.is_ascii_digit()) {
        return None;
    }
    if text.contains(':')
        && let Ok(moment) = DateTime::parse_from_rfc3339(text)
    {
        return Some(days_since_1970(moment.naive_utc()));
    }
    let clock_start = text.find(':').and_then(|colon| text[..colon].rfind([' ', 'T']));
    let (day, time) = match clock_start {
        Some(start) => (text[..start].trim_end_matches([' ', ',']), parse_clock(&text[start + 1..])?),
        None => (text, NaiveTime::MIN),
    };
    Some(days_since_1970(parse_day(day, day_first)?.and_time(time)))
}

pub(super) fn parse_clock(text: &str) -> Option<NaiveTime> {
    CLOCK_FORMATS.iter().find_map(|format| NaiveTime::parse_from_str(text, format).ok())
}

fn parse_day(text: &str, day_first: bool) -> Option<NaiveDate> {
    let marks = ['-', '/', '.', ' ', ',', '\'', '年', '月', '日', '号'];
    let parts: SmallVec<[&str; 4]> = text.split(marks).filter(|part| !part.is_empty()).collect();
    let (year, month, day) = match parts[..] {
        [first, second] => return parse_month(text, first, second),
        [year, month, day] if year.len() == 4 && !is_word(year) => (year, month, day),
        [month, day, year] if is_word(month) => (year, month, day),
        [day, month, year] if is_word(month) || day_first || text.contains('.') => (year, month, day),
        [month, day, year] => (year, month, day),
        _ => return None,
    };
    NaiveDate::from_ymd_opt(parse_year(year)?, parse_month_part(month)?, two_digits(day)?)
}

/// The first day of a month such as `2024-3`, `3/2024`, `Mar 2024` or `Mar-24`, whose two parts are given.
fn parse_month(text: &str, first: &str, second: &str) -> Option<NaiveDate> {
    let is_joined = text.contains(['-', '/', '\'', '年']);
    // With a point or a space, 2024.3 is a number, and Mar 24 a day with no year.
    let (year, month) = if let Some(year) = likely_year(first) {
        (is_joined || is_word(second)).then_some((year, second))?
    } else if let Some(year) = likely_year(second) {
        (is_joined || is_word(first)).then_some((year, first))?
    } else if is_word(first) && (is_joined || second.len() == 4) {
        (parse_year(second)?, first)
    } else {
        return None;
    };
    NaiveDate::from_ymd_opt(year, parse_month_part(month)?, 1)
}

fn is_word(part: &str) -> bool {
    part.starts_with(char::is_alphabetic)
}

fn two_digits(part: &str) -> Option<u32> {
    part.parse().ok().filter(|_| part.len() <= 2)
}

fn parse_month_part(part: &str) -> Option<u32> {
    if is_word(part) { month_number(part) } else { two_digits(part) }
}

fn parse_year(part: &str) -> Option<i32> {
    let year: i32 = part.parse().ok()?;
    match part.len() {
        4 => Some(year),
        2 if 2000 + year < TWO_DIGIT_YEARS_END => Some(2000 + year),
        2 => Some(1900 + year),
        _ => None,
    }
}
