//! A file as rows of cells.

use std::fmt::Display;

use super::cell::Cell;
use crate::base::{Fault, listed};
use crate::data::table::{MAX_CELLS, MAX_COLUMNS, MAX_ROWS};

/// A workbook can put one long text into every cell at no cost to itself.
const MAX_TEXT_MEGABYTES: usize = 64;
/// A remark names so many lines, and counts the rest.
const MOST_NAMED_LINES: usize = 6;

#[derive(Default)]
pub(super) struct GridRow {
    pub line: usize,
    /// The cells up to the last that is not empty.
    pub cells: Vec<Cell>,
    pub is_comment: bool,
    /// How many cells a line of text has, with the empty ones at its end.
    pub field_count: usize,
    pub begins_with_quote: bool,
}

impl GridRow {
    pub fn cell(&self, column: usize) -> &Cell {
        self.cells.get(column).unwrap_or(&Cell::Empty)
    }

    pub fn non_empty_cells(&self) -> impl Iterator<Item = &Cell> {
        self.cells.iter().filter(|cell| !cell.is_empty())
    }
}

/// What stands between the cells of a line of text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Separator {
    Mark(u8),
    /// A comma or a semicolon, in its plain or its full-width form.
    EitherWidth(u8),
    /// Any run of spaces and tabs.
    Spaces,
}

impl Separator {
    pub fn byte(self) -> u8 {
        match self {
            Self::Mark(byte) | Self::EitherWidth(byte) => byte,
            Self::Spaces => b' ',
        }
    }
}

pub(super) struct Grid {
    /// What messages call the file.
    pub origin: String,
    pub rows: Vec<GridRow>,
    /// The separator of a text file. A workbook has none.
    pub separator: Option<Separator>,
    pub remarks: Vec<String>,
    cell_count: usize,
    text_bytes: usize,
}

impl Grid {
    pub fn new(origin: &str, separator: Option<Separator>) -> Self {
        let origin = origin.to_owned();
        Self { origin, rows: Vec::new(), separator, remarks: Vec::new(), cell_count: 0, text_bytes: 0 }
    }

    fn word_for_line(&self) -> &'static str {
        if self.separator.is_some() { "line" } else { "row" }
    }

    /// `what`, after the line that it is said of.
    pub fn remark(&self, line: usize, what: impl Display) -> String {
        format!("{} {line}: {what}", self.word_for_line())
    }

    /// One remark for all of `lines`, or none if there are none.
    pub fn remark_on_lines(&self, lines: &[usize], what: impl Display) -> Option<String> {
        if lines.len() < 2 {
            return lines.first().map(|line| self.remark(*line, what));
        }
        let mut named: Vec<String> = lines.iter().take(MOST_NAMED_LINES).map(usize::to_string).collect();
        if lines.len() > MOST_NAMED_LINES {
            named.push(format!("{} more", lines.len() - MOST_NAMED_LINES));
        }
        let named: Vec<&str> = named.iter().map(String::as_str).collect();
        Some(format!("{}s {}: {what}", self.word_for_line(), listed(&named)))
    }

    pub fn fault(&self, line: usize, what: impl Display) -> Fault {
        Fault::new(format!("{}, {}", self.origin, self.remark(line, what)))
    }

    /// Adds a cell to the last row, or to a new one if `line` is another.
    pub fn put(&mut self, line: usize, column: usize, cell: Cell) -> Result<(), Fault> {
        if cell.is_empty() {
            return Ok(());
        }
        if self.rows.last().is_none_or(|row| row.line != line) {
            self.check_limit(line, self.rows.len() + 1, MAX_ROWS, "rows")?;
            self.rows.push(GridRow { line, ..GridRow::default() });
        }
        self.set(self.rows.len() - 1, column, cell)
    }

    fn set(&mut self, row: usize, column: usize, cell: Cell) -> Result<(), Fault> {
        let line = self.rows[row].line;
        let old_width = self.rows[row].cells.len();
        let width = old_width.max(column.saturating_add(1));
        self.check_limit(line, width, MAX_COLUMNS, "columns")?;
        self.cell_count += width - old_width;
        self.check_limit(line, self.cell_count, MAX_CELLS, "cells")?;
        self.text_bytes += cell.written().map_or(0, str::len);
        self.check_limit(line, self.text_bytes >> 20, MAX_TEXT_MEGABYTES, "MB of text")?;

        let cells = &mut self.rows[row].cells;
        cells.resize(width, Cell::Empty);
        cells[column] = cell;
        Ok(())
    }

    /// Repeats each merged cell in the rows that it covers. What a cell covers to its right is left to the header.
    pub fn fill_merged_cells(&mut self, merges: &[Merge]) -> Result<(), Fault> {
        let mut lines = Vec::new();
        for &Merge { column, first_line, last_line } in merges {
            let Ok(top) = self.rows.binary_search_by_key(&first_line, |row| row.line) else {
                continue;
            };
            let cell = self.rows[top].cell(column).clone();
            let is_covered = |row: &&GridRow| row.line <= last_line && row.cell(column).is_empty() && !cell.is_empty();
            let covered = self.rows[top + 1..].iter().take_while(is_covered).count();
            for row in top + 1..=top + covered {
                self.set(row, column, cell.clone())?;
                lines.push(self.rows[row].line);
            }
        }
        lines.sort_unstable();
        lines.dedup();
        self.remarks.extend(self.remark_on_lines(&lines, "a merged cell was repeated from above"));
        Ok(())
    }

    pub fn check_limit(&self, line: usize, count: usize, most: usize, things: &str) -> Result<(), Fault> {
        if count > most {
            return Err(self.fault(line, format!("a table has at most {most} {things}")));
        }
        Ok(())
    }
}

/// The first column of some merged cells.
#[derive(Clone, Copy)]
pub(super) struct Merge {
    pub column: usize,
    pub first_line: usize,
    pub last_line: usize,
}
