//! The scenarios compiled into the program. In import order: `bundled` (their list), `search`, and `claims` (what
//! becomes of a preset's title, notes and lesson once its values are changed).

mod bundled;
mod claims;
mod search;

pub(super) use bundled::load_preset;
pub(crate) use bundled::{LibraryPart, Preset, presets};
pub(crate) use search::search_presets;
