//! The range of an axis that follows the data. It does so calmly: it grows at once, and shrinks reluctantly.

/// An axis is fitted afresh once the data fills less of it than this.
const LEAST_FILL: f64 = 0.62;
/// Even an axis that should only grow is fitted afresh before the data becomes a flat line.
const LEAST_FILL_WHEN_GROWING: f64 = 0.02;
/// The time in seconds that an axis takes to make most of a move.
const EASE_SECONDS: f64 = 0.07;
/// A move of less than this share of the axis cannot be seen, so it is made at once.
const LEAST_EASED_MOVE: f64 = 2e-3;
/// A move of so many times the axis would take too long to watch, so it is made at once too.
const MOST_EASED_MOVE: f64 = 50.0;

/// How the axes that follow the data may move in this frame.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum AxisMotion {
    Free,
    /// During a drag, or while a run comes in.
    GrowOnly,
    /// While a point in the plot is being dragged.
    Frozen,
    /// For an axis whose range is given.
    Exact,
}

pub(super) struct AutoRange {
    target: [f64; 2],
    pub current: [f64; 2],
}

impl AutoRange {
    pub fn new(range: [f64; 2]) -> Self {
        Self { target: range, current: range }
    }

    /// Moves on by `seconds`, given the range that now fits the data. Returns whether it is still moving.
    pub fn follow(&mut self, fitted: [f64; 2], motion: AxisMotion, seconds: f64) -> bool {
        let least_fill = match motion {
            AxisMotion::Free => LEAST_FILL,
            AxisMotion::GrowOnly => LEAST_FILL_WHEN_GROWING,
            AxisMotion::Exact => f64::INFINITY,
            AxisMotion::Frozen => return false,
        };
        let grown = [self.target[0].min(fitted[0]), self.target[1].max(fitted[1])];
        let fill = width(fitted) / width(grown);
        self.target = if fill < least_fill { fitted } else { grown };

        let gap = (self.target[0] - self.current[0]).abs() + (self.target[1] - self.current[1]).abs();
        let is_easing = (LEAST_EASED_MOVE * width(self.target)..MOST_EASED_MOVE * width(self.target)).contains(&gap);
        let step = if is_easing { 1.0 - (-seconds / EASE_SECONDS).exp() } else { 1.0 };
        for (current, target) in self.current.iter_mut().zip(self.target) {
            *current = (1.0 - step) * *current + step * target;
        }
        is_easing
    }
}

fn width([low, high]: [f64; 2]) -> f64 {
    high - low
}
