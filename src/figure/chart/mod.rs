//! A [`Plot`] in the units of its data, and how it becomes a [`Drawing`] in pixels.
//! Nothing here knows of models or runs.
//!
//! `calendar`, `axis`, `shading` and `plot` describe it. `drawing` maps its data to pixels, and `raster` its shading.
//! `signs`, `keys`, `color_key`, `grid`, `labels`, `error_bars`, `generations`, `curves`, `network` and `marks` each draw
//! one part, and `draw` puts the parts together.

mod axis;
mod calendar;
mod color_key;
mod curves;
mod draw;
mod drawing;
mod error_bars;
mod generations;
mod grid;
mod keys;
mod labels;
mod marks;
mod network;
mod plot;
mod raster;
mod shading;
mod signs;

pub(crate) use axis::Axis;
pub(super) use axis::Dimension;
pub(crate) use calendar::Calendar;
pub(crate) use drawing::Drawing;
pub(super) use plot::{Curve, CurveStyle, Guide, KeyEntry, Node, RangeChooser, Strip};
pub(crate) use plot::{Key, Mark, Plot, Stability};
pub(crate) use raster::{Bitmap, Raster};
pub(crate) use shading::Shading;
pub(super) use shading::{Cloud, Heat, Nodes};
