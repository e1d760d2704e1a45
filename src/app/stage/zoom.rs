//! What part of each plot is in view: what the user has zoomed in on, or else what fits the data.

use std::collections::HashMap;

use super::auto_range::{AutoRange, AxisMotion};
use crate::figure::Axis;
use crate::scenario::{AxisId, Direction, PlotKind, View};

/// A range must be wider than this share of its ends, or rounding would show in the ticks and the curves.
const LEAST_RELATIVE_WIDTH: f64 = 1e-9;
/// These keep a range well inside what an `f64` holds. That of a logarithmic axis is in powers of ten.
const SMALLEST_END: f64 = 1e-280;
const LARGEST_END: f64 = 1e300;
const LARGEST_LOG_END: f64 = 320.0;

/// One frame's zooming and panning along an axis.
pub(super) struct PanZoom {
    /// What the width of the range is multiplied by.
    pub factor: f64,
    /// The share of the axis that stays in place.
    pub pivot: f64,
    /// The share of the axis that it slides by.
    pub shift: f64,
}

struct AutoAxis {
    /// What it measures. When that changes, the range starts afresh.
    axis: Axis,
    range: AutoRange,
}

#[derive(Default)]
pub(crate) struct Zoom {
    /// The stretch of time that the user has chosen. The plots that run in time share it.
    time_span: Option<[f64; 2]>,
    /// The other axes whose ranges the user has set.
    manual: HashMap<AxisId, Axis>,
    automatic: HashMap<AxisId, AutoAxis>,
    /// Each plot's ranges as last drawn.
    drawn: HashMap<PlotKind, [[f64; 2]; 2]>,
}

impl Zoom {
    /// The stretch of time in view, of a run that ends at `until`.
    pub fn span(&self, view: &View, until: f64) -> [f64; 2] {
        match self.time_span {
            Some([from, to]) if from < until => [from, to.min(until)],
            _ => view.span(until),
        }
    }

    /// The ranges of the plots whose axes the user has set.
    pub fn ranges(&self) -> Vec<(PlotKind, [[f64; 2]; 2])> {
        let zoomed = self.drawn.iter().filter(|(plot, _)| self.has_manual_axis(**plot));
        zoomed.map(|(plot, ranges)| (*plot, *ranges)).collect()
    }

    /// The ranges that a plot was last drawn with.
    pub fn drawn(&self, plot: PlotKind) -> [[f64; 2]; 2] {
        self.drawn.get(&plot).copied().unwrap_or_default()
    }

    /// The highest values in the phase plane, rounded up so that they change seldom.
    pub fn phase_frame(&self) -> [f64; 2] {
        const STEP: f64 = 1.25;
        self.drawn(PlotKind::Phase).map(|[_, high]| if high > 0.0 { STEP.powf(high.log(STEP).ceil()) } else { 0.0 })
    }

    pub(super) fn is_zoomed(&self, plot: PlotKind) -> bool {
        (plot.runs_in_time() && self.time_span.is_some()) || self.has_manual_axis(plot)
    }

    pub(super) fn reset(&mut self, plot: PlotKind) {
        if plot.runs_in_time() {
            self.time_span = None;
        }
        self.manual.retain(|id, _| id.plot != plot);
    }

    /// Pans and zooms `axis`, unless its range could then not be drawn. Time stays between 0 and `until`.
    pub(super) fn adjust(&mut self, id: AxisId, axis: &Axis, PanZoom { factor, pivot, shift }: PanZoom, until: f64) {
        let [low, high] = [0.0, 1.0].map(|end| axis.at_share(pivot + (end - pivot) * factor + shift));
        if !is_drawable([low, high], axis.log) {
            return;
        }
        if id.is_time() {
            self.time_span = span_within_run([low, high], until);
        } else {
            self.manual.insert(id, Axis { range: [low, high], ..axis.clone() });
        }
    }

    /// Turns the ranges that fit the data into those to draw. Returns whether any is still moving.
    pub(super) fn settle(
        &mut self,
        plot: PlotKind,
        mut axes: [&mut Axis; 2],
        motion: AxisMotion,
        seconds: f64,
    ) -> bool {
        let mut is_moving = false;
        for (direction, axis) in Direction::BOTH.into_iter().zip(&mut axes) {
            let id = AxisId { plot, direction };
            if !id.is_time() {
                is_moving |= self.settle_axis(id, axis, motion, seconds);
            }
        }
        self.drawn.insert(plot, axes.map(|axis| axis.range));
        is_moving
    }

    fn settle_axis(&mut self, id: AxisId, axis: &mut Axis, motion: AxisMotion, seconds: f64) -> bool {
        if self.manual.get(&id).is_some_and(|manual| !measure_the_same(manual, axis)) {
            self.manual.remove(&id);
        }
        let fresh = || AutoAxis { axis: axis.clone(), range: AutoRange::new(axis.range) };
        let automatic = self.automatic.entry(id).or_insert_with(fresh);
        if !measure_the_same(&automatic.axis, axis) {
            *automatic = fresh();
        }
        let motion = if axis.is_fixed { AxisMotion::Exact } else { motion };
        let is_moving = automatic.range.follow(axis.range, motion, seconds);
        axis.range = self.manual.get(&id).map_or(automatic.range.current, |manual| manual.range);
        is_moving
    }

    fn has_manual_axis(&self, plot: PlotKind) -> bool {
        self.manual.keys().any(|id| id.plot == plot)
    }
}

fn measure_the_same(a: &Axis, b: &Axis) -> bool {
    a.log == b.log && a.label == b.label
}

/// A range with a NaN is not drawable.
fn is_drawable([low, high]: [f64; 2], is_log: bool) -> bool {
    let limit = if is_log { LARGEST_LOG_END } else { LARGEST_END };
    let magnitude = low.abs().max(high.abs()).max(SMALLEST_END);
    high - low > LEAST_RELATIVE_WIDTH * magnitude && low > -limit && high < limit
}

/// Slides a stretch of time into the run. `None` stands for the whole run.
fn span_within_run([low, high]: [f64; 2], until: f64) -> Option<[f64; 2]> {
    let width = high - low;
    let from = low.min(until - width).max(0.0);
    let is_a_part = width < until && width > LEAST_RELATIVE_WIDTH * until.min(1.0);
    is_a_part.then_some([from, (from + width).min(until)])
}
