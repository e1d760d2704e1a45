//! One shape from another: of another kind, at another scale, or with a part that it lacked.

use std::f64::consts::TAU;

use super::kind::{Role, STEADY_PART, ShapeKind, waves};
use super::shape::Shape;
use crate::base::{Fault, Source, numbers};
use crate::model::formulas::Formula;

/// The horizon that a trend is laid out for, when it is made without a run in view.
const USUAL_UNTIL: f64 = 100.0;
/// A trend needs a duration above 0, even if the horizon is 0.
const MIN_DURATION: f64 = 1e-9;
/// A slider's range must stay finite after it is rounded up.
const MAX_REACH: f64 = 1e300;

/// Drops the last digits of a sum or a product, which hold only rounding error.
fn tidy(x: f64) -> f64 {
    numbers::round(x, 12)
}

impl Shape {
    /// The same course, times `factor`.
    pub fn scaled(&self, factor: f64) -> Self {
        if self.kind == ShapeKind::Formula {
            return Self::of_formula(self.template() * Formula::Number(factor));
        }
        let scaled = self.roles_and_parts().map(|(role, part)| match role {
            Role::Level | Role::Amplitude | Role::Factor => part * factor,
            Role::Period | Role::Phase | Role::Share | Role::Shift | Role::Moment | Role::Duration => part,
        });
        self.with_numbers(scaled.collect())
    }

    /// Sets a part by name. A steady value or a wave grows into the shape that has that part.
    pub fn set_named(&mut self, part: &str, value: f64) -> Result<(), Fault> {
        let part = if self.kind == ShapeKind::Steady && part == "mean" { STEADY_PART } else { part };
        let reachable: &[ShapeKind] = match self.kind {
            ShapeKind::Steady => &ShapeKind::ALL,
            ShapeKind::Wave => &[ShapeKind::Wave, ShapeKind::TwoWaves],
            _ => &[self.kind],
        };
        let Some((kind, position)) = reachable.iter().find_map(|kind| Some((*kind, kind.position_of(part)?))) else {
            let fault = Fault::new(format!("the shape `{}` has no part `{part}`", self.kind.name()));
            let suggested = if self.kind == ShapeKind::Steady { ShapeKind::Wave } else { self.kind };
            return Err(fault.suggest(part, suggested.parts().iter().map(|(name, _)| *name)));
        };
        let mut changed = self.reshaped(kind, 0.0, USUAL_UNTIL);
        changed.set_part(position, value)?;
        *self = changed;
        Ok(())
    }

    /// Another shape with the same mean. A part that this one lacks swings by `swing` of the mean.
    pub fn reshaped(&self, kind: ShapeKind, swing: f64, until: f64) -> Self {
        if kind == self.kind {
            return self.clone();
        }
        let mean = self.mean();
        let period = self.periods().next().unwrap_or(TAU);
        let is_wave = matches!(self.kind, ShapeKind::Wave | ShapeKind::TwoWaves);
        let amplitude = if is_wave { self.parts[waves::FIRST.amplitude] } else { tidy(swing * mean.abs()) };
        let phase = if is_wave { self.parts[waves::FIRST.phase] } else { 0.0 };
        let parts = match kind {
            ShapeKind::Steady => vec![mean],
            ShapeKind::Wave => vec![mean, amplitude, period, phase],
            ShapeKind::TwoWaves => {
                // The second wave swings within what the first leaves, so that the sum keeps its sign.
                let room = (mean.abs() - amplitude.abs()).max(0.0);
                let second_amplitude = tidy(swing * room);
                let second_period = period / 3.0;
                let second_phase = 0.0;
                vec![mean, amplitude, period, phase, second_amplitude, second_period, second_phase]
            }
            ShapeKind::Seasons => {
                let on = tidy(mean + amplitude);
                let off = tidy(mean - amplitude);
                let share = 0.5;
                let start = 0.0;
                vec![on, off, share, period, start]
            }
            ShapeKind::Trend => {
                let from = tidy(mean + amplitude);
                let start = 0.0;
                let duration = numbers::round(until / 2.0, 2).max(MIN_DURATION);
                vec![from, mean, start, duration]
            }
            ShapeKind::Data => return self.clone(),
            ShapeKind::Formula if self.kind == ShapeKind::Data => {
                return Self::steady(mean).reshaped(kind, swing, until);
            }
            ShapeKind::Formula => {
                return Self::parse_free(&Source::new("", self.text())).unwrap_or_else(|_| self.clone());
            }
        };
        Self::with_parts(kind, parts)
    }

    /// What the sliders of `now` go back to, if this is the shape as it was loaded.
    pub fn as_home_of(&self, now: &Self, swing: f64, until: f64) -> Self {
        match &now.samples {
            Some(samples) if self.samples.as_ref().is_none_or(|own| own.name != samples.name) => {
                Self::of_samples(samples.clone(), Some(self.mean()))
            }
            _ => self.reshaped(now.kind, swing, until),
        }
    }

    /// A range for the slider of a parameter whose model gives none.
    pub fn likely_range(&self) -> [f64; 2] {
        let mean = self.mean();
        let reach = if mean == 0.0 { 1.0 } else { numbers::round_up((2.0 * mean.abs()).min(MAX_REACH)) };
        let low = if mean < 0.0 { -reach } else { 0.0 };
        [low, reach]
    }
}
