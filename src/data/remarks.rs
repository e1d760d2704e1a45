//! Says what an overlay leaves out, and what it takes for granted.

use std::collections::HashSet;

use super::dates::LIKELY_YEARS;
use super::name::{Likeness, Name, VariableName};
use super::overlay::{Counts, Overlay, Role};
use super::points::{counted_rows, points_of};
use super::table::{CellKey, Column};
use super::time_column::{is_evidently_time, numbers_the_rows, unreadable_times};
use super::vocabulary;
use crate::base::listed;
use crate::base::numbers::{brief, exact};
use crate::model::Model;

/// A remark lists so many names, and counts the rest.
const MOST_LISTED: usize = 8;
const TIME_DIGITS: usize = 6;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Remark {
    pub words: String,
    pub remedy: Option<Remedy>,
}

/// The choice by which the user can change what a remark is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Remedy {
    Time,
    Origin,
    Match,
    PickRows,
    Horizon,
}

fn drawn_counts(overlay: &Overlay, model: &Model) -> Vec<Counts> {
    model.series.iter().flat_map(|series| overlay.counts_of(&series.name)).collect()
}

/// Whether the overlay has a point for some variable of `model`, at any time.
pub(crate) fn has_points(overlay: &Overlay, model: &Model) -> bool {
    drawn_counts(overlay, model).iter().any(|counts| points_of(overlay, counts).next().is_some())
}

/// All that there is to say of `overlay`, over a run of `model` that ends at `until`.
pub(crate) fn remarks_on(overlay: &Overlay, model: &Model, until: f64) -> Vec<Remark> {
    let mut writer = RemarkWriter { overlay, drawn: drawn_counts(overlay, model), remarks: Vec::new() };
    writer.time();
    writer.months_without_years();
    writer.error_bars();
    writer.columns_left_out();
    writer.words_for_counts(model);
    writer.species_left_out();
    writer.groups();
    writer.rows_without_time();
    writer.points_outside(until);
    writer.remarks
}

/// "`a`, `b` and 3 more"
fn quoted_list(mut names: impl Iterator<Item = String>) -> String {
    let mut quoted: Vec<String> = names.by_ref().take(MOST_LISTED).map(|name| format!("`{name}`")).collect();
    let rest = names.count();
    if rest > 0 {
        quoted.push(format!("{rest} more"));
    }
    listed(&quoted.iter().map(String::as_str).collect::<Vec<_>>())
}

/// "1 count has", "2 counts have"
fn counts_have(count: usize) -> String {
    if count == 1 { "1 count has".into() } else { format!("{count} counts have") }
}

struct RemarkWriter<'a> {
    overlay: &'a Overlay,
    drawn: Vec<Counts>,
    remarks: Vec<Remark>,
}

impl<'a> RemarkWriter<'a> {
    fn add(&mut self, words: String, remedy: Option<Remedy>) {
        self.remarks.push(Remark { words, remedy });
    }

    fn column(&self, index: usize) -> &'a Column {
        &self.overlay.table.columns[index]
    }

    fn is_drawn(&self, column: usize) -> bool {
        self.drawn.iter().any(|counts| counts.column == column)
    }

    fn time(&mut self) {
        let overlay = self.overlay;
        let time = self.column(overlay.time);
        let parts = overlay.parts_of_time();
        if let Some(fault) = unreadable_times(&overlay.table) {
            self.add(fault.message, Some(Remedy::Time));
        } else if !parts.is_empty() {
            let names = quoted_list(parts.iter().map(|part| self.column(*part).name.clone()));
            let unit = if time.is_dated() { "days" } else { "years" };
            self.add(format!("{names} together are the time, in {unit}"), Some(Remedy::Time));
        } else if !is_evidently_time(time) {
            self.add(format!("`{}` is taken as the time", time.name), Some(Remedy::Time));
        }
        let is_expected = time.is_dated() || (overlay.counts_years() && LIKELY_YEARS.contains(&overlay.origin));
        if overlay.origin != 0.0 && !is_expected {
            self.add(format!("t = 0 is where `{}` is {}", time.name, exact(overlay.origin)), Some(Remedy::Origin));
        }
    }

    fn months_without_years(&mut self) {
        let time = self.column(self.overlay.time);
        let is_month = !time.is_dated() && Name::of(&time.name).has_time_unit(vocabulary::MONTH);
        let is_one_series = !self.overlay.roles.iter().any(|role| matches!(role, Role::Groups | Role::Species(_)));
        if is_month && is_one_series && !time.values().iter().flatten().is_sorted() {
            self.add(
                format!("`{}` begins again, but with no column of years all is drawn as one year", time.name),
                None,
            );
        }
    }

    /// A column that is named for a variable is expected to be drawn.
    fn words_for_counts(&mut self, model: &Model) {
        let variables: Vec<VariableName> = model.variables().iter().map(VariableName::of).collect();
        for (index, _) in self.overlay.other_columns().filter(|(_, role)| **role == Role::Unused) {
            let column = self.column(index);
            let name = Name::of(&column.name);
            if let Some(word) = column.first_word()
                && variables.iter().any(|variable| name.likeness(variable) > Some(Likeness::Mentions))
            {
                self.add(format!("`{}` has more words than numbers, such as `{word}`", column.name), None);
            }
        }
    }

    fn error_bars(&mut self) {
        let is_used = |role: &Role| matches!(role, Role::DeviationsOf(owner) if self.is_drawn(*owner));
        let columns: Vec<usize> =
            self.overlay.other_columns().filter(|(_, role)| is_used(role)).map(|(column, _)| column).collect();
        if !columns.is_empty() {
            let names = quoted_list(columns.iter().map(|column| self.column(*column).name.clone()));
            self.add(format!("the error bars are from {names}"), None);
        }
    }

    fn columns_left_out(&mut self) {
        let overlay = self.overlay;
        let parts_of_time = overlay.parts_of_time();
        let is_left_out = |column: usize, role: &Role| match role {
            Role::Unused => !parts_of_time.contains(&column),
            Role::Counts(_) => !self.is_drawn(column),
            Role::CountsOfSpecies => overlay.species().is_none(),
            Role::DeviationsOf(owner) => !self.is_drawn(*owner),
            Role::Species(_) | Role::Groups => false,
        };
        let left_out = overlay.other_columns().filter(|(column, role)| is_left_out(*column, role));
        let (row_numbers, others): (Vec<usize>, Vec<usize>) =
            left_out.map(|(column, _)| column).partition(|column| numbers_the_rows(&overlay.table, *column));
        for column in row_numbers {
            self.add(format!("`{}` numbers the rows, and is not drawn", self.column(column).name), None);
        }
        if !others.is_empty() {
            let names = quoted_list(others.iter().map(|column| self.column(*column).name.clone()));
            let has_counts = others.iter().any(|column| self.column(*column).has_values());
            self.add(format!("not drawn: {names}"), has_counts.then_some(Remedy::Match));
        }
    }

    fn species_left_out(&mut self) {
        let Some((index, _)) = self.overlay.species() else {
            return;
        };
        if self.drawn.iter().any(|counts| counts.species.is_none())
            && !self.overlay.roles.contains(&Role::CountsOfSpecies)
        {
            // A whole column is drawn, whatever the species.
            return;
        }
        let column = self.column(index);
        let drawn: Vec<_> = self.drawn.iter().filter_map(|counts| Some(&counts.species.as_ref()?.label)).collect();
        let left_out = column.labels().filter(|label| !drawn.contains(&label));
        let names = quoted_list(left_out.map(|label| column.label_text(&label)));
        if !names.is_empty() {
            self.add(format!("not drawn: the rows in which `{}` is {names}", column.name), Some(Remedy::Match));
        }
        let unlabelled = (0..column.row_count()).filter(|row| column.key(*row) == CellKey::Empty).count();
        if unlabelled > 0 {
            self.add(format!("not drawn: {} no `{}`", counts_have(unlabelled), column.name), None);
        }
    }

    fn groups(&mut self) {
        let overlay = self.overlay;
        for filter in &overlay.filters {
            let column = self.column(filter.column);
            let label = column.label_text(&filter.label);
            self.add(format!("only the rows in which `{}` is `{label}` are drawn", column.name), None);
        }
        let is_mixed = |column: usize, role: &Role| {
            let is_label = match role {
                Role::Groups => true,
                Role::Species(_) => self.drawn.iter().any(|counts| counts.species.is_none()),
                Role::Unused | Role::Counts(_) | Role::CountsOfSpecies | Role::DeviationsOf(_) => false,
            };
            is_label && overlay.picked_label(column).is_none() && self.column(column).labels().nth(1).is_some()
        };
        let mixed: Vec<&Column> = overlay
            .other_columns()
            .filter(|(column, role)| is_mixed(*column, role))
            .map(|(index, _)| self.column(index))
            .collect();
        if mixed.is_empty() && self.drawn.iter().any(|counts| has_repeated_time(overlay, counts)) {
            self.add("some rows have the same time, and all of them are drawn".into(), None);
        }
        for column in mixed.into_iter().filter(|_| !self.drawn.is_empty()).collect::<Vec<_>>() {
            let labels = quoted_list(column.labels().map(|label| column.label_text(&label)));
            self.add(format!("every `{}` is drawn: {labels}", column.name), Some(Remedy::PickRows));
        }
    }

    fn rows_without_time(&mut self) {
        let rows = self.drawn.iter().flat_map(|counts| counted_rows(self.overlay, counts));
        let timeless: Vec<(usize, Option<f64>, f64)> = rows.filter(|(_, t, _)| t.is_none()).collect();
        if let Some((row, _, count)) = timeless.iter().min_by_key(|(row, ..)| *row) {
            let first = format!("The first is {}, in row {} of the values", exact(*count), row + 1);
            self.add(format!("not drawn: {} no time. {first}", counts_have(timeless.len())), None);
        }
    }

    fn points_outside(&mut self, until: f64) {
        let times: Vec<f64> =
            self.drawn.iter().flat_map(|counts| points_of(self.overlay, counts)).map(|point| point.t).collect();
        let share = |count: usize| format!("out of sight: {count} of {} points,", times.len());
        let early = times.iter().filter(|t| **t < 0.0).count();
        if early > 0 {
            self.add(format!("{} before t = 0", share(early)), Some(Remedy::Origin));
        }
        let late = times.iter().filter(|t| **t > until).count();
        if late > 0 {
            let [end, last] = [until, times.iter().copied().fold(until, f64::max)].map(|t| brief(t, TIME_DIGITS));
            let words = format!("{} after the run's end at t = {end}. The last is at t = {last}", share(late));
            self.add(words, Some(Remedy::Horizon));
        }
    }
}

fn has_repeated_time(overlay: &Overlay, counts: &Counts) -> bool {
    let mut seen = HashSet::new();
    !points_of(overlay, counts).all(|point| seen.insert(point.t.to_bits()))
}
