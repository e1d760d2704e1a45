//! Two settings of one model: what differs between them, and the way from one to the other.

use crate::base::Rich;
use crate::base::numbers::{compact, round};
use crate::model::{Dial, InitialFormula, Model, Settings, Shape, ShapeKind};

/// Few digits on the way keep the number boxes readable.
fn between(from: f64, to: f64, share: f64) -> f64 {
    if from == to { to } else { round((1.0 - share) * from + share * to, 3).clamp(from.min(to), from.max(to)) }
}

fn shape_between(from: &Shape, to: &Shape, share: f64) -> Shape {
    if (from.kind(), from.samples()) != (to.kind(), to.samples()) || to.parts().is_empty() {
        return to.clone();
    }
    to.with_numbers(from.parts().iter().zip(to.parts()).map(|(a, b)| between(*a, *b, share)).collect())
}

impl Settings {
    /// Whether the parameters and the start are the same.
    pub fn has_values_of(&self, other: &Self) -> bool {
        (&self.parameters, &self.initial) == (&other.parameters, &other.initial)
    }

    /// `share` of the way to `goal`. What is no number changes at once.
    pub fn towards(&self, goal: &Self, share: f64) -> Self {
        let mut now = goal.clone();
        if share >= 1.0 {
            return now;
        }
        for (shape, from) in now.parameters.iter_mut().zip(&self.parameters) {
            *shape = shape_between(from, shape, share);
        }
        for (initial, from) in now.initial.iter_mut().zip(&self.initial) {
            if let [Some(from), Some(to)] = [&from.start, &initial.start].map(|start| start.as_ref()?.as_number()) {
                initial.start = Some(InitialFormula::number(between(from, to, share)));
            }
        }
        Self { until: between(self.until, goal.until, share), ..now }
    }

    /// The sliders that stand elsewhere in `other`.
    pub fn moved_dials(&self, other: &Self) -> Vec<Dial> {
        Dial::all(self).into_iter().filter(|dial| dial.value(self) != dial.value(other)).collect()
    }

    /// Each of these values that `other` does not share, as in "τ = 3", with `sign` for the "=".
    pub fn differences(&self, other: &Self, model: &Model, sign: &str) -> Vec<Rich> {
        let entry = |name: Rich, value: &str| name + format!("\u{a0}{sign}\u{a0}{}", value.replace('-', "−")).as_str();
        let mut found = Vec::new();
        for (index, (own, theirs)) in self.parameters.iter().zip(&other.parameters).enumerate() {
            let symbol = model.parameters[index].symbol.clone();
            match own.kind() {
                _ if own == theirs => {}
                kind if kind == ShapeKind::Steady
                    || ((kind, own.samples()) == (theirs.kind(), theirs.samples()) && !kind.parts().is_empty()) =>
                {
                    let moved = self.moved_dials(other).into_iter().filter(|dial| dial.parameter == index);
                    found.extend(moved.filter_map(|dial| Some(entry(dial.symbol(model), &compact(dial.value(self)?)))));
                }
                ShapeKind::Formula if own.text().chars().count() <= 24 => found.push(entry(symbol, &own.text())),
                kind => found.push(entry(symbol, kind.name())),
            }
        }
        for state in (0..self.initial.len()).filter(|state| self.initial[*state] != other.initial[*state]) {
            let (symbol, start) = (model.series[model.series_of_state(state)].symbol.clone(), self.start(model, state));
            found.push(match &self.initial[state].history {
                Some(history) if start == other.start(model, state) => entry(symbol + " before 0", &history.text),
                _ => entry(symbol + "(0)", &compact(start)),
            });
        }
        found
    }
}
