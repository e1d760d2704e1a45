//! All that the plots and the card show for one setting.
//!
//! In import order: `companions` (the runs beside the main one), `result` (the [`Simulation`]), and
//! `simulator` (which makes it, a little at a time).

mod companions;
mod result;
mod simulator;

pub(crate) use companions::{CompanionRequests, CompanionRole};
pub(crate) use result::{Companion, Simulation};
pub(crate) use simulator::Simulator;
