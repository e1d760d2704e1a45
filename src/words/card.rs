//! The card: the headline, its reason, and the evidence under them. What is proved, what is computed and
//! what one run shows are never passed off as each other.

use super::cells::{
    CardCell, Topic, assumptions_cell, in_space_cell, theorem_cell, this_run_cell, verdict_cell, when_rare_cell,
};
use super::chips::{Chip, chip};
use super::headline::{PENDING, headline, order_of_mention, short_headline};
use super::verdict_reason::reason;
use crate::analysis::{
    Basis, Fates, Gauge, Judgement, Pattern, Ruling, Simulation, Standing, Verdict, WhyPersists, can_have_fronts,
};
use crate::base::{Rich, capitalised};
use crate::scenario::TimeUnit;

/// With more populations than this, those that fare alike share a row.
const MOST_ROWS: usize = 8;

/// A lone population has a row for each kind of evidence. Several have a row each, and a column for each kind.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Card {
    /// The ruling that the headline begins with, which colours the card, and the population that the reason is about.
    pub lead: Option<(Ruling, usize)>,
    pub headline: String,
    /// Its first statement, for where there is little room.
    pub short_headline: String,
    pub reason: String,
    pub seal: Option<Seal>,
    /// The headline was computed for earlier settings.
    pub is_outdated: bool,
    pub rows: Vec<CardRow>,
    /// What stands above the cells, if a row has several.
    pub columns: Vec<Topic>,
    pub gauge: Option<Gauge>,
    /// The evidence in a few words of each kind.
    pub chips: Vec<Chip>,
    /// Whether the evidence gives an R0.
    pub has_r0: bool,
}

/// What the headline rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Seal {
    Proved,
    PartlyProved,
    Computed,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct CardRow {
    /// `None` if the row has all the evidence on one of several populations.
    pub topic: Option<Topic>,
    pub label: String,
    pub cells: Vec<CardCell>,
}

impl Seal {
    fn of(judgements: &[Judgement]) -> Option<Self> {
        let has = |basis: Basis| judgements.iter().any(|judgement| judgement.basis == Some(basis));
        match (has(Basis::Theorem), has(Basis::Computed)) {
            (true, false) => Some(Self::Proved),
            (true, true) => Some(Self::PartlyProved),
            (false, true) => Some(Self::Computed),
            (false, false) => None,
        }
    }

    /// Where there is room to say what it is not.
    pub fn long_words(self) -> &'static str {
        if self == Self::Computed { "computed, not proved" } else { self.words() }
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::Proved => "proved",
            Self::PartlyProved => "partly proved",
            Self::Computed => "computed",
        }
    }
}

impl Card {
    /// `None` if the model names no population.
    pub fn of(simulation: &Simulation, fates: Option<&Fates>, unit: &TimeUnit) -> Option<Self> {
        let Verdict { judgements, is_outdated, gauge } = Verdict::of(simulation, fates)?;
        let model = &simulation.setup.model;
        let unit = &unit.or_steps(model.has_generations);
        let judgements = judgements.unwrap_or_default();
        let rulings: Vec<Ruling> = judgements.iter().map(|judgement| judgement.ruling).collect();
        // A theorem that the computation contradicts must not go unmentioned.
        let contested = judgements.iter().position(|judgement| judgement.is_contested);
        let lead = order_of_mention(&rulings)
            .first()
            .and_then(|first| Some((*first, contested.or(most_telling(&judgements, *first))?)));

        let mut topics = vec![Topic::Verdict, Topic::Theorem, Topic::WhenRare, Topic::ThisRun];
        if !model
            .theorems
            .iter()
            .any(|theorem| (0..model.populations.len()).any(|population| theorem.fate_of(population).is_some()))
        {
            topics.retain(|topic| *topic != Topic::Theorem);
        }
        let pattern = fates.and_then(|fates| fates.pattern);
        if can_have_fronts(&simulation.setup) || pattern.is_some() {
            topics.insert(topics.len() - 1, Topic::InSpace);
        }
        let cell = |population: usize, topic: Topic| {
            cell(simulation, population, judgements.get(population), pattern, topic, unit)
        };
        let subject = lead.map_or(0, |(_, population)| population);
        let chips = topics.iter().filter_map(|topic| chip(simulation, *topic, subject, &cell)).collect();
        let (rows, columns) = if model.populations.len() == 1 {
            topics.retain(|topic| *topic != Topic::Verdict);
            topics.insert(usize::from(topics[0] == Topic::Theorem), Topic::Assumptions);
            let row = |topic: Topic| {
                Some(CardRow { topic: Some(topic), label: topic.title().to_owned(), cells: vec![cell(0, topic)?] })
            };
            (topics.into_iter().filter_map(row).collect(), Vec::new())
        } else {
            // The headline of two populations tells of both.
            topics.retain(|topic| *topic != Topic::Verdict || model.populations.len() > 2);
            let row = |population: usize| CardRow {
                topic: None,
                label: capitalised(&model.populations[population].name),
                cells: topics.iter().filter_map(|topic| cell(population, *topic)).collect(),
            };
            let rows: Vec<CardRow> = (0..model.populations.len()).map(row).collect();
            (if rows.len() > MOST_ROWS { grouped(&rows) } else { rows }, topics)
        };
        let r0 = |population: usize| simulation.invasion(population)?.reproduction_number;
        Some(Self {
            lead,
            headline: if lead.is_some() { headline(model, &rulings) } else { PENDING.to_owned() },
            short_headline: if lead.is_some() { short_headline(model, &rulings) } else { PENDING.to_owned() },
            reason: lead
                .map(|(_, population)| reason(model, population, &judgements, r0(population)))
                .unwrap_or_default(),
            seal: Seal::of(&judgements),
            is_outdated,
            rows,
            columns,
            gauge,
            chips,
            has_r0: (0..model.populations.len()).any(|population| r0(population).is_some()),
        })
    }

    /// The card of the same shape with no answer on it, for while a class is asked first.
    pub fn concealed(self, is_being_drawn: bool) -> Self {
        let reason = if is_being_drawn {
            "Watch the curves. The answer follows."
        } else {
            "Make a guess. Then click Reveal or press Space, and the curves are drawn as time runs."
        };
        let headline = "What will happen?".to_owned();
        let conceal = |chip: Chip| Chip { forms: vec![Rich::plain("?")], ..chip };
        Self {
            lead: None,
            short_headline: headline.clone(),
            headline,
            reason: reason.to_owned(),
            seal: None,
            is_outdated: false,
            rows: Vec::new(),
            columns: Vec::new(),
            gauge: None,
            chips: self.chips.into_iter().map(conceal).collect(),
            has_r0: false,
        }
    }

    /// The evidence on growth when rare and on this run in full.
    pub fn evidence(&self) -> Vec<(Topic, Vec<Rich>)> {
        let lines_on = |topic: Topic| {
            let column = self.columns.iter().position(|own| *own == topic);
            let line = |row: &CardRow| match column {
                Some(column) => Some(Rich::plain(format!("{}: ", row.label)) + &row.cells[column].full),
                None => (row.topic == Some(topic)).then(|| row.cells[0].full.clone()),
            };
            (topic, self.rows.iter().filter_map(line).collect())
        };
        let mut evidence = Vec::from([Topic::WhenRare, Topic::InSpace, Topic::ThisRun].map(lines_on));
        evidence.retain(|(topic, lines): &(Topic, Vec<Rich>)| *topic != Topic::InSpace || !lines.is_empty());
        evidence
    }

    /// The reason, and then each row as one line of text.
    pub fn lines(&self) -> Vec<String> {
        let reason = match self.seal {
            Some(seal) => format!("{} ({})", self.reason, capitalised(seal.words())),
            None => self.reason.clone(),
        };
        std::iter::once(reason).chain(self.rows.iter().map(|row| self.line(row))).collect()
    }

    fn line(&self, row: &CardRow) -> String {
        let mut cells = Vec::new();
        for (index, cell) in row.cells.iter().enumerate() {
            cells.push(match self.columns.get(index) {
                Some(Topic::Verdict) | None => cell.full.to_string(),
                Some(topic) => format!("{}, {}", topic.title().to_lowercase(), cell.full),
            });
        }
        format!("{}: {}", row.label, cells.join("; "))
    }
}

fn cell(
    simulation: &Simulation,
    population: usize,
    judgement: Option<&Judgement>,
    pattern: Option<Pattern>,
    topic: Topic,
    unit: &TimeUnit,
) -> Option<CardCell> {
    match topic {
        Topic::Verdict => Some(verdict_cell(judgement)),
        Topic::Theorem => Some(theorem_cell(&simulation.report.verdicts[population])),
        Topic::Assumptions => assumptions_cell(simulation),
        Topic::WhenRare => Some(when_rare_cell(simulation.invasion(population), judgement, unit)),
        Topic::InSpace => Some(in_space_cell(simulation.invasion(population), judgement, pattern, unit)),
        Topic::ThisRun => Some(this_run_cell(simulation, population, judgement)),
    }
}

/// One row for all the populations whose cells have the same gist. `rows` has one for each.
fn grouped(rows: &[CardRow]) -> Vec<CardRow> {
    let gists = |row: &CardRow| row.cells.iter().map(|cell| cell.gist.clone()).collect::<Vec<Rich>>();
    let mut groups: Vec<(&CardRow, usize)> = Vec::new();
    for row in rows {
        match groups.iter_mut().find(|(first, _)| gists(first) == gists(row)) {
            Some((_, others)) => *others += 1,
            None => groups.push((row, 0)),
        }
    }
    let shared_row = |(first, others): (&CardRow, usize)| {
        if others == 0 {
            return first.clone();
        }
        let cells = gists(first).into_iter().map(|gist| CardCell { full: gist.clone(), brief: gist.clone(), gist });
        let label = format!("{} and {others} more", first.label);
        CardRow { topic: None, label, cells: cells.collect() }
    };
    groups.into_iter().map(shared_row).collect()
}

/// The first population with this ruling that could have had another, or else the first of all.
fn most_telling(judgements: &[Judgement], ruling: Ruling) -> Option<usize> {
    let cannot_be_lost = |index: &usize| {
        matches!(
            judgements[*index].standing,
            Some(Standing::Persists(WhyPersists::KeptByTotal | WhyPersists::Supplied))
        )
    };
    (0..judgements.len()).filter(|index| judgements[*index].ruling == ruling).min_by_key(cannot_be_lost)
}
