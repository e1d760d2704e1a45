//! Copies of unsaved work.
//!
//! Each window writes its copy under a name of its own, and holds a lock beside it. The system frees
//! a lock however its process ends, so a copy whose lock can be taken has lost its window.

use std::cmp::Reverse;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::base::Fault;
use crate::scenario::definition::Scenario;

/// One window's place for its unsaved work.
pub(crate) struct RecoveryFile {
    path: PathBuf,
    _lock: File,
}

/// Work that a window left behind. No other window is offered it while this is held.
#[derive(Clone)]
pub(crate) struct AbandonedWork {
    pub scenario: Scenario,
    pub recovery_file: Arc<RecoveryFile>,
}

impl RecoveryFile {
    pub(super) fn new_in(folder: &Path) -> io::Result<Self> {
        let (lock, lock_path) =
            tempfile::Builder::new().prefix("window-").suffix(".lock").tempfile_in(folder)?.keep()?;
        lock.lock()?;
        Ok(Self { path: lock_path.with_extension("ron"), _lock: lock })
    }

    /// Takes the copy at `path` over, unless a window still holds its lock.
    fn take_over(path: PathBuf) -> Option<Self> {
        let lock = File::options().append(true).create(true).open(path.with_extension("lock")).ok()?;
        lock.try_lock().ok()?;
        Some(Self { path, _lock: lock })
    }

    pub fn keep(&self, scenario: &Scenario) -> Result<(), Fault> {
        scenario.save(&self.path)
    }

    pub fn clear(&self) {
        for ending in ["ron", "lock"] {
            fs::remove_file(self.path.with_extension(ending)).ok();
        }
    }
}

impl AbandonedWork {
    /// The abandoned work in `folder`, the latest first. A copy that cannot be read stays where it is.
    pub(super) fn all_in(folder: &Path) -> Vec<Self> {
        let Ok(entries) = fs::read_dir(folder) else {
            return Vec::new();
        };
        let paths = entries.filter_map(Result::ok).map(|entry| entry.path());
        let mut copies: Vec<PathBuf> = paths.filter(|path| Scenario::is_saved_as(path)).collect();
        copies.sort_by_cached_key(|path| Reverse(fs::metadata(path).and_then(|file| file.modified()).ok()));
        copies.into_iter().filter_map(Self::at).collect()
    }

    fn at(path: PathBuf) -> Option<Self> {
        let recovery_file = RecoveryFile::take_over(path)?;
        let scenario = Scenario::open_file(&recovery_file.path).ok()?;
        Some(Self { scenario, recovery_file: Arc::new(recovery_file) })
    }
}
