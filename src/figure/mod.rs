//! One description of each plot and of the verdict, laid out once for the window and for files.
//!
//! A [`Plot`] is in the units of its data. Drawing it into a rectangle gives [`Graphic`]s in pixels,
//! which the window paints and the SVG writer spells out.

mod axis;
mod card;
mod clip;
mod coefficients;
mod diagrams;
mod draw;
mod fallbacks;
pub(crate) mod fonts;
mod keys;
mod maths;
mod measured;
pub(crate) mod panels;
mod paths;
mod phase;
mod plot;
mod scene;
mod space;
#[cfg(test)]
mod tests;
mod theme;
mod time_series;

pub(crate) use axis::Axis;
pub(crate) use clip::dashes;
pub(crate) use coefficients::preview;
pub(crate) use draw::Drawing;
pub(crate) use fallbacks::{Fallback, fallbacks};
pub(crate) use maths::Typeset;
pub(crate) use panels::arrange;
pub(crate) use plot::{Key, Plot, Subject};
pub(crate) use scene::{Anchor, Graphic, Point, Rect, Stroke, Text};
pub(crate) use theme::{Color, Theme};
