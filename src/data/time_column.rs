//! Chooses the column of a table that is the time, and the time in it that is t = 0.
//! Where a table has several such columns, `overlay` pairs each series with its own.

use super::table::{Column, Table, name_words};

/// Words that mark a column as the time, in lower case and the singular.
#[rustfmt::skip]
const TIME_WORDS: [&str; 16] = [
    "t", "time", "date", "day", "week", "month", "year", "hour", "generation",
    "tag", "jahr", "zeit", "jour", "année", "año", "时间",
];

/// What speaks for a column being the time. Each field outweighs all those after it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct TimeEvidence {
    holds_dates: bool,
    is_named_as_time: bool,
    never_decreases: bool,
}

impl TimeEvidence {
    fn of(column: &Column) -> Self {
        Self {
            holds_dates: column.is_dated(),
            is_named_as_time: name_words(&column.name).iter().any(|word| TIME_WORDS.contains(&word.as_str())),
            never_decreases: column.values().iter().flatten().is_sorted(),
        }
    }
}

/// The index of the column that is most like a time. Of equals, the leftmost wins.
pub(super) fn guess_time_column(table: &Table) -> usize {
    // `max_by_key` takes the last of equals.
    let from_the_right = (0..table.columns.len()).rev();
    from_the_right.max_by_key(|index| TimeEvidence::of(&table.columns[*index])).unwrap_or(0)
}

/// The time in `column` that is t = 0. Years and dates begin at their first; times that begin near 0 stay as they are.
pub(super) fn guess_time_origin(column: &Column) -> f64 {
    let times = || column.values().iter().flatten().copied();
    let first = times().fold(f64::MAX, f64::min);
    let last = times().fold(f64::MIN, f64::max);
    let begins_far_from_zero = column.is_dated() || first.abs() > last - first;
    if begins_far_from_zero { first } else { 0.0 }
}
