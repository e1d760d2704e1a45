//! From a file to a table.

pub(super) mod cell;
pub(super) mod grid;
pub(super) mod layout;
