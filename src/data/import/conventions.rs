//! Settles whether a comma is the decimal mark, and whether the day comes before the month.

use super::cell::Cell;
use super::grid::Grid;
use super::layout::TableBody;
use crate::base::Fault;
use crate::base::numbers::exact;
use crate::data::dates::date_text;

/// What the user has said about a file that can be read in two ways.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Conventions {
    pub decimal_comma: Option<bool>,
    pub day_first: Option<bool>,
}

/// Why a table was not read.
#[derive(Clone, Debug)]
pub(crate) struct Unread {
    pub fault: Box<Fault>,
    /// If a cell is ambiguous, each value that it can have, with the conventions that give it.
    pub readings: Vec<(String, Conventions)>,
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
    fn question(&self, grid: &Grid, readings: [(String, Conventions); 2], options: &str) -> Unread {
        let [(first, _), (second, _)] = &readings;
        let fault = grid.fault(self.line, format!("`{}` can be {first} or {second}", self.cell.text()));
        Unread { fault: Box::new(fault.hint(format!("`trophic data` takes {options}"))), readings: readings.into() }
    }
}

/// Whether the cells follow the convention that `read` can switch on. Each cell that can be read in only one way has
/// a vote. If none has, the error is the first cell for which the convention matters.
fn vote<'a>(
    cells: impl Iterator<Item = (usize, &'a Cell)>,
    read: fn(&Cell, bool) -> Option<f64>,
) -> Result<bool, AmbiguousCell<'a>> {
    let mut votes_for = 0usize;
    let mut votes_against = 0usize;
    let mut first_ambiguous = None;
    for (line, cell) in cells {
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
    body: &TableBody<'_>,
    given: Conventions,
    remarks: &mut Vec<String>,
) -> Result<bool, Unread> {
    if let Some(said) = given.decimal_comma {
        return Ok(said);
    }
    let cells = (0..body.width).flat_map(|column| body.filled_cells(column));
    let ambiguous = match vote(cells, Cell::number) {
        Ok(found) => return Ok(found),
        Err(ambiguous) => ambiguous,
    };
    // Semicolons between the cells go with decimal commas, and other separators with points.
    let text = ambiguous.cell.text();
    let has_comma = text.contains(',');
    let has_semicolons = body.grid.separator == Some(b';');
    if !has_comma && !has_semicolons {
        return Ok(false);
    }
    if has_comma && has_semicolons {
        remarks.push(body.grid.remark(ambiguous.line, format!("`{text}` was read as {}", exact(ambiguous.value_with))));
        return Ok(true);
    }
    let readings = [
        (exact(ambiguous.value_without), Conventions { decimal_comma: Some(false), ..given }),
        (exact(ambiguous.value_with), Conventions { decimal_comma: Some(true), ..given }),
    ];
    Err(ambiguous.question(body.grid, readings, "--decimal point or --decimal comma"))
}

/// Whether the dates in one column have the day before the month.
pub(super) fn has_day_first(body: &TableBody<'_>, column: usize, given: Conventions) -> Result<bool, Unread> {
    if let Some(said) = given.day_first {
        return Ok(said);
    }
    vote(body.filled_cells(column), Cell::date).map_err(|ambiguous| {
        let readings = [
            (date_text(ambiguous.value_without), Conventions { day_first: Some(false), ..given }),
            (date_text(ambiguous.value_with), Conventions { day_first: Some(true), ..given }),
        ];
        ambiguous.question(body.grid, readings, "--dates month-first or --dates day-first")
    })
}
