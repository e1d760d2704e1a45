pub(super) mod advance;
pub(super) mod failure;
