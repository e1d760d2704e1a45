//! The grid of an `.xlsx` workbook.

use std::io::Cursor;

use calamine::{DataRef, Reader, Xlsx, XlsxError};

use super::cell::Cell;
use super::grid::Grid;
use crate::base::Fault;
use crate::data::dates::days_since_1970;

/// The first sheet with a value in it. Cells are read one by one, as a sheet may claim any size.
pub(super) fn grid_of_workbook(bytes: &[u8], origin: &str) -> Result<Grid, Fault> {
    let damaged = |error: XlsxError| Fault::new(format!("{origin} cannot be read as an .xlsx workbook: {error}"));
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let sheets = workbook.sheet_names();
    for sheet in &sheets {
        let Ok(mut reader) = workbook.worksheet_cells_reader(sheet) else {
            continue;
        };
        let mut grid = Grid::new(origin, None);
        while let Some(found) = reader.next_cell().map_err(damaged)? {
            if let Some(cell) = cell_of(found.get_value()) {
                let (row, column) = found.get_position();
                grid.put(row as usize + 1, column as usize, cell, false)?;
            }
        }
        if grid.rows.iter().flat_map(|row| &row.cells).any(Cell::is_value) {
            if sheets.len() > 1 {
                grid.remarks.push(format!("of its {} sheets, only `{sheet}` was read", sheets.len()));
            }
            return Ok(grid);
        }
    }
    Ok(Grid::new(origin, None))
}

fn cell_of(value: &DataRef<'_>) -> Option<Cell> {
    Some(match value {
        DataRef::Int(value) => Cell::Number(*value as f64),
        DataRef::Float(value) if value.is_finite() => Cell::Number(*value),
        DataRef::DateTime(moment) => match moment.as_datetime() {
            Some(date) if moment.is_datetime() => Cell::Date(days_since_1970(date)),
            _ => Cell::Number(moment.as_f64()),
        },
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => Cell::of(text),
        DataRef::SharedString(text) => Cell::of(text),
        DataRef::Bool(truth) => Cell::Number(f64::from(*truth)),
        _ => return None,
    })
}
