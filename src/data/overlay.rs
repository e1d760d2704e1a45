//! A table laid over a run: the variable that each column counts, and its points in the model's time.

use std::sync::Arc;

use super::table::{Column, Table, name_words};
use super::time_column::{guess_time_column, guess_time_origin};
use crate::base::Fault;
use crate::model::{Model, Samples, Series};

/// A column with more different values than this holds counts, and does not number experiments.
const MOST_GROUPS: usize = 30;

#[derive(Clone, Debug)]
pub(crate) struct Overlay {
    /// The table, with only its columns of numbers and dates.
    pub table: Arc<Table>,
    /// The index of the time column.
    pub time: usize,
    /// For each column, the name of its variable.
    pub variables: Vec<Option<String>>,
    /// The time in the table that is t = 0.
    pub origin: f64,
    /// How much of the table's time makes one unit of t.
    pub unit: f64,
    /// What the counts are multiplied by.
    pub factor: f64,
    /// A column and a value. Only the rows in which the column has that value are used.
    pub only: Option<(usize, f64)>,
}

impl PartialEq for Overlay {
    fn eq(&self, other: &Self) -> bool {
        self.time == other.time
            && self.variables == other.variables
            && self.origin == other.origin
            && self.unit == other.unit
            && self.factor == other.factor
            && self.only == other.only
            && (Arc::ptr_eq(&self.table, &other.table) || self.table == other.table)
    }
}

fn is_named_for(column: &Column, variable: &Series) -> bool {
    let own = name_words(&column.name);
    let label = name_words(&variable.label);
    own == name_words(&variable.name) || (!label.is_empty() && label.iter().all(|word| own.contains(word)))
}

impl Overlay {
    /// Lays `table` over `model`, with guesses at the time column and at the variables.
    pub fn new(mut table: Table, model: &Model) -> Result<Self, Fault> {
        table.columns.retain(|column| column.values().iter().any(Option::is_some));
        if table.columns.len() < 2 {
            return Err(Fault::new(format!("{} needs a column of times and one of counts", table.name)));
        }
        let time = guess_time_column(&table);
        let mut overlay = Self {
            time,
            origin: guess_time_origin(&table.columns[time]),
            variables: vec![None; table.columns.len()],
            table: Arc::new(table),
            unit: 1.0,
            factor: 1.0,
            only: None,
        };
        overlay.guess_variables(model);
        Ok(overlay)
    }

    /// Gives each variable the first free column that is named for it. Failing that, a lone one takes the first counts.
    fn guess_variables(&mut self, model: &Model) {
        let counts: Vec<usize> = self.counts().collect();
        let fallback = if model.variables().len() == 1 { counts.first().copied() } else { None };
        for variable in model.variables() {
            let mut free = counts.iter().copied().filter(|column| self.variables[*column].is_none());
            let named = free.find(|column| is_named_for(&self.table.columns[*column], variable));
            if let Some(column) = named.or(fallback) {
                self.variables[column] = Some(variable.name.clone());
            }
        }
    }

    /// Makes `column` the time, and guesses its origin afresh.
    pub fn choose_time(&mut self, column: usize) {
        self.time = column;
        self.origin = guess_time_origin(&self.table.columns[column]);
    }

    /// Whether `column` is the time column, or had the same name in the file.
    fn holds_time(&self, column: usize) -> bool {
        self.table.columns[column].unnumbered_name() == self.table.columns[self.time].unnumbered_name()
    }

    /// The columns that hold no time.
    pub fn counts(&self) -> impl Iterator<Item = usize> {
        (0..self.table.columns.len()).filter(|column| !self.holds_time(*column))
    }

    fn uses_row(&self, row: usize) -> bool {
        self.only.is_none_or(|(column, value)| self.table.columns[column].values().get(row) == Some(&Some(value)))
    }

    /// A column's values against the model's time. Where the time's name stands twice, the nearest to its left counts.
    pub fn points(&self, column: usize) -> impl Iterator<Item = Option<[f64; 2]>> {
        let time_column = (0..column).rfind(|other| self.holds_time(*other)).unwrap_or(self.time);
        let times = self.table.columns[time_column].values();
        let values = self.table.columns[column].values();
        times.iter().zip(values).enumerate().map(move |(row, (&time, &value))| {
            let t = (time? - self.origin) / self.unit;
            let value = value?;
            self.uses_row(row).then_some([t, value])
        })
    }

    /// The values of a column that looks as if it numbers experiments: a few whole ones, among which times repeat.
    pub fn groups(&self, column: usize) -> Vec<f64> {
        let mut groups = Vec::new();
        for value in self.table.columns[column].values().iter().flatten() {
            if value.fract() != 0.0 || groups.len() > MOST_GROUPS {
                return Vec::new();
            }
            if !groups.contains(value) {
                groups.push(*value);
            }
        }
        let times = self.table.columns[self.time].values();
        let time_begins_again = !times.iter().flatten().is_sorted_by(|a, b| a < b);
        if !time_begins_again || !(2..=times.len() / 2).contains(&groups.len()) {
            return Vec::new();
        }
        groups.sort_by(f64::total_cmp);
        groups
    }

    /// What the guesses leave to the user.
    pub fn advice(&self) -> Option<String> {
        if self.variables.iter().all(Option::is_none) {
            return Some("under Data, choose what each column counts".into());
        }
        let column =
            self.counts().find(|column| self.variables[*column].is_none() && !self.groups(*column).is_empty())?;
        let name = &self.table.columns[column].name;
        Some(format!("all rows are shown. Under Data, “{name}” can pick the rows of one of its values."))
    }

    /// The columns that count that variable.
    pub fn columns_of(&self, variable: &str) -> impl Iterator<Item = usize> {
        self.counts().filter(move |column| self.variables[*column].as_deref() == Some(variable))
    }

    pub fn samples(&self, column: usize) -> Result<Samples, Fault> {
        Samples::new(&self.table.columns[column].name, self.points(column).flatten().collect(), None)
    }
}
