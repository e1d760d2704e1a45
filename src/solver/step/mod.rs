//! What every part of the solver works on: the equations, where the run stands, and error control.

mod control;
mod equations;
mod noise;
mod position;

pub(super) use control::{SMALLEST, StepControl, StepError, is_lift_off};
pub(super) use equations::Equations;
pub(super) use noise::rounding_noise;
pub(super) use position::{RunPosition, StepSpan};
