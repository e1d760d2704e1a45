//! The table of data that a scenario carries.

use std::sync::Arc;

use super::locator::KeyLocator;
use crate::base::Fault;
use crate::data::{Cells, Column, MAX_CELLS, Overlay, Table};
use crate::scenario::format::layout::{StoredColumn, StoredData};

pub(super) fn read_data(locator: &KeyLocator<'_>, stored: &StoredData) -> Result<Overlay, Fault> {
    let StoredData { name, time, origin, unit, factor, columns } = stored;
    let unit = unit.unwrap_or(1.0);
    let factor = factor.unwrap_or(1.0);
    let cells = || columns.iter().flat_map(|column| &column.values);
    let is_finite = origin.is_finite() && factor.is_finite() && cells().flatten().all(|value| value.is_finite());
    if !is_finite || !unit.is_normal() {
        return Err(locator.fault(&["data", "columns"], "the data must be finite numbers, and its `unit` cannot be 0"));
    }
    if cells().count() > MAX_CELLS {
        return Err(locator.fault(&["data", "columns"], format!("a table has at most {MAX_CELLS} cells")));
    }
    let Some(time) = columns.iter().position(|column| column.name == *time) else {
        return Err(locator.fault(&["data", "time"], "the data has no column of this name"));
    };
    Ok(Overlay {
        table: Arc::new(Table { name: name.clone(), columns: columns.iter().map(read_column).collect() }),
        time,
        variables: columns.iter().map(|column| column.variable.clone()).collect(),
        origin: *origin,
        unit,
        factor,
        only: row_filter(columns),
    })
}

fn read_column(stored: &StoredColumn) -> Column {
    let values = stored.values.clone();
    let cells = if stored.dates { Cells::Dates(values) } else { Cells::Numbers(values) };
    Column { name: stored.name.clone(), cells }
}

/// The first column that picks rows, and the value that it picks them by.
fn row_filter(columns: &[StoredColumn]) -> Option<(usize, f64)> {
    columns.iter().enumerate().find_map(|(index, column)| {
        let value = column.only.filter(|value| value.is_finite())?;
        Some((index, value))
    })
}
