//! The equations of a run in space, as the implicit method and the pulses see them.

use std::sync::Arc;

use crate::eval::{Evaluator, FieldEvaluator, History, Polynomial};
use crate::program::{Program, Tape};
use crate::solver::events::Pulsed;
use crate::solver::implicit::SparseSystem;
use crate::solver::step::{RunPosition, SMALLEST, StepError, is_lift_off};

/// A cell's error is relative to its own size, plus this share of the largest cell of its state.
const FLOOR: f64 = 0.01;
/// No error is held below this. It is above the size at which a state is set to 0, whose jump must not count.
const LEAST_ERROR: f64 = 1e-268;
/// The differences of the Jacobian, as a share of that size.
const NUDGE: f64 = 1e-8;
/// A state that is 0 everywhere has no size of its own, and is nudged by this.
const LEAST_NUDGE: f64 = 1e-100;

#[derive(Clone)]
pub(super) struct SpaceEquations {
    pub program: Arc<Program>,
    pub fields: FieldEvaluator,
    pub history: History,
    pub tolerance: f64,
}

pub(super) fn largest(cells: &[f64]) -> f64 {
    // Unlike `f64::max`, this is done in vector registers.
    cells.iter().fold(0.0, |largest, value| if value.abs() > largest { value.abs() } else { largest })
}

impl SpaceEquations {
    pub fn cells(&self) -> usize {
        self.fields.grid.cells
    }

    pub fn run(&mut self, tape: impl Fn(&Program) -> &Tape, t: f64, unknowns: &[f64]) {
        self.fields.run(&self.program, tape(&self.program), &self.history, t, unknowns);
    }

    /// The error that a cell may have in any case, where the largest of its state has this size.
    pub fn least_error(&self, largest: f64) -> f64 {
        self.tolerance * FLOOR * largest + LEAST_ERROR
    }
}

impl SparseSystem for SpaceEquations {
    fn rates(&mut self, t: f64, state: &[f64], rates: &mut [f64]) {
        self.fields.rates(&self.program, &self.history, t, state, rates);
    }

    fn local_rates(&mut self, t: f64, state: &[f64], rates: &mut [f64]) {
        self.fields.local_rates(&self.program, &self.history, t, state, rates);
    }

    fn nudges(&self, state: &[f64], nudges: &mut [f64]) {
        for (cells, nudges) in state.chunks(self.cells()).zip(nudges.chunks_mut(self.cells())) {
            let floor = FLOOR * largest(cells);
            for (nudge, value) in nudges.iter_mut().zip(cells) {
                *nudge = if floor > 0.0 { NUDGE * (value.abs() + floor) + SMALLEST } else { LEAST_NUDGE };
            }
        }
    }

    fn reads_trial(&self) -> bool {
        !self.program.sites.is_empty()
    }

    fn set_trial(&mut self, h: f64, polynomials: &[Polynomial]) {
        self.history.set_trial(h, polynomials.iter().copied());
    }

    fn tolerance(&self) -> f64 {
        self.tolerance
    }

    fn judge(&self, position: &RunPosition, h: f64, end: &[f64], errors: &[f64]) -> StepError {
        let count = self.cells();
        let mut worst = StepError { share: 0.0, state: 0 };
        for (state, start) in position.state.chunks(count).enumerate() {
            let [end, errors] = [end, errors].map(|all| &all[state * count..][..count]);
            let at_start = largest(start);
            let least = self.least_error(at_start.max(largest(end)));
            let mut share = 0.0;
            let mut check = 0.0;
            for (error, value) in errors.iter().zip(end) {
                let own = error / (self.tolerance * value.abs() + least);
                share = if own > share { own } else { share };
                check += own + value;
            }
            if !check.is_finite() {
                return StepError::failed(state);
            }
            if share > worst.share && !(at_start == 0.0 && is_lift_off(position.t, h)) {
                worst = StepError { share, state };
            }
        }
        worst
    }
}

impl Pulsed for SpaceEquations {
    fn program(&self) -> &Program {
        &self.program
    }

    fn registers(&self) -> &[f64] {
        self.fields.levels.registers()
    }

    fn evaluator(&mut self) -> &mut Evaluator {
        &mut self.fields.levels
    }

    fn test_conditions(&mut self, t: f64, states: &[f64]) {
        self.run(|program| &program.conditions, t, states);
        // A condition is the same in every cell.
        for id in &self.program.conditions.results {
            self.fields.levels.set_register(*id, self.fields.in_cell(*id, 0));
        }
    }

    fn assign(&mut self, pulse: usize, t: f64, states: &mut [f64]) -> Result<(), usize> {
        self.fields.levels.failure = None;
        self.run(|program| &program.pulses[pulse].values, t, states);
        let count = self.cells();
        let pulse = &self.program.pulses[pulse];
        for (&state, &id) in pulse.states.iter().zip(&pulse.values.results) {
            let cells = &mut states[state * count..][..count];
            self.fields.copy_cells(id, cells);
            if !cells.iter().all(|value| value.is_finite()) {
                return Err(state);
            }
        }
        Ok(())
    }
}
