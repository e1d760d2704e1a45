//! Finds the column, or in long form the species, that is named for each variable.

use std::cmp::Reverse;

use super::candidates::{free_columns, holds_numbers, is_sample_size, may_hold_counts, name_of};
use super::name::{Likeness, Name, VariableName};
use super::overlay::{Overlay, Species};
use super::table::{Column, Label};
use super::time_column::numbers_the_rows;
use crate::model::Model;

/// No more labels than this are compared with the names of the variables.
const MOST_SPECIES: usize = 2000;

pub(super) fn variable_names(model: &Model) -> Vec<VariableName> {
    model.variables().iter().map(VariableName::of).collect()
}

/// Pairs of a name's index and a variable's, with the best fits taken first. Each occurs at most once.
fn best_pairs(variables: &[VariableName], likeness: &[Vec<Option<Likeness>>]) -> Vec<(usize, usize)> {
    let mut fits = Vec::new();
    for (name, row) in likeness.iter().enumerate() {
        fits.extend((0..variables.len()).filter_map(|variable| Some((Reverse(row[variable]?), name, variable))));
    }
    fits.sort_unstable();
    let mut pairs: Vec<(usize, usize)> = Vec::new();
    for (_, name, variable) in fits {
        if pairs.iter().all(|taken| taken.0 != name && taken.1 != variable) {
            pairs.push((name, variable));
        }
    }
    pairs
}

/// The columns that are named for a variable, each with its variable's name.
pub(super) fn named_columns(overlay: &Overlay, variables: &[VariableName]) -> Vec<(usize, String)> {
    let columns = free_columns(overlay);
    let likenesses = |column: &usize| {
        let name = name_of(overlay, *column);
        // A variable may itself be called `se` or `pond`.
        let least = if may_hold_counts(overlay, *column) { Likeness::Mentions } else { Likeness::SameWords };
        let is_possible = holds_numbers(&overlay.table.columns[*column])
            && !numbers_the_rows(&overlay.table, *column)
            && !is_sample_size(overlay, *column);
        variables.iter().map(|variable| name.likeness(variable).filter(|fit| is_possible && *fit >= least)).collect()
    };
    let pairs = best_pairs(variables, &columns.iter().map(likenesses).collect::<Vec<_>>());
    pairs.into_iter().map(|(index, variable)| (columns[index], variables[variable].text().to_owned())).collect()
}

/// The labels of `column` that are named for a variable. "Hare" and "hares" are one species.
pub(super) fn named_species(column: &Column, variables: &[VariableName]) -> Vec<Species> {
    let labels: Vec<Label> = column.labels().take(MOST_SPECIES).collect();
    let names: Vec<Name> = labels.iter().map(|label| Name::of(&column.label_text(label))).collect();
    let likenesses = |name: &Name| {
        let least = if name.is_deviation() || name.is_statistic() { Likeness::SameWords } else { Likeness::Mentions };
        variables.iter().map(|variable| name.likeness(variable).filter(|fit| *fit >= least)).collect()
    };
    let pairs = best_pairs(variables, &names.iter().map(likenesses).collect::<Vec<_>>());
    let mut species = Vec::new();
    for (index, label) in labels.into_iter().enumerate() {
        let own = pairs.iter().find(|(chosen, _)| *chosen == index);
        let pair = own.or_else(|| pairs.iter().find(|(chosen, _)| names[*chosen].has_same_words(&names[index])));
        if let Some((_, variable)) = pair {
            species.push(Species { label, variable: variables[*variable].text().to_owned() });
        }
    }
    species
}
