//! The direction field and the nullclines of a system of two variables with no delay.

use crate::analysis::Setup;
use crate::analysis::contour::contour;
use crate::eval::Dynamics;
use crate::model::Symbol;

/// Cells along each side of the grid on which nullclines are sought.
const CELLS: usize = 56;

/// The rates over a plane, with the coefficients frozen at one time.
pub(crate) struct Flow {
    dynamics: Dynamics,
    /// The state on each axis.
    states: [usize; 2],
    t: f64,
}

impl Flow {
    /// `shown` are the series on the axes. The error says why they have no flow.
    pub fn new(setup: &Setup, shown: [usize; 2], t: f64) -> Result<Self, &'static str> {
        setup.start().map_err(|_| "the run cannot start")?;
        let dynamics = setup.dynamics();
        if dynamics.has_memory() {
            return Err("the past matters too");
        }
        match (setup.model.states.len(), shown.map(|series| setup.model.series[series].source)) {
            (2, [Symbol::State(across), Symbol::State(up)]) if across != up => {
                Ok(Self { dynamics, states: [across, up], t })
            }
            (2, _) => Err("they need the two variables with rates"),
            (1, _) => Err("there is only one variable"),
            _ => Err("a third variable matters too"),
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
        // The grid stays off the frame, where a population of 0 has a rate of 0 all along.
        let place = |corner: [usize; 2]| {
            [0, 1].map(|i| {
                ranges[i][0] + (ranges[i][1] - ranges[i][0]) * (corner[i] as f64 + 0.01) / (CELLS as f64 + 0.02)
            })
        };
        let grid: Vec<Vec<[f64; 2]>> =
            (0..=CELLS).map(|i| (0..=CELLS).map(|j| self.velocity(place([i, j]))).collect()).collect();
        [0, 1].map(|axis| {
            contour(CELLS, |corners| {
                self.zero_between(corners.map(place), corners.map(|[i, j]| grid[i][j][axis]), axis)
            })
        })
    }

    /// By bisection. A change of sign at a pole is no zero.
    fn zero_between(&mut self, mut ends: [[f64; 2]; 2], rates: [f64; 2], axis: usize) -> Option<[f64; 2]> {
        if (rates[0] > 0.0) == (rates[1] > 0.0) || (rates[0] + rates[1]).is_nan() {
            return None;
        }
        let mut rate = 0.0;
        for _ in 0..9 {
            let middle = [0, 1].map(|i| 0.5 * (ends[0][i] + ends[1][i]));
            rate = self.velocity(middle)[axis];
            ends[usize::from((rate > 0.0) != (rates[0] > 0.0))] = middle;
        }
        (rate.abs() <= rates[0].abs().max(rates[1].abs())).then_some(ends[0])
    }
}
