//! The grid of a text file, such as CSV.

use super::grid::Grid;
use super::records::{comment_text, records, split_record};
use super::separator::guess_separator;
use crate::base::Fault;

pub(in crate::data) fn grid_of_text(text: &str, origin: &str) -> Result<Grid, Fault> {
    let declared = declared_separator(text);
    let separator = declared.unwrap_or_else(|| guess_separator(text));
    let mut records = records(text);
    if declared.is_some() {
        records.next();
    }
    let mut grid = Grid::new(origin, Some(separator));
    for (line, record) in records.filter(|(_, record)| !record.trim().is_empty()) {
        // A comment is split too, as it may be the header.
        let comment = comment_text(record);
        let content = comment.unwrap_or_else(|| without_trailing_comment(record, separator));
        for (column, cell) in split_record(content, separator).into_iter().enumerate() {
            grid.put(line, column, cell, comment.is_some())?;
        }
    }
    Ok(grid)
}

/// The separator that a first line such as `sep=;` names, which is Excel's own way to do so.
fn declared_separator(text: &str) -> Option<u8> {
    let rest = text.trim_start_matches('"').strip_prefix("sep=")?;
    rest.bytes().next().filter(u8::is_ascii)
}

fn without_trailing_comment(record: &str, separator: u8) -> &str {
    let Some((before, after)) = record.split_once(" #") else {
        return record;
    };
    let is_comment = !record.contains('"')
        && before.ends_with(|c: char| c.is_ascii_digit() || c == ' ')
        && !after.starts_with("N/A")
        && (separator == b' ' || !after.contains(char::from(separator)));
    if is_comment { before } else { record }
}
