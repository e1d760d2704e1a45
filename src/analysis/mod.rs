//! What can be said about a model: what its theorems prove, and what a run shows.

mod clocks;
mod companions;
mod contour;
mod diagrams;
mod equilibria;
mod extremes;
mod flow;
mod growth;
mod limits;
mod observed;
mod populations;
mod recording;
mod report;
mod residents;
mod roots;
mod run;
mod simulation;
mod survey;
#[cfg(test)]
mod tests;
mod thresholds;
mod values;

pub(crate) use companions::{CompanionRequests, CompanionRole};
pub(crate) use diagrams::{LongRun, Map, long_run, map};
pub(crate) use equilibria::{Equilibrium, NoEquilibria, equilibria};
pub(crate) use flow::Flow;
pub(crate) use growth::{Effort, Invasion};
pub(crate) use observed::{Observation, Seen};
pub(crate) use populations::unnamed_populations;
pub(crate) use recording::{Recording, Rows};
pub(crate) use report::{Checked, Level, TheoremReport, TheoremVerdict};
pub(crate) use run::Setup;
use run::{Checkpoints, Recorder};
pub(crate) use simulation::{Companion, Simulation, Simulator};
pub(crate) use survey::{Diagram, Finding, Findings, Questions};
pub(crate) use thresholds::{CrossingKind, Scan, scan};
