//! Where one run ends. A *limit* is what a run comes to on its own face: a rest, a cycle, or a course that
//! wanders. Whether the missing populations can invade it is a further question, which `growth` answers.
//!
//! In import order:
//! - `window` and `course`: a hidden run, seen through windows of time that double in length
//! - `limit`: what is known of a limit
//! - `shooting`: Newton's method for a cycle
//! - `growth`: how fast a missing population would grow on a limit
//! - `atlas`: the limits found so far
//! - `at_rest`, `on_cycle` and `wandering`: whether a run has settled
//! - `heteroclinic`: whether a round of invasions attracts
//! - `follow`: **takes a run to its end**

mod at_rest;
mod atlas;
mod course;
mod follow;
mod growth;
mod heteroclinic;
mod limit;
mod on_cycle;
mod shooting;
mod wandering;
mod window;

pub(super) use atlas::{Atlas, Openness, Prospect};
pub(super) use course::series_ranges;
pub(super) use follow::{attracting_round, follow, invade, start_beside};
pub(super) use growth::growth_on;
pub(crate) use growth::{Growth, NoGrowthRate};
pub(super) use limit::{Limit, LimitKind};
pub(super) use shooting::ReturnMap;
