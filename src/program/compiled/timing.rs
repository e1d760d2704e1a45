//! How the equations depend on t: through cycles, through moments at which they switch, or otherwise.

use std::collections::HashMap;
use std::f64::consts::{PI, TAU};

use super::program::Program;
use crate::language::{Binary, Unary};
use crate::model::Aspect;
use crate::program::graph::{Graph, Id, IntegralNode, Node, TIME};

/// The slope of a sum that is this small, relative to its first term's, is only what rounding leaves of 0.
const CANCELLED_SLOPE: f64 = 1e-14;

#[derive(Clone, Debug, Default)]
pub(crate) struct Timing {
    pub periods: Vec<f64>,
    /// The latest time at which a straight line in t meets a threshold.
    pub last_switch: f64,
    /// Time enters in some way that does not repeat.
    pub drifts: bool,
}

impl Program {
    /// The timing of the rates and the pulses. `registers` are as the setup leaves them.
    pub fn timing(&self, registers: &[f64]) -> Timing {
        let known = HashMap::from([(TIME, Some(LineInTime { slope: 1.0, start: 0.0 }))]);
        let mut finder = TimingFinder { graph: &self.graph, registers, known, timing: Timing::default() };
        let tapes = [&self.rates, &self.conditions]
            .into_iter()
            .chain(self.space.as_ref().map(|space| &space.boundaries))
            .chain(self.pulses.iter().map(|pulse| &pulse.values));
        for id in tapes.flat_map(|tape| &tape.results) {
            if !is_level(finder.line(*id)) {
                finder.timing.drifts = true;
            }
        }
        finder.timing
    }
}

/// A straight line in t, give or take what cycles or follows the state. `None` stands for any other course.
#[derive(Clone, Copy)]
struct LineInTime {
    slope: f64,
    /// The value at t = 0. NaN if it is no exact line.
    start: f64,
}

impl LineInTime {
    /// A course that may cycle or follow the state, but does not drift.
    const LEVEL: Self = Self::roughly(0.0);

    const fn roughly(slope: f64) -> Self {
        Self { slope, start: f64::NAN }
    }

    fn constant(value: f64) -> Self {
        Self { slope: 0.0, start: value }
    }

    /// Multiplied or divided by a number, as `op` says.
    fn scaled(self, op: Binary, by: f64) -> Self {
        Self { slope: op.apply(self.slope, by), start: op.apply(self.start, by) }
    }

    /// The sum or the difference, as `op` says.
    fn combined(self, op: Binary, other: Self) -> Self {
        let slope = op.apply(self.slope, other.slope);
        let slope = if slope.abs() > CANCELLED_SLOPE * self.slope.abs() { slope } else { 0.0 };
        Self { slope, start: op.apply(self.start, other.start) }
    }

    /// The time at which two exact lines cross.
    fn meeting(self, other: Self) -> Option<f64> {
        let time = (other.start - self.start) / (self.slope - other.slope);
        time.is_finite().then_some(time)
    }
}

fn is_level(line: Option<LineInTime>) -> bool {
    line.is_some_and(|line| line.slope == 0.0)
}

/// Finds the line of each node, and notes the periods and the switches that it meets on the way.
/// So every operand is visited, even after one has turned out to be no line.
struct TimingFinder<'a> {
    graph: &'a Graph,
    registers: &'a [f64],
    known: HashMap<Id, Option<LineInTime>>,
    timing: Timing,
}

impl TimingFinder<'_> {
    fn constant(&self, id: Id) -> Option<f64> {
        self.graph.is_constant(id).then(|| self.registers[id])
    }

    fn line(&mut self, id: Id) -> Option<LineInTime> {
        if let Some(value) = self.constant(id) {
            return Some(LineInTime::constant(value));
        }
        if let Some(known) = self.known.get(&id) {
            return *known;
        }
        let line = self.line_of(self.graph.node(id));
        *self.known.entry(id).or_insert(line)
    }

    fn line_of(&mut self, node: Node) -> Option<LineInTime> {
        match node {
            Node::Unary(Unary::Neg, a) => {
                self.line(a).map(|line| LineInTime { slope: -line.slope, start: -line.start })
            }
            Node::Unary(Unary::Sin | Unary::Cos, a) => self.cycle(a, TAU, 0.0),
            Node::Unary(Unary::Tan, a) => self.cycle(a, PI, 0.0),
            Node::Unary(Unary::Floor | Unary::Ceil | Unary::Round, a) => self.cycle(a, 1.0, 1.0),
            Node::Unary(_, a) => self.other_function(&[a]),
            Node::Binary(op, a, b) => self.binary(op, a, b),
            Node::Grid(_, a, b) => self.other_function(&[a, b]),
            Node::If(condition, yes, no) => match self.constant(condition) {
                Some(0.0) => self.line(no),
                Some(_) => self.line(yes),
                None => self.other_function(&[yes, no, condition]),
            },
            Node::Sampled(index, time) => self.sampled(index, time),
            Node::Past { time, .. } => self.line(time).and(Some(LineInTime::LEVEL)),
            Node::Integral(integral) => self.integral(integral),
            Node::Time
            | Node::Place
            | Node::State(_)
            | Node::Slot(_)
            | Node::Width(_)
            | Node::Number(_)
            | Node::Dummy(_) => {
                // The lines of t, of constants and of dummies are known beforehand, so this is a state.
                Some(LineInTime::LEVEL)
            }
        }
    }

    fn binary(&mut self, op: Binary, a: Id, b: Id) -> Option<LineInTime> {
        match (op, self.constant(a), self.constant(b)) {
            (Binary::Mul, Some(0.0), _) | (Binary::Mul, _, Some(0.0)) => Some(LineInTime::LEVEL),
            (Binary::Mul, Some(by), _) => Some(self.line(b)?.scaled(op, by)),
            (Binary::Mul | Binary::Div, _, Some(by)) => Some(self.line(a)?.scaled(op, by)),
            (Binary::Mod, _, Some(turn)) => self.cycle(a, turn, 0.0),
            (Binary::Pow, Some(-1.0), _) => self.cycle(b, 2.0, 0.0),
            (Binary::Add | Binary::Sub, ..) => {
                let a = self.line(a);
                let b = self.line(b);
                Some(a?.combined(op, b?))
            }
            _ => self.other_function(&[a, b]),
        }
    }

    fn sampled(&mut self, index: usize, time: Id) -> Option<LineInTime> {
        let reading = &self.graph.readings[index];
        let Some(period) = reading.samples.period else {
            return self.other_function(&[time]);
        };
        let rise = if reading.aspect == Aspect::Area { reading.samples.mean() } else { 0.0 };
        self.cycle(time, period, rise)
    }

    fn integral(&mut self, IntegralNode { dummy, factor, exponent, from, to, .. }: IntegralNode) -> Option<LineInTime> {
        let from = self.line(from);
        let to = self.line(to);
        // The variable moves with its limits, if those move together.
        let variable = match (from, to) {
            (Some(from), Some(to)) if from.slope == to.slope => Some(LineInTime::roughly(from.slope)),
            _ => None,
        };
        // Integrals at the same depth share their dummy, so what another one found for it is void.
        self.known.retain(|id, _| !self.graph.follows(*id, dummy));
        self.known.insert(dummy, variable);
        let integrand = self.other_function(&[factor, exponent]);
        variable.and(integrand)
    }

    /// A function of `of` that repeats after `turn`, and meanwhile rises by `rise` of it.
    fn cycle(&mut self, of: Id, turn: f64, rise: f64) -> Option<LineInTime> {
        let slope = self.line(of)?.slope;
        let period = (turn / slope).abs();
        if period.is_normal() {
            self.timing.periods.push(period);
        }
        Some(LineInTime::roughly(rise * slope))
    }

    /// Any other function of `operands`. It may switch where the first two meet, or where the only one meets 0.
    fn other_function(&mut self, operands: &[Id]) -> Option<LineInTime> {
        let lines: Vec<Option<LineInTime>> = operands.iter().map(|id| self.line(*id)).collect();
        if let Some(first) = lines[0] {
            let second = lines.get(1).copied().unwrap_or(Some(LineInTime::constant(0.0)));
            let meeting = second.and_then(|second| first.meeting(second));
            self.timing.last_switch = self.timing.last_switch.max(meeting.unwrap_or(0.0));
        }
        lines.into_iter().all(is_level).then_some(LineInTime::LEVEL)
    }
}
