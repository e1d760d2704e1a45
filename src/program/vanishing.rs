//! Whether a set of states that is 0 stays 0, read from the formulas.

use super::Program;
use super::graph::Node;
use crate::language::Binary;

impl Program {
    /// Whether `states` stay at 0 once their whole past is 0, whatever the others do.
    /// `registers` are as the setup leaves them, so a release of 0 is no release.
    pub fn stay_at_zero(&self, states: &[usize], registers: &[f64]) -> bool {
        let mut zero: Vec<bool> = Vec::with_capacity(registers.len());
        for (id, node) in self.graph.nodes().iter().enumerate() {
            zero.push(match *node {
                _ if self.graph.needs(id) == 0 => registers[id] == 0.0,
                Node::State(state) | Node::Past { state, .. } => states.contains(&state),
                Node::Unary(op, a) => zero[a] && op.apply(0.0) == 0.0,
                Node::Binary(Binary::Mul, a, b) => zero[a] || zero[b],
                Node::Binary(Binary::Div, a, _) | Node::Integral { factor: a, .. } => zero[a],
                Node::Binary(Binary::Pow, a, b) => zero[a] && self.graph.needs(b) == 0 && registers[b] > 0.0,
                Node::Binary(op, a, b) => zero[a] && zero[b] && op.apply(0.0, 0.0) == 0.0,
                Node::If(_, yes, no) => zero[yes] && zero[no],
                _ => false,
            });
        }
        let rates = self.rates.results.iter().copied().enumerate();
        let pulses = self.pulses.iter().flat_map(|p| p.states.iter().copied().zip(p.values.results.iter().copied()));
        rates.chain(pulses).all(|(state, value)| !states.contains(&state) || zero[value])
    }
}
