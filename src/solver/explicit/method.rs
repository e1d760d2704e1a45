//! Takes one explicit step, in the fastest way that the model allows. All ways do the same Runge-Kutta sums.

use super::native::NativeStep;
use super::stage_values::{TIMES, compute_ahead, initial_banks};
use super::stepper::Stepper;
use super::tableau::NODES;
use crate::eval::{StageValues, slack};
use crate::program::Program;
use crate::solver::step::{Equations, StepSpan};

#[derive(Clone)]
pub(in crate::solver) struct ExplicitMethod {
    /// The registers of what is computed for all stages at once.
    banks: Vec<StageValues>,
    pub native: NativeStep,
    /// The least of the constant delays that the rates read, even if it is 0.
    pub least_lag: f64,
}

impl ExplicitMethod {
    pub fn new(program: &Program, registers: &[f64]) -> Self {
        let offsets = program.sites.iter().filter(|site| site.echoes).filter_map(|site| site.offset);
        Self {
            banks: program.staged.as_ref().map_or_else(Vec::new, |staged| initial_banks(staged, registers)),
            native: NativeStep::new(program),
            least_lag: offsets.map(|offset| -registers[offset]).fold(f64::INFINITY, f64::min),
        }
    }

    /// Leaves the step from `state` over `span` in `stepper`.
    #[inline]
    pub fn step(&mut self, equations: &mut Equations, state: &[f64], span: StepSpan, stepper: &mut Stepper) {
        // A delay that is lost in rounding reads the state itself.
        let can_compute_ahead = self.least_lag > 2.0 * slack(span.latest) && !equations.evaluator.has_ramps;
        let Equations { program, evaluator, history } = equations;
        let Some(staged) = program.staged.as_ref().filter(|_| can_compute_ahead) else {
            stepper.attempt(state, span.h, |stage, values, rates| {
                evaluator.set(span.time_at(NODES[stage]), values);
                evaluator.rates(program, history, rates);
            });
            return;
        };
        let banks = &mut self.banks[..];
        compute_ahead(evaluator, program, staged, history, banks, span);
        if self.native.step(program, span.h, state, banks, evaluator.registers(), stepper) {
            return;
        }
        stepper.attempt(state, span.h, |stage, values, rates| {
            let lane = stage - 1;
            evaluator.set(banks[TIMES][lane], values);
            for &(id, bank) in &staged.handed {
                evaluator.set_register(id, banks[bank][lane]);
            }
            evaluator.evaluate(program, &staged.rest, history, rates);
        });
    }
}
