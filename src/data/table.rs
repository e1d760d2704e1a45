//! A table of named columns, and how it is written as CSV.

use std::io::Write;

use super::dates::date_text;
use crate::base::numbers::exact;
use crate::base::{Interruption, defused};

pub(super) const MAX_ROWS: usize = 200_000;
pub(super) const MAX_COLUMNS: usize = 500;
pub(crate) const MAX_CELLS: usize = 1_000_000;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Table {
    /// The name of the file that the table was read from.
    pub name: String,
    pub columns: Vec<Column>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Column {
    pub name: String,
    pub cells: Cells,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Cells {
    Numbers(Vec<Option<f64>>),
    /// Dates, as days since 1970 began.
    Dates(Vec<Option<f64>>),
    Words(Vec<String>),
}

impl Column {
    /// The numbers or dates. A column of words has none.
    pub fn values(&self) -> &[Option<f64>] {
        match &self.cells {
            Cells::Numbers(values) | Cells::Dates(values) => values,
            Cells::Words(_) => &[],
        }
    }

    pub fn is_dated(&self) -> bool {
        matches!(self.cells, Cells::Dates(_))
    }

    /// The name without the number in brackets that it gets if it stands twice in its file.
    pub(super) fn unnumbered_name(&self) -> &str {
        match self.name.rsplit_once(" (") {
            Some((name, number)) if number.trim_end_matches(')').parse::<u32>().is_ok() => name,
            _ => &self.name,
        }
    }

    /// The text of a cell, or `None` past the last row.
    fn text(&self, row: usize) -> Option<String> {
        Some(match &self.cells {
            Cells::Numbers(values) => values.get(row)?.map(exact).unwrap_or_default(),
            Cells::Dates(values) => values.get(row)?.map(date_text).unwrap_or_default(),
            Cells::Words(words) => defused(words.get(row)?),
        })
    }
}

/// The words of a name, in lower case and the singular, which is how names are compared.
pub(super) fn name_words(name: &str) -> Vec<String> {
    let singular = |word: &str| word.strip_suffix('s').filter(|stem| stem.len() > 2).unwrap_or(word).to_owned();
    name.to_lowercase().split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(singular).collect()
}

impl Table {
    pub fn write(&self, out: &mut dyn Write) -> Result<(), Interruption> {
        let mut csv = csv::Writer::from_writer(out);
        csv.write_record(self.columns.iter().map(|column| defused(&column.name)))?;
        for record in (0..).map_while(|row| self.row_texts(row)) {
            csv.write_record(record)?;
        }
        Ok(csv.flush()?)
    }

    fn row_texts(&self, row: usize) -> Option<Vec<String>> {
        self.columns.iter().map(|column| column.text(row)).collect()
    }
}
