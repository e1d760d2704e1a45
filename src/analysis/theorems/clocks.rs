//! Splits the time in a formula into *clocks*, which go round, and *slow time*, which goes on.
//!
//! In `2 + sin(t) + sin(sqrt(2)*t) + exp(-t)` each sine gets a clock, and the exponential keeps t.
//! In the long run the clocks meet in every position, so the limits are the extremes over all
//! positions at a late slow time. Cycles whose periods stand in a ratio share one clock.

use std::f64::consts::{PI, TAU};

use super::extremes::{Obstacle, SearchAxis};
use crate::language::{Binary, Unary};
use crate::model::{Formula, Interval, small_ratio};

/// The most fast cycles in one turn of a clock. Beyond it, cycles are as good as independent.
const MOST_CYCLES: f64 = 2000.0;

pub(in crate::analysis) struct Clocked {
    /// Its time is the slow time, and input `i` is clock `i`.
    pub formula: Formula,
    pub clocks: Vec<SearchAxis>,
    /// Some phase runs at a changing pace, as in `sin(t^2)`.
    pub wanders: bool,
    /// It holds only from some time on, as `max(t, 10)` has become `t`.
    pub is_late: bool,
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

    fn with(self, time: Formula) -> Formula {
        if self.slope == 0.0 { self.rest } else { Formula::Number(self.slope) * time + self.rest }
    }
}

/// The clock on which a cycle of `period` runs, which may have to turn more slowly for it.
pub(in crate::analysis) fn share_clock(clocks: &mut Vec<SearchAxis>, period: f64) -> usize {
    for (index, clock) in clocks.iter_mut().enumerate() {
        let (short, long) = (period.min(clock.range.high), period.max(clock.range.high));
        let grain = clock.grain.min(period);
        if let Some((_, turns)) = small_ratio(long / short, 1000).filter(|(_, q)| long * q <= MOST_CYCLES * grain) {
            *clock = SearchAxis { range: Interval::new(0.0, long * turns), grain };
            return index;
        }
    }
    clocks.push(SearchAxis { range: Interval::new(0.0, period), grain: period });
    clocks.len() - 1
}

/// The first input is kept for a wandering phase, and the clocks follow it.
#[derive(Default)]
struct Splitter {
    clocks: Vec<SearchAxis>,
    wandering: Vec<(Formula, f64)>,
}

pub(in crate::analysis) fn split(formula: &Formula) -> Result<Clocked, Obstacle> {
    let mut splitter = Splitter::default();
    let late = in_the_end(formula);
    let (is_late, formula) = (late != *formula, splitter.slow(&late));
    let Splitter { mut clocks, wandering } = splitter;
    match wandering[..] {
        [] => Ok(Clocked {
            formula: formula.with_inputs(&|index| Formula::Input(index - 1)),
            clocks,
            wanders: false,
            is_late,
        }),
        [(_, turn)] => {
            clocks.insert(0, SearchAxis { range: Interval::new(0.0, turn), grain: turn });
            Ok(Clocked { formula, clocks, wanders: true, is_late })
        }
        _ => Err(Obstacle::Unsettled),
    }
}

/// How fast a formula that is a straight line, give or take something bounded, rises in the end.
fn final_slope(formula: &Formula) -> Option<f64> {
    let Drift { slope, rest } = Splitter::default().drift(formula);
    (slope != 0.0 && !rest.has_time()).then_some(slope)
}

fn in_the_end(formula: &Formula) -> Formula {
    let inside = formula.with_children(in_the_end);
    eventually(&inside).unwrap_or(inside)
}

/// What a choice comes to once t has outgrown the numbers in it.
fn eventually(formula: &Formula) -> Option<Formula> {
    let gap = |a: &Formula, b: &Formula| final_slope(&(a.clone() - b.clone()));
    match formula {
        Formula::Unary(Unary::Abs, a) => final_slope(a).map(|slope| Formula::Number(slope.signum()) * (**a).clone()),
        Formula::Unary(op @ (Unary::Sign | Unary::Step), a) => {
            final_slope(a).map(|slope| Formula::Number(op.apply(slope)))
        }
        Formula::Binary(op @ (Binary::Min | Binary::Max), pair) => {
            gap(&pair[0], &pair[1]).map(|slope| pair[usize::from((slope > 0.0) == (*op == Binary::Min))].clone())
        }
        Formula::Binary(op, pair) if op.comparison_sign().is_some() => {
            gap(&pair[0], &pair[1]).map(|slope| Formula::Number(op.apply(slope, 0.0)))
        }
        _ => None,
    }
}

impl Splitter {
    /// What stands for t in a cycle of `period`. One that beats between two others needs no clock of its own.
    fn clock(&mut self, period: f64) -> Formula {
        let count = self.clocks.len();
        let index = share_clock(&mut self.clocks, period);
        let pace = |i: usize, turns: i32| f64::from(turns) * period / self.clocks[i].range.high;
        let mut pairs = (0..count).flat_map(|i| {
            (0..i).flat_map(move |j| (-4..=4).flat_map(move |k| (-4..=4).map(move |l| [(i, k), (j, l)])))
        });
        let beat = pairs.find(|[(i, k), (j, l)]| index == count && (pace(*i, *k) + pace(*j, *l) - 1.0).abs() < 1e-13);
        let Some([a, b]) =
            beat.map(|pair| pair.map(|(i, turns)| Formula::Number(pace(i, turns)) * Formula::Input(1 + i)))
        else {
            return Formula::Input(1 + index);
        };
        self.clocks.pop();
        a + b
    }
    fn slow(&mut self, formula: &Formula) -> Formula {
        self.drift(formula).with(Formula::Time)
    }

    fn drift(&mut self, formula: &Formula) -> Drift {
        let n = Formula::Number;
        match formula {
            Formula::Time => Drift { slope: 1.0, rest: n(0.0) },
            Formula::Unary(Unary::Neg, a) => self.drift(&(n(-1.0) * (**a).clone())),
            Formula::Unary(op @ (Unary::Sin | Unary::Cos | Unary::Tan), a) => {
                Drift::level(self.phase(a, if *op == Unary::Tan { PI } else { TAU }).unary(*op))
            }
            Formula::Sampled(reading, time) => Drift::level(
                match reading.samples.period {
                    Some(period) => self.phase(time, period),
                    None => self.slow(time),
                }
                .sampled(reading),
            ),
            // A staircase is a slope and a sawtooth, so that `t - floor(t)` is seen to be periodic.
            Formula::Unary(op @ (Unary::Floor | Unary::Ceil | Unary::Round), a) => match self.drift(a) {
                Drift { slope: 0.0, rest } => Drift::level(rest.unary(*op)),
                Drift { slope, rest } => {
                    let clock = self.clock(1.0 / slope.abs());
                    Drift { slope, rest: (n(slope) * clock.clone() + rest).unary(*op) - n(slope) * clock }
                }
            },
            Formula::Binary(op, pair) => match (op, &**pair) {
                (Binary::Add | Binary::Sub, [a, b]) => {
                    let (a, b) = (self.drift(a), self.drift(b));
                    let slope = op.apply(a.slope, b.slope);
                    Drift {
                        slope: if slope.abs() < 1e-14 * a.slope.abs() { 0.0 } else { slope },
                        rest: a.rest.binary(*op, b.rest),
                    }
                }
                (Binary::Mul | Binary::Div, [a, Formula::Number(k)]) | (Binary::Mul, [Formula::Number(k), a]) => {
                    let a = self.drift(a);
                    Drift { slope: op.apply(a.slope, *k), rest: a.rest.binary(*op, n(*k)) }
                }
                (Binary::Pow, [Formula::Number(-1.0), a]) => self.drift(&(n(PI) * a.clone()).unary(Unary::Cos)),
                (Binary::Mod, [a, Formula::Number(turn)]) => {
                    Drift::level(self.phase(a, turn.abs()).binary(*op, n(*turn)))
                }
                _ => Drift::level(formula.with_children(|child| self.slow(child))),
            },
            _ => Drift::level(formula.with_children(|child| self.slow(child))),
        }
    }

    /// The argument of a function that repeats after `turn`.
    fn phase(&mut self, argument: &Formula, turn: f64) -> Formula {
        let drift = self.drift(argument);
        let inputs = vec![0.1; self.clocks.len() + 1];
        let period = turn / drift.slope.abs();
        if (drift.rest.value(1e15, &inputs) - drift.rest.value(1e30, &inputs)).abs() < 0.01 * turn
            || !drift.rest.has_time()
        {
            let clock = if period.is_normal() { self.clock(period) } else { Formula::Time };
            return drift.with(clock);
        }
        if !self.wandering.contains(&(argument.clone(), turn)) {
            self.wandering.push((argument.clone(), turn));
        }
        Formula::Input(0)
    }
}
