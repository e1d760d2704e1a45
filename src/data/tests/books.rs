//! Writes small workbooks for the tests.

use std::io::{Cursor, Write};

use quick_xml::escape::escape;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

/// A cell that is this is merged with the one above it.
pub(super) const MERGED: &str = "^";

pub(super) struct TestSheet {
    pub name: &'static str,
    pub is_hidden: bool,
    pub rows: Vec<Vec<String>>,
}

impl TestSheet {
    /// `text` has commas between its cells.
    pub fn new(name: &'static str, text: &str) -> Self {
        let rows = text.lines().map(|line| line.split(',').map(str::to_owned).collect()).collect();
        Self { name, is_hidden: false, rows }
    }

    /// How many rows the cell at this place spans.
    fn span(&self, row: usize, column: usize) -> usize {
        1 + self.rows[row + 1..].iter().take_while(|below| below.get(column).is_some_and(|cell| cell == MERGED)).count()
    }
}

pub(super) type Parts = Vec<(String, String)>;

pub(super) fn zipped(parts: &Parts) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        archive.start_file(name, SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn is_number(cell: &str) -> bool {
    cell.parse::<f64>().is_ok_and(f64::is_finite)
}

fn xlsx_sheet(sheet: &TestSheet) -> String {
    let mut rows = String::new();
    let mut merges = String::new();
    for (row, cells) in sheet.rows.iter().enumerate() {
        rows += &format!(r#"<row r="{}">"#, row + 1);
        for (column, cell) in cells.iter().enumerate().filter(|(_, cell)| !["", MERGED].contains(&cell.as_str())) {
            let letter = char::from(b'A' + column as u8);
            let place = format!("{letter}{}", row + 1);
            rows += &if is_number(cell) {
                format!(r#"<c r="{place}"><v>{cell}</v></c>"#)
            } else if cell.starts_with('#') {
                format!(r#"<c r="{place}" t="e"><v>{cell}</v></c>"#)
            } else {
                format!(r#"<c r="{place}" t="inlineStr"><is><t>{}</t></is></c>"#, escape(cell))
            };
            if sheet.span(row, column) > 1 {
                merges += &format!(r#"<mergeCell ref="{place}:{letter}{}"/>"#, row + sheet.span(row, column));
            }
        }
        rows += "</row>";
    }
    format!("<worksheet><sheetData>{rows}</sheetData><mergeCells>{merges}</mergeCells></worksheet>")
}

pub(super) fn xlsx_parts(sheets: &[TestSheet]) -> Parts {
    const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let mut parts = Vec::new();
    let mut tabs = String::new();
    let mut links = String::new();
    for (index, sheet) in sheets.iter().enumerate() {
        let state = if sheet.is_hidden { "hidden" } else { "visible" };
        tabs += &format!(r#"<sheet name="{}" sheetId="{index}" state="{state}" r:id="s{index}"/>"#, sheet.name);
        links +=
            &format!(r#"<Relationship Id="s{index}" Type="{RELATIONS}/worksheet" Target="worksheets/{index}.xml"/>"#);
        parts.push((format!("xl/worksheets/{index}.xml"), xlsx_sheet(sheet)));
    }
    let main_link = format!(r#"<Relationship Id="w" Type="{RELATIONS}/officeDocument" Target="xl/workbook.xml"/>"#);
    parts.push(("_rels/.rels".into(), format!("<Relationships>{main_link}</Relationships>")));
    parts.push((
        "xl/workbook.xml".into(),
        format!(r#"<workbook xmlns:r="{RELATIONS}"><sheets>{tabs}</sheets></workbook>"#),
    ));
    parts.push(("xl/_rels/workbook.xml.rels".into(), format!("<Relationships>{links}</Relationships>")));
    parts
}

fn ods_table(sheet: &TestSheet) -> String {
    let style = if sheet.is_hidden { "hidden" } else { "shown" };
    let mut xml = format!(r#"<table:table table:name="{}" table:style-name="{style}">"#, sheet.name);
    for (row, cells) in sheet.rows.iter().enumerate() {
        xml += "<table:table-row>";
        for (column, cell) in cells.iter().enumerate() {
            if cell == MERGED {
                xml += "<table:covered-table-cell/>";
                continue;
            }
            let value = if is_number(cell) { format!(r#"office:value="{cell}""#) } else { String::new() };
            let span = sheet.span(row, column);
            xml += &format!(r#"<table:table-cell table:number-rows-spanned="{span}" {value}>"#);
            xml += &format!("<text:p>{}</text:p></table:table-cell>", escape(cell));
        }
        xml += r#"<table:table-cell table:number-columns-repeated="1000"/></table:table-row>"#;
    }
    xml + r#"<table:table-row table:number-rows-repeated="1000000"><table:table-cell/></table:table-row></table:table>"#
}

pub(super) fn ods_parts(sheets: &[TestSheet]) -> Parts {
    let style = r#"<style:style style:name="hidden"><style:table-properties table:display="false"/></style:style>"#;
    let tables: String = sheets.iter().map(ods_table).collect();
    vec![("content.xml".into(), format!("<office:document-content>{style}{tables}</office:document-content>"))]
}
