//! Machine code for an explicit step, made once a program has taken many.
//!
//! It does the interpreter's operations in the interpreter's order, so a run does not depend on when
//! the code arrives, or on whether this processor has any. `emit` writes the code, and `code` owns and calls it.

mod code;
mod emit;

pub(super) use code::NativeStep;
