//! How the equations depend on t: through cycles, through moments at which they switch, or otherwise.

use std::collections::HashMap;
use std::f64::consts::{PI, TAU};

use crate::language::{Binary, Unary};
use crate::model::Aspect;
use crate::program::graph::dag::{Graph, Id, Node};
use crate::program::{Program, TIME};

#[derive(Clone, Debug, Default)]
pub(crate) struct Timing {
    pub periods: Vec<f64>,
    /// The latest time at which a straight line in t meets a threshold.
    pub last_switch: f64,
    /// Time enters in some way that does not repeat.
    pub drifts: bool,
}

/// A straight line in t, give or take what cycles or follows the state. `None` stands for any other course.
#[derive(Clone, Copy)]
struct Line {
    slope: f64,
    /// At t = 0. NaN if it is no exact line.
    start: f64,
}

const LEVEL: Line = Line { slope: 0.0, start: f64::NAN };

struct Reader<'a> {
    graph: &'a Graph,
    registers: &'a [f64],
    known: HashMap<Id, Option<Line>>,
    timing: Timing,
}

impl Reader<'_> {
    fn constant(&self, id: Id) -> Option<f64> {
        (self.graph.needs(id) == 0).then(|| self.registers[id])
    }

    /// A function of `of` that repeats after `turn`, and meanwhile rises by `rise` of it.
    fn cycle(&mut self, of: Id, turn: f64, rise: f64) -> Option<Line> {
        let slope = self.line(of)?.slope;
        self.timing.periods.extend(Some((turn / slope).abs()).filter(|period| period.is_normal()));
        Some(Line { slope: rise * slope, ..LEVEL })
    }

    /// Any other function of `operands`, which may switch where the first two meet.
    fn level(&mut self, operands: &[Id]) -> Option<Line> {
        let lines: Vec<Option<Line>> = operands.iter().map(|id| self.line(*id)).collect();
        if let [Some(a), b] = [lines[0], lines.get(1).copied().unwrap_or(Some(Line { slope: 0.0, start: 0.0 }))] {
            let meeting = b.map(|b| (b.start - a.start) / (a.slope - b.slope)).filter(|t| t.is_finite());
            self.timing.last_switch = self.timing.last_switch.max(meeting.unwrap_or(0.0));
        }
        lines.iter().all(|line| line.is_some_and(|line| line.slope == 0.0)).then_some(LEVEL)
    }

    fn binary(&mut self, op: Binary, a: Id, b: Id) -> Option<Line> {
        let scaled = |line: Line, by: f64| Line { slope: op.apply(line.slope, by), start: op.apply(line.start, by) };
        match (op, self.constant(a), self.constant(b)) {
            (Binary::Mul, Some(0.0), _) | (Binary::Mul, _, Some(0.0)) => Some(LEVEL),
            (Binary::Mul, Some(by), _) => self.line(b).map(|line| scaled(line, by)),
            (Binary::Mul | Binary::Div, _, Some(by)) => self.line(a).map(|line| scaled(line, by)),
            (Binary::Mod, _, Some(turn)) => self.cycle(a, turn, 0.0),
            (Binary::Pow, Some(-1.0), _) => self.cycle(b, 2.0, 0.0),
            (Binary::Add | Binary::Sub, ..) => {
                let (a, b) = self.line(a).zip(self.line(b))?;
                let slope = Some(op.apply(a.slope, b.slope)).filter(|slope| slope.abs() > 1e-14 * a.slope.abs());
                Some(Line { slope: slope.unwrap_or(0.0), start: op.apply(a.start, b.start) })
            }
            _ => self.level(&[a, b]),
        }
    }

    fn line(&mut self, id: Id) -> Option<Line> {
        if let Some(known) =
            self.constant(id).map(|start| Some(Line { slope: 0.0, start })).or(self.known.get(&id).copied())
        {
            return known;
        }
        let line = match self.graph.node(id) {
            Node::Unary(Unary::Neg, a) => self.line(a).map(|line| Line { slope: -line.slope, start: -line.start }),
            Node::Unary(Unary::Sin | Unary::Cos, a) => self.cycle(a, TAU, 0.0),
            Node::Unary(Unary::Tan, a) => self.cycle(a, PI, 0.0),
            Node::Unary(Unary::Floor | Unary::Ceil | Unary::Round, a) => self.cycle(a, 1.0, 1.0),
            Node::Unary(_, a) => self.level(&[a]),
            Node::Binary(op, a, b) => self.binary(op, a, b),
            Node::If(condition, yes, no) => match self.constant(condition) {
                Some(truth) => self.line(if truth == 0.0 { no } else { yes }),
                None => self.level(&[yes, no, condition]),
            },
            Node::Sampled(index, time) => {
                match (self.graph.readings[index].samples.period, &self.graph.readings[index]) {
                    (Some(period), reading) => self.cycle(
                        time,
                        period,
                        if reading.aspect == Aspect::Area { reading.samples.mean() } else { 0.0 },
                    ),
                    (None, _) => self.level(&[time]),
                }
            }
            Node::Past { time, .. } => self.line(time).and(Some(LEVEL)),
            Node::Integral { dummy, factor, exponent, from, to, .. } => {
                // The variable moves with its limits.
                let ends = self.line(from).zip(self.line(to)).filter(|(from, to)| from.slope == to.slope);
                self.known.retain(|known, _| !self.graph.follows(*known, dummy));
                self.known.insert(dummy, ends.map(|(from, _)| Line { slope: from.slope, ..LEVEL }));
                self.level(&[factor, exponent]).filter(|_| ends.is_some())
            }
            _ => Some(LEVEL),
        };
        *self.known.entry(id).or_insert(line)
    }
}

impl Program {
    /// Of the rates and the pulses. `registers` are as the setup leaves them.
    pub fn timing(&self, registers: &[f64]) -> Timing {
        let known = [(TIME, Some(Line { slope: 1.0, start: 0.0 }))].into();
        let mut reader = Reader { graph: &self.graph, registers, known, timing: Timing::default() };
        let tapes = [&self.rates, &self.conditions].into_iter().chain(self.pulses.iter().map(|pulse| &pulse.values));
        for id in tapes.flat_map(|tape| &tape.results) {
            reader.timing.drifts |= reader.line(*id).is_none_or(|line| line.slope != 0.0);
        }
        reader.timing
    }
}
