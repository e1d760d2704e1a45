//! What can be said about a model: what its theorems prove, and what a run shows.

mod clocks;
mod companions;
mod extremes;
mod flow;
mod limits;
mod observed;
mod outcome;
mod recording;
mod report;
mod residents;
mod run;
#[cfg(test)]
mod tests;
mod values;

pub(crate) use companions::{Role, Wishes};
pub(crate) use flow::Flow;
pub(crate) use observed::{Observation, Seen};
pub(crate) use outcome::{Companion, Outcome, Study};
pub(crate) use recording::{Recording, Rows};
pub(crate) use report::{Checked, Level, Report, Verdict};
pub(crate) use run::Setup;
use run::{Checkpoints, Run};
