//! The equations at a state that has always been the same, with their exact derivatives.

use crate::eval::quadrature::panels::KRONROD;
use crate::eval::search::peaks::panel_may_hide;
use crate::eval::search::switches::next_switch;
use crate::eval::slack;
use crate::language::Binary;
use crate::model::slopes;
use crate::program::{Instruction, Integral, Program, TIME, Tape};

/// An integral over the past begins as so many panels, and has at most so many.
const PANELS: [usize; 2] = [8, 200];

/// A change in `state`, `lag` ago, changes a value by `weight` times as much.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Influence {
    pub state: usize,
    pub lag: f64,
    pub weight: f64,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Linear {
    pub value: f64,
    pub influences: Vec<Influence>,
}

impl Linear {
    fn plain(value: f64) -> Self {
        Self { value, influences: Vec::new() }
    }

    fn add(&mut self, other: &Self, slope: impl FnOnce() -> f64) {
        if other.influences.is_empty() {
            return;
        }
        let slope = slope();
        for new in &other.influences {
            // What has no influence has none through an infinite slope either.
            let weight = if new.weight == 0.0 { 0.0 } else { slope * new.weight };
            match self.influences.iter_mut().find(|old| (old.state, old.lag) == (new.state, new.lag)) {
                Some(old) => old.weight += weight,
                None => self.influences.push(Influence { weight, ..*new }),
            }
        }
    }
}

pub(crate) struct Steady<'a> {
    program: &'a Program,
    registers: Vec<Linear>,
}

impl<'a> Steady<'a> {
    pub(in crate::eval) fn new(program: &'a Program, registers: &[f64]) -> Self {
        Self { program, registers: registers.iter().map(|value| Linear::plain(*value)).collect() }
    }

    pub fn rates(&mut self, t: f64, state: &[f64]) -> Vec<Linear> {
        self.registers[TIME] = Linear::plain(t);
        for (index, value) in state.iter().enumerate() {
            self.registers[TIME + 1 + index] =
                Linear { value: *value, influences: vec![Influence { state: index, lag: 0.0, weight: 1.0 }] };
        }
        self.run(&self.program.rates)
    }

    /// At the state that the rates were last taken at.
    pub fn outputs(&mut self) -> Vec<f64> {
        self.run(&self.program.outputs).into_iter().map(|output| output.value).collect()
    }

    fn run(&mut self, tape: &Tape) -> Vec<Linear> {
        for &(target, instruction) in &tape.instructions {
            let r = &self.registers;
            let binary = |op: Binary, a: usize, b: usize| {
                let (operands, mut result) =
                    ([r[a].value, r[b].value], Linear::plain(op.apply(r[a].value, r[b].value)));
                // The four common ones are spelt out, as building a formula for them is slow.
                let slope = |i: usize| match (op, i) {
                    (Binary::Add, _) | (Binary::Sub, 0) => 1.0,
                    (Binary::Sub, _) => -1.0,
                    (Binary::Mul, _) => operands[1 - i],
                    (Binary::Div, _) => [1.0, -operands[0] / operands[1]][i] / operands[1],
                    _ => slopes::of_binary(op)[i].value(0.0, &operands),
                };
                result.add(&r[a], || slope(0));
                result.add(&r[b], || slope(1));
                result
            };
            self.registers[target] = match instruction {
                Instruction::Add(a, b) => binary(Binary::Add, a, b),
                Instruction::Sub(a, b) => binary(Binary::Sub, a, b),
                Instruction::Mul(a, b) => binary(Binary::Mul, a, b),
                Instruction::Div(a, b) => binary(Binary::Div, a, b),
                Instruction::Binary(op, a, b) => binary(op, a, b),
                Instruction::Unary(op, a) => {
                    let mut result = Linear::plain(op.apply(r[a].value));
                    result.add(&r[a], || slopes::of_unary(op).value(0.0, &[r[a].value]));
                    result
                }
                Instruction::If(condition, yes, no) => r[if r[condition].value == 0.0 { no } else { yes }].clone(),
                Instruction::Sampled(index, time) => Linear::plain(self.program.reading(index).at(r[time].value)),
                // The past is flat, so a delay that moves with the state adds nothing.
                Instruction::Past { state, time, .. } => Linear {
                    value: r[TIME + 1 + state].value,
                    influences: vec![Influence { state, lag: r[TIME].value - r[time].value, weight: 1.0 }],
                },
                Instruction::Integral { index, from, to } => self.integrate(index, [r[from].clone(), r[to].clone()]),
            };
        }
        tape.results.iter().map(|id| self.registers[*id].clone()).collect()
    }

    /// The first panels: even ones, cut again at the integrand's switches and around its sharp peaks.
    fn first_panels(&self, integral: &Integral, [from, to]: [f64; 2]) -> Vec<[f64; 2]> {
        let seam = |index: usize| from + (to - from) * index as f64 / PANELS[0] as f64;
        let mut pending: Vec<_> = (0..PANELS[0]).rev().map(|index| [seam(index), seam(index + 1)]).collect();
        let (registers, mut panels) = (self.registers.iter().map(|known| known.value).collect::<Vec<_>>(), Vec::new());
        while let Some([start, end]) = pending.pop_if(|_| panels.len() < PANELS[1]) {
            let (low, high, middle) = (start.min(end), start.max(end), 0.5 * (start + end));
            let switch = |switch| next_switch(switch, low, high - slack(high), &registers);
            let peak = || panel_may_hide(&integral.levels, [low, high], &registers).then_some(middle);
            match integral.switches.iter().find_map(switch).or_else(peak) {
                Some(cut) => pending.extend([[cut, end], [start, cut]]),
                None => panels.push([start, end]),
            }
        }
        [panels, pending].concat()
    }

    fn integrate(&mut self, index: usize, [from, to]: [Linear; 2]) -> Linear {
        let integral = &self.program.integrals[index];
        let first_panels = self.first_panels(integral, [from.value, to.value]);
        let mut at = |s: f64| {
            self.registers[integral.dummy] = Linear::plain(s);
            let parts = self.run(&integral.integrand);
            let weight = parts[1].value.exp();
            let mut integrand = Linear::plain(parts[0].value * weight);
            integrand.add(&parts[0], || weight);
            integrand.add(&parts[1], || parts[0].value * weight);
            integrand
        };
        // The roughest panel is halved until the two rules agree on all.
        let mut panel = |[start, end]: [f64; 2]| {
            let (mut part, mut size, mut error, half) = (Linear::default(), 0.0, 0.0, 0.5 * (end - start));
            for (node, fine, coarse) in KRONROD {
                let integrand = at(start + half * (1.0 + node));
                let measure =
                    integrand.value + integrand.influences.iter().map(|influence| influence.weight).sum::<f64>();
                (size, error) = (size + (half * fine * measure).abs(), error + half * (fine - coarse) * measure);
                part.value += half * fine * integrand.value;
                part.add(&integrand, || half * fine);
            }
            (error.abs(), size, [start, end], part)
        };
        let mut panels: Vec<_> = first_panels.into_iter().map(&mut panel).collect();
        while panels.len() < PANELS[1] {
            panels.sort_by(|a, b| a.0.total_cmp(&b.0));
            let allowed = 1e-6 * panels.iter().map(|panel| panel.1).sum::<f64>();
            let Some((.., [start, end], _)) = panels.pop_if(|roughest| roughest.0 > allowed) else {
                break;
            };
            panels.extend([[start, 0.5 * (start + end)], [0.5 * (start + end), end]].map(&mut panel));
        }
        let mut sum = Linear::default();
        for (.., part) in panels {
            sum.value += part.value;
            sum.add(&part, || 1.0);
        }
        sum.add(&to, || at(to.value).value);
        sum.add(&from, || -at(from.value).value);
        sum
    }
}
