//! From a grid to the cells of each column, in rows that each have a time.

use super::across::TimesHeader;
use super::body::{Body, SUMMARY_REMARK};
use super::grid::Grid;
use super::header::Header;
use super::options::{ReadOptions, TimeDirection};
use super::raw_column::{Entry, RawColumn};
use crate::base::Fault;
use crate::data::name::Name;

/// The columns that a grid has. All have the same number of entries.
pub(super) struct Structure<'a> {
    pub columns: Vec<RawColumn<'a>>,
    pub direction: TimeDirection,
    pub remarks: Vec<String>,
}

impl<'a> Structure<'a> {
    pub fn of(grid: &'a Grid, options: &ReadOptions) -> Result<Self, Fault> {
        let times_header = match options.direction {
            None => TimesHeader::guess(grid, options.header_line),
            Some(TimeDirection::Across) => Some(TimesHeader::given(grid, options.header_line)?),
            Some(TimeDirection::Down) => None,
        };
        let header_line = times_header.as_ref().map(|header| header.row.line).or(options.header_line);
        let mut remarks = grid.remarks.clone();
        let mut body_remarks = Vec::new();
        let body = Body::find(grid, header_line, &mut body_remarks)?;
        let header = Header::find(&body, header_line, &mut remarks)?;
        remarks.append(&mut body_remarks);

        let mut columns = columns_of(&body, &header);
        remove_subtotals(grid, &mut columns, &mut remarks);
        repeat_labels(grid, &mut columns, &mut remarks);
        Ok(match times_header {
            Some(header) => {
                let columns = header.turn(grid, columns, &mut remarks)?;
                Self { columns, direction: TimeDirection::Across, remarks }
            }
            None => Self { columns, direction: TimeDirection::Down, remarks },
        })
    }
}

fn columns_of<'a>(body: &Body<'a>, header: &Header) -> Vec<RawColumn<'a>> {
    let column = |index: usize| RawColumn {
        name: header.names.get(index).cloned().unwrap_or_default(),
        entries: body.rows.iter().map(|row| Entry { line: row.line, cell: row.cell(index) }).collect(),
    };
    (0..body.width.max(header.names.len())).map(column).collect()
}

/// Removes rows such as `1900, all sites in total, 34`, which would be drawn as one more site.
fn remove_subtotals(grid: &Grid, columns: &mut [RawColumn<'_>], remarks: &mut Vec<String>) {
    let Some(first) = columns.first() else {
        return;
    };
    let mut is_total = vec![false; first.entries.len()];
    for column in columns.iter().filter(|column| Name::of(&column.name).is_group()) {
        let mut previous = None;
        for (row, Entry { cell, .. }) in column.entries.iter().enumerate() {
            // Labels come in runs, and reading one as a name takes long.
            let verdict = match previous {
                Some((same, verdict)) if same == cell => verdict,
                _ => cell.is_word() && cell.as_name().is_total(),
            };
            previous = Some((cell, verdict));
            is_total[row] |= verdict;
        }
    }
    let lines: Vec<usize> =
        first.entries.iter().zip(&is_total).filter(|(_, is_total)| **is_total).map(|(entry, _)| entry.line).collect();
    if lines.len() == is_total.len() {
        return;
    }
    remarks.extend(grid.remark_on_lines(&lines, SUMMARY_REMARK));
    for column in columns {
        let mut marks = is_total.iter();
        column.entries.retain(|_| marks.next() == Some(&false));
    }
}

/// Fills in a year or a site that is written only where it changes, as merged cells are in CSV.
fn repeat_labels(grid: &Grid, columns: &mut [RawColumn<'_>], remarks: &mut Vec<String>) {
    let is_named_as_label = |column: &RawColumn<'_>| {
        let name = Name::of(&column.name);
        name.is_time() || name.is_group() || name.is_species()
    };
    let numbers_or_labels = |column: &RawColumn<'_>| {
        column.name.is_empty() || Name::of(&column.name).is_row_number() || column.holds_words()
    };
    let is_blank = |column: &&mut RawColumn<'_>| column.name.is_empty() && column.filled().next().is_none();
    let leading = columns.iter_mut().filter(|column| !is_blank(column));
    let mut labels: Vec<&mut RawColumn<'_>> =
        leading.take_while(|column| is_named_as_label(column) || numbers_or_labels(column)).collect();

    // From the right, since what tells a row from the one above may itself be filled in.
    for index in (0..labels.len()).rev() {
        let (outer, inner) = labels.split_at_mut(index + 1);
        let column = &mut outer[index];
        if !is_named_as_label(column) {
            continue;
        }
        let inner: Vec<_> = inner.iter().filter(|other| is_named_as_label(other) || other.holds_words()).collect();
        let is_new_label = |row: usize, other: &RawColumn<'_>| {
            !other.entries[row].cell.is_empty() && other.entries[row].cell != other.entries[row - 1].cell
        };
        let blanks: Vec<usize> = (0..column.entries.len()).filter(|row| column.entries[*row].cell.is_empty()).collect();
        if !blanks.iter().all(|row| *row > 0 && inner.iter().any(|other| is_new_label(*row, other))) {
            continue;
        }
        for &row in &blanks {
            column.entries[row].cell = column.entries[row - 1].cell;
        }
        let lines: Vec<usize> = blanks.iter().map(|row| column.entries[*row].line).collect();
        let what = format!("`{}` is empty, and was repeated from above", column.name);
        remarks.extend(grid.remark_on_lines(&lines, what));
    }
}
