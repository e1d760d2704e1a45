//! A thread that keeps the preferences and the recovery file of unsaved work up to date.

use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, Sender};

use super::command_sender::CommandSender;
use crate::app::state::Command;
use crate::base::Fault;
use crate::scenario::{Preferences, RecoveryFile, Scenario, UserFolders};

/// During a drag, the recovery file is written this often.
const WRITE_INTERVAL: Duration = Duration::from_millis(400);

enum AutosaveRequest {
    /// The work that is in no file. `None` once there is none.
    SetUnsavedWork(Option<Box<Scenario>>),
    /// Removes another window's recovery file, once this one's is written.
    RemoveRecoveryFile(Arc<RecoveryFile>),
    ChangePreferences(Box<dyn FnOnce(&mut Preferences) + Send>),
}

pub(crate) struct Autosave {
    preferences: Preferences,
    /// What the thread was last told is unsaved.
    unsaved_work: Option<Scenario>,
    thread: Option<AutosaveThread>,
}

struct AutosaveThread {
    requests: Sender<AutosaveRequest>,
    handle: JoinHandle<()>,
}

impl Autosave {
    /// Without `folders`, nothing is written.
    pub fn new(folders: Option<UserFolders>, sender: CommandSender) -> Self {
        let preferences = folders.as_ref().map(UserFolders::preferences).unwrap_or_default();
        let thread = folders.map(|folders| {
            let (requests, inbox) = crossbeam_channel::unbounded();
            let writer = AutosaveWriter { folders, sender, recovery_file: None, is_work_safe: true };
            AutosaveThread { requests, handle: std::thread::spawn(move || writer.serve(&inbox)) }
        });
        Self { preferences, unsaved_work: None, thread }
    }

    pub fn preferences(&self) -> &Preferences {
        &self.preferences
    }

    /// Makes `change` here at once, and later to the file, which another window may have written meanwhile.
    pub fn change_preferences(&mut self, change: impl Fn(&mut Preferences) + Send + 'static) {
        change(&mut self.preferences);
        self.send(AutosaveRequest::ChangePreferences(Box::new(change)));
    }

    pub fn set_unsaved_work(&mut self, work: Option<Scenario>) {
        if work != self.unsaved_work {
            self.send(AutosaveRequest::SetUnsavedWork(work.clone().map(Box::new)));
            self.unsaved_work = work;
        }
    }

    pub fn remove_recovery_file(&self, file: Arc<RecoveryFile>) {
        self.send(AutosaveRequest::RemoveRecoveryFile(file));
    }

    fn send(&self, request: AutosaveRequest) {
        if let Some(thread) = &self.thread {
            thread.requests.send(request).ok();
        }
    }
}

/// Closing the window lets the last requests finish.
impl Drop for Autosave {
    fn drop(&mut self) {
        if let Some(AutosaveThread { requests, handle }) = self.thread.take() {
            drop(requests);
            handle.join().ok();
        }
    }
}

/// The thread's side of an [`Autosave`].
struct AutosaveWriter {
    folders: UserFolders,
    sender: CommandSender,
    recovery_file: Option<RecoveryFile>,
    /// Whether the last write of the recovery file succeeded.
    is_work_safe: bool,
}

impl AutosaveWriter {
    fn serve(mut self, inbox: &Receiver<AutosaveRequest>) {
        self.sender.send(Command::OfferRecovery(self.folders.abandoned_work()));
        let mut next_write = Instant::now();
        while let Ok(first) = inbox.recv() {
            let mut batch = vec![first];
            while let Ok(request) = inbox.recv_deadline(next_write) {
                batch.push(request);
            }
            self.carry_out(batch);
            next_write = Instant::now() + WRITE_INTERVAL;
        }
    }

    fn carry_out(&mut self, batch: Vec<AutosaveRequest>) {
        // Only the newest work counts. It goes first, as it may be all that takes the place of a removed file.
        let newest_work = batch.iter().rev().find_map(|request| match request {
            AutosaveRequest::SetUnsavedWork(work) => Some(work.as_deref()),
            _ => None,
        });
        if let Some(work) = newest_work {
            self.protect(work);
        }
        for request in batch {
            match request {
                AutosaveRequest::SetUnsavedWork(_) => {}
                AutosaveRequest::RemoveRecoveryFile(file) => {
                    if self.is_work_safe {
                        file.clear();
                    }
                }
                AutosaveRequest::ChangePreferences(change) => {
                    // A preference that is not kept costs a click at the next start, and is not worth an alarm.
                    self.folders.change_preferences(change).ok();
                }
            }
        }
    }

    /// Updates the recovery file. Of several failures in a row, the user hears of the first.
    fn protect(&mut self, work: Option<&Scenario>) {
        let was_safe = self.is_work_safe;
        let result = self.update_recovery_file(work);
        self.is_work_safe = result.is_ok();
        if was_safe && let Err(fault) = result {
            self.sender.send(Command::report(fault.hint("unsaved work would not survive a crash, so save it")));
        }
    }

    fn update_recovery_file(&mut self, work: Option<&Scenario>) -> Result<(), Fault> {
        let Some(work) = work else {
            if let Some(file) = self.recovery_file.take() {
                file.clear();
            }
            return Ok(());
        };
        match &self.recovery_file {
            Some(file) => file.keep(work),
            None => self.recovery_file.insert(self.folders.new_recovery_file()?).keep(work),
        }
    }
}
