//! What can be said about a model, as data. `words/` turns it into sentences.
//!
//! In import order:
//! - `effort`, `search_axis`, `contour` and `setup`: what the rooms share
//! - `runs/`: a run, its recording, and what it shows of each population
//! - `theorems/`: the limits of coefficients, and what the model's theorems prove
//! - `equilibria/`: states at rest, their stability, and the nullclines
//! - `invasion/`: growth when rare
//! - `simulation/`: the run, the theorems and growth when rare together, for one setting
//! - `verdict`: **the verdict is decided here**, from a simulation
//! - `sweeps/`: what changes along one slider or two

mod contour;
mod effort;
mod equilibria;
mod invasion;
mod runs;
mod search_axis;
mod setup;
mod simulation;
mod sweeps;
#[cfg(test)]
mod tests;
mod theorems;
mod verdict;

pub(crate) use effort::Effort;
pub(crate) use equilibria::{Equilibrium, Flow, NoEquilibria, NoFlow, equilibria};
pub(crate) use invasion::{Growth, Invasion, NoGrowthRate, unnamed_populations};
pub(crate) use runs::{Observation, Recording, Row, Rows, Seen};
pub(crate) use setup::Setup;
pub(crate) use simulation::{Companion, CompanionRequests, CompanionRole, Simulation, Simulator};
pub(crate) use sweeps::{
    Crossing, CrossingKind, Diagram, Finding, Findings, LongRun, LongRunPoint, Map, Questions, Scan, long_run, map,
    scan,
};
pub(crate) use theorems::{
    Checked, CheckedTheorem, ComparedSide, Comparison, Evidence, Grounds, Level, MissingAtStart, NoLimits, NoLongRun,
    NoValue, Obstacle, TheoremReport, TheoremVerdict,
};
pub(crate) use verdict::{Gauge, Standing, Verdict};
