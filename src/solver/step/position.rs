//! Where a run stands, and the step that is tried from there.

use crate::eval::slack;

#[derive(Clone)]
pub(in crate::solver) struct RunPosition {
    pub t: f64,
    /// The states at `t`, after any pulses there.
    pub state: Vec<f64>,
    /// Whether the solution is smooth across `t`.
    pub is_smooth: bool,
    /// The start of the step that ended at `t`.
    pub step_start: f64,
}

impl RunPosition {
    pub fn at_start(state: Vec<f64>) -> Self {
        Self { t: 0.0, state, is_smooth: false, step_start: 0.0 }
    }

    /// The length of the step that ended at `t`.
    #[inline]
    pub fn last_step(&self) -> f64 {
        self.t - self.step_start
    }
}

/// The step being tried. Its rates are read between `earliest` and `latest`, on its own side of any breakpoint.
#[derive(Clone, Copy)]
pub(in crate::solver) struct StepSpan {
    pub start: f64,
    pub h: f64,
    earliest: f64,
    pub latest: f64,
}

impl StepSpan {
    #[inline]
    pub fn new(position: &RunPosition, end: f64, ends_on_breakpoint: bool) -> Self {
        let start = position.t;
        let h = end - start;
        let latest = if ends_on_breakpoint { end - slack(end).min(0.5 * h) } else { end };
        let earliest = if position.is_smooth { start } else { (start + slack(start)).min(latest) };
        Self { start, h, earliest, latest }
    }

    /// The time at which to read the rates a share `theta` into the step.
    #[inline(always)]
    pub fn time_at(&self, theta: f64) -> f64 {
        // `clamp` could panic, and so has a branch that this does without.
        let t = self.start + theta * self.h;
        let t = if t < self.earliest { self.earliest } else { t };
        if t > self.latest { self.latest } else { t }
    }
}
