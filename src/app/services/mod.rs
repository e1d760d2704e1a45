pub(super) mod autosave;
pub(super) mod files;
