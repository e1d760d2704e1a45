//! A file as rows of cells.

use std::fmt::Display;

use super::cell::Cell;
use crate::base::Fault;
use crate::data::table::{MAX_CELLS, MAX_COLUMNS, MAX_ROWS};

pub(super) struct GridRow {
    pub line: usize,
    /// The cells up to the last that is not empty.
    pub cells: Vec<Cell>,
    pub is_comment: bool,
}

impl GridRow {
    pub fn non_empty_cells(&self) -> impl Iterator<Item = &Cell> {
        self.cells.iter().filter(|cell| !cell.is_empty())
    }

    /// The cell in `column`, unless it is missing.
    pub fn filled_cell(&self, column: usize) -> Option<&Cell> {
        self.cells.get(column).filter(|cell| !cell.is_missing())
    }
}

pub(in crate::data) struct Grid {
    /// What messages call the file.
    pub(super) origin: String,
    pub(super) rows: Vec<GridRow>,
    /// The separator of a text file. A workbook has none.
    pub(super) separator: Option<u8>,
    pub(super) remarks: Vec<String>,
    cell_count: usize,
}

impl Grid {
    pub(super) fn new(origin: &str, separator: Option<u8>) -> Self {
        Self { origin: origin.to_owned(), rows: Vec::new(), separator, remarks: Vec::new(), cell_count: 0 }
    }

    /// `what`, after the file and the line that it is said of.
    pub(super) fn remark(&self, line: usize, what: impl Display) -> String {
        let unit = if self.separator.is_some() { "line" } else { "row" };
        format!("{}, {unit} {line}: {what}", self.origin)
    }

    pub(super) fn fault(&self, line: usize, what: impl Display) -> Fault {
        Fault::new(self.remark(line, what))
    }

    /// Adds a cell to the last row, or to a new one if `line` is another.
    pub(super) fn put(&mut self, line: usize, column: usize, cell: Cell, is_comment: bool) -> Result<(), Fault> {
        if cell.is_empty() {
            return Ok(());
        }
        if self.rows.last().is_none_or(|row| row.line != line) {
            self.rows.push(GridRow { line, cells: Vec::new(), is_comment });
        }
        let last = self.rows.len() - 1;
        let old_width = self.rows[last].cells.len();
        let width = old_width.max(column + 1);
        self.cell_count += width - old_width;
        self.check_limit(line, self.rows.len(), MAX_ROWS, "rows")?;
        self.check_limit(line, width, MAX_COLUMNS, "columns")?;
        self.check_limit(line, self.cell_count, MAX_CELLS, "cells")?;

        let cells = &mut self.rows[last].cells;
        cells.resize(width, Cell::of(""));
        cells[column] = cell;
        Ok(())
    }

    pub(super) fn check_limit(&self, line: usize, count: usize, most: usize, things: &str) -> Result<(), Fault> {
        if count > most {
            return Err(self.fault(line, format!("a table has at most {most} {things}")));
        }
        Ok(())
    }
}
