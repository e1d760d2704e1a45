//! Settles whether a comma is the decimal mark, and whether the day comes before the month.

use super::cell::Cell;
use super::grid::Grid;
use super::options::ReadOptions;
use super::raw_column::{Entry, RawColumn};
use crate::base::Fault;
use crate::base::numbers::exact;
use crate::data::dates::date_text;

/// Why a table was not read.
#[derive(Clone, Debug)]
pub(crate) struct Unread {
    pub fault: Box<Fault>,
    /// If a cell is ambiguous, each value that it can have, with the options that give it.
    pub readings: Vec<(String, ReadOptions)>,
}

impl From<Fault> for Unread {
    fn from(fault: Fault) -> Self {
        Self { fault: Box::new(fault), readings: Vec::new() }
    }
}

/// A cell that has one value with a convention, and another without it.
struct AmbiguousCell<'a> {
    line: usize,
    cell: &'a Cell,
    value_without: f64,
    value_with: f64,
}

impl AmbiguousCell<'_> {
    /// Asks the user to choose between the readings, as the command line does with `options`.
    fn question(&self, grid: &Grid, readings: [(String, ReadOptions); 2], options: &str) -> Unread {
        let [(first, _), (second, _)] = &readings;
        let fault = grid.fault(self.line, format!("`{}` can be {first} or {second}", self.cell.text()));
        Unread { fault: Box::new(fault.hint(format!("add {options}"))), readings: readings.into() }
    }
}

/// Whether the cells follow the convention that `read` can switch on. Each cell that can be read in only one way has
/// a vote. If none has, the error is the first cell for which the convention matters.
fn vote<'a>(
    cells: impl Iterator<Item = Entry<'a>>,
    read: fn(&Cell, bool) -> Option<f64>,
) -> Result<bool, AmbiguousCell<'a>> {
    let mut votes_for = 0usize;
    let mut votes_against = 0usize;
    let mut first_ambiguous = None;
    for Entry { line, cell } in cells {
        match (read(cell, false), read(cell, true)) {
            (Some(value_without), Some(value_with)) => {
                if value_without != value_with && first_ambiguous.is_none() {
                    first_ambiguous = Some(AmbiguousCell { line, cell, value_without, value_with });
                }
            }
            (Some(_), None) => votes_against += 1,
            (None, Some(_)) => votes_for += 1,
            (None, None) => {}
        }
    }
    match first_ambiguous {
        Some(ambiguous) if votes_for + votes_against == 0 => Err(ambiguous),
        _ => Ok(votes_for > votes_against),
    }
}

/// Whether the numbers of the whole table have a decimal comma.
pub(super) fn has_decimal_comma(
    grid: &Grid,
    columns: &[RawColumn<'_>],
    given: &ReadOptions,
    remarks: &mut Vec<String>,
) -> Result<bool, Unread> {
    if let Some(said) = given.decimal_comma {
        return Ok(said);
    }
    let cells = columns.iter().flat_map(RawColumn::filled);
    let ambiguous = match vote(cells, Cell::number) {
        Ok(found) => return Ok(found),
        Err(ambiguous) => ambiguous,
    };
    // Semicolons between the cells go with decimal commas, and other separators with points.
    let text = ambiguous.cell.text();
    let has_comma = text.contains(',');
    let has_semicolons = grid.separator.is_some_and(|separator| separator.byte() == b';');
    if !has_comma && !has_semicolons {
        return Ok(false);
    }
    if has_comma && has_semicolons {
        remarks.push(grid.remark(ambiguous.line, format!("`{text}` was read as {}", exact(ambiguous.value_with))));
        return Ok(true);
    }
    let readings = [
        (exact(ambiguous.value_without), ReadOptions { decimal_comma: Some(false), ..given.clone() }),
        (exact(ambiguous.value_with), ReadOptions { decimal_comma: Some(true), ..given.clone() }),
    ];
    Err(ambiguous.question(grid, readings, "--decimal point or --decimal comma"))
}

/// Whether the dates in one column have the day before the month.
pub(super) fn has_day_first(grid: &Grid, column: &RawColumn<'_>, given: &ReadOptions) -> Result<bool, Unread> {
    if let Some(said) = given.day_first {
        return Ok(said);
    }
    vote(column.filled(), Cell::date).map_err(|ambiguous| {
        let readings = [
            (date_text(ambiguous.value_without), ReadOptions { day_first: Some(false), ..given.clone() }),
            (date_text(ambiguous.value_with), ReadOptions { day_first: Some(true), ..given.clone() }),
        ];
        ambiguous.question(grid, readings, "--dates month-first or --dates day-first")
    })
}
