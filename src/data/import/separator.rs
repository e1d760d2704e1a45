//! Guesses the separator of a text file.

use super::cell::Cell;
use super::records::{comment_text, split_record};

/// The separators, in the order of preference.
const SEPARATORS: [u8; 5] = *b"\t;,| ";
/// How many lines from the end decide on the separator.
const SAMPLE_LINES: usize = 200;
/// How many lines from the start are searched for a header.
const HEADER_LINES: usize = 20;
/// How much of a long line is looked at.
const SAMPLE_BYTES_PER_LINE: usize = 2000;

/// The score of a line in which every cell is a value.
const ALL_VALUES_SCORE: usize = 1000;
/// A semicolon, a tab or a bar is seldom in a line for any other reason.
const TELLING_SEPARATOR_BONUS: usize = 1000;
/// A comma between values is more often a separator than a decimal mark.
const COMMA_BONUS: usize = 600;

/// The separator with which some header has as many cells as the last row, and else the one that makes the most of
/// each line into values.
pub(super) fn guess_separator(text: &str) -> u8 {
    let has_data = |line: &&str| line.contains(|c: char| c.is_ascii_digit()) && comment_text(line).is_none();
    let last_lines: Vec<&str> = text.lines().rev().filter(has_data).take(SAMPLE_LINES).collect();
    let merit = |separator: &u8| {
        let fits_header = last_lines.first().is_some_and(|last| has_header_for(text, last, *separator));
        let score: usize = last_lines.iter().map(|line| line_score(line, *separator)).sum();
        (fits_header, score)
    };
    // `max_by_key` takes the last of equals.
    SEPARATORS.into_iter().rev().max_by_key(merit).unwrap_or(b',')
}

fn sampled_cells(line: &str, separator: u8) -> Vec<Cell> {
    split_record(&line[..line.floor_char_boundary(SAMPLE_BYTES_PER_LINE)], separator)
}

/// Whether `last_line` is mostly values, and a line near the start of `text` has a name for each of its cells.
fn has_header_for(text: &str, last_line: &str, separator: u8) -> bool {
    let last_row = sampled_cells(last_line, separator);
    let values = last_row.iter().filter(|cell| cell.is_value()).count();
    if 2 * values <= last_row.len() {
        return false;
    }
    let is_name = |cell: &Cell| !cell.is_value() && !cell.is_empty();
    let first_lines = text.lines().filter(|line| comment_text(line).is_none()).take(HEADER_LINES);
    first_lines
        .map(|line| sampled_cells(line, separator))
        .any(|row| row.len() == last_row.len() && row.iter().all(is_name))
}

fn line_score(line: &str, separator: u8) -> usize {
    let mut cells = sampled_cells(line, separator);
    cells.retain(|cell| !cell.is_empty());
    let is_telling = !matches!(separator, b',' | b' ') && line.contains(char::from(separator));
    if cells.len() < 2 {
        return usize::from(is_telling);
    }
    let values = cells.iter().filter(|cell| cell.is_value() || cell.is_missing()).count();
    let mut score = 1 + ALL_VALUES_SCORE * values / cells.len();
    if values > 0 && is_telling {
        score += TELLING_SEPARATOR_BONUS;
    }
    if values > 0 && separator == b',' {
        score += COMMA_BONUS;
    }
    score
}
