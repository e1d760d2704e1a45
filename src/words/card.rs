//! The card: the headline, and the evidence under it. What is proved and what one run shows are
//! never passed off as each other.

use super::cells::{CardCell, assumptions_cell, theorem_cell, this_run_cell, when_rare_cell};
use super::headline::headline;
use crate::analysis::{Gauge, Simulation, Verdict};
use crate::base::capitalised;
use crate::language::Fate;

const THEOREM: &str = "Theorem";
const ASSUMES: &str = "Assumes";
const WHEN_RARE: &str = "When rare";
const THIS_RUN: &str = "This run";

/// A lone population has a row for each kind of evidence. Several have a row each, and a column for each kind.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Card {
    /// The colour of the card. One run alone never gives it one.
    pub fate: Option<Fate>,
    pub headline: String,
    pub rows: Vec<CardRow>,
    /// What stands above the cells, if a row has several.
    pub columns: Vec<&'static str>,
    pub gauge: Option<Gauge>,
    /// Some theorem has a condition, which needs room.
    pub has_conditions: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct CardRow {
    pub topic: RowTopic,
    pub label: String,
    pub cells: Vec<CardCell>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RowTopic {
    Theorem,
    Assumptions,
    WhenRare,
    ThisRun,
    /// All the evidence on one of several populations.
    Population,
}

impl Card {
    /// `None` if the model names no population.
    pub fn of(simulation: &Simulation) -> Option<Self> {
        let Verdict { standings, fate, gauge } = Verdict::of(simulation)?;
        let model = &simulation.setup.model;
        let (rows, columns) = match standings.len() {
            1 => (rows_of_lone_population(simulation), Vec::new()),
            count => {
                let rows = (0..count).map(|population| row_of_population(simulation, population));
                (rows.collect(), vec![THEOREM, WHEN_RARE, THIS_RUN])
            }
        };
        let has_conditions = model.theorems.iter().any(|theorem| !theorem.condition.is_empty());
        Some(Self { fate, headline: headline(model, &standings), rows, columns, gauge, has_conditions })
    }

    /// Each row as one line of text.
    pub fn lines(&self) -> Vec<String> {
        self.rows.iter().map(|row| self.line(row)).collect()
    }

    fn line(&self, row: &CardRow) -> String {
        let mut cells = Vec::new();
        for (index, cell) in row.cells.iter().enumerate() {
            cells.push(match self.columns.get(index) {
                Some(column) => format!("{}, {}", column.to_lowercase(), cell.full),
                None => cell.full.to_string(),
            });
        }
        format!("{}: {}", row.label, cells.join("; "))
    }
}

fn rows_of_lone_population(simulation: &Simulation) -> Vec<CardRow> {
    let row = |topic, label: &str, cell| CardRow { topic, label: label.to_owned(), cells: vec![cell] };
    let mut rows = vec![row(RowTopic::Theorem, THEOREM, theorem_cell(&simulation.report.verdicts[0]))];
    if let Some(cell) = assumptions_cell(simulation) {
        rows.push(row(RowTopic::Assumptions, ASSUMES, cell));
    }
    rows.push(row(RowTopic::WhenRare, WHEN_RARE, when_rare_cell(simulation.invasion(0))));
    rows.push(row(RowTopic::ThisRun, THIS_RUN, this_run_cell(simulation, 0)));
    rows
}

fn row_of_population(simulation: &Simulation, population: usize) -> CardRow {
    CardRow {
        topic: RowTopic::Population,
        label: capitalised(&simulation.setup.model.populations[population].name),
        cells: vec![
            theorem_cell(&simulation.report.verdicts[population]),
            when_rare_cell(simulation.invasion(population)),
            this_run_cell(simulation, population),
        ],
    }
}
