//! The equations at a state that has always been the same, with their exact derivatives.

use super::linear::{Influence, Linear};
use crate::eval::quadrature::{KRONROD, PanelMaker, PanelTrial, cut_into_panels};
use crate::language::{Binary, Unary};
use crate::model::slopes;
use crate::program::{GridOp, Id, Instruction, Integral, Program, TIME, Tape};

/// An integral over the past begins as so many even panels.
const EVEN_PANELS: usize = 8;
/// No panel is cut once there are so many, as each node adds a delay to the linearisation.
const MOST_PANELS: usize = 200;
/// The error allowed on one panel, as a share of the size of the whole integral.
const PANEL_TOLERANCE: f64 = 1e-6;

/// Each integral inside another takes fifty times as long at least. Any deeper one has no value here.
const MOST_NESTED: usize = 3;

/// An interpreter whose registers carry derivatives.
pub(crate) struct Steady<'a> {
    program: &'a Program,
    registers: Vec<Linear>,
    /// How many integrals are being computed, each inside the one before.
    depth: usize,
    /// It has met an integral that lies too deep. From then on, all integrals are NaN.
    is_too_deep: bool,
    /// In space, 2π over the length of the wave that disturbs the states. With 0, the disturbance is even.
    pub(in crate::eval) wavenumber: f64,
}

/// A panel's part of an integral. Its size and error cover the influences as well as the value.
struct LinearPanel {
    span: [f64; 2],
    part: Linear,
    size: f64,
    error: f64,
}

/// Takes the cuts at switches and peaks as they come. What is rough is halved later, the roughest first.
struct SpanCollector {
    registers: Vec<f64>,
    spans: Vec<[f64; 2]>,
}

impl PanelMaker for SpanCollector {
    type Samples = ();

    fn registers(&self) -> &[f64] {
        &self.registers
    }

    fn try_panel(&mut self, _: [f64; 2], _: f64) -> Option<PanelTrial<()>> {
        (self.spans.len() < MOST_PANELS).then_some(PanelTrial { samples: (), is_rough: false, size: 0.0 })
    }

    fn keep(&mut self, span: [f64; 2], _: PanelTrial<()>) {
        self.spans.push(span);
    }
}

impl<'a> Steady<'a> {
    pub(in crate::eval) fn new(program: &'a Program, registers: &[f64]) -> Self {
        let registers = registers.iter().map(|value| Linear::constant(*value)).collect();
        Self { program, registers, depth: 0, is_too_deep: false, wavenumber: 0.0 }
    }

    pub fn rates(&mut self, t: f64, state: &[f64]) -> Vec<Linear> {
        self.store(TIME, Linear::constant(t));
        for (index, value) in state.iter().enumerate() {
            self.store(TIME + 1 + index, Linear::of_state(*value, index, 0.0));
        }
        self.run(&self.program.rates)
    }

    /// Each state in the next generation.
    pub fn next_values(&mut self, t: f64, state: &[f64]) -> Vec<Linear> {
        self.rates(t, state);
        self.run(&self.program.next_values)
    }

    /// Whether the rates have integrals that nest too deep to be evaluated here.
    pub(in crate::eval) fn nests_too_deep(mut self) -> bool {
        if self.program.integrals.len() > MOST_NESTED {
            self.rates(0.0, &vec![1.0; self.program.state_count]);
        }
        self.is_too_deep
    }

    /// The new values that pulse `index` would give its states, from the state that the rates were last taken at.
    pub fn pulse(&mut self, index: usize) -> Vec<(usize, Linear)> {
        let pulse = &self.program.pulses[index];
        pulse.states.iter().copied().zip(self.run(&pulse.values)).collect()
    }

    /// The outputs at the state that the rates were last taken at.
    pub fn outputs(&mut self) -> Vec<f64> {
        self.run(&self.program.outputs).into_iter().map(|output| output.value).collect()
    }

    fn value(&self, id: Id) -> f64 {
        self.registers[id].value
    }

    fn influences(&self, id: Id) -> &[Influence] {
        &self.registers[id].influences
    }

    fn load(&self, id: Id) -> Linear {
        self.registers[id].clone()
    }

    fn store(&mut self, id: Id, linear: Linear) {
        self.registers[id] = linear;
    }

    fn run(&mut self, tape: &Tape) -> Vec<Linear> {
        for &(target, instruction) in &tape.instructions {
            let result = self.execute(instruction);
            self.store(target, result);
        }
        tape.results.iter().map(|id| self.load(*id)).collect()
    }

    fn execute(&mut self, instruction: Instruction) -> Linear {
        match instruction {
            Instruction::Add(a, b) => self.binary(Binary::Add, a, b),
            Instruction::Sub(a, b) => self.binary(Binary::Sub, a, b),
            Instruction::Mul(a, b) => self.binary(Binary::Mul, a, b),
            Instruction::Div(a, b) => self.binary(Binary::Div, a, b),
            Instruction::Binary(op, a, b) => self.binary(op, a, b),
            Instruction::Unary(op, a) => self.unary(op, a),
            Instruction::If(condition, yes, no) => self.load(if self.value(condition) == 0.0 { no } else { yes }),
            Instruction::Grid(op, a, b) => self.on_grid(op, a, b),
            Instruction::Sampled(index, time) => Linear::constant(self.program.reading(index).at(self.value(time))),
            // The past is flat, so a delay that moves with the state adds nothing.
            Instruction::Past { state, time, .. } => {
                let lag = self.value(TIME) - self.value(time);
                Linear::of_state(self.value(TIME + 1 + state), state, lag)
            }
            Instruction::Integral { index, from, to } => self.integrate(index, self.load(from), self.load(to)),
        }
    }

    /// The states are even, and their disturbances are waves in space. A gradient would shift a wave, and is left out.
    fn on_grid(&self, op: GridOp, a: Id, b: Id) -> Linear {
        let curvature = -self.wavenumber * self.wavenumber;
        let mut result = Linear::constant(if op.keeps_level() { self.value(a) } else { 0.0 });
        result.add_influences(self.influences(a), || match op {
            GridOp::Spread => curvature * self.value(b),
            GridOp::Diffused(_) => (curvature * self.value(b)).exp(),
            GridOp::Average => f64::from(curvature == 0.0),
            GridOp::Gradient | GridOp::CellChange => 0.0,
        });
        result
    }

    fn unary(&self, op: Unary, a: Id) -> Linear {
        let operand = self.value(a);
        let mut result = Linear::constant(op.apply(operand));
        result.add_influences(self.influences(a), || slope_of_unary(op, operand));
        result
    }

    fn binary(&self, op: Binary, a: Id, b: Id) -> Linear {
        let left = self.value(a);
        let right = self.value(b);
        let mut result = Linear::constant(op.apply(left, right));
        result.add_influences(self.influences(a), || slope_in_left(op, left, right));
        result.add_influences(self.influences(b), || slope_in_right(op, left, right));
        result
    }

    fn integrate(&mut self, index: usize, from: Linear, to: Linear) -> Linear {
        self.is_too_deep |= self.depth == MOST_NESTED;
        if self.is_too_deep {
            return Linear::constant(f64::NAN);
        }
        self.depth += 1;
        let integral = &self.program.integrals[index];
        let spans = self.first_panels(integral, from.value, to.value);
        let mut panels: Vec<LinearPanel> = spans.into_iter().map(|span| self.panel(integral, span)).collect();
        self.refine(integral, &mut panels);

        let mut sum = Linear::default();
        for panel in panels {
            sum.value += panel.part.value;
            sum.add_influences(&panel.part.influences, || 1.0);
        }
        // Leibniz's rule, for limits that move with the state.
        sum.add_influences(&to.influences, || self.integrand(integral, to.value).value);
        sum.add_influences(&from.influences, || -self.integrand(integral, from.value).value);
        self.depth -= 1;
        sum
    }

    /// The first panels: even ones, cut again at the integrand's switches and around its sharp peaks.
    fn first_panels(&self, integral: &Integral, from: f64, to: f64) -> Vec<[f64; 2]> {
        let [low, high] = [from.min(to), from.max(to)];
        let seam = |index: usize| low + (high - low) * index as f64 / EVEN_PANELS as f64;
        let registers = self.registers.iter().map(|known| known.value).collect();
        let mut maker = SpanCollector { registers, spans: Vec::new() };
        for index in 0..EVEN_PANELS {
            let [start, end] = [seam(index), seam(index + 1)];
            if cut_into_panels(&mut maker, integral, [start, end]).is_none() {
                let reached = maker.spans.last().map_or(start, |[_, last_end]| *last_end);
                maker.spans.push([reached, end]);
            }
        }
        if from > to {
            maker.spans.iter_mut().for_each(|span| span.reverse());
        }
        maker.spans
    }

    /// Halves the roughest panel until Kronrod's rule and Gauss's agree on all.
    fn refine(&mut self, integral: &Integral, panels: &mut Vec<LinearPanel>) {
        while panels.len() < MOST_PANELS {
            panels.sort_by(|a, b| a.error.total_cmp(&b.error));
            let allowed = PANEL_TOLERANCE * panels.iter().map(|panel| panel.size).sum::<f64>();
            let Some(roughest) = panels.pop_if(|roughest| roughest.error > allowed) else {
                break;
            };
            let [start, end] = roughest.span;
            let middle = 0.5 * (start + end);
            panels.push(self.panel(integral, [start, middle]));
            panels.push(self.panel(integral, [middle, end]));
        }
    }

    fn panel(&mut self, integral: &Integral, [start, end]: [f64; 2]) -> LinearPanel {
        let half = 0.5 * (end - start);
        let mut part = Linear::default();
        let mut size = 0.0;
        let mut error = 0.0;
        for node in KRONROD {
            let integrand = self.integrand(integral, start + half * (1.0 + node.place));
            let measure = integrand.value + integrand.influences.iter().map(|influence| influence.weight).sum::<f64>();
            size += (half * node.fine * measure).abs();
            error += half * (node.fine - node.coarse) * measure;
            part.value += half * node.fine * integrand.value;
            part.add_influences(&integrand.influences, || half * node.fine);
        }
        LinearPanel { span: [start, end], part, size, error: error.abs() }
    }

    fn integrand(&mut self, integral: &Integral, s: f64) -> Linear {
        self.store(integral.dummy, Linear::constant(s));
        let parts = self.run(&integral.integrand);
        let factor = &parts[0];
        let exponent = &parts[1];
        let weight = exponent.value.exp();
        let mut integrand = Linear::constant(factor.value * weight);
        integrand.add_influences(&factor.influences, || weight);
        integrand.add_influences(&exponent.influences, || factor.value * weight);
        integrand
    }
}

/// The common slopes are spelt out here and below, as building a formula is slow.
fn slope_of_unary(op: Unary, operand: f64) -> f64 {
    match op {
        Unary::Neg => -1.0,
        Unary::Exp => operand.exp(),
        _ => slopes::of_unary(op).value(0.0, &[operand]),
    }
}

/// The slope of `op` in its left operand.
fn slope_in_left(op: Binary, left: f64, right: f64) -> f64 {
    match op {
        Binary::Add | Binary::Sub => 1.0,
        Binary::Mul => right,
        Binary::Div => 1.0 / right,
        _ => slopes::of_binary(op)[0].value(0.0, &[left, right]),
    }
}

fn slope_in_right(op: Binary, left: f64, right: f64) -> f64 {
    match op {
        Binary::Add => 1.0,
        Binary::Sub => -1.0,
        Binary::Mul => left,
        Binary::Div => -left / right / right,
        _ => slopes::of_binary(op)[1].value(0.0, &[left, right]),
    }
}
