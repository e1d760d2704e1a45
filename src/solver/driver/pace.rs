//! Notices a run that is too slow ever to reach its end.

/// A run that is on course for more steps than this is stopped.
const MOST_STEPS: f64 = 3e8;
/// The pace is measured over stretches of so much work, in steps.
const LOOK_EVERY: u64 = 200_000;
/// The first attempts have the whole history to integrate, and say little of the pace.
const EARLY_ATTEMPTS: u64 = 20;

/// The time and the work done at the last look.
#[derive(Clone, Default)]
pub(super) struct PaceWatch {
    time: f64,
    work: u64,
}

impl PaceWatch {
    /// Now and then, gives the work still needed from `t` to `until`, in steps, if it is far too much.
    #[inline]
    pub fn hopeless(&mut self, t: f64, until: f64, attempts: u64, other_work: u64) -> Option<f64> {
        let work = attempts + other_work;
        let work_since = work - self.work;
        if work_since < LOOK_EVERY {
            return None;
        }
        let needed = (until - t) / (t - self.time) * work_since as f64;
        *self = Self { time: t, work };
        (needed > MOST_STEPS && attempts > EARLY_ATTEMPTS).then_some(needed)
    }
}
