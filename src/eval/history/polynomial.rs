//! The course of one state over one step.

use crate::eval::layout::ORDER;

/// Rounding wobbles a steady state by this share of its value without making a peak.
const FLAT_SLOPE: f64 = 1e-13;
/// A turning point is only drawn, so it need not be exact.
const TURNING_POINT_HALVINGS: usize = 12;

/// The coefficients of 1 to θ⁵, where θ runs from 0 to 1 over a step.
#[derive(Clone, Copy, Debug, Default)]
#[repr(transparent)]
pub(crate) struct Polynomial(pub [f64; ORDER + 1]);

impl Polynomial {
    pub fn constant(value: f64) -> Self {
        Self([value, 0.0, 0.0, 0.0, 0.0, 0.0])
    }

    #[inline]
    pub fn at(&self, theta: f64) -> f64 {
        self.0[..ORDER].iter().rfold(self.0[ORDER], |sum, coefficient| sum * theta + coefficient)
    }

    pub fn slope(&self, theta: f64) -> f64 {
        (1..=ORDER).rfold(0.0, |sum, power| sum * theta + power as f64 * self.0[power])
    }

    /// A θ at which the slope changes sign, if it differs in sign at `left` and `right`.
    #[inline]
    pub(super) fn turning_point(&self, mut left: f64, mut right: f64) -> Option<f64> {
        let first_slope = self.slope(left);
        let is_flat = first_slope.abs() < FLAT_SLOPE * self.0[0].abs();
        let has_turned = |theta: f64| (self.slope(theta) > 0.0) != (first_slope > 0.0);
        if is_flat || !has_turned(right) {
            return None;
        }
        for _ in 0..TURNING_POINT_HALVINGS {
            let middle = 0.5 * (left + right);
            if has_turned(middle) {
                right = middle;
            } else {
                left = middle;
            }
        }
        Some(0.5 * (left + right))
    }
}
