//! What every kind of workbook offers.

use std::fmt::Display;

use crate::base::Fault;
use crate::data::import::grid::Grid;

pub(in crate::data::import) struct Sheet {
    pub name: String,
    pub is_visible: bool,
}

pub(in crate::data::import) trait Workbook {
    /// The sheets that have cells, in the order of their tabs.
    fn sheets(&self) -> Vec<Sheet>;

    /// The cells of the sheet with this name. Messages call it `origin`.
    fn grid(&mut self, sheet: &str, origin: &str) -> Result<Grid, Fault>;
}

pub(super) fn damaged(origin: &str, error: impl Display) -> Fault {
    Fault::new(format!("{origin} cannot be read as a workbook: {error}"))
}
