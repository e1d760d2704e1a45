//! The explicit step: Dormand-Prince 5(4), with an interpolant of order 5.
//!
//! `method` chooses how the rates are computed, and `stepper` combines them by the `tableau`.
//! `stage_values` computes ahead what does not depend on the state, and `native` is the rest as machine code.

mod method;
mod native;
mod sine;
mod stage_values;
mod stepper;
mod tableau;

pub(super) use method::ExplicitMethod;
pub(super) use stepper::Stepper;
#[cfg(test)]
pub(super) use {
    sine::{LARGEST_ANGLE, sine},
    tableau::NODES,
};
