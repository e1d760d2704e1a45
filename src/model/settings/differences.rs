//! What differs between two settings of one model.

use super::dial::Dial;
use crate::base::Rich;
use crate::base::numbers::compact;
use crate::model::coefficients::ShapeKind;
use crate::model::definition::{Model, Parameter, Series, Settings};

/// A free formula of more characters would crowd out the other entries, so it is only called a formula.
const MAX_FORMULA_LENGTH: usize = 24;

/// One value that two settings do not share.
struct Difference {
    /// What it is in words, or empty.
    label: String,
    name: Rich,
    value: String,
}

impl Difference {
    fn typeset(self, sign: &str) -> Rich {
        self.name + format!("\u{a0}{sign}\u{a0}{}", self.value.replace('-', "−")).as_str()
    }
}

impl Settings {
    /// The sliders that stand elsewhere in `other`.
    pub fn moved_dials(&self, other: &Self) -> Vec<Dial> {
        Dial::all(self).into_iter().filter(|dial| dial.value(self) != dial.value(other)).collect()
    }

    /// Each of these values that `other` does not share, as in "τ = 3", with `sign` for the "=".
    pub fn differences(&self, other: &Self, model: &Model, sign: &str) -> Vec<Rich> {
        self.compared_with(other, model).into_iter().map(|difference| difference.typeset(sign)).collect()
    }

    /// The same, with a label before each: "time to mature τ = 3".
    pub fn labelled_differences(&self, other: &Self, model: &Model, sign: &str) -> Vec<Rich> {
        let labelled = |difference: Difference| {
            Rich::plain(format!("{} ", difference.label).trim_start()) + &difference.typeset(sign)
        };
        self.compared_with(other, model).into_iter().map(labelled).collect()
    }

    fn compared_with(&self, other: &Self, model: &Model) -> Vec<Difference> {
        let mut found = Vec::new();
        for (index, (own, theirs)) in self.parameters.iter().zip(&other.parameters).enumerate() {
            if own == theirs {
                continue;
            }
            if own.kind() == ShapeKind::Steady || own.has_sliders_of(theirs) {
                found.extend(self.dial_differences(other, model, index));
            } else {
                found.push(self.shape_difference(model, index));
            }
        }
        for (state, own) in self.initial.iter().enumerate() {
            if *own != other.initial[state] {
                found.push(self.initial_difference(other, model, state));
            }
        }
        found
    }

    fn dial_differences(&self, other: &Self, model: &Model, parameter: usize) -> Vec<Difference> {
        let moved = self.moved_dials(other).into_iter().filter(|dial| dial.parameter == parameter);
        moved
            .filter_map(|dial| {
                Some(Difference {
                    label: model.parameters[parameter].label.clone(),
                    name: dial.symbol(model),
                    value: compact(dial.value(self)?),
                })
            })
            .collect()
    }

    fn shape_difference(&self, model: &Model, parameter: usize) -> Difference {
        let shape = &self.parameters[parameter];
        let is_short_formula = shape.kind() == ShapeKind::Formula && shape.text().chars().count() <= MAX_FORMULA_LENGTH;
        let value = if is_short_formula { shape.text() } else { shape.kind().name().to_owned() };
        let Parameter { label, symbol, .. } = &model.parameters[parameter];
        Difference { label: label.clone(), name: symbol.clone(), value }
    }

    /// The start, or the history if the starts are the same.
    fn initial_difference(&self, other: &Self, model: &Model, state: usize) -> Difference {
        let Series { label, symbol, .. } = model.series[model.series_of_state(state)].clone();
        let start = self.start(model, state);
        match &self.initial[state].history {
            Some(history) if start == other.start(model, state) => {
                Difference { label, name: symbol + " before 0", value: history.text.clone() }
            }
            _ => Difference { label, name: symbol + "(0)", value: compact(start) },
        }
    }
}
