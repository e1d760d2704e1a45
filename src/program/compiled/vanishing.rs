//! Which states stay at 0, by constant propagation.

use super::program::{Change, Dependents, Program};
use crate::language::{Binary, Trigger};
use crate::program::graph::{GridOp, Id, Node};

/// Some states that stay at 0 once all their pasts are 0.
#[derive(Clone)]
pub(crate) struct ZeroSet<'a> {
    program: &'a Program,
    is_zero: Vec<bool>,
    /// The value of each node, if it is the same whatever the other states do.
    known: Vec<Option<f64>>,
}

/// What a release has changed so far.
#[derive(Default)]
struct Undo {
    states: Vec<usize>,
    nodes: Vec<(Id, Option<f64>)>,
}

impl Program {
    /// The largest part of `states` that stays at 0 once all their pasts are 0.
    /// `registers` are as the setup leaves them, so a release of 0 is no release.
    pub fn part_kept_at_zero(&self, states: &[usize], registers: &[f64]) -> Vec<usize> {
        let set = ZeroSet::within(self, states, registers);
        states.iter().copied().filter(|state| set.has(*state)).collect()
    }

    fn changes(&self) -> impl Iterator<Item = Change> {
        let plain = |(state, value): (usize, Id)| Change { state, value, condition: None };
        let assignments = self.pulses.iter().flat_map(|pulse| {
            let condition = match pulse.trigger {
                Trigger::When(condition) => Some(self.conditions.results[condition]),
                Trigger::Every { .. } | Trigger::At(_) => None,
            };
            std::iter::zip(&pulse.states, &pulse.values.results).map(move |(&state, &value)| Change {
                state,
                value,
                condition,
            })
        });
        let held = self.space.iter().flat_map(|space| space.held.iter().enumerate());
        let boundaries = held.flat_map(|(state, ends)| ends.iter().flatten().map(move |value| (state, *value)));
        self.rates.results.iter().copied().enumerate().chain(boundaries).map(plain).chain(assignments)
    }

    fn dependents(&self) -> &Dependents {
        self.dependents.get_or_init(|| {
            let nodes = self.graph.nodes();
            let mut all = Dependents {
                users: vec![Vec::new(); nodes.len()],
                changes: vec![Vec::new(); nodes.len()],
                reads: vec![Vec::new(); self.state_count],
            };
            for (id, node) in nodes.iter().enumerate() {
                node.operands().into_iter().for_each(|operand| all.users[operand].push(id));
                if let Node::State(state) | Node::Past { state, .. } = node {
                    all.reads[*state].push(id);
                }
            }
            for change in self.changes() {
                [change.value].into_iter().chain(change.condition).for_each(|id| all.changes[id].push(change));
            }
            all
        })
    }
}

impl<'a> ZeroSet<'a> {
    /// The largest among `states`.
    pub fn within(program: &'a Program, states: &[usize], registers: &[f64]) -> Self {
        let mut set =
            Self { program, is_zero: vec![false; program.state_count], known: Vec::with_capacity(registers.len()) };
        states.iter().for_each(|state| set.is_zero[*state] = true);
        for (id, node) in program.graph.nodes().iter().enumerate() {
            let is_constant = program.graph.is_constant(id);
            set.known.push(if is_constant {
                Some(registers[id])
            } else {
                known_value(*node, &set.is_zero, &set.known)
            });
        }
        for change in program.changes() {
            if set.leaves_zero(change) {
                set.release(change.state, |_| false);
            }
        }
        set
    }

    pub fn has(&self, state: usize) -> bool {
        self.is_zero[state]
    }

    pub fn states(&self) -> Vec<usize> {
        (0..self.is_zero.len()).filter(|state| self.has(*state)).collect()
    }

    fn leaves_zero(&self, Change { state, value, condition }: Change) -> bool {
        let can_come = condition.is_none_or(|condition| self.known[condition] != Some(0.0));
        self.is_zero[state] && can_come && self.known[value] != Some(0.0)
    }

    /// Takes out `state` and all that it brings in, unless one of those `must_stay`. Says whether it did.
    pub fn release(&mut self, state: usize, must_stay: impl Fn(usize) -> bool) -> bool {
        let mut undo = Undo::default();
        let mut leaving = vec![state];
        while let Some(state) = leaving.pop() {
            if self.is_zero[state] && must_stay(state) {
                undo.states.into_iter().for_each(|state| self.is_zero[state] = true);
                undo.nodes.into_iter().for_each(|(id, value)| self.known[id] = value);
                return false;
            }
            if std::mem::take(&mut self.is_zero[state]) {
                undo.states.push(state);
                self.forget_values_of(state, &mut undo, &mut leaving);
            }
        }
        true
    }

    /// Forgets each value that rested on `state` being 0, and adds to `leaving` the states that rested on those.
    fn forget_values_of(&mut self, state: usize, undo: &mut Undo, leaving: &mut Vec<usize>) {
        let dependents = self.program.dependents();
        let mut pending = dependents.reads[state].clone();
        while let Some(id) = pending.pop() {
            if self.known[id].is_some()
                && known_value(self.program.graph.node(id), &self.is_zero, &self.known).is_none()
            {
                undo.nodes.push((id, self.known[id].take()));
                pending.extend(&dependents.users[id]);
                leaving.extend(
                    dependents.changes[id]
                        .iter()
                        .filter(|change| self.leaves_zero(**change))
                        .map(|change| change.state),
                );
            }
        }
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
