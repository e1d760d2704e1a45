//! The compiled [`Program`]: what it holds, how it is put together, and what can be read from it.

mod compile;
mod program;
mod timing;
mod vanishing;

pub(crate) use program::Program;
pub(crate) use timing::Timing;
