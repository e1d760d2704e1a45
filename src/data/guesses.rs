//! Guesses the role of each column, from its name and its cells.

use super::calendar::CalendarColumns;
use super::candidates::{
    combination_count, free_columns, holds_numbers, is_named_for_groups, likeliest_counts, may_hold_counts, name_of,
    tells_rows_apart,
};
use super::matching::{named_columns, named_species, variable_names};
use super::name::{Name, VariableName};
use super::overlay::{Overlay, Role, Species};
use super::table::{CellKey, Cells, Table};
use super::time_column::{guess_time_column, is_evidently_time, unreadable_times};
use crate::base::Fault;
use crate::model::Model;

/// Lays `table` over `model`, and draws what is named for a variable. The `time` is guessed unless it is given.
pub(crate) fn lay_over(mut table: Table, model: &Model, time: Option<usize>) -> Result<Overlay, Fault> {
    if let Some(column) = time {
        table.columns[column].check_has_values("be the time")?;
    }
    let time_fault = if time.is_none() { unreadable_times(&table) } else { None };
    if table.columns.iter().filter(|column| column.has_values()).count() < 2 {
        return Err(time_fault.unwrap_or_else(|| too_few_columns(&table)));
    }
    if time.is_none()
        && let Some(calendar) = CalendarColumns::find(&table)
    {
        table.columns.push(calendar.combined(&table));
    }
    let variables = variable_names(model);
    let is_time_given = time.is_some();
    let time = time.unwrap_or_else(|| guess_time_column(&table, &variables));
    let mut overlay = Overlay::blank(table, time);
    if time_fault.is_none() {
        guess_roles(&mut overlay, &variables);
    }
    if !is_time_given && has_counts_for_times(&overlay) {
        overlay.roles.fill(Role::Unused);
    }
    Ok(overlay)
}

/// In long form, species share their times. If no time comes twice, these are counts under a missed header.
fn has_counts_for_times(overlay: &Overlay) -> bool {
    let time = &overlay.table.columns[overlay.time];
    let has_several_species = overlay.species().is_some_and(|(_, drawn)| drawn.len() > 1);
    has_several_species && !is_evidently_time(time) && time.labels().count() == time.row_count()
}

fn too_few_columns(table: &Table) -> Fault {
    let fault = Fault::new(format!("{} needs a column of times and one of counts", table.name));
    let with_digits = table.columns.iter().find_map(|column| {
        let word = column.first_word().filter(|word| word.contains(|c: char| c.is_ascii_digit()))?;
        Some(format!("`{word}` in the column `{}` is not a number", column.name))
    });
    match with_digits {
        Some(reason) => fault.hint(reason),
        None => fault,
    }
}

/// If nothing is named for the only variable of a model, it takes the likeliest counts.
pub(crate) fn draw_lone_variable(overlay: &mut Overlay, model: &Model) {
    let is_undecided = |role: &Role| matches!(role, Role::Unused | Role::Groups | Role::DeviationsOf(_));
    let is_time_doubtful = overlay.time == guess_time_column(&overlay.table, &variable_names(model))
        && unreadable_times(&overlay.table).is_some();
    if let [variable] = model.variables()
        && overlay.roles.iter().all(is_undecided)
        && !is_time_doubtful
        && let Some(column) = likeliest_counts(overlay)
    {
        overlay.set_role(column, Role::Counts(variable.name.clone()));
        guess_deviations(overlay);
    }
}

/// Reads the table as long form, in which `column` says what each row counts.
pub(crate) fn choose_species_column(overlay: &mut Overlay, model: &Model, column: usize) {
    let counts = overlay.roles.iter().position(|role| matches!(role, Role::Counts(_) | Role::CountsOfSpecies));
    let species = named_species(&overlay.table.columns[column], &variable_names(model));
    overlay.set_role(column, Role::Species(species));
    if let Some(counts) = counts.filter(|counts| *counts != column).or_else(|| likeliest_counts(overlay)) {
        overlay.set_role(counts, Role::CountsOfSpecies);
    }
    guess_deviations(overlay);
}

/// The column that makes the table one in long form, and its labels that are named for a variable.
fn species_column(overlay: &Overlay, variables: &[VariableName], named_count: usize) -> Option<(usize, Vec<Species>)> {
    let mut found = Vec::new();
    for index in free_columns(overlay) {
        let column = &overlay.table.columns[index];
        let name = Name::of(&column.name);
        let holds_words = matches!(column.cells, Cells::Words(_));
        if name.is_group() || name.is_time() || !(holds_words || name.is_species()) {
            continue;
        }
        let species = named_species(column, variables);
        let has_several = column.labels().nth(1).is_some();
        let is_long = if name.is_species() {
            // Where columns are named for the variables, such as stages, the species are like sites.
            named_count < 2 && (has_several || !species.is_empty())
        } else {
            // A note may mention a variable too, but few rows have one.
            let is_full = (0..column.row_count()).all(|row| column.key(row) != CellKey::Empty);
            let labels_rows =
                (is_full && !species.is_empty()) || tells_rows_apart(&overlay.table, index, &[overlay.time]);
            named_count == 0 && labels_rows
        };
        if is_long {
            found.push((index, species));
        }
    }
    let evidence = |(index, species): &(usize, Vec<Species>)| (species.len(), name_of(overlay, *index).is_species());
    // `max_by_key` takes the last of equals.
    found.into_iter().rev().max_by_key(evidence)
}

fn guess_roles(overlay: &mut Overlay, variables: &[VariableName]) {
    let named = named_columns(overlay, variables);
    if let Some((column, species)) = species_column(overlay, variables, named.len()) {
        overlay.set_role(column, Role::Species(species));
        guess_groups(overlay);
        if let Some(counts) = likeliest_counts(overlay) {
            overlay.set_role(counts, Role::CountsOfSpecies);
        }
    } else {
        for (column, variable) in named {
            overlay.set_role(column, Role::Counts(variable));
        }
        guess_groups(overlay);
    }
    guess_deviations(overlay);
}

fn guess_groups(overlay: &mut Overlay) {
    let mut known = vec![overlay.time];
    known.extend(overlay.species().map(|(column, _)| column));
    let (named, unnamed): (Vec<usize>, Vec<usize>) =
        free_columns(overlay).into_iter().partition(|column| is_named_for_groups(overlay, *column));
    for column in named {
        overlay.set_role(column, Role::Groups);
        known.push(column);
    }
    for column in unnamed {
        if combination_count(&overlay.table, &known) == overlay.table.row_count() {
            return;
        }
        // Small counts look like the numbers of replicates, so one column of counts is always left.
        let has_counts = overlay.roles.iter().any(|role| matches!(role, Role::Counts(_)));
        let other_counts =
            free_columns(overlay).into_iter().any(|other| other != column && may_hold_counts(overlay, other));
        let name = name_of(overlay, column);
        let is_spare = (has_counts || other_counts) && !name.mentions_count() && !name.is_deviation();
        if is_spare && tells_rows_apart(&overlay.table, column, &known) {
            overlay.set_role(column, Role::Groups);
            known.push(column);
        }
    }
}

/// Gives each column of deviations to the counts that it is named for. A bare `sd` belongs to those on its left.
fn guess_deviations(overlay: &mut Overlay) {
    let owners: Vec<(usize, Name)> = (overlay.other_columns())
        .filter(|(column, role)| {
            matches!(role, Role::Counts(_) | Role::CountsOfSpecies) || may_hold_counts(overlay, *column)
        })
        .map(|(column, _)| (column, name_of(overlay, column)))
        .collect();
    for column in free_columns(overlay) {
        let name = name_of(overlay, column);
        if !name.is_deviation() || !holds_numbers(&overlay.table.columns[column]) {
            continue;
        }
        // The nearest on the left comes first, and then those on the right.
        let mut nearest: Vec<&(usize, Name)> = owners.iter().collect();
        nearest.sort_by_key(|(owner, _)| (*owner > column, owner.abs_diff(column)));
        let words = name.words_besides_deviation();
        let subject = name.subject();
        let same_words = nearest.iter().find(|(_, owner)| owner.words_besides_deviation() == words);
        let same_subject = || nearest.iter().find(|(_, owner)| owner.subject() == subject && !subject.is_empty());
        let neighbour = || nearest.first().filter(|_| subject.is_empty());
        if let Some((owner, _)) = same_words.or_else(same_subject).or_else(neighbour)
            && overlay.deviations_of(*owner).is_none()
        {
            overlay.set_role(column, Role::DeviationsOf(*owner));
        }
    }
}
