//! An export that is under way, as its thread and its progress bar share it.

use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};

use crate::worker::Wake;

/// Progress is counted in whole steps, so that it fits an atomic and wakes the window only so often.
const STEPS: f32 = 1000.0;

pub(crate) struct ExportTask {
    pub label: String,
    steps_done: AtomicU32,
    is_cancelled: AtomicBool,
}

impl ExportTask {
    pub(super) fn new(label: String) -> Self {
        Self { label, steps_done: AtomicU32::new(0), is_cancelled: AtomicBool::new(false) }
    }

    /// The share that is done.
    pub fn progress(&self) -> f32 {
        self.steps_done.load(Ordering::Relaxed) as f32 / STEPS
    }

    pub fn cancel(&self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
    }

    /// Notes the share that is done, and says whether to go on.
    pub(super) fn report(&self, share: f32, wake: &Wake) -> bool {
        let steps = (STEPS * share) as u32;
        let steps_before = self.steps_done.fetch_max(steps, Ordering::Relaxed);
        if steps > steps_before {
            wake();
        }
        !self.is_cancelled.load(Ordering::Relaxed)
    }
}
