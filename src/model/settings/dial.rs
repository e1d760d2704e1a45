//! One slider of a coefficient, as something to vary.

use std::f64::consts::PI;

use crate::base::numbers::{round, round_up};
use crate::base::{Fault, Rich};
use crate::model::coefficients::{Role, STEADY_PART, Shape, ShapeKind, data};
use crate::model::definition::{Model, Settings};

/// A horizon of 0 would leave the sliders of a trend without a range.
const MIN_UNTIL: f64 = 1e-9;
/// The ends of a period's slider, as multiples of the period as loaded.
const PERIOD_MULTIPLES: [f64; 2] = [0.05, 10.0];
/// The slider of a factor ends near twice its size, which must be above 0 and stay finite.
const MIN_FACTOR: f64 = 1e-300;
const MAX_FACTOR: f64 = 1e300;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Dial {
    pub parameter: usize,
    /// The name of the part. `value` makes the parameter steady, whatever its shape.
    pub part: &'static str,
}

/// A dial with the range that it runs over.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sweep {
    pub dial: Dial,
    pub range: [f64; 2],
    /// The scale is logarithmic: equal lengths are equal factors.
    pub log: bool,
}

impl Dial {
    /// The dial that `NAME` or `NAME.PART` means.
    pub fn named(model: &Model, target: &str) -> Result<Self, Fault> {
        let (name, part) = target.split_once('.').unwrap_or((target, STEADY_PART));
        let parameter = model.parameter_index(name)?;
        match ShapeKind::part_names().find(|known| *known == part) {
            Some(part) => Ok(Self { parameter, part }),
            None => Err(Fault::new(format!("no shape has a part `{part}`")).suggest(part, ShapeKind::part_names())),
        }
    }

    /// The dials that `settings` has sliders for.
    pub fn all(settings: &Settings) -> Vec<Self> {
        let mut dials = Vec::new();
        for (parameter, shape) in settings.parameters.iter().enumerate() {
            for (part, _) in shape.kind().parts() {
                dials.push(Self { parameter, part });
            }
        }
        dials
    }

    /// Whether it stands for the whole parameter, as one steady number.
    pub fn is_steady(self) -> bool {
        self.part == STEADY_PART
    }

    pub fn name(self, model: &Model) -> String {
        let name = &model.parameters[self.parameter].name;
        if self.is_steady() { name.clone() } else { format!("{name}.{}", self.part) }
    }

    /// Its symbol, and its part if it has several.
    pub fn symbol(self, model: &Model) -> Rich {
        let symbol = model.parameters[self.parameter].symbol.clone();
        if self.is_steady() { symbol } else { symbol + ", " + self.part }
    }

    /// Its label in words, and then its symbol.
    pub fn heading(self, model: &Model) -> Rich {
        Rich::plain(format!("{} ", model.parameters[self.parameter].label).trim_start()) + &self.symbol(model)
    }

    pub fn value(self, settings: &Settings) -> Option<f64> {
        let shape = &settings.parameters[self.parameter];
        shape.kind().position_of(self.part).map(|position| shape.parts()[position])
    }

    pub fn set(self, model: &Model, settings: &mut Settings, value: f64) -> Result<(), Fault> {
        let mut shape =
            if self.is_steady() { Shape::steady(value) } else { settings.parameters[self.parameter].clone() };
        shape.set_named(self.part, value)?;
        settings.set_shape(model, self.parameter, shape)
    }

    /// Its slider's range. That hangs on `home`, the shape as loaded, so it never moves under the pointer.
    pub fn sweep(self, model: &Model, home: &Shape, until: f64) -> Sweep {
        let [low, high] = model.parameters[self.parameter].range;
        let until = until.max(MIN_UNTIL);
        let period = home.periods().next().unwrap_or(1.0);
        let role =
            home.kind().parts().iter().find(|(name, _)| *name == self.part).map_or(Role::Level, |(_, role)| *role);
        let range = match role {
            Role::Level => [low, high],
            Role::Amplitude => [0.0, 0.5 * (high - low)],
            Role::Period => PERIOD_MULTIPLES.map(|multiple| round(round_up(period) * multiple, 1)),
            Role::Factor => [0.0, round_up(2.0 * home.parts()[data::FACTOR].abs().clamp(MIN_FACTOR, MAX_FACTOR))],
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
            _ if self.log => round(low * (high / low).powf(share), 15),
            _ => round(low + share * (high - low), 15),
        }
    }

    /// `count` values, with both ends.
    pub fn values(self, count: usize) -> Vec<f64> {
        (0..count).map(|index| self.at(index as f64 / (count.max(2) - 1) as f64)).collect()
    }
}
