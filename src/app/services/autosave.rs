//! A thread that keeps the preferences and the copy of unsaved work up to date.

use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, Sender};

use super::files::CommandSender;
use crate::app::Notice;
use crate::app::state::command::Command;
use crate::base::Fault;
use crate::scenario::{Preferences, RecoveryFile, Scenario, UserFolders};

/// During a drag, the copy is written this often.
const PAUSE: Duration = Duration::from_millis(400);

enum AutosaveRequest {
    /// `None` once nothing is unsaved.
    Keep(Option<Box<Scenario>>),
    /// Removes another window's copy, once this one's is written.
    Clear(Arc<RecoveryFile>),
    Prefer(Box<dyn FnOnce(&mut Preferences) + Send>),
}

pub(crate) struct Autosave {
    pub preferences: Preferences,
    kept: Option<Scenario>,
    thread: Option<(Sender<AutosaveRequest>, JoinHandle<()>)>,
}

fn keep(home: &UserFolders, recovery_file: &mut Option<RecoveryFile>, work: Option<&Scenario>) -> Result<(), Fault> {
    match (work, &recovery_file) {
        (None, _) => recovery_file.take().iter().for_each(RecoveryFile::clear),
        (Some(work), Some(recovery_file)) => recovery_file.keep(work)?,
        (Some(work), None) => recovery_file.insert(home.new_recovery_file()?).keep(work)?,
    }
    Ok(())
}

fn serve(home: &UserFolders, chores: &Receiver<AutosaveRequest>, post: &CommandSender) {
    post.send(Command::Offer(home.abandoned_work()));
    let (mut recovery_file, mut is_safe, mut next_round) = (None, true, Instant::now());
    while let Ok(first) = chores.recv() {
        let mut round: Vec<AutosaveRequest> =
            [first].into_iter().chain(std::iter::from_fn(|| chores.recv_deadline(next_round).ok())).collect();
        if let Some(AutosaveRequest::Keep(work)) =
            round.extract_if(.., |chore| matches!(chore, AutosaveRequest::Keep(_))).last()
        {
            let fault = keep(home, &mut recovery_file, work.as_deref()).err();
            if let (true, Some(fault)) = (std::mem::replace(&mut is_safe, fault.is_none()), fault) {
                post.send(Command::Notify(Some(Notice::Failed(
                    fault.hint("unsaved work would not survive a crash, so save it"),
                ))));
            }
        }
        for chore in round {
            match chore {
                AutosaveRequest::Clear(other) if is_safe => other.clear(),
                // A preference that is not kept costs a click at the next start, and is not worth an alarm.
                AutosaveRequest::Prefer(change) => drop(home.change_preferences(change)),
                _ => {}
            }
        }
        next_round = Instant::now() + PAUSE;
    }
}

impl Autosave {
    /// Without a `home`, nothing is kept.
    pub fn new(home: Option<UserFolders>, post: CommandSender) -> Self {
        let preferences = home.as_ref().map(UserFolders::preferences).unwrap_or_default();
        let (chores, inbox) = crossbeam_channel::unbounded();
        let thread = home.map(|home| (chores, std::thread::spawn(move || serve(&home, &inbox, &post))));
        Self { preferences, kept: None, thread }
    }

    fn ask(&self, chore: AutosaveRequest) {
        self.thread.as_ref().map(|(chores, _)| chores.send(chore));
    }

    pub fn keep(&mut self, unsaved: Option<Scenario>) {
        if unsaved != self.kept {
            self.ask(AutosaveRequest::Keep(unsaved.clone().map(Box::new)));
            self.kept = unsaved;
        }
    }

    pub fn clear(&self, other: Arc<RecoveryFile>) {
        self.ask(AutosaveRequest::Clear(other));
    }

    pub fn prefer(&mut self, change: impl Fn(&mut Preferences) + Send + 'static) {
        change(&mut self.preferences);
        self.ask(AutosaveRequest::Prefer(Box::new(change)));
    }
}

/// Closing the window lets the last chores finish.
impl Drop for Autosave {
    fn drop(&mut self) {
        if let Some((chores, thread)) = self.thread.take() {
            drop(chores);
            thread.join().ok();
        }
    }
}
