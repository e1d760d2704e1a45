//! What the analysis has found, as whole sentences. Nothing is decided here: see `analysis/verdict.rs`.
//!
//! Each sentence stands in one place, as a whole template. In import order:
//! - `template`: fills a template with rich text
//! - `reasons`: why a number cannot be had
//! - `conditions`: how the clauses of a theorem stand
//! - `grounds`: why the theorems prove a fate, or none
//! - `cells`, `headline` and `card`: the verdict
//! - `equilibria` and `thresholds`: what lies beyond one run

mod card;
mod cells;
mod conditions;
mod equilibria;
mod grounds;
mod headline;
mod reasons;
mod template;
mod thresholds;

pub(crate) use card::{Card, CardRow, RowTopic};
pub(crate) use cells::CardCell;
pub(crate) use conditions::mark;
pub(crate) use equilibria::{no_equilibria_fault, no_equilibria_remark};
pub(crate) use thresholds::meaning;
