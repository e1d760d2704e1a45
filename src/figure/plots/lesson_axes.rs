//! The ranges that hold every step of a lesson, so that the curves move between the steps and the axes do not.

use std::collections::HashMap;

use crate::figure::chart::{Axis, Plot};
use crate::model::Settings;
use crate::scenario::PlotKind;

/// At a step, an axis is let go only if the curves would fill less of it than this, and be a flat line.
const LEAST_FILL_AT_A_STEP: f64 = 0.03;
/// Once the sliders have left the lesson, there is less to compare, and the curves may ask for more room.
const LEAST_FILL_ELSEWHERE: f64 = 0.3;

#[derive(Clone, Default)]
pub(crate) struct LessonAxes {
    /// The settings that they hold: the start's, and then each step's.
    pub settings: Vec<Settings>,
    pub(super) axes: HashMap<PlotKind, [Axis; 2]>,
    /// The scales of colour and the heights of strips.
    pub(super) inner_axes: HashMap<PlotKind, Vec<Axis>>,
    /// The lowest and the highest value of each series.
    pub(super) extremes: Vec<[f64; 2]>,
}

/// A lesson's axes, as they apply to one picture.
#[derive(Clone, Copy)]
pub(crate) struct HeldAxes<'a> {
    pub lesson: &'a LessonAxes,
    /// Whether the sliders stand at a step, or are on their way to one.
    pub is_in_lesson: bool,
}

impl HeldAxes<'_> {
    pub(super) fn apply(self, kind: PlotKind, plot: &mut Plot) {
        let Some([x, y]) = self.lesson.axes.get(&kind) else {
            return;
        };
        // A step that changes the horizon, or the length of space, means to.
        if !kind.runs_in_time() && kind != PlotKind::Profile {
            self.hold(&mut plot.x, x);
        }
        if kind != PlotKind::Heat {
            self.hold(&mut plot.y, y);
        }
    }

    pub(super) fn apply_to_inner_axes(self, kind: PlotKind, plot: &mut Plot) {
        let held = self.lesson.inner_axes.get(&kind).into_iter().flatten();
        // Shades are harder to read than heights, and need more of their scale.
        let strict = Self { is_in_lesson: false, ..self };
        for (axis, held) in plot.inner_axes().into_iter().zip(held) {
            strict.hold(axis, held);
        }
    }

    fn hold(self, axis: &mut Axis, held: &Axis) {
        let least_fill = if self.is_in_lesson { LEAST_FILL_AT_A_STEP } else { LEAST_FILL_ELSEWHERE };
        let mut widened = axis.clone();
        if widened.widen_to(held) && axis.length() >= least_fill * widened.length() {
            *axis = Axis { is_fixed: self.is_in_lesson, ..widened };
        }
    }

    /// The values that an axis of `series` must hold, in a plot that has no axes across and up.
    pub(super) fn extremes_of(self, series: usize) -> Option<[f64; 2]> {
        self.lesson.extremes.get(series).copied().filter(|_| self.is_in_lesson)
    }
}
