//! Which columns of an overlay could hold counts, and which could tell sites or species apart.

use std::collections::HashSet;

use super::name::Name;
use super::overlay::{Overlay, Role};
use super::table::{CellKey, Column, Table};
use super::time_column::numbers_the_rows;

/// A column with more different values than this holds counts or notes, unless its name says otherwise.
const MOST_GROUPS: usize = 30;

pub(super) fn name_of(overlay: &Overlay, column: usize) -> Name {
    Name::of(&overlay.table.columns[column].name)
}

/// The columns that have no role yet, and are no part of the time.
pub(super) fn free_columns(overlay: &Overlay) -> Vec<usize> {
    let parts_of_time = overlay.parts_of_time();
    let unused = overlay.other_columns().filter(|(_, role)| **role == Role::Unused);
    unused.map(|(column, _)| column).filter(|column| !parts_of_time.contains(column)).collect()
}

pub(super) fn holds_numbers(column: &Column) -> bool {
    column.has_values() && !column.is_dated()
}

/// Under `lake`, a new number at each new time is the lake's count, and no label.
pub(super) fn is_named_for_groups(overlay: &Overlay, column: usize) -> bool {
    let never_repeats = |index: usize| {
        let column = &overlay.table.columns[index];
        column.has_values() && column.labels().count() == column.values().iter().flatten().count()
    };
    name_of(overlay, column).is_group() && !(never_repeats(column) && never_repeats(overlay.time))
}

/// Beside a column called `mean`, `n` is the size of the sample.
pub(super) fn is_sample_size(overlay: &Overlay, column: usize) -> bool {
    let columns = &overlay.table.columns;
    columns[column].name.eq_ignore_ascii_case("n") && columns.iter().any(|other| Name::of(&other.name).is_bare_mean())
}

pub(super) fn may_hold_counts(overlay: &Overlay, column: usize) -> bool {
    let name = name_of(overlay, column);
    let has_other_role = name.is_deviation()
        || name.is_statistic()
        || name.is_time()
        || is_named_for_groups(overlay, column)
        || is_sample_size(overlay, column);
    holds_numbers(&overlay.table.columns[column]) && !has_other_role && !numbers_the_rows(&overlay.table, column)
}

/// Of the free columns, the first that is named as counts, or else the first that may hold any.
pub(super) fn likeliest_counts(overlay: &Overlay) -> Option<usize> {
    let candidates = free_columns(overlay).into_iter().filter(|column| may_hold_counts(overlay, *column));
    candidates.min_by_key(|column| {
        let name = name_of(overlay, *column);
        (name.is_species(), !name.mentions_count())
    })
}

/// How many different combinations of values these columns have.
pub(super) fn combination_count(table: &Table, columns: &[usize]) -> usize {
    let combination = |row: usize| columns.iter().map(|column| table.columns[*column].key(row)).collect::<Vec<_>>();
    (0..table.row_count()).map(combination).collect::<HashSet<_>>().len()
}

/// Whether `column` has a few labels, one in every row, that tell apart rows which the `known` columns do not.
pub(super) fn tells_rows_apart(table: &Table, column: usize, known: &[usize]) -> bool {
    let cells = &table.columns[column];
    let is_full = (0..table.row_count()).all(|row| cells.key(row) != CellKey::Empty);
    let is_whole = cells.values().iter().flatten().all(|value| value.fract() == 0.0);
    let label_count = cells.labels().take(MOST_GROUPS + 1).count();
    if !is_full || !is_whole || label_count > MOST_GROUPS || 2 * label_count > table.row_count() {
        return false;
    }
    combination_count(table, &[known, &[column]].concat()) > combination_count(table, known)
}
