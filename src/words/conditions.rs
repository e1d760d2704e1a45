//! How the clauses of a theorem or an assumption stand, with their numbers.

use super::reasons::no_value;
use super::template::{fill, join_statements};
use crate::analysis::{Checked, ComparedSide, Comparison, Evidence, Gauge};
use crate::base::Rich;
use crate::base::numbers::digits_apart;
use crate::model::Property;

/// Two numbers that are compared get more digits than this only where they would look the same.
const FEWEST_DIGITS: usize = 3;

/// The sign for a condition that holds, fails, or cannot be told.
pub(crate) fn mark(holds: Option<bool>) -> &'static str {
    match holds {
        Some(true) => "✓",
        Some(false) => "✗",
        None => "?",
    }
}

impl Checked {
    /// The clause in full, such as "R_lower = 1.75 > 1" or "R_lower = 0 is not > 1".
    pub fn words(&self) -> Rich {
        match &self.evidence {
            Evidence::Comparison(comparison) => compared(comparison, self.holds, name_and_number),
            Evidence::Property { property, lacking } => lacking_property(*property, lacking),
            Evidence::Stated(clause) if self.holds == Some(false) => fill("not {clause}", &[("clause", clause)]),
            Evidence::Stated(clause) => clause.clone(),
            Evidence::Unknown(why) => no_value(why),
        }
    }

    /// The clause for where there is little room. A comparison has its numbers alone.
    pub(super) fn brief_words(&self) -> Rich {
        match &self.evidence {
            Evidence::Comparison(comparison) => compared(comparison, self.holds, number_alone),
            Evidence::Property { .. } | Evidence::Stated(_) | Evidence::Unknown(_) => self.words(),
        }
    }

    /// The clauses that fail, or else those that cannot be told, or else all.
    pub fn telling(clauses: &[Self]) -> Rich {
        join_statements(Self::deciding(clauses).map(Self::words))
    }
}

/// `describe` words one side, to a number of digits.
fn compared(comparison: &Comparison, holds: Option<bool>, describe: fn(&ComparedSide, usize) -> Rich) -> Rich {
    let Comparison { op, left, right, is_too_close } = comparison;
    let template = if *is_too_close {
        "{left} is too close to tell from {right}"
    } else if holds == Some(true) {
        "{left} {sign} {right}"
    } else {
        "{left} is not {sign} {right}"
    };
    let digits = digits_apart(left.value.number, right.value.number, FEWEST_DIGITS);
    let sign = Rich::plain(op.comparison_sign().unwrap_or_default());
    fill(template, &[("left", &describe(left, digits)), ("sign", &sign), ("right", &describe(right, digits))])
}

fn number_alone(side: &ComparedSide, digits: usize) -> Rich {
    Rich::number(side.value.number, digits)
}

/// The spaces do not break, so that a name and its number stay on one line.
fn name_and_number(side: &ComparedSide, digits: usize) -> Rich {
    let template = if side.is_literal {
        "{name}"
    } else if side.value.number.is_nan() {
        "{name} (undefined)"
    } else if side.value.is_estimate() {
        "{name}\u{a0}≈\u{a0}{number}"
    } else {
        "{name}\u{a0}=\u{a0}{number}"
    };
    fill(template, &[("name", &side.name), ("number", &number_alone(side, digits))])
}

fn lacking_property(property: Property, lacking: &[Rich]) -> Rich {
    let template = match (property, lacking.len()) {
        (Property::Steady, 0) => "none varies in time",
        (Property::Steady, 1) => "{symbols} varies in time",
        (Property::Steady, _) => "{symbols} vary in time",
        (Property::Positive, 0) => "all are positive",
        (Property::Positive, 1) => "{symbols} does not stay above 0",
        (Property::Positive, _) => "{symbols} do not stay above 0",
    };
    fill(template, &[("symbols", &Rich::join(lacking.iter().cloned(), ", "))])
}

impl Gauge {
    /// A label for each reading, such as "R_lower = 1.75".
    pub fn labels(&self) -> impl Iterator<Item = Rich> {
        self.readings.iter().map(|reading| {
            let template = if reading.is_estimate { "{name} ≈ {number}" } else { "{name} = {number}" };
            let digits = digits_apart(reading.number, self.threshold, FEWEST_DIGITS);
            fill(template, &[("name", &reading.name), ("number", &Rich::number(reading.number, digits))])
        })
    }
}
