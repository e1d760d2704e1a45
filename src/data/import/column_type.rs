//! Decides from all cells of a column how each of them is read.

use super::cell::Cell;
use super::conventions::{Unread, has_day_first};
use super::grid::Grid;
use super::options::ReadOptions;
use super::raw_column::RawColumn;
use crate::data::dates::{month_number, parse_compact_date};
use crate::data::name::Name;
use crate::data::vocabulary;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum ColumnType {
    Numbers,
    /// `12%`, which is read as 0.12.
    Percentages,
    /// `1990/91`
    Winters,
    /// `2019年` or `Day 3`, all with this unit.
    TimesWithUnit(&'static str),
    MonthNames,
    Dates {
        day_first: bool,
    },
    /// `20240131`
    CompactDates,
    Words,
}

impl ColumnType {
    pub fn of(grid: &Grid, column: &RawColumn<'_>, is_first: bool, given: &ReadOptions) -> Result<Self, Unread> {
        let name = Name::of(&column.name);
        Ok(if holds_compact_dates(column, &name, is_first) {
            Self::CompactDates
        } else if holds_percentages(column) {
            Self::Percentages
        } else if column.filled().all(|entry| entry.cell.is_number()) {
            Self::Numbers
        } else if holds_winters(column, &name) {
            Self::Winters
        } else if let Some(unit) = unit_of_times(column, &name) {
            Self::TimesWithUnit(unit)
        } else if column.is_half(Cell::is_number) {
            Self::Numbers
        } else if column.is_half(|cell| cell.is_number() || cell.is_date()) {
            Self::Dates { day_first: has_day_first(grid, column, given)? }
        } else if name.mentions_time() && column.is_half(|cell| cell.written().and_then(month_number).is_some()) {
            Self::MonthNames
        } else {
            Self::Words
        })
    }

    pub fn read(self, cell: &Cell, decimal_comma: bool) -> Option<f64> {
        let number = || cell.number(decimal_comma);
        match self {
            // Beside 12%, a bare 15 may be 15% or not.
            Self::Numbers => number().filter(|_| !cell.is_percentage()),
            Self::Percentages => {
                number().filter(|value| cell.is_percentage() || *value == 0.0 || cell.written().is_none())
            }
            Self::Winters => cell.winter().or_else(number),
            Self::TimesWithUnit(unit) => {
                cell.time_with_unit().filter(|time| time.unit == unit).map(|time| time.number).or_else(number)
            }
            Self::MonthNames => cell.written().and_then(month_number).map(f64::from).or_else(number),
            Self::Dates { day_first } => cell.date(day_first),
            Self::CompactDates => parse_compact_date(&cell.text()),
            Self::Words => None,
        }
    }

    pub fn is_dated(self) -> bool {
        matches!(self, Self::Dates { .. } | Self::CompactDates)
    }

    /// What each cell should be.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Numbers => "a plain number",
            Self::Percentages => "a percentage like the others",
            Self::Winters => "a winter",
            Self::TimesWithUnit(_) => "a time like the others",
            Self::MonthNames => "a month",
            Self::Dates { .. } | Self::CompactDates => "a date",
            Self::Words => "a word",
        }
    }
}

fn holds_percentages(column: &RawColumn<'_>) -> bool {
    column.filled().any(|entry| entry.cell.is_percentage())
        && column.is_half(|cell| cell.is_percentage() || cell.number(false) == Some(0.0))
}

/// Counts may have eight digits too, so the name or the place of the column must speak for a time.
fn holds_compact_dates(column: &RawColumn<'_>, name: &Name, is_first: bool) -> bool {
    let is_date_of = |digits: usize| {
        move |cell: &Cell| {
            let text = cell.text();
            text.len() == digits && parse_compact_date(&text).is_some()
        }
    };
    if column.filled().next().is_none() {
        false
    } else if name.has_time_unit(vocabulary::DATE) || name.has_time_unit(vocabulary::MONTH) {
        column.is_half(is_date_of(8)) || column.is_half(is_date_of(6))
    } else {
        (name.mentions_time() || is_first) && column.filled().all(|entry| is_date_of(8)(entry.cell))
    }
}

/// `2001-02` is a winter where no other cell is a date, and else February.
fn holds_winters(column: &RawColumn<'_>, name: &Name) -> bool {
    let has = |test: fn(&Cell) -> bool| column.filled().any(|entry| test(entry.cell));
    let is_only_a_date = |cell: &Cell| cell.is_date() && cell.winter().is_none();
    let is_only_a_winter = |cell: &Cell| cell.winter().is_some() && !cell.is_date();
    let may_be_months = || name.has_time_unit(vocabulary::MONTH) || has(is_only_a_date);
    column.is_half(|cell| cell.winter().is_some()) && (!may_be_months() || has(is_only_a_winter))
}

/// Among counts, a lone "3 days" is a note. Among times, some may lack their unit.
fn unit_of_times(column: &RawColumn<'_>, name: &Name) -> Option<&'static str> {
    let unit = column.filled().find_map(|entry| entry.cell.time_with_unit())?.unit;
    let is_time = |cell: &Cell| cell.time_with_unit().is_some() || (name.mentions_time() && cell.is_number());
    column.is_half(is_time).then_some(unit)
}
