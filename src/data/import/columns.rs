//! Reads the values of each column, and notes every cell that is read as something else than it says.

use std::collections::HashMap;

use super::column_type::ColumnType;
use super::conventions::{Unread, has_decimal_comma};
use super::gap::{GAP_CODES, Gap};
use super::grid::Grid;
use super::options::ReadOptions;
use super::raw_column::{Entry, RawColumn};
use crate::base::Fault;
use crate::base::numbers::exact;
use crate::data::dates::date_text;
use crate::data::table::{Cells, Column, MAX_CELLS};

/// A message quotes no more characters of a cell than this.
const LONGEST_QUOTE: usize = 40;

/// A cell that is neither a value nor a gap, in a column of values. It matters only if the column is used.
#[derive(Clone, Debug)]
pub(crate) struct Flaw {
    pub column: usize,
    pub fault: Fault,
    /// With a digit in it, it is more likely a slip than a note.
    pub has_digit: bool,
}

#[derive(Default)]
pub(super) struct ReadColumns {
    pub columns: Vec<Column>,
    pub flaws: Vec<Flaw>,
    pub remarks: Vec<String>,
}

/// The first of some cells, and how many there are.
#[derive(Default)]
struct Tally<'a> {
    first: Option<Entry<'a>>,
    count: usize,
}

impl<'a> Tally<'a> {
    fn add(&mut self, entry: Entry<'a>) {
        self.first.get_or_insert(entry);
        self.count += 1;
    }

    fn remark(&self, grid: &Grid, what: &str) -> Option<String> {
        let first = self.first?;
        let others = if self.count > 1 { format!(" ({} such cells)", self.count) } else { String::new() };
        Some(grid.remark(first.line, format!("{} {what}{others}", quoted(first))))
    }
}

fn quoted(entry: Entry<'_>) -> String {
    let text = entry.cell.text();
    match text.char_indices().nth(LONGEST_QUOTE) {
        Some((end, _)) => format!("`{}…`", &text[..end]),
        None => format!("`{text}`"),
    }
}

struct ColumnReader<'a> {
    grid: &'a Grid,
    decimal_comma: bool,
    read: ReadColumns,
    name_counts: HashMap<String, usize>,
    marked_gaps: Tally<'a>,
    limits: Tally<'a>,
    errors: Tally<'a>,
    percentages: Tally<'a>,
}

pub(super) fn read_columns<'a>(
    grid: &'a Grid,
    raw_columns: &[RawColumn<'a>],
    given: &ReadOptions,
) -> Result<ReadColumns, Unread> {
    let mut read = ReadColumns::default();
    let mut reader = ColumnReader {
        grid,
        decimal_comma: has_decimal_comma(grid, raw_columns, given, &mut read.remarks)?,
        read,
        name_counts: HashMap::new(),
        marked_gaps: Tally::default(),
        limits: Tally::default(),
        errors: Tally::default(),
        percentages: Tally::default(),
    };
    for raw in raw_columns.iter().filter(|raw| !raw.name.is_empty() || raw.filled().next().is_some()) {
        let column_type = ColumnType::of(grid, raw, reader.read.columns.is_empty(), given)?;
        reader.add(raw, column_type);
    }
    let cell_count = reader.read.columns.iter().map(Column::row_count).sum();
    grid.check_limit(grid.rows.last().map_or(1, |row| row.line), cell_count, MAX_CELLS, "cells")?;
    Ok(reader.finish())
}

impl<'a> ColumnReader<'a> {
    fn add(&mut self, raw: &RawColumn<'a>, column_type: ColumnType) {
        let name = if raw.name.is_empty() { Column::default_name(self.read.columns.len()) } else { raw.name.clone() };
        let name = self.unique_name(name);
        if column_type == ColumnType::Words {
            // A label may be any word, but `NA` is none.
            let word = |entry: &Entry<'_>| {
                if entry.cell.gap() == Some(Gap::Plain) { String::new() } else { entry.cell.text() }
            };
            let cells = Cells::Words(raw.entries.iter().map(word).collect());
            self.read.columns.push(Column { name, cells });
            return;
        }
        let mut values = self.values(raw, &name, column_type);
        if column_type == ColumnType::Numbers {
            self.remove_gap_codes(raw, &mut values);
        }
        self.read.remarks.extend(remark_on_type(self.grid, raw, &name, column_type, &values));
        let cells = if column_type.is_dated() { Cells::Dates(values) } else { Cells::Numbers(values) };
        self.read.columns.push(Column { name: name.clone(), cells });
        if matches!(column_type, ColumnType::Numbers | ColumnType::Percentages) {
            self.add_deviations(raw, &name);
        }
    }

    /// `name`, with a number in brackets if it has been seen before.
    fn unique_name(&mut self, mut name: String) -> String {
        loop {
            let count = self.name_counts.entry(name.clone()).or_insert(0);
            *count += 1;
            if *count == 1 {
                return name;
            }
            name = format!("{name} ({count})");
        }
    }

    /// A value for each row, or none where there is a gap or a flaw.
    fn values(&mut self, raw: &RawColumn<'a>, name: &str, column_type: ColumnType) -> Vec<Option<f64>> {
        let mut flawed = Tally::default();
        let mut values = Vec::with_capacity(raw.entries.len());
        for &entry in &raw.entries {
            let value = column_type.read(entry.cell, self.decimal_comma);
            match entry.cell.gap() {
                None if value.is_none() => flawed.add(entry),
                None if entry.cell.is_percentage() => self.percentages.add(entry),
                None | Some(Gap::Plain) => {}
                Some(Gap::Marked) => self.marked_gaps.add(entry),
                Some(Gap::Limit) => self.limits.add(entry),
                Some(Gap::Error) => self.errors.add(entry),
            }
            values.push(value);
        }
        if let Some(first) = flawed.first {
            let what = format!("in the column `{name}` is not {}", column_type.noun());
            self.read.remarks.extend(flawed.remark(self.grid, &format!("{what}, and was left out")));
            let fault = self.grid.fault(first.line, format!("{} {what}", quoted(first)));
            self.read.flaws.push(Flaw {
                column: self.read.columns.len(),
                fault: fault.hint("mend it, or leave the cell empty"),
                has_digit: first.cell.text().contains(|c: char| c.is_ascii_digit()),
            });
        }
        values
    }

    fn remove_gap_codes(&mut self, raw: &RawColumn<'a>, values: &mut [Option<f64>]) {
        let mut negatives = values.iter().flatten().copied().filter(|value| *value < 0.0);
        let Some(code) = negatives.next().filter(|code| GAP_CODES.contains(code)) else {
            return;
        };
        if negatives.any(|value| value != code) {
            return;
        }
        for (value, entry) in values.iter_mut().zip(&raw.entries).filter(|(value, _)| **value == Some(code)) {
            *value = None;
            self.marked_gaps.add(*entry);
        }
    }

    /// Gives what follows `±` a column of its own.
    fn add_deviations(&mut self, raw: &RawColumn<'a>, name: &str) {
        let deviation = |entry: &Entry<'_>| entry.cell.measurement(self.decimal_comma)?.deviation;
        if raw.entries.iter().any(|entry| deviation(entry).is_some()) {
            let cells = Cells::Numbers(raw.entries.iter().map(deviation).collect());
            let name = self.unique_name(format!("{name} ±"));
            self.read.columns.push(Column { name, cells });
        }
    }

    fn finish(mut self) -> ReadColumns {
        let tallies = [
            (&self.marked_gaps, "was read as a gap"),
            (&self.limits, "is only a limit, and was read as a gap"),
            (&self.errors, "is an error, and was read as a gap"),
            (&self.percentages, "was read as a share of 1"),
        ];
        self.read.remarks.extend(tallies.iter().filter_map(|(tally, what)| tally.remark(self.grid, what)));
        self.read
    }
}

/// What the user should check of a column: that it is empty, or how a time was read that is not plain.
fn remark_on_type(
    grid: &Grid,
    raw: &RawColumn<'_>,
    name: &str,
    column_type: ColumnType,
    values: &[Option<f64>],
) -> Option<String> {
    let read = || raw.entries.iter().zip(values).filter_map(|(entry, value)| Some((*entry, (*value)?)));
    let Some((first, first_value)) = read().next() else {
        return Some(format!("the column `{name}` has no values"));
    };
    let (entry, reading) = match column_type {
        ColumnType::Numbers | ColumnType::Percentages | ColumnType::TimesWithUnit(_) | ColumnType::Words => {
            return None;
        }
        ColumnType::Dates { .. } if is_full_date(&first.cell.text()) => return None,
        ColumnType::Dates { .. } | ColumnType::CompactDates => (first, format!("the date {}", date_text(first_value))),
        ColumnType::MonthNames => (first, format!("month {}", exact(first_value))),
        ColumnType::Winters => {
            let (winter, year) = read().find(|(entry, _)| entry.cell.winter().is_some())?;
            (winter, format!("the year {}", exact(year)))
        }
    };
    Some(grid.remark(entry.line, format!("{} was read as {reading}", quoted(entry))))
}

/// Whether it has a day, and a year of four digits.
fn is_full_date(text: &str) -> bool {
    let parts: Vec<&str> = text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|part| !part.is_empty()).collect();
    parts.len() >= 3 && parts.iter().any(|part| part.len() == 4 && part.parse::<u32>().is_ok())
}
