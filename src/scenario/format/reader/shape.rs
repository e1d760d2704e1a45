//! A coefficient that is written as a shape with its parts.

use std::sync::Arc;

use super::locator::KeyLocator;
use crate::base::Fault;
use crate::model::{Samples, Shape, ShapeKind, number_from};
use crate::scenario::format::value::{Entries, SAMPLE_KEYS, StoredValue};

/// The parts that keep their defaults if a file leaves them out.
const OPTIONAL_PARTS: [&str; 5] = ["phase", "phase2", "start", "level", "factor"];

pub(super) fn read_shape(locator: &KeyLocator<'_>, parameter: &str, entries: &Entries) -> Result<Shape, Fault> {
    let reader = ShapeReader { locator, parameter, entries };
    let kind = reader.kind()?;
    if kind == ShapeKind::Formula { reader.formula() } else { reader.shape_of_parts(kind) }
}

struct ShapeReader<'a> {
    locator: &'a KeyLocator<'a>,
    parameter: &'a str,
    entries: &'a Entries,
}

impl<'a> ShapeReader<'a> {
    fn keys(&self, part: &'a str) -> [&'a str; 3] {
        ["parameters", self.parameter, part]
    }

    fn text(&self, key: &str) -> Option<&'a str> {
        match self.entries.get(key) {
            Some(StoredValue::Text(text)) => Some(text),
            _ => None,
        }
    }

    fn kind(&self) -> Result<ShapeKind, Fault> {
        let name = self.text("shape").unwrap_or_default();
        let mut kinds = ShapeKind::ALL.into_iter().chain([ShapeKind::Data]);
        kinds.find(|kind| kind.name() == name).ok_or_else(|| {
            let fault = self.locator.fault(&self.keys("shape"), format!("`{}` needs a known `shape`", self.parameter));
            fault.suggest(name, ShapeKind::ALL.map(ShapeKind::name))
        })
    }

    fn refuse_unknown_keys(&self, kind: ShapeKind, parts: &[&str]) -> Result<(), Fault> {
        for (key, _) in &self.entries.0 {
            let key = key.as_str();
            let is_sample_key = kind == ShapeKind::Data && SAMPLE_KEYS.contains(&key);
            if key != "shape" && !is_sample_key && !parts.contains(&key) {
                let message = format!("the shape `{}` has no part `{key}`", kind.name());
                return Err(self.locator.fault(&self.keys(key), message).suggest(key, parts.iter().copied()));
            }
        }
        Ok(())
    }

    fn missing(&self, part: &str) -> Fault {
        self.locator.fault(&self.keys("shape"), format!("`{}` lacks the part `{part}`", self.parameter))
    }

    fn formula(&self) -> Result<Shape, Fault> {
        self.refuse_unknown_keys(ShapeKind::Formula, &["formula"])?;
        let formula = self.entries.get("formula").ok_or_else(|| self.missing("formula"))?;
        self.locator.read_formula(&self.keys("formula"), formula, Shape::parse_free)
    }

    fn shape_of_parts(&self, kind: ShapeKind) -> Result<Shape, Fault> {
        let parts: Vec<&str> = kind.parts().iter().map(|(name, _)| *name).collect();
        self.refuse_unknown_keys(kind, &parts)?;
        let mut shape = if kind == ShapeKind::Data {
            Shape::of_samples(Arc::new(self.samples()?), None)
        } else {
            Shape::steady(1.0).reshaped(kind, 0.0, 1.0)
        };
        for (index, part) in parts.into_iter().enumerate() {
            if let Some(value) = self.entries.get(part) {
                self.locator.read_formula(&self.keys(part), value, |text| shape.set_part(index, number_from(text)?))?;
            } else if !OPTIONAL_PARTS.contains(&part) {
                return Err(self.missing(part));
            }
        }
        Ok(shape)
    }

    fn samples(&self) -> Result<Samples, Fault> {
        let period = match self.entries.get("repeat") {
            Some(period) => Some(self.locator.read_formula(&self.keys("repeat"), period, number_from)?),
            None => None,
        };
        let keys = ["parameters", self.parameter];
        let Some(points) = self.points() else {
            let message =
                format!("`{}` needs two lists of numbers of one length, `times` and `values`", self.parameter);
            return Err(self.locator.fault(&keys, message));
        };
        self.locator.locate(&keys, Samples::new(self.text("name").unwrap_or("data"), points, period))
    }

    fn points(&self) -> Option<Vec<[f64; 2]>> {
        let (StoredValue::List(times), StoredValue::List(values)) =
            (self.entries.get("times")?, self.entries.get("values")?)
        else {
            return None;
        };
        if times.len() != values.len() || !times.iter().all(|t| t.is_finite()) {
            return None;
        }
        Some(times.iter().zip(values).map(|(t, value)| [*t, *value]).collect())
    }
}
