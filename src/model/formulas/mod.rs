//! Formulas, with names ([`Expr`]) and without ([`Formula`]), and what can be computed from them alone.

mod expr;
mod formula;
mod inlining;
mod interval;
mod names;
mod resolve;
mod samples;
pub(crate) mod slopes;
mod uses;

pub(crate) use expr::{Expr, Property, Statistic, Symbol};
pub(crate) use formula::Formula;
pub(super) use inlining::{SymbolMeaning, inline, inline_nameless};
pub(crate) use interval::Interval;
pub(super) use names::Names;
pub(crate) use samples::{Aspect, Reading, Samples};
pub(crate) use uses::Uses;
pub(super) use uses::{Place, uses_of_quantities};
