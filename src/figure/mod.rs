//! One description of each plot and of the verdict, laid out once for the window and for files.
//!
//! A [`Plot`] is in the units of its data. Drawing it into a rectangle gives [`Graphic`]s in pixels,
//! which the window paints and the SVG writer spells out.

mod card;
mod chart;
mod plots;
mod scene;
#[cfg(test)]
mod tests;

pub(crate) use chart::axis::Axis;
pub(crate) use chart::draw::Drawing;
pub(crate) use chart::plot::{Key, Plot, Subject};
pub(crate) use plots::coefficients::preview;
pub(crate) use plots::panels::{self, arrange};
pub(crate) use scene::{
    Anchor, Color, Fallback, Graphic, Point, Rect, Stroke, Text, Theme, Typeset, dashes, fallbacks, fonts,
};
