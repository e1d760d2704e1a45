//! Graphics in pixels, with y downwards, and what it takes to make them: colours, fonts, clipping
//! and typeset mathematics. Nothing here knows of plots.

pub(super) mod clip;
mod fallbacks;
pub(crate) mod fonts;
mod geometry;
mod graphic;
mod maths;
mod outlines;
pub(super) mod ramp;
mod theme;

pub(crate) use clip::dashes;
pub(crate) use fallbacks::{Fallback, fallbacks};
pub(crate) use geometry::{Point, Rect};
pub(crate) use graphic::{Anchor, Graphic, Stroke, Text};
pub(crate) use maths::Typeset;
pub(crate) use ramp::Ramp;
pub(crate) use theme::{Color, Theme, Tint};
