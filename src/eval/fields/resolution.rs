//! How fine a grid the equations need, and whether a solution has outgrown its grid.

use super::grid::Grid;
use crate::eval::history::History;
use crate::eval::registers::{Evaluator, Linear, Steady};
use crate::model::Formula;
use crate::program::{GridOp, Instruction, Program, SpaceProgram};

/// A front is about the root of diffusivity over rate wide. That width gets so many cells.
const CELLS_PER_FRONT: f64 = 1.5;
/// So does diffusivity over velocity, which is the width of a layer at an end.
const CELLS_PER_LAYER: f64 = 1.5;
/// And the standard deviation of a `diffused`.
const CELLS_PER_DEVIATION: f64 = 1.5;
/// The cells for a drift with too little diffusion to set a width.
const CELLS_FOR_DRIFT: f64 = 400.0;
/// A population is rare at this share of its start.
const RARE: f64 = 1e-6;
/// The equations are looked at in so many places.
const PLACES: usize = 5;
/// A start is resolved if its roughness is below this. One with a jump never is, and gets no more cells for it.
const SMOOTH_START: f64 = 0.01;
const MOST_CELLS_FOR_START: usize = 2048;

/// The largest fourth difference of `cells`, as a share of their largest size.
pub(crate) fn roughness(cells: &[f64]) -> f64 {
    let fourth = |[a, b, c, d, e]: &[f64; 5]| (a + e - 4.0 * (b + d) + 6.0 * c).abs();
    let largest = cells.iter().map(|value| value.abs()).fold(f64::MIN_POSITIVE, f64::max);
    cells.array_windows().map(fourth).fold(0.0, f64::max) / largest
}

/// The cells that the `starts`, and the narrowest feature that the equations can make, need. It is at least those of `grid`.
pub(crate) fn needed_cells(
    program: &Program,
    space: &SpaceProgram,
    levels: &Evaluator,
    grid: Grid,
    starts: &[Formula],
) -> f64 {
    let mut needed = starts.iter().map(|start| cells_for_start(start, grid)).max().unwrap_or(0) as f64;
    let highest: Vec<f64> = starts.iter().map(|start| grid.cells_of(start).into_iter().fold(0.0, f64::max)).collect();
    let mut levels = levels.clone();
    for place in 0..PLACES {
        levels.set_register(space.place, Grid { cells: PLACES, ..grid }.middle_of(place));
        needed = needed.max(cells_per_length(program, space, &mut levels, &highest, grid.length()) * grid.length());
    }
    needed
}

fn cells_for_start(start: &Formula, mut grid: Grid) -> usize {
    let mut switches = Vec::new();
    start.gather_switches(&mut switches);
    while switches.is_empty() && grid.cells < MOST_CELLS_FOR_START && roughness(&grid.cells_of(start)) > SMOOTH_START {
        grid.cells *= 2;
    }
    grid.cells
}

/// What the equations need where all is at `state`.
pub(in crate::eval) fn cells_per_length(
    program: &Program,
    space: &SpaceProgram,
    levels: &mut Evaluator,
    state: &[f64],
    length: f64,
) -> f64 {
    // A population changes fastest when it is common, or when it is rare.
    let mut steady = Steady::new(program, levels.registers());
    let rare: Vec<f64> = state.iter().map(|value| RARE * value).collect();
    let rates = [steady.rates(0.0, state), steady.rates(0.0, &rare)];
    let history = History::new(state.iter().copied().map(Formula::Number).collect());
    levels.set(0.0, state);
    levels.run(program, &program.rates, &history);
    levels.run(program, &space.transport, &history);
    let registers = levels.registers();
    let mut needs = vec![0.0];
    for own in 0..state.len() {
        let pace_in = |rates: &Vec<Linear>| {
            rates[own].influences.iter().filter(|part| part.state == own).map(|part| part.weight.abs()).sum()
        };
        let pace = rates.iter().map(pace_in).fold(0.0, f64::max);
        let diffusivity = space.diffusivities[own].map_or(0.0, |id| registers[id].abs());
        if diffusivity > 0.0 {
            needs.push(CELLS_PER_FRONT * (pace / diffusivity).sqrt());
        }
        if let Some(drift) = space.drifts[own].map(|id| registers[id].abs()).filter(|drift| *drift > 0.0) {
            needs.push((CELLS_PER_LAYER * drift / diffusivity).min(CELLS_FOR_DRIFT / length));
        }
    }
    for (_, instruction) in &program.rates.instructions {
        if let Instruction::Grid(GridOp::Diffused(_), _, spread) = *instruction
            && registers[spread] > 0.0
        {
            needs.push(CELLS_PER_DEVIATION / (2.0 * registers[spread]).sqrt());
        }
    }
    needs.into_iter().filter(|need| need.is_finite()).fold(0.0, f64::max)
}
