//! The profiles of a run in space at evenly spaced times, for the plots that show space.

use std::sync::Arc;

#[derive(Clone, Debug, Default)]
pub(crate) struct Film {
    /// In rising order, from one end of space to the other. It is empty for a model with no space.
    pub places: Vec<f64>,
    pub frames: Vec<Arc<Frame>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Frame {
    pub time: f64,
    /// Each series at each of the places.
    pub profiles: Vec<Vec<f64>>,
}

/// The grid that a run in space was computed on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct GridReport {
    pub cells: usize,
    /// The solution has features that are hardly wider than a cell, so it cannot be trusted.
    pub is_too_coarse: bool,
}
