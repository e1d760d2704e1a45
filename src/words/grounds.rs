//! Why the theorems prove a fate, or why they prove none.

use super::reasons::no_value;
use super::template::{fill, join_statements};
use crate::analysis::{Checked, CheckedTheorem, Grounds, MissingAtStart, Obstacle, TheoremReport};
use crate::base::Rich;

/// A theorem's label stands in for the names in its condition only if it is as short as "H2".
const LONGEST_BRIEF_LABEL: usize = 4;

impl Grounds {
    pub fn in_full(&self) -> Rich {
        match self {
            Self::Conditions(theorems) => join_statements(theorems.iter().map(condition_in_full)),
            Self::NoTheorem => Rich::plain("the model has no theorem about it"),
            Self::Obstacle(obstacle) => obstacle_in_full(obstacle),
            Self::Contradiction => Rich::plain("the model's theorems contradict each other"),
            Self::Missing(missing) => {
                fill("it presumes a positive start, but {fact}", &[("fact", &starts_at_zero(missing))])
            }
        }
    }

    pub(super) fn in_brief(&self) -> Rich {
        match self {
            Self::Conditions(theorems) => join_statements(theorems.iter().map(condition_in_brief)),
            Self::Obstacle(obstacle) => obstacle_in_brief(obstacle),
            Self::Missing(missing) => starts_at_zero(missing),
            Self::NoTheorem | Self::Contradiction => self.in_full(),
        }
    }
}

impl TheoremReport {
    /// Why no theorem applies, in full.
    pub fn objection(&self) -> Option<Rich> {
        self.obstacle.as_ref().map(obstacle_in_full)
    }
}

fn condition_in_full(theorem: &CheckedTheorem) -> Rich {
    if theorem.clauses.is_empty() { Rich::plain("whatever the rates") } else { Checked::telling(&theorem.clauses) }
}

fn condition_in_brief(CheckedTheorem { label, clauses }: &CheckedTheorem) -> Rich {
    let Some(first) = Checked::deciding(clauses).next() else {
        return Rich::plain("always");
    };
    let count = clauses.len();
    if count >= 2 && first.holds == Some(true) {
        Rich::plain(format!("all {count} conditions hold"))
    } else if label.is_empty() || label.chars().count() > LONGEST_BRIEF_LABEL {
        first.words()
    } else {
        fill("({label}) {clause}", &[("label", &Rich::plain(label)), ("clause", &first.brief_words())])
    }
}

fn obstacle_in_full(obstacle: &Obstacle) -> Rich {
    let fact = obstacle_in_brief(obstacle);
    match obstacle {
        Obstacle::UnmetAssumption { statement, .. } => {
            fill("it presumes that {statement}, but {fact}", &[("statement", &Rich::plain(statement)), ("fact", &fact)])
        }
        _ => fact,
    }
}

fn obstacle_in_brief(obstacle: &Obstacle) -> Rich {
    match obstacle {
        Obstacle::AlteredEquations => Rich::plain("the equations have been changed"),
        Obstacle::NegativeRate { symbol, lowest } => {
            let lowest = Rich::number(*lowest, 3);
            fill("{symbol} goes negative, down to {lowest}", &[("symbol", symbol), ("lowest", &lowest)])
        }
        Obstacle::UnjudgedRate(why) => no_value(why),
        Obstacle::NegativeStart { symbol } => fill("{symbol} starts below 0", &[("symbol", symbol)]),
        Obstacle::UnmetAssumption { clauses, .. } => Checked::telling(clauses),
    }
}

fn starts_at_zero(missing: &MissingAtStart) -> Rich {
    match missing {
        MissingAtStart::Population { name } => Rich::plain(format!("the {name} starts at 0")),
        MissingAtStart::Variable { symbol } => fill("{symbol} starts at 0", &[("symbol", symbol)]),
    }
}
