//! The largest value of a formula over a box, by branch and bound.
//!
//! Intervals lead the search to spikes and poles that sampling would miss. A local search then
//! sharpens the best point.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use crate::model::{Formula, Interval};

/// One input of the formula.
#[derive(Clone, Copy)]
pub(in crate::analysis) struct SearchAxis {
    pub range: Interval,
    /// A length over which the formula may change much.
    pub grain: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::analysis) enum Obstacle {
    Unbounded,
    Undefined,
    Unsettled,
}

struct SearchBox {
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

/// The `index`th of a sequence of points that fills the box evenly.
pub(in crate::analysis) fn spread(axes: &[SearchAxis], index: usize) -> Vec<f64> {
    // The powers of the root of x^(n+1) = x + 1 are as far from any rational relation as can be.
    let root = (0..30).fold(2.0f64, |x, _| (1.0 + x).powf(1.0 / (axes.len() + 1) as f64));
    let share = |dimension: i32| (0.5 + (index + 1) as f64 / root.powi(dimension)).fract();
    axes.iter().zip(1..).map(|(axis, dimension)| axis.range.low + share(dimension) * axis.range.width()).collect()
}

struct Search<'a> {
    formula: &'a Formula,
    best: f64,
    place: Option<Vec<f64>>,
}

impl Search<'_> {
    /// Whether `point` is the best so far.
    fn visit(&mut self, point: Vec<f64>) -> Result<bool, Obstacle> {
        let value = self.formula.value(0.0, &point);
        if !value.is_finite() {
            return Err(if value.is_nan() { Obstacle::Undefined } else { Obstacle::Unbounded });
        }
        let is_better = value > self.best;
        if is_better {
            (self.best, self.place) = (value, Some(point));
        }
        Ok(is_better)
    }

    fn cell(&self, ranges: Vec<Interval>, depth: usize) -> SearchBox {
        SearchBox { ceiling: self.formula.range(Interval::point(0.0), &|i| ranges[i]).high, depth, ranges }
    }

    fn polish(&mut self, axes: &[SearchAxis]) -> Result<(), Obstacle> {
        let mut stride = 0.05;
        for _ in 0..400 {
            let mut moved = false;
            for (i, axis) in axes.iter().enumerate() {
                for direction in [stride, -stride] {
                    let Some(mut point) = self.place.clone() else {
                        return Ok(());
                    };
                    point[i] = (point[i] + direction * axis.grain).clamp(axis.range.low, axis.range.high);
                    moved |= self.visit(point)?;
                }
            }
            stride *= if moved { 1.0 } else { 0.25 };
            if stride < 1e-13 {
                break;
            }
        }
        Ok(())
    }
}

/// The larger of `known` and the highest value of `formula`, whose inputs run over `axes`.
pub(in crate::analysis) fn highest(formula: &Formula, axes: &[SearchAxis], known: f64) -> Result<f64, Obstacle> {
    let mut search = Search { formula, best: known, place: None };
    search.visit(axes.iter().map(|axis| axis.range.low).collect())?;
    for index in 0..if axes.is_empty() { 0 } else { 32 } {
        search.visit(spread(axes, index))?;
    }
    let grains: f64 = axes.iter().map(|axis| axis.range.width() / axis.grain).sum();
    let mut cells = BinaryHeap::from([search.cell(axes.iter().map(|axis| axis.range).collect(), 0)]);
    for _ in 0..400 * axes.len().pow(2).min(25) + 8 * grains as usize {
        let Some(cell) = cells.pop().filter(|cell| cell.ceiling > search.best + 1e-9 * search.best.abs()) else {
            break;
        };
        let coarseness = |i: &usize| cell.ranges[*i].width() / axes[*i].grain;
        let widest = (0..axes.len()).max_by(|a, b| coarseness(a).total_cmp(&coarseness(b))).unwrap_or_default();
        let whole = cell.ranges[widest];
        if whole.width() < 1e-12 * (axes[widest].grain + whole.high.abs()) {
            // Intervals also overflow where nothing is wrong, so the values must be climbing too.
            let value = formula.value(0.0, &cell.ranges.iter().map(|range| range.middle()).collect::<Vec<_>>());
            if cell.ceiling == f64::INFINITY && (value > 1e6 || (value > 20.0 && value > 0.1 * search.best)) {
                return Err(Obstacle::Unbounded);
            }
            continue;
        }
        for half in [Interval::new(whole.low, whole.middle()), Interval::new(whole.middle(), whole.high)] {
            let mut ranges = cell.ranges.clone();
            ranges[widest] = half;
            search.visit(ranges.iter().map(|range| range.middle()).collect())?;
            cells.push(search.cell(ranges, cell.depth + 1));
        }
    }
    search.polish(axes)?;
    Ok(search.best)
}
