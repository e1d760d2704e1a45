//! What the user says about a file. All else is found out from the file.

use encoding_rs::Encoding;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct ReadOptions {
    pub sheet: Option<String>,
    pub encoding: Option<&'static Encoding>,
    /// The line, or the row of a sheet, that has the names of the columns.
    pub header_line: Option<usize>,
    pub direction: Option<TimeDirection>,
    pub decimal_comma: Option<bool>,
    pub day_first: Option<bool>,
}

/// The way in which time runs in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TimeDirection {
    /// Each row has a time.
    Down,
    /// Each column has a time, in the header.
    Across,
}
