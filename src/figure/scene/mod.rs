//! Graphics in pixels.

pub(super) mod clip;
pub(super) mod fallbacks;
pub(crate) mod fonts;
pub(super) mod graphic;
pub(super) mod maths;
pub(super) mod theme;
