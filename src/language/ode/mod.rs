//! XPPAUT's `.ode` files, translated into the model language. `docs/xppaut.md` says what is read.
//!
//! In import order: `file` (what a file says), `cursor` (a place in a line), `formula` and `lines` (the parser),
//! and `translate/` (the writer of the model).

mod cursor;
mod file;
mod formula;
mod lines;
#[cfg(test)]
mod tests;
mod translate;

pub(crate) use translate::{ValueSet, translate_ode};
