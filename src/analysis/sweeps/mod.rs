//! What changes along one slider or two.
//!
//! In import order: `thresholds` (where the answer changes), `long_run` (each variable's range in the
//! end), `map` (the verdict against two sliders), and `survey` (all of them, from coarse to fine).

mod long_run;
mod map;
mod survey;
mod thresholds;

pub(crate) use long_run::{LongRun, LongRunPoint, long_run};
pub(crate) use map::{Map, map};
pub(crate) use survey::{Diagram, Finding, Findings, Questions};
pub(crate) use thresholds::{Crossing, CrossingKind, Scan, scan};
