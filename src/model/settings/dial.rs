//! One slider of a coefficient, as something to vary.

use std::f64::consts::PI;

use crate::base::numbers::{round, round_up};
use crate::base::{Fault, Rich};
use crate::model::{Model, Role, Settings, Shape, ShapeKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Dial {
    pub parameter: usize,
    /// `value` makes the parameter steady, whatever its shape.
    pub part: &'static str,
}

/// A dial with the range that it runs over.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sweep {
    pub dial: Dial,
    pub range: [f64; 2],
    /// Equal lengths are equal factors.
    pub log: bool,
}

impl Dial {
    /// `NAME` or `NAME.PART`.
    pub fn named(model: &Model, target: &str) -> Result<Self, Fault> {
        let (name, part) = target.split_once('.').unwrap_or((target, "value"));
        let parts = ShapeKind::part_names;
        let parameter = model.parameter_index(name)?;
        let unknown = || Fault::new(format!("no shape has a part `{part}`")).suggest(part, parts());
        Ok(Self { parameter, part: parts().find(|known| *known == part).ok_or_else(unknown)? })
    }

    /// Those that `settings` has sliders for.
    pub fn all(settings: &Settings) -> Vec<Self> {
        let shapes = settings.parameters.iter().enumerate();
        shapes
            .flat_map(|(parameter, shape)| shape.kind().parts().iter().map(move |(part, _)| Self { parameter, part }))
            .collect()
    }

    pub fn name(self, model: &Model) -> String {
        let name = &model.parameters[self.parameter].name;
        if self.part == "value" { name.clone() } else { format!("{name}.{}", self.part) }
    }

    /// Its symbol, and its part if it has several.
    pub fn symbol(self, model: &Model) -> Rich {
        let symbol = model.parameters[self.parameter].symbol.clone();
        if self.part == "value" { symbol } else { symbol + ", " + self.part }
    }

    pub fn heading(self, model: &Model) -> Rich {
        Rich::plain(format!("{} ", model.parameters[self.parameter].label).trim_start()) + &self.symbol(model)
    }

    fn place(self, shape: &Shape) -> Option<usize> {
        shape.kind().parts().iter().position(|(part, _)| *part == self.part)
    }

    pub fn value(self, settings: &Settings) -> Option<f64> {
        let shape = &settings.parameters[self.parameter];
        self.place(shape).map(|index| shape.parts()[index])
    }

    pub fn set(self, model: &Model, settings: &mut Settings, value: f64) -> Result<(), Fault> {
        let mut shape =
            if self.part == "value" { Shape::steady(value) } else { settings.parameters[self.parameter].clone() };
        shape.set_named(self.part, value)?;
        settings.set_shape(model, self.parameter, shape)
    }

    /// Its slider's range. That hangs on `home`, the shape as loaded, so it never moves under the pointer.
    pub fn sweep(self, model: &Model, home: &Shape, until: f64) -> Sweep {
        let ([low, high], until) = (model.parameters[self.parameter].range, until.max(1e-9));
        let period = home.periods().next().unwrap_or(1.0);
        let role = self.place(home).map_or(Role::Level, |index| home.kind().parts()[index].1);
        let range = match role {
            Role::Level => [low, high],
            Role::Amplitude => [0.0, 0.5 * (high - low)],
            Role::Period => [0.05, 10.0].map(|factor| round(round_up(period) * factor, 1)),
            Role::Factor => [0.0, round_up(2.0 * home.parts()[1].abs().clamp(1e-300, 1e300))],
            Role::Phase => [-PI, PI],
            Role::Share => [0.0, 1.0],
            Role::Shift => [0.0, period],
            Role::Moment => [0.0, until],
            Role::Duration => [until / 100.0, until * 2.0],
        };
        Sweep { dial: self, range, log: role == Role::Period }
    }
}

impl Sweep {
    /// The value at a share of the way. The ends are exact, and a round value stays round.
    pub fn at(self, share: f64) -> f64 {
        let [low, high] = self.range;
        match share {
            ..=0.0 => low,
            1.0.. => high,
            _ => round(if self.log { low * (high / low).powf(share) } else { low + share * (high - low) }, 15),
        }
    }

    /// `count` values, with both ends.
    pub fn values(self, count: usize) -> Vec<f64> {
        (0..count).map(|index| self.at(index as f64 / (count.max(2) - 1) as f64)).collect()
    }
}
