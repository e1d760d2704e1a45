//! Each kind of plot.

pub(super) mod coefficients;
pub(super) mod diagrams;
pub(super) mod measured;
pub(crate) mod panels;
pub(super) mod paths;
pub(super) mod phase_plane;
pub(super) mod three_d;
pub(super) mod time_series;
