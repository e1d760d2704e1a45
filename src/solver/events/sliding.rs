//! Filippov sliding: notices a run that is trapped on a jump in its own rates, and turns that jump into a ramp.
//!
//! On the ramp, the implicit method follows the mixture of the rates on both sides that keeps the run there.

use crate::program::{Id, Ramp};
use crate::solver::implicit::{MOST_IMPLICIT_STATES, Stiffness};
use crate::solver::step::{Equations, RunPosition, StepControl};

/// A run that merely crosses a jump is past it in far fewer attempts than so many routine looks take.
const LOOK_EVERY: u64 = 25;
const LOOKS_WHEN_TRAPPED: u32 = 8;

/// A run is on a jump within so many tolerances of it. That share of the state has bounds.
const NEAR_IN_TOLERANCES: f64 = 300.0;
const LEAST_NEAR: f64 = 1e-6;
const MOST_NEAR: f64 = 0.05;
/// A ramp is so many tolerances wide. As a share of the state, it stays wider than the implicit method's differences.
const WIDTH_IN_TOLERANCES: f64 = 10.0;
const LEAST_WIDTH: f64 = 2e-7;
const MOST_WIDTH: f64 = 1e-6;
/// Errors must be small beside the narrowest ramp.
const TOLERANCE_ON_RAMPS: f64 = 1e-8;
/// A state below this share of its peak may be trapped at 0, and then has only its past to say what is small.
const NEAR_ZERO: f64 = 1e-4;

/// The reason for a look.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::solver) enum SlidingCheck {
    /// A step has been tried. Only now and then is that worth a look.
    Routine,
    /// No step is short enough, so one look decides.
    Stalled,
}

#[derive(Clone, Default)]
pub(in crate::solver) struct Sliding {
    /// How many looks in a row have found the run on a jump.
    looks_on_a_jump: u32,
}

impl Sliding {
    /// Makes ramps of the jumps that the run is trapped on, and says whether that changed the rates.
    #[inline]
    pub fn soften_jumps(
        &mut self,
        check: SlidingCheck,
        equations: &mut Equations,
        position: &RunPosition,
        control: &mut StepControl,
        stiffness: &mut Stiffness,
    ) -> bool {
        let is_due = check == SlidingCheck::Stalled || control.attempts.is_multiple_of(LOOK_EVERY);
        if !is_due || equations.program.ramps.is_empty() || position.state.len() > MOST_IMPLICIT_STATES {
            return false;
        }
        let widths = wanted_widths(equations, position, control, stiffness);
        self.looks_on_a_jump = if widths.is_empty() { 0 } else { self.looks_on_a_jump + 1 };
        let looks_needed = match check {
            SlidingCheck::Routine => LOOKS_WHEN_TRAPPED,
            SlidingCheck::Stalled => 1,
        };
        if self.looks_on_a_jump < looks_needed {
            return false;
        }
        self.looks_on_a_jump = 0;
        for RampWidth { register, width } in widths {
            equations.evaluator.set_register(register, width);
        }
        equations.evaluator.has_ramps = true;
        // Explicit steps would jump over the ramp, and never notice that it is stiff.
        stiffness.switch_to_implicit();
        control.tighten(TOLERANCE_ON_RAMPS);
        true
    }
}

struct RampWidth {
    register: Id,
    width: f64,
}

/// A width for each jump that the run is on, and that the method in use cannot follow.
fn wanted_widths(
    equations: &mut Equations,
    position: &RunPosition,
    control: &StepControl,
    stiffness: &Stiffness,
) -> Vec<RampWidth> {
    let Equations { program, evaluator, history } = equations;
    evaluator.set(position.t, &position.state);
    evaluator.run(program, &program.ramped_rates, history);
    let registers = evaluator.registers();
    let near = (NEAR_IN_TOLERANCES * control.tolerance()).clamp(LEAST_NEAR, MOST_NEAR);
    let width = (WIDTH_IN_TOLERANCES * control.tolerance()).clamp(LEAST_WIDTH, MOST_WIDTH);

    let mut widths = Vec::new();
    for ramp in &program.ramps {
        let Some(scale) = scale_of(ramp, &position.state, control) else {
            continue;
        };
        let is_on_it = registers[ramp.gap].abs() < near * scale;
        let is_followed = stiffness.is_stiff && registers[ramp.width] > 0.0;
        if is_on_it && !is_followed {
            widths.push(RampWidth { register: ramp.width, width: width * scale });
        }
    }
    widths
}

/// The least size among the states that the jump depends on. `None` if all have always been 0.
fn scale_of(ramp: &Ramp, states: &[f64], control: &StepControl) -> Option<f64> {
    let size_of = |state: &usize| {
        let size = states[*state].abs();
        let peak = control.peak(*state);
        if size > NEAR_ZERO * peak { size } else { peak }
    };
    ramp.states.iter().map(size_of).filter(|size| *size > 0.0).reduce(f64::min)
}
