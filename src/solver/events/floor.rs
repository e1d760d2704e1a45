//! Keeps a state from passing through 0 where its own rate would not take it there.

use std::cmp::Ordering;

use crate::eval::bisect;
use crate::eval::slack;
use crate::solver::Solver;
use crate::solver::step::control::SMALLEST;

impl Solver {
    /// The rate of `state` if it were 0, with all else as the evaluator holds it.
    fn rate_at_zero(&mut self, state: usize) -> f64 {
        let mut rates = vec![0.0; self.state.len()];
        self.evaluator.set_state(state, 0.0);
        self.evaluator.rates(&self.program, &self.history, &mut rates);
        rates[state]
    }

    fn rests_on_zero(&mut self, state: usize) -> bool {
        self.rate_at_zero(state) >= 0.0
    }

    /// Ends each decline that has run out of numbers at `end`, unless something still feeds it. Says whether there was one.
    pub(in crate::solver) fn flush(&mut self, end: f64) -> bool {
        let mut has_flushed = false;
        for i in 0..self.state.len() {
            let size = self.stepper.result[i].abs();
            if size != 0.0 && size < SMALLEST && size <= self.state[i].abs() {
                self.evaluator.set(end, &self.stepper.result);
                if self.rate_at_zero(i).abs().partial_cmp(&SMALLEST).is_none_or(Ordering::is_le) {
                    (self.stepper.result[i], has_flushed) = (0.0, true);
                }
            }
        }
        has_flushed
    }

    /// A state that the trial step to `end` takes below 0, although it cannot get there.
    pub(in crate::solver) fn breach(&mut self, end: f64) -> Option<usize> {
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
    pub(in crate::solver) fn land(&mut self) -> bool {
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
