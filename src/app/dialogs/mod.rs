pub(super) mod dialog;
pub(super) mod export;
