//! The graph of a model's formulas. Equal nodes are merged, and constants are folded.

use std::collections::{BTreeSet, HashMap};

use super::needs::Needs;
use super::node::{GridOp, Id, IntegralNode, Node, TIME};
use crate::language::{Binary, Unary};
use crate::model::Reading;

#[derive(Debug, Default)]
pub(in crate::program) struct Graph {
    nodes: Vec<Node>,
    needs: Vec<Needs>,
    /// Finds a node that is already there (hash-consing).
    known: HashMap<Node, Id>,
    pub readings: Vec<Reading>,
}

impl Graph {
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub fn node(&self, id: Id) -> Node {
        self.nodes[id]
    }

    pub fn needs(&self, id: Id) -> Needs {
        self.needs[id]
    }

    /// Whether `id` has one value throughout a run, though a slider may change that.
    pub fn is_constant(&self, id: Id) -> bool {
        self.needs[id] == Needs::NOTHING
    }

    /// Whether `id` changes with `variable`, which is t or a dummy.
    pub fn follows(&self, id: Id, variable: Id) -> bool {
        self.needs[id].any_of(self.needs[variable])
    }

    /// Adds `node` as it is, unless it is there already.
    pub fn add(&mut self, node: Node) -> Id {
        if let Some(id) = self.known.get(&node) {
            return *id;
        }
        let id = self.nodes.len();
        self.needs.push(self.needs_of(node));
        self.nodes.push(node);
        self.known.insert(node, id);
        id
    }

    fn needs_of(&self, node: Node) -> Needs {
        let needs = &self.needs;
        match node {
            Node::Time => Needs::TIME,
            Node::State(_) => Needs::STATE,
            Node::Place => Needs::PLACE,
            Node::Grid(_, a, b) => Needs::PLACE | needs[a] | needs[b],
            Node::Slot(_) | Node::Width(_) | Node::Number(_) => Needs::NOTHING,
            Node::Dummy(depth) => Needs::dummy(depth),
            Node::Past { time, .. } => Needs::PAST | needs[time],
            Node::Unary(_, a) | Node::Sampled(_, a) => needs[a],
            Node::Binary(_, a, b) => needs[a] | needs[b],
            Node::If(condition, yes, no) => needs[condition] | needs[yes] | needs[no],
            Node::Integral(IntegralNode { dummy, factor, exponent, from, to, .. }) => {
                let inside = (needs[factor] | needs[exponent]).without(needs[dummy]);
                Needs::QUADRATURE | inside | needs[from] | needs[to]
            }
        }
    }

    pub fn sampled(&mut self, reading: &Reading, time: Id) -> Id {
        let index = match self.readings.iter().position(|known| known == reading) {
            Some(index) => index,
            None => {
                self.readings.push(reading.clone());
                self.readings.len() - 1
            }
        };
        self.add(Node::Sampled(index, time))
    }

    pub fn number(&mut self, value: f64) -> Id {
        self.add(Node::Number(value.to_bits()))
    }

    /// The value of `id`, if it is a plain number.
    pub fn value(&self, id: Id) -> Option<f64> {
        if let Node::Number(bits) = self.nodes[id] { Some(f64::from_bits(bits)) } else { None }
    }

    pub fn unary(&mut self, op: Unary, a: Id) -> Id {
        match self.value(a) {
            Some(x) => self.number(op.apply(x)),
            None => self.add(Node::Unary(op, a)),
        }
    }

    pub fn binary(&mut self, op: Binary, a: Id, b: Id) -> Id {
        match (op, self.value(a), self.value(b)) {
            (_, Some(x), Some(y)) => self.number(op.apply(x, y)),
            (Binary::Add | Binary::Sub, _, Some(0.0)) | (Binary::Mul | Binary::Div | Binary::Pow, _, Some(1.0)) => a,
            (Binary::Add, Some(0.0), _) | (Binary::Mul, Some(1.0), _) => b,
            // In one order, so that a + b and b + a are merged.
            (Binary::Add | Binary::Mul, ..) => self.add(Node::Binary(op, a.min(b), a.max(b))),
            _ => self.add(Node::Binary(op, a, b)),
        }
    }

    /// Every operation on the grid takes 0 to 0.
    pub fn grid(&mut self, op: GridOp, a: Id, b: Id) -> Id {
        let vanishes = self.value(a) == Some(0.0) || (op == GridOp::Spread && self.value(b) == Some(0.0));
        if vanishes { self.number(0.0) } else { self.add(Node::Grid(op, a, b)) }
    }

    /// Whether `id` can differ from place to place, in a model that has a space.
    pub fn is_field(&self, id: Id) -> bool {
        self.needs[id].any_of(Needs::STATE | Needs::PAST | Needs::PLACE)
    }

    /// `id` minus t, if that is constant: `-tau` for `t - tau`.
    pub fn offset(&mut self, id: Id) -> Option<Id> {
        if id == TIME {
            return Some(self.number(0.0));
        }
        let Node::Binary(op @ (Binary::Add | Binary::Sub), a, b) = self.nodes[id] else {
            return None;
        };
        if self.is_constant(b) {
            let offset = self.offset(a)?;
            Some(self.binary(op, offset, b))
        } else if op == Binary::Add && self.is_constant(a) {
            let offset = self.offset(b)?;
            Some(self.binary(Binary::Add, offset, a))
        } else {
            None
        }
    }

    /// The nodes that `roots` are computed from, themselves included, operands first.
    pub fn closure(&self, roots: &[Id]) -> Vec<Id> {
        let mut found = BTreeSet::new();
        let mut pending = roots.to_vec();
        while let Some(id) = pending.pop() {
            if found.insert(id) {
                pending.extend(self.nodes[id].operands());
            }
        }
        found.into_iter().collect()
    }
}
