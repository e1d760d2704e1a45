//! The profiles of a run in space at evenly spaced times, for the plots that show space.

use std::sync::Arc;

use crate::eval::Grid;
use crate::solver::Profiles;

const FRAMES: f64 = 240.0;
const MOST_PLACES: usize = 400;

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

impl Film {
    /// Keeps the first `series` outputs of the last sample, at time `t`, if a frame of `span` is due.
    pub(super) fn offer(&mut self, t: f64, [from, to]: [f64; 2], profiles: &dyn Profiles, series: usize) {
        let slot = |time: f64| ((time - from) / (to - from) * FRAMES).floor();
        // What a pulse makes of the profile takes the place of what it found.
        let is_replaced = self.frames.pop_if(|last| last.time == t).is_some();
        if !is_replaced && self.frames.last().is_some_and(|last| slot(t) <= slot(last.time) && t < to) {
            return;
        }
        if self.places.is_empty() {
            let grid = profiles.grid();
            self.places = Grid { cells: grid.cells.min(MOST_PLACES - 2), ..grid }.places();
        }
        let profile = |output: usize| self.places.iter().map(|place| profiles.output_at(output, *place)).collect();
        self.frames.push(Arc::new(Frame { time: t, profiles: (0..series).map(profile).collect() }));
    }
}
