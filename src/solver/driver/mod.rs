//! Puts the parts together, and takes one step after another.
//!
//! `advance` holds the `Solver` and the course of one step, and `interface` shows it as a `Run`.
//! The other files are parts that it owns or calls.

mod advance;
mod delays;
mod failure;
mod integrator;
mod interface;
mod pace;
mod sampler;

#[cfg(test)]
pub(super) use advance::Solver;
pub(crate) use interface::{given_beginning, start, start_from};
