//! The modal dialogs inside the window. At most one [`Dialog`] is open at a time.
//!
//! `dialog` draws the frame around one of `export` with its `export_preview`, `path`, `table/`, the short `questions`,
//! and `help`, which each end in a row of `buttons`; or around the `library`.

mod buttons;
mod dialog;
mod export;
mod export_preview;
mod help;
mod library;
mod path;
mod questions;
mod table;

pub(super) use dialog::Dialog;
pub(super) use export::ExportDialog;
pub(super) use library::Library;
pub(super) use path::PathDialog;
pub(super) use table::TableDialog;
