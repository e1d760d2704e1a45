//! Chooses the grid of a run, and lays its beginning and its Jacobian out on that.

use std::f64::consts::TAU;
use std::sync::Arc;

use crate::base::Fault;
use crate::base::numbers::brief;
use crate::eval::{Evaluator, Grid, needed_cells, reaches};
use crate::language::Unary;
use crate::model::{Formula, Model, Settings};
use crate::program::{Program, SpaceProgram};
use crate::solver::implicit::Pattern;
use crate::solver::run::Beginning;

/// The fewest cells that are chosen for a run, by the loosest tolerance that they serve.
const FEWEST_CELLS: [(f64, usize); 4] = [(5e-8, 128), (5e-7, 64), (1e-5, 48), (f64::INFINITY, 24)];
/// The most cells, and the most unknowns, that are chosen unasked.
const MOST_CELLS: usize = 2048;
const MOST_UNKNOWNS: usize = 8192;
/// The number of cells is a multiple of this, so that it seldom changes as a slider moves.
const CELL_STRIDE: usize = 8;
/// The most entries of the band matrix, which take 64 bytes each.
const LARGEST_BAND: usize = 6_000_000;
/// An even start that stands for any start is rippled by so many waves along space, each of this share.
const RIPPLE_WAVES: [f64; 6] = [1.0, 2.0, 3.0, 5.0, 7.0, 11.0];
const RIPPLE: f64 = 0.01;

/// The grid of a run from `beginning`. `None` if the model has no space.
pub(in crate::solver::driver) fn grid_of(
    model: &Model,
    program: &Program,
    settings: &Settings,
    beginning: &Beginning,
) -> Option<Result<Grid, Fault>> {
    let space = program.space.as_ref()?;
    let levels = Evaluator::new(program, settings);
    let ends @ [left, right] = space.ends.map(|end| levels.registers()[end]);
    if !(left < right && (right - left).is_normal()) {
        let [first, last] = model.space.as_ref()?.spans;
        let message =
            format!("space must run from low to high, and not from {} to {}", brief(left, 6), brief(right, 6));
        return Some(Err(Fault::at(first.to(last), message).within(&model.source)));
    }
    let grid = |cells: usize| Grid { ends, cells, is_ring: space.is_ring };
    if let Some(cells) = settings.cells {
        return Some(Ok(grid(cells)));
    }
    let (_, fewest) = FEWEST_CELLS.into_iter().find(|(tolerance, _)| settings.tolerance <= *tolerance)?;
    let start_of = |state: usize| match beginning.profile(state) {
        Some(profile) => profile.start.clone(),
        None => Formula::Number(beginning.state[state]),
    };
    let starts: Vec<Formula> = (0..program.state_count).map(start_of).collect();
    let needed = needed_cells(program, space, &levels, grid(fewest), &starts) as usize;
    Some(Ok(grid(needed.min(MOST_CELLS).min(MOST_UNKNOWNS / program.state_count).next_multiple_of(CELL_STRIDE))))
}

/// Each unknown at t = 0, and before that.
pub(super) fn unknowns_of(beginning: &Beginning, grid: &Grid) -> (Vec<f64>, Arc<[Formula]>) {
    let mut starts = Vec::new();
    let mut histories = Vec::new();
    for (state, level) in beginning.state.iter().enumerate() {
        let profile = beginning.profile(state);
        let cells = match profile {
            Some(profile) => grid.cells_of(&profile.start),
            None if beginning.is_under_way => grid.cells_of(&(Formula::Number(*level) * ripple(grid, state))),
            None => vec![*level; grid.cells],
        };
        match profile.map(|profile| &profile.history) {
            Some(Some(history)) if history.has_time() => {
                histories
                    .extend((0..grid.cells).map(|cell| history.substitute(&Formula::Time, &[grid.middle_of(cell)])));
            }
            Some(Some(history)) => {
                histories
                    .extend(grid.cells_of(&history.with_inputs(&|_| Formula::Time)).into_iter().map(Formula::Number));
            }
            Some(None) => histories.extend(cells.iter().copied().map(Formula::Number)),
            None => histories.extend(std::iter::repeat_n(beginning.history[state].clone(), grid.cells)),
        }
        starts.extend(cells);
    }
    (starts, histories.into())
}

/// A profile near 1, with a mean of 1. Without it a run would keep to an even state that no other start stays on.
fn ripple(grid: &Grid, state: usize) -> Formula {
    let share = (Formula::Time - Formula::Number(grid.ends[0])) / Formula::Number(grid.length());
    let wave = |(index, waves): (usize, f64)| {
        // Each state has other signs, so that rivals are not in step.
        let size = if (state + 1) >> index & 1 == 0 { RIPPLE } else { -RIPPLE };
        Formula::Number(size) * (Formula::Number(TAU * waves) * share.clone()).unary(Unary::Cos)
    };
    RIPPLE_WAVES.into_iter().enumerate().map(wave).fold(Formula::Number(1.0), |sum, wave| sum + wave)
}

pub(super) fn pattern_of(program: &Program, space: &SpaceProgram, grid: &Grid) -> Result<Pattern, Fault> {
    let count = grid.cells;
    let mut reads = Vec::with_capacity(count * program.state_count);
    for of_rate in reaches(program, space) {
        for cell in 0..count {
            let mut unknowns = Vec::new();
            for (state, reach) in of_rate.iter().enumerate().filter_map(|(state, reach)| Some((state, (*reach)?))) {
                if grid.is_ring && 2 * reach < count {
                    unknowns.extend(
                        (cell + count - reach..=cell + count + reach).map(|other| state * count + other % count),
                    );
                } else {
                    let reach = if grid.is_ring { count } else { reach };
                    unknowns.extend(
                        (cell.saturating_sub(reach)..count.min(cell + reach + 1)).map(|other| state * count + other),
                    );
                }
            }
            reads.push(unknowns);
        }
    }
    let pattern = Pattern::new(&reads);
    if pattern.band_size() > LARGEST_BAND {
        let most = count * LARGEST_BAND / pattern.band_size();
        return Err(Fault::new(format!(
            "with so many variables that read each other, there can be {most} cells at most"
        )));
    }
    Ok(pattern)
}
