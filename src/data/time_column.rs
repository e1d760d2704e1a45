//! Chooses the column of a table that is the time, and the time in it that is t = 0.
//! Where a table has several such columns, `overlay` pairs each series with its own.

use super::calendar::parts_of;
use super::dates::LIKELY_YEARS;
use super::name::{Name, VariableName};
use super::table::{Column, Table};
use super::vocabulary;
use crate::base::Fault;

/// What speaks for a column being the time. Each field outweighs all those after it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct TimeEvidence {
    has_values: bool,
    /// It holds dates, or its name is that of a time and no more.
    is_plainly_time: bool,
    /// Among such columns, one with the same year in every row is no use.
    is_plain_and_varies: bool,
    holds_dates: bool,
    is_combined: bool,
    names_no_variable: bool,
    mentions_time: bool,
    holds_years: bool,
    /// It is no site, and no deviation.
    has_no_other_role: bool,
    never_decreases: bool,
    is_no_row_number: bool,
}

impl TimeEvidence {
    fn of(table: &Table, index: usize, variables: &[VariableName]) -> Self {
        let column = &table.columns[index];
        let name = Name::of(&column.name);
        let values = || column.values().iter().flatten();
        let is_combined = index + 1 == table.columns.len() && !parts_of(table, index).is_empty();
        let is_plainly_time = column.is_dated() || name.is_time() || is_combined;
        Self {
            has_values: column.has_values(),
            is_plainly_time,
            is_plain_and_varies: is_plainly_time && values().zip(values().skip(1)).any(|(a, b)| a != b),
            holds_dates: column.is_dated(),
            is_combined,
            names_no_variable: variables.iter().all(|variable| name.likeness(variable).is_none()),
            mentions_time: name.mentions_time(),
            holds_years: is_in_range_of_years(column),
            has_no_other_role: !(name.is_group() || name.is_species() || name.is_deviation()),
            never_decreases: values().is_sorted(),
            is_no_row_number: !numbers_the_rows(table, index),
        }
    }
}

/// The index of the column that is most like a time. Of equals, the leftmost wins.
pub(super) fn guess_time_column(table: &Table, variables: &[VariableName]) -> usize {
    // `max_by_key` takes the last of equals.
    let from_the_right = (0..table.columns.len()).rev();
    from_the_right.max_by_key(|index| TimeEvidence::of(table, *index, variables)).unwrap_or(0)
}

/// Whether a column only numbers the rows, as R and pandas write it. R keeps the old numbers of rows that were picked.
pub(super) fn numbers_the_rows(table: &Table, index: usize) -> bool {
    let column = &table.columns[index];
    let values = column.values();
    let is_whole = |value: &Option<f64>| value.is_some_and(|value| value.fract() == 0.0);
    let counts_from = |first: u32| values.iter().zip(first..).all(|(value, row)| *value == Some(f64::from(row)));
    let has_header = table.columns.iter().enumerate().any(|(index, column)| !column.is_unnamed(index));
    if column.is_dated() || !column.has_values() || !values.iter().all(is_whole) {
        false
    } else if column.is_unnamed(index) {
        index == 0 && has_header && !is_in_range_of_years(column)
    } else if Name::of(&column.name).is_row_number() {
        // Further to the right, "No." or "index" may be what was counted.
        (index == 0 && values.is_sorted()) || counts_from(0) || counts_from(1)
    } else {
        // R calls the unnamed column `X` when it reads its own file.
        index == 0 && column.name == "X" && counts_from(1)
    }
}

fn is_in_range_of_years(column: &Column) -> bool {
    !column.is_dated()
        && column.has_values()
        && column.values().iter().flatten().all(|time| LIKELY_YEARS.contains(time))
}

/// Whether the times in `column` are years, by its name or by their size.
pub(super) fn holds_years(column: &Column) -> bool {
    !column.is_dated() && (Name::of(&column.name).has_time_unit(vocabulary::YEAR) || is_in_range_of_years(column))
}

/// Whether the name or the cells of `column` say that it is a time.
pub(super) fn is_evidently_time(column: &Column) -> bool {
    column.is_dated() || Name::of(&column.name).mentions_time() || is_in_range_of_years(column)
}

/// The time in `column` that is t = 0. Years and dates begin at their first, and other times stay as they are.
pub(super) fn guess_time_origin(column: &Column) -> f64 {
    // A spreadsheet's date that has lost its format is a number of days.
    let is_dated = column.is_dated() || Name::of(&column.name).has_time_unit(vocabulary::DATE);
    let first = column.values().iter().flatten().copied().reduce(f64::min);
    first.filter(|_| is_dated || holds_years(column)).unwrap_or(0.0)
}

/// The fault of a table whose only column that is named as the time holds words. Counts must not take its place.
pub(crate) fn unreadable_times(table: &Table) -> Option<Fault> {
    if table.columns.iter().any(|column| column.has_values() && is_evidently_time(column)) {
        return None;
    }
    table.columns.iter().find(|column| Name::of(&column.name).is_time()).map(|column| {
        Fault::new(match column.first_word() {
            Some(word) => format!("`{word}` in the column `{}` cannot be read as a time", column.name),
            None => format!("the column `{}` has no times", column.name),
        })
    })
}
