//! Graph nodes to flat lists of instructions.

use std::collections::HashMap;

use crate::language::{Binary, Unary};
use crate::program::graph::dag::{Graph, Id, NEEDS_DUMMY, NEEDS_PAST, Needs, Node};
use crate::program::graph::lower::Spans;
use crate::program::{Integral, Site, TIME};

/// Its operands are registers.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Instruction {
    Add(Id, Id),
    Sub(Id, Id),
    Mul(Id, Id),
    Div(Id, Id),
    Unary(Unary, Id),
    Binary(Binary, Id, Id),
    If(Id, Id, Id),
    /// One of the program's readings, at a time.
    Sampled(usize, Id),
    Past {
        state: usize,
        time: Id,
        site: usize,
    },
    Integral {
        index: usize,
        from: Id,
        to: Id,
    },
}

#[derive(Debug, Default)]
pub(crate) struct Tape {
    /// Each instruction after the register that it fills.
    pub instructions: Vec<(Id, Instruction)>,
    pub results: Vec<Id>,
}

pub(in crate::program) struct Emitter<'a> {
    graph: &'a mut Graph,
    spans: &'a Spans,
    integrals: Vec<Integral>,
    integral_of: HashMap<Id, usize>,
    /// Each site after the node of its time.
    sites: Vec<(Id, Site)>,
}

impl<'a> Emitter<'a> {
    pub fn new(graph: &'a mut Graph, spans: &'a Spans) -> Self {
        Self { graph, spans, integrals: Vec::new(), integral_of: HashMap::new(), sites: Vec::new() }
    }

    /// Computes `roots` from t and the state.
    pub fn tape(&mut self, roots: &[Id]) -> Tape {
        self.emit(roots, |needs| needs != 0 && needs & NEEDS_DUMMY == 0)
    }

    /// Marks the sites so far as those of the rates. Returns those that move, and their times.
    pub fn mark_echoes(&mut self) -> (Vec<usize>, Vec<Id>) {
        self.sites.iter_mut().for_each(|(_, site)| site.echoes = true);
        let moving = self.sites.iter().enumerate().filter(|(_, (_, site))| site.offset.is_none() && !site.is_inner);
        moving.map(|(index, (time, _))| (index, *time)).unzip()
    }

    /// The setup, which must come last as it covers every constant that the others asked for.
    pub fn finish(mut self) -> (Tape, Vec<Integral>, Vec<Site>) {
        let constants: Vec<Id> = (0..self.graph.nodes().len()).filter(|id| self.graph.needs(*id) == 0).collect();
        let setup = Tape { results: Vec::new(), ..self.emit(&constants, |_| true) };
        (setup, self.integrals, self.sites.into_iter().map(|(_, site)| site).collect())
    }

    fn emit(&mut self, roots: &[Id], wanted: impl Fn(Needs) -> bool) -> Tape {
        let mut instructions = Vec::new();
        for id in self.graph.closure(roots) {
            if wanted(self.graph.needs(id)) {
                instructions.extend(self.instruction(id).map(|instruction| (id, instruction)));
            }
        }
        Tape { instructions, results: roots.to_vec() }
    }

    fn instruction(&mut self, id: Id) -> Option<Instruction> {
        Some(match self.graph.node(id) {
            Node::Binary(Binary::Add, a, b) => Instruction::Add(a, b),
            Node::Binary(Binary::Sub, a, b) => Instruction::Sub(a, b),
            Node::Binary(Binary::Mul, a, b) => Instruction::Mul(a, b),
            Node::Binary(Binary::Div, a, b) => Instruction::Div(a, b),
            Node::Binary(op, a, b) => Instruction::Binary(op, a, b),
            Node::Unary(op, a) => Instruction::Unary(op, a),
            Node::If(condition, yes, no) => Instruction::If(condition, yes, no),
            Node::Sampled(index, time) => Instruction::Sampled(index, time),
            Node::Past { state, time } => Instruction::Past { state, time, site: self.site(time) },
            Node::Integral { dummy, factor, exponent, from, to, separable } => {
                let reads_past = (self.graph.needs(factor) | self.graph.needs(exponent)) & NEEDS_PAST != 0;
                for limit in [from, to].into_iter().filter(|limit| reads_past && *limit != TIME) {
                    self.site(limit);
                }
                if !self.integral_of.contains_key(&id) {
                    // What follows this dummy and no inner one. The rest is computed outside or inside.
                    let own = self.graph.needs(dummy);
                    let innermost = |needs: Needs| needs & own != 0 && needs < own << 1;
                    let integral = Integral {
                        dummy,
                        integrand: self.emit(&[factor, exponent], innermost),
                        exponent: self.emit(&[exponent], innermost),
                        separable,
                        reads_past,
                        switches: self.graph.switches(&[factor, exponent], dummy),
                        levels: self.graph.levels(&[factor, exponent], dummy),
                        span: self.spans.get(&id).copied().unwrap_or_default(),
                    };
                    self.integral_of.insert(id, self.integrals.len());
                    self.integrals.push(integral);
                }
                Instruction::Integral { index: self.integral_of[&id], from, to }
            }
            _ => return None,
        })
    }

    fn site(&mut self, time: Id) -> usize {
        self.sites.iter().position(|(known, _)| *known == time).unwrap_or_else(|| {
            let site = Site {
                offset: self.graph.offset(time),
                echoes: false,
                is_inner: self.graph.needs(time) & NEEDS_DUMMY != 0,
                span: self.spans.get(&time).copied().unwrap_or_default(),
            };
            self.sites.push((time, site));
            self.sites.len() - 1
        })
    }
}
