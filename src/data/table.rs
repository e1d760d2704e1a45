//! A table of named columns, and how it is written as CSV.

use std::collections::HashSet;
use std::io::Write;

use super::dates::date_text;
use crate::base::numbers::exact;
use crate::base::{Fault, Interruption, defused};

pub(super) const MAX_ROWS: usize = 200_000;
pub(super) const MAX_COLUMNS: usize = 500;
pub(super) const MAX_CELLS: usize = 1_000_000;
/// A table that lies over a run may have one more column, for a time that the file gives in parts.
pub(crate) const MAX_SAVED_CELLS: usize = MAX_CELLS + MAX_ROWS;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Table {
    /// The name of the file that the table was read from.
    pub name: String,
    pub columns: Vec<Column>,
    /// What the reading passed over or took for granted.
    pub remarks: Vec<String>,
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

/// The value of a cell, as the name of a species, a site or a replicate.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Label {
    Number(f64),
    Word(String),
}

/// A cell that can be hashed, and is not copied.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum CellKey<'a> {
    Empty,
    Bits(u64),
    Word(&'a str),
}

impl Column {
    pub fn row_count(&self) -> usize {
        match &self.cells {
            Cells::Numbers(values) | Cells::Dates(values) => values.len(),
            Cells::Words(words) => words.len(),
        }
    }

    /// Whether it has a number or a date in any row.
    pub fn has_values(&self) -> bool {
        self.values().iter().any(Option::is_some)
    }

    /// The fault says that without values it cannot do `what`.
    pub fn check_has_values(&self, what: &str) -> Result<(), Fault> {
        if self.has_values() {
            return Ok(());
        }
        Err(Fault::new(format!("the column `{}` has no numbers or dates, so it cannot {what}", self.name)))
    }

    pub(super) fn value(&self, row: usize) -> Option<f64> {
        *self.values().get(row)?
    }

    pub(super) fn key(&self, row: usize) -> CellKey<'_> {
        let key = match &self.cells {
            Cells::Numbers(_) | Cells::Dates(_) => self.value(row).map(|value| CellKey::Bits(value.to_bits())),
            Cells::Words(words) => words.get(row).filter(|word| !word.is_empty()).map(|word| CellKey::Word(word)),
        };
        key.unwrap_or(CellKey::Empty)
    }

    /// The first cell of a column of words that is not empty and no plain number.
    pub(super) fn first_word(&self) -> Option<&str> {
        match &self.cells {
            Cells::Words(words) => {
                words.iter().map(String::as_str).find(|word| !word.is_empty() && word.parse::<f64>().is_err())
            }
            Cells::Numbers(_) | Cells::Dates(_) => None,
        }
    }

    pub(super) fn has_label(&self, row: usize, label: &Label) -> bool {
        match label {
            Label::Number(number) => self.value(row) == Some(*number),
            Label::Word(word) => self.key(row) == CellKey::Word(word),
        }
    }

    /// The different values, in the order in which they first appear.
    pub fn labels(&self) -> impl Iterator<Item = Label> {
        let mut seen = HashSet::new();
        let keys = (0..self.row_count()).map(|row| self.key(row)).filter(move |key| seen.insert(*key));
        keys.filter_map(|key| match key {
            CellKey::Empty => None,
            CellKey::Bits(bits) => Some(Label::Number(f64::from_bits(bits))),
            CellKey::Word(word) => Some(Label::Word(word.to_owned())),
        })
    }

    pub fn label_text(&self, label: &Label) -> String {
        match label {
            Label::Number(days) if self.is_dated() => date_text(*days),
            Label::Number(number) => exact(*number),
            Label::Word(word) => word.clone(),
        }
    }

    pub fn label_named(&self, text: &str) -> Option<Label> {
        self.labels().find(|label| self.label_text(label) == text)
    }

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

    /// The name of the column at `index`, if its file gives it none.
    pub(super) fn default_name(index: usize) -> String {
        format!("column {}", index + 1)
    }

    pub(super) fn is_unnamed(&self, index: usize) -> bool {
        self.name == Self::default_name(index)
    }

    /// The name without the number in brackets that it gets if it stands twice in its file.
    pub(super) fn unnumbered_name(&self) -> &str {
        match self.name.rsplit_once(" (") {
            Some((name, number)) if number.trim_end_matches(')').parse::<u32>().is_ok() => name,
            _ => &self.name,
        }
    }

    /// The text of a cell, or `None` past the last row.
    pub fn text(&self, row: usize) -> Option<String> {
        Some(match &self.cells {
            Cells::Numbers(values) => values.get(row)?.map(exact).unwrap_or_default(),
            Cells::Dates(values) => values.get(row)?.map(date_text).unwrap_or_default(),
            Cells::Words(words) => words.get(row)?.clone(),
        })
    }
}

impl Table {
    pub fn row_count(&self) -> usize {
        self.columns.iter().map(Column::row_count).max().unwrap_or(0)
    }

    /// The column with this name. Its unit may be left off, and so may capitals, if only one column fits then.
    pub fn column_named(&self, name: &str) -> Result<usize, Fault> {
        let names = || self.columns.iter().map(|column| column.name.as_str());
        if let Some(index) = names().position(|known| known == name) {
            return Ok(index);
        }
        let lower_case = name.to_lowercase();
        let fits = |(_, known): &(usize, &str)| {
            known.split(['(', '（', '[']).next().is_some_and(|bare| bare.trim().to_lowercase() == lower_case)
        };
        match names().enumerate().filter(fits).collect::<Vec<_>>()[..] {
            [(index, _)] => Ok(index),
            _ => Err(Fault::new(format!("the table has no column `{name}`")).suggest(name, names())),
        }
    }

    pub fn write(&self, out: &mut dyn Write) -> Result<(), Interruption> {
        let mut csv = csv::Writer::from_writer(out);
        csv.write_record(self.columns.iter().map(|column| defused(&column.name)))?;
        for record in (0..).map_while(|row| self.row_texts(row)) {
            csv.write_record(record)?;
        }
        Ok(csv.flush()?)
    }

    fn row_texts(&self, row: usize) -> Option<Vec<String>> {
        let safe_text = |column: &Column| match column.cells {
            Cells::Numbers(_) | Cells::Dates(_) => column.text(row),
            Cells::Words(_) => column.text(row).map(|text| defused(&text)),
        };
        self.columns.iter().map(safe_text).collect()
    }
}
