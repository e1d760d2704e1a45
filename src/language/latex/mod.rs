//! Equations in LaTeX, translated into the model language. `docs/latex.md` says what is read.
//!
//! The text is read as a reader sees it in print: braces that only group vanish, and brackets pair up across lines.
//! The typesetter's parser would not do, as it refuses whole documents and keeps no place for a fault.
//!
//! In import order:
//!
//! - `atoms`: what is printed. `regions`: where a document has maths. `macros`: its own commands.
//! - `commands`, `layout`, `scanner`, `effects`: text to atoms. `maths`: the atoms of a whole document.
//! - `heads`, `rows`: atoms to clauses, and what each clause is about.
//! - `context`: what the names mean, and what has been noted.
//! - `formula`, `names`, `functions`, `conditions`: atoms to a formula.
//! - `sorting`: the clauses by their kind.
//! - `timing`, `pulses`, `rates`, `values`: the lines of the model.
//! - `sheet`: rows that are rewritten. `generations`; `ranges`, `indices`, `members`; `space`, `derivatives`,
//!   `boundaries`: each structure, rewritten to the forms above. `structure`: all three.
//! - `translation`: the whole text.

mod atoms;
mod boundaries;
mod derivatives;
mod generations;
mod indices;
mod members;
mod ranges;
mod sheet;
mod space;
mod structure;

mod commands;
mod conditions;
mod context;
mod effects;
mod formula;
mod functions;
mod heads;
mod layout;
mod macros;
mod maths;
mod names;
mod pulses;
mod rates;
mod regions;
mod rows;
mod scanner;
mod sorting;
#[cfg(test)]
mod tests;
mod timing;
mod translation;
mod values;

pub(crate) use regions::{is_latex, latex_span};
pub(crate) use translation::{translate_latex, translate_latex_in};
