//! Writes an `.ode` file as a model that means what it means to XPPAUT. In import order:
//!
//! - `functions`: XPPAUT's functions
//! - `names`: the name in the model of each definition
//! - `terms`: formulas
//! - `sums`: `sum` and `shift`, written out
//! - `definitions`, `events` and `options`: each kind of line
//! - `translation`: the whole model

mod definitions;
mod events;
mod functions;
mod names;
mod options;
mod sums;
mod terms;
mod translation;

pub(crate) use translation::{ValueSet, translate_ode};
