//! The grid of a text file, such as CSV.

use super::gap::begins_with_error;
use super::grid::{Grid, Separator};
use super::records::{comment_text, records, split_record};
use super::separator::guess_separator;
use crate::base::Fault;

pub(super) fn grid_of_text(text: &str, origin: &str) -> Result<Grid, Fault> {
    let declared = declared_separator(text);
    let separator = declared.unwrap_or_else(|| guess_separator(text));
    let mut records = records(text);
    if declared.is_some() {
        records.next();
    }
    let mut grid = Grid::new(origin, Some(separator));
    let mut cut_lines = Vec::new();
    for (line, record) in records.filter(|(_, record)| !record.trim().is_empty()) {
        // A comment is split too, as it may be the header.
        let comment = comment_text(record);
        let content = comment.unwrap_or_else(|| without_trailing_comment(record, separator));
        if comment.is_none() && content.len() < record.len() {
            cut_lines.push(line);
        }
        let cells = split_record(content, separator);
        let field_count = cells.len();
        for (column, cell) in cells.into_iter().enumerate() {
            grid.put(line, column, cell)?;
        }
        if let Some(row) = grid.rows.last_mut().filter(|row| row.line == line) {
            row.is_comment = comment.is_some();
            row.field_count = field_count;
            row.begins_with_quote = content.starts_with('"');
        }
    }
    grid.remarks.extend(grid.remark_on_lines(&cut_lines, "what follows `#` was passed over as a comment"));
    Ok(grid)
}

/// The separator that a first line such as `sep=;` names, which is Excel's own way to do so.
fn declared_separator(text: &str) -> Option<Separator> {
    let rest = text.trim_start_matches('"').strip_prefix("sep=")?;
    let mark = rest.bytes().next().filter(u8::is_ascii)?;
    Some(if mark == b' ' { Separator::Spaces } else { Separator::Mark(mark) })
}

fn without_trailing_comment(record: &str, separator: Separator) -> &str {
    let Some(start) = record.find(" #") else {
        return record;
    };
    let (before, comment) = record.split_at(start);
    let is_comment = !record.contains('"')
        && before.ends_with(|c: char| c.is_ascii_digit() || c == ' ')
        && !begins_with_error(comment.trim_start())
        && (separator == Separator::Spaces || split_record(comment, separator).len() == 1);
    if is_comment { before } else { record }
}
