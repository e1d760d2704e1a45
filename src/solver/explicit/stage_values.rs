//! Computes what does not depend on the state for all the stages of a step at once, in vector registers.
//!
//! A *bank* is a register that holds [`StageValues`], with a *lane* for each stage.

use std::array::from_fn;

use multiversion::multiversion;

use super::sine::{COSINE_LEAD, LARGEST_ANGLE, sine};
use super::tableau::NODES;
use crate::eval::{Evaluator, History, LANES, StagePlaces, StageValues};
use crate::language::{Unary, select};
use crate::program::{Instruction, Program, Staged, TIME};
use crate::solver::step::StepSpan;

/// The bank that holds the time of each stage.
pub(super) const TIMES: usize = 0;
const NO_SITE: usize = usize::MAX;

/// The banks with their constants filled in.
pub(super) fn initial_banks(staged: &Staged, registers: &[f64]) -> Vec<StageValues> {
    let mut banks = vec![[0.0; LANES]; staged.banks];
    for &(id, bank) in &staged.constants {
        banks[bank] = [registers[id]; LANES];
    }
    banks
}

/// Fills the banks for the step over `span`.
#[multiversion(targets("x86_64+avx+avx2"))]
pub(super) fn compute_ahead(
    evaluator: &mut Evaluator,
    program: &Program,
    staged: &Staged,
    history: &History,
    banks: &mut [StageValues],
    span: StepSpan,
) {
    banks[TIMES] = stage_times(span);
    // Look-ups at one site share their places in the history.
    let mut places = StagePlaces::default();
    let mut located_site = NO_SITE;
    for &(target, instruction) in &staged.ahead {
        banks[target] = match instruction {
            Instruction::Add(x, y) => combine(banks[x], &banks[y], |x, y| x + y),
            Instruction::Sub(x, y) => combine(banks[x], &banks[y], |x, y| x - y),
            Instruction::Mul(x, y) => combine(banks[x], &banks[y], |x, y| x * y),
            Instruction::Div(x, y) => combine(banks[x], &banks[y], |x, y| x / y),
            Instruction::Unary(op @ (Unary::Sin | Unary::Cos), x) if are_small_angles(&banks[x]) => {
                sine(banks[x], if op == Unary::Sin { 0.0 } else { COSINE_LEAD })
            }
            Instruction::Past { state, time, site }
                if located_site == site || evaluator.locate_stages(history, site, &banks[time], &mut places) =>
            {
                located_site = site;
                history.stage_values(state, &places)
            }
            Instruction::Unary(..)
            | Instruction::Binary(..)
            | Instruction::If(..)
            | Instruction::Sampled(..)
            | Instruction::Past { .. }
            | Instruction::Integral { .. }
            | Instruction::Grid(..) => lane_by_lane(evaluator, program, history, instruction, banks),
        };
    }
}

#[inline(always)]
fn stage_times(span: StepSpan) -> StageValues {
    let mut times = [0.0; LANES];
    for (time, node) in times.iter_mut().zip(&NODES[1..]) {
        *time = span.time_at(*node);
    }
    times
}

#[inline(always)]
fn combine(mut left: StageValues, right: &StageValues, op: impl Fn(f64, f64) -> f64) -> StageValues {
    for (left, right) in left.iter_mut().zip(right) {
        *left = op(*left, *right);
    }
    left
}

/// Unlike `all`, this has no early exit, so it is done in vector registers.
#[inline(always)]
fn are_small_angles(angles: &StageValues) -> bool {
    angles.iter().fold(true, |are_small, angle| are_small & (angle.abs() < LARGEST_ANGLE))
}

/// Computes an instruction that has no form in vector registers.
#[inline(never)]
fn lane_by_lane(
    evaluator: &mut Evaluator,
    program: &Program,
    history: &History,
    instruction: Instruction,
    banks: &[StageValues],
) -> StageValues {
    from_fn(|lane| match instruction {
        Instruction::Unary(op, x) => op.apply(banks[x][lane]),
        Instruction::Binary(op, x, y) => op.apply(banks[x][lane], banks[y][lane]),
        Instruction::If(condition, yes, no) => select(banks[condition][lane], banks[yes][lane], banks[no][lane]),
        Instruction::Sampled(index, time) => program.reading(index).at(banks[time][lane]),
        Instruction::Past { state, time, site } => {
            evaluator.set_register(TIME, banks[TIMES][lane]);
            evaluator.look_up(history, state, banks[time][lane], site)
        }
        // Plain arithmetic never comes here, and rates with an integral are not computed ahead.
        Instruction::Add(..)
        | Instruction::Sub(..)
        | Instruction::Mul(..)
        | Instruction::Div(..)
        | Instruction::Integral { .. }
        | Instruction::Grid(..) => f64::NAN,
    })
}
