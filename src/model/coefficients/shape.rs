//! A coefficient's shape with its numbers.

use std::sync::Arc;

use super::kind::{Role, ShapeKind, data, seasons, steady, trend, waves};
use crate::base::{Fault, numbers};
use crate::model::formulas::{Formula, Samples};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Shape {
    pub(super) kind: ShapeKind,
    /// The numbers, in the order of [`ShapeKind::parts`].
    pub(super) parts: Vec<f64>,
    /// The formula of a [`ShapeKind::Formula`].
    pub(super) free: Option<FreeFormula>,
    /// The samples of [`ShapeKind::Data`].
    pub(super) samples: Option<Arc<Samples>>,
}

/// A formula in t, as typed and as parsed.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct FreeFormula {
    pub text: String,
    pub formula: Formula,
}

impl Shape {
    pub fn steady(value: f64) -> Self {
        Self::with_parts(ShapeKind::Steady, vec![value])
    }

    pub(in crate::model) fn with_parts(kind: ShapeKind, parts: Vec<f64>) -> Self {
        Self { kind, parts, free: None, samples: None }
    }

    pub(super) fn free(text: String, formula: Formula) -> Self {
        Self { kind: ShapeKind::Formula, parts: Vec::new(), free: Some(FreeFormula { text, formula }), samples: None }
    }

    /// The samples as they are, or else scaled to have that `mean`, if a factor above 0 does it.
    pub fn of_samples(samples: Arc<Samples>, mean: Option<f64>) -> Self {
        let scale = mean.map(|mean| mean / samples.mean()).filter(|scale| scale.is_normal() && *scale > 0.0);
        let level = 0.0;
        let factor = numbers::round(scale.unwrap_or(1.0), 3);
        Self { kind: ShapeKind::Data, parts: vec![level, factor], free: None, samples: Some(samples) }
    }

    pub fn with_samples(&self, samples: Samples) -> Self {
        Self { samples: Some(Arc::new(samples)), ..self.clone() }
    }

    /// The same shape with other numbers.
    pub(in crate::model) fn with_numbers(&self, parts: Vec<f64>) -> Self {
        Self { parts, ..self.clone() }
    }

    pub fn kind(&self) -> ShapeKind {
        self.kind
    }

    pub fn parts(&self) -> &[f64] {
        &self.parts
    }

    pub fn samples(&self) -> Option<&Arc<Samples>> {
        self.samples.as_ref()
    }

    /// Whether both have sliders, and differ in nothing but where those stand.
    pub(in crate::model) fn has_sliders_of(&self, other: &Self) -> bool {
        self.kind == other.kind && self.samples == other.samples && !self.parts.is_empty()
    }

    /// The role and the number of each part.
    pub(super) fn roles_and_parts(&self) -> impl Iterator<Item = (Role, f64)> {
        self.kind.parts().iter().zip(&self.parts).map(|((_, role), part)| (*role, *part))
    }

    pub fn periods(&self) -> impl Iterator<Item = f64> {
        let of_parts = self.roles_and_parts().filter(|(role, _)| *role == Role::Period).map(|(_, period)| period);
        let of_samples = self.samples.as_ref().and_then(|samples| samples.period);
        of_parts.chain(of_samples)
    }

    /// The value of a steady shape. Any other kind is a fault.
    pub fn number(&self) -> Result<f64, Fault> {
        if self.kind != ShapeKind::Steady {
            return Err(Fault::new("this must be a plain number, which does not vary in time"));
        }
        Ok(self.parts[steady::VALUE])
    }

    /// The value, if it never changes: a wave of no amplitude counts.
    pub fn constant(&self) -> Option<f64> {
        let part = |position: usize| self.parts[position];
        match self.kind {
            ShapeKind::Steady => Some(part(steady::VALUE)),
            ShapeKind::Wave => (part(waves::FIRST.amplitude) == 0.0).then_some(part(waves::MEAN)),
            ShapeKind::TwoWaves => {
                let is_flat = part(waves::FIRST.amplitude) == 0.0 && part(waves::SECOND.amplitude) == 0.0;
                is_flat.then_some(part(waves::MEAN))
            }
            ShapeKind::Seasons => match part(seasons::SHARE) {
                1.0 => Some(part(seasons::ON)),
                0.0 => Some(part(seasons::OFF)),
                _ => (part(seasons::ON) == part(seasons::OFF)).then_some(part(seasons::ON)),
            },
            ShapeKind::Trend => (part(trend::FROM) == part(trend::TO)).then_some(part(trend::FROM)),
            ShapeKind::Data => (part(data::FACTOR) == 0.0).then_some(part(data::LEVEL)),
            ShapeKind::Formula => match self.free {
                Some(FreeFormula { formula: Formula::Number(value), .. }) => Some(value),
                _ => None,
            },
        }
    }

    pub fn set_part(&mut self, index: usize, value: f64) -> Result<(), Fault> {
        let (name, role) = self.kind.parts()[index];
        if let Some(demand) = unmet_demand(role, value) {
            return Err(Fault::new(format!("`{name}` must be {demand}, not {}", numbers::exact(value))));
        }
        self.parts[index] = value;
        Ok(())
    }
}

/// What a part of that `role` must be, if `value` is not so.
fn unmet_demand(role: Role, value: f64) -> Option<&'static str> {
    if !value.is_finite() {
        return Some("a finite number");
    }
    match role {
        Role::Period | Role::Duration if value <= 0.0 => Some("above 0"),
        Role::Share if !(0.0..=1.0).contains(&value) => Some("between 0 and 1"),
        _ => None,
    }
}
