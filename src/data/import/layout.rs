//! Finds the body of a table in a grid, and the header above it.

use std::collections::HashSet;

use super::cell::Cell;
use super::grid::{Grid, GridRow};
use crate::base::Fault;
use crate::data::table::MAX_CELLS;

/// How many rows from the end decide whether a column holds values.
const SAMPLE_ROWS: usize = 50;
/// The words that begin a row which sums up the others.
const SUMMARY_LABELS: [&str; 4] = ["total", "sum", "mean", "average"];

/// The rows of a grid that hold its values. There is at least one.
pub(super) struct TableBody<'a> {
    pub grid: &'a Grid,
    pub rows: Vec<&'a GridRow>,
    /// The number of cells in the widest row.
    pub width: usize,
    /// The first line that is so wide.
    widest_line: usize,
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
    /// For each column, whether it mostly holds values.
    holds_values: Vec<bool>,
    /// The line of the first row that is all names.
    names_line: Option<usize>,
}

/// What speaks for a row being the header. Each field outweighs all those after it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct HeaderEvidence {
    is_no_comment: bool,
    named_columns: usize,
    /// How many different cells look like names, and not like units.
    distinct_names: usize,
}

impl<'a> CountedRow<'a> {
    fn new(row: &'a GridRow) -> Self {
        Self { row, value_count: row.cells.iter().filter(|cell| cell.is_value()).count() }
    }
}

impl RowPattern {
    fn of(rows: &[CountedRow<'_>]) -> Self {
        let mut counts: Vec<usize> =
            rows.iter().map(|counted| counted.value_count).filter(|count| *count > 0).collect();
        counts.sort_unstable();
        let usual_value_count = counts.get(counts.len() / 2).copied().unwrap_or(1);

        let holds_values = |column: usize| {
            let sample = rows.iter().rev().take(SAMPLE_ROWS);
            let values = sample.filter(|counted| counted.row.cells.get(column).is_some_and(Cell::is_value)).count();
            2 * values >= counts.len().min(SAMPLE_ROWS)
        };
        let is_all_names = |counted: &&CountedRow<'_>| {
            counted.value_count == 0 && counted.row.non_empty_cells().count() >= usual_value_count.max(2)
        };
        let width = rows.iter().map(|counted| counted.row.cells.len()).max().unwrap_or(0);
        Self {
            usual_value_count,
            holds_values: (0..width).map(holds_values).collect(),
            names_line: rows.iter().find(is_all_names).map(|counted| counted.row.line),
        }
    }

    fn can_begin_body(&self, counted: &CountedRow<'_>) -> bool {
        let CountedRow { row, value_count } = *counted;
        if value_count >= self.usual_value_count {
            return true;
        }
        if value_count == 0 {
            return false;
        }
        let is_below_names = self.names_line.is_some_and(|line| row.line > line);
        is_below_names || (row.cells.len() > 1 && !self.has_words_for_values(row))
    }

    /// A title or a header may hold a number too, but it has words where the body has values.
    fn has_words_for_values(&self, row: &GridRow) -> bool {
        let mut cells = row.cells.iter().zip(&self.holds_values);
        cells.any(|(cell, holds_values)| *holds_values && !cell.is_value() && !cell.is_missing())
    }

    fn is_summary(&self, row: &GridRow) -> bool {
        let label = row.cells[0].text().to_lowercase();
        self.holds_values[0] && SUMMARY_LABELS.iter().any(|word| label.starts_with(word))
    }
}

impl HeaderEvidence {
    fn of(row: &GridRow, width: usize) -> Self {
        let is_name = |text: &&String| text.starts_with(char::is_alphabetic) && !text.contains(['/', '%', '#']);
        let texts: HashSet<String> = row.non_empty_cells().map(Cell::text).collect();
        Self {
            is_no_comment: !row.is_comment,
            named_columns: row.non_empty_cells().count().min(width),
            distinct_names: texts.iter().filter(is_name).count(),
        }
    }
}

/// The rows from the first of values to the last, without comments, summaries and rows of words alone.
fn rows_of_values<'a>(grid: &'a Grid, remarks: &mut Vec<String>) -> Vec<&'a GridRow> {
    let candidates: Vec<CountedRow<'_>> = grid.rows.iter().filter(|row| !row.is_comment).map(CountedRow::new).collect();
    let pattern = RowPattern::of(&candidates);
    let mut rows = Vec::new();
    for &CountedRow { row, value_count } in candidates.iter().skip_while(|counted| !pattern.can_begin_body(counted)) {
        if value_count > 0 && !pattern.is_summary(row) {
            rows.push(row);
        } else if !row.cells.iter().all(Cell::is_missing) {
            remarks.push(grid.remark(row.line, "this is no row of values, and was passed over"));
        }
    }
    rows
}

impl<'a> TableBody<'a> {
    /// Finds the body, and adds a remark for each row in it that is passed over.
    pub fn find(grid: &'a Grid, remarks: &mut Vec<String>) -> Result<Self, Fault> {
        let rows = rows_of_values(grid, remarks);
        let Some(widest) = rows.iter().copied().rev().max_by_key(|row| row.cells.len()) else {
            return Err(Fault::new(format!("{} has no row of numbers", grid.origin)));
        };
        let width = widest.cells.len();
        grid.check_limit(widest.line, width * rows.len(), MAX_CELLS, "cells")?;
        Ok(Self { grid, rows, width, widest_line: widest.line })
    }

    /// The cells of one column that are not missing, each after its line.
    pub fn filled_cells(&self, column: usize) -> impl Iterator<Item = (usize, &'a Cell)> {
        self.rows.iter().copied().filter_map(move |row| Some((row.line, row.filled_cell(column)?)))
    }

    /// The names that the header gives to the columns. There are none if there is no header.
    pub fn header_names(&self) -> Result<Vec<String>, Fault> {
        let mut names: Vec<String> = match self.header() {
            Some(header) => header.cells.iter().map(Cell::text).collect(),
            None => Vec::new(),
        };
        if self.grid.separator == Some(b' ') {
            // A unit in brackets belongs to the name before it.
            names = names.chunk_by(|_, next| next.starts_with(['(', '['])).map(|parts| parts.join(" ")).collect();
            self.refuse_gaps(names.len().max(self.width))?;
        }
        if self.has_unnamed_row_labels(names.len()) {
            names.insert(0, "row".into());
        }
        if !names.is_empty() && self.width > names.len() && self.grid.separator.is_some() {
            let message = format!("it has {} cells, but the header names {}", self.width, names.len());
            let hint = "name every column; a number with a comma in it needs quotes, or semicolons between the cells";
            return Err(self.grid.fault(self.widest_line, message).hint(hint));
        }
        Ok(names)
    }

    /// Of the rows above the body, the one that is most like a row of names.
    fn header(&self) -> Option<&'a GridRow> {
        let fits = |row: &&GridRow| {
            if row.is_comment { row.cells.len() == self.width } else { row.cells.len() > 1 || self.width == 1 }
        };
        let above = self.grid.rows.iter().take_while(|row| row.line < self.rows[0].line);
        above.filter(fits).max_by_key(|row| HeaderEvidence::of(row, self.width))
    }

    /// Between spaces, only their order tells cells apart, so every row needs all of them.
    fn refuse_gaps(&self, wanted: usize) -> Result<(), Fault> {
        let Some(row) = self.rows.iter().find(|row| row.cells.len() < wanted) else {
            return Ok(());
        };
        let message = format!("it has {} of {wanted} cells, and spaces cannot tell which is missing", row.cells.len());
        Err(self.grid.fault(row.line, message).hint("write NA in a gap, and put quotes around a name that has a space"))
    }

    /// R writes no name above the labels of the rows.
    fn has_unnamed_row_labels(&self, name_count: usize) -> bool {
        name_count + 1 == self.width
            && matches!(self.grid.separator, Some(b' ' | b'\t'))
            && self.rows.iter().all(|row| row.cells.len() == self.width)
    }
}
