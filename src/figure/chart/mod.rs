//! A plot in the units of its data, and its drawing.

pub(super) mod axis;
pub(super) mod draw;
pub(super) mod keys;
pub(super) mod plot;
pub(super) mod tags;
