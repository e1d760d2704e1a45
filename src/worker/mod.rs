//! Threads and channels. The newest request wins, and older work is cancelled.
//!
//! In import order: `latest_only_thread` (one such thread), `panics` (turned into faults), `messages`
//! (to the window), `verdicts`, `runs` and `surveys` (the work itself), and `handle` (the [`Worker`] that owns the threads).

mod handle;
mod latest_only_thread;
mod messages;
mod panics;
mod runs;
mod surveys;
#[cfg(test)]
mod tests;
mod verdicts;

pub(crate) use handle::Worker;
pub(crate) use latest_only_thread::{Job, LatestOnlyThread, Ticket};
pub(crate) use messages::{Found, Wake, WorkerMessage};
pub(crate) use panics::guarded;
