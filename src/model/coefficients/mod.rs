//! The course of a coefficient in time: a built-in shape with a slider for each part, a free formula, or data.

mod course;
mod kind;
mod parse;
mod recognise;
mod reshape;
mod shape;
mod text;

pub(crate) use kind::{Role, ShapeKind};
pub(super) use kind::{STEADY_PART, data};
pub(crate) use parse::number_from;
pub(crate) use recognise::small_ratio;
pub(crate) use shape::Shape;
