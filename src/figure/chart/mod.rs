//! A [`Plot`] in the units of its data, and how it becomes a [`Drawing`] in pixels.
//! Nothing here knows of models or runs.
//!
//! `calendar`, `axis` and `plot` describe it, and `drawing` maps its data to pixels. `signs`, `keys`, `grid`, `labels`,
//! `error_bars`, `curves`, `network` and `marks` each draw one part, and `draw` puts the parts together.

mod axis;
mod calendar;
mod curves;
mod draw;
mod drawing;
mod error_bars;
mod grid;
mod keys;
mod labels;
mod marks;
mod network;
mod plot;
mod signs;

pub(crate) use axis::Axis;
pub(super) use axis::Dimension;
pub(crate) use calendar::Calendar;
pub(crate) use drawing::Drawing;
pub(super) use plot::{Curve, CurveStyle, Guide, KeyEntry, Node, RangeChooser};
pub(crate) use plot::{Key, Mark, Plot, Stability};
