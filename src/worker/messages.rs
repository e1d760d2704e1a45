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
    /// The setup that was surveyed, the population followed, the finding, and whether it is the last word.
    Found(Arc<Setup>, Option<usize>, Finding, bool),
    /// How much of that survey's diagram is done. `None` once the survey is over.
    Progress(Ticket, Option<f32>),
    /// A computation beside the run has panicked.
    Broke(Fault),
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
