//! Scenario files, which are written in RON. `docs/scenarios.md` describes them for users.
//!
//! In import order: `value` (a number, a formula or a shape), `layout` (the fields of a file), `reader/`, `data_writer`
//! and `writer`, and `picture` (the scenario that an exported figure carries).

mod data_writer;
mod layout;
mod picture;
mod reader;
mod value;
mod writer;

pub(crate) use picture::KEYWORD;
pub(super) use picture::{scenario_in_png, scenario_in_svg};
pub(super) use reader::{read_scenario, read_summary};
pub(super) use writer::write_scenario;
