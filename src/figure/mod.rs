//! One description of each plot and of the verdict, laid out once for the window and for files.
//!
//! A [`Plot`] is in the units of its data. Drawing it into a rectangle gives [`Shape`]s in pixels,
//! which the window paints and the SVG writer spells out.

mod animation;
mod axis;
mod card;
mod clip;
mod coefficients;
mod diagrams;
mod draw;
mod export;
pub(crate) mod fonts;
mod formats;
mod keys;
mod maths;
mod measured;
mod page;
mod panels;
mod paper;
mod paths;
mod phase;
mod plot;
mod scene;
mod space;
mod svg;
#[cfg(test)]
mod tests;
mod theme;
mod time_series;
mod typefaces;
mod verdict;

pub(crate) use animation::Animation;
pub(crate) use axis::Axis;
pub(crate) use clip::dashes;
pub(crate) use coefficients::preview;
pub(crate) use draw::Drawing;
pub(crate) use export::{Export, Look, Picture, Shot};
pub(crate) use maths::Typeset;
pub(crate) use panels::arrange;
pub(crate) use paper::Paper;
pub(crate) use plot::{Plot, Subject};
pub(crate) use scene::{Anchor, Point, Rect, Shape, Stroke, Text};
pub(crate) use theme::{Color, Theme};
pub(crate) use typefaces::{Fallback, fallbacks};
pub(crate) use verdict::{Card, mark, meaning};
