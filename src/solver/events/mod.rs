//! All that interrupts a smooth course.
//!
//! - `breakpoints`: the times at which the solution is not smooth, and their echoes.
//! - `schedule`, `pulses`: when each pulse is due, and applying it to the state.
//! - `agenda`: where a step must stop, and what happens on arriving there.
//! - `brief_regimes`, `location`: events that depend on the state, inside a step.
//! - `sliding`: Filippov sliding along a jump in the rates.
//! - `steep_layers`: a fall in a rate that is no jump, but is too steep for the tolerance.
//! - `floor`: keeps a population from passing through 0.
//! - `underflow`: gives a population an exponent of its own, when it is too small for a number.

mod agenda;
mod breakpoints;
mod brief_regimes;
mod floor;
mod location;
mod pulses;
mod schedule;
mod sliding;
mod steep_layers;
mod underflow;

pub(super) use agenda::Agenda;
pub(super) use breakpoints::Breakpoint;
#[cfg(test)]
pub(super) use breakpoints::Breakpoints;
pub(super) use brief_regimes::{Switching, brief_regimes, is_staircase};
pub(super) use floor::{false_zero_crossing, flush_to_zero, land_on_zero};
pub(super) use location::{StepEnd, confine_moving_look_ups, first_event, free_moving_look_ups};
pub(super) use pulses::{PulseFailure, Pulsed};
pub(super) use sliding::{Sliding, SlidingCheck};
pub(super) use steep_layers::SteepLayers;
pub(super) use underflow::{Shift, Underflow};
