//! Runs, and what is kept of them.

pub(super) mod observed;
pub(super) mod recorder;
pub(super) mod recording;
