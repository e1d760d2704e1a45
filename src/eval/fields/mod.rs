//! The values of a program in space, for all cells at once.
//!
//! A *row* holds a field: its value at the left end, in the middle of each cell, and at the right end.
//! In import order: `grid`, `stencils` (derivatives), `blur` (`diffused`), `pointwise` (all other operations),
//! `structure` (what each field reads), `evaluator`, and `resolution` (how many cells the equations need).

mod blur;
mod evaluator;
mod grid;
mod pointwise;
mod resolution;
mod stencils;
mod structure;

pub(crate) use evaluator::FieldEvaluator;
pub(crate) use grid::Grid;
pub(crate) use resolution::{needed_cells, roughness};
pub(crate) use structure::reaches;

pub(super) use resolution::cells_per_length;
