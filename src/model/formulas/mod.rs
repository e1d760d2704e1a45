pub(super) mod expr;
pub(super) mod formula;
pub(super) mod interval;
pub(super) mod resolve;
pub(super) mod samples;
pub(crate) mod slopes;
pub(super) mod uses;
