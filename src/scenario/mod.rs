//! What a user saves: a model, its settings and the view. Also presets, and reading and writing files.

mod definition;
mod editing;
mod format;
mod lesson;
mod plot_kind;
mod presets;
mod run_table;
#[cfg(test)]
mod tests;
mod user_folders;
mod view;

pub(crate) use definition::Scenario;
pub(crate) use editing::{model_in, templates};
pub(crate) use format::KEYWORD;
pub(crate) use lesson::{Lesson, Step};
pub(crate) use plot_kind::PlotKind;
pub(crate) use presets::{Preset, presets};
pub(crate) use run_table::{Times, write_table};
pub(crate) use user_folders::{AbandonedWork, Preferences, RecoveryFile, UserFolders};
pub(crate) use view::View;
