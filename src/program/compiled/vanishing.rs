//! What the formulas say of the states: which stay 0, by constant propagation, and which are read at all.

use super::program::{CompiledPulse, Program};
use crate::language::{Binary, Trigger};
use crate::program::graph::{GridOp, Id, Node};

impl Program {
    /// The largest part of `states` that stays at 0 once all their pasts are 0.
    /// `registers` are as the setup leaves them, so a release of 0 is no release.
    pub fn part_kept_at_zero(&self, states: &[usize], registers: &[f64]) -> Vec<usize> {
        let mut is_zero = vec![false; self.state_count];
        for state in states {
            is_zero[*state] = true;
        }
        while self.drop_those_leaving_zero(&mut is_zero, registers) {}
        states.iter().copied().filter(|state| is_zero[*state]).collect()
    }

    /// Clears `is_zero` for each state that the others cannot keep at 0, and says whether there was one.
    fn drop_those_leaving_zero(&self, is_zero: &mut [bool], registers: &[f64]) -> bool {
        let mut known: Vec<Option<f64>> = Vec::with_capacity(registers.len());
        for (id, node) in self.graph.nodes().iter().enumerate() {
            let value =
                if self.graph.is_constant(id) { Some(registers[id]) } else { known_value(*node, is_zero, &known) };
            known.push(value);
        }
        let mut has_dropped = false;
        for (state, value) in self.changes(&known) {
            if is_zero[state] && known[value] != Some(0.0) {
                is_zero[state] = false;
                has_dropped = true;
            }
        }
        has_dropped
    }

    /// Each rate and each assignment of a pulse, with the state that it changes. A pulse whose condition is
    /// `known` to be false is left out.
    fn changes(&self, known: &[Option<f64>]) -> impl Iterator<Item = (usize, Id)> {
        let can_come = |pulse: &&CompiledPulse| match pulse.trigger {
            Trigger::When(condition) => known[self.conditions.results[condition]] != Some(0.0),
            Trigger::Every { .. } | Trigger::At(_) => true,
        };
        let rates = self.rates.results.iter().copied().enumerate();
        let assignments =
            self.pulses.iter().filter(can_come).flat_map(|pulse| std::iter::zip(&pulse.states, &pulse.values.results));
        let held = self.space.iter().flat_map(|space| space.held.iter().enumerate());
        let boundaries = held.flat_map(|(state, ends)| ends.iter().flatten().map(move |value| (state, *value)));
        rates.chain(assignments.map(|(state, value)| (*state, *value))).chain(boundaries)
    }

    /// Whether each state is read by a rate, by a condition, or by a pulse that sets another state or sets it
    /// anew. One that is not only keeps count of something.
    pub fn states_read(&self) -> Vec<bool> {
        let nodes = self.graph.nodes();
        let mut is_needed = vec![false; nodes.len()];
        let mut is_read = vec![false; self.state_count];
        for id in self.rates.results.iter().chain(&self.conditions.results) {
            is_needed[*id] = true;
        }
        for pulse in &self.pulses {
            for (state, value) in std::iter::zip(&pulse.states, &pulse.values.results) {
                match nodes[*value] {
                    Node::Binary(Binary::Add, own, added) if nodes[own] == Node::State(*state) => {
                        is_needed[added] = true
                    }
                    _ => {
                        is_needed[*value] = true;
                        is_read[*state] = true;
                    }
                }
            }
        }
        for (id, node) in nodes.iter().enumerate().rev() {
            if !is_needed[id] {
                continue;
            }
            if let Node::State(state) | Node::Past { state, .. } = node {
                is_read[*state] = true;
            }
            for operand in node.operands() {
                is_needed[operand] = true;
            }
        }
        is_read
    }
}

/// The value of `node` while the `zero_states` are 0, if it is the same whatever the other states do.
/// `known` holds that for the nodes before it.
fn known_value(node: Node, zero_states: &[bool], known: &[Option<f64>]) -> Option<f64> {
    let is_zero = |id: Id| known[id] == Some(0.0);
    match node {
        Node::State(state) | Node::Past { state, .. } => zero_states[state].then_some(0.0),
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
        Node::Grid(op, a, b) => {
            let keeps_zero = is_zero(a) || (op == GridOp::Spread && is_zero(b));
            keeps_zero.then_some(0.0)
        }
        Node::Time
        | Node::Place
        | Node::Slot(_)
        | Node::Width(_)
        | Node::Number(_)
        | Node::Dummy(_)
        | Node::Sampled(..) => None,
    }
}
