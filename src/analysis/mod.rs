//! What can be said about a model, as data. `words/` turns it into sentences.
//!
//! In import order:
//! - `effort`, `algebra`, `search_axis`, `contour`, `regions` and `setup`: what the rooms share
//! - `theorems/`: the limits of coefficients, and what the model's theorems prove
//! - `system/`: the model in the long run, with its scales, conserved totals and lineages
//! - `runs/`: a run, its recording, and what it shows of each population
//! - `equilibria/`: states at rest, their stability, and the nullclines
//! - `limits/`: where one run ends
//! - `growth_when_rare`, `spread/` (the speed of a front), and `invasion`, which has both and R0
//! - `outcomes/`: where runs end from any start
//! - `fates`: each population's fate, read off the outcomes
//! - `simulation/`: the run, the theorems and growth when rare together, for one setting
//! - `verdict/`: **the verdict is decided here**, from the theorems and the fates
//! - `sweeps/`: what changes along one slider or two, or with the start

mod algebra;
mod contour;
mod effort;
mod equilibria;
mod fates;
mod growth_when_rare;
mod invasion;
mod limits;
mod outcomes;
mod regions;
mod runs;
mod search_axis;
mod setup;
mod simulation;
mod spread;
mod sweeps;
mod system;
#[cfg(test)]
mod tests;
mod theorems;
mod verdict;

pub(crate) use effort::Effort;
pub(crate) use equilibria::{
    Equilibrium, Flow, GrowthCurve, MatrixModel, NoEquilibria, NoFlow, Pattern, Tendency, equilibria, named_terms,
};
pub(crate) use fates::{Fates, Standing, WhyDepends, WhyDiesOut, WhyPersists, WhyUnknown, pattern};
pub(crate) use invasion::Invasion;
pub(crate) use limits::{Growth, NoGrowthRate};
pub(crate) use outcomes::{
    BasinFinder, Community, Description, InvasionGraph, NoOutcomes, OutcomeKind, Outcomes, Presence, Reach,
};
pub(crate) use regions::Regions;
pub(crate) use runs::{Film, Frame, GridReport, Motion, Observation, Recording, Row, Rows, Seen};
pub(crate) use setup::{Setup, advance_to};
pub(crate) use simulation::{Companion, CompanionRequests, CompanionRole, Simulation, Simulator};
pub(crate) use spread::{Spread, can_have_fronts};
pub(crate) use sweeps::{
    Basins, Branch, BranchPoint, Crossing, CrossingKind, Diagram, Finding, Findings, LongRun, Map, Orbit, OwnEnd,
    Questions, Scan, ScanPlan, Sought, StartSweep, StartTrack, Stretch, map_cells, own_ends, scan,
};
pub(crate) use system::{NoLateForm, unnamed_populations};
pub(crate) use theorems::{
    Checked, CheckedTheorem, ComparedSide, Comparison, Evidence, Grounds, Level, MissingAtStart, NoLimits, NoLongRun,
    NoValue, Obstacle, TheoremReport, TheoremVerdict,
};
pub(crate) use verdict::{Basis, Gauge, Judgement, Ruling, Verdict};
