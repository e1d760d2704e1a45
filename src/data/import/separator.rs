//! Guesses the separator of a text file.

use super::cell::Cell;
use super::grid::Separator;
use super::records::{comment_text, full_width, split_record};

/// The separators, in the order of preference.
const SEPARATORS: [Separator; 7] = [
    Separator::Mark(b'\t'),
    Separator::Mark(b';'),
    Separator::EitherWidth(b';'),
    Separator::Mark(b','),
    Separator::EitherWidth(b','),
    Separator::Mark(b'|'),
    Separator::Spaces,
];
/// In a longer file, so many lines decide on the separator. They are spread evenly over all of it.
const SAMPLE_LINES: usize = 1000;
/// How many lines from the start are searched for a header.
const HEADER_LINES: usize = 50;
/// How much of a long line is looked at.
const SAMPLE_BYTES_PER_LINE: usize = 2000;

/// The score of a line in which every cell is a value.
const ALL_VALUES_SCORE: usize = 1000;
/// A semicolon, a tab or a bar is seldom in a line for any other reason.
const TELLING_SEPARATOR_BONUS: usize = 1000;
/// A comma between values is more often a separator than a decimal mark.
const COMMA_BONUS: usize = 600;

/// What speaks for a separator. Each field outweighs all those after it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct SeparatorEvidence {
    /// The rows are mostly values, and a line near the start has a name for each of their cells.
    fits_header: bool,
    score: usize,
}

pub(super) fn guess_separator(text: &str) -> Separator {
    let lines = || text.lines().filter(|line| comment_text(line).is_none());
    let data_lines = || lines().filter(|line| line.contains(|c: char| c.is_ascii_digit()));
    let stride = data_lines().count().div_ceil(SAMPLE_LINES).max(1);
    let sample: Vec<&str> = data_lines().step_by(stride).collect();
    let first_lines: Vec<&str> = lines().take(HEADER_LINES).collect();

    let can_occur = |separator: &Separator| match separator {
        Separator::EitherWidth(mark) => text.contains(full_width(*mark)),
        Separator::Mark(_) | Separator::Spaces => true,
    };
    let evidence = |separator: &Separator| {
        let rows: Vec<Vec<Cell>> = sample.iter().map(|line| sampled_cells(line, *separator)).collect();
        SeparatorEvidence {
            fits_header: has_header_for(&first_lines, &rows, *separator),
            score: rows.iter().map(|cells| row_score(cells, *separator)).sum(),
        }
    };
    // `max_by_key` takes the last of equals.
    SEPARATORS.into_iter().filter(can_occur).rev().max_by_key(evidence).unwrap_or(Separator::Mark(b','))
}

fn sampled_cells(line: &str, separator: Separator) -> Vec<Cell> {
    split_record(&line[..line.floor_char_boundary(SAMPLE_BYTES_PER_LINE)], separator)
}

fn has_header_for(first_lines: &[&str], rows: &[Vec<Cell>], separator: Separator) -> bool {
    let cells = || rows.iter().flatten();
    if cells().filter(|cell| cell.is_value()).count() <= cells().filter(|cell| cell.is_word()).count() {
        return false;
    }
    let mut widths: Vec<usize> = rows.iter().map(Vec::len).collect();
    widths.sort_unstable();
    let usual_width = widths[widths.len() / 2];
    first_lines.iter().any(|line| {
        let row = sampled_cells(line, separator);
        let name_count = row.iter().filter(|cell| cell.is_word()).count();
        // If "year,prey" were one name, "1900,30" would be one number.
        let is_undivided = row.len() == 1 && line.contains([',', ';', '，', '；']);
        row.len() == usual_width && name_count >= usual_width.min(2) && !row.iter().any(Cell::is_value) && !is_undivided
    })
}

fn row_score(cells: &[Cell], separator: Separator) -> usize {
    let is_telling = !matches!(separator.byte(), b',' | b' ') && cells.len() > 1;
    let filled = || cells.iter().filter(|cell| !cell.is_empty());
    if filled().count() < 2 {
        return usize::from(cells.len() > 1);
    }
    let values = filled().filter(|cell| !cell.is_word()).count();
    let mut score = 1 + ALL_VALUES_SCORE * values / filled().count();
    if values > 0 && is_telling {
        score += TELLING_SEPARATOR_BONUS;
    }
    if values > 0 && separator.byte() == b',' {
        score += COMMA_BONUS;
    }
    score
}
