//! LibreOffice's workbooks, `.ods`.
//!
//! calamine reads these too. But it loses merged cells and errors, and it expands repeated cells in memory.

use std::collections::HashSet;
use std::io::Read;
use std::ops::Range;

use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use quick_xml::name::QName;
use quick_xml::{Reader, XmlVersion};

use super::archive::Archive;
use super::sheet::{Sheet, Workbook, damaged};
use crate::base::Fault;
use crate::data::dates::parse_date;
use crate::data::import::cell::Cell;
use crate::data::import::gap::begins_with_error;
use crate::data::import::grid::{Grid, Merge};

/// The part of the archive that has the cells.
pub(super) const CONTENT: &str = "content.xml";

pub(super) struct OpenDocument {
    xml: String,
    tables: Vec<TablePlace>,
}

/// Where a sheet's rows lie in the XML.
struct TablePlace {
    name: String,
    is_visible: bool,
    rows: Range<usize>,
}

/// A cell that is not empty, and the columns in which it is repeated.
struct CellRun {
    cell: Cell,
    columns: Range<usize>,
    spanned_rows: usize,
}

fn reader_of(xml: &str) -> Reader<&[u8]> {
    let mut reader = Reader::from_str(xml);
    reader.config_mut().expand_empty_elements = true;
    reader
}

fn attribute(element: &BytesStart<'_>, name: &str) -> Option<String> {
    let attribute = element.try_get_attribute(name).ok()??;
    Some(attribute.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
}

/// An attribute that says how often, and is 1 unless given.
fn times(element: &BytesStart<'_>, name: &str) -> usize {
    attribute(element, name).and_then(|text| text.parse().ok()).unwrap_or(1)
}

impl OpenDocument {
    pub fn open(mut archive: Archive<'_>, origin: &str) -> Result<Self, Fault> {
        let mut xml = String::new();
        let mut content = archive.by_name(CONTENT).map_err(|error| damaged(origin, error))?;
        content
            .read_to_string(&mut xml)
            .map_err(|error| damaged(origin, error).hint("if it has a password, save it without"))?;
        // The reader's positions would not count a byte order mark.
        let xml = xml.strip_prefix('\u{feff}').map(str::to_owned).unwrap_or(xml);
        let tables = find_tables(&xml).map_err(|error| damaged(origin, error))?;
        Ok(Self { xml, tables })
    }
}

fn find_tables(xml: &str) -> quick_xml::Result<Vec<TablePlace>> {
    let mut reader = reader_of(xml);
    let mut tables = Vec::new();
    let mut style = None;
    let mut hiding_styles = HashSet::new();
    loop {
        match reader.read_event()? {
            Event::Start(element) if element.name() == QName("style:style") => {
                style = attribute(&element, "style:name")
            }
            Event::Start(element) if attribute(&element, "table:display").as_deref() == Some("false") => {
                hiding_styles.extend(style.take());
            }
            Event::Start(element) if element.name() == QName("table:table") => {
                let rows = reader.read_to_end(element.name())?;
                tables.push(TablePlace {
                    name: attribute(&element, "table:name").unwrap_or_default(),
                    is_visible: attribute(&element, "table:style-name")
                        .is_none_or(|name| !hiding_styles.contains(&name)),
                    rows: rows.start as usize..rows.end as usize,
                });
            }
            Event::Eof => return Ok(tables),
            _ => {}
        }
    }
}

impl Workbook for OpenDocument {
    fn sheets(&self) -> Vec<Sheet> {
        self.tables.iter().map(|table| Sheet { name: table.name.clone(), is_visible: table.is_visible }).collect()
    }

    fn grid(&mut self, sheet: &str, origin: &str) -> Result<Grid, Fault> {
        let place = self.tables.iter().find(|table| table.name == sheet);
        let mut reader = reader_of(place.and_then(|table| self.xml.get(table.rows.clone())).unwrap_or_default());
        let mut grid = Grid::new(origin, None);
        let mut merges = Vec::new();
        let mut line: usize = 1;
        loop {
            let row = match reader.read_event().map_err(|error| damaged(origin, error))? {
                Event::Start(element) if element.name() == QName("table:table-row") => element,
                Event::Eof => break,
                _ => continue,
            };
            let lines = line..line.saturating_add(times(&row, "table:number-rows-repeated"));
            line = lines.end;
            let runs = read_row(&mut reader).map_err(|error| damaged(origin, error))?;
            // A million empty rows often end a sheet. Full ones soon meet the grid's limits.
            if !runs.is_empty() {
                for line in lines {
                    put_row(&mut grid, &mut merges, line, &runs)?;
                }
            }
        }
        grid.fill_merged_cells(&merges)?;
        Ok(grid)
    }
}

fn put_row(grid: &mut Grid, merges: &mut Vec<Merge>, line: usize, runs: &[CellRun]) -> Result<(), Fault> {
    for run in runs {
        for column in run.columns.clone() {
            grid.put(line, column, run.cell.clone())?;
            if run.spanned_rows > 1 {
                merges.push(Merge { column, first_line: line, last_line: line.saturating_add(run.spanned_rows - 1) });
            }
        }
    }
    Ok(())
}

fn read_row(reader: &mut Reader<&[u8]>) -> quick_xml::Result<Vec<CellRun>> {
    let mut runs = Vec::new();
    let mut column: usize = 0;
    loop {
        match reader.read_event()? {
            Event::Start(element) => {
                let columns = column..column.saturating_add(times(&element, "table:number-columns-repeated"));
                column = columns.end;
                let cell = cell_of(&element, &read_shown_text(reader)?);
                // A cell under a merged one may keep an old value, which nobody sees.
                if element.name() == QName("table:table-cell") && !cell.is_empty() && !columns.is_empty() {
                    runs.push(CellRun { cell, columns, spanned_rows: times(&element, "table:number-rows-spanned") });
                }
            }
            Event::End(_) | Event::Eof => return Ok(runs),
            _ => {}
        }
    }
}

/// Reads on to the end of a cell.
fn read_shown_text(reader: &mut Reader<&[u8]>) -> quick_xml::Result<String> {
    let mut text = String::new();
    let mut depth = 0usize;
    loop {
        match reader.read_event()? {
            Event::Start(element) if element.name() == QName("office:annotation") => {
                reader.read_to_end(element.name())?;
            }
            Event::Start(element) => {
                depth += 1;
                if ["text:p", "text:s", "text:tab", "text:line-break"].map(QName).contains(&element.name()) {
                    text.push(' ');
                }
            }
            Event::Text(piece) => text.push_str(&piece),
            Event::GeneralRef(entity) => text.push_str(&unescape(&format!("&{};", &*entity))?),
            Event::End(_) if depth > 0 => depth -= 1,
            Event::End(_) | Event::Eof => return Ok(text),
            _ => {}
        }
    }
}

fn cell_of(element: &BytesStart<'_>, shown: &str) -> Cell {
    let shown = Cell::of(shown);
    // A formula that fails has the value 0, and shows its error.
    if shown.written().is_some_and(begins_with_error) {
        return shown;
    }
    let number = attribute(element, "office:value").and_then(|text| text.parse::<f64>().ok());
    if let Some(number) = number.filter(|number| number.is_finite()) {
        Cell::Number(number)
    } else if let Some(days) = attribute(element, "office:date-value").and_then(|text| parse_date(&text, false)) {
        Cell::Date(days)
    } else if let Some(truth) = attribute(element, "office:boolean-value") {
        Cell::Number(f64::from(truth == "true"))
    } else {
        shown
    }
}
