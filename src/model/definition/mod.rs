pub(super) mod claims;
pub(super) mod delay;
