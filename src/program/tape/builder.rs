//! Graph nodes to flat lists of instructions.

use std::collections::HashMap;

use super::instruction::{Instruction, Tape};
use super::tables::{Integral, Site};
use crate::language::Binary;
use crate::program::graph::{Graph, Id, IntegralNode, Needs, Node, Spans, TIME};

/// Makes the tapes of one program, which share its integrals and its sites.
pub(in crate::program) struct TapeBuilder<'a> {
    graph: &'a mut Graph,
    spans: &'a Spans,
    integrals: Vec<Integral>,
    /// The index in `integrals` of each integral's node.
    integral_of: HashMap<Id, usize>,
    sites: Vec<Site>,
    /// The node of each site's time.
    site_times: Vec<Id>,
}

/// What all the tapes of a program rely on.
pub(in crate::program) struct SharedParts {
    pub setup: Tape,
    pub integrals: Vec<Integral>,
    pub sites: Vec<Site>,
}

impl<'a> TapeBuilder<'a> {
    pub fn new(graph: &'a mut Graph, spans: &'a Spans) -> Self {
        Self {
            graph,
            spans,
            integrals: Vec::new(),
            integral_of: HashMap::new(),
            sites: Vec::new(),
            site_times: Vec::new(),
        }
    }

    /// A tape that computes `roots` from t and the state.
    pub fn tape(&mut self, roots: &[Id]) -> Tape {
        self.emit(roots, |needs| needs != Needs::NOTHING && !needs.any_of(Needs::DUMMIES))
    }

    /// Marks the sites so far as those of the rates.
    pub fn mark_echoes(&mut self) {
        for site in &mut self.sites {
            site.echoes = true;
        }
    }

    /// The sites so far whose delay is not constant, apart from those inside an integral.
    pub fn moving_sites(&self) -> Vec<usize> {
        let is_moving = |site: &Site| site.offset.is_none() && !site.is_inner;
        (0..self.sites.len()).filter(|index| is_moving(&self.sites[*index])).collect()
    }

    /// A tape that computes the times of `sites`.
    pub fn times_of(&mut self, sites: &[usize]) -> Tape {
        let times: Vec<Id> = sites.iter().map(|site| self.site_times[*site]).collect();
        self.tape(&times)
    }

    /// Makes the setup, which must come last as it covers every constant that the other tapes asked for.
    pub fn finish(mut self) -> SharedParts {
        let constants: Vec<Id> = (0..self.graph.nodes().len()).filter(|id| self.graph.is_constant(*id)).collect();
        let instructions = self.emit(&constants, |_| true).instructions;
        SharedParts { setup: Tape { instructions, results: Vec::new() }, integrals: self.integrals, sites: self.sites }
    }

    /// A tape of those nodes under `roots` whose needs are `wanted`.
    fn emit(&mut self, roots: &[Id], wanted: impl Fn(Needs) -> bool) -> Tape {
        let mut instructions = Vec::new();
        for id in self.graph.closure(roots) {
            if wanted(self.graph.needs(id))
                && let Some(instruction) = self.instruction(id)
            {
                instructions.push((id, instruction));
            }
        }
        Tape { instructions, results: roots.to_vec() }
    }

    /// `None` for a node whose register is filled from outside.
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
            Node::Integral(integral) => self.integral_instruction(id, integral),
            Node::Grid(op, a, b) => Instruction::Grid(op, a, b),
            Node::Time
            | Node::Place
            | Node::State(_)
            | Node::Slot(_)
            | Node::Width(_)
            | Node::Number(_)
            | Node::Dummy(_) => {
                return None;
            }
        })
    }

    fn integral_instruction(&mut self, id: Id, node: IntegralNode) -> Instruction {
        let IntegralNode { from, to, .. } = node;
        if self.reads_past(node) {
            for limit in [from, to] {
                if limit != TIME {
                    self.site(limit);
                }
            }
        }
        if !self.integral_of.contains_key(&id) {
            let integral = self.integral(id, node);
            self.integral_of.insert(id, self.integrals.len());
            self.integrals.push(integral);
        }
        Instruction::Integral { index: self.integral_of[&id], from, to }
    }

    fn reads_past(&self, node: IntegralNode) -> bool {
        (self.graph.needs(node.factor) | self.graph.needs(node.exponent)).any_of(Needs::PAST)
    }

    fn integral(&mut self, id: Id, node: IntegralNode) -> Integral {
        let IntegralNode { dummy, factor, exponent, separable, .. } = node;
        // Its tapes hold what follows this dummy and no inner one. The rest is computed outside or inside.
        let own_dummy = self.graph.needs(dummy);
        let is_own = |needs: Needs| needs.has_innermost(own_dummy);
        Integral {
            dummy,
            integrand: self.emit(&[factor, exponent], is_own),
            exponent: self.emit(&[exponent], is_own),
            separable,
            reads_past: self.reads_past(node),
            switches: self.graph.switches(&[factor, exponent], dummy),
            levels: self.graph.levels(&[factor, exponent], dummy),
            span: self.spans.get(&id).copied().unwrap_or_default(),
        }
    }

    /// The index of the site that reads at `time`, which is added if it is new.
    fn site(&mut self, time: Id) -> usize {
        if let Some(index) = self.site_times.iter().position(|known| *known == time) {
            return index;
        }
        self.sites.push(Site {
            offset: self.graph.offset(time),
            echoes: false,
            is_inner: self.graph.needs(time).any_of(Needs::DUMMIES),
            span: self.spans.get(&time).copied().unwrap_or_default(),
        });
        self.site_times.push(time);
        self.sites.len() - 1
    }
}
