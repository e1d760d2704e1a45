//! A model's formulas and theorems, set as rich text or as LaTeX.

mod comments;
mod domain;
mod equations;
mod inline;
mod latex;
mod latex_pieces;
mod space;
mod theorem;

pub(crate) use equations::Equation;
pub(super) use inline::typeset_term;
