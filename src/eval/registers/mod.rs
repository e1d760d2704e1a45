//! Runs a program's tapes over its registers: as plain numbers for a run, or with derivatives at a steady state.

mod evaluator;
mod linear;
mod steady;

pub(crate) use evaluator::{EvalFailure, Evaluator};
pub(crate) use linear::{Influence, Linear};
pub(crate) use steady::Steady;
