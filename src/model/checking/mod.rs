//! Statements to a [`Model`](super::Model). Names are gathered first, so statements may come in any order.
//!
//! `outline` sorts the statements into one list for each pass, and `passes` runs the passes in order.

mod claims;
mod definitions;
mod delay;
mod initial;
mod names;
mod outline;
mod passes;
mod pulses;
mod series;
mod slips;
mod space;
mod texts;

pub(crate) use texts::Translated;
