//! Reads a table from a file, whose kind is told by its first bytes.

use std::path::Path;

use super::columns::columns_of;
use super::conventions::{Conventions, Unread};
use super::delimited::grid_of_text;
use super::grid::Grid;
use super::workbook::grid_of_workbook;
use crate::base::{Fault, decoded, read_bytes};
use crate::data::table::Table;

pub(crate) const ENDINGS: [&str; 6] = ["csv", "tsv", "txt", "dat", "tab", "xlsx"];
const MAX_BYTES: u64 = 32 << 20;
/// An `.xlsx` workbook is a zip archive.
const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";
/// An `.xls` file, or a workbook with a password, is an OLE compound file.
const OLE_SIGNATURE: &[u8] = b"\xd0\xcf\x11\xe0";

impl Table {
    /// The table, and remarks on what was passed over or taken for granted.
    pub fn read(path: &Path, conventions: Conventions) -> Result<(Self, Vec<String>), Unread> {
        let (columns, remarks) = columns_of(&read_grid(path)?, conventions)?;
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        Ok((Self { name, columns }, remarks))
    }
}

fn read_grid(path: &Path) -> Result<Grid, Fault> {
    let bytes = read_bytes(path, MAX_BYTES)?;
    let origin = path.display().to_string();
    if bytes.starts_with(ZIP_SIGNATURE) {
        grid_of_workbook(&bytes, &origin)
    } else if bytes.starts_with(OLE_SIGNATURE) {
        Err(Fault::new(format!("{origin} is an old Excel file, or has a password")).hint("save it as .xlsx or .csv"))
    } else {
        grid_of_text(&decoded(&bytes, path)?, &origin)
    }
}
