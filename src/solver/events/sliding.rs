//! Notices a run that is trapped on a jump in its own rates, and turns that jump into a ramp.

use crate::program::Ramp;
use crate::solver::Solver;
use crate::solver::implicit::stiffness::MOST_STATES;

/// A run that merely crosses a jump is past it in far fewer attempts than so many looks take.
const LOOK_EVERY: u64 = 25;
const LOOKS: u32 = 8;
/// A ramp's width as a share of the state. It is wider than the implicit method's differences.
const WIDTHS: [f64; 2] = [2e-7, 1e-6];

impl Solver {
    /// The width for `ramp`, if the run is on its jump and the method in use cannot follow it.
    fn width_wanted(&self, ramp: &Ramp) -> Option<f64> {
        let (registers, control) = (self.evaluator.registers(), &self.control);
        // A state that is trapped at 0 has only its past to say what is small.
        let size = |state: &usize| {
            let (size, peak) = (self.state[*state].abs(), control.peak(*state));
            if size > 1e-4 * peak { size } else { peak }
        };
        let scale = ramp.states.iter().map(size).filter(|size| *size > 0.0).reduce(f64::min)?;
        let is_on_it = registers[ramp.gap].abs() < (300.0 * control.tolerance()).clamp(1e-6, 0.05) * scale;
        let is_followed = self.stiffness.is_stiff && registers[ramp.width] > 0.0;
        (is_on_it && !is_followed).then(|| (10.0 * control.tolerance()).clamp(WIDTHS[0], WIDTHS[1]) * scale)
    }

    /// After each attempt. Says whether the rates have just changed.
    pub(in crate::solver) fn gives_way(&mut self) -> bool {
        self.control.attempts.is_multiple_of(LOOK_EVERY) && self.softens_after(LOOKS)
    }

    /// Makes ramps of the jumps that the run is on, if it has been for so many `looks`.
    pub(in crate::solver) fn softens_after(&mut self, looks: u32) -> bool {
        if self.program.ramps.is_empty() || self.state.len() > MOST_STATES {
            return false;
        }
        self.evaluator.set(self.t, &self.state);
        self.evaluator.run(&self.program, &self.program.ramped_rates, &self.history);
        let wanted: Vec<_> =
            self.program.ramps.iter().filter_map(|ramp| Some((ramp.width, self.width_wanted(ramp)?))).collect();
        self.looks_on_a_jump = if wanted.is_empty() { 0 } else { self.looks_on_a_jump + 1 };
        if self.looks_on_a_jump < looks {
            return false;
        }
        wanted.into_iter().for_each(|(id, width)| self.evaluator.set_register(id, width));
        (self.evaluator.has_ramps, self.looks_on_a_jump) = (true, 0);
        self.stiffness.insist();
        self.control.tighten(1e-8);
        true
    }
}
