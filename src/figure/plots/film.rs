//! What the plots of a run in space share: its profiles at a time, and what must be said about it.

use crate::analysis::{Frame, GridReport, Recording};
use crate::figure::chart::{Key, Plot};

/// The profiles that were kept nearest to `t`. A run that has no space has none.
pub(crate) fn frame_near(recording: &Recording, t: f64) -> Option<&Frame> {
    let distance = |frame: &&Frame| (frame.time - t).abs();
    recording.film.frames.iter().map(AsRef::as_ref).min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

/// The profiles within a span of time, and the next ones beyond each end.
pub(super) fn frames_over(recording: &Recording, [from, to]: [f64; 2]) -> Vec<&Frame> {
    let frames = &recording.film.frames;
    let first = frames.partition_point(|frame| frame.time <= from).saturating_sub(1);
    let end = (frames.partition_point(|frame| frame.time < to) + 1).min(frames.len());
    frames[first.min(end)..end].iter().map(AsRef::as_ref).collect()
}

/// Puts a warning first among the keys, if the grid cannot follow the solution.
pub(super) fn add_grid_warning(plot: &mut Plot, recording: &Recording) {
    if let Some(GridReport { cells, is_too_coarse: true }) = recording.grid {
        plot.add_key(Key::Warning, format!("⚠ {cells} cells are too few for this run"));
        plot.keys.rotate_right(1);
    }
}
