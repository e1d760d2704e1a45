//! Reads a table from a file of any kind.

use std::path::Path;

use encoding_rs::Encoding;

use super::columns::{Flaw, ReadColumns, read_columns};
use super::conventions::Unread;
use super::delimited::grid_of_text;
use super::grid::Grid;
use super::options::{ReadOptions, TimeDirection};
use super::sheet_choice::choose_sheet;
use super::structure::Structure;
use super::workbook::open_workbook;
use crate::base::{Fault, decode, detect_encoding, is_code_page, read_bytes};
use crate::data::table::Table;

pub(crate) const ENDINGS: [&str; 8] = ["csv", "tsv", "txt", "dat", "tab", "xlsx", "xls", "ods"];
const MAX_BYTES: u64 = 32 << 20;

/// A table, and how it was got from its file.
#[derive(Clone, Debug)]
pub(crate) struct Import {
    pub table: Table,
    pub container: Container,
    pub direction: TimeDirection,
    /// The first cell in each column that could not be read. The table has a gap there.
    pub flaws: Vec<Flaw>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Container {
    Text { encoding: &'static Encoding, is_guessed: bool },
    Workbook { sheet: String, all_sheets: Vec<String> },
}

impl Import {
    pub fn read(path: &Path, options: &ReadOptions) -> Result<Self, Unread> {
        Self::of_bytes(&read_bytes(path, MAX_BYTES)?, path, options)
    }

    pub(in crate::data) fn of_bytes(bytes: &[u8], path: &Path, options: &ReadOptions) -> Result<Self, Unread> {
        let (grid, container) = read_grid(bytes, &path.display().to_string(), options)?;
        let Structure { columns, direction, mut remarks } = Structure::of(&grid, options)?;
        let ReadColumns { columns, flaws, remarks: value_remarks } = read_columns(&grid, &columns, options)?;
        remarks.extend(value_remarks);
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Self { table: Table { name, columns, remarks }, container, direction, flaws })
    }
}

fn read_grid(bytes: &[u8], origin: &str, options: &ReadOptions) -> Result<(Grid, Container), Fault> {
    if let Some(mut workbook) = open_workbook(bytes, origin)? {
        let chosen = choose_sheet(workbook.as_mut(), options.sheet.as_deref(), origin)?;
        let all_sheets = workbook.sheets().into_iter().map(|sheet| sheet.name).collect();
        return Ok((chosen.grid, Container::Workbook { sheet: chosen.name, all_sheets }));
    }
    if let Some(sheet) = &options.sheet {
        return Err(Fault::new(format!("{origin} is text, so it has no sheet `{sheet}`")));
    }
    // A byte order mark leaves no doubt, and tells which UTF-16 is meant.
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    let encoding = marked.or(options.encoding).unwrap_or_else(|| detect_encoding(bytes));
    let text = decode(bytes, encoding).ok_or_else(|| match options.encoding {
        Some(_) => Fault::new(format!("cannot read {origin}: it is not text in {}", encoding.name())),
        None => Fault::new(format!("cannot read {origin}: it is not text, or it is damaged"))
            .hint("save it as UTF-8, or name its encoding with --encoding"),
    })?;
    let is_guessed = options.encoding.is_none() && is_code_page(encoding);
    Ok((grid_of_text(&text, origin)?, Container::Text { encoding, is_guessed }))
}
