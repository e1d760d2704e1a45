//! Cuts delimited text into records, and a record into cells.

use super::cell::Cell;
use super::gap::begins_with_error;
use super::grid::Separator;
use crate::data::table::MAX_COLUMNS;

/// A quote that does not close within this many lines is a stray one.
const MAX_LINES_IN_RECORD: usize = 5;
/// A CSV reader is made for each record with quotes, so its buffer is kept small.
const CSV_BUFFER_BYTES: usize = 256;
/// The last is the full-width space. A no-break space groups digits, so it is not among them.
const SPACES: [char; 3] = [' ', '\t', '\u{3000}'];

/// What follows the mark, if the line is a comment. A first column called `#` is none, and nor is `#DIV/0!`.
pub(super) fn comment_text(line: &str) -> Option<&str> {
    let line = line.trim_start();
    let rest = ["#", "//", "%"].into_iter().find_map(|mark| line.strip_prefix(mark))?;
    let is_cell = rest.starts_with([',', ';', '\t', '，']) || begins_with_error(line);
    if is_cell { None } else { Some(rest) }
}

/// Each record of `text`, after the number of the line on which it begins.
pub(super) fn records(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut rest = text;
    let mut next_line = 1;
    std::iter::from_fn(move || {
        let (record, after) = rest.split_at(first_record_length(rest)?);
        let line = next_line;
        rest = after;
        next_line += record.matches('\n').count();
        Some((line, record.trim_end_matches('\n')))
    })
}

/// A record is one line. But a line break inside quotes belongs to its cell, if they soon close.
fn first_record_length(text: &str) -> Option<usize> {
    let mut lines = text.split_inclusive('\n').take(MAX_LINES_IN_RECORD);
    let first = lines.next()?;
    if has_unpaired_quote(first) && comment_text(text).is_none() && last_quote_begins_cell(first) {
        let mut length = first.len();
        for line in lines {
            length += line.len();
            if has_unpaired_quote(line) {
                return Some(length);
            }
        }
    }
    Some(first.len())
}

fn has_unpaired_quote(line: &str) -> bool {
    line.matches('"').count() % 2 == 1
}

/// A quote in the middle of a cell, as in 5" net, opens nothing.
fn last_quote_begins_cell(line: &str) -> bool {
    let Some((before, _)) = line.rsplit_once('"') else {
        return false;
    };
    before.trim_end().is_empty() || before.trim_end_matches(' ').ends_with([',', ';', '\t', '|', '，', '；'])
}

/// The full-width form of an ASCII mark.
pub(super) fn full_width(mark: u8) -> char {
    char::from_u32(u32::from(mark) + '，' as u32 - ',' as u32).unwrap_or('，')
}

pub(super) fn split_record(record: &str, separator: Separator) -> Vec<Cell> {
    let has_quotes = record.contains('"');
    match separator {
        Separator::Spaces if has_quotes => split_quoted(&record.replace(SPACES, " "), b' '),
        Separator::Spaces => cells_of(record.split(SPACES).filter(|field| !field.is_empty())),
        Separator::Mark(mark) if has_quotes => split_quoted(&without_padding_before_quotes(record, mark.into()), mark),
        Separator::Mark(mark) => cells_of(record.split(char::from(mark))),
        Separator::EitherWidth(mark) => {
            split_record(&record.replace(full_width(mark), &char::from(mark).to_string()), Separator::Mark(mark))
        }
    }
}

/// One field more than a table may have is enough to refuse it, so the rest are dropped.
fn cells_of<'a>(fields: impl Iterator<Item = &'a str>) -> Vec<Cell> {
    fields.take(MAX_COLUMNS + 1).map(Cell::of).collect()
}

fn split_quoted(record: &str, separator: u8) -> Vec<Cell> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .buffer_capacity(CSV_BUFFER_BYTES)
        .delimiter(separator)
        .from_reader(record.as_bytes());
    let fields = reader.records().next().and_then(Result::ok).unwrap_or_default();
    cells_of(fields.iter().filter(|field| separator != b' ' || !field.is_empty()))
}

/// Padding before a quote would make the quote part of the field.
fn without_padding_before_quotes(record: &str, separator: char) -> String {
    let parts: Vec<&str> = record
        .split(separator)
        .map(|part| if part.trim_start().starts_with('"') { part.trim_start() } else { part })
        .collect();
    parts.join(&separator.to_string())
}
