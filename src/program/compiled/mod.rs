pub(super) mod timing;
pub(super) mod vanishing;
