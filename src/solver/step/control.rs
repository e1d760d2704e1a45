//! Error control for populations, and the choice of the next step.
//!
//! Errors are relative, however small a state is: a pest at 1e-40 may come back. An absolute floor
//! is added only where relative error has no meaning.

use super::position::RunPosition;
use crate::eval::{ORDER, slack};
use crate::model::Settings;

/// A state that falls below this is 0.
pub(in crate::solver) const SMALLEST: f64 = 1e-300;
/// The floor of a state that has crossed 0, as a share of its largest size.
const CROSSING_FLOOR: f64 = 1e-6;

/// With more states at 0 than this, some may rise like so high a power of t that no step is relatively right.
/// Each is then *unborn* until it has reached a share of the largest start, which is its floor meanwhile.
const MOST_STATES_AT_ZERO: usize = 8;
const UNBORN_FLOOR: f64 = 1e-20;
/// So many are a row of patches or stages in one unit, for which a higher floor is safe and takes far fewer steps.
const LONG_ROW: usize = 100;
const UNBORN_FLOOR_IN_A_ROW: f64 = 1e-8;
/// An unborn state below this share of its floor is 0.
const UNBORN_ZERO: f64 = 1e-30;
/// A run takes at least this many steps, so a flat stretch does not hide what follows it.
const FEWEST_STEPS: f64 = 50.0;
/// However short the run is, a step may be so many slacks long, which is well clear of rounding.
const LEAST_LIMIT_IN_SLACKS: f64 = 1e3;
/// The implicit method's differences, as a share of the state, unless the rates are too steep for that.
const NUDGE: f64 = 1e-8;
const FIRST_STEP: f64 = 1e-3;
/// The next step is this share of what the error would allow, so that few are rejected.
const SAFETY: f64 = 0.85;
/// The bounds on the ratio of one step to the one before.
const LEAST_GROWTH: f64 = 0.2;
const MOST_GROWTH: f64 = 5.0;

/// Noise is suspected once a step fails that is shorter than this share of the longest.
const SUSPICIOUS_STEP: f64 = 1e-2;
/// After so many attempts, noise is measured again even for a step that is no shorter.
const REMEASURE_AFTER: u64 = 1000;
/// Noise matters once it makes up this share of a step's allowed error.
const NOISE_SHARE: f64 = 0.1;

/// What the allowed error of one state depends on, besides its value.
#[derive(Clone, Copy, Default)]
struct StateScale {
    peak: f64,
    crossed_zero: bool,
    /// How far rounding alone moves this state's rate. 0 unless it was measured and matters.
    noise: f64,
    began_at_zero: bool,
}

impl StateScale {
    #[inline]
    fn is_unborn(&self, floor: f64) -> bool {
        self.peak < floor && self.began_at_zero
    }
}

/// When the noise was last measured.
#[derive(Clone, Copy)]
struct NoiseCheck {
    step: f64,
    attempts: u64,
}

#[derive(Clone)]
pub(in crate::solver) struct StepControl {
    tolerance: f64,
    /// The differences from which the implicit method takes its Jacobian, as a share of the state.
    pub nudge: f64,
    scales: Vec<StateScale>,
    /// 0 if no state is unborn.
    unborn_floor: f64,
    /// The length of the next step, unless a breakpoint comes first.
    pub step: f64,
    pub longest_step: f64,
    /// How many steps have been tried, whether they were accepted or not.
    pub attempts: u64,
    last_noise_check: NoiseCheck,
}

/// A step's error as a share of what is allowed, and the state that is worst.
#[derive(Clone, Copy)]
pub(in crate::solver) struct StepError {
    pub share: f64,
    pub state: usize,
}

impl StepError {
    /// The error of a step that cannot be used at all, with `state` to blame.
    pub fn failed(state: usize) -> Self {
        Self { share: f64::INFINITY, state }
    }

    #[inline]
    pub fn is_allowed(self) -> bool {
        self.share <= 1.0
    }
}

/// Whether a step from 0 is too short to judge. A state that rises like a high power of t has the
/// same relative error at any length, so some step must be let through.
#[inline]
pub(in crate::solver) fn is_lift_off(t: f64, h: f64) -> bool {
    h <= 1e-10 + 64.0 * slack(t)
}

impl StepControl {
    pub fn new(settings: &Settings, state: &[f64]) -> Self {
        let longest_step = (settings.until / FEWEST_STEPS).max(LEAST_LIMIT_IN_SLACKS * slack(settings.until));
        let floor_share = match state.iter().filter(|value| **value == 0.0).count() {
            0..=MOST_STATES_AT_ZERO => 0.0,
            LONG_ROW.. => UNBORN_FLOOR_IN_A_ROW,
            _ => UNBORN_FLOOR,
        };
        let largest = state.iter().map(|value| value.abs()).fold(0.0, f64::max);
        // With nothing at the start, all comes from a supply, whose size cannot be known yet.
        let size = if largest > 0.0 { largest } else { 1.0 };
        Self {
            unborn_floor: floor_share * size,
            tolerance: settings.tolerance,
            nudge: NUDGE,
            scales: state
                .iter()
                .map(|value| StateScale { peak: value.abs(), began_at_zero: *value == 0.0, ..StateScale::default() })
                .collect(),
            step: longest_step.min(FIRST_STEP),
            longest_step,
            attempts: 0,
            last_noise_check: NoiseCheck { step: f64::INFINITY, attempts: 0 },
        }
    }

    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }

    /// Weighs the `errors` of a step of length `h` that leads from `position` to the states `end`.
    pub fn judge(&self, position: &RunPosition, h: f64, end: &[f64], errors: &[f64]) -> StepError {
        let start = &position.state[..];
        let mut worst = StepError { share: 0.0, state: 0 };
        for (state, scale) in self.scales.iter().enumerate() {
            let size = start[state].abs().max(end[state].abs());
            let floor = if scale.is_unborn(self.unborn_floor) {
                self.unborn_floor
            } else if scale.crossed_zero {
                CROSSING_FLOOR * scale.peak
            } else {
                0.0
            };
            let allowed = self.tolerance * (size + floor + SMALLEST) + h * scale.noise;
            let share = if !(errors[state] + end[state]).is_finite() {
                f64::INFINITY
            } else if start[state] == 0.0 && is_lift_off(position.t, h) {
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
        let ideal_growth = f64::from((error.share as f32).powf(-1.0 / ORDER as f32));
        let most_growth = if after_rejection { 1.0 } else { MOST_GROWTH };
        let growth = (SAFETY * ideal_growth).clamp(LEAST_GROWTH, most_growth);
        // A step that a breakpoint cut short says little about how long the next may be.
        let least = if growth >= 1.0 { self.step } else { 0.0 };
        self.step = (h * growth).max(least).min(self.longest_step);
    }

    /// Takes note of an accepted step from the states `start` to `end`.
    pub fn accept(&mut self, start: &[f64], end: &[f64]) {
        for ((scale, start), end) in self.scales.iter_mut().zip(start).zip(end) {
            scale.crossed_zero |= (*start > 0.0 && *end < 0.0) || (*start < 0.0 && *end > 0.0);
            scale.peak = scale.peak.max(end.abs());
        }
    }

    pub fn unborn_floor(&self) -> f64 {
        self.unborn_floor
    }

    /// Sets to 0 each unborn state that a step has left next to it, or below it by no more than the error.
    #[inline]
    pub fn clear_unborn(&self, end: &mut [f64]) {
        if self.unborn_floor == 0.0 {
            return;
        }
        let nothing = -self.tolerance * self.unborn_floor..UNBORN_ZERO * self.unborn_floor;
        for (value, scale) in end.iter_mut().zip(&self.scales) {
            if scale.is_unborn(self.unborn_floor) && nothing.contains(value) {
                *value = 0.0;
            }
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
        let last = self.last_noise_check;
        let is_due = error.share > 1.0
            && h < SUSPICIOUS_STEP * self.longest_step
            && (h < 0.5 * last.step || self.attempts > last.attempts + REMEASURE_AFTER);
        if is_due {
            self.last_noise_check = NoiseCheck { step: h, attempts: self.attempts };
        }
        is_due || self.scales.iter().any(|scale| scale.noise > 0.0)
    }

    /// Keeps the noise of the states whose own tolerance would drown in it.
    pub fn set_noise(&mut self, noise: &[f64], state: &[f64]) {
        for ((scale, noise), value) in self.scales.iter_mut().zip(noise).zip(state) {
            let matters = noise.is_finite() && noise * self.step > NOISE_SHARE * self.tolerance * value.abs();
            scale.noise = if matters { *noise } else { 0.0 };
        }
    }
}
