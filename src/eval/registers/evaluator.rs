//! Runs a program's tapes against the history.

use crate::eval::history::past::{History, StagePlaces};
use crate::eval::layout::{RESULT_STAGE, StageValues};
use crate::eval::quadrature::panels::PanelTable;
use crate::eval::slack;
use crate::language::select;
use crate::model::Settings;
use crate::program::{Instruction, Program, TIME, Tape};

/// Why a look-up or an integral gave NaN. It matters only if the NaN reaches a result.
#[derive(Clone, Copy, Debug)]
pub(crate) enum EvalFailure {
    Future { site: usize, time: f64 },
    Forgotten { site: usize, time: f64 },
    Unresolved { integral: usize, width: f64 },
}

/// A site's own place in the history.
#[derive(Clone, Copy)]
struct SiteCursor {
    piece: usize,
    /// A moving look-up stays between two breakpoints for a whole step, so the rates stay smooth.
    window: [f64; 2],
}

const EVERYWHERE: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

#[derive(Clone)]
pub(crate) struct Evaluator {
    pub(crate) registers: Vec<f64>,
    cursors: Vec<SiteCursor>,
    pub(crate) tables: Vec<PanelTable>,
    pub(crate) tolerance: f64,
    state_count: usize,
    /// A look-up fell inside the step being tried.
    pub looked_ahead: bool,
    pub longest_lag: f64,
    /// Some jump in the rates has become a ramp.
    pub has_ramps: bool,
    /// On integrals and events, in steps.
    pub other_work: u64,
    pub failure: Option<EvalFailure>,
}

impl Evaluator {
    pub fn new(program: &Program, settings: &Settings) -> Self {
        let mut evaluator = Self {
            registers: program.registers(settings),
            cursors: vec![SiteCursor { piece: 0, window: EVERYWHERE }; program.sites.len()],
            tables: vec![PanelTable::default(); program.integrals.len()],
            tolerance: settings.tolerance,
            state_count: program.state_count,
            looked_ahead: false,
            longest_lag: 0.0,
            has_ramps: false,
            other_work: 0,
            failure: None,
        };
        evaluator.run(program, &program.setup, &History::new([].into()));
        evaluator
    }

    pub fn registers(&self) -> &[f64] {
        &self.registers
    }

    pub fn size(&self) -> usize {
        size_of_val(&self.registers[..]) + self.tables.iter().map(PanelTable::size).sum::<usize>()
    }

    pub fn set(&mut self, t: f64, state: &[f64]) {
        self.registers[TIME] = t;
        self.registers[TIME + 1..][..state.len()].copy_from_slice(state);
    }

    pub fn set_state(&mut self, state: usize, value: f64) {
        self.registers[TIME + 1 + state] = value;
    }

    /// Sets the state from the last piece of the history.
    pub fn set_from(&mut self, t: f64, history: &History) {
        self.registers[TIME] = t;
        history.latest(t, &mut self.registers[TIME + 1..][..self.state_count]);
    }

    pub fn confine(&mut self, site: usize, window: Option<[f64; 2]>) {
        self.cursors[site].window = window.unwrap_or(EVERYWHERE);
    }

    pub fn is_confined_to(&self, site: usize, time: f64) -> bool {
        let [low, high] = self.cursors[site].window;
        !(time < low || time >= high)
    }

    pub fn evaluate(&mut self, program: &Program, tape: &Tape, history: &History, results: &mut [f64]) {
        self.run(program, tape, history);
        results.iter_mut().zip(&tape.results).for_each(|(result, id)| *result = self.registers[*id]);
    }

    pub fn rates(&mut self, program: &Program, history: &History, rates: &mut [f64]) {
        self.evaluate(program, if self.has_ramps { &program.ramped_rates } else { &program.rates }, history, rates);
    }

    pub fn run(&mut self, program: &Program, tape: &Tape, history: &History) {
        for &(target, instruction) in &tape.instructions {
            let r = &self.registers;
            self.registers[target] = match instruction {
                Instruction::Add(a, b) => r[a] + r[b],
                Instruction::Sub(a, b) => r[a] - r[b],
                Instruction::Mul(a, b) => r[a] * r[b],
                Instruction::Div(a, b) => r[a] / r[b],
                Instruction::Unary(op, a) => op.apply(r[a]),
                Instruction::Binary(op, a, b) => op.apply(r[a], r[b]),
                Instruction::If(condition, yes, no) => select(r[condition], r[yes], r[no]),
                Instruction::Sampled(index, time) => program.reading(index).at(r[time]),
                Instruction::Past { state, time, site } => self.look_up(history, state, r[time], site),
                Instruction::Integral { index, from, to } => self.integrate(program, history, index, r[from], r[to]),
            };
        }
    }

    pub fn is_unresolved(&self) -> bool {
        matches!(self.failure, Some(EvalFailure::Unresolved { .. }))
    }

    pub fn give_up(&mut self, failure: EvalFailure) -> f64 {
        self.failure = Some(failure);
        f64::NAN
    }

    /// Finds where `times` lie in the history, and says whether all lie in the part that has been computed.
    #[inline(always)]
    pub fn locate_bank(
        &mut self,
        history: &History,
        site: usize,
        times: &StageValues,
        places: &mut StagePlaces,
    ) -> bool {
        let [first, last] = [times[0], times[RESULT_STAGE - 1]];
        self.looked_ahead |= last > history.settled;
        history.places(times, [first, last], &mut self.cursors[site].piece, places)
    }

    #[inline]
    pub fn look_up(&mut self, history: &History, state: usize, time: f64, site: usize) -> f64 {
        let now = self.registers[TIME];
        let lag = now - time;
        if lag.abs() <= 1.01 * slack(now) {
            return self.registers[TIME + 1 + state];
        }
        if time > history.settled {
            if lag < 0.0 {
                return self.give_up(EvalFailure::Future { site, time });
            }
            self.looked_ahead = true;
        } else if time < history.earliest {
            return self.give_up(EvalFailure::Forgotten { site, time });
        }
        self.longest_lag = self.longest_lag.max(lag);
        let SiteCursor { piece, window: [low, high] } = &mut self.cursors[site];
        let inside = if time >= *high { high.next_down() } else { time.max(*low) };
        history.value(state, time, inside, piece)
    }
}
