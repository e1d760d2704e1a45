//! Text to syntax tree, with spans and hints. Nothing here knows more of a name than what kind of line defines it.
//!
//! In import order:
//!
//! - `operators`, `syntax`, `precedence`: the tree, and where its text needs brackets.
//! - `lexer`, `lines`: tokens, and where a line of them ends.
//! - `vocabulary`, `brackets`: the names that a model defines, and what a bracket after one means.
//! - `parser`: a place among the tokens.
//! - `formula`, `factors`, `indices`, `equation`, `statement`: the grammar, which heads each of these files.
//! - `informal_rates`, `foreign`: what other languages write, as far as it is taken, and hints for the rest.
//! - `members/`: writes a model with indices out, one member at a time.
//! - `reading`: a whole text.
//! - `highlight`: colours for an editor.
//! - `fragment`: a formula as text, for `ode/` (XPPAUT's files) and `latex/`, which translate into the language.
//!
//! `docs/language.md` is the reference.

mod brackets;
mod equation;
mod factors;
mod foreign;
mod formula;
mod fragment;
mod highlight;
mod indices;
mod informal_rates;
mod latex;
mod lexer;
mod lines;
mod members;
mod ode;
mod operators;
mod parser;
mod precedence;
mod reading;
mod statement;
mod syntax;
#[cfg(test)]
mod tests;
mod vocabulary;

pub(crate) use brackets::{begins_with_time, may_be_a_time};
pub(crate) use foreign::{hint_for_function, same_function};
pub(crate) use highlight::{Ink, highlight};
pub(crate) use informal_rates::rate_spelling_of;
pub(crate) use latex::{is_latex, latex_span, translate_latex, translate_latex_in};
pub(crate) use lines::FinalNumber;
pub(crate) use members::{Indices, SUM, split_member, write_out};
pub(crate) use ode::{ValueSet, translate_ode};
pub(crate) use operators::{Binary, Unary, function_names, is_function_name, select};
pub(crate) use precedence::Precedence;
pub(crate) use reading::{ParsedModel, parse_formula, parse_model};
pub(crate) use syntax::*;
pub(crate) use vocabulary::Vocabulary;
