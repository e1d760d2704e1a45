//! Graph nodes to flat lists of instructions.

use std::collections::{BTreeSet, HashMap};

use super::graph::{Graph, Id, NEEDS_DUMMY, NEEDS_PAST, NEEDS_TIME, Needs, Node};
use super::lower::Spans;
use super::{Integral, Site, TIME};
use crate::language::{Binary, Unary};
use crate::model::Formula;

/// The most operations in a switch that is searched for.
const MAX_SWITCH_SIZE: usize = 2000;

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

pub(super) struct Emitter<'a> {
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
                        switches: self.switches(&[factor, exponent], dummy),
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

    /// The nodes under `roots` that jump or kink.
    fn rough_nodes(&self, roots: &[Id]) -> Vec<Id> {
        let is_rough = |id: &Id| match self.graph.node(*id) {
            Node::Unary(op, _) => Formula::Time.unary(op).switch().is_some(),
            Node::Binary(op, ..) => Formula::Time.binary(op, Formula::Time).switch().is_some(),
            Node::Sampled(..) => true,
            _ => false,
        };
        self.graph.closure(roots).into_iter().filter(is_rough).collect()
    }

    /// The jumps and kinks of `roots` that can be foreseen from `variable`, which is t or a dummy.
    pub fn switches(&self, roots: &[Id], variable: Id) -> Vec<Formula> {
        let mut found = Vec::new();
        for id in self.rough_nodes(roots).into_iter().filter(|id| self.graph.follows(*id, variable)) {
            let switch = self
                .formula(id, variable, &mut { MAX_SWITCH_SIZE }, &mut |_| false)
                .and_then(|formula| formula.switch());
            found.extend(switch.filter(|switch| !found.contains(switch)));
        }
        found
    }

    /// Those that cannot be foreseen, and the nodes of the states and of the past that they read.
    pub fn watched(&self, roots: &[Id]) -> (Vec<Formula>, Vec<Id>) {
        let (mut found, mut inputs) = (Vec::new(), BTreeSet::new());
        let is_unforeseen = |id: &Id| self.graph.needs(*id) & NEEDS_DUMMY == 0 && self.graph.needs(*id) > NEEDS_TIME;
        for id in self.rough_nodes(roots).into_iter().filter(is_unforeseen) {
            let formula = self.formula(id, TIME, &mut { MAX_SWITCH_SIZE }, &mut |input| inputs.insert(input) | true);
            found.extend(formula.and_then(|formula| formula.switch()));
        }
        (found, inputs.into_iter().collect())
    }

    /// `id` as a formula in `variable`, with the registers that stay fixed meanwhile as inputs.
    /// `takes` says whether a value that does change may be an input too.
    fn formula(&self, id: Id, variable: Id, room: &mut usize, takes: &mut dyn FnMut(Id) -> bool) -> Option<Formula> {
        *room = room.checked_sub(1)?;
        let needs = self.graph.needs(id);
        // While t runs, only constants stay fixed. While a dummy runs, so does all outside it.
        let is_fixed = if variable == TIME { needs == 0 } else { needs < self.graph.needs(variable) };
        let mut operand = |id| self.formula(id, variable, room, takes);
        match self.graph.node(id) {
            _ if id == variable => Some(Formula::Time),
            _ if is_fixed => Some(Formula::Input(id)),
            Node::Unary(op, a) => Some(operand(a)?.unary(op)),
            Node::Binary(Binary::Mul, a, b) if a == b => Some(operand(a)?.binary(Binary::Pow, Formula::Number(2.0))),
            Node::Binary(op, a, b) => Some(operand(a)?.binary(op, operand(b)?)),
            Node::If(condition, yes, no) => Some(operand(condition)?.select(operand(yes)?, operand(no)?)),
            Node::Sampled(index, time) => Some(operand(time)?.sampled(&self.graph.readings[index])),
            _ => takes(id).then_some(Formula::Input(id)),
        }
    }
}
