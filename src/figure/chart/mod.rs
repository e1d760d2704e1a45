//! A plot in the units of its data, and its drawing.

mod axis;
mod draw;
mod keys;
mod plot;
mod tags;

pub(crate) use axis::Axis;
pub(super) use axis::Dimension;
pub(crate) use draw::Drawing;
pub(crate) use plot::Plot;
pub(super) use plot::{Curve, CurveStyle, Guide, Key, KeyEntry, Mark, RangeChooser, Tendency};
