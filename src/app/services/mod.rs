//! Work that is done off the window's thread. Each service answers with a command, through a [`CommandSender`].
//!
//! - `files` opens, saves and exports, with the `file_picker` and an `export_task` for each export.
//! - `autosave` keeps the preferences and the recovery file. `last_state` tells it what the next start needs.
//! - `draft_parser` and `file_watcher` follow the model's text, in the editor and on disk.
//! - `font_search` finds fonts for the characters that the bundled ones lack.
//! - `lesson_survey` runs a lesson's steps, for axes that hold them all.
//! - `thumbnails` runs each preset, for its picture in the library.

mod autosave;
mod command_sender;
mod draft_parser;
mod export_task;
mod file_picker;
mod file_watcher;
mod files;
mod font_search;
mod last_state;
mod lesson_survey;
mod thumbnails;

pub(super) use autosave::Autosave;
pub(super) use command_sender::CommandSender;
pub(super) use draft_parser::DraftParser;
pub(super) use export_task::ExportTask;
#[cfg(test)]
pub(super) use file_picker::PickerAnswer;
pub(super) use file_picker::{FilePicker, system_picker};
pub(super) use file_watcher::ModelFileWatcher;
pub(super) use files::FileService;
pub(super) use font_search::FontSearch;
pub(super) use last_state::LastState;
pub(super) use lesson_survey::LessonSurvey;
pub(super) use thumbnails::{make_thumbnails, thumbnail};
