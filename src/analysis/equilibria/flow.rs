//! The direction field, the nullclines and the separatrices of a system of two variables with no delay.

use crate::analysis::contour::contour;
use crate::analysis::setup::Setup;
use crate::eval::Dynamics;
use crate::model::Symbol;

/// Cells along each side of the grid on which nullclines are sought.
const CELLS: usize = 56;
/// The grid stays this share of a cell off the frame, where a population of 0 has a rate of 0 all along.
const INSET: f64 = 0.01;
/// The halvings of a cell's side, which place a nullcline to well within a pixel.
const BISECTIONS: usize = 9;
/// The length of a step along a separatrix, as a share of the frame.
const SEPARATRIX_STEP: f64 = 4e-3;
const MOST_SEPARATRIX_STEPS: usize = 1500;

/// Why two series have no direction field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NoFlow {
    CannotStart,
    HasMemory,
    /// The model has two states, but the axes show something else.
    AxesAreNotTheStates,
    OneState,
    MoreStates,
}

/// The rates over a plane, with the coefficients frozen at one time.
pub(crate) struct Flow {
    dynamics: Dynamics,
    /// The state on each axis.
    states: [usize; 2],
    t: f64,
}

impl Flow {
    /// `shown` are the series on the axes.
    pub fn new(setup: &Setup, shown: [usize; 2], t: f64) -> Result<Self, NoFlow> {
        if setup.start().is_err() {
            return Err(NoFlow::CannotStart);
        }
        let dynamics = setup.dynamics();
        if dynamics.has_memory() {
            return Err(NoFlow::HasMemory);
        }
        match (setup.model.states.len(), shown.map(|series| setup.model.series[series].source)) {
            (2, [Symbol::State(across), Symbol::State(up)]) if across != up => {
                Ok(Self { dynamics, states: [across, up], t })
            }
            (2, _) => Err(NoFlow::AxesAreNotTheStates),
            (1, _) => Err(NoFlow::OneState),
            _ => Err(NoFlow::MoreStates),
        }
    }

    pub fn velocity(&mut self, point: [f64; 2]) -> [f64; 2] {
        let mut rates = [0.0; 2];
        // With two states, the same swap leads from axes to states and back.
        self.dynamics.rates(self.t, &self.states.map(|axis| point[axis]), &mut rates);
        self.states.map(|state| rates[state])
    }

    /// For each axis, the lines within `ranges` on which its variable does not change.
    pub fn nullclines(&mut self, ranges: [[f64; 2]; 2]) -> [Vec<Vec<[f64; 2]>>; 2] {
        let place = |[i, j]: [usize; 2]| [grid_line(ranges[0], i), grid_line(ranges[1], j)];
        let velocities: Vec<Vec<[f64; 2]>> =
            (0..=CELLS).map(|i| (0..=CELLS).map(|j| self.velocity(place([i, j]))).collect()).collect();
        [0, 1].map(|axis| {
            contour(CELLS, |corners| {
                let rates = corners.map(|[i, j]| velocities[i][j][axis]);
                self.zero_between(corners.map(place), rates, axis)
            })
        })
    }

    /// The two lines along which runs come in to a saddle, as far as they lie within `ranges`. None if `point` is no saddle.
    pub fn separatrices(&mut self, point: [f64; 2], ranges: [[f64; 2]; 2]) -> Vec<Vec<[f64; 2]>> {
        let units = ranges.map(|[low, high]| high - low);
        let Some(direction) = self.way_in(point, units) else {
            return Vec::new();
        };
        let back_from = |side: f64| {
            self.trace_back([0, 1].map(|i| point[i] + side * SEPARATRIX_STEP * direction[i] * units[i]), ranges)
        };
        [1.0, -1.0].map(back_from).into_iter().map(|line| [vec![point], line].concat()).collect()
    }

    /// The stable direction of a saddle, of length 1 in `units`.
    fn way_in(&mut self, point: [f64; 2], units: [f64; 2]) -> Option<[f64; 2]> {
        const NUDGE: f64 = 1e-6;
        let here = self.velocity(point);
        let [[a, c], [b, d]] = [0, 1].map(|column| {
            let mut moved = point;
            moved[column] += NUDGE * units[column];
            let there = self.velocity(moved);
            [0, 1].map(|row| (there[row] - here[row]) / (NUDGE * units[row]))
        });
        let determinant = a * d - b * c;
        let root = 0.5 * (a + d) - (0.25 * (a + d).powi(2) - determinant).sqrt();
        let [x, y] =
            if b.abs() + (root - a).abs() > c.abs() + (root - d).abs() { [b, root - a] } else { [root - d, c] };
        (determinant < 0.0).then(|| [x, y].map(|part| part / x.hypot(y)))
    }

    /// Follows the flow backwards in steps of even length, by the midpoint rule, until it leaves `ranges` or comes to rest.
    fn trace_back(&mut self, mut point: [f64; 2], ranges: [[f64; 2]; 2]) -> Vec<[f64; 2]> {
        let units = ranges.map(|[low, high]| high - low);
        let mut heading = |point: [f64; 2]| {
            let velocity = self.velocity(point);
            let scaled = [0, 1].map(|i| -velocity[i] / units[i]);
            scaled.map(|part| part / scaled[0].hypot(scaled[1]))
        };
        let moved = |from: [f64; 2], heading: [f64; 2], share: f64| {
            [0, 1].map(|i| from[i] + share * SEPARATRIX_STEP * heading[i] * units[i])
        };
        let mut line = Vec::new();
        while line.len() < MOST_SEPARATRIX_STEPS
            && (0..2).all(|i| point[i] >= 0.0 && point[i] < ranges[i][1] + units[i])
        {
            line.push(point);
            let first = heading(point);
            let middle = heading(moved(point, first, 0.5));
            let has_turned_back = first[0] * middle[0] + first[1] * middle[1] < 0.5;
            if has_turned_back {
                break;
            }
            point = moved(point, middle, 1.0);
        }
        line
    }

    /// Where the rate along `axis` is 0 between two points at which it has `rates`, by bisection.
    fn zero_between(&mut self, ends: [[f64; 2]; 2], rates: [f64; 2], axis: usize) -> Option<[f64; 2]> {
        let [mut near, mut far] = ends;
        let [near_rate, far_rate] = rates;
        if (near_rate > 0.0) == (far_rate > 0.0) || (near_rate + far_rate).is_nan() {
            return None;
        }
        let mut rate = 0.0;
        for _ in 0..BISECTIONS {
            let middle = [0, 1].map(|i| 0.5 * (near[i] + far[i]));
            rate = self.velocity(middle)[axis];
            if (rate > 0.0) == (near_rate > 0.0) {
                near = middle;
            } else {
                far = middle;
            }
        }
        // The sign also changes at a pole, but there the rate has grown on the way in.
        let is_zero = rate.abs() <= near_rate.abs().max(far_rate.abs());
        is_zero.then_some(near)
    }
}

fn grid_line([low, high]: [f64; 2], index: usize) -> f64 {
    low + (high - low) * (index as f64 + INSET) / (CELLS as f64 + 2.0 * INSET)
}
