//! One description of each plot and of the verdict, laid out once for the window and for files.
//!
//! A [`Plot`] is in the units of its data. Drawing it into a rectangle gives [`Graphic`]s in pixels,
//! which the window paints and the SVG writer spells out.
//!
//! The rooms, in import order:
//! - `scene`: graphics in pixels, colours, fonts, clipping and typeset mathematics.
//! - `chart`: a plot with its axes and keys, and how it is drawn into a rectangle.
//! - `plots`: what each kind of plot shows of a simulation.
//! - `gauge` and `card`: the verdict as graphics.
//! - `thumbnail`: a run as a small picture.

mod card;
mod chart;
mod gauge;
mod plots;
mod scene;
#[cfg(test)]
mod tests;
mod thumbnail;

pub(crate) use card::{CardDrawing, CardLayout};
pub(crate) use chart::{Axis, Bitmap, Drawing, Key, Mark, Plot, Raster, Shading, Stability};
pub(crate) use plots::{HeldAxes, LessonAxes, Subject, arrange, entry_at, entry_name, frame_near, panels, preview};
pub(crate) use scene::{
    Anchor, Color, Fallback, Graphic, Point, Rect, Stroke, Text, Theme, Typeset, dashes, fallbacks, fonts,
};
pub(crate) use thumbnail::Thumbnail;
