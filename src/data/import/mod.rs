//! From a file to a table. Its steps, in import order:
//!
//! - `cell`: what one cell says
//! - `grid`: a file as rows of cells
//! - `records`, `separator` and `delimited`: the grid of a text file
//! - `workbook`: the grid of an `.xlsx` file
//! - `layout`: the header and the body in a grid
//! - `conventions`: decimal commas, and the order of day and month
//! - `columns`: the name and the type of each column
//! - `file`: all of these, for a file of any kind

mod cell;
mod columns;
mod conventions;
mod delimited;
mod file;
mod grid;
mod layout;
mod records;
mod separator;
mod workbook;

#[cfg(test)]
pub(super) use columns::columns_of;
pub(crate) use conventions::{Conventions, Unread};
#[cfg(test)]
pub(super) use delimited::grid_of_text;
pub(crate) use file::ENDINGS;
