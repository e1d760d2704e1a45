//! How a background thread has the window carry out a command.

use std::thread::{self, JoinHandle};

use crossbeam_channel::{Receiver, Sender};

use crate::app::state::Command;
use crate::base::Fault;
use crate::worker::{Wake, guarded};

#[derive(Clone)]
pub(crate) struct CommandSender {
    sender: Sender<Command>,
    /// Asks the window for a frame.
    pub wake: Wake,
}

impl CommandSender {
    /// A sender, and the receiver that the window empties in each frame.
    pub fn channel(wake: Wake) -> (Self, Receiver<Command>) {
        let (sender, receiver) = crossbeam_channel::unbounded();
        (Self { sender, wake }, receiver)
    }

    pub(super) fn send(&self, command: Command) {
        if self.sender.send(command).is_ok() {
            (self.wake)();
        }
    }

    /// Does `work` on a thread of its own, and sends its result. A fault or a panic becomes a notice.
    pub(super) fn spawn(&self, work: impl FnOnce() -> Result<Command, Fault> + Send + 'static) -> JoinHandle<()> {
        let sender = self.clone();
        thread::spawn(move || sender.send(guarded(work).unwrap_or_else(Command::report)))
    }
}
