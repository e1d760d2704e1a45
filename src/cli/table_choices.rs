//! Carries out `--match` and `--only`, which name a table's columns and labels.

use crate::base::Fault;
use crate::data::{Column, Overlay, Role, Species, choose_species_column};
use crate::model::Model;

/// No more labels than this are searched for one that is like a mistyped name.
const MOST_SUGGESTED_LABELS: usize = 100;

/// Carries out one `--match`, in which `name` is that of a column or of a species.
pub(super) fn match_variable(overlay: &mut Overlay, model: &Model, name: &str, variable: &str) -> Result<(), Fault> {
    let table = overlay.table.clone();
    let species_column = overlay.species().map(|(column, _)| column);
    let is_column = table.columns.iter().any(|column| column.name == name);
    let word_columns = (0..table.columns.len()).filter(|column| !table.columns[*column].has_values());
    let mut labelled = species_column.into_iter().chain(word_columns).filter(|_| !is_column);
    if let Some((column, label)) = labelled.find_map(|column| Some((column, table.columns[column].label_named(name)?)))
    {
        if species_column != Some(column) {
            choose_species_column(overlay, model, column);
        }
        if let Role::Species(drawn) = &mut overlay.roles[column] {
            drawn.retain(|species| species.label != label);
            drawn.push(Species { label, variable: variable.to_owned() });
        }
        return Ok(());
    }
    let column = table.column_named(name).map_err(|fault| match species_column.map(|index| &table.columns[index]) {
        Some(species) => {
            let message = format!("the table has no column `{name}`, and no such `{}`", species.name);
            suggest_label(Fault::new(message), name, species)
        }
        None => fault,
    })?;
    table.columns[column].check_has_values("be drawn")?;
    if overlay.holds_time(column) {
        return Err(Fault::new(format!("`{name}` is the time")).hint("to draw it, name another column with --time"));
    }
    // In long form, the variable's own species must not be mixed with the others.
    let is_a_species =
        overlay.species().is_some_and(|(_, drawn)| drawn.iter().any(|species| species.variable == variable));
    overlay.set_role(column, if is_a_species { Role::CountsOfSpecies } else { Role::Counts(variable.to_owned()) });
    Ok(())
}

/// Carries out one `--only`.
pub(super) fn pick_rows(overlay: &mut Overlay, name: &str, value: &str) -> Result<(), Fault> {
    let index = overlay.table.column_named(name)?;
    let column = &overlay.table.columns[index];
    let Some(label) = column.label_named(value) else {
        let message = format!("no row has `{value}` in the column `{}`", column.name);
        return Err(suggest_label(Fault::new(message), value, column));
    };
    overlay.pick_rows(index, Some(label));
    Ok(())
}

fn suggest_label(fault: Fault, wrong: &str, column: &Column) -> Fault {
    let labels: Vec<String> =
        column.labels().take(MOST_SUGGESTED_LABELS).map(|label| column.label_text(&label)).collect();
    fault.suggest(wrong, labels.iter().map(String::as_str))
}
