//! Tables of measurements: reading them as people save them, and laying them over a run.
//!
//! In import order:
//! - `dates`: dates as numbers of days, and their text
//! - `table`: named columns of numbers, dates or words
//! - `import/`: from a text file or a workbook to a table
//! - `time_column`: which column is the time, and where t = 0 lies in it
//! - `overlay`: a table laid over a run, with the variable that each column counts

mod dates;
mod import;
mod overlay;
mod table;
#[cfg(test)]
mod tests;
mod time_column;

pub(crate) use import::{Conventions, ENDINGS, Unread};
pub(crate) use overlay::Overlay;
pub(crate) use table::{Cells, Column, MAX_CELLS, Table};
