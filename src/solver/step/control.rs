//! Error control for populations, and the choice of the next step.
//!
//! Errors are relative, however small a state is: a pest at 1e-40 may come back. An absolute floor
//! is added only where relative error has no meaning.

use crate::eval::ORDER;
use crate::eval::slack;
use crate::model::Settings;

/// A state that falls below this is 0.
pub(in crate::solver) const SMALLEST: f64 = 1e-300;
/// The floor of a state that has crossed 0, as a share of its largest size.
const CROSSING_FLOOR: f64 = 1e-6;
/// A run takes at least this many steps, so a flat stretch does not hide what follows it.
const FEWEST_STEPS: f64 = 50.0;
/// A run that is on course for more steps than this is stopped.
const MOST_STEPS: f64 = 3e8;
const WATCH_EVERY: u64 = 200_000;

#[derive(Clone, Copy, Default)]
struct StateScale {
    peak: f64,
    crossed_zero: bool,
    /// How far rounding alone moves this state's rate. 0 unless it was measured and matters.
    noise: f64,
}

#[derive(Clone)]
pub(in crate::solver) struct StepControl {
    tolerance: f64,
    scales: Vec<StateScale>,
    /// The length of the next step, unless a breakpoint comes first.
    pub step: f64,
    pub longest_step: f64,
    pub attempts: u64,
    /// The time and the work done at the last look.
    watched_from: (f64, u64),
    /// The step, and the count of attempts, at which the noise was last measured.
    last_measured: (f64, u64),
}

/// A step's error as a share of what is allowed, and the state that is worst.
#[derive(Clone, Copy)]
pub(in crate::solver) struct StepError {
    pub share: f64,
    pub state: usize,
}

impl StepControl {
    pub fn new(settings: &Settings, state: &[f64]) -> Self {
        let longest_step = (settings.until / FEWEST_STEPS).max(1e3 * slack(settings.until));
        Self {
            tolerance: settings.tolerance,
            scales: state.iter().map(|value| StateScale { peak: value.abs(), ..StateScale::default() }).collect(),
            step: longest_step.min(1e-3),
            longest_step,
            attempts: 0,
            watched_from: (0.0, 0),
            last_measured: (f64::INFINITY, 0),
        }
    }

    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }

    pub fn judge(&self, t: f64, h: f64, start: &[f64], end: &[f64], errors: &[f64]) -> StepError {
        let mut worst = StepError { share: 0.0, state: 0 };
        for (state, scale) in self.scales.iter().enumerate() {
            let floor = if scale.crossed_zero { CROSSING_FLOOR * scale.peak } else { 0.0 };
            let allowed =
                self.tolerance * (start[state].abs().max(end[state].abs()) + floor + SMALLEST) + h * scale.noise;
            let share = if !(errors[state] + end[state]).is_finite() {
                f64::INFINITY
            } else if start[state] == 0.0 && h <= 1e-10 + 64.0 * slack(t) {
                // Rising from 0 like a high power of t, it has the same relative error at any h.
                0.0
            } else {
                (errors[state] / allowed).min(f64::MAX)
            };
            if share > worst.share {
                worst = StepError { share, state };
            }
        }
        worst
    }

    /// Chooses the next step from the error of one of length `h`.
    pub fn adapt(&mut self, h: f64, error: StepError, after_rejection: bool) {
        let growth = (0.85 * f64::from((error.share as f32).powf(-1.0 / ORDER as f32)))
            .clamp(0.2, if after_rejection { 1.0 } else { 5.0 });
        // A step that a breakpoint cut short says little about how long the next may be.
        let least = if growth >= 1.0 { self.step } else { 0.0 };
        self.step = (h * growth).max(least).min(self.longest_step);
    }

    pub fn accept(&mut self, start: &[f64], end: &[f64]) {
        for ((scale, start), end) in self.scales.iter_mut().zip(start).zip(end) {
            scale.crossed_zero |= (*start > 0.0 && *end < 0.0) || (*start < 0.0 && *end > 0.0);
            scale.peak = scale.peak.max(end.abs());
        }
    }

    /// The largest size that a state has had.
    pub fn peak(&self, state: usize) -> f64 {
        self.scales[state].peak
    }

    pub fn tighten(&mut self, tolerance: f64) {
        self.tolerance = self.tolerance.min(tolerance);
    }

    pub fn forget_scale(&mut self, state: usize) {
        self.scales[state] = StateScale::default();
    }

    /// Whether to measure the noise for a step of `h`. Where there was none, only a much shorter step asks again soon.
    pub fn suspects_noise(&mut self, h: f64, error: StepError) -> bool {
        let (quiet_at, attempts) = self.last_measured;
        let is_due = error.share > 1.0
            && h < 1e-2 * self.longest_step
            && (h < 0.5 * quiet_at || self.attempts > attempts + 1000);
        self.last_measured = if is_due { (h, self.attempts) } else { self.last_measured };
        is_due || self.scales.iter().any(|scale| scale.noise > 0.0)
    }

    /// Keeps the noise of the states whose own tolerance would drown in it.
    pub fn set_noise(&mut self, noise: &[f64], state: &[f64]) {
        for ((scale, noise), value) in self.scales.iter_mut().zip(noise).zip(state) {
            let matters = noise.is_finite() && noise * self.step > 0.1 * self.tolerance * value.abs();
            scale.noise = if matters { *noise } else { 0.0 };
        }
    }

    /// Counts an attempt. Now and then, gives the work still needed, in steps, if it is far too much.
    pub fn hopeless(&mut self, t: f64, until: f64, other_work: u64) -> Option<f64> {
        self.attempts += 1;
        let (work, (since, work_then)) = (self.attempts + other_work, self.watched_from);
        if work - work_then < WATCH_EVERY {
            return None;
        }
        self.watched_from = (t, work);
        // The first stretch has the whole history to integrate, and says little of the pace.
        let needed = (until - t) / (t - since) * (work - work_then) as f64;
        (needed > MOST_STEPS && self.attempts > 20).then_some(needed)
    }
}
