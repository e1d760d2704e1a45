//! Tables whose times run across the header, and how they are turned so that each row has a time.

use std::collections::HashSet;
use std::ops::Range;

use super::cell::Cell;
use super::grid::{Grid, GridRow};
use super::raw_column::{Entry, RawColumn};
use crate::base::{Fault, listed};
use crate::data::dates::{LIKELY_YEARS, month_number};
use crate::data::name::Name;
use crate::data::table::{MAX_CELLS, MAX_COLUMNS, MAX_ROWS};

/// How many rows from the start are searched for a header of times.
const HEADER_ROWS: usize = 50;

/// A header such as `species, 1900, 1901, total`.
pub(super) struct TimesHeader<'a> {
    pub row: &'a GridRow,
    /// The columns that have times. Those before them have labels.
    times: Range<usize>,
}

/// What the times in a header look like.
#[derive(Clone, Copy, PartialEq, Eq)]
enum TimeForm {
    /// Numbers that might as well count replicates.
    Numbers,
    /// Years, dates, or numbers with a unit of time.
    Evident,
    MonthNames,
}

fn month_in(cell: &Cell) -> Option<f64> {
    let with_unit = cell.time_with_unit().filter(|time| time.unit == "月").map(|time| time.number);
    with_unit.or_else(|| month_number(cell.written()?).map(f64::from))
}

/// The time in a cell, good enough to tell whether times rise.
fn time_in(cell: &Cell, day_first: bool) -> Option<f64> {
    let number = cell.number(false).or_else(|| cell.number(true));
    let with_unit = || cell.time_with_unit().map(|time| time.number);
    number.or_else(|| cell.date(day_first)).or_else(|| cell.winter()).or_else(with_unit).or_else(|| month_in(cell))
}

fn rises(cells: &[Cell]) -> bool {
    let rises_as = |read: &dyn Fn(&Cell) -> Option<f64>| {
        let times: Option<Vec<f64>> = cells.iter().map(read).collect();
        times.is_some_and(|times| times.is_sorted_by(|a, b| a < b) || times.is_sorted_by(|a, b| a > b))
    };
    rises_as(&|cell| time_in(cell, false)) || rises_as(&|cell| time_in(cell, true)) || rises_as(&Cell::winter)
}

impl<'a> TimesHeader<'a> {
    /// `row` as labels and then times, whether or not it is likely to be meant so.
    pub fn of(row: &'a GridRow) -> Option<Self> {
        let is_time = |cell: &Cell| time_in(cell, false).or_else(|| time_in(cell, true)).is_some();
        let start = row.cells.iter().position(is_time).filter(|start| *start > 0)?;
        let length = row.cells[start..].iter().take_while(|cell| is_time(cell)).count();
        Some(Self { row, times: start..start + length })
    }

    /// The first row with two values or more, if it is a header of times. No row of names may stand above it.
    pub fn guess(grid: &'a Grid, header_line: Option<usize>) -> Option<Self> {
        let mut name_count = 0;
        for (index, header) in Self::candidates(grid, header_line) {
            match header {
                Some(header) if header.times.len() >= 2 => {
                    let begins_with_name = header.row.cell(0).as_name().is_species();
                    let is_below_names = name_count >= header.times.end && !begins_with_name;
                    return (!is_below_names && header.is_likely(&grid.rows[index + 1..])).then_some(header);
                }
                Some(_) | None => name_count = name_count.max(grid.rows[index].non_empty_cells().count()),
            }
        }
        None
    }

    /// The header of a table of which the user says that its times run across.
    pub fn given(grid: &'a Grid, header_line: Option<usize>) -> Result<Self, Fault> {
        let headers = Self::candidates(grid, header_line).filter_map(|(_, header)| header);
        headers.min_by_key(|header| header.times.len() < 2).ok_or_else(|| {
            Fault::new(format!("{} has no header with times across it", grid.origin))
                .hint("such a header has a cell above the labels, and then the times: species, 1900, 1901")
        })
    }

    /// The rows that may be the header, by their indices.
    fn candidates(grid: &'a Grid, header_line: Option<usize>) -> impl Iterator<Item = (usize, Option<Self>)> {
        let may_be_header = move |row: &GridRow| header_line.map_or(!row.is_comment, |line| row.line == line);
        let rows = grid.rows.iter().enumerate().filter(move |(_, row)| may_be_header(row));
        rows.take(HEADER_ROWS).map(|(index, row)| (index, Self::of(row)))
    }

    fn time_cells(&self) -> &'a [Cell] {
        &self.row.cells[self.times.clone()]
    }

    fn form(&self) -> TimeForm {
        let is_evident = |cell: &Cell| cell.number(false).is_none_or(|number| LIKELY_YEARS.contains(&number));
        if self.time_cells().iter().all(|cell| month_in(cell).is_some()) {
            TimeForm::MonthNames
        } else if self.time_cells().iter().all(|cell| is_evident(cell) && !cell.text().contains(',')) {
            TimeForm::Evident
        } else {
            TimeForm::Numbers
        }
    }

    fn is_likely(&self, below: &[GridRow]) -> bool {
        let corners = &self.row.cells[..self.times.start];
        let any_corner = |test: fn(&Name) -> bool| corners.iter().any(|cell| test(&cell.as_name()));
        let names_labels = any_corner(Name::is_species) || any_corner(Name::is_group);
        let names_time = any_corner(Name::mentions_time);
        let has_values = |row: &&GridRow| row.cells.iter().skip(self.times.start).any(Cell::is_value);
        let rows: Vec<&GridRow> =
            below.iter().filter(|row| !row.is_comment).take(HEADER_ROWS).filter(has_values).collect();
        let has_label =
            |row: &&&GridRow| row.cells.iter().take(self.times.start).any(|cell| !cell.is_empty() && !cell.is_value());
        let has_labels = 2 * rows.iter().filter(has_label).count() > rows.len();
        let has_no_corner = corners.iter().all(Cell::is_empty);
        // In a table with no header, the first row's label comes again.
        let is_like_the_rest = rows.iter().any(|row| row.cells.starts_with(corners) && row.cells != self.row.cells);

        let is_meant = match self.form() {
            TimeForm::MonthNames => return has_labels || names_labels || names_time,
            TimeForm::Evident => names_labels || (has_labels && (!is_like_the_rest || names_time || has_no_corner)),
            TimeForm::Numbers => has_labels && (names_labels || names_time || has_no_corner),
        };
        is_meant && rises(self.time_cells())
    }

    /// `columns`, which are those of the file, as columns in which each row has a time.
    pub fn turn(
        &self,
        grid: &Grid,
        mut columns: Vec<RawColumn<'a>>,
        remarks: &mut Vec<String>,
    ) -> Result<Vec<RawColumn<'a>>, Fault> {
        let line = self.row.line;
        remarks.push(grid.remark(line, "the times were read across this row"));
        let rest = columns.split_off(self.times.end);
        if !rest.is_empty() {
            let names: Vec<String> = rest.iter().map(|column| format!("`{}`", column.name)).collect();
            let names = listed(&names.iter().map(String::as_str).collect::<Vec<_>>());
            remarks.push(grid.remark(line, format!("what follows the times was left out: {names}")));
        }
        let counts = columns.split_off(self.times.start);
        let mut labels = columns;
        labels.retain(|column| column.entries.iter().any(|entry| !entry.cell.is_empty()));
        if labels.len() > 1 && numbers_the_rows(&labels[0]) {
            labels.remove(0);
            remarks.push("the first column numbers the rows, and was left out".into());
        }

        let row_count = counts.first().map_or(0, |column| column.entries.len());
        if let [label] = &labels[..]
            && self.form() != TimeForm::MonthNames
            && names_series(label)
        {
            return Ok(self.transposed(label, &counts));
        }
        grid.check_limit(line, row_count * counts.len(), MAX_ROWS, "rows")?;
        grid.check_limit(line, row_count * counts.len() * (labels.len() + 2), MAX_CELLS, "cells")?;
        Ok(self.stacked(&labels, &counts))
    }

    /// The name for the times, which the file does not give unless it stands in the corner.
    fn time_name(&self) -> &'static str {
        let is_year = |cell: &Cell| cell.number(false).is_some_and(|number| LIKELY_YEARS.contains(&number));
        if self.form() == TimeForm::MonthNames {
            "month"
        } else if self.time_cells().iter().all(is_year) {
            "year"
        } else {
            "time"
        }
    }

    fn time_entries(&self) -> impl Iterator<Item = Entry<'a>> {
        self.time_cells().iter().map(|cell| Entry { line: self.row.line, cell })
    }

    /// A column for each row of the file.
    fn transposed(&self, label: &RawColumn<'a>, counts: &[RawColumn<'a>]) -> Vec<RawColumn<'a>> {
        let name = if Name::of(&label.name).mentions_time() { &label.name } else { self.time_name() };
        let mut columns = vec![RawColumn { name: name.to_owned(), entries: self.time_entries().collect() }];
        for (row, entry) in label.entries.iter().enumerate() {
            let entries = counts.iter().map(|column| column.entries[row]).collect();
            columns.push(RawColumn { name: entry.cell.text(), entries });
        }
        columns
    }

    /// The long form: a row for each count, with its labels and its time.
    fn stacked(&self, labels: &[RawColumn<'a>], counts: &[RawColumn<'a>]) -> Vec<RawColumn<'a>> {
        let row_count = counts.first().map_or(0, |column| column.entries.len());
        let mut columns = Vec::new();
        for label in labels {
            let entries = label.entries.iter().flat_map(|entry| std::iter::repeat_n(*entry, counts.len()));
            // A corner such as "day" names the times, and not the words below it.
            let names_the_times = Name::of(&label.name).is_time() && label.holds_words() && !holds_months(label);
            let name = if names_the_times { String::new() } else { label.name.clone() };
            columns.push(RawColumn { name, entries: entries.collect() });
        }
        let times = (0..row_count).flat_map(|_| self.time_entries());
        columns.push(RawColumn { name: self.time_name().into(), entries: times.collect() });
        let values = (0..row_count).flat_map(|row| counts.iter().map(move |column| column.entries[row]));
        columns.push(RawColumn { name: "value".into(), entries: values.collect() });
        columns
    }
}

fn numbers_the_rows(column: &RawColumn<'_>) -> bool {
    let numbers: Option<Vec<f64>> = column.entries.iter().map(|entry| entry.cell.number(false)).collect();
    let is_named_so = column.name.is_empty() || Name::of(&column.name).is_row_number();
    is_named_so && numbers.is_some_and(|numbers| numbers.is_sorted_by(|a, b| a < b))
}

fn holds_months(column: &RawColumn<'_>) -> bool {
    column.filled().next().is_some() && column.filled().all(|entry| month_in(entry.cell).is_some())
}

/// Whether each row is a series of its own, as opposed to a site or a month of the same one.
fn names_series(label: &RawColumn<'_>) -> bool {
    let mut seen = HashSet::new();
    label.entries.len() < MAX_COLUMNS
        && label.entries.iter().all(|entry| seen.insert(entry.cell.text()))
        && !Name::of(&label.name).is_group()
        && !holds_months(label)
}
