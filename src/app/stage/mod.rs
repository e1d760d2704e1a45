//! The middle of the window: the verdict, and the plots under it.
//!
//! `layout` places the `verdict` with its `why`, a header (`headers`, with the `curves_menu`) and a `plot_view` (with
//! its `textures`) for each plot, the `timeline` and the `run_status`. `zoom`, `auto_range` and the `axis_menus` decide
//! what part of each plot is in view. Pointing at a plot reads it (`hover`, into a `readout`) or explains it
//! (`mark_meanings`), and clicking or dragging edits the scenario (`gestures`, and in space `sketch`).

mod auto_range;
mod axis_menus;
mod curves_menu;
mod gestures;
mod headers;
mod hover;
mod layout;
mod mark_meanings;
mod plot_view;
mod readout;
mod run_status;
mod sketch;
mod textures;
mod timeline;
mod verdict;
mod why;
mod zoom;

pub(super) use layout::{Stage, StageInput};
