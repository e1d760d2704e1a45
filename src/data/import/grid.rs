//! A file as rows of cells.

use std::io::Cursor;

use calamine::{DataRef, Reader, Xlsx};

use super::cell::{Cell, days};
use crate::data::{MAX_CELLS, MAX_COLUMNS, MAX_ROWS};
use crate::base::Fault;

/// In the order of preference. A space stands for any run of spaces and tabs.
const SEPARATORS: [u8; 5] = *b"\t;,| ";
/// How many lines from the end decide on the separator.
const SAMPLE: usize = 200;

pub(in crate::data) struct Row {
    pub line: usize,
    /// Without the empty ones at the end.
    pub cells: Vec<Cell>,
    pub is_comment: bool,
}

pub(in crate::data) struct Grid {
    pub origin: String,
    pub rows: Vec<Row>,
    /// `None` for a workbook.
    pub separator: Option<u8>,
    pub remarks: Vec<String>,
    cells: usize,
}

impl Grid {
    fn new(origin: &str, separator: Option<u8>) -> Self {
        Self { origin: origin.to_owned(), rows: Vec::new(), separator, remarks: Vec::new(), cells: 0 }
    }

    pub fn fault(&self, line: usize, what: impl std::fmt::Display) -> Fault {
        Fault::new(format!("{}, {} {line}: {what}", self.origin, if self.separator.is_some() { "line" } else { "row" }))
    }

    fn put(&mut self, line: usize, column: usize, cell: Cell, is_comment: bool) -> Result<(), Fault> {
        if cell.is_empty() {
            return Ok(());
        }
        if self.rows.last().is_none_or(|row| row.line != line) {
            self.rows.push(Row { line, cells: Vec::new(), is_comment });
        }
        self.cells += (column + 1).saturating_sub(self.rows[self.rows.len() - 1].cells.len());
        let limits = [
            (self.rows.len(), MAX_ROWS, "rows"),
            (column + 1, MAX_COLUMNS, "columns"),
            (self.cells, MAX_CELLS, "cells"),
        ];
        if let Some((_, most, what)) = limits.into_iter().find(|(count, most, _)| count > most) {
            return Err(self.fault(line, format!("a table has at most {most} {what}")));
        }
        if let Some(Row { cells, .. }) = self.rows.last_mut() {
            cells.resize(cells.len().max(column + 1), Cell::of(""));
            cells[column] = cell;
        }
        Ok(())
    }
}

/// What follows the mark, if the line is a comment. A first column called `#` is none.
fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start();
    ["#", "//", "%"]
        .into_iter()
        .find_map(|mark| line.strip_prefix(mark))
        .filter(|rest| !rest.starts_with([',', ';', '\t']) && !rest.starts_with("N/A"))
}

/// The first so many fields of a record.
fn fields(record: &str, separator: u8) -> Vec<Cell> {
    let is_blank = |c: char| c == ' ' || c == '\t';
    let split = |text: &str, separator: u8| {
        let mut reader = csv::ReaderBuilder::new()
            .has_headers(false)
            .buffer_capacity(256)
            .delimiter(separator)
            .from_reader(text.as_bytes());
        let record = reader.records().next().and_then(Result::ok).unwrap_or_default();
        record
            .iter()
            .filter(|field| separator != b' ' || !field.is_empty())
            .take(MAX_COLUMNS + 1)
            .map(Cell::of)
            .collect()
    };
    match (separator, record.contains('"')) {
        (b' ', true) => split(&record.replace('\t', " "), separator),
        (b' ', false) => {
            record.split(is_blank).filter(|field| !field.is_empty()).take(MAX_COLUMNS + 1).map(Cell::of).collect()
        }
        // Padding before a quote would make it part of the field.
        (_, true) => split(
            &record
                .split(char::from(separator))
                .map(|part| if part.trim_start().starts_with('"') { part.trim_start() } else { part })
                .collect::<Vec<_>>()
                .join(&char::from(separator).to_string()),
            separator,
        ),
        (_, false) => record.split(char::from(separator)).take(MAX_COLUMNS + 1).map(Cell::of).collect(),
    }
}

/// Each record after its line's number. A line break inside quotes belongs to its cell, if they soon close.
fn records(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let (mut rest, mut line) = (text, 1);
    std::iter::from_fn(move || {
        let mut ends = rest.split_inclusive('\n').take(5).scan((0, 0), |(length, quotes), part| {
            (*length, *quotes) = (*length + part.len(), *quotes + part.matches('"').count());
            Some((*length, *quotes))
        });
        let first = ends.next()?;
        // A quote in the middle of a cell, as in 5" net, opens nothing.
        let begins_cell = |(before, _): (&str, &str)| {
            before.trim_end().is_empty() || before.trim_end_matches(' ').ends_with([',', ';', '\t', '|'])
        };
        let is_open =
            first.1 % 2 == 1 && comment(rest).is_none() && rest[..first.0].rsplit_once('"').is_some_and(begins_cell);
        let (length, _) = is_open.then(|| ends.find(|(_, quotes)| quotes % 2 == 0)).flatten().unwrap_or(first);
        let (record, start) = (&rest[..length], line);
        (rest, line) = (&rest[length..], line + record.matches('\n').count());
        Some((start, record.trim_end_matches('\n')))
    })
}

/// The one with which some header has as many cells as the last row, and else the one that makes the most of each line into values.
fn separator(text: &str) -> u8 {
    let lines: Vec<&str> = text
        .lines()
        .rev()
        .filter(|line| line.contains(|c: char| c.is_ascii_digit()) && comment(line).is_none())
        .take(SAMPLE)
        .collect();
    let score = |separator: &u8| {
        let line_score = |line: &&str| {
            let cells: Vec<Cell> = fields(&line[..line.floor_char_boundary(2000)], *separator)
                .into_iter()
                .filter(|cell| !cell.is_empty())
                .collect();
            let values = cells.iter().filter(|cell| cell.is_value() || cell.is_missing()).count();
            // A semicolon or a tab is seldom there for any other reason.
            let is_telling = !b", ".contains(separator) && line.contains(char::from(*separator));
            if cells.len() < 2 {
                usize::from(is_telling)
            } else {
                1 + 1000 * values / cells.len()
                    + 1000 * usize::from(is_telling && values > 0)
                    + 600 * usize::from(*separator == b',' && values > 0)
            }
        };
        lines.iter().map(line_score).sum::<usize>()
    };
    let fits_a_header = |separator: &u8| {
        let cells = |line: &str| fields(&line[..line.floor_char_boundary(2000)], *separator);
        let last = lines
            .first()
            .map(|line| cells(line))
            .filter(|row| 2 * row.iter().filter(|cell| cell.is_value()).count() > row.len());
        let is_header = |row: Vec<Cell>| {
            Some(row.len()) == last.as_ref().map(Vec::len) && !row.iter().any(|cell| cell.is_value() || cell.is_empty())
        };
        text.lines().filter(|line| comment(line).is_none()).take(20).map(cells).any(is_header)
    };
    SEPARATORS.into_iter().rev().max_by_key(|separator| (fits_a_header(separator), score(separator))).unwrap_or(b',')
}

pub(in crate::data) fn of_text(text: &str, origin: &str) -> Result<Grid, Fault> {
    // Excel's own way to name it.
    let named =
        text.trim_start_matches('"').strip_prefix("sep=").and_then(|rest| rest.bytes().next()).filter(u8::is_ascii);
    let separator = named.unwrap_or_else(|| separator(text));
    let mut grid = Grid::new(origin, Some(separator));
    for (line, record) in
        records(text).skip(usize::from(named.is_some())).filter(|(_, record)| !record.trim().is_empty())
    {
        let code = record.split_once(" #").filter(|(before, after)| {
            !record.contains('"')
                && before.ends_with(|c: char| c.is_ascii_digit() || c == ' ')
                && !after.starts_with("N/A")
                && (separator == b' ' || !after.contains(char::from(separator)))
        });
        for (column, cell) in fields(comment(record).or(code.map(|(before, _)| before)).unwrap_or(record), separator)
            .into_iter()
            .enumerate()
        {
            grid.put(line, column, cell, comment(record).is_some())?;
        }
    }
    Ok(grid)
}

/// The first sheet with a value in it. Cells are read one by one, as a sheet may claim any size.
pub(in crate::data) fn of_workbook(bytes: &[u8], origin: &str) -> Result<Grid, Fault> {
    let damaged =
        |error: calamine::XlsxError| Fault::new(format!("{origin} cannot be read as an .xlsx workbook: {error}"));
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let names = workbook.sheet_names();
    for name in &names {
        let (mut grid, Ok(mut reader)) = (Grid::new(origin, None), workbook.worksheet_cells_reader(name)) else {
            continue;
        };
        while let Some(found) = reader.next_cell().map_err(damaged)? {
            let cell = match found.get_value() {
                DataRef::Int(value) => Cell::Number(*value as f64),
                DataRef::Float(value) if value.is_finite() => Cell::Number(*value),
                DataRef::DateTime(moment) => moment
                    .as_datetime()
                    .filter(|_| moment.is_datetime())
                    .map_or(Cell::Number(moment.as_f64()), |moment| Cell::Date(days(moment))),
                DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => Cell::of(text),
                DataRef::SharedString(text) => Cell::of(text),
                DataRef::Bool(truth) => Cell::Number(f64::from(*truth)),
                _ => continue,
            };
            let (row, column) = found.get_position();
            grid.put(row as usize + 1, column as usize, cell, false)?;
        }
        if grid.rows.iter().flat_map(|row| &row.cells).any(Cell::is_value) {
            grid.remarks
                .extend((names.len() > 1).then(|| format!("of its {} sheets, only `{name}` was read", names.len())));
            return Ok(grid);
        }
    }
    Ok(Grid::new(origin, None))
}
