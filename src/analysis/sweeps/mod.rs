//! What changes along sliders.

pub(super) mod diagrams;
pub(super) mod survey;
pub(super) mod thresholds;
