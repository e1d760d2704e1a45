//! Drives a run, and keeps what the plots and the verdict need.
//!
//! In import order: `film` (the profiles in space), `recording` (the samples), `observed` (what they show of a population),
//! `checkpoints` (from which a stretch is replayed) and `recorder` (which fills them all).
//! `refinement` finds how many cells a run in space needs.

mod checkpoints;
mod film;
mod observed;
mod recorder;
mod recording;
mod refinement;

pub(super) use checkpoints::Checkpoints;
pub(crate) use observed::{Motion, Observation, Seen};
pub(super) use recorder::Recorder;
pub(crate) use recording::{Recording, Row, Rows};

pub(crate) use film::{Film, Frame, GridReport};
