//! The compiled [`Program`]: what it holds, how it is put together, and what can be read from it.

mod compile;
mod evenness;
mod program;
mod reads;
mod space;
mod timing;
mod vanishing;

pub(crate) use program::Program;
pub(crate) use space::SpaceProgram;
pub(crate) use timing::Timing;

pub(crate) use vanishing::ZeroSet;
