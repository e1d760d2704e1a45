//! What differs between two settings of one model.

use super::dial::Dial;
use crate::base::Rich;
use crate::base::numbers::compact;
use crate::model::coefficients::ShapeKind;
use crate::model::definition::{Model, Settings};

/// A free formula of more characters would crowd out the other entries, so it is only called a formula.
const MAX_FORMULA_LENGTH: usize = 24;

/// One value that two settings do not share.
struct Difference {
    name: Rich,
    value: String,
}

impl Settings {
    /// The sliders that stand elsewhere in `other`.
    pub fn moved_dials(&self, other: &Self) -> Vec<Dial> {
        Dial::all(self).into_iter().filter(|dial| dial.value(self) != dial.value(other)).collect()
    }

    /// Each of these values that `other` does not share, as in "τ = 3", with `sign` for the "=".
    pub fn differences(&self, other: &Self, model: &Model, sign: &str) -> Vec<Rich> {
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
        let typeset =
            |Difference { name, value }| name + format!("\u{a0}{sign}\u{a0}{}", value.replace('-', "−")).as_str();
        found.into_iter().map(typeset).collect()
    }

    fn dial_differences(&self, other: &Self, model: &Model, parameter: usize) -> Vec<Difference> {
        let moved = self.moved_dials(other).into_iter().filter(|dial| dial.parameter == parameter);
        moved
            .filter_map(|dial| Some(Difference { name: dial.symbol(model), value: compact(dial.value(self)?) }))
            .collect()
    }

    fn shape_difference(&self, model: &Model, parameter: usize) -> Difference {
        let shape = &self.parameters[parameter];
        let is_short_formula = shape.kind() == ShapeKind::Formula && shape.text().chars().count() <= MAX_FORMULA_LENGTH;
        let value = if is_short_formula { shape.text() } else { shape.kind().name().to_owned() };
        Difference { name: model.parameters[parameter].symbol.clone(), value }
    }

    /// The start, or the history if the starts are the same.
    fn initial_difference(&self, other: &Self, model: &Model, state: usize) -> Difference {
        let symbol = model.series[model.series_of_state(state)].symbol.clone();
        let start = self.start(model, state);
        match &self.initial[state].history {
            Some(history) if start == other.start(model, state) => {
                Difference { name: symbol + " before 0", value: history.text.clone() }
            }
            _ => Difference { name: symbol + "(0)", value: compact(start) },
        }
    }
}
