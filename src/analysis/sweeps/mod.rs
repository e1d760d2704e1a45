//! What changes along one slider or two.
//!
//! In import order:
//! - `changes`: bisection between values that differ, and the stretches between them
//! - `crossing`: what can change at a value
//! - `family`, `continuation` and `branches`: equilibria and cycles, followed along a slider
//! - `thresholds`: all the crossings of one slider
//! - `orbits`: the orbit diagram of generations
//! - `long_run`: where the user's own start ends, and the bifurcation diagram
//! - `map`: the verdict against two sliders
//! - `starts`: the basins in the phase plane, and the tracks of the start values
//! - `survey`: all of them, from coarse to fine

mod branches;
mod changes;
mod continuation;
mod crossing;
mod family;
mod long_run;
mod map;
mod orbits;
mod starts;
mod survey;
mod thresholds;

pub(crate) use branches::{Branch, BranchPoint};
pub(crate) use crossing::{Crossing, CrossingKind, Stretch};
pub(crate) use long_run::{LongRun, OwnEnd, own_ends};
pub(crate) use map::{Map, map_cells};
pub(crate) use starts::{Basins, StartSweep, StartTrack};
pub(crate) use survey::{Diagram, Finding, Findings, Questions};
pub(crate) use thresholds::{Scan, ScanPlan, Sought, scan};

pub(crate) use orbits::Orbit;
