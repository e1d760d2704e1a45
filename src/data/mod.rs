//! Tables of measurements: reading them as people save them, and laying them over a run.

mod import;
mod overlay;
#[cfg(test)]
mod tests;

use std::io::Write;
use std::path::Path;

use import::{cell, grid, layout};
pub(crate) use overlay::Overlay;

use crate::base::numbers::exact;
use crate::base::{Fault, Interruption, decoded, defused, read_bytes};

pub(crate) const ENDINGS: [&str; 6] = ["csv", "tsv", "txt", "dat", "tab", "xlsx"];
const MAX_BYTES: u64 = 32 << 20;
const MAX_ROWS: usize = 200_000;
const MAX_COLUMNS: usize = 500;
pub(crate) const MAX_CELLS: usize = 1_000_000;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Column {
    pub name: String,
    pub cells: Cells,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Cells {
    Numbers(Vec<Option<f64>>),
    /// As days since 1970 began.
    Dates(Vec<Option<f64>>),
    Words(Vec<String>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Table {
    /// Of its file.
    pub name: String,
    pub columns: Vec<Column>,
}

/// What the user has said about a file that can be read in two ways.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Conventions {
    pub decimal_comma: Option<bool>,
    pub day_first: Option<bool>,
}

/// Why a table was not read. If it is ambiguous, each reading with its words.
#[derive(Clone, Debug)]
pub(crate) struct Unread {
    pub fault: Box<Fault>,
    pub readings: Vec<(String, Conventions)>,
}

impl From<Fault> for Unread {
    fn from(fault: Fault) -> Self {
        Self { fault: Box::new(fault), readings: Vec::new() }
    }
}

impl Column {
    /// Empty for words.
    pub fn values(&self) -> &[Option<f64>] {
        match &self.cells {
            Cells::Numbers(values) | Cells::Dates(values) => values,
            Cells::Words(_) => &[],
        }
    }

    pub fn is_dated(&self) -> bool {
        matches!(self.cells, Cells::Dates(_))
    }

    fn text(&self, row: usize) -> Option<String> {
        Some(match &self.cells {
            Cells::Numbers(values) => values.get(row)?.map(exact).unwrap_or_default(),
            Cells::Dates(values) => values.get(row)?.map(cell::date_text).unwrap_or_default(),
            Cells::Words(words) => defused(words.get(row)?),
        })
    }
}

impl Table {
    /// The table, and remarks on what was passed over or taken for granted.
    pub fn read(path: &Path, conventions: Conventions) -> Result<(Self, Vec<String>), Unread> {
        let (bytes, origin) = (read_bytes(path, MAX_BYTES)?, path.display().to_string());
        let grid = match &bytes[..] {
            [b'P', b'K', 3, 4, ..] => grid::of_workbook(&bytes, &origin)?,
            [0xd0, 0xcf, 0x11, 0xe0, ..] => {
                return Err(Fault::new(format!("{origin} is an old Excel file, or has a password"))
                    .hint("save it as .xlsx or .csv")
                    .into());
            }
            _ => grid::of_text(&decoded(&bytes, path)?, &origin)?,
        };
        let (columns, remarks) = layout::columns(grid, conventions)?;
        Ok((Self { name: path.file_name().unwrap_or_default().to_string_lossy().into_owned(), columns }, remarks))
    }

    pub fn write(&self, out: &mut dyn Write) -> Result<(), Interruption> {
        let mut csv = csv::Writer::from_writer(out);
        csv.write_record(self.columns.iter().map(|column| defused(&column.name)))?;
        for row in (0..).map_while(|row| self.columns.iter().map(|column| column.text(row)).collect::<Option<Vec<_>>>())
        {
            csv.write_record(row)?;
        }
        Ok(csv.flush()?)
    }
}
