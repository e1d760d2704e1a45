//! Shows what was understood of a table, and lets each part of that be changed. In import order:
//!
//! - `file_menus`: the sheet, the encoding and the header, for which the file is read again
//! - `role_menu` and `preview`: the first rows, under the role of each column
//! - `summary`: what is drawn, and what was left out
//! - `dialog`: all of these

mod dialog;
mod file_menus;
mod preview;
mod role_menu;
mod summary;

pub(crate) use dialog::TableDialog;
