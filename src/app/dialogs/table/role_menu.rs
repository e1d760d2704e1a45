//! The menus that say what a column is, and in long form which species each variable counts.

use egui::Ui;

use crate::app::widgets::{Choice, choice_menu, style};
use crate::data::{Label, Overlay, Role, Species, choose_species_column};
use crate::model::{Model, Series};

/// A column with more labels than this is not offered for picking rows, unless it is known to hold sites.
const MOST_LABELS_OF_A_GUESS: usize = 30;
const MOST_LISTED_LABELS: usize = 500;
const NOT_DRAWN: &str = "not drawn";
const SPECIES_WORDS: &str = "species";
const COUNTS_OF_SPECIES_WORDS: &str = "their counts";
const ALL_ROWS_WORDS: &str = "all of these";

enum ColumnUse {
    Time,
    Role(Role),
    Species,
    /// It tells groups apart, of which one or all are drawn.
    Rows(Option<Label>),
}

fn variable_words(variable: &Series) -> String {
    variable.heading().unstyled()
}

fn deviation_words(overlay: &Overlay, owner: usize) -> String {
    format!("± of {}", overlay.table.columns[owner].name)
}

fn rows_words(overlay: &Overlay, column: usize, label: Option<&Label>) -> String {
    label.map_or(ALL_ROWS_WORDS.into(), |label| format!("only {}", overlay.table.columns[column].label_text(label)))
}

/// The words for the role of `column`, or `None` if it is not used.
pub(super) fn role_words(overlay: &Overlay, model: &Model, column: usize, is_part_of_time: bool) -> Option<String> {
    if overlay.holds_time(column) {
        return Some("time".into());
    }
    match &overlay.roles[column] {
        Role::Unused => is_part_of_time.then(|| "part of the time".into()),
        Role::Counts(name) => model.series.iter().find(|series| series.name == *name).map(variable_words),
        Role::Species(_) => Some(SPECIES_WORDS.into()),
        Role::CountsOfSpecies => overlay.species().map(|_| COUNTS_OF_SPECIES_WORDS.into()),
        Role::DeviationsOf(owner) => Some(deviation_words(overlay, *owner)),
        Role::Groups => Some(rows_words(overlay, column, overlay.picked_label(column))),
    }
}

pub(super) fn column_menu(ui: &mut Ui, overlay: &mut Overlay, model: &Model, column: usize, words: Option<&str>) {
    let name = format!("What {} counts", overlay.table.columns[column].name);
    match choice_menu(ui, &name, words.unwrap_or(NOT_DRAWN), || column_uses(overlay, model, column)) {
        Some(ColumnUse::Time) if column != overlay.time => overlay.choose_time(column),
        Some(ColumnUse::Role(role)) => overlay.set_role(column, role),
        Some(ColumnUse::Species) => choose_species_column(overlay, model, column),
        Some(ColumnUse::Rows(label)) => {
            overlay.set_role(column, Role::Groups);
            overlay.pick_rows(column, label);
        }
        Some(ColumnUse::Time) | None => {}
    }
}

fn column_uses(overlay: &Overlay, model: &Model, index: usize) -> Vec<Choice<ColumnUse>> {
    let column = &overlay.table.columns[index];
    let mut choices = Vec::new();
    if column.has_values() {
        choices.push(Choice::new(ColumnUse::Time, "time"));
    }
    // There is always a time, so this column is freed by giving that role to another.
    if overlay.holds_time(index) {
        return choices;
    }
    if column.has_values() {
        choices.extend(uses_of_numbers(overlay, model, index));
    }
    let most = if overlay.roles[index] == Role::Groups { MOST_LISTED_LABELS } else { MOST_LABELS_OF_A_GUESS };
    let labels: Vec<Label> = column.labels().take(most + 1).collect();
    let is_whole = column.values().iter().flatten().all(|value| value.fract() == 0.0);
    let has_few_labels = labels.len() <= most && labels.len() < column.row_count() && is_whole;
    if has_few_labels || !column.has_values() {
        choices.push(Choice::new(ColumnUse::Species, SPECIES_WORDS));
    }
    if has_few_labels || overlay.roles[index] == Role::Groups {
        choices.push(Choice::new(ColumnUse::Rows(None), ALL_ROWS_WORDS));
        for label in labels {
            let words = rows_words(overlay, index, Some(&label));
            choices.push(Choice::new(ColumnUse::Rows(Some(label)), words));
        }
    }
    choices.push(Choice::new(ColumnUse::Role(Role::Unused), NOT_DRAWN));
    choices
}

fn uses_of_numbers(overlay: &Overlay, model: &Model, column: usize) -> Vec<Choice<ColumnUse>> {
    let choice = |role: Role, words: String| Choice::new(ColumnUse::Role(role), words);
    let mut choices = Vec::new();
    if overlay.species().is_some_and(|(species_column, _)| species_column != column) {
        choices.push(choice(Role::CountsOfSpecies, COUNTS_OF_SPECIES_WORDS.into()));
    }
    for variable in model.variables() {
        choices.push(choice(Role::Counts(variable.name.clone()), variable_words(variable)));
    }
    for (owner, role) in overlay.other_columns() {
        if owner != column && matches!(role, Role::Counts(_) | Role::CountsOfSpecies) {
            choices.push(choice(Role::DeviationsOf(owner), deviation_words(overlay, owner)));
        }
    }
    choices
}

/// In long form, a menu of the species for each variable.
pub(super) fn species_menus(ui: &mut Ui, overlay: &mut Overlay, model: &Model) {
    let Some((index, drawn)) = overlay.species() else {
        return;
    };
    let column = &overlay.table.columns[index];
    let mut drawn = drawn.to_vec();
    let choices = || {
        let labels = column.labels().take(MOST_LISTED_LABELS);
        let species = labels.map(|label| Choice { words: column.label_text(&label), value: Some(label) });
        species.chain([Choice::new(None, NOT_DRAWN)]).collect()
    };
    ui.add_space(6.0);
    egui::Grid::new("species").num_columns(2).min_col_width(60.0).show(ui, |ui| {
        for variable in model.variables() {
            let own = drawn.iter().filter(|species| species.variable == variable.name);
            let labels: Vec<String> = own.map(|species| column.label_text(&species.label)).collect();
            let shown = if labels.is_empty() { NOT_DRAWN.to_owned() } else { labels.join(", ") };
            ui.label(style::muted(ui, format!("{} is", variable_words(variable))));
            if let Some(label) = choice_menu(ui, &format!("Species of {}", variable.name), &shown, choices) {
                drawn.retain(|species| species.variable != variable.name && Some(&species.label) != label.as_ref());
                drawn.extend(label.map(|label| Species { label, variable: variable.name.clone() }));
            }
            ui.end_row();
        }
    });
    overlay.roles[index] = Role::Species(drawn);
}
