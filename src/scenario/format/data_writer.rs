//! The table of data that a scenario carries, as it is stored.

use super::layout::{StoredColumn, StoredData, StoredRole};
use crate::data::{Cells, Label, Overlay, Role, Species};

pub(super) fn stored_data(overlay: &Overlay) -> StoredData {
    let table = &overlay.table;
    StoredData {
        name: table.name.clone(),
        time: table.columns[overlay.time].name.clone(),
        origin: overlay.origin,
        unit: Some(overlay.unit),
        factor: Some(overlay.factor),
        columns: (0..table.columns.len()).map(|index| stored_column(overlay, index)).collect(),
        remarks: table.remarks.clone(),
    }
}

fn stored_column(overlay: &Overlay, index: usize) -> StoredColumn {
    let column = &overlay.table.columns[index];
    let mut stored = StoredColumn { name: column.name.clone(), dates: column.is_dated(), ..StoredColumn::default() };
    match &column.cells {
        Cells::Numbers(values) | Cells::Dates(values) => stored.values.clone_from(values),
        Cells::Words(words) => stored.words.clone_from(words),
    }
    match overlay.picked_label(index) {
        Some(Label::Number(number)) => stored.only = Some(*number),
        Some(Label::Word(word)) => stored.only_word = Some(word.clone()),
        None => {}
    }
    match &overlay.roles[index] {
        Role::Unused => {}
        Role::Counts(variable) => stored.variable = Some(variable.clone()),
        Role::Species(drawn) => {
            let pair = |Species { label, variable }: &Species| (column.label_text(label), variable.clone());
            stored.role = Some(StoredRole::Species(drawn.iter().map(pair).collect()));
        }
        Role::CountsOfSpecies => stored.role = Some(StoredRole::CountsOfSpecies),
        Role::DeviationsOf(owner) => {
            stored.role = Some(StoredRole::DeviationsOf(overlay.table.columns[*owner].name.clone()));
        }
        // That it picks rows says as much.
        Role::Groups if overlay.picked_label(index).is_some() => {}
        Role::Groups => stored.role = Some(StoredRole::Groups),
    }
    stored
}
