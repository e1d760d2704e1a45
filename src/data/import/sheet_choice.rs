//! Chooses the sheet of a workbook that holds the table.

use super::cell::Cell;
use super::grid::Grid;
use super::options::ReadOptions;
use super::raw_column::RawColumn;
use super::structure::Structure;
use super::workbook::Workbook;
use crate::base::Fault;
use crate::data::dates::LIKELY_YEARS;
use crate::data::name::Name;

/// No more sheets than this are searched.
const MOST_SHEETS: usize = 100;

pub(super) struct ChosenSheet {
    pub name: String,
    pub grid: Grid,
}

/// How much a sheet is like a table of counts. Each field outweighs all those after it.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct SheetEvidence {
    /// It has times and counts, in two rows or more.
    is_series: bool,
    value_count: usize,
}

impl SheetEvidence {
    fn of(grid: &Grid) -> Self {
        let Ok(Structure { columns, .. }) = Structure::of(grid, &ReadOptions::default()) else {
            return Self::default();
        };
        let value_count = |column: &RawColumn<'_>| column.filled().filter(|entry| entry.cell.is_value()).count();
        let series: Vec<&RawColumn<'_>> = columns.iter().filter(|column| value_count(column) >= 2).collect();
        Self {
            is_series: series.len() >= 2 && series.iter().any(|column| holds_times(column)),
            value_count: columns.iter().map(value_count).sum(),
        }
    }
}

fn holds_times(column: &RawColumn<'_>) -> bool {
    let is_time = |cell: &Cell| match cell.number(false) {
        Some(number) => LIKELY_YEARS.contains(&number),
        None => cell.is_value(),
    };
    Name::of(&column.name).mentions_time() || column.filled().all(|entry| is_time(entry.cell))
}

/// The sheet that is `wanted`. Otherwise the first visible one with times and counts, or the one with most values.
pub(super) fn choose_sheet(
    workbook: &mut dyn Workbook,
    wanted: Option<&str>,
    file: &str,
) -> Result<ChosenSheet, Fault> {
    let sheets = workbook.sheets();
    let mut read = |name: &str| {
        let origin = if sheets.len() > 1 { format!("{file}, sheet `{name}`") } else { file.to_owned() };
        workbook.grid(name, &origin).map(|grid| ChosenSheet { name: name.to_owned(), grid })
    };
    if let Some(wanted) = wanted {
        let names = || sheets.iter().map(|sheet| sheet.name.as_str());
        return match names().find(|name| *name == wanted) {
            Some(name) => read(name),
            None => Err(Fault::new(format!("{file} has no sheet `{wanted}`")).suggest(wanted, names())),
        };
    }
    let visible: Vec<&str> = sheets.iter().filter(|sheet| sheet.is_visible).map(|sheet| sheet.name.as_str()).collect();
    if let [only] = visible[..]
        && sheets.len() == 1
    {
        return read(only);
    }
    let mut best: Option<(SheetEvidence, ChosenSheet)> = None;
    for name in visible.into_iter().take(MOST_SHEETS) {
        // A sheet that cannot be read may be the very one that is meant.
        let sheet = read(name).map_err(|fault| fault.hint("to read another sheet, name it with --sheet"))?;
        let evidence = SheetEvidence::of(&sheet.grid);
        if evidence.is_series {
            return Ok(sheet);
        }
        let has_values = sheet.grid.rows.iter().flat_map(|row| &row.cells).any(Cell::is_value);
        if has_values && best.as_ref().is_none_or(|(most, _)| evidence > *most) {
            best = Some((evidence, sheet));
        }
    }
    best.map(|(_, sheet)| sheet).ok_or_else(|| {
        let fault = Fault::new(format!("{file} has no row of numbers in a visible sheet"));
        match sheets.iter().find(|sheet| !sheet.is_visible) {
            Some(hidden) => fault.hint(format!("the sheet `{}` is hidden; --sheet reads it all the same", hidden.name)),
            None => fault,
        }
    })
}
