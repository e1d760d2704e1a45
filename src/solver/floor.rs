//! Keeps a state from passing through 0 where its own rate would not take it there.

use super::switches::bisect;
use super::{Solver, slack};

impl Solver {
    /// Whether `state` at 0 would stay or rise, with all else as the evaluator holds it.
    fn rests_on_zero(&mut self, state: usize) -> bool {
        self.evaluator.set_state(state, 0.0);
        self.evaluator.run(&self.program, &self.program.rates, &self.history);
        self.evaluator.registers()[self.program.rates.results[state]] >= 0.0
    }

    /// A state that the trial step to `end` takes below 0, although it cannot get there.
    pub(super) fn breach(&mut self, end: f64) -> Option<usize> {
        (0..self.state.len()).find(|i| {
            let (t, course) = (self.t, self.stepper.polynomials[*i]);
            let times = match self.state[*i] {
                _ if self.stepper.result[*i] >= 0.0 => return false,
                0.0 if course.slope(0.0) >= 0.0 => [0.5 * (t + end), end],
                start if start > 0.0 => [bisect(t, end, |time| course.at((time - t) / (end - t)) < 0.0); 2],
                _ => return false,
            };
            times.into_iter().all(|time| {
                self.evaluator.set_from(time, &self.history);
                self.rests_on_zero(*i)
            })
        })
    }

    /// Sets to 0 each state that is about to reach it and rest there, and says whether there was one.
    pub(super) fn land(&mut self) -> bool {
        let slopes: Vec<f64> = self.stepper.first_slopes().collect();
        let mut has_landed = false;
        for (i, slope) in slopes.into_iter().enumerate() {
            self.evaluator.set(self.t, &self.state);
            if self.state[i] > 0.0 && self.state[i] < -slope * 1e3 * slack(self.t) && self.rests_on_zero(i) {
                (self.state[i], has_landed) = (0.0, true);
            }
        }
        has_landed
    }
}
