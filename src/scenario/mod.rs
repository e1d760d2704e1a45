//! What a user saves: a model, its settings and the view.
//!
//! In import order:
//! - `crowds`, `plot_kind`, `axes`, `slider_scales`, `shades`, `time_unit`, `view` and `lesson`: the parts of a scenario
//! - `definition`: `Scenario` itself, and how it is run
//! - `plot_list`: which plots it shows
//! - `format/`: the layout of a scenario file, its reader and writer, and pictures that carry one
//! - `presets/`: the scenarios compiled into the program, and when their titles hold
//! - `editing` and `ode`: scenarios of the user's own models
//! - `files` and `run_table`: opening and saving, and a run's numbers as CSV
//! - `user_folders/`: preferences, and copies of unsaved work

mod axes;
mod crowds;
mod definition;
mod editing;
mod files;
mod format;
mod lesson;
mod ode;
mod plot_kind;
mod plot_list;
mod presets;
mod run_table;
mod shades;
mod slider_scales;
#[cfg(test)]
mod tests;
mod time_unit;
mod user_folders;
mod view;

pub(crate) use axes::{AxisChoice, AxisId, Direction};
pub(crate) use crowds::{CurveGroup, MOST_MEMBERS_APART, variable_families};
pub(crate) use definition::Scenario;
pub(crate) use editing::templates;
pub(crate) use files::{is_built_in, model_in};
pub(crate) use format::KEYWORD;
pub(crate) use lesson::{Lesson, Step, changes_between};
pub(crate) use plot_kind::PlotKind;
pub(crate) use presets::{LibraryPart, Preset, presets, search_presets};
pub(crate) use run_table::{Times, coarse_grid_warning, write_table};
pub(crate) use slider_scales::{SliderId, SliderScale};
pub(crate) use time_unit::TimeUnit;
pub(crate) use user_folders::{AbandonedWork, Preferences, RecoveryFile, UserFolders};
pub(crate) use view::View;
