//! Flat lists of instructions over registers, and how they are made from the graph.

mod builder;
mod instruction;
mod staged;
mod tables;

pub(super) use builder::{SharedParts, TapeBuilder};
pub(crate) use instruction::{Instruction, Tape};
pub(crate) use staged::Staged;
pub(crate) use tables::{Integral, Site};
