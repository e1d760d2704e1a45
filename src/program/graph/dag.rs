//! The graph of a model's formulas. Equal nodes are merged, and constants are folded.

use std::collections::HashMap;

use crate::language::{Binary, Unary};
use crate::model::Reading;
use crate::program::TIME;

/// A node, and the register that holds its value. Operands come before the nodes that use them.
pub(crate) type Id = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::program) enum Node {
    Time,
    State(usize),
    Slot(usize),
    /// Of a ramp, which the solver sets.
    Width(usize),
    /// The bits of a number, which can be hashed.
    Number(u64),
    /// The variable of the integral at this depth of nesting.
    Dummy(usize),
    Past {
        state: usize,
        time: Id,
    },
    Unary(Unary, Id),
    Binary(Binary, Id, Id),
    If(Id, Id, Id),
    /// One of the graph's readings, at a time.
    Sampled(usize, Id),
    /// Of factor · exp(exponent).
    Integral {
        dummy: Id,
        factor: Id,
        exponent: Id,
        from: Id,
        to: Id,
        separable: bool,
    },
}

impl Node {
    pub fn operands(self) -> Vec<Id> {
        match self {
            Self::Past { time: a, .. } | Self::Unary(_, a) | Self::Sampled(_, a) => vec![a],
            Self::Binary(_, a, b) => vec![a, b],
            Self::If(a, b, c) => vec![a, b, c],
            Self::Integral { factor, exponent, from, to, .. } => vec![factor, exponent, from, to],
            _ => Vec::new(),
        }
    }
}

/// What a node's value changes with, as a set of bits. Empty means constant throughout a run.
pub(in crate::program) type Needs = u64;
pub(in crate::program) const NEEDS_TIME: Needs = 1;
pub(in crate::program) const NEEDS_STATE: Needs = 2;
pub(in crate::program) const NEEDS_PAST: Needs = 4;
/// An integral is never part of the setup, which runs without quadrature.
pub(in crate::program) const NEEDS_QUADRATURE: Needs = 8;
const FIRST_DUMMY: usize = 4;
pub(in crate::program) const NEEDS_DUMMY: Needs = !0 << FIRST_DUMMY;
pub(in crate::program) const MAX_NESTING: usize = 8;

#[derive(Debug, Default)]
pub(in crate::program) struct Graph {
    nodes: Vec<Node>,
    needs: Vec<Needs>,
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

    /// Whether `id` changes with `variable`, which is t or a dummy.
    pub fn follows(&self, id: Id, variable: Id) -> bool {
        self.needs[id] & self.needs[variable] != 0
    }

    pub fn add(&mut self, node: Node) -> Id {
        if let Some(id) = self.known.get(&node) {
            return *id;
        }
        let needs = match node {
            Node::Time => NEEDS_TIME,
            Node::State(_) => NEEDS_STATE,
            Node::Dummy(depth) => 1 << (FIRST_DUMMY + depth),
            Node::Past { time, .. } => NEEDS_PAST | self.needs[time],
            Node::Integral { dummy, factor, exponent, from, to, .. } => {
                let inside = (self.needs[factor] | self.needs[exponent]) & !self.needs[dummy];
                NEEDS_QUADRATURE | inside | self.needs[from] | self.needs[to]
            }
            _ => node.operands().iter().fold(0, |needs, id| needs | self.needs[*id]),
        };
        self.known.insert(node, self.nodes.len());
        self.nodes.push(node);
        self.needs.push(needs);
        self.nodes.len() - 1
    }

    pub fn sampled(&mut self, reading: &Reading, time: Id) -> Id {
        let index = self.readings.iter().position(|known| known == reading).unwrap_or_else(|| {
            self.readings.push(reading.clone());
            self.readings.len() - 1
        });
        self.add(Node::Sampled(index, time))
    }

    pub fn number(&mut self, value: f64) -> Id {
        self.add(Node::Number(value.to_bits()))
    }

    pub fn value(&self, id: Id) -> Option<f64> {
        match self.nodes[id] {
            Node::Number(bits) => Some(f64::from_bits(bits)),
            _ => None,
        }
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
            (Binary::Add | Binary::Mul, ..) => self.add(Node::Binary(op, a.min(b), a.max(b))),
            _ => self.add(Node::Binary(op, a, b)),
        }
    }

    /// `id` minus t, if that is constant: `-tau` for `t - tau`.
    pub fn offset(&mut self, id: Id) -> Option<Id> {
        match self.nodes[id] {
            _ if id == TIME => Some(self.number(0.0)),
            Node::Binary(op @ (Binary::Add | Binary::Sub), a, b) if self.needs[b] == 0 => {
                self.offset(a).map(|offset| self.binary(op, offset, b))
            }
            Node::Binary(Binary::Add, a, b) if self.needs[a] == 0 => {
                self.offset(b).map(|offset| self.binary(Binary::Add, offset, a))
            }
            _ => None,
        }
    }

    /// The nodes that `roots` are computed from, themselves included, operands first.
    pub fn closure(&self, roots: &[Id]) -> Vec<Id> {
        let mut found = std::collections::BTreeSet::new();
        let mut pending = roots.to_vec();
        while let Some(id) = pending.pop() {
            if found.insert(id) {
                pending.extend(self.nodes[id].operands());
            }
        }
        found.into_iter().collect()
    }
}
