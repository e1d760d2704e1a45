//! Puts the parts together, and takes one step after another.
//!
//! `advance` holds the `Solver` and the course of one step, and `interface` shows it as a `Run`.
//! `generations` is the `Run` of a model that has those, and `lyapunov` follows one with a twin.
//! `space/` is the `Run` of a model in space. The other files are parts that these own or call.

mod advance;
mod delays;
mod failure;
mod generations;
mod integrator;
mod interface;
mod lyapunov;
mod pace;
mod sampler;
mod space;

#[cfg(test)]
pub(super) use advance::Solver;
pub(crate) use interface::{given_beginning, start, start_from};

pub(crate) use lyapunov::lyapunov_exponent;
