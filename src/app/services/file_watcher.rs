//! Polls the model's file, so that it can be edited in another program.

use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use super::command_sender::CommandSender;
use crate::app::state::Command;
use crate::scenario::model_in;
use crate::worker::{Job, LatestOnlyThread, guarded};

const POLL_INTERVAL: Duration = Duration::from_millis(300);

/// Tells one state of a file from the next.
#[derive(Clone, Copy, PartialEq)]
struct FileVersion {
    modified: Option<SystemTime>,
    length: u64,
}

impl FileVersion {
    fn of(path: &Path) -> Option<Self> {
        let metadata = std::fs::metadata(path).ok()?;
        Some(Self { modified: metadata.modified().ok(), length: metadata.len() })
    }
}

struct WatchedFile {
    path: PathBuf,
    /// The version that the window has.
    known: Option<FileVersion>,
}

pub(crate) struct ModelFileWatcher {
    thread: LatestOnlyThread<Option<WatchedFile>>,
    path: Option<PathBuf>,
}

impl ModelFileWatcher {
    pub fn new(sender: CommandSender) -> Self {
        let thread = LatestOnlyThread::spawn(move |file: Option<WatchedFile>, job: &Job| {
            if let Some(file) = file {
                poll(file, job, &sender);
            }
        });
        Self { thread, path: None }
    }

    /// Watches `path` from now on, or nothing.
    pub fn watch(&mut self, path: Option<PathBuf>) {
        if self.path != path {
            let file = path.as_ref().map(|path| WatchedFile { path: path.clone(), known: FileVersion::of(path) });
            self.thread.submit(file);
            self.path = path;
        }
    }
}

fn poll(WatchedFile { path, mut known }: WatchedFile, job: &Job, sender: &CommandSender) {
    let mut previous = known;
    while job.is_wanted() {
        std::thread::sleep(POLL_INTERVAL);
        let current = FileVersion::of(&path);
        // An editor may be half-way through writing the file, so it must first stand still.
        let stands_still = current.is_some() && current == previous;
        previous = current;
        if stands_still && current != known && job.is_wanted() {
            known = current;
            sender.send(match guarded(|| model_in(&path)) {
                Ok(text) => Command::ModelFileChanged { path: path.clone(), text },
                Err(fault) => Command::report(fault),
            });
        }
    }
}
