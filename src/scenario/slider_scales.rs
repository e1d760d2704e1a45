//! The ranges that the user has given to sliders.

use super::axes::checked_range;
use crate::base::Fault;
use crate::model::{Dial, Model};

/// A logarithmic slider cannot begin at 0, so it begins at this share of its end.
const LOG_START: f64 = 1e-3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum SliderId {
    Dial(Dial),
    /// The start of the state with this index.
    Start(usize),
}

impl SliderId {
    /// The slider that `r`, `r.amplitude` or `x(0)` means.
    pub(super) fn named(model: &Model, name: &str) -> Result<Self, Fault> {
        match name.strip_suffix("(0)") {
            Some(state) => model.state_index(state).map(Self::Start),
            None => Dial::named(model, name).map(Self::Dial),
        }
    }

    pub(super) fn name(self, model: &Model) -> String {
        match self {
            Self::Dial(dial) => dial.name(model),
            Self::Start(state) => format!("{}(0)", model.states[state].name),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SliderScale {
    pub range: [f64; 2],
    /// Whether equal lengths are equal factors.
    pub log: bool,
}

impl SliderScale {
    pub fn new(range: [f64; 2], log: bool) -> Result<Self, Fault> {
        let [low, high] = checked_range(range)?;
        if log && low <= 0.0 {
            return Err(Fault::new("a logarithmic slider must begin above 0"));
        }
        if log && (high / low).is_infinite() {
            return Err(Fault::new("the ends of this range are too far apart"));
        }
        Ok(Self { range, log })
    }

    /// The same, made logarithmic. Fails if nothing of the range is above 0.
    pub fn logarithmic(self) -> Result<Self, Fault> {
        let [low, high] = self.range;
        Self::new([if low > 0.0 { low } else { LOG_START * high }, high], true)
    }
}
