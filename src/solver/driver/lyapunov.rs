//! The largest Lyapunov exponent of a model in generations, from a twin run that is kept close (Benettin's method).

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use super::generations::Generations;
use crate::model::{Model, Settings};
use crate::program::Program;
use crate::solver::run::{Beginning, Run};

/// How far the twin is kept from the run, as a share of each state's size.
const GAP: f64 = 1e-8;
/// A gap that closes by more than this in one generation is lost in rounding.
const MOST_CONTRACTION: f64 = 1e-7;

/// The average rate at which a disturbance of `states` grows over the generations in `measured`.
/// `None` if the run fails.
pub(crate) fn lyapunov_exponent(
    model: &Arc<Model>,
    program: &Arc<Program>,
    settings: &Settings,
    beginning: Beginning,
    states: &[usize],
    measured: Range<usize>,
) -> Option<f64> {
    let mut run = Generations::new(model, program, settings, beginning).ok()?;
    let mut sizes: Vec<f64> = run.state().iter().map(|value| value.abs()).collect();
    // The twin has the second half of the wait to turn into the direction that grows fastest.
    let twin_start = measured.start / 2;
    for _ in 0..twin_start {
        run.advance().ok()?;
    }
    for (size, value) in sizes.iter_mut().zip(run.state()) {
        *size = size.max(value.abs()).max(f64::MIN_POSITIVE / GAP);
    }
    let mut twin = Twin::beside(&run, states, &sizes);
    let mut grown = 0.0;
    for generation in twin_start..measured.end {
        run.advance().ok()?;
        let growth = twin.follow(&run)?;
        if measured.contains(&generation) {
            grown += growth;
        }
    }
    Some(grown / measured.len() as f64)
}

struct Twin<'a> {
    run: Generations,
    states: &'a [usize],
    sizes: Vec<f64>,
    /// The gap in each of the generations that are still read, in units of [`GAP`].
    gaps: VecDeque<f64>,
}

impl<'a> Twin<'a> {
    fn beside(run: &Generations, states: &'a [usize], sizes: &[f64]) -> Self {
        let mut twin = run.clone();
        for (place, state) in states.iter().enumerate() {
            // Unequal, so that twin patches do not stay in step.
            twin.position.state[*state] += GAP * sizes[*state] / (1 + place) as f64;
        }
        Self { run: twin, states, sizes: sizes.to_vec(), gaps: [1.0].into() }
    }

    /// Takes the step that `run` has taken, closes in on it again, and gives the logarithm of the gap's growth.
    fn follow(&mut self, run: &Generations) -> Option<f64> {
        self.run.advance().ok()?;
        let apart = |state: &usize| (self.run.state()[*state] - run.state()[*state]).abs() / self.sizes[*state];
        self.gaps.push_back(self.states.iter().map(apart).fold(0.0, f64::max) / GAP);
        if self.gaps.len() > run.longest_lag() as usize + 1 {
            self.gaps.pop_front();
        }
        let growth = self.gaps.iter().copied().fold(0.0, f64::max);
        // A state that has outgrown its size would lose the gap to rounding.
        let has_outgrown = self.states.iter().any(|state| run.state()[*state].abs() > self.sizes[*state] / GAP.sqrt());
        if growth < MOST_CONTRACTION || has_outgrown {
            let sizes: Vec<f64> =
                self.sizes.iter().zip(run.state()).map(|(size, value)| size.max(value.abs())).collect();
            *self = Self::beside(run, self.states, &sizes);
            return Some(growth.max(MOST_CONTRACTION).ln());
        }
        for (own, other) in self.run.position.state.iter_mut().zip(run.state()) {
            *own = other + (*own - other) / growth;
        }
        if run.longest_lag() > 0.0 {
            self.run.equations.history.draw_towards(&run.equations.history, 1.0 / growth);
        }
        self.gaps.iter_mut().for_each(|gap| *gap /= growth);
        Some(growth.ln())
    }
}
