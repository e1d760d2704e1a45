pub(super) mod field;
pub(super) mod paint;
pub(super) mod slider;
pub(super) mod style;
