//! Text to syntax tree, with spans and hints. Nothing here knows what a name means.
//!
//! In import order: `operators` and `syntax` (the tree), `lexer` (tokens), `parser` (a place among the tokens),
//! `formula` and `statement` (the grammar), `highlight` (colours for an editor), and `ode/` (XPPAUT's files).
//!
//! `docs/language.md` is the reference; the grammars head `formula.rs` and `statement.rs`.

mod formula;
mod fragment;
mod highlight;
mod lexer;
mod ode;
mod operators;
mod parser;
mod statement;
mod syntax;
#[cfg(test)]
mod tests;

pub(crate) use formula::parse_formula;
pub(crate) use highlight::{Ink, highlight};
pub(crate) use ode::{ValueSet, translate_ode};
pub(crate) use operators::{Binary, Unary, select};
pub(crate) use statement::parse_model;
pub(crate) use syntax::*;
