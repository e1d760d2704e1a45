//! What part of each plot is in view. Axes that follow the data do so calmly.

use std::collections::HashMap;

use crate::figure::Axis;
use crate::scenario::PlotKind;

/// An axis is fitted afresh once the data fills less of it than this.
const LEAST_FILL: f64 = 0.62;
/// The time in seconds that an axis takes to make most of a move.
const EASE: f64 = 0.07;

/// An axis that follows the data.
struct AutoRange {
    /// What it measures. When that changes, the axis starts afresh.
    of: Axis,
    target: [f64; 2],
    now: [f64; 2],
}

#[derive(Default)]
pub(crate) struct Zoom {
    /// Shared by the plots that run in time.
    span: Option<[f64; 2]>,
    /// The ranges that the user has set, by plot and axis.
    chosen: HashMap<(PlotKind, usize), Axis>,
    held: HashMap<(PlotKind, usize), AutoRange>,
    /// Each plot's ranges as last drawn.
    drawn: HashMap<PlotKind, [[f64; 2]; 2]>,
}

/// How the axes that follow the data may move in this frame.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Motion {
    Free,
    /// During a drag, or while a run comes in.
    GrowOnly,
    Frozen,
}

fn measure_the_same(a: &Axis, b: &Axis) -> bool {
    a.log == b.log && a.label == b.label
}

impl Zoom {
    pub fn span(&self, until: f64) -> [f64; 2] {
        self.span.filter(|[from, _]| *from < until).map_or([0.0, until], |[from, to]| [from, to.min(until)])
    }

    pub fn is_zoomed(&self, kind: PlotKind) -> bool {
        (kind.runs_in_time() && self.span.is_some()) || self.chosen.keys().any(|(zoomed, _)| *zoomed == kind)
    }

    pub fn reset(&mut self, kind: PlotKind) {
        self.span = self.span.filter(|_| !kind.runs_in_time());
        self.chosen.retain(|(zoomed, _), _| *zoomed != kind);
    }

    /// The ranges of the plots whose axes the user has set.
    pub fn ranges(&self) -> Vec<(PlotKind, [[f64; 2]; 2])> {
        let is_chosen = |kind: PlotKind| self.chosen.keys().any(|(zoomed, _)| *zoomed == kind);
        self.drawn.iter().filter(|(kind, _)| is_chosen(**kind)).map(|(kind, ranges)| (*kind, *ranges)).collect()
    }

    /// Stretches an axis by `factor` about the share `pivot` of it, and slides it by the share `shift`.
    pub fn adjust(
        &mut self,
        (kind, index): (PlotKind, usize),
        axis: &Axis,
        [factor, pivot, shift]: [f64; 3],
        until: f64,
    ) {
        let [low, high] = [0.0, 1.0].map(|end| axis.at_share(pivot + (end - pivot) * factor + shift));
        let (width, limit) = (high - low, if axis.log { 320.0 } else { 1e300 });
        if !(width > 1e-9 * low.abs().max(high.abs()).max(1e-280) && low > -limit && high < limit) {
            return;
        }
        if kind.runs_in_time() && index == 0 {
            let from = low.min(until - width).max(0.0);
            self.span = (width < until && width > 1e-9 * until.min(1.0)).then_some([from, (from + width).min(until)]);
        } else {
            self.chosen.insert((kind, index), Axis { range: [low, high], ..axis.clone() });
        }
    }

    /// Turns the ranges that fit the data into those to draw. True while any is still moving.
    pub fn settle(&mut self, kind: PlotKind, mut axes: [&mut Axis; 2], motion: Motion, seconds: f64) -> bool {
        let mut is_moving = false;
        for (index, axis) in axes.iter_mut().enumerate().skip(usize::from(kind.runs_in_time())) {
            self.chosen.retain(|key, chosen| *key != (kind, index) || measure_the_same(chosen, axis));
            let fresh = || AutoRange { of: axis.clone(), target: axis.range, now: axis.range };
            let held = self.held.entry((kind, index)).or_insert_with(fresh);
            if !measure_the_same(&held.of, axis) {
                *held = fresh();
            }
            is_moving |= held.follow(axis.range, motion, seconds);
            axis.range = self.chosen.get(&(kind, index)).map_or(held.now, |chosen| chosen.range);
        }
        self.drawn.insert(kind, axes.map(|axis| axis.range));
        is_moving
    }
}

impl AutoRange {
    fn follow(&mut self, fitted: [f64; 2], motion: Motion, seconds: f64) -> bool {
        let grown = [self.target[0].min(fitted[0]), self.target[1].max(fitted[1])];
        let fill = (fitted[1] - fitted[0]) / (grown[1] - grown[0]);
        self.target = match motion {
            Motion::Frozen => return false,
            Motion::Free if fill < LEAST_FILL => fitted,
            Motion::GrowOnly if fill < 0.02 => fitted,
            _ => grown,
        };
        let width = self.target[1] - self.target[0];
        let gap = (self.target[0] - self.now[0]).abs() + (self.target[1] - self.now[1]).abs();
        // A move over many orders of magnitude would take too long to watch.
        let is_gliding = (2e-3 * width..50.0 * width).contains(&gap);
        let step = if is_gliding { 1.0 - (-seconds / EASE).exp() } else { 1.0 };
        self.now = [0, 1].map(|i| (1.0 - step) * self.now[i] + step * self.target[i]);
        is_gliding
    }
}
