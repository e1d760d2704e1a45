//! What can be told of each field from the tapes alone: where its slope is 0, and which cells it reads.

use std::collections::HashMap;

use super::stencils::REACH;
use crate::program::{GridOp, Id, Instruction, Program, SpaceProgram, TIME, Tape};

/// For each register, whether its slope is 0 at each end.
pub(super) fn flat_ends(program: &Program, space: &SpaceProgram) -> Vec<[bool; 2]> {
    let of_state = |state: usize| space.held[state].map(|value| value.is_none());
    let mut is_flat = vec![[true; 2]; space.is_field.len()];
    is_flat[space.place] = [false; 2];
    for state in 0..program.state_count {
        is_flat[TIME + 1 + state] = of_state(state);
    }
    let tapes = [
        &program.rates,
        &program.next_values,
        &program.outputs,
        &program.conditions,
        &space.boundaries,
        &space.transport,
    ];
    let all_tapes = tapes.into_iter().chain(program.pulses.iter().map(|pulse| &pulse.values));
    let integrands = program.integrals.iter().map(|integral| &integral.integrand);
    let mut instructions: Vec<&(Id, Instruction)> =
        all_tapes.chain(integrands).flat_map(|tape| &tape.instructions).collect();
    instructions.sort_by_key(|(target, _)| *target);
    for &(target, instruction) in instructions {
        let of_all = |ids: &[Id]| [0, 1].map(|end| ids.iter().all(|id| is_flat[*id][end]));
        is_flat[target] = match instruction {
            Instruction::Grid(GridOp::Gradient, ..) => [false; 2],
            Instruction::Grid(GridOp::Average, ..) => [true; 2],
            Instruction::Grid(GridOp::Diffused(state), ..) | Instruction::Past { state, .. } => of_state(state),
            Instruction::Integral { index, .. } => of_all(&program.integrals[index].integrand.results),
            _ => of_all(&instruction.operands()),
        };
    }
    is_flat
}

/// Whether an instruction reads the past, or all of space. The Jacobian leaves such terms out, to stay sparse.
pub(super) fn is_remote(instruction: Instruction) -> bool {
    matches!(
        instruction,
        Instruction::Past { .. }
            | Instruction::Integral { .. }
            | Instruction::Grid(GridOp::Diffused(_) | GridOp::Average, ..)
    )
}

/// For each rate and each state, how many cells away the rate reads that state. `None` if it does not read it.
pub(crate) fn reaches(program: &Program, space: &SpaceProgram) -> Vec<Vec<Option<usize>>> {
    let count = program.state_count;
    let own = |state: usize| (0..count).map(|other| (other == state).then_some(0)).collect();
    let mut known: HashMap<Id, Vec<Option<usize>>> = (0..count).map(|state| (TIME + 1 + state, own(state))).collect();
    let Tape { instructions, results } = &program.rates;
    for &(target, instruction) in instructions.iter().filter(|(_, instruction)| !is_remote(*instruction)) {
        let further = if matches!(instruction, Instruction::Grid(..)) { REACH } else { 0 };
        let operands = instruction.operands();
        let widest = |state: usize| operands.iter().filter_map(|id| known.get(id)?[state]).max();
        known.insert(target, (0..count).map(|state| Some(widest(state)? + further)).collect());
    }
    let of_rate = |(state, id): (usize, &Id)| {
        let mut reaches = known.get(id).cloned().unwrap_or(vec![None; count]);
        let of_upwinding = if space.drifts[state].is_some() { REACH } else { 0 };
        reaches[state] = reaches[state].max(Some(of_upwinding));
        reaches
    };
    results.iter().enumerate().map(of_rate).collect()
}
