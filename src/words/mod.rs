//! What the analysis has found, as whole sentences. Nothing is decided here: see `analysis/verdict`.
//!
//! Each sentence stands in one place, as a whole template. In import order:
//! - `template`: fills a template with rich text
//! - `reasons`: why a number cannot be had
//! - `conditions`: how the clauses of a theorem stand
//! - `grounds`: why the theorems prove a fate, or none
//! - `headline`, `verdict_reason`, `cells`, `chips` and `card`: the verdict
//! - `glossary`: what its terms mean
//! - `equilibria`, `outcomes` and `thresholds`: what lies beyond one run
//! - `values`: the settings of a run

mod card;
mod cells;
mod chips;
mod conditions;
mod equilibria;
mod glossary;
mod grounds;
mod headline;
mod outcomes;
mod reasons;
mod template;
mod thresholds;
mod values;
mod verdict_reason;

pub(crate) use card::{Card, Seal};
pub(crate) use cells::{Topic, pattern_words};
pub(crate) use chips::Chip;
pub(crate) use conditions::mark;
pub(crate) use equilibria::{no_equilibria_fault, no_equilibria_remark};
pub(crate) use glossary::{Term, assumption_role};
pub(crate) use headline::ruling_words;
pub(crate) use outcomes::{basin_names, community_name, kind_words, reach_words, region_name};
pub(crate) use thresholds::{meaning, unsettled};
pub(crate) use values::values;
pub(crate) use verdict_reason::no_outcomes;
