//! Finds the header and the body in a grid, and what each column holds.

use std::collections::{HashMap, HashSet};

use super::cell::{Cell, date_text};
use super::grid::{Grid, Row};
use crate::data::{Cells, Column, Conventions, MAX_CELLS, Unread};
use crate::base::Fault;
use crate::base::numbers::exact;

/// The cells of one column that are not missing, each with its line.
fn filled<'a>(body: &'a [&Row], column: usize) -> impl Iterator<Item = (usize, &'a Cell)> + Clone {
    body.iter().filter_map(move |row| Some((row.line, row.cells.get(column).filter(|cell| !cell.is_missing())?)))
}

fn values_in(row: &Row) -> usize {
    row.cells.iter().filter(|cell| cell.is_value()).count()
}

/// The rows from the first of values to the last, without comments and rows of words alone.
fn body<'a>(grid: &'a Grid, remarks: &mut Vec<String>) -> Vec<&'a Row> {
    let counted: Vec<(&Row, usize)> =
        grid.rows.iter().filter(|row| !row.is_comment).map(|row| (row, values_in(row))).collect();
    let mut counts: Vec<usize> = counted.iter().map(|(_, count)| *count).filter(|count| *count > 0).collect();
    counts.sort_unstable();
    let usual = counts.get(counts.len() / 2).copied().unwrap_or(1);
    // A title or a header may hold a number too, but it has words where the body has values.
    let has_values = |column: usize| {
        2 * counted.iter().rev().take(50).filter(|(row, _)| row.cells.get(column).is_some_and(Cell::is_value)).count()
            >= counts.len().min(50)
    };
    let is_valued: Vec<bool> =
        (0..counted.iter().map(|(row, _)| row.cells.len()).max().unwrap_or(0)).map(has_values).collect();
    let is_names = |(row, count): &&(&Row, usize)| {
        *count == 0 && row.cells.iter().filter(|cell| !cell.is_empty()).count() >= usual.max(2)
    };
    let names_line = counted.iter().find(is_names).map_or(usize::MAX, |(row, _)| row.line);
    let is_first = |(row, count): &(&Row, usize)| {
        let words = row
            .cells
            .iter()
            .zip(&is_valued)
            .filter(|(cell, is_valued)| **is_valued && !cell.is_value() && !cell.is_missing());
        *count >= usual || (*count > 0 && (row.line > names_line || (words.count() == 0 && row.cells.len() > 1)))
    };
    let mut body = Vec::new();
    for (row, count) in counted.iter().skip_while(|row| !is_first(row)) {
        let label = row.cells[0].text().to_lowercase();
        let is_summary = ["total", "sum", "mean", "average"].iter().any(|word| label.starts_with(word)) && is_valued[0];
        if *count > 0 && !is_summary {
            body.push(*row);
        } else if !row.cells.iter().all(Cell::is_missing) {
            remarks.push(grid.fault(row.line, "this is no row of values, and was passed over").message);
        }
    }
    body
}

/// Of the rows just above the body, the one that is most like a row of names.
fn header<'a>(grid: &'a Grid, body: &[&Row], width: usize) -> Option<&'a Row> {
    let is_name = |text: &String| text.starts_with(char::is_alphabetic) && !text.contains(['/', '%', '#']);
    let merit = |row: &&Row| {
        let texts: HashSet<String> = row.cells.iter().filter(|cell| !cell.is_empty()).map(Cell::text).collect();
        let named = row.cells.iter().filter(|cell| !cell.is_empty()).count();
        (!row.is_comment, named.min(width), texts.iter().filter(|text| is_name(text)).count())
    };
    let fits = |row: &&Row| if row.is_comment { row.cells.len() == width } else { row.cells.len() > 1 || width == 1 };
    grid.rows.iter().take_while(|row| row.line < body[0].line).filter(fits).max_by_key(merit)
}

/// Which of two conventions the cells follow. If they do not tell, the first cell that the two read differently.
fn convention<'a>(
    cells: impl Iterator<Item = (usize, &'a Cell)>,
    read: fn(&Cell, bool) -> Option<f64>,
) -> Result<bool, (usize, &'a Cell, [f64; 2])> {
    let (mut votes, mut unclear) = ([0usize; 2], None);
    for (line, cell) in cells {
        match [read(cell, false), read(cell, true)] {
            [Some(a), Some(b)] => unclear = unclear.or((a != b).then_some((line, cell, [a, b]))),
            [None, None] => {}
            [_, second] => votes[usize::from(second.is_some())] += 1,
        }
    }
    unclear.filter(|_| votes == [0, 0]).map_or(Ok(votes[1] > votes[0]), Err)
}

fn ambiguity(grid: &Grid, line: usize, cell: &Cell, readings: [(String, Conventions); 2], option: &str) -> Unread {
    let fault = grid.fault(line, format!("`{}` can be {} or {}", cell.text(), readings[0].0, readings[1].0));
    Unread { fault: Box::new(fault.hint(format!("`trophic data` takes {option}"))), readings: readings.into() }
}

fn decimal_comma(
    grid: &Grid,
    body: &[&Row],
    width: usize,
    given: Conventions,
    remarks: &mut Vec<String>,
) -> Result<bool, Unread> {
    let (line, cell, values) = match convention((0..width).flat_map(|column| filled(body, column)), Cell::number) {
        Ok(found) => return Ok(given.decimal_comma.unwrap_or(found)),
        Err(unclear) => unclear,
    };
    match (given.decimal_comma, cell.text().contains(','), grid.separator == Some(b';')) {
        (Some(said), ..) => Ok(said),
        (None, false, false) => Ok(false),
        (None, true, true) => {
            remarks.push(grid.fault(line, format!("`{}` was read as {}", cell.text(), exact(values[1]))).message);
            Ok(true)
        }
        _ => {
            let readings =
                [0, 1].map(|way| (exact(values[way]), Conventions { decimal_comma: Some(way == 1), ..given }));
            Err(ambiguity(grid, line, cell, readings, "--decimal point or --decimal comma"))
        }
    }
}

fn cells(
    grid: &Grid,
    body: &[&Row],
    column: usize,
    name: &str,
    given: Conventions,
    decimal_comma: bool,
) -> Result<Cells, Unread> {
    let all = filled(body, column);
    let count = |test: &dyn Fn(&Cell) -> bool| all.clone().filter(|(_, cell)| test(cell)).count();
    let read = |what: &str, read: &dyn Fn(&Cell) -> Option<f64>| -> Result<Vec<Option<f64>>, Fault> {
        let value = |row: &&Row| {
            let refused = |cell: &Cell| {
                grid.fault(row.line, format!("`{}` in the column `{name}` is not a {what}", cell.text()))
                    .hint("mend it, or leave the cell empty")
            };
            row.cells
                .get(column)
                .filter(|cell| !cell.is_missing())
                .map(|cell| read(cell).ok_or_else(|| refused(cell)))
                .transpose()
        };
        body.iter().map(value).collect()
    };
    let total = all.clone().count();
    if 2 * count(&|cell| cell.number(false).or(cell.number(true)).is_some()) >= total {
        return Ok(Cells::Numbers(read("number", &|cell| cell.number(decimal_comma))?));
    }
    if 2 * count(&Cell::is_value) < total {
        return Ok(Cells::Words(
            body.iter().map(|row| row.cells.get(column).map(Cell::text).unwrap_or_default()).collect(),
        ));
    }
    let day_first =
        given.day_first.map_or_else(|| convention(all.clone(), Cell::date), Ok).map_err(|(line, cell, days)| {
            let readings = [0, 1].map(|way| (date_text(days[way]), Conventions { day_first: Some(way == 1), ..given }));
            ambiguity(grid, line, cell, readings, "--dates month-first or --dates day-first")
        })?;
    Ok(Cells::Dates(read("date", &|cell| cell.date(day_first))?))
}

/// Between spaces, only their order tells cells apart. A unit in brackets belongs to the name before it.
fn without_gaps(grid: &Grid, body: &[&Row], words: Vec<String>, width: usize) -> Result<Vec<String>, Fault> {
    let names: Vec<String> =
        words.chunk_by(|_, next| next.starts_with(['(', '['])).map(|parts| parts.join(" ")).collect();
    let wanted = names.len().max(width);
    match body.iter().find(|row| row.cells.len() < wanted) {
        Some(row) => Err(grid
            .fault(
                row.line,
                format!("it has {} of {wanted} cells, and spaces cannot tell which is missing", row.cells.len()),
            )
            .hint("write NA in a gap, and put quotes around a name that has a space")),
        None => Ok(names),
    }
}

/// What a reader should check of a column.
fn doubt(grid: &Grid, body: &[&Row], index: usize, column: &Column) -> Option<String> {
    let Some((line, cell)) = filled(body, index).next() else {
        return Some(format!("{}: the column `{}` has no values", grid.origin, column.name));
    };
    let (text, first) = (cell.text(), column.values().iter().flatten().next()?);
    let parts: Vec<&str> = text.split(|c: char| !c.is_alphanumeric()).filter(|part| !part.is_empty()).collect();
    let is_guessed = column.is_dated() && (parts.len() < 3 || parts.iter().all(|part| part.len() != 4));
    is_guessed.then(|| grid.fault(line, format!("`{text}` was read as the date {}", date_text(*first))).message)
}

/// The columns, and remarks on what was passed over or taken for granted.
pub(in crate::data) fn columns(grid: Grid, given: Conventions) -> Result<(Vec<Column>, Vec<String>), Unread> {
    let mut remarks = grid.remarks.clone();
    let body = body(&grid, &mut remarks);
    let Some(widest) = body.iter().rev().max_by_key(|row| row.cells.len()) else {
        return Err(Fault::new(format!("{} has no row of numbers", grid.origin)).into());
    };
    let width = widest.cells.len();
    if width * body.len() > MAX_CELLS {
        return Err(grid.fault(widest.line, format!("a table has at most {MAX_CELLS} cells")).into());
    }
    let mut names: Vec<String> =
        header(&grid, &body, width).iter().flat_map(|row| &row.cells).map(Cell::text).collect();
    if grid.separator == Some(b' ') {
        names = without_gaps(&grid, &body, names, width)?;
    }
    // R writes no name above the names of the rows.
    if names.len() + 1 == width
        && matches!(grid.separator, Some(b' ' | b'\t'))
        && body.iter().all(|row| row.cells.len() == width)
    {
        names.insert(0, "row".into());
    }
    if !names.is_empty() && width > names.len() && grid.separator.is_some() {
        let fault = grid.fault(widest.line, format!("it has {width} cells, but the header names {}", names.len()));
        return Err(fault
            .hint("name every column; a number with a comma in it needs quotes, or semicolons between the cells")
            .into());
    }
    let decimal_comma = decimal_comma(&grid, &body, width, given, &mut remarks)?;
    let (mut columns, mut times_seen) = (Vec::new(), HashMap::<String, usize>::new());
    for index in 0..width.max(names.len()) {
        let own = names.get(index).filter(|name| !name.is_empty());
        if own.is_some() || filled(&body, index).next().is_some() {
            let mut name = own.cloned().unwrap_or_else(|| format!("column {}", columns.len() + 1));
            while let count @ 2.. = *times_seen.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1) {
                name = format!("{name} ({count})");
            }
            let column = Column { cells: cells(&grid, &body, index, &name, given, decimal_comma)?, name };
            remarks.extend(doubt(&grid, &body, index, &column));
            columns.push(column);
        }
    }
    if remarks.len() > 5 {
        let more = remarks.split_off(4).len();
        remarks.push(format!("{more} more remarks like these"));
    }
    Ok((columns, remarks))
}
