//! XPPAUT's `.ode` files, translated into the model language. `docs/xppaut.md` says what is read.
//!
//! In import order: `file` (what a file says), `arrays` (lines written out for each member), `cursor` (a place in a
//! line), `formula`, `lines` and `statements` (the parser), and `translate/` (the writer of the model).

mod arrays;
mod cursor;
mod file;
mod formula;
mod lines;
mod statements;
#[cfg(test)]
mod tests;
mod translate;

pub(crate) use translate::{ValueSet, translate_ode};
