//! The names and the ranges that the user has given to axes.

use super::plot_kind::PlotKind;
use crate::base::Fault;

/// Beyond this, the width of a range could overflow.
const LARGEST_END: f64 = 1e299;
/// A range must be wider than this share of its ends, or rounding would show in the ticks.
const LEAST_RELATIVE_WIDTH: f64 = 1e-9;
const LEAST_WIDTH: f64 = 1e-280;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Direction {
    Across,
    Up,
}

impl Direction {
    /// Both directions, in the order of a point's coordinates.
    pub const BOTH: [Self; 2] = [Self::Across, Self::Up];

    /// This direction's half of a point, or of a pair of axes.
    pub fn of<T>(self, [across, up]: &[T; 2]) -> &T {
        match self {
            Self::Across => across,
            Self::Up => up,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Across => "across",
            Self::Up => "up",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct AxisId {
    pub plot: PlotKind,
    pub direction: Direction,
}

impl AxisId {
    pub const TIME: Self = Self { plot: PlotKind::Time, direction: Direction::Across };

    pub fn is_time(self) -> bool {
        self.plot.runs_in_time() && self.direction == Direction::Across
    }

    /// Such an axis has the range of its slider.
    pub fn is_slider(self) -> bool {
        self.plot == PlotKind::Map || (self.plot.is_diagram() && self.direction == Direction::Across)
    }

    /// The plots that run in time share that axis.
    pub(super) fn shared(self) -> Self {
        if self.is_time() { Self::TIME } else { self }
    }

    /// `range`, if this axis can be locked to it.
    pub fn checked_range(self, range: [f64; 2]) -> Result<[f64; 2], Fault> {
        if self.is_slider() {
            return Err(Fault::new("this axis has the range of its slider"));
        }
        if self.is_time() && range[0] < 0.0 {
            return Err(Fault::new("a run has nothing to show before t = 0"));
        }
        checked_range(range)
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct AxisChoice {
    /// Empty for the usual name.
    pub name: String,
    /// The lowest and the highest value, if the axis is locked.
    pub range: Option<[f64; 2]>,
}

/// `range`, if an axis or a slider can run over it.
pub(super) fn checked_range(range @ [low, high]: [f64; 2]) -> Result<[f64; 2], Fault> {
    if !range.iter().all(|end| end.abs() <= LARGEST_END) {
        return Err(Fault::new("the ends of a range must lie between -1e299 and 1e299"));
    }
    if low >= high {
        return Err(Fault::new("a range must end above where it begins"));
    }
    if high - low <= (LEAST_RELATIVE_WIDTH * low.abs().max(high.abs())).max(LEAST_WIDTH) {
        return Err(Fault::new("the ends of this range are too close together"));
    }
    Ok(range)
}
