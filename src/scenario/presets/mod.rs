//! The scenarios compiled into the program.

mod bundled;

pub(super) use bundled::load_preset;
pub(crate) use bundled::{Preset, presets};
