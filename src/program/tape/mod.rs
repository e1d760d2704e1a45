pub(super) mod builder;
pub(super) mod staged;
