//! One explicit step. What does not depend on the state is computed for all its stages at once.

use std::array::from_fn;

use multiversion::multiversion;

use super::sine::{LARGEST_ANGLE, sine};
use super::tableau::NODES;
use crate::eval::Evaluator;
use crate::eval::slack;
use crate::eval::{History, StagePlaces};
use crate::eval::{LANES, StageValues};
use crate::language::{Unary, select};
use crate::program::{Instruction, Program, Staged, TIME};
use crate::solver::Solver;
use crate::solver::implicit::newton::StepSpan;

pub(in crate::solver) fn banks(staged: &Staged, registers: &[f64]) -> Vec<StageValues> {
    let mut banks = vec![[0.0; LANES]; staged.banks];
    staged.constants.iter().for_each(|(id, bank)| banks[*bank] = [registers[*id]; LANES]);
    banks
}

#[inline(always)]
fn each(mut a: StageValues, b: &StageValues, op: impl Fn(f64, f64) -> f64) -> StageValues {
    a.iter_mut().zip(b).for_each(|(a, b)| *a = op(*a, *b));
    a
}

/// Whatever has no form in vector registers.
#[inline(never)]
fn lane_by_lane(
    evaluator: &mut Evaluator,
    program: &Program,
    history: &History,
    instruction: Instruction,
    b: &[StageValues],
) -> StageValues {
    from_fn(|lane| match instruction {
        Instruction::Unary(op, x) => op.apply(b[x][lane]),
        Instruction::Binary(op, x, y) => op.apply(b[x][lane], b[y][lane]),
        Instruction::If(condition, yes, no) => select(b[condition][lane], b[yes][lane], b[no][lane]),
        Instruction::Sampled(index, time) => program.reading(index).at(b[time][lane]),
        Instruction::Past { state, time, site } => {
            evaluator.set_register(TIME, b[0][lane]);
            evaluator.look_up(history, state, b[time][lane], site)
        }
        _ => f64::NAN,
    })
}

#[multiversion(targets("x86_64+avx+avx2"))]
fn run_ahead(
    evaluator: &mut Evaluator,
    program: &Program,
    staged: &Staged,
    history: &History,
    banks: &mut [StageValues],
    stride: (f64, StepSpan),
) {
    let (t, StepSpan { h, earliest, latest }) = stride;
    banks[0] = each([t; LANES], &from_fn(|lane| NODES[lane + 1]), |t, node| confined(t + node * h, earliest, latest));
    let (mut places, mut located) = (StagePlaces::default(), usize::MAX);
    for &(target, instruction) in &staged.ahead {
        let is_small =
            |bank: &StageValues| bank.iter().fold(true, |is_small, angle| is_small & (angle.abs() < LARGEST_ANGLE));
        banks[target] = match instruction {
            Instruction::Add(x, y) => each(banks[x], &banks[y], |x, y| x + y),
            Instruction::Sub(x, y) => each(banks[x], &banks[y], |x, y| x - y),
            Instruction::Mul(x, y) => each(banks[x], &banks[y], |x, y| x * y),
            Instruction::Div(x, y) => each(banks[x], &banks[y], |x, y| x / y),
            Instruction::Unary(op @ (Unary::Sin | Unary::Cos), x) if is_small(&banks[x]) => {
                sine(banks[x], if op == Unary::Sin { 0.0 } else { 0.5 })
            }
            Instruction::Past { state, time, site }
                if located == site || evaluator.locate_stages(history, site, &banks[time], &mut places) =>
            {
                located = site;
                history.stage_values(state, &places)
            }
            _ => lane_by_lane(evaluator, program, history, instruction, banks),
        };
    }
}

#[inline(always)]
fn confined(t: f64, earliest: f64, latest: f64) -> f64 {
    let t = if t < earliest { earliest } else { t };
    if t > latest { latest } else { t }
}

impl Solver {
    /// Leaves the step in the stepper.
    pub(in crate::solver) fn step_explicitly(&mut self, stride @ StepSpan { h, earliest, latest }: StepSpan) {
        let Self { evaluator, program, history, stepper, state, banks, native, .. } = self;
        // A delay that is lost in rounding reads the state itself.
        let Some(staged) =
            program.staged.as_ref().filter(|_| self.least_lag > 2.0 * slack(latest) && !evaluator.has_ramps)
        else {
            return stepper.attempt(state, h, |stage, values, rates| {
                evaluator.set(confined(self.t + NODES[stage] * h, earliest, latest), values);
                evaluator.rates(program, history, rates);
            });
        };
        run_ahead(evaluator, program, staged, history, banks, (self.t, stride));
        if !native.step(program, h, state, banks, evaluator.registers(), stepper) {
            stepper.attempt(state, h, |stage, values, rates| {
                evaluator.set(banks[0][stage - 1], values);
                staged.handed.iter().for_each(|(id, bank)| evaluator.set_register(*id, banks[*bank][stage - 1]));
                evaluator.evaluate(program, &staged.rest, history, rates);
            });
        }
    }
}
