//! Finds the names of the columns in the rows above a table's body.

use std::collections::HashSet;

use super::body::Body;
use super::cell::Cell;
use super::grid::{GridRow, Separator};
use crate::base::Fault;
use crate::data::name::Name;

/// Of a long preamble, only so many rows at its end can be the header.
const MOST_CANDIDATES: usize = 100;

#[derive(Default)]
pub(super) struct Header {
    /// A name for each column, which may be empty. There are none if the table has no header.
    pub names: Vec<String>,
    /// The lines that the names come from.
    pub lines: Vec<usize>,
}

/// What speaks for a row being the header. Each field outweighs all those after it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct HeaderEvidence {
    is_no_comment: bool,
    named_columns: usize,
    names_a_time: bool,
    /// How many different cells look like names, and not like units.
    distinct_names: usize,
}

impl HeaderEvidence {
    fn of(row: &GridRow, width: usize) -> Self {
        let is_name = |text: &&str| {
            text.starts_with(char::is_alphabetic) && !text.contains(['/', '%', '#']) && !Name::of(text).is_unit()
        };
        let names: HashSet<&str> = row.cells.iter().filter_map(Cell::written).filter(is_name).collect();
        Self {
            is_no_comment: !row.is_comment,
            named_columns: row.non_empty_cells().count().min(width),
            names_a_time: names.iter().any(|name| Name::of(name).is_time()),
            distinct_names: names.len(),
        }
    }
}

/// Of two rows of a header, the one whose names stand where the other adds nothing.
#[derive(Clone, Copy, PartialEq, Eq)]
enum MainRow {
    Upper,
    Lower,
}

fn texts(row: &GridRow) -> Vec<String> {
    row.cells.iter().map(Cell::text).collect()
}

fn text_at(names: &[String], column: usize) -> &str {
    names.get(column).map_or("", String::as_str)
}

/// Several series may each have a time of their own, so a time's name may stand twice.
fn stands_twice(name: &str, names: &[String]) -> bool {
    !name.is_empty() && names.iter().filter(|other| *other == name).count() > 1 && !Name::of(name).is_time()
}

/// Whether `upper` names groups of the columns in `lower`, and is no title or note.
fn names_groups(upper: &[String], lower: &[String]) -> bool {
    let shares_first_column = text_at(upper, 0).is_empty() || text_at(lower, 0).is_empty() || upper[0] == lower[0];
    let has_later_names = upper.iter().skip(1).any(|name| !name.is_empty());
    has_later_names && (shares_first_column || lower.iter().any(|name| stands_twice(name, lower)))
}

/// `upper`, with each name repeated over the columns to its right that have a name in `lower` alone.
fn spread(upper: &[String], lower: &[String]) -> Vec<String> {
    let mut spread: Vec<String> = Vec::new();
    for column in 0..upper.len().max(lower.len()) {
        let own = text_at(upper, column);
        let continues = |left: usize| !text_at(lower, left).is_empty() && !Name::of(&spread[left]).is_time();
        let name = match column.checked_sub(1) {
            Some(left) if own.is_empty() && !text_at(lower, column).is_empty() && continues(left) => &spread[left],
            _ => own,
        };
        spread.push(name.to_owned());
    }
    spread
}

/// One name for each column from two rows, such as "prey" over "mean" and "sd".
fn joined(upper: &[String], lower: &[String], main: MainRow) -> Vec<String> {
    let groups = spread(upper, lower);
    let has_several_groups = upper.iter().filter(|name| !name.is_empty() && !Name::of(name).is_time()).count() > 1;
    let mut names = Vec::new();
    for (column, group) in groups.iter().enumerate() {
        let own = text_at(lower, column);
        let own_name = Name::of(own);
        let is_shared = stands_twice(group, &groups);
        let says_too_little = own_name.subject().is_empty() || stands_twice(own, lower);
        let needs_both = match main {
            _ if is_shared => says_too_little || has_several_groups,
            MainRow::Lower => says_too_little,
            MainRow::Upper => own_name.is_deviation(),
        };
        names.push(if own.is_empty() || group == own {
            group.clone()
        } else if group.is_empty() {
            own.to_owned()
        } else if needs_both && !own_name.is_time() {
            format!("{group} {own}")
        } else if main == MainRow::Lower || is_shared {
            own.to_owned()
        } else {
            group.clone()
        });
    }
    names
}

impl Header {
    /// The header that is in `line`, or else the one that looks most like it.
    pub fn find(body: &Body<'_>, line: Option<usize>, remarks: &mut Vec<String>) -> Result<Self, Fault> {
        let main = match line {
            Some(line) => {
                let index = body.above.iter().position(|row| row.line == line);
                Some(index.ok_or_else(|| body.grid.fault(line, "this is empty, so it cannot be the header"))?)
            }
            None => likeliest_row(body),
        };
        let mut header = main.map(|index| Self::around(body, index)).unwrap_or_default();
        if body.grid.separator == Some(Separator::Spaces) {
            refuse_gaps(body, header.names.len().max(body.width))?;
        }
        if let Some(row) = main.map(|index| &body.above[index]) {
            if has_unnamed_row_labels(body, header.names.len()) {
                header.names.insert(0, "row".into());
                remarks.push(
                    body.grid.remark(row.line, "a name is lacking, so the first column was read as R's row names"),
                );
            }
            refuse_unnamed_values(body, header.names.len(), row.field_count)?;
        }
        header.add_remarks(body, remarks);
        Ok(header)
    }

    /// The names in the row with this index, with what the rows next to it add.
    fn around(body: &Body<'_>, index: usize) -> Self {
        let main = &body.above[index];
        let mut header = Self { names: texts(main), lines: vec![main.line] };
        if body.grid.separator == Some(Separator::Spaces) {
            // A unit in brackets belongs to the name before it.
            let names = header.names.chunk_by(|_, next| next.starts_with(['(', '[', '（']));
            header.names = names.map(|parts| parts.join(" ")).collect();
            return header;
        }
        let is_words = |row: &&GridRow| !row.is_comment && !main.is_comment && !row.cells.iter().any(Cell::is_value);
        if let Some(upper) = body.above[..index].last().filter(is_words)
            && names_groups(&texts(upper), &header.names)
        {
            header.take(joined(&texts(upper), &header.names, MainRow::Lower), upper.line);
        }
        if let Some(lower) = body.above.get(index + 1).filter(is_words) {
            header.take(joined(&header.names, &texts(lower), MainRow::Upper), lower.line);
        }
        header
    }

    /// Takes the `names` that result with one more `line`, if it changes them.
    fn take(&mut self, names: Vec<String>, line: usize) {
        if names != self.names {
            self.names = names;
            self.lines.push(line);
            self.lines.sort_unstable();
        }
    }

    fn add_remarks(&self, body: &Body<'_>, remarks: &mut Vec<String>) {
        let grid = body.grid;
        let unused = |row: &&GridRow| !self.lines.contains(&row.line);
        let titles: Vec<usize> =
            body.above.iter().filter(unused).filter(|row| !row.is_comment).map(|row| row.line).collect();
        let comments: Vec<usize> =
            grid.rows.iter().filter(unused).filter(|row| row.is_comment).map(|row| row.line).collect();
        remarks.extend(grid.remark_on_lines(&titles, "passed over as a title, a note or units"));
        remarks.extend(grid.remark_on_lines(&comments, "passed over as a comment"));
        if self.lines.len() > 1 {
            remarks.extend(grid.remark_on_lines(&self.lines, "these together name the columns"));
        }
    }
}

/// Of the rows above the body, the index of the one that is most like a row of names.
fn likeliest_row(body: &Body<'_>) -> Option<usize> {
    let fits = |index: &usize| {
        let row = &body.above[*index];
        if row.is_comment { row.cells.len() == body.width } else { row.cells.len() > 1 || body.width == 1 }
    };
    let candidates = body.above.len().saturating_sub(MOST_CANDIDATES)..body.above.len();
    candidates.filter(fits).max_by_key(|index| HeaderEvidence::of(&body.above[*index], body.width))
}

/// Between spaces, only their order tells cells apart, so every row needs all of them.
fn refuse_gaps(body: &Body<'_>, wanted: usize) -> Result<(), Fault> {
    let Some(row) = body.rows.iter().find(|row| row.cells.len() < wanted) else {
        return Ok(());
    };
    let message = format!("it has {} of {wanted} cells, and spaces cannot tell which is missing", row.cells.len());
    Err(body.grid.fault(row.line, message).hint("write NA in a gap, and put quotes around a name that has a space"))
}

/// R writes no name above the labels of the rows. Between commas, only their quotes tell that from a decimal comma.
fn has_unnamed_row_labels(body: &Body<'_>, name_count: usize) -> bool {
    let has_blanks_between = body.grid.separator.is_some_and(|separator| separator.byte().is_ascii_whitespace());
    let is_labelled = |row: &&GridRow| {
        let ends_in_note = row.cells.last().is_some_and(Cell::is_word);
        row.cells.len() == body.width && (row.begins_with_quote || (has_blanks_between && !ends_in_note))
    };
    name_count + 1 == body.width && body.rows.iter().all(is_labelled)
}

/// A value beyond the header's last cell is mostly the decimals of a number that the separator has cut in two.
fn refuse_unnamed_values(body: &Body<'_>, name_count: usize, header_fields: usize) -> Result<(), Fault> {
    let is_too_long =
        |row: &&&GridRow| row.field_count > header_fields && row.cells.iter().skip(name_count).any(Cell::is_value);
    let Some(row) = body.rows.iter().find(is_too_long) else {
        return Ok(());
    };
    let message = format!("it has {} cells, but the header names {name_count}", row.cells.len());
    let hint = "name every column; a number with a comma in it needs quotes, or semicolons between the cells";
    Err(body.grid.fault(row.line, message).hint(hint))
}
