//! What a run in space must watch: the sign of its densities and of its diffusion, growth that is too small to
//! show in the error, and a grid that has become too coarse.

use super::equations::{SpaceEquations, largest};
use crate::base::Fault;
use crate::base::numbers::brief;
use crate::eval::{reaches, roughness};
use crate::model::Model;
use crate::solver::implicit::SparseRadau;
use crate::solver::step::{RunPosition, SMALLEST};

/// A density that is below 0 by no more than so many of its least errors is 0.
const OVERSHOOT_IN_ERRORS: f64 = 100.0;
/// A state that is below this everywhere is about to run out of numbers, and is 0.
const GONE: f64 = 1e-270;
/// A diffusivity that is below 0 by no more than this share of the largest is 0.
const ROUNDING_OF_DIFFUSIVITY: f64 = 1e-9;
/// Error control does not see a cell that is below this share of the largest.
const UNSEEN: f64 = 1e-4;
/// Such a cell may grow by this much in its logarithm in one step. A far longer step would damp it.
const MOST_UNSEEN_GROWTH: f64 = 3.0;
/// At this roughness a front is about four cells wide, and its speed is off by some tenths of a percent.
const TOO_ROUGH: f64 = 0.15;
/// A jump in the start is rough for a while on any grid, so a run must be rough for this share of its time.
const ROUGH_SHARE: f64 = 0.25;
/// A rate that reads no further than this many cells has no derivative above the second.
const REACH_OF_SECOND_ORDER: usize = 2;

#[derive(Clone)]
pub(super) struct Checks {
    /// Whether each state has never been below 0.
    is_density: Vec<bool>,
    /// The states whose diffusion has no higher derivative beside it, which could make up for its sign.
    diffusing: Vec<usize>,
    /// The states that move through space, and so should be smooth.
    moving: Vec<usize>,
    rough_time: f64,
}

impl Checks {
    pub fn new(model: &Model, equations: &SpaceEquations, unknowns: &[f64]) -> Self {
        let program = &equations.program;
        let mut diffusing = Vec::new();
        if let Some(space) = &program.space {
            let is_plain = |(state, reach): &(usize, Vec<Option<usize>>)| {
                space.diffusivities[*state].is_some() && reach[*state] <= Some(REACH_OF_SECOND_ORDER)
            };
            diffusing.extend(reaches(program, space).into_iter().enumerate().filter(is_plain).map(|(state, _)| state));
        }
        Self {
            is_density: unknowns
                .chunks(equations.cells())
                .map(|cells| cells.iter().all(|value| *value >= 0.0))
                .collect(),
            moving: model.moving_states().collect(),
            diffusing,
            rough_time: 0.0,
        }
    }

    /// Sets to 0 what a step has left just below it, and takes that from the other cells, so the total stays.
    /// A state that is truly below 0 is no density from then on.
    pub fn keep_densities(&mut self, equations: &SpaceEquations, unknowns: &mut [f64]) {
        for (cells, is_density) in unknowns.chunks_mut(equations.cells()).zip(&mut self.is_density) {
            if largest(cells) < GONE {
                cells.fill(0.0);
            }
            let lowest = cells.iter().copied().fold(0.0, f64::min);
            *is_density &= -lowest <= OVERSHOOT_IN_ERRORS * equations.least_error(largest(cells));
            let mut kept = 1.0;
            if *is_density && lowest < 0.0 {
                kept = (cells.iter().sum::<f64>() / cells.iter().map(|value| value.max(0.0)).sum::<f64>()).max(0.0);
            }
            for value in cells {
                let is_zero = value.abs() < SMALLEST || (*is_density && *value < 0.0);
                *value = if is_zero { 0.0 } else { kept * *value };
            }
        }
    }

    /// The same for values between two steps, which are only shown.
    pub fn clip_densities(&self, cells_per_state: usize, unknowns: &mut [f64]) {
        for (cells, _) in
            unknowns.chunks_mut(cells_per_state).zip(&self.is_density).filter(|(_, is_density)| **is_density)
        {
            cells.iter_mut().for_each(|value| *value = value.max(0.0));
        }
    }

    pub fn refuse_negative_diffusion(
        &self,
        model: &Model,
        equations: &mut SpaceEquations,
        position: &RunPosition,
    ) -> Result<(), Fault> {
        let program = equations.program.clone();
        let Some(space) = program.space.as_ref().filter(|_| !self.diffusing.is_empty()) else {
            return Ok(());
        };
        let SpaceEquations { fields, history, .. } = equations;
        fields.run(&program, &space.transport, history, position.t, &position.state);
        for (state, id) in self.diffusing.iter().filter_map(|state| Some((*state, space.diffusivities[*state]?))) {
            let cells = 0..if space.is_field[id] { fields.grid.cells } else { 1 };
            let highest = cells.clone().map(|cell| fields.in_cell(id, cell)).fold(0.0, f64::max);
            if let Some(cell) =
                cells.into_iter().find(|cell| fields.in_cell(id, *cell) < -ROUNDING_OF_DIFFUSIVITY * highest)
            {
                let name = &model.states[state].name;
                let mut place = format!("t = {}", brief(position.t, 7));
                if let Some(written) = model.space.as_ref().filter(|_| space.is_field[id]) {
                    place += &format!(" and {} = {}", written.name, brief(fields.grid.middle_of(cell), 4));
                }
                let value = brief(fields.in_cell(id, cell), 4);
                return Err(Fault::new(format!(
                    "the diffusion of `{name}` is negative at {place}, where it is {value}"
                ))
                .hint("diffusion cannot run backwards: the finest ripples would grow fastest, without limit"));
            }
        }
        Ok(())
    }

    /// Takes note of a step of length `h` that has led to `unknowns`.
    pub fn see_step(&mut self, h: f64, cells_per_state: usize, unknowns: &[f64]) {
        if self
            .moving
            .iter()
            .any(|state| roughness(&unknowns[state * cells_per_state..][..cells_per_state]) > TOO_ROUGH)
        {
            self.rough_time += h;
        }
    }

    pub fn is_too_coarse(&self, time_so_far: f64) -> bool {
        self.rough_time > ROUGH_SHARE * time_so_far
    }
}

/// The longest step that follows the growth of cells which are too small for error control, as ahead of a front.
/// `radau` has just taken a step of `h` from `start`.
pub(super) fn longest_step_for_unseen(radau: &SparseRadau, cells_per_state: usize, start: &[f64], h: f64) -> f64 {
    let unknowns = &radau.result;
    let floors: Vec<f64> = unknowns.chunks(cells_per_state).map(|cells| UNSEEN * largest(cells)).collect();
    let is_unseen = |unknown: usize| unknowns[unknown].abs() < floors[unknown / cells_per_state];
    if !(0..unknowns.len()).any(is_unseen) {
        return f64::INFINITY;
    }
    // Movement adds up to 0 over a cell's neighbours, and leaves the growth.
    let mut growth = vec![0.0; unknowns.len()];
    for (rate, _, slope) in
        radau.entries().filter(|(rate, unknown, _)| rate / cells_per_state == unknown / cells_per_state)
    {
        growth[rate] += slope;
    }
    // A cell may be small for good, as beside a hostile end, and then what it could do alone does not count.
    let pace = |unknown: usize| {
        let has_risen_by = if start[unknown] > 0.0 { unknowns[unknown] / start[unknown] - 1.0 } else { f64::INFINITY };
        growth[unknown].min(has_risen_by / h)
    };
    let fastest = (0..unknowns.len()).filter(|unknown| is_unseen(*unknown)).map(pace).fold(0.0, f64::max);
    MOST_UNSEEN_GROWTH / fastest
}
