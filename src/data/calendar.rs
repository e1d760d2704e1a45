//! One time from columns of year, month and day, or of date and time of day.

use chrono::Timelike;

use super::dates::{SECONDS_PER_DAY, day_of, parse_clock};
use super::name::Name;
use super::table::{CellKey, Cells, Column, Table};
use super::vocabulary::{self, Words};

const MONTHS: f64 = 12.0;
const MOST_DAYS_IN_MONTH: f64 = 31.0;
const MOST_DAYS_IN_YEAR: f64 = 366.0;
const LAST_YEAR: f64 = 9999.0;

/// The indices of the columns that together give the time, from the longest unit to the shortest.
#[derive(Clone, Copy)]
pub(super) enum CalendarColumns {
    YearMonth([usize; 2]),
    YearMonthDay([usize; 3]),
    YearDay([usize; 2]),
    DateClock([usize; 2]),
}

/// Whether `column` has whole numbers from 1 to `most`, and nothing else.
fn counts_up_to(column: &Column, most: f64) -> bool {
    let is_valid = |value: &f64| value.fract() == 0.0 && (1.0..=most).contains(value);
    !column.is_dated() && column.has_values() && column.values().iter().flatten().all(is_valid)
}

/// A time of day such as `08:30`, as a share of the day.
fn clock_in(column: &Column, row: usize) -> Option<f64> {
    let CellKey::Word(text) = column.key(row) else {
        return None;
    };
    Some(f64::from(parse_clock(text)?.num_seconds_from_midnight()) / SECONDS_PER_DAY)
}

impl CalendarColumns {
    pub fn find(table: &Table) -> Option<Self> {
        let Some(date) = table.columns.iter().position(Column::is_dated) else {
            return Self::with_year(table);
        };
        let is_clock = |column: &Column| Name::of(&column.name).is_time() && clock_in(column, 0).is_some();
        // The dates may be those that were combined from a year and the rest.
        let combined = || Self::with_year(table).filter(|calendar| calendar.name(table) == table.columns[date].name);
        combined().or_else(|| Some(Self::DateClock([date, table.columns.iter().position(is_clock)?])))
    }

    fn with_year(table: &Table) -> Option<Self> {
        let find = |is_named: &dyn Fn(&Name) -> bool, most: f64| {
            table.columns.iter().position(|column| is_named(&Name::of(&column.name)) && counts_up_to(column, most))
        };
        let unit = |unit: Words| move |name: &Name| name.is_time() && name.has_time_unit(unit);
        let year = find(&|name| name.has_time_unit(vocabulary::YEAR), LAST_YEAR)?;
        let Some(month) = find(&unit(vocabulary::MONTH), MONTHS) else {
            return find(&Name::is_day_of_year, MOST_DAYS_IN_YEAR).map(|day| Self::YearDay([year, day]));
        };
        Some(match find(&unit(vocabulary::DAY), MOST_DAYS_IN_MONTH) {
            Some(day) => Self::YearMonthDay([year, month, day]),
            None => Self::YearMonth([year, month]),
        })
    }

    pub fn parts(&self) -> &[usize] {
        match self {
            Self::YearMonth(parts) | Self::YearDay(parts) | Self::DateClock(parts) => parts,
            Self::YearMonthDay(parts) => parts,
        }
    }

    /// The name of the column that they make: "Year + Month".
    pub fn name(&self, table: &Table) -> String {
        self.parts().iter().map(|part| table.columns[*part].name.as_str()).collect::<Vec<_>>().join(" + ")
    }

    /// Year and month count in years. With a day, they are a date.
    pub fn combined(&self, table: &Table) -> Column {
        let value = |column: usize, row: usize| table.columns[column].value(row);
        let time = |row: usize| match *self {
            Self::YearMonth([year, month]) => Some(value(year, row)? + (value(month, row)? - 1.0) / MONTHS),
            Self::YearMonthDay([year, month, day]) => {
                day_of(value(year, row)? as i32, value(month, row)? as u32, value(day, row)? as u32)
            }
            Self::YearDay([year, day]) => Some(day_of(value(year, row)? as i32, 1, 1)? + value(day, row)? - 1.0),
            Self::DateClock([date, clock]) => Some(value(date, row)? + clock_in(&table.columns[clock], row)?),
        };
        let times = (0..table.row_count()).map(time).collect();
        let cells = match self {
            Self::YearMonth(_) => Cells::Numbers(times),
            Self::YearMonthDay(_) | Self::YearDay(_) | Self::DateClock(_) => Cells::Dates(times),
        };
        Column { name: self.name(table), cells }
    }
}

/// The columns from which `column` was combined, if it was.
pub(super) fn parts_of(table: &Table, column: usize) -> Vec<usize> {
    let calendar = CalendarColumns::find(table).filter(|calendar| calendar.name(table) == table.columns[column].name);
    calendar.map(|calendar| calendar.parts().to_vec()).unwrap_or_default()
}
