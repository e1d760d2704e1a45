//! What the formulas say of the states: which are read at all, and by which rates.

use super::program::Program;
use crate::language::Binary;
use crate::program::graph::Node;

impl Program {
    /// For each rate, the states that it reads, and its own. `None` if they are more than `most` in all.
    pub fn reads_of_rates(&self, most: usize) -> Option<Vec<Vec<usize>>> {
        let mut room = most;
        let reads_of = |(own, rate): (usize, &usize)| {
            let mut states = vec![own];
            for id in self.graph.closure(&[*rate]) {
                if let Node::State(state) | Node::Past { state, .. } = self.graph.node(id) {
                    states.push(state);
                }
            }
            states.sort_unstable();
            states.dedup();
            room = room.checked_sub(states.len())?;
            Some(states)
        };
        self.rates.results.iter().enumerate().map(reads_of).collect()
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
