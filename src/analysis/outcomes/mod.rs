//! Where runs end, from any start. An *outcome* is a limit that attracts, also against each missing population.
//!
//! In import order: `faint` (a test of doubtful rests), `search` (which finds them), `description` (their ranges and Lyapunov exponents),
//! `graph` (who invades whom), and `basins` (which start leads to which).

mod basins;
mod description;
mod faint;
mod graph;
mod search;

pub(crate) use basins::BasinFinder;
pub(super) use description::ranges_of;
pub(crate) use description::{Description, OutcomeKind};
pub(crate) use graph::{Community, InvasionGraph};
pub(super) use search::presence_of_population;
pub(crate) use search::{NoOutcomes, Outcomes, Presence, Reach};
