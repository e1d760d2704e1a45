//! A table laid over a run: its time, the role of each other column, and the rows that are used.

use std::sync::Arc;

use super::calendar::parts_of;
use super::table::{Cells, Label, Table};
use super::time_column::{guess_time_origin, holds_years};

#[derive(Clone, Debug)]
pub(crate) struct Overlay {
    pub table: Arc<Table>,
    /// The index of the time column.
    pub time: usize,
    /// One for each column. That of the time column means nothing.
    pub roles: Vec<Role>,
    /// The time in the table that is t = 0.
    pub origin: f64,
    /// How much of the table's time makes one unit of t.
    pub unit: f64,
    /// What the counts are multiplied by.
    pub factor: f64,
    /// Only the rows that pass all of these are used.
    pub filters: Vec<RowFilter>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Role {
    Unused,
    /// It counts the variable of this name.
    Counts(String),
    /// In long form, it says what each row counts. Those species that are drawn are listed.
    Species(Vec<Species>),
    /// In long form, it has the counts of all species.
    CountsOfSpecies,
    /// It has half the lengths of the error bars of the column with this index.
    DeviationsOf(usize),
    /// It tells sites or replicates apart.
    Groups,
}

/// A label in the column of species, and the name of the variable that its rows count.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Species {
    pub label: Label,
    pub variable: String,
}

/// Passes the rows in which `column` has `label`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct RowFilter {
    pub column: usize,
    pub label: Label,
}

/// One series of counts: a column, or in long form its rows of one species.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Counts {
    pub column: usize,
    pub species: Option<RowFilter>,
}

impl PartialEq for Overlay {
    fn eq(&self, other: &Self) -> bool {
        self.time == other.time
            && self.roles == other.roles
            && self.origin == other.origin
            && self.unit == other.unit
            && self.factor == other.factor
            && self.filters == other.filters
            && (Arc::ptr_eq(&self.table, &other.table) || self.table == other.table)
    }
}

impl Overlay {
    /// An overlay that draws nothing yet.
    pub(super) fn blank(table: Table, time: usize) -> Self {
        Self {
            time,
            origin: guess_time_origin(&table.columns[time]),
            roles: vec![Role::Unused; table.columns.len()],
            table: Arc::new(table),
            unit: 1.0,
            factor: 1.0,
            filters: Vec::new(),
        }
    }

    /// Whether the time column counts in years of the calendar, or in years at all.
    pub fn counts_years(&self) -> bool {
        holds_years(&self.table.columns[self.time])
    }

    /// Makes `column` the time, and guesses its origin afresh.
    pub fn choose_time(&mut self, column: usize) {
        self.set_role(column, Role::Unused);
        self.time = column;
        self.origin = guess_time_origin(&self.table.columns[column]);
    }

    /// Whether `column` is the time column, or had the same name in the file.
    pub fn holds_time(&self, column: usize) -> bool {
        let [column, time] = [column, self.time].map(|index| &self.table.columns[index]);
        column.unnumbered_name() == time.unnumbered_name() && !matches!(column.cells, Cells::Words(_))
    }

    /// The columns of year, month and day, if the time is combined from them.
    pub fn parts_of_time(&self) -> Vec<usize> {
        parts_of(&self.table, self.time)
    }

    /// The columns that hold no time, with their roles.
    pub fn other_columns(&self) -> impl Iterator<Item = (usize, &Role)> {
        self.roles.iter().enumerate().filter(|(column, _)| !self.holds_time(*column))
    }

    /// Whether the points depend on the cells of `column`.
    pub fn uses(&self, column: usize) -> bool {
        match self.roles[column] {
            _ if self.holds_time(column) || self.parts_of_time().contains(&column) => true,
            Role::Counts(_) | Role::Species(_) | Role::CountsOfSpecies => true,
            Role::DeviationsOf(owner) => matches!(self.roles[owner], Role::Counts(_) | Role::CountsOfSpecies),
            Role::Groups => self.picked_label(column).is_some(),
            Role::Unused => false,
        }
    }

    fn column_with(&self, role: &Role) -> Option<usize> {
        self.other_columns().find(|(_, other)| *other == role).map(|(column, _)| column)
    }

    /// In long form, the column of species and those of them that are drawn.
    pub fn species(&self) -> Option<(usize, &[Species])> {
        self.other_columns().find_map(|(column, role)| match role {
            Role::Species(drawn) => Some((column, &drawn[..])),
            _ => None,
        })
    }

    /// The column that has the error bars of `column`.
    pub fn deviations_of(&self, column: usize) -> Option<usize> {
        self.column_with(&Role::DeviationsOf(column))
    }

    /// Gives `column` a role. A column that had the same one loses it, unless several can have it.
    pub fn set_role(&mut self, column: usize, role: Role) {
        let rival = match role {
            Role::Species(_) => self.species().map(|(other, _)| (other, Role::Groups)),
            Role::CountsOfSpecies | Role::DeviationsOf(_) => self.column_with(&role).map(|other| (other, Role::Unused)),
            Role::Unused | Role::Counts(_) | Role::Groups => None,
        };
        if let Some((other, new_role)) = rival {
            self.roles[other] = new_role;
        }
        if role != Role::Groups {
            self.filters.retain(|filter| filter.column != column);
        }
        self.roles[column] = role;
    }

    /// Uses only the rows in which `column` has `label`, or with `None` all of them.
    pub fn pick_rows(&mut self, column: usize, label: Option<Label>) {
        if self.roles[column] == Role::Unused {
            self.roles[column] = Role::Groups;
        }
        self.filters.retain(|filter| filter.column != column);
        self.filters.extend(label.map(|label| RowFilter { column, label }));
        self.filters.sort_by_key(|filter| filter.column);
    }

    pub fn picked_label(&self, column: usize) -> Option<&Label> {
        self.filters.iter().find(|filter| filter.column == column).map(|filter| &filter.label)
    }

    /// The series that count the variable of this name.
    pub fn counts_of(&self, variable: &str) -> Vec<Counts> {
        let mut all = Vec::new();
        for (column, role) in self.other_columns() {
            match role {
                Role::Counts(name) if name == variable => all.push(Counts { column, species: None }),
                Role::CountsOfSpecies => {
                    let Some((species_column, drawn)) = self.species() else {
                        continue;
                    };
                    for Species { label, .. } in drawn.iter().filter(|species| species.variable == variable) {
                        let species = RowFilter { column: species_column, label: label.clone() };
                        all.push(Counts { column, species: Some(species) });
                    }
                }
                Role::Counts(_) | Role::Unused | Role::Species(_) | Role::DeviationsOf(_) | Role::Groups => {}
            }
        }
        all
    }

    /// The first `most` series that the table has, whether or not they are drawn.
    pub fn all_counts(&self, most: usize) -> Vec<Counts> {
        let mut all = Vec::new();
        for (column, role) in self.other_columns().filter(|(column, _)| self.table.columns[*column].has_values()) {
            match (role, self.species()) {
                (Role::CountsOfSpecies, Some((species_column, _))) => {
                    for label in self.table.columns[species_column].labels().take(most) {
                        all.push(Counts { column, species: Some(RowFilter { column: species_column, label }) });
                    }
                }
                _ => all.push(Counts { column, species: None }),
            }
        }
        all.truncate(most);
        all
    }

    pub fn name_of(&self, counts: &Counts) -> String {
        match &counts.species {
            Some(RowFilter { column, label }) => self.table.columns[*column].label_text(label),
            None => self.table.columns[counts.column].name.clone(),
        }
    }
}
