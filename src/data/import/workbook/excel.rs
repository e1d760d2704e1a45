//! Excel's workbooks, `.xlsx` and the older `.xls`.

use std::io::Cursor;

use calamine::{Data, Dimensions, Reader, SheetType, SheetVisible, Xls, XlsError, XlsOptions, Xlsx};

use super::quiet_panic::unless_it_panics;
use super::sheet::{Sheet, Workbook, damaged};
use crate::base::Fault;
use crate::data::dates::days_since_1970;
use crate::data::import::cell::Cell;
use crate::data::import::grid::{Grid, Merge};
use crate::data::table::MAX_CELLS;

/// All sheets of an `.xls` file are read at once, with the empty cells between the others.
const MAX_XLS_CELLS: usize = 3 * MAX_CELLS;

type Bytes<'a> = Cursor<&'a [u8]>;

pub(super) fn open_xlsx<'a>(bytes: &'a [u8], origin: &str) -> Result<Xlsx<Bytes<'a>>, Fault> {
    Xlsx::new(Cursor::new(bytes)).map_err(|error| damaged(origin, error))
}

pub(super) fn open_xls<'a>(bytes: &'a [u8], origin: &str) -> Result<Xls<Bytes<'a>>, Fault> {
    let mut options = XlsOptions::default();
    options.max_cells = MAX_XLS_CELLS;
    // calamine trusts some of the lengths in a file, and panics if they are wrong.
    let opened = unless_it_panics(|| Xls::new_with_options(Cursor::new(bytes), options));
    opened.ok_or_else(|| damaged(origin, "it is damaged"))?.map_err(|error| match error {
        XlsError::CellLimitExceeded { .. } => {
            Fault::new(format!("{origin} is too large: its sheets may span at most {MAX_XLS_CELLS} cells"))
                .hint("save the one sheet as .csv, or in a workbook of its own")
        }
        // An `.xlsx` file with a password is wrapped like an `.xls` file.
        other => damaged(origin, other).hint("if it has a password, save it without"),
    })
}

impl Workbook for Xlsx<Bytes<'_>> {
    fn sheets(&self) -> Vec<Sheet> {
        worksheets(self.sheets_metadata())
    }

    /// Cells are read one by one, as a sheet may claim any size.
    fn grid(&mut self, sheet: &str, origin: &str) -> Result<Grid, Fault> {
        let mut grid = Grid::new(origin, None);
        let mut reader = self.worksheet_cells_reader(sheet).map_err(|error| damaged(origin, error))?;
        while let Some(found) = reader.next_cell().map_err(|error| damaged(origin, error))? {
            let (row, column) = found.get_position();
            grid.put(row as usize + 1, column as usize, cell_of(&found.get_value().clone().into()))?;
        }
        drop(reader);
        let merged = self.merge_cells_by_sheet_name(sheet).map_err(|error| damaged(origin, error))?;
        grid.fill_merged_cells(&merges(&merged))?;
        Ok(grid)
    }
}

impl Workbook for Xls<Bytes<'_>> {
    fn sheets(&self) -> Vec<Sheet> {
        worksheets(self.sheets_metadata())
    }

    fn grid(&mut self, sheet: &str, origin: &str) -> Result<Grid, Fault> {
        let mut grid = Grid::new(origin, None);
        let range = self.worksheet_range(sheet).map_err(|error| damaged(origin, error))?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            grid.put(top as usize + row + 1, left as usize + column, cell_of(value))?;
        }
        let merged = self.merge_cells_by_sheet_name(sheet).map_err(|error| damaged(origin, error))?;
        grid.fill_merged_cells(&merges(&merged))?;
        Ok(grid)
    }
}

fn worksheets(all: &[calamine::Sheet]) -> Vec<Sheet> {
    let with_cells = all.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    with_cells
        .map(|sheet| Sheet { name: sheet.name.clone(), is_visible: sheet.visible == SheetVisible::Visible })
        .collect()
}

fn merges(areas: &[Dimensions]) -> Vec<Merge> {
    let merge = |&Dimensions { start: (top, left), end: (bottom, _) }: &Dimensions| Merge {
        column: left as usize,
        first_line: top as usize + 1,
        last_line: bottom as usize + 1,
    };
    areas.iter().map(merge).collect()
}

fn cell_of(value: &Data) -> Cell {
    let number = |value: f64| if value.is_finite() { Cell::Number(value) } else { Cell::of("#NUM!") };
    match value {
        Data::Empty => Cell::Empty,
        Data::Int(value) => Cell::Number(*value as f64),
        Data::Float(value) => number(*value),
        Data::Bool(truth) => Cell::Number(f64::from(*truth)),
        Data::DateTime(moment) => match moment.as_datetime() {
            Some(date) if moment.is_datetime() => Cell::Date(days_since_1970(date)),
            _ => number(moment.as_f64()),
        },
        Data::String(text) | Data::DateTimeIso(text) | Data::DurationIso(text) => Cell::of(text),
        Data::Error(error) => Cell::of(&error.to_string()),
    }
}
