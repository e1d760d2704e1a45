pub(super) mod dial;
pub(super) mod differences;
pub(super) mod rewrite;
pub(super) mod values;
