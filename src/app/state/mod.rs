pub(super) mod command;
pub(super) mod document;
pub(super) mod findings_cache;
pub(super) mod live_results;
pub(super) mod notice;
