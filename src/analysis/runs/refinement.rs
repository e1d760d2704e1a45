//! Doubles the cells of a run in space until that no longer changes it.

use crate::analysis::setup::{Setup, advance_to};
use crate::eval::Grid;
use crate::model::Settings;

/// Two grids agree if they differ by this share of a value. The error of the finer is a third of that, or far less.
const AGREEMENT: f64 = 1.5e-3;
/// A value counts as at least this share of the largest in its profile.
const FLOOR: f64 = 0.02;
const PLACES: usize = 200;
const MOST_TIMES: usize = 8;
/// The cells are not doubled again after a run that took so much work.
const MOST_WORK: u64 = 150_000;

/// A run's profiles at some times, for each state that moves.
struct Trial {
    cells: usize,
    work: u64,
    profiles: Vec<Vec<f64>>,
}

impl Setup {
    /// Sets as many cells as the run needs to be right to 1e-3 at `times`, and says whether it has got them.
    /// A run that fails is left to do so again.
    pub fn refine_cells(&mut self, times: &[f64]) -> bool {
        let mut times: Vec<f64> = times.iter().copied().filter(|t| *t > 0.0).collect();
        times.sort_by(|a, b| b.total_cmp(a));
        let stride = times.len().div_ceil(MOST_TIMES).max(1);
        let times: Vec<f64> = times.into_iter().step_by(stride).rev().collect();
        let Some(mut coarse) = self.trial(&times) else {
            return true;
        };
        while coarse.work < MOST_WORK && 2 * coarse.cells * self.model.states.len() <= Settings::MOST_UNKNOWNS {
            self.settings.cells = Some(2 * coarse.cells);
            let Some(fine) = self.trial(&times) else {
                self.settings.cells = Some(coarse.cells);
                return false;
            };
            if coarse.profiles.iter().zip(&fine.profiles).all(|(coarse, fine)| agree(coarse, fine)) {
                return true;
            }
            coarse = fine;
        }
        false
    }

    fn trial(&self, times: &[f64]) -> Option<Trial> {
        let model = &self.model;
        let mut run = self.probe().ok()?;
        let grid = run.profiles()?.grid();
        let places = Grid { cells: PLACES, ..grid }.places();
        let mut profiles = Vec::new();
        for t in times {
            advance_to(&mut *run, *t).ok()?;
            run.sample(*t).ok()?;
            let sampled = run.profiles()?;
            for series in model.moving_states().map(|state| model.series_of_state(state)) {
                profiles.push(places.iter().map(|place| sampled.output_at(series, *place)).collect());
            }
        }
        Some(Trial { cells: grid.cells, work: run.work(), profiles })
    }
}

fn agree(coarse: &[f64], fine: &[f64]) -> bool {
    let floor = FLOOR * fine.iter().map(|value| value.abs()).fold(0.0, f64::max);
    coarse.iter().zip(fine).all(|(coarse, fine)| (coarse - fine).abs() <= AGREEMENT * (fine.abs() + floor))
}
