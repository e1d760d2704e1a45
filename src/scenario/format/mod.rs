//! Scenario files.

mod layout;
pub(super) mod picture;
pub(super) mod reader;
pub(super) mod writer;
