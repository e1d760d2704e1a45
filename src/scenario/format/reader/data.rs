//! The table of data that a scenario carries.

use std::sync::Arc;

use super::locator::KeyLocator;
use crate::base::Fault;
use crate::data::{Cells, Column, Label, MAX_SAVED_CELLS, Overlay, Role, RowFilter, Species, Table};
use crate::scenario::format::layout::{StoredColumn, StoredData, StoredRole};

pub(super) fn read_data(locator: &KeyLocator<'_>, stored: &StoredData) -> Result<Overlay, Fault> {
    let StoredData { name, time, origin, unit, factor, columns, remarks } = stored;
    let fault = |message: String| locator.fault(&["data", "columns"], message);
    let unit = unit.unwrap_or(1.0);
    let factor = factor.unwrap_or(1.0);
    let mut values = columns.iter().flat_map(|column| &column.values).flatten();
    let is_finite = origin.is_finite() && factor.is_finite() && values.all(|value| value.is_finite());
    if !is_finite || !unit.is_normal() {
        return Err(fault("the data must be finite numbers, and its `unit` cannot be 0".into()));
    }
    if columns.iter().map(|column| column.values.len() + column.words.len()).sum::<usize>() > MAX_SAVED_CELLS {
        return Err(fault(format!("a saved table has at most {MAX_SAVED_CELLS} cells")));
    }
    let Some(time) = columns.iter().position(|column| column.name == *time) else {
        return Err(locator.fault(&["data", "time"], "the data has no column of this name"));
    };
    let table = Table {
        name: name.clone(),
        columns: columns.iter().map(read_column).collect::<Result<_, _>>().map_err(fault)?,
        remarks: remarks.clone(),
    };
    let roles = columns.iter().zip(&table.columns).map(|(stored, column)| read_role(stored, column, &table));
    let roles = roles.collect::<Result<_, _>>().map_err(fault)?;
    let filters = columns.iter().enumerate().filter_map(|(index, column)| read_filter(index, column)).collect();
    Ok(Overlay { table: Arc::new(table), time, roles, origin: *origin, unit, factor, filters })
}

fn read_column(stored: &StoredColumn) -> Result<Column, String> {
    let cells = match (&stored.values[..], &stored.words[..]) {
        (values, []) if stored.dates => Cells::Dates(values.to_vec()),
        (values, []) => Cells::Numbers(values.to_vec()),
        ([], words) => Cells::Words(words.to_vec()),
        _ => return Err(format!("the column `{}` has both `values` and `words`", stored.name)),
    };
    Ok(Column { name: stored.name.clone(), cells })
}

fn read_role(stored: &StoredColumn, column: &Column, table: &Table) -> Result<Role, String> {
    let name = &column.name;
    let species = |(label, variable): &(String, String)| {
        let label = column.label_named(label).ok_or_else(|| format!("no row has `{label}` in the column `{name}`"))?;
        Ok(Species { label, variable: variable.clone() })
    };
    Ok(match (&stored.variable, &stored.role) {
        (Some(_), Some(_)) => return Err(format!("the column `{name}` has both a `variable` and a `role`")),
        (Some(variable), None) => Role::Counts(variable.clone()),
        (None, Some(StoredRole::Species(pairs))) => {
            Role::Species(pairs.iter().map(species).collect::<Result<_, String>>()?)
        }
        (None, Some(StoredRole::CountsOfSpecies)) => Role::CountsOfSpecies,
        (None, Some(StoredRole::DeviationsOf(owner))) => {
            let index = table.columns.iter().position(|column| column.name == *owner);
            Role::DeviationsOf(index.ok_or_else(|| format!("the data has no column `{owner}`"))?)
        }
        (None, Some(StoredRole::Groups)) => Role::Groups,
        // A column that picks rows tells groups apart.
        (None, None) if stored.only.is_some() || stored.only_word.is_some() => Role::Groups,
        (None, None) => Role::Unused,
    })
}

fn read_filter(column: usize, stored: &StoredColumn) -> Option<RowFilter> {
    let number = stored.only.filter(|value| value.is_finite()).map(Label::Number);
    let label = number.or_else(|| stored.only_word.clone().map(Label::Word))?;
    Some(RowFilter { column, label })
}
