//! The interpreter: runs a program's tapes against the history.

use crate::eval::history::{History, StagePlaces};
use crate::eval::layout::{RESULT_STAGE, StageValues};
use crate::eval::quadrature::{Integrand, IntegrandParts, PanelTable, Quadrature};
use crate::eval::time::slack;
use crate::language::select;
use crate::model::Settings;
use crate::program::{Id, Instruction, Integral, Program, TIME, Tape};

/// A delay of at most so many slacks is lost in rounding, and reads the present.
const NO_LAG_IN_SLACKS: f64 = 1.01;
/// An integral is not tried again over more than this share of a range on which it failed.
const RETRY_SHARE: f64 = 0.99;
/// The most work on one value of an integral with others inside it. Two deep, that may be a long history that is
/// tabulated once. Any deeper, it would come again at every stage of every step.
const MOST_WORK_TWO_DEEP: u64 = 2_000_000;
const MOST_WORK_DEEPER: u64 = 100_000;
const EVERYWHERE: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

/// Why a look-up or an integral gave NaN. It matters only if the NaN reaches a result.
#[derive(Clone, Copy, Debug)]
pub(crate) enum EvalFailure {
    /// A look-up read a time that is yet to come.
    Future { site: usize, time: f64 },
    /// A look-up read a time that is no longer kept.
    Forgotten { site: usize, time: f64 },
    /// An integral took too many panels.
    Unresolved { integral: usize, width: f64 },
    /// An integral took too many panels with all those inside it.
    TooNested { integral: usize },
    /// The second argument of a `diffused` is negative, or no number.
    BadSpread { spread: f64 },
}

/// A site's own place in the history.
#[derive(Clone, Copy)]
struct SiteCursor {
    piece: usize,
    /// A moving look-up stays between two breakpoints for a whole step, so the rates stay smooth.
    window: [f64; 2],
}

/// The integrals that are being computed, each inside the one before.
#[derive(Clone, Copy)]
struct Nesting {
    outermost: usize,
    depth: usize,
    /// The work that was done before the outermost began.
    work_before: u64,
}

#[derive(Clone)]
pub(crate) struct Evaluator {
    registers: Vec<f64>,
    cursors: Vec<SiteCursor>,
    /// The known panels of each integral.
    tables: Vec<PanelTable>,
    tolerance: f64,
    state_count: usize,
    /// A look-up fell inside the step being tried.
    pub looked_ahead: bool,
    pub longest_lag: f64,
    /// Some jump in the rates has become a ramp.
    pub has_ramps: bool,
    /// The work on integrals and events, counted in steps that would cost as much.
    pub other_work: u64,
    pub failure: Option<EvalFailure>,
    nesting: Option<Nesting>,
}

impl Evaluator {
    /// An evaluator that has run the program's setup.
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
            nesting: None,
        };
        evaluator.run(program, &program.setup, &History::new([].into()));
        // With no grid, the middle of space stands for all of it.
        if let Some(space) = &program.space {
            let [left, right] = space.ends.map(|end| evaluator.registers[end]);
            evaluator.registers[space.place] = 0.5 * (left + right);
        }
        evaluator
    }

    pub fn registers(&self) -> &[f64] {
        &self.registers
    }

    /// The bytes that the registers and the tables take.
    pub fn size(&self) -> usize {
        size_of_val(&self.registers[..]) + self.tables.iter().map(PanelTable::size).sum::<usize>()
    }

    /// Sets the time and the state that the next tape reads.
    pub fn set(&mut self, t: f64, state: &[f64]) {
        self.registers[TIME] = t;
        self.registers[TIME + 1..][..state.len()].copy_from_slice(state);
    }

    pub fn set_state(&mut self, state: usize, value: f64) {
        self.registers[TIME + 1 + state] = value;
    }

    #[inline(always)]
    pub fn set_register(&mut self, id: Id, value: f64) {
        self.registers[id] = value;
    }

    /// Sets the time, and the state from the last piece of the history.
    pub fn set_from(&mut self, t: f64, history: &History) {
        self.registers[TIME] = t;
        history.latest(t, &mut self.registers[TIME + 1..][..self.state_count]);
    }

    /// Keeps the look-ups of `site` to the part of the history in `window`, or with `None` sets them free.
    pub fn confine(&mut self, site: usize, window: Option<[f64; 2]>) {
        self.cursors[site].window = window.unwrap_or(EVERYWHERE);
    }

    pub fn is_outside_window(&self, site: usize, time: f64) -> bool {
        let [low, high] = self.cursors[site].window;
        time < low || time >= high
    }

    /// Forgets all panels, as is needed once the past has changed.
    pub fn clear_tables(&mut self) {
        self.tables.fill_with(PanelTable::default);
    }

    pub fn copy_tables_from(&mut self, other: &Self) {
        self.tables.clone_from(&other.tables);
    }

    /// Runs `tape`, and copies out its results.
    pub fn evaluate(&mut self, program: &Program, tape: &Tape, history: &History, results: &mut [f64]) {
        self.run(program, tape, history);
        for (result, id) in results.iter_mut().zip(&tape.results) {
            *result = self.registers[*id];
        }
    }

    pub fn rates(&mut self, program: &Program, history: &History, rates: &mut [f64]) {
        let tape = if self.has_ramps { &program.ramped_rates } else { &program.rates };
        self.evaluate(program, tape, history, rates);
    }

    /// Runs `tape`, and leaves its results in their registers.
    pub fn run(&mut self, program: &Program, tape: &Tape, history: &History) {
        for &(target, instruction) in &tape.instructions {
            self.execute(program, target, instruction, history);
        }
    }

    #[inline(always)]
    pub(in crate::eval) fn execute(
        &mut self,
        program: &Program,
        target: Id,
        instruction: Instruction,
        history: &History,
    ) {
        let r = &self.registers;
        self.registers[target] = match instruction {
            Instruction::Add(a, b) => r[a] + r[b],
            Instruction::Sub(a, b) => r[a] - r[b],
            Instruction::Mul(a, b) => r[a] * r[b],
            Instruction::Div(a, b) => r[a] / r[b],
            Instruction::Unary(op, a) => op.apply(r[a]),
            Instruction::Binary(op, a, b) => op.apply(r[a], r[b]),
            Instruction::If(condition, yes, no) => select(r[condition], r[yes], r[no]),
            Instruction::Grid(op, a, _) => {
                if op.keeps_level() {
                    r[a]
                } else {
                    0.0
                }
            }
            Instruction::Sampled(index, time) => program.reading(index).at(r[time]),
            Instruction::Past { state, time, site } => self.look_up(history, state, r[time], site),
            Instruction::Integral { index, from, to } => self.integrate(program, history, index, r[from], r[to]),
        };
    }

    pub fn has_unresolved_integral(&self) -> bool {
        matches!(self.failure, Some(EvalFailure::Unresolved { .. } | EvalFailure::TooNested { .. }))
    }

    fn give_up(&mut self, failure: EvalFailure) -> f64 {
        self.failure = Some(failure);
        f64::NAN
    }

    /// Finds where `times` lie in the history, and says whether all lie in the part that has been computed.
    #[inline(always)]
    pub fn locate_stages(
        &mut self,
        history: &History,
        site: usize,
        times: &StageValues,
        places: &mut StagePlaces,
    ) -> bool {
        let first = times[0];
        let last = times[RESULT_STAGE - 1];
        self.looked_ahead |= last > history.settled;
        history.locate_stages(times, [first, last], &mut self.cursors[site].piece, places)
    }

    /// Whether a look-up at `time` reads the present.
    #[inline]
    pub(in crate::eval) fn is_present(&self, time: f64) -> bool {
        let now = self.registers[TIME];
        (now - time).abs() <= NO_LAG_IN_SLACKS * slack(now)
    }

    /// The value of `state` at `time`, as `site` reads it.
    #[inline]
    pub fn look_up(&mut self, history: &History, state: usize, time: f64, site: usize) -> f64 {
        let now = self.registers[TIME];
        let lag = now - time;
        if self.is_present(time) {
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
        let cursor = &mut self.cursors[site];
        let [low, high] = cursor.window;
        let inside = if time >= high { high.next_down() } else { time.max(low) };
        history.value(state, time, inside, &mut cursor.piece)
    }

    fn integrate(&mut self, program: &Program, history: &History, index: usize, from: f64, to: f64) -> f64 {
        let [low, high] = if from <= to { [from, to] } else { [to, from] };
        let sign = if from <= to { 1.0 } else { -1.0 };
        let width = high - low;
        // The other stages of a step would fail as the first did, and as slowly.
        if !width.is_finite() || self.has_failed_on(index, width) {
            return f64::NAN;
        }
        let enclosing = self.nesting;
        let mut nesting = enclosing.unwrap_or(Nesting { outermost: index, depth: 0, work_before: self.other_work });
        nesting.depth += 1;
        let most_work = if nesting.depth > 2 { MOST_WORK_DEEPER } else { MOST_WORK_TWO_DEEP };
        if self.other_work - nesting.work_before > most_work {
            return self.give_up(EvalFailure::TooNested { integral: nesting.outermost });
        }
        self.nesting = Some(nesting);
        let integral = &program.integrals[index];
        if integral.reads_past {
            self.longest_lag = self.longest_lag.max(self.registers[TIME] - low);
        }
        let tolerance = self.tolerance;
        let mut table = std::mem::take(&mut self.tables[index]);
        let integrand = TapeIntegrand { evaluator: self, program, history, integral };
        let value = Quadrature::new(integrand, integral, history, tolerance).integrate(&mut table, low, high);
        self.nesting = enclosing;
        self.tables[index] = if value.is_some_and(f64::is_finite) { table } else { PanelTable::default() };
        match value {
            Some(value) => sign * value,
            None => self.give_up(EvalFailure::Unresolved { integral: index, width }),
        }
    }

    /// Whether integral `index` has just failed on a range that was hardly wider than `width`, or for its nesting.
    fn has_failed_on(&self, index: usize, width: f64) -> bool {
        match self.failure {
            Some(EvalFailure::Unresolved { integral, width: failed }) => {
                integral == index && width > RETRY_SHARE * failed
            }
            Some(EvalFailure::TooNested { integral }) => integral == index,
            Some(EvalFailure::Future { .. } | EvalFailure::Forgotten { .. } | EvalFailure::BadSpread { .. }) | None => {
                false
            }
        }
    }
}

/// Runs the tapes of one integral for the quadrature.
struct TapeIntegrand<'a> {
    evaluator: &'a mut Evaluator,
    program: &'a Program,
    history: &'a History,
    integral: &'a Integral,
}

impl Integrand for TapeIntegrand<'_> {
    #[inline]
    fn parts(&mut self, s: f64) -> IntegrandParts {
        let mut results = [0.0; 2];
        self.evaluator.registers[self.integral.dummy] = s;
        self.evaluator.evaluate(self.program, &self.integral.integrand, self.history, &mut results);
        let [factor, exponent] = results;
        IntegrandParts { factor, exponent }
    }

    #[inline]
    fn exponent(&mut self, s: f64) -> f64 {
        self.evaluator.registers[self.integral.dummy] = s;
        self.evaluator.run(self.program, &self.integral.exponent, self.history);
        self.evaluator.registers[self.integral.exponent.results[0]]
    }

    #[inline]
    fn registers(&self) -> &[f64] {
        &self.evaluator.registers
    }

    #[inline]
    fn count_work(&mut self, steps: u64) {
        self.evaluator.other_work += steps;
    }
}
