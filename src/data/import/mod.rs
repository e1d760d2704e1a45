//! From a file to a table. Its steps, in import order:
//!
//! - `options`: what the user says about a file
//! - `gap`, `measurement` and `cell`: what one cell says
//! - `grid`: a file as rows of cells
//! - `records`, `separator` and `delimited`: the grid of a text file
//! - `workbook/`: the grids of a workbook
//! - `body` and `header`: the rows of values in a grid, and the names above them
//! - `raw_column`, `across` and `structure`: the cells of each column, whichever way the time runs
//! - `conventions`: decimal commas, and the order of day and month
//! - `column_type` and `columns`: the type and the values of each column
//! - `sheet_choice`: the sheet that holds the table
//! - `file`: all of these, for a file of any kind

mod across;
mod body;
mod cell;
mod column_type;
mod columns;
mod conventions;
mod delimited;
mod file;
mod gap;
mod grid;
mod header;
mod measurement;
mod options;
mod raw_column;
mod records;
mod separator;
mod sheet_choice;
mod structure;
mod workbook;

pub(crate) use conventions::Unread;
pub(crate) use file::{Container, ENDINGS, Import};
pub(crate) use options::{ReadOptions, TimeDirection};
