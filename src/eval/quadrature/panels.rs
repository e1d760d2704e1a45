//! The stretches of an integral that are already known.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::LazyLock;

use nalgebra::{SMatrix, SVector};

use super::rules::KRONROD;

/// A stretch on which the integrand is smooth.
///
/// With E for the exponent, the integrand is divided by exp(E(end)). None of these numbers then
/// depends on when it is asked for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Panel {
    pub start: f64,
    pub end: f64,
    pub integral: f64,
    /// The integral of the integrand's absolute value.
    pub size: f64,
    /// exp(E(start) - E(end)).
    pub carry: f64,
    /// The coefficients of u to u⁷, where u runs from -1 to 1 over the panel.
    pub antiderivative: [f64; 7],
}

impl Panel {
    /// The antiderivative of the polynomial through `values` at Kronrod's nodes.
    pub fn fit(values: [f64; 7]) -> [f64; 7] {
        static FROM_VALUES: LazyLock<SMatrix<f64, 7, 7>> = LazyLock::new(|| {
            let slope = |node: usize, power: usize| (power + 1) as f64 * KRONROD[node].place.powi(power as i32);
            SMatrix::<f64, 7, 7>::from_fn(slope).try_inverse().unwrap_or(SMatrix::repeat(f64::NAN))
        });
        (*FROM_VALUES * SVector::from(values)).into()
    }

    /// The integral over `from..to` inside the panel.
    pub fn part(&self, from: f64, to: f64) -> f64 {
        let half = 0.5 * (self.end - self.start);
        let at = |s: f64| {
            let u = (s - self.start) / half - 1.0;
            self.antiderivative.iter().rfold(0.0, |sum, coefficient| (sum + coefficient) * u)
        };
        half * (at(to) - at(from))
    }
}

/// Several panels in a row, as one.
#[derive(Clone, Copy, Debug)]
pub(super) struct PanelSum {
    start: f64,
    end: f64,
    pub integral: f64,
    pub carry: f64,
}

impl PanelSum {
    fn empty_at(start: f64) -> Self {
        Self { start, end: start, integral: 0.0, carry: 1.0 }
    }

    fn followed_by(self, panel: &Panel) -> Self {
        Self {
            start: self.start,
            end: panel.end,
            integral: self.integral * panel.carry + panel.integral,
            carry: self.carry * panel.carry,
        }
    }
}

/// The panels of a separable integral, end to end.
#[derive(Clone, Debug, Default)]
pub(in crate::eval) struct PanelTable {
    pub(super) panels: VecDeque<Panel>,
    /// How far back this integral has reached.
    pub(super) reach: f64,
    last_sum: Option<PanelSum>,
}

impl PanelTable {
    /// The bytes that the panels take.
    pub fn size(&self) -> usize {
        self.panels.len() * size_of::<Panel>()
    }

    /// Sums the panels in `range`. It goes on from the last sum if that began at the same panel.
    pub(super) fn sum(&mut self, range: Range<usize>) -> PanelSum {
        if range.is_empty() {
            return PanelSum::empty_at(0.0);
        }
        let start = self.panels[range.start].start;
        let end = self.panels[range.end - 1].end;
        let known = self.last_sum.filter(|sum| sum.start == start && sum.end <= end);
        let known = known.unwrap_or(PanelSum::empty_at(start));
        let first_new = self.panels.partition_point(|panel| panel.end <= known.end).min(range.end);
        let sum = self.panels.range(first_new..range.end).fold(known, PanelSum::followed_by);
        self.last_sum = Some(sum);
        sum
    }
}
