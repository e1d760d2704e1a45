//! A run in space, by the method of lines. The *unknowns* are the cells of the first state, then those of the
//! second, and so on.
//!
//! In import order: `layout` (the grid, and the start on it), `equations` (what the implicit method and the pulses
//! work on), `checks` (what can go wrong in space), `advance` (one step), and `interface` (the `Run`).

mod advance;
mod checks;
mod equations;
mod interface;
mod layout;

pub(super) use advance::SpaceRun;
pub(super) use layout::grid_of;
