//! Finds the rows of a grid that hold a table's values.

use super::cell::Cell;
use super::gap::Gap;
use super::grid::{Grid, GridRow};
use crate::base::Fault;
use crate::data::table::MAX_CELLS;

/// The rows of a grid that hold its values. There is at least one.
pub(super) struct Body<'a> {
    pub grid: &'a Grid,
    /// All rows before the first of values.
    pub above: &'a [GridRow],
    pub rows: Vec<&'a GridRow>,
    /// The number of cells in the widest row.
    pub width: usize,
}

/// A row that is no comment.
struct CountedRow<'a> {
    row: &'a GridRow,
    value_count: usize,
}

/// What most rows of a grid look like.
struct RowPattern {
    /// The median number of values in the rows that have any.
    usual_value_count: usize,
    /// For each column, whether it has more values than words.
    holds_values: Vec<bool>,
}

/// The rows with their numbers of values, and the pattern that they follow.
fn survey(rows: &[GridRow]) -> (Vec<CountedRow<'_>>, RowPattern) {
    let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let mut values_over_words = vec![0isize; width];
    let mut counted = Vec::new();
    for row in rows.iter().filter(|row| !row.is_comment) {
        let is_value: Vec<bool> = row.cells.iter().map(Cell::is_value).collect();
        let value_count = is_value.iter().filter(|is_value| **is_value).count();
        for (column, cell) in row.cells.iter().enumerate() {
            if is_value[column] {
                values_over_words[column] += 1;
            } else if value_count > 0 && !cell.is_missing() {
                // Below a short table, the rows that sum it up may outnumber its own.
                let is_summary_label = values_over_words[column] > 0 && cell.as_name().is_summary();
                values_over_words[column] -= isize::from(!is_summary_label);
            }
        }
        counted.push(CountedRow { row, value_count });
    }
    let mut counts: Vec<usize> = counted.iter().map(|row| row.value_count).filter(|count| *count > 0).collect();
    counts.sort_unstable();
    let pattern = RowPattern {
        usual_value_count: counts.get(counts.len() / 2).copied().unwrap_or(1),
        holds_values: values_over_words.iter().map(|excess| *excess >= 0).collect(),
    };
    (counted, pattern)
}

impl CountedRow<'_> {
    fn is_names(&self, least: usize) -> bool {
        self.value_count == 0 && self.row.non_empty_cells().count() >= least.max(2)
    }

    fn is_header_with_time(&self) -> bool {
        self.is_names(2) && self.row.cells.iter().any(|cell| cell.as_name().is_time())
    }
}

impl RowPattern {
    /// The cells that are words, in columns that hold values.
    fn words_for_values<'a>(&self, row: &'a GridRow) -> impl Iterator<Item = &'a Cell> {
        let cells = row.cells.iter().zip(&self.holds_values);
        cells.filter(|(cell, holds_values)| **holds_values && cell.is_word()).map(|(cell, _)| cell)
    }

    /// The index of the first row of values. A title, or a line such as "latitude, 52.1", may hold numbers too.
    fn first_row(&self, rows: &[CountedRow<'_>]) -> Option<usize> {
        let with_values = |rows: &[CountedRow<'_>]| rows.iter().filter(|row| row.value_count > 0).count();
        let header = rows.iter().position(CountedRow::is_header_with_time);
        let start = header.filter(|index| with_values(&rows[..*index]) <= with_values(&rows[*index..])).unwrap_or(0);
        let mut is_below_names = false;
        for (index, counted) in rows.iter().enumerate().skip(start) {
            let has_no_words = || counted.row.cells.len() > 1 && self.words_for_values(counted.row).next().is_none();
            let is_full = counted.value_count >= self.usual_value_count;
            if counted.value_count > 0 && (is_full || is_below_names || has_no_words()) {
                return Some(index);
            }
            is_below_names |= counted.is_names(self.usual_value_count);
        }
        None
    }

    /// The cell of a row that stands where the first value belongs, which is mostly the time.
    fn leading_word<'a>(&self, row: &'a GridRow) -> Option<&'a Cell> {
        let column = self.holds_values.iter().position(|holds_values| *holds_values)?;
        Some(row.cell(column)).filter(|cell| cell.is_word())
    }

    /// Whether a word such as "Total" stands in place of a value, and before others.
    fn is_summary(&self, counted: &CountedRow<'_>) -> bool {
        let cells = &counted.row.cells;
        if counted.value_count == cells.len() {
            return false;
        }
        let Some(label) = cells.iter().position(Cell::is_word) else {
            return false;
        };
        let values_before = cells[..label].iter().filter(|cell| cell.is_value()).count();
        // The one value before the label can only be the number of the row.
        let is_leading = values_before == 0 || (values_before == 1 && counted.value_count > 1 && label == 1);
        let lacks_leading_value = self.holds_values[label] || cells.get(label + 1).is_some_and(Cell::is_empty);
        is_leading && lacks_leading_value && cells[label].as_name().is_summary()
    }

    /// A last line such as "Source: Elton, 1942". A time with a slip in it still has a digit.
    fn is_footer(&self, counted: &CountedRow<'_>) -> bool {
        let has_no_digit = |cell: &Cell| !cell.text().contains(|c: char| c.is_ascii_digit());
        let begins_with_word = counted.row.non_empty_cells().next().is_some_and(Cell::is_word);
        counted.value_count == 0 || (begins_with_word && self.leading_word(counted.row).is_some_and(has_no_digit))
    }
}

/// The lines that are passed over, by the reason.
#[derive(Default)]
struct PassedOver {
    repeated_headers: Vec<usize>,
    summaries: Vec<usize>,
    words: Vec<usize>,
    second_table: Option<usize>,
}

impl PassedOver {
    fn add_remarks(&self, grid: &Grid, remarks: &mut Vec<String>) {
        remarks
            .extend(grid.remark_on_lines(&self.repeated_headers, "the header stands here again, and was passed over"));
        remarks.extend(grid.remark_on_lines(&self.summaries, SUMMARY_REMARK));
        remarks.extend(grid.remark_on_lines(&self.words, "this is no row of values, and was passed over"));
        if let Some(line) = self.second_table {
            remarks.push(
                grid.remark(line, "another table begins here, and was left out. To read it, make this the header"),
            );
        }
    }
}

pub(super) const SUMMARY_REMARK: &str = "this sums up other rows, and was passed over";

/// Whether `counted` is a header of its own: names with a time among them, or a row that begins as the header does.
fn is_another_header(counted: &CountedRow<'_>, header: Option<&GridRow>) -> bool {
    let corner = header.filter(|header| header.cells.len() > 1).map(|header| header.cell(0));
    let has_same_corner = corner.is_some_and(|corner| corner == counted.row.cell(0) && corner.is_word());
    counted.is_header_with_time() || (has_same_corner && counted.row.cells.len() > 1)
}

impl<'a> Body<'a> {
    /// Finds the body, which lies below `header_line` if that is known. Rows that are passed over get a remark.
    pub fn find(grid: &'a Grid, header_line: Option<usize>, remarks: &mut Vec<String>) -> Result<Self, Fault> {
        let no_rows = || Fault::new(format!("{} has no row of numbers", grid.origin));
        let below_header = grid.rows.partition_point(|row| header_line.is_some_and(|line| row.line <= line));
        let (counted, pattern) = survey(&grid.rows[below_header..]);
        let first = match header_line {
            Some(_) => counted.iter().position(|row| row.value_count > 0),
            None => pattern.first_row(&counted),
        };
        let counted = &counted[first.ok_or_else(no_rows)?..];
        let above = &grid.rows[..grid.rows.partition_point(|row| row.line < counted[0].row.line)];

        let mut passed_over = PassedOver::default();
        let rows = rows_of_values(counted, &pattern, above, &mut passed_over);
        passed_over.add_remarks(grid, remarks);
        let widest = rows.iter().max_by_key(|row| row.cells.len()).ok_or_else(no_rows)?;
        let width = widest.cells.len();
        grid.check_limit(widest.line, width * rows.len(), MAX_CELLS, "cells")?;
        Ok(Self { grid, above, rows, width })
    }
}

fn rows_of_values<'a>(
    counted: &[CountedRow<'a>],
    pattern: &RowPattern,
    above: &[GridRow],
    passed_over: &mut PassedOver,
) -> Vec<&'a GridRow> {
    /// A header has no more rows than this: groups, names and units.
    const HEADER_ROWS: usize = 3;
    let header_rows = &above[above.len().saturating_sub(HEADER_ROWS)..];
    let footer_start = counted.iter().rposition(|row| !pattern.is_footer(row)).map_or(counted.len(), |last| last + 1);
    let mut rows = Vec::new();
    for (index, counted) in counted.iter().enumerate() {
        let CountedRow { row, value_count } = *counted;
        if header_rows.iter().any(|header| header.cells == row.cells && !header.is_comment) {
            passed_over.repeated_headers.push(row.line);
        } else if index < footer_start && !rows.is_empty() && is_another_header(counted, above.last()) {
            passed_over.second_table = Some(row.line);
            break;
        } else if value_count > 0 && pattern.is_summary(counted) {
            passed_over.summaries.push(row.line);
        } else if value_count > 0 && index < footer_start {
            rows.push(row);
        } else if !row.cells.iter().all(|cell| cell.gap() == Some(Gap::Plain)) {
            passed_over.words.push(row.line);
        }
    }
    rows
}
