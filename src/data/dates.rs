//! Dates as days since 1970 began, read from their usual spellings and written as in ISO 8601.

use std::ops::RangeInclusive;

use chrono::{DateTime, Datelike, NaiveDate, NaiveDateTime, NaiveTime, Timelike};

const SECONDS_PER_DAY: f64 = 86_400.0;
/// The lengths in bytes that a date can have, from `1/2/03` to a full time stamp.
const DATE_LENGTHS: RangeInclusive<usize> = 6..=40;
const CLOCK_FORMATS: [&str; 4] = ["%H:%M:%S%.f", "%H:%M", "%I:%M:%S %p", "%I:%M %p"];
/// Counts are of the past, so a year of two digits lies in the hundred years before this one.
const TWO_DIGIT_YEARS_END: i32 = 2040;

pub(super) fn days_since_1970(moment: NaiveDateTime) -> f64 {
    moment.and_utc().timestamp_millis() as f64 / 1000.0 / SECONDS_PER_DAY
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
    if let Ok(moment) = DateTime::parse_from_rfc3339(text) {
        return Some(days_since_1970(moment.naive_utc()));
    }
    let clock_start = text.find(':').and_then(|colon| text[..colon].rfind([' ', 'T']));
    let (day, time) = match clock_start {
        Some(start) => (text[..start].trim_end_matches([' ', ',']), parse_clock(&text[start + 1..])?),
        None => (text, NaiveTime::MIN),
    };
    Some(days_since_1970(parse_day(day, day_first)?.and_time(time)))
}

fn parse_clock(text: &str) -> Option<NaiveTime> {
    CLOCK_FORMATS.iter().find_map(|format| NaiveTime::parse_from_str(text, format).ok())
}

fn parse_day(text: &str, day_first: bool) -> Option<NaiveDate> {
    let parts: Vec<&str> =
        text.split(['-', '/', '.', ' ', ',', '年', '月', '日']).filter(|part| !part.is_empty()).collect();
    let is_word = |part: &str| part.starts_with(char::is_alphabetic);
    let first_of_month =
        |year: &str, month: &str, format: &str| NaiveDate::parse_from_str(&format!("{year} {month} 1"), format).ok();
    match parts[..] {
        [year, month] if year.len() == 4 && month.len() == 2 && text.contains('-') => {
            first_of_month(year, month, "%Y %m %d")
        }
        [month, year] if is_word(month) && year.len() == 4 => first_of_month(year, month, "%Y %B %d"),
        [year, month, _] if year.len() == 4 && !is_word(year) => {
            let format = if is_word(month) { "%Y %B %d" } else { "%Y %m %d" };
            NaiveDate::parse_from_str(&parts.join(" "), format).ok()
        }
        [first, second, year] => {
            let day_and_month = if is_word(first) {
                "%B %d"
            } else if is_word(second) {
                "%d %B"
            } else if day_first || text.contains('.') {
                "%d %m"
            } else {
                "%m %d"
            };
            parse_with_year_last(&parts.join(" "), day_and_month, year.len())
        }
        _ => None,
    }
}

fn parse_with_year_last(text: &str, day_and_month: &str, year_digits: usize) -> Option<NaiveDate> {
    match year_digits {
        4 => NaiveDate::parse_from_str(text, &format!("{day_and_month} %Y")).ok(),
        2 => {
            let date = NaiveDate::parse_from_str(text, &format!("{day_and_month} %y")).ok()?;
            if date.year() >= TWO_DIGIT_YEARS_END { date.with_year(date.year() - 100) } else { Some(date) }
        }
        _ => None,
    }
}
