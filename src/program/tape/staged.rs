//! The rates in two parts: what is known before a step is taken, and what has to wait for the state.
//!
//! Seasons and look-ups at a constant delay are of the first kind. They are computed for all the
//! stages of a step at once, each stage in a *lane* of a *bank*.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::instruction::{Instruction, Tape};
use super::tables::Site;
use crate::program::graph::{Graph, Id, TIME};

#[derive(Debug, Default)]
pub(crate) struct Staged {
    /// The first part, over banks in place of registers. Bank 0 is the time.
    pub ahead: Vec<(usize, Instruction)>,
    /// How many banks `ahead` uses.
    pub banks: usize,
    /// The register and the bank of each constant that `ahead` reads.
    pub constants: Vec<(Id, usize)>,
    /// The register and the bank of each value that `ahead` hands on to `rest`.
    pub handed: Vec<(Id, usize)>,
    /// The part that waits for the state.
    pub rest: Tape,
}

impl Staged {
    /// `None` if the rates hold an integral, which reads registers of its own choosing.
    pub(in crate::program) fn new(graph: &Graph, rates: &Tape, sites: &[Site]) -> Option<Self> {
        let known = known_ahead(graph, rates, sites)?;
        let wanted = worth_computing_ahead(rates, &known);

        let mut banks = HashMap::from([(TIME, 0)]);
        let mut ahead = Vec::new();
        let mut rest = Tape { instructions: Vec::new(), results: rates.results.clone() };
        for &(target, instruction) in &rates.instructions {
            if wanted.contains(&target) {
                let over_banks = instruction.with_operands(|id| bank_of(&mut banks, id));
                ahead.push((bank_of(&mut banks, target), over_banks));
            } else {
                rest.instructions.push((target, instruction));
            }
        }

        let constants = banks.iter().map(|(id, bank)| (*id, *bank)).filter(|(id, _)| graph.is_constant(*id)).collect();
        let changing = registers_read_by(&rest).into_iter().filter(|id| !graph.is_constant(*id));
        let handed = changing.filter_map(|id| Some((id, *banks.get(&id)?))).collect();
        Some(Self { ahead, banks: banks.len(), constants, handed, rest })
    }
}

/// The registers whose values are known before a step is taken. `None` if the rates hold an integral.
fn known_ahead(graph: &Graph, rates: &Tape, sites: &[Site]) -> Option<HashSet<Id>> {
    let mut known = HashSet::from([TIME]);
    for &(target, instruction) in &rates.instructions {
        let is_known = match instruction {
            Instruction::Integral { .. } | Instruction::Grid(..) => return None,
            Instruction::Past { site, .. } => sites[site].offset.is_some(),
            Instruction::Add(..)
            | Instruction::Sub(..)
            | Instruction::Mul(..)
            | Instruction::Div(..)
            | Instruction::Unary(..)
            | Instruction::Binary(..)
            | Instruction::If(..)
            | Instruction::Sampled(..) => {
                instruction.operands().iter().all(|id| graph.is_constant(*id) || known.contains(id))
            }
        };
        if is_known {
            known.insert(target);
        }
    }
    Some(known)
}

/// The costly ones among the `known` registers, and all that those are computed from.
///
/// Plain arithmetic costs the machine code nothing while it waits for the state, so it stays there if it can.
fn worth_computing_ahead(rates: &Tape, known: &HashSet<Id>) -> HashSet<Id> {
    let mut wanted = HashSet::new();
    for &(target, instruction) in rates.instructions.iter().rev() {
        if known.contains(&target) && (!is_plain_arithmetic(instruction) || wanted.contains(&target)) {
            wanted.insert(target);
            wanted.extend(instruction.operands());
        }
    }
    wanted
}

fn is_plain_arithmetic(instruction: Instruction) -> bool {
    match instruction {
        Instruction::Add(..) | Instruction::Sub(..) | Instruction::Mul(..) | Instruction::Div(..) => true,
        Instruction::Unary(..)
        | Instruction::Binary(..)
        | Instruction::If(..)
        | Instruction::Sampled(..)
        | Instruction::Past { .. }
        | Instruction::Integral { .. }
        | Instruction::Grid(..) => false,
    }
}

/// The bank of register `id`, which gets the next free one if it has none.
fn bank_of(banks: &mut HashMap<Id, usize>, id: Id) -> usize {
    let next = banks.len();
    *banks.entry(id).or_insert(next)
}

/// The operands and the results of `tape`, and the time.
fn registers_read_by(tape: &Tape) -> BTreeSet<Id> {
    let mut read = BTreeSet::from([TIME]);
    read.extend(&tape.results);
    for (_, instruction) in &tape.instructions {
        read.extend(instruction.operands());
    }
    read
}
