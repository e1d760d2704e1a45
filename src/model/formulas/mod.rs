//! Formulas, with names ([`Expr`]) and without ([`Formula`]), and what can be computed from them alone.

mod calls;
mod expr;
mod formula;
mod inlining;
mod interval;
mod names;
mod resolve;
mod samples;
pub(crate) mod slopes;
mod unclear;
mod unknown;
mod uses;

pub(crate) use expr::{Expr, Property, SpatialOp, Statistic, Symbol};
pub(crate) use formula::Formula;
pub(super) use inlining::{SymbolMeaning, inline, inline_nameless};
pub(crate) use interval::Interval;
pub(super) use names::{Function, Names};
pub(crate) use samples::{Aspect, Reading, Samples};
pub(super) use unknown::missing_start;
pub(crate) use uses::Uses;
pub(super) use uses::{Place, uses_of_quantities};
