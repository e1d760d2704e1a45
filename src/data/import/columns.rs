//! Turns a grid into columns, each with a name of its own and one type: numbers, dates or words.

use std::collections::HashMap;

use super::cell::Cell;
use super::conventions::{Conventions, Unread, has_day_first, has_decimal_comma};
use super::grid::Grid;
use super::layout::TableBody;
use crate::base::Fault;
use crate::data::dates::date_text;
use crate::data::table::{Cells, Column};

/// Of more remarks than this, the last only says how many are left out.
const MAX_REMARKS: usize = 5;

/// The columns, and remarks on what was passed over or taken for granted.
pub(in crate::data) fn columns_of(grid: &Grid, given: Conventions) -> Result<(Vec<Column>, Vec<String>), Unread> {
    let mut remarks = grid.remarks.clone();
    let body = TableBody::find(grid, &mut remarks)?;
    let names = body.header_names()?;
    let decimal_comma = has_decimal_comma(&body, given, &mut remarks)?;

    let mut columns = Vec::new();
    let mut name_counts = HashMap::new();
    for index in 0..body.width.max(names.len()) {
        let name = match names.get(index) {
            Some(name) if !name.is_empty() => name.clone(),
            _ if body.filled_cells(index).next().is_some() => format!("column {}", columns.len() + 1),
            _ => continue,
        };
        let name = unique_name(name, &mut name_counts);
        let cells = typed_cells(&body, index, &name, given, decimal_comma)?;
        let column = Column { name, cells };
        if let Some(remark) = remark_on_column(&body, index, &column) {
            remarks.push(remark);
        }
        columns.push(column);
    }

    if remarks.len() > MAX_REMARKS {
        let left_out = remarks.split_off(MAX_REMARKS - 1).len();
        remarks.push(format!("{left_out} more remarks like these"));
    }
    Ok((columns, remarks))
}

/// `name`, with a number in brackets if it has been seen before.
fn unique_name(mut name: String, counts: &mut HashMap<String, usize>) -> String {
    loop {
        let count = counts.entry(name.clone()).or_insert(0);
        *count += 1;
        if *count == 1 {
            return name;
        }
        name = format!("{name} ({count})");
    }
}

/// A column is of numbers if half of its cells are, and else of dates if half of them are values.
fn typed_cells(
    body: &TableBody<'_>,
    column: usize,
    name: &str,
    given: Conventions,
    decimal_comma: bool,
) -> Result<Cells, Unread> {
    let filled = body.filled_cells(column).count();
    let holds_for_half =
        |test: fn(&Cell) -> bool| 2 * body.filled_cells(column).filter(|(_, cell)| test(cell)).count() >= filled;
    if holds_for_half(Cell::is_number) {
        Ok(Cells::Numbers(read_values(body, column, name, "number", |cell| cell.number(decimal_comma))?))
    } else if holds_for_half(Cell::is_value) {
        let day_first = has_day_first(body, column, given)?;
        Ok(Cells::Dates(read_values(body, column, name, "date", |cell| cell.date(day_first))?))
    } else {
        let words = body.rows.iter().map(|row| row.cells.get(column).map(Cell::text).unwrap_or_default());
        Ok(Cells::Words(words.collect()))
    }
}

/// A value for each row, or none where it is missing. A cell that `read` refuses is a fault.
fn read_values(
    body: &TableBody<'_>,
    column: usize,
    name: &str,
    type_name: &str,
    read: impl Fn(&Cell) -> Option<f64>,
) -> Result<Vec<Option<f64>>, Fault> {
    let mut values = Vec::with_capacity(body.rows.len());
    for row in &body.rows {
        let Some(cell) = row.filled_cell(column) else {
            values.push(None);
            continue;
        };
        let Some(value) = read(cell) else {
            let message = format!("`{}` in the column `{name}` is not a {type_name}", cell.text());
            return Err(body.grid.fault(row.line, message).hint("mend it, or leave the cell empty"));
        };
        values.push(Some(value));
    }
    Ok(values)
}

/// What the user should check of a column: that it is empty, or that its dates lack a day or a full year.
fn remark_on_column(body: &TableBody<'_>, index: usize, column: &Column) -> Option<String> {
    let Some((line, cell)) = body.filled_cells(index).next() else {
        return Some(format!("{}: the column `{}` has no values", body.grid.origin, column.name));
    };
    if !column.is_dated() {
        return None;
    }
    let first_date = column.values().iter().flatten().next()?;
    let text = cell.text();
    let parts: Vec<&str> = text.split(|c: char| !c.is_alphanumeric()).filter(|part| !part.is_empty()).collect();
    let has_full_year = parts.iter().any(|part| part.len() == 4);
    if parts.len() >= 3 && has_full_year {
        return None;
    }
    Some(body.grid.remark(line, format!("`{text}` was read as the date {}", date_text(*first_date))))
}
