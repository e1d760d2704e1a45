//! A coefficient that is written as a shape with its parts.

use std::sync::Arc;

use super::{Entries, Reader, Written};
use crate::base::Fault;
use crate::model::{Samples, Shape, ShapeKind, number_from};

impl Reader<'_> {
    fn samples(&self, parameter: &str, entries: &Entries) -> Result<Samples, Fault> {
        let (keys, here) = (["parameters", parameter, "repeat"], self.place(&["parameters", parameter]));
        let period = entries.get("repeat").map(|period| self.value(&keys, period, number_from)).transpose()?;
        let name = if let Some(Written::Text(name)) = entries.get("name") { name } else { "data" };
        match (entries.get("times"), entries.get("values")) {
            (Some(Written::List(times)), Some(Written::List(values)))
                if times.len() == values.len() && times.iter().all(|t| t.is_finite()) =>
            {
                let points = times.iter().zip(values).map(|(t, value)| [*t, *value]).collect();
                Samples::new(name, points, period).map_err(|fault| fault.point_at(here))
            }
            _ => Err(Fault::at(
                here,
                format!("`{parameter}` needs two lists of numbers of one length, `times` and `values`"),
            )),
        }
    }

    pub(super) fn shape(&self, parameter: &str, entries: &Entries) -> Result<Shape, Fault> {
        let keys = |part| ["parameters", parameter, part];
        let named = match entries.get("shape") {
            Some(Written::Text(name)) => name.as_str(),
            _ => "",
        };
        let Some(kind) = ShapeKind::ALL.into_iter().chain([ShapeKind::Data]).find(|kind| kind.name() == named) else {
            let fault = Fault::at(self.place(&keys("shape")), format!("`{parameter}` needs a known `shape`"));
            return Err(fault.suggest(named, ShapeKind::ALL.map(ShapeKind::name)));
        };
        let parts: Vec<&str> =
            if kind == ShapeKind::Formula { vec!["formula"] } else { kind.parts().iter().map(|part| part.0).collect() };
        let others = &["shape", "name", "repeat", "times", "values"][..if kind == ShapeKind::Data { 5 } else { 1 }];
        if let Some((stray, _)) =
            entries.0.iter().find(|(name, _)| !others.contains(&name.as_str()) && !parts.contains(&name.as_str()))
        {
            let fault = Fault::at(self.place(&keys(stray)), format!("the shape `{named}` has no part `{stray}`"));
            return Err(fault.suggest(stray, parts));
        }
        let mut shape = match kind {
            ShapeKind::Data => Shape::of_samples(Arc::new(self.samples(parameter, entries)?), None),
            _ => Shape::steady(1.0).reshaped(kind, 0.0, 1.0),
        };
        for (index, part) in parts.into_iter().enumerate() {
            match entries.get(part) {
                Some(written) if kind == ShapeKind::Formula => {
                    shape = self.value(&keys(part), written, Shape::parse_free)?
                }
                Some(written) => self.value(&keys(part), written, |text| shape.set_part(index, number_from(text)?))?,
                None if matches!(part, "phase" | "phase2" | "start" | "level" | "factor") => {}
                None => {
                    return Err(Fault::at(
                        self.place(&keys("shape")),
                        format!("`{parameter}` lacks the part `{part}`"),
                    ));
                }
            }
        }
        Ok(shape)
    }
}
