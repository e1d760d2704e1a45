//! Growth when rare.

pub(super) mod growth;
pub(super) mod populations;
