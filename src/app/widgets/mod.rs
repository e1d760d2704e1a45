//! The pieces that panels, the stage and dialogs are built from. They know nothing of the document or of commands.
//!
//! - `style` holds the fonts and colours, `convert` turns a figure's types into egui's, and `paint` draws them.
//! - `slider` with its `track_colouring`, `field`, `range_fields`, `choice_menu` and `inputs` take the user's input.
//! - `slider_block` puts a name and a number box over a slider, and `scale_form` changes its range.
//! - `grid` shows the entries of a vector or a matrix, in the places that `grid_layout` gives them.
//! - `containers` scroll and fold.

mod choice_menu;
pub(super) mod containers;
pub(super) mod convert;
pub(super) mod field;
mod grid;
mod grid_layout;
pub(super) mod inputs;
pub(super) mod paint;
mod range_fields;
mod scale_form;
mod slider;
mod slider_block;
pub(super) mod style;
mod track_colouring;

pub(super) use choice_menu::{Choice, choice_menu};
pub(super) use grid::{Entry, Grid};
pub(super) use grid_layout::GridLayout;
pub(super) use range_fields::range_fields;
pub(super) use scale_form::scale_form;
pub(super) use slider::{KNOB_RADIUS, Slider, Stops, is_slider_focused};
pub(super) use slider_block::{SYMBOL_WIDTH, SliderBlock};
pub(super) use track_colouring::{TrackColouring, paint_stretch};
