//! What can be said about a model: what its theorems prove, and what a run shows.

mod contour;
mod equilibria;
mod invasion;
mod runs;
mod simulation;
mod sweeps;
#[cfg(test)]
mod tests;
mod theorems;

pub(crate) use equilibria::flow::Flow;
pub(crate) use equilibria::search::{Equilibrium, NoEquilibria, equilibria};
pub(crate) use invasion::growth::{Effort, Invasion};
pub(crate) use invasion::populations::unnamed_populations;
pub(crate) use runs::observed::{Observation, Seen};
pub(crate) use runs::recorder::Setup;
use runs::recorder::{Checkpoints, Recorder};
pub(crate) use runs::recording::{Recording, Rows};
pub(crate) use simulation::companions::{CompanionRequests, CompanionRole};
pub(crate) use simulation::simulator::{Companion, Simulation, Simulator};
pub(crate) use sweeps::diagrams::{LongRun, Map, long_run, map};
pub(crate) use sweeps::survey::{Diagram, Finding, Findings, Questions};
pub(crate) use sweeps::thresholds::{CrossingKind, Scan, scan};
pub(crate) use theorems::report::{Checked, Level, TheoremReport, TheoremVerdict};
