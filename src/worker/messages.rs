//! What the threads send to the window.

use std::sync::Arc;

use crossbeam_channel::Sender;

use super::latest_only_thread::Ticket;
use crate::analysis::{Finding, Recording, Setup, Simulation};
use crate::base::Fault;

/// Tells the window that there is news.
pub(crate) type Wake = Arc<dyn Fn() + Send + Sync>;

pub(crate) enum WorkerMessage {
    /// The run so far, or all of it.
    Run(Ticket, Result<Arc<Simulation>, Fault>),
    /// A stretch of that simulation in full detail.
    Detail(Arc<Simulation>, Arc<Recording>),
    /// That simulation, and the same with growth when rare found more carefully.
    Refined(Arc<Simulation>, Arc<Simulation>),
    Found(Found),
    /// How much of that survey's diagram is done. `None` once the survey is over.
    Progress(Ticket, Option<f32>),
    /// A computation beside the run has panicked.
    Broke(Fault),
}

/// A finding, with what it is for.
pub(crate) struct Found {
    pub setup: Arc<Setup>,
    /// The population that was followed, if that matters to the finding.
    pub focus: Option<usize>,
    pub finding: Finding,
    /// No finer version of it is to come.
    pub is_final: bool,
}

/// The threads' end of the channel.
#[derive(Clone)]
pub(super) struct Outbox {
    pub sender: Sender<WorkerMessage>,
    pub wake: Wake,
}

impl Outbox {
    pub fn send(&self, message: WorkerMessage) {
        if self.sender.send(message).is_ok() {
            (self.wake)();
        }
    }

    /// How many messages the window has yet to read.
    pub fn unread(&self) -> usize {
        self.sender.len()
    }
}
