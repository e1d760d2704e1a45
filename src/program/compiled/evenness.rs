//! What the formulas say of space: whether it is the same everywhere, and whether anything leaves it.

use super::program::Program;
use super::space::SpaceProgram;
use crate::program::graph::GridOp;
use crate::program::tape::Instruction;

impl Program {
    /// The instructions of the rates and of the pulses, also inside integrals.
    fn changing_instructions(&self) -> impl Iterator<Item = Instruction> {
        let of_pulses = self.pulses.iter().map(|pulse| &pulse.values);
        let integrands = self.integrals.iter().map(|integral| &integral.integrand);
        let tapes = [&self.rates].into_iter().chain(of_pulses).chain(integrands);
        tapes.flat_map(|tape| &tape.instructions).map(|(_, instruction)| *instruction)
    }

    pub fn has_grid_op(&self, wanted: GridOp) -> bool {
        self.changing_instructions().any(|instruction| matches!(instruction, Instruction::Grid(op, ..) if op == wanted))
    }

    /// Whether the equations differ from place to place.
    pub fn reads_place(&self) -> bool {
        let Some(SpaceProgram { place, .. }) = &self.space else {
            return false;
        };
        let mut results = self.pulses.iter().flat_map(|pulse| &pulse.values.results).chain(&self.rates.results);
        results.any(|id| id == place)
            || self.changing_instructions().any(|instruction| instruction.operands().contains(place))
    }

    /// Whether anything can cross an end of space.
    pub fn may_leak(&self) -> bool {
        let is_held = |space: &SpaceProgram| space.held.iter().flatten().any(Option::is_some);
        self.space
            .as_ref()
            .is_some_and(|space| !space.is_ring && (is_held(space) || self.has_grid_op(GridOp::Gradient)))
    }
}
