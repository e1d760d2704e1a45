//! A table laid over a run: which column is the time, and which variable each of the others counts.

use std::sync::Arc;

use super::{Column, Table};
use crate::base::Fault;
use crate::model::{Model, Samples, Series};

const MOST_GROUPS: usize = 30;
const TIME_WORDS: [&str; 16] = [
    "t",
    "time",
    "date",
    "day",
    "week",
    "month",
    "year",
    "hour",
    "generation",
    "tag",
    "jahr",
    "zeit",
    "jour",
    "année",
    "año",
    "时间",
];

#[derive(Clone, Debug)]
pub(crate) struct Overlay {
    /// Its columns of numbers and dates.
    pub table: Arc<Table>,
    pub time: usize,
    /// For each column, the name of its variable.
    pub variables: Vec<Option<String>>,
    /// The time in the table that is t = 0, and how much of it makes one unit of t.
    pub origin: f64,
    pub unit: f64,
    /// What the counts are multiplied by.
    pub factor: f64,
    /// Just the rows in which this column has this value.
    pub only: Option<(usize, f64)>,
}

impl PartialEq for Overlay {
    fn eq(&self, other: &Self) -> bool {
        (self.time, &self.variables, self.origin, self.unit, self.factor, self.only)
            == (other.time, &other.variables, other.origin, other.unit, other.factor, other.only)
            && (Arc::ptr_eq(&self.table, &other.table) || self.table == other.table)
    }
}

/// In lower case and the singular.
fn words(text: &str) -> Vec<String> {
    let singular = |word: &str| word.strip_suffix('s').filter(|stem| stem.len() > 2).unwrap_or(word).to_owned();
    text.to_lowercase().split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(singular).collect()
}

/// A name that stood twice in the file has a number in brackets.
fn stem(column: &Column) -> &str {
    column
        .name
        .rsplit_once(" (")
        .filter(|(_, rest)| rest.trim_end_matches(')').parse::<u32>().is_ok())
        .map_or(&column.name, |(stem, _)| stem)
}

fn is_named_for(column: &Column, variable: &Series) -> bool {
    let (own, label) = (words(&column.name), words(&variable.label));
    own == words(&variable.name) || (!label.is_empty() && label.iter().all(|word| own.contains(word)))
}

impl Overlay {
    /// With the time and the variables guessed from the names.
    pub fn new(mut table: Table, model: &Model) -> Result<Self, Fault> {
        table.columns.retain(|column| column.values().iter().any(Option::is_some));
        if table.columns.len() < 2 {
            return Err(Fault::new(format!("{} needs a column of times and one of counts", table.name)));
        }
        let merit = |column: &Column| {
            let is_named = words(&column.name).iter().any(|word| TIME_WORDS.contains(&word.as_str()));
            (column.is_dated(), is_named, column.values().iter().flatten().is_sorted())
        };
        let time = (0..table.columns.len()).rev().max_by_key(|index| merit(&table.columns[*index])).unwrap_or(0);
        let mut overlay = Self {
            variables: vec![None; table.columns.len()],
            table: Arc::new(table),
            time,
            origin: 0.0,
            unit: 1.0,
            factor: 1.0,
            only: None,
        };
        overlay.choose_time(time);
        let counts: Vec<usize> = overlay.counts().collect();
        for variable in model.variables() {
            let is_free = |column: &usize| overlay.variables[*column].is_none();
            let named = counts
                .iter()
                .copied()
                .filter(is_free)
                .find(|column| is_named_for(&overlay.table.columns[*column], variable));
            let only = (model.variables().len() == 1).then(|| counts.first().copied()).flatten();
            named.or(only).into_iter().for_each(|column| overlay.variables[column] = Some(variable.name.clone()));
        }
        Ok(overlay)
    }

    /// Years and dates begin at their first. Times that begin near 0 stay as they are.
    pub fn choose_time(&mut self, column: usize) {
        let times = || self.table.columns[column].values().iter().flatten().copied();
        let (first, last) = (times().fold(f64::MAX, f64::min), times().fold(f64::MIN, f64::max));
        let is_far = self.table.columns[column].is_dated() || first.abs() > last - first;
        (self.time, self.origin) = (column, if is_far { first } else { 0.0 });
    }

    /// The columns that hold no time.
    pub fn counts(&self) -> impl Iterator<Item = usize> {
        (0..self.table.columns.len())
            .filter(|column| stem(&self.table.columns[*column]) != stem(&self.table.columns[self.time]))
    }

    /// A column's values against the model's time. Where the time's name stands twice, the nearest to its left counts.
    pub fn points(&self, column: usize) -> impl Iterator<Item = Option<[f64; 2]>> {
        let columns = &self.table.columns;
        let time = (0..column).rfind(|other| stem(&columns[*other]) == stem(&columns[self.time])).unwrap_or(self.time);
        let pairs = columns[time].values().iter().zip(columns[column].values());
        let is_chosen = |row: usize| {
            self.only.is_none_or(|(column, value)| columns[column].values().get(row) == Some(&Some(value)))
        };
        pairs.enumerate().map(move |(row, (time, value))| {
            Some([((*time)? - self.origin) / self.unit, value.filter(|_| is_chosen(row))?])
        })
    }

    /// The values of a column that looks as if it numbers experiments: a few whole ones, among which times repeat.
    pub fn groups(&self, column: usize) -> Vec<f64> {
        let mut groups = Vec::new();
        for value in self.table.columns[column].values().iter().flatten() {
            if value.fract() != 0.0 || groups.len() > MOST_GROUPS {
                return Vec::new();
            }
            groups.extend((!groups.contains(value)).then_some(*value));
        }
        let times = self.table.columns[self.time].values();
        let begins_again = !times.iter().flatten().is_sorted_by(|a, b| a < b);
        groups.sort_by(f64::total_cmp);
        Some(groups).filter(|groups| begins_again && (2..=times.len() / 2).contains(&groups.len())).unwrap_or_default()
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
