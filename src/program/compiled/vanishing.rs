//! Whether a set of states that is 0 stays 0, read from the formulas.

use crate::language::Binary;
use crate::program::Program;
use crate::program::graph::dag::Node;

impl Program {
    /// One of `states` that can leave 0 although all their pasts are 0, if there is one.
    /// `registers` are as the setup leaves them, so a release of 0 is no release.
    pub fn leaving_zero(&self, states: &[usize], registers: &[f64]) -> Option<usize> {
        // The value of each node that has the same one whatever the others do.
        let mut known: Vec<Option<f64>> = Vec::with_capacity(registers.len());
        for (id, node) in self.graph.nodes().iter().enumerate() {
            let is_zero = |id: usize| known[id] == Some(0.0);
            known.push(match *node {
                _ if self.graph.needs(id) == 0 => Some(registers[id]),
                Node::State(state) | Node::Past { state, .. } => states.contains(&state).then_some(0.0),
                Node::Binary(Binary::Mul, a, b) if is_zero(a) || is_zero(b) => Some(0.0),
                Node::Binary(Binary::Div, a, _) | Node::Integral { factor: a, .. } if is_zero(a) => Some(0.0),
                Node::Unary(op, a) => known[a].map(|a| op.apply(a)),
                Node::Binary(op, a, b) => known[a].zip(known[b]).map(|(a, b)| op.apply(a, b)),
                Node::If(condition, yes, no) => match known[condition] {
                    Some(truth) => known[if truth != 0.0 { yes } else { no }],
                    None => known[yes].filter(|_| known[yes] == known[no]),
                },
                _ => None,
            });
        }
        let rates = self.rates.results.iter().copied().enumerate();
        let pulses = self.pulses.iter().flat_map(|p| p.states.iter().copied().zip(p.values.results.iter().copied()));
        rates
            .chain(pulses)
            .find(|(state, value)| states.contains(state) && known[*value] != Some(0.0))
            .map(|(state, _)| state)
    }
}
