//! The interpreter in space: each instruction on a field is done for a whole row, and any other by the plain interpreter.

use std::sync::Arc;

use super::blur::Blur;
use super::grid::Grid;
use super::pointwise::{self, Operand, combine};
use super::stencils::{Field, Stencils, set_ends};
use super::structure::{flat_ends, is_remote};
use crate::eval::history::History;
use crate::eval::quadrature::GAUSS;
use crate::eval::registers::{EvalFailure, Evaluator};
use crate::eval::search::next_switch;
use crate::eval::time::slack;
use crate::program::{GridOp, Id, Instruction, Integral, Program, SpaceProgram, TIME, Tape};

/// An integral over the past has at least this many panels, and one for each step in it.
const FEWEST_PANELS: f64 = 4.0;

/// What a tape is run against.
#[derive(Clone, Copy)]
struct Context<'a> {
    program: &'a Program,
    space: &'a SpaceProgram,
    /// It holds the cells of the first state, then those of the second, and so on.
    history: &'a History,
}

#[derive(Clone)]
pub(crate) struct FieldEvaluator {
    pub grid: Grid,
    /// Holds the registers that are no fields, and all that is noted about look-ups.
    pub levels: Evaluator,
    /// The row of each field that has been computed.
    rows: Vec<Vec<f64>>,
    is_flat: Arc<[[bool; 2]]>,
    stencils: Stencils,
    blurs: Vec<(Id, Blur)>,
    /// The rates are being differentiated, so what is remote keeps its last value.
    is_local: bool,
}

impl FieldEvaluator {
    /// `levels` has run the program's setup.
    pub fn new(program: &Program, space: &SpaceProgram, levels: Evaluator, grid: Grid) -> Self {
        let mut rows = vec![Vec::new(); space.is_field.len()];
        rows[space.place] = grid.places();
        rows[TIME + 1..][..program.state_count].fill(vec![0.0; grid.cells + 2]);
        let is_flat = flat_ends(program, space).into();
        Self { grid, levels, rows, is_flat, stencils: Stencils::new(grid), blurs: Vec::new(), is_local: false }
    }

    /// The bytes that the rows take.
    pub fn size(&self) -> usize {
        self.rows.iter().map(|row| size_of_val(&row[..])).sum()
    }

    fn operand(&self, id: Id) -> Operand<'_> {
        if self.rows[id].is_empty() {
            Operand::Level(self.levels.registers()[id])
        } else {
            Operand::Row(&self.rows[id])
        }
    }

    /// A register in one cell.
    pub fn in_cell(&self, id: Id, cell: usize) -> f64 {
        self.operand(id).at(cell + 1)
    }

    /// A register at any place.
    pub fn at_place(&self, id: Id, place: f64) -> f64 {
        match self.operand(id) {
            Operand::Level(value) => value,
            Operand::Row(row) => self.grid.value_at(row, place),
        }
    }

    /// The mean of a register over space.
    pub fn mean(&self, id: Id) -> f64 {
        match self.operand(id) {
            Operand::Level(value) => value,
            Operand::Row(row) => self.grid.mean(row[1..=self.grid.cells].iter().copied(), self.is_flat[id]),
        }
    }

    /// The mean over space of some values for the cells of `state`.
    pub fn mean_of_state(&self, state: usize, cells: impl DoubleEndedIterator<Item = f64> + Clone) -> f64 {
        self.grid.mean(cells, self.is_flat[TIME + 1 + state])
    }

    pub fn copy_cells(&self, id: Id, out: &mut [f64]) {
        match self.operand(id) {
            Operand::Level(value) => out.fill(value),
            Operand::Row(row) => out.copy_from_slice(&row[1..=self.grid.cells]),
        }
    }

    /// Runs `tape` at time `t`, on the cells of all the states.
    pub fn run(&mut self, program: &Program, tape: &Tape, history: &History, t: f64, cells: &[f64]) {
        let Some(space) = &program.space else {
            return;
        };
        let context = Context { program, space, history };
        self.levels.set_register(TIME, t);
        for (row, cells) in self.rows[TIME + 1..].iter_mut().zip(cells.chunks(self.grid.cells)) {
            row[1..=cells.len()].copy_from_slice(cells);
        }
        self.run_in(context, &space.boundaries);
        for state in 0..program.state_count {
            let held = self.held_values(space, state);
            set_ends(&mut self.rows[TIME + 1 + state], held, self.grid.is_ring);
        }
        self.run_in(context, tape);
    }

    /// Writes the rate in each cell of each state into `rates`.
    pub fn rates(&mut self, program: &Program, history: &History, t: f64, cells: &[f64], rates: &mut [f64]) {
        let Some(space) = &program.space else {
            return;
        };
        self.run(program, &program.rates, history, t, cells);
        if space.drifts.iter().any(Option::is_some) {
            self.run_in(Context { program, space, history }, &space.transport);
        }
        for (state, rates) in rates.chunks_mut(self.grid.cells).enumerate() {
            self.copy_cells(program.rates.results[state], rates);
            if let Some(drift) = space.drifts[state] {
                self.add_upwinding(state, drift, space.diffusivities[state], rates);
            }
        }
    }

    /// The same without limiters, and with all that is remote as it was in the last call of [`Self::rates`].
    pub fn local_rates(&mut self, program: &Program, history: &History, t: f64, cells: &[f64], rates: &mut [f64]) {
        self.is_local = true;
        self.stencils.is_limited = false;
        self.rates(program, history, t, cells, rates);
        self.is_local = false;
        self.stencils.is_limited = true;
    }

    fn add_upwinding(&mut self, state: usize, drift: Id, diffusivity: Option<Id>, rates: &mut [f64]) {
        let Self { rows, levels, stencils, is_flat, .. } = self;
        let at = |id: Id, entry: usize| rows[id].get(entry).copied().unwrap_or(levels.registers()[id]);
        let field = Field { row: &rows[TIME + 1 + state], is_flat: is_flat[TIME + 1 + state] };
        stencils.add_upwinding(field, |entry| (at(drift, entry), diffusivity.map_or(0.0, |id| at(id, entry))), rates);
    }

    fn held_values(&self, space: &SpaceProgram, state: usize) -> [Option<f64>; 2] {
        let entries = [0, self.grid.cells + 1];
        [0, 1].map(|end| Some(self.operand(space.held[state][end]?).at(entries[end])))
    }

    fn run_in(&mut self, context: Context<'_>, tape: &Tape) {
        for &(target, instruction) in &tape.instructions {
            if !context.space.is_field[target] {
                self.levels.execute(context.program, target, instruction, context.history);
                continue;
            }
            let stays = context.space.is_unchanging[target] || (self.is_local && is_remote(instruction));
            if stays && !self.rows[target].is_empty() {
                continue;
            }
            let mut out = std::mem::take(&mut self.rows[target]);
            out.resize(self.grid.cells + 2, 0.0);
            self.execute(context, target, instruction, &mut out);
            self.rows[target] = out;
        }
    }

    fn execute(&mut self, context: Context<'_>, target: Id, instruction: Instruction, out: &mut [f64]) {
        let of = |id: Id| self.operand(id);
        match instruction {
            Instruction::Add(a, b) => combine(of(a), of(b), out, |a, b| a + b),
            Instruction::Sub(a, b) => combine(of(a), of(b), out, |a, b| a - b),
            Instruction::Mul(a, b) => combine(of(a), of(b), out, |a, b| a * b),
            Instruction::Div(a, b) => combine(of(a), of(b), out, |a, b| a / b),
            Instruction::Unary(op, a) => pointwise::unary(op, of(a), out),
            Instruction::Binary(op, a, b) => pointwise::binary(op, of(a), of(b), out),
            Instruction::If(condition, yes, no) => pointwise::choose([condition, yes, no].map(of), out),
            Instruction::Sampled(index, time) => {
                pointwise::map(of(time), out, |t| context.program.reading(index).at(t))
            }
            Instruction::Grid(op, a, b) => self.on_grid(context.space, target, op, [a, b], out),
            Instruction::Past { state, time, site } => self.look_up(context, state, time, site, out),
            Instruction::Integral { index, from, to } => {
                let limits = [from, to].map(|limit| self.levels.registers()[limit]);
                self.integrate(context, &context.program.integrals[index], limits, out);
            }
        }
    }

    fn on_grid(&mut self, space: &SpaceProgram, target: Id, op: GridOp, [a, b]: [Id; 2], out: &mut [f64]) {
        let second = self.in_cell(b, 0);
        let field = Field { row: &self.rows[a], is_flat: self.is_flat[a] };
        match op {
            GridOp::Average => out.fill(self.mean(a)),
            GridOp::Diffused(state) => {
                pointwise::map(self.operand(a), out, |value| value);
                self.diffuse(target, second, self.held_values(space, state), out);
            }
            GridOp::Gradient | GridOp::Spread | GridOp::CellChange if field.row.is_empty() => out.fill(0.0),
            GridOp::Gradient => self.stencils.gradient(field, out),
            GridOp::Spread if self.rows[b].is_empty() => self.stencils.spread(field, None, second, out),
            GridOp::Spread => self.stencils.spread(field, Some(&self.rows[b]), 1.0, out),
            GridOp::CellChange => self.stencils.cell_change(field.row, out),
        }
    }

    /// Diffuses `row` where it stands. Held values give a straight line, which diffusion leaves as it is.
    fn diffuse(&mut self, target: Id, spread: f64, held: [Option<f64>; 2], row: &mut [f64]) {
        if !(0.0..f64::INFINITY).contains(&spread) {
            self.levels.failure = Some(EvalFailure::BadSpread { spread });
            return row.fill(f64::NAN);
        }
        self.blurs.retain(|(id, blur)| *id != target || blur.spread == spread);
        if self.blurs.iter().all(|(id, _)| *id != target) {
            self.blurs.push((target, Blur::new(&self.grid, spread, held.map(|value| value.is_some()))));
        }
        let count = self.grid.cells;
        let [left, right] = [held[0].or(held[1]), held[1].or(held[0])].map(Option::unwrap_or_default);
        let line = |cell: usize| left + (right - left) * (cell as f64 + 0.5) / count as f64;
        let cells = &mut row[1..=count];
        cells.iter_mut().enumerate().for_each(|(cell, value)| *value -= line(cell));
        for (_, blur) in self.blurs.iter_mut().filter(|(id, _)| *id == target) {
            blur.apply(cells);
        }
        cells.iter_mut().enumerate().for_each(|(cell, value)| *value += line(cell));
        set_ends(row, held, self.grid.is_ring);
    }

    fn look_up(
        &mut self,
        Context { space, history, .. }: Context<'_>,
        state: usize,
        time: Id,
        site: usize,
        out: &mut [f64],
    ) {
        let count = self.grid.cells;
        // A delay that differs over space is read cell by cell, and any other for the whole row.
        let stride = if self.rows[time].is_empty() { count } else { 1 };
        for first in (0..count).step_by(stride) {
            let then = self.in_cell(time, first);
            let cells = &mut out[1 + first..][..stride];
            if self.levels.look_up(history, 0, then, site).is_nan() {
                cells.fill(f64::NAN);
            } else if self.levels.is_present(then) {
                cells.copy_from_slice(&self.rows[TIME + 1 + state][1 + first..][..stride]);
            } else {
                history.values(state * count + first, then, cells);
            }
        }
        // What a boundary was held at is not kept, so one that changes is continued from the cells.
        let continued = [[1, 2, 3], [count, count - 1, count - 2]]
            .map(|[a, b, c]| (15.0 * out[a] - 10.0 * out[b] + 3.0 * out[c]) / 8.0);
        let now = self.held_values(space, state);
        let then = [0, 1]
            .map(|end| if space.is_unchanging[space.held[state][end]?] { now[end] } else { Some(continued[end]) });
        set_ends(out, then, self.grid.is_ring);
    }

    /// Gauss's rule on each stretch over which the past and the integrand are smooth.
    fn integrate(&mut self, context: Context<'_>, integral: &Integral, [from, to]: [f64; 2], out: &mut [f64]) {
        let [low, high] = [from.min(to), from.max(to)];
        out.fill(if (to - from).is_finite() { 0.0 } else { f64::NAN });
        let mut start = low;
        while start < high - slack(high) && !out[0].is_nan() {
            let mut end =
                context.history.seam_after(start + slack(start)).min(start + (high - low) / FEWEST_PANELS).min(high);
            for switch in &integral.switches {
                end = next_switch(switch, start, end, self.levels.registers()).unwrap_or(end);
            }
            let half = 0.5 * (end - start);
            for node in GAUSS {
                self.levels.set_register(integral.dummy, start + half * (1.0 + node.place));
                self.run_in(context, &integral.integrand);
                self.add_integrand(integral, (node.weight * half).copysign(to - from), out);
            }
            self.levels.other_work += 1;
            start = end;
        }
    }

    fn add_integrand(&self, integral: &Integral, weight: f64, sums: &mut [f64]) {
        let factor = self.operand(integral.integrand.results[0]);
        match self.operand(integral.integrand.results[1]) {
            Operand::Level(exponent) => {
                let weight = weight * exponent.exp();
                sums.iter_mut().enumerate().for_each(|(entry, sum)| *sum += weight * factor.at(entry));
            }
            Operand::Row(exponents) => {
                for (entry, (sum, exponent)) in sums.iter_mut().zip(exponents).enumerate() {
                    *sum += weight * exponent.exp() * factor.at(entry);
                }
            }
        }
    }
}
