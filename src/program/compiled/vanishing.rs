//! Whether a set of states that is 0 stays 0, read from the formulas by constant propagation.

use super::program::Program;
use crate::language::Binary;
use crate::program::graph::{Id, Node};

impl Program {
    /// One of `states` that can leave 0 although all their pasts are 0, if there is one.
    /// `registers` are as the setup leaves them, so a release of 0 is no release.
    pub fn leaving_zero(&self, states: &[usize], registers: &[f64]) -> Option<usize> {
        let mut known: Vec<Option<f64>> = Vec::with_capacity(registers.len());
        for (id, node) in self.graph.nodes().iter().enumerate() {
            let value =
                if self.graph.is_constant(id) { Some(registers[id]) } else { known_value(*node, states, &known) };
            known.push(value);
        }
        let rates = self.rates.results.iter().enumerate();
        let assignments = self.pulses.iter().flat_map(|pulse| pulse.states.iter().copied().zip(&pulse.values.results));
        for (state, value) in rates.chain(assignments) {
            if states.contains(&state) && known[*value] != Some(0.0) {
                return Some(state);
            }
        }
        None
    }
}

/// The value of `node` while `zero_states` are 0, if it is the same whatever the other states do.
/// `known` holds that for the nodes before it.
fn known_value(node: Node, zero_states: &[usize], known: &[Option<f64>]) -> Option<f64> {
    let is_zero = |id: Id| known[id] == Some(0.0);
    match node {
        Node::State(state) | Node::Past { state, .. } => zero_states.contains(&state).then_some(0.0),
        Node::Binary(Binary::Mul, a, b) if is_zero(a) || is_zero(b) => Some(0.0),
        Node::Binary(Binary::Div, a, _) if is_zero(a) => Some(0.0),
        Node::Binary(op, a, b) => Some(op.apply(known[a]?, known[b]?)),
        Node::Unary(op, a) => Some(op.apply(known[a]?)),
        Node::If(condition, yes, no) => match known[condition] {
            Some(0.0) => known[no],
            Some(_) => known[yes],
            None if known[yes] == known[no] => known[yes],
            None => None,
        },
        Node::Integral(integral) => is_zero(integral.factor).then_some(0.0),
        Node::Time | Node::Slot(_) | Node::Width(_) | Node::Number(_) | Node::Dummy(_) | Node::Sampled(..) => None,
    }
}
