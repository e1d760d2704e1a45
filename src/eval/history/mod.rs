//! The past of a run: the user's formulas before 0, and a polynomial for each step since.

mod past;
mod polynomial;

pub(crate) use past::{History, StagePlaces};
pub(crate) use polynomial::Polynomial;
