//! Tables of measurements: reading them as people save them, and laying them over a run.
//!
//! In import order:
//! - `dates`: dates as numbers of days, and their text
//! - `vocabulary` and `name`: what the name of a column says
//! - `table`: named columns of numbers, dates or words
//! - `import/`: from a text file or a workbook to a table
//! - `calendar`: one time from columns of year, month and day
//! - `time_column`: which column is the time, and where t = 0 lies in it
//! - `overlay`: a table laid over a run, with the role of each column
//! - `points`: what an overlay draws
//! - `candidates`, `matching` and `guesses`: the roles that the names suggest
//! - `remarks`: what an overlay leaves out

mod calendar;
mod candidates;
mod dates;
mod guesses;
mod import;
mod matching;
mod name;
mod overlay;
mod points;
mod remarks;
mod table;
#[cfg(test)]
mod tests;
mod time_column;
mod vocabulary;

pub(crate) use guesses::{choose_species_column, draw_lone_variable, lay_over};
pub(crate) use import::{Container, ENDINGS, Import, ReadOptions, TimeDirection, Unread};
pub(crate) use overlay::{Counts, Overlay, Role, RowFilter, Species};
pub(crate) use points::{Point, paired_points, points_of, samples_of};
pub(crate) use remarks::{Remedy, has_points, remarks_on};
pub(crate) use table::{Cells, Column, Label, MAX_SAVED_CELLS, Table};
pub(crate) use time_column::unreadable_times;
