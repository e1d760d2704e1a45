//! Splits the time in a formula into *clocks*, which go round, and *slow time*, which goes on.
//!
//! In `2 + sin(t) + sin(sqrt(2)*t) + exp(-t)` each sine gets a clock, and the exponential keeps t.
//! In the long run the clocks meet in every position, so the limits are the extremes over all
//! positions at a late slow time. Cycles whose periods stand in a ratio share one clock.

use std::f64::consts::{PI, TAU};

use super::no_value::NoLimits;
use crate::analysis::search_axis::{SearchAxis, share_clock};
use crate::language::{Binary, Unary};
use crate::model::Formula;

/// Two slopes whose sum is less than this share of the first cancel but for rounding.
const SLOPE_ROUNDING: f64 = 1e-14;
/// A beat's frequency is a sum of at most this many times each of two others, to within rounding.
const MOST_HARMONICS: i32 = 4;
const BEAT_ROUNDING: f64 = 1e-13;
/// A phase has come to rest if it moves by less than this share of a turn between two very late times.
const RESTING_PHASE: f64 = 0.01;
const VERY_LATE: [f64; 2] = [1e15, 1e30];

pub(in crate::analysis) struct Clocked {
    /// Its time is the slow time, and input `i` is clock `i`.
    pub formula: Formula,
    pub clocks: Vec<SearchAxis>,
    /// Some phase runs at a changing pace, as in `sin(t^2)`.
    pub wanders: bool,
    /// The formula holds only from some time on, as `max(t, 10)` has become `t`.
    pub is_late: bool,
}

impl Clocked {
    pub fn split(formula: &Formula) -> Result<Self, NoLimits> {
        let late = in_the_end(formula);
        let is_late = late != *formula;
        let mut splitter = ClockSplitter::default();
        let formula = splitter.with_clocks(&late);
        let ClockSplitter { mut clocks, wandering } = splitter;
        match &wandering[..] {
            [] => {
                let formula = formula.with_inputs(&|index| Formula::Input(index - 1));
                Ok(Self { formula, clocks, wanders: false, is_late })
            }
            [phase] => {
                clocks.insert(0, SearchAxis::clock(phase.turn));
                Ok(Self { formula, clocks, wanders: true, is_late })
            }
            _ => Err(NoLimits::Unsettled),
        }
    }
}

/// slope · t + rest.
struct Drift {
    slope: f64,
    rest: Formula,
}

impl Drift {
    fn level(rest: Formula) -> Self {
        Self { slope: 0.0, rest }
    }

    /// The formula, with `time` in place of the t that the slope multiplies.
    fn at(self, time: Formula) -> Formula {
        if self.slope == 0.0 { self.rest } else { Formula::Number(self.slope) * time + self.rest }
    }
}

/// How fast a formula that is a straight line, give or take something bounded, rises in the end.
fn final_slope(formula: &Formula) -> Option<f64> {
    let Drift { slope, rest } = ClockSplitter::default().drift(formula);
    (slope != 0.0 && !rest.has_time()).then_some(slope)
}

/// The formula with every choice made as it is once t has outgrown the numbers in it.
fn in_the_end(formula: &Formula) -> Formula {
    let inside = formula.with_children(in_the_end);
    final_choice(&inside).unwrap_or(inside)
}

/// What the outermost operation comes to in the end, if it is a choice that t decides.
fn final_choice(formula: &Formula) -> Option<Formula> {
    let slope_of_gap = |[a, b]: &[Formula; 2]| final_slope(&(a.clone() - b.clone()));
    match formula {
        Formula::Unary(Unary::Abs, a) => Some(Formula::Number(final_slope(a)?.signum()) * (**a).clone()),
        Formula::Unary(op @ (Unary::Sign | Unary::Step), a) => Some(Formula::Number(op.apply(final_slope(a)?))),
        Formula::Binary(op @ (Binary::Min | Binary::Max), pair) => {
            let [first, second] = &**pair;
            let (lower, higher) = if slope_of_gap(pair)? > 0.0 { (second, first) } else { (first, second) };
            Some(if *op == Binary::Min { lower.clone() } else { higher.clone() })
        }
        Formula::Binary(op, pair) if op.comparison_sign().is_some() => {
            Some(Formula::Number(op.apply(slope_of_gap(pair)?, 0.0)))
        }
        _ => None,
    }
}

/// The argument of a periodic function, where it runs at a changing pace.
#[derive(PartialEq)]
struct WanderingPhase {
    argument: Formula,
    /// The function repeats after this.
    turn: f64,
}

/// Input 0 is kept for a wandering phase, and input `1 + i` is clock `i`.
#[derive(Default)]
struct ClockSplitter {
    clocks: Vec<SearchAxis>,
    wandering: Vec<WanderingPhase>,
}

impl ClockSplitter {
    /// The formula with a clock in each cycle, and t elsewhere.
    fn with_clocks(&mut self, formula: &Formula) -> Formula {
        self.drift(formula).at(Formula::Time)
    }

    /// What stands for t in a cycle of `period`.
    fn clock(&mut self, period: f64) -> Formula {
        let known = self.clocks.len();
        let index = share_clock(&mut self.clocks, period);
        if index == known
            && let Some(beat) = beat(&self.clocks[..known], period)
        {
            self.clocks.pop();
            return beat;
        }
        Formula::Input(1 + index)
    }

    fn drift(&mut self, formula: &Formula) -> Drift {
        match formula {
            Formula::Time => Drift { slope: 1.0, rest: Formula::Number(0.0) },
            Formula::Unary(Unary::Neg, a) => self.drift(&(Formula::Number(-1.0) * (**a).clone())),
            Formula::Unary(op @ (Unary::Sin | Unary::Cos), a) => Drift::level(self.phase(a, TAU).unary(*op)),
            Formula::Unary(Unary::Tan, a) => Drift::level(self.phase(a, PI).unary(Unary::Tan)),
            Formula::Unary(op @ (Unary::Floor | Unary::Ceil | Unary::Round), a) => self.staircase(*op, a),
            Formula::Sampled(reading, time) => {
                let time = match reading.samples.period {
                    Some(period) => self.phase(time, period),
                    None => self.with_clocks(time),
                };
                Drift::level(time.sampled(reading))
            }
            Formula::Binary(op, pair) => self.binary_drift(*op, pair).unwrap_or_else(|| self.without_drift(formula)),
            Formula::Number(_) | Formula::Input(_) | Formula::Unary(..) | Formula::If(_) => self.without_drift(formula),
        }
    }

    /// An operation that is neither linear nor periodic keeps the t in its operands.
    fn without_drift(&mut self, formula: &Formula) -> Drift {
        Drift::level(formula.with_children(|child| self.with_clocks(child)))
    }

    /// `None` if the operation is neither linear nor periodic.
    fn binary_drift(&mut self, op: Binary, operands: &[Formula; 2]) -> Option<Drift> {
        match (op, operands) {
            (Binary::Add | Binary::Sub, [a, b]) => {
                let a = self.drift(a);
                let b = self.drift(b);
                let slope = op.apply(a.slope, b.slope);
                let cancels = slope.abs() < SLOPE_ROUNDING * a.slope.abs();
                Some(Drift { slope: if cancels { 0.0 } else { slope }, rest: a.rest.binary(op, b.rest) })
            }
            (Binary::Mul | Binary::Div, [a, Formula::Number(k)]) | (Binary::Mul, [Formula::Number(k), a]) => {
                let a = self.drift(a);
                Some(Drift { slope: op.apply(a.slope, *k), rest: a.rest.binary(op, Formula::Number(*k)) })
            }
            // Wherever (-1)^a has a value, it is cos(πa).
            (Binary::Pow, [Formula::Number(-1.0), a]) => {
                Some(self.drift(&(Formula::Number(PI) * a.clone()).unary(Unary::Cos)))
            }
            (Binary::Mod, [a, Formula::Number(turn)]) => {
                Some(Drift::level(self.phase(a, turn.abs()).binary(op, Formula::Number(*turn))))
            }
            _ => None,
        }
    }

    /// A staircase is a slope and a sawtooth, so that `t - floor(t)` is seen to be periodic.
    fn staircase(&mut self, rounding: Unary, argument: &Formula) -> Drift {
        let Drift { slope, rest } = self.drift(argument);
        if slope == 0.0 {
            return Drift::level(rest.unary(rounding));
        }
        let ramp = Formula::Number(slope) * self.clock(1.0 / slope.abs());
        Drift { slope, rest: (ramp.clone() + rest).unary(rounding) - ramp }
    }

    /// The argument of a function that repeats after `turn`.
    fn phase(&mut self, argument: &Formula, turn: f64) -> Formula {
        let drift = self.drift(argument);
        let any_positions = vec![0.1; self.clocks.len() + 1];
        let [late, later] = VERY_LATE.map(|t| drift.rest.value(t, &any_positions));
        let has_steady_pace = (late - later).abs() < RESTING_PHASE * turn || !drift.rest.has_time();
        if has_steady_pace {
            let period = turn / drift.slope.abs();
            let time = if period.is_normal() { self.clock(period) } else { Formula::Time };
            return drift.at(time);
        }
        let phase = WanderingPhase { argument: argument.clone(), turn };
        if !self.wandering.contains(&phase) {
            self.wandering.push(phase);
        }
        Formula::Input(0)
    }
}

/// What stands for t in a cycle of `period` that beats between two of `clocks`, and so needs no clock of its own.
fn beat(clocks: &[SearchAxis], period: f64) -> Option<Formula> {
    let paces = |clock: usize| {
        (-MOST_HARMONICS..=MOST_HARMONICS).map(move |turns| f64::from(turns) * period / clocks[clock].range.high)
    };
    let term = |clock: usize, pace: f64| Formula::Number(pace) * Formula::Input(1 + clock);
    for first in 0..clocks.len() {
        for second in 0..first {
            for first_pace in paces(first) {
                if let Some(second_pace) = paces(second).find(|pace| (first_pace + pace - 1.0).abs() < BEAT_ROUNDING) {
                    return Some(term(first, first_pace) + term(second, second_pace));
                }
            }
        }
    }
    None
}
