//! What a model's theorems prove.

pub(super) mod clocks;
pub(super) mod extremes;
pub(super) mod limits;
pub(super) mod report;
pub(super) mod residents;
pub(super) mod values;
