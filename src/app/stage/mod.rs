//! The middle of the window: the verdict, and the plots under it.
//!
//! `layout` places the `verdict`, a header (`headers`) and a `plot_view` for each plot, the `timeline` and the
//! `banner`. `zoom` and `auto_range` decide what part of each plot is in view. Pointing at a plot reads it (`hover`,
//! into a `readout`), and clicking or dragging edits the scenario (`gestures`).

mod auto_range;
mod axis_menus;
mod banner;
mod curves_menu;
mod gestures;
mod headers;
mod hover;
mod layout;
mod mark_meanings;
mod plot_view;
mod readout;
mod timeline;
mod verdict;
mod why;
mod zoom;

pub(super) use layout::{Stage, StageInput};
