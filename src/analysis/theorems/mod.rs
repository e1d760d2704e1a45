//! What a model's theorems prove for one setting.
//!
//! In import order:
//! - `no_value`: the reasons why a number cannot be had
//! - `extremes`, `clocks`, `estimates` and `limits`: the liminf, limsup and mean of a coefficient
//! - `residents`: the same, along the course that the others take without one population
//! - `values`: the numbers in a condition
//! - `conditions`: whether each clause holds
//! - `obstacles`: what keeps all theorems from applying
//! - `report`: what is proved of each population

mod clocks;
mod conditions;
mod estimates;
mod extremes;
mod limits;
mod no_value;
mod obstacles;
mod report;
mod residents;
mod values;

pub(super) use clocks::Clocked;
pub(crate) use conditions::{Checked, ComparedSide, Comparison, Evidence};
pub(super) use estimates::late_course;
#[cfg(test)]
pub(super) use limits::Limits;
pub(crate) use no_value::{NoLimits, NoLongRun, NoValue};
pub(crate) use obstacles::{MissingAtStart, Obstacle};
pub(super) use report::proved_fates;
pub(crate) use report::{CheckedTheorem, Grounds, Level, TheoremReport, TheoremVerdict};
pub(super) use residents::course_without;
