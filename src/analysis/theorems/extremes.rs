//! The largest value of a formula over a box, by branch and bound.
//!
//! Intervals lead the search to spikes and poles that sampling would miss. A compass search then
//! sharpens the best point.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::no_value::NoLimits;
use crate::analysis::search_axis::SearchAxis;
use crate::model::{Formula, Interval};

/// The points that are sampled first, so that there is a value to bound against.
const FIRST_SAMPLES: usize = 32;
/// A box is split only if it might beat the best value by this share.
const WORTHWHILE_GAIN: f64 = 1e-9;
/// A box that is narrower than this share of its place is near the spacing of the numbers.
const NARROWEST_BOX: f64 = 1e-12;

/// The rounds of the compass search, and its first and last stride in grains.
const COMPASS_ROUNDS: usize = 400;
const FIRST_STRIDE: f64 = 0.05;
const LAST_STRIDE: f64 = 1e-13;

/// The box with the highest ceiling is the greatest, and so is split first.
struct SearchBox {
    /// The formula is nowhere higher within the box.
    ceiling: f64,
    depth: usize,
    ranges: Vec<Interval>,
}

impl Ord for SearchBox {
    fn cmp(&self, other: &Self) -> Ordering {
        self.ceiling.total_cmp(&other.ceiling).then(self.depth.cmp(&other.depth))
    }
}

impl PartialOrd for SearchBox {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for SearchBox {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for SearchBox {}

fn middle(ranges: &[Interval]) -> Vec<f64> {
    ranges.iter().map(|range| range.middle()).collect()
}

/// The `index`th point of a low-discrepancy (Kronecker) sequence, which fills the box evenly.
pub(super) fn spread(axes: &[SearchAxis], index: usize) -> Vec<f64> {
    // The powers of the root of x^(n+1) = x + 1 are as far from any rational relation as can be.
    let root = (0..30).fold(2.0f64, |x, _| (1.0 + x).powf(1.0 / (axes.len() + 1) as f64));
    let share = |dimension: i32| (0.5 + (index + 1) as f64 / root.powi(dimension)).fract();
    axes.iter().zip(1..).map(|(axis, dimension)| axis.range.low + share(dimension) * axis.range.width()).collect()
}

struct MaximumSearch<'a> {
    formula: &'a Formula,
    axes: &'a [SearchAxis],
    best: f64,
    /// `None` until a point beats the value that was known before.
    best_point: Option<Vec<f64>>,
}

impl MaximumSearch<'_> {
    /// Whether `point` is the best so far.
    fn visit(&mut self, point: Vec<f64>) -> Result<bool, NoLimits> {
        let value = self.formula.value(0.0, &point);
        if !value.is_finite() {
            return Err(if value.is_nan() { NoLimits::Undefined } else { NoLimits::Unbounded });
        }
        let is_better = value > self.best;
        if is_better {
            self.best = value;
            self.best_point = Some(point);
        }
        Ok(is_better)
    }

    fn sample(&mut self) -> Result<(), NoLimits> {
        self.visit(self.axes.iter().map(|axis| axis.range.low).collect())?;
        if !self.axes.is_empty() {
            for index in 0..FIRST_SAMPLES {
                self.visit(spread(self.axes, index))?;
            }
        }
        Ok(())
    }

    fn bound(&self, ranges: Vec<Interval>, depth: usize) -> SearchBox {
        let ceiling = self.formula.range(Interval::point(0.0), &|i| ranges[i]).high;
        SearchBox { ceiling, depth, ranges }
    }

    /// How many boxes may be split: more for more axes, and a few for each grain along them.
    fn most_splits(&self) -> usize {
        let grains: f64 = self.axes.iter().map(|axis| axis.range.width() / axis.grain).sum();
        400 * self.axes.len().pow(2).min(25) + 8 * grains as usize
    }

    /// The axis along which `region` spans the most grains.
    fn coarsest_axis(&self, region: &SearchBox) -> usize {
        let grains = |i: &usize| region.ranges[*i].width() / self.axes[*i].grain;
        (0..self.axes.len()).max_by(|a, b| grains(a).total_cmp(&grains(b))).unwrap_or_default()
    }

    /// Whether a box that is too narrow to split holds a pole. Intervals also overflow where nothing
    /// is wrong, so the value there must be huge, or else large and among the highest.
    fn holds_pole(&self, region: &SearchBox) -> bool {
        const HUGE: f64 = 1e6;
        const LARGE: f64 = 20.0;
        let value = self.formula.value(0.0, &middle(&region.ranges));
        region.ceiling == f64::INFINITY && (value > HUGE || (value > LARGE && value > 0.1 * self.best))
    }

    fn branch_and_bound(&mut self) -> Result<(), NoLimits> {
        let mut regions = BinaryHeap::from([self.bound(self.axes.iter().map(|axis| axis.range).collect(), 0)]);
        for _ in 0..self.most_splits() {
            let to_beat = self.best + WORTHWHILE_GAIN * self.best.abs();
            let Some(region) = regions.pop().filter(|region| region.ceiling > to_beat) else {
                break;
            };
            let axis = self.coarsest_axis(&region);
            let whole = region.ranges[axis];
            if whole.width() < NARROWEST_BOX * (self.axes[axis].grain + whole.high.abs()) {
                if self.holds_pole(&region) {
                    return Err(NoLimits::Unbounded);
                }
                continue;
            }
            for half in [Interval::new(whole.low, whole.middle()), Interval::new(whole.middle(), whole.high)] {
                let mut ranges = region.ranges.clone();
                ranges[axis] = half;
                self.visit(middle(&ranges))?;
                regions.push(self.bound(ranges, region.depth + 1));
            }
        }
        Ok(())
    }

    /// Steps from the best point along each axis, with a stride that shrinks when no step helps.
    fn compass_search(&mut self) -> Result<(), NoLimits> {
        let mut stride = FIRST_STRIDE;
        for _ in 0..COMPASS_ROUNDS {
            let mut moved = false;
            for (i, axis) in self.axes.iter().enumerate() {
                for step in [stride, -stride] {
                    let Some(mut point) = self.best_point.clone() else {
                        return Ok(());
                    };
                    point[i] = (point[i] + step * axis.grain).clamp(axis.range.low, axis.range.high);
                    moved |= self.visit(point)?;
                }
            }
            if !moved {
                stride *= 0.25;
            }
            if stride < LAST_STRIDE {
                break;
            }
        }
        Ok(())
    }
}

/// The larger of `known` and the highest value of `formula`, whose inputs run over `axes`.
pub(super) fn highest(formula: &Formula, axes: &[SearchAxis], known: f64) -> Result<f64, NoLimits> {
    let mut search = MaximumSearch { formula, axes, best: known, best_point: None };
    search.sample()?;
    search.branch_and_bound()?;
    search.compass_search()?;
    Ok(search.best)
}
