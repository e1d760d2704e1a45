//! Copies of a run along its way, from which any stretch can be computed again.

use std::sync::Arc;

use crate::solver::Run;

/// Past either of these limits, every other checkpoint is dropped.
const MOST_CHECKPOINTS: usize = 256;
const MOST_BYTES: usize = 32 << 20;
/// The steps between two checkpoints at first.
const FIRST_SPACING: usize = 2000;

#[derive(Clone)]
pub(in crate::analysis) struct Checkpoints {
    runs: Vec<Arc<dyn Run>>,
    /// The steps between two, which doubles whenever there are too many.
    spacing: usize,
    steps_since_last: usize,
}

impl Checkpoints {
    pub(super) fn new() -> Self {
        Self { runs: Vec::new(), spacing: FIRST_SPACING, steps_since_last: 0 }
    }

    /// Is called after each step, and keeps a copy of `run` if one is due.
    pub(super) fn offer(&mut self, run: &dyn Run) {
        self.steps_since_last += 1;
        if self.steps_since_last < self.spacing {
            return;
        }
        self.steps_since_last = 0;
        self.runs.push(run.checkpoint().into());
        if self.runs.len() > MOST_CHECKPOINTS || self.bytes() > MOST_BYTES {
            self.runs = std::mem::take(&mut self.runs).into_iter().step_by(2).collect();
            self.spacing *= 2;
        }
    }

    fn bytes(&self) -> usize {
        self.runs.iter().map(|run| run.size()).sum()
    }

    /// A copy of the run at the last checkpoint before `t`.
    pub(super) fn last_before(&self, t: f64) -> Option<Box<dyn Run>> {
        self.runs.iter().rfind(|run| run.time() < t).map(|run| run.checkpoint())
    }
}
