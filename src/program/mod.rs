//! A model compiled once for fast evaluation: formulas to a merged graph to flat tapes.
//!
//! Each node of the graph owns a *register*. A *slot* is a register that holds a slider's number,
//! so moving a slider changes numbers only. What depends on slots alone is computed once per run,
//! by the *setup* tape. A *site* is a distinct time at which the past is read.
//!
//! The rooms, each of which imports only from those above it:
//!
//! - `graph`: the formulas as one graph, and what is derived on it: closed forms, tangents, ramps and switches.
//! - `tape`: flat lists of instructions, made from the graph.
//! - `compiled`: the [`Program`] that holds them all, and what can be read from it.

mod compiled;
mod graph;
mod tape;
#[cfg(test)]
mod tests;

pub(crate) use compiled::{Program, SpaceProgram, Timing, ZeroSet};
pub(crate) use graph::{GridOp, Id, Ramp, TIME};
pub(crate) use tape::{Instruction, Integral, Staged, Tape};
