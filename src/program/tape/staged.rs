//! The rates in two parts: what is known before a step is taken, and what has to wait for the state.
//!
//! Seasons and look-ups at a constant delay are of the first kind. They are computed for all the
//! stages of a step at once, each stage in a *lane* of a *bank*.

use std::collections::{BTreeSet, HashMap, HashSet};

use crate::program::graph::dag::{Graph, Id};
use crate::program::{Instruction, Site, TIME, Tape};

#[derive(Debug, Default)]
pub(crate) struct Staged {
    /// Over banks in place of registers. Bank 0 is the time.
    pub ahead: Vec<(usize, Instruction)>,
    pub banks: usize,
    /// Each register with its bank: the constants that `ahead` reads, and what it hands on to `rest`.
    pub constants: Vec<(Id, usize)>,
    pub handed: Vec<(Id, usize)>,
    pub rest: Tape,
}

impl Instruction {
    pub fn operands(self) -> Vec<Id> {
        let mut operands = Vec::new();
        self.with_operands(|id| *operands.push_mut(id));
        operands
    }

    /// The same on other operands.
    fn with_operands(self, mut new: impl FnMut(Id) -> Id) -> Self {
        match self {
            Self::Add(a, b) => Self::Add(new(a), new(b)),
            Self::Sub(a, b) => Self::Sub(new(a), new(b)),
            Self::Mul(a, b) => Self::Mul(new(a), new(b)),
            Self::Div(a, b) => Self::Div(new(a), new(b)),
            Self::Unary(op, a) => Self::Unary(op, new(a)),
            Self::Binary(op, a, b) => Self::Binary(op, new(a), new(b)),
            Self::If(a, b, c) => Self::If(new(a), new(b), new(c)),
            Self::Sampled(index, time) => Self::Sampled(index, new(time)),
            Self::Past { state, time, site } => Self::Past { state, time: new(time), site },
            Self::Integral { index, from, to } => Self::Integral { index, from: new(from), to: new(to) },
        }
    }
}

impl Staged {
    /// `None` if the rates hold an integral, which reads registers of its own choosing.
    pub(in crate::program) fn new(graph: &Graph, rates: &Tape, sites: &[Site]) -> Option<Self> {
        let (mut staged, mut banks) = (Self::default(), HashMap::from([(TIME, 0)]));
        let mut known = HashSet::from([TIME]);
        for &(target, instruction) in &rates.instructions {
            let is_known = match instruction {
                Instruction::Integral { .. } => return None,
                Instruction::Past { site, .. } => sites[site].offset.is_some(),
                _ => instruction.operands().iter().all(|id| graph.needs(*id) == 0 || known.contains(id)),
            };
            known.extend(is_known.then_some(target));
        }
        // Plain arithmetic costs the machine code nothing while it waits for the state, so it stays there if it can.
        let mut needed = HashSet::new();
        for (target, instruction) in rates.instructions.iter().rev().filter(|(target, _)| known.contains(target)) {
            let is_plain = matches!(
                instruction,
                Instruction::Add(..) | Instruction::Sub(..) | Instruction::Mul(..) | Instruction::Div(..)
            );
            if !is_plain || needed.contains(target) {
                needed.extend(instruction.operands().into_iter().chain([*target]));
            }
        }
        for &(target, instruction) in &rates.instructions {
            if !needed.contains(&target) {
                staged.rest.instructions.push((target, instruction));
                continue;
            }
            let mut bank = |id: Id| {
                let count = banks.len();
                *banks.entry(id).or_insert(count)
            };
            let over_banks = instruction.with_operands(&mut bank);
            staged.ahead.push((bank(target), over_banks));
        }
        let read = staged.rest.instructions.iter().flat_map(|(_, instruction)| instruction.operands());
        let read: BTreeSet<Id> = read.chain(rates.results.iter().copied()).chain([TIME]).collect();
        staged.handed =
            read.into_iter().filter(|id| graph.needs(*id) != 0).filter_map(|id| Some((id, *banks.get(&id)?))).collect();
        staged.constants =
            banks.iter().filter(|(id, _)| graph.needs(**id) == 0).map(|(id, bank)| (*id, *bank)).collect();
        (staged.banks, staged.rest.results) = (banks.len(), rates.results.clone());
        Some(staged)
    }
}
