//! What trophic keeps between starts: preferences, and a copy of unsaved work.
//!
//! Each window writes its copy under a name of its own, and holds a lock beside it. The system frees
//! a lock however its process ends, so a copy whose lock can be taken has lost its window.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::base::{Fault, read_source, write_whole};
use crate::scenario::Scenario;

const PREFERENCES_VERSION: u32 = 1;
const MOST_RECENT: usize = 10;

#[derive(Clone, Debug)]
pub(crate) struct UserFolders {
    preferences: PathBuf,
    recovery: PathBuf,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Preferences {
    format: u32,
    pub dark: bool,
    pub text_zoom: f32,
    /// The latest first.
    pub recent: Vec<PathBuf>,
}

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

impl Default for Preferences {
    fn default() -> Self {
        Self { format: PREFERENCES_VERSION, dark: false, text_zoom: 1.0, recent: Vec::new() }
    }
}

impl Preferences {
    pub const TEXT_ZOOMS: [f32; 2] = [0.7, 2.0];

    pub fn remember(&mut self, path: &Path) {
        // A name that is not Unicode cannot be written down.
        if let Some(path) = std::path::absolute(path).ok().filter(|path| path.to_str().is_some()) {
            self.recent.retain(|known| *known != path);
            self.recent.insert(0, path);
            self.recent.truncate(MOST_RECENT);
        }
    }
}

fn make_folder(folder: &Path) -> Result<(), Fault> {
    fs::create_dir_all(folder).map_err(|error| Fault::new(format!("cannot make {}: {error}", folder.display())))
}

impl UserFolders {
    /// Where this system expects such files.
    pub fn of_user() -> Option<Self> {
        let folders = directories::ProjectDirs::from("", "", "trophic")?;
        let state = folders.state_dir().unwrap_or(folders.data_local_dir());
        Some(Self::at(folders.config_dir(), state))
    }

    pub fn at(configuration: &Path, state: &Path) -> Self {
        Self { preferences: configuration.join("preferences.ron"), recovery: state.join("recovery") }
    }

    fn stored(&self) -> Option<Preferences> {
        ron::from_str(&read_source(&self.preferences).ok()?.text).ok()
    }

    /// The defaults, if there are none that can be read.
    pub fn preferences(&self) -> Preferences {
        let (stored, [least, most]) = (self.stored().unwrap_or_default(), Preferences::TEXT_ZOOMS);
        Preferences {
            text_zoom: Some(stored.text_zoom).filter(|zoom| (least..=most).contains(zoom)).unwrap_or(1.0),
            ..stored
        }
    }

    /// Changes what is on the disk now, which another window may have written. A newer format is left alone.
    pub fn change_preferences(&self, change: impl FnOnce(&mut Preferences)) -> Result<(), Fault> {
        let mut preferences = self.preferences();
        if preferences.format > PREFERENCES_VERSION {
            return Ok(());
        }
        change(&mut preferences);
        let text = ron::ser::to_string_pretty(&preferences, Default::default())
            .map_err(|error| Fault::new(error.to_string()))?;
        self.preferences.parent().map_or(Ok(()), make_folder)?;
        write_whole(&self.preferences, |file| Ok(writeln!(file, "{text}")?))
    }

    pub fn new_recovery_file(&self) -> Result<RecoveryFile, Fault> {
        make_folder(&self.recovery)?;
        let claim = || -> std::io::Result<RecoveryFile> {
            let (lock, path) =
                tempfile::Builder::new().prefix("window-").suffix(".lock").tempfile_in(&self.recovery)?.keep()?;
            lock.lock()?;
            Ok(RecoveryFile { path: path.with_extension("ron"), _lock: lock })
        };
        claim().map_err(|error| Fault::new(format!("cannot write in {}: {error}", self.recovery.display())))
    }

    /// The latest first. A copy that cannot be read stays where it is.
    pub fn abandoned_work(&self) -> Vec<AbandonedWork> {
        let mut copies: Vec<PathBuf> =
            fs::read_dir(&self.recovery).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
        copies.retain(|path| Scenario::is_saved_as(path));
        copies.sort_by_cached_key(|path| std::cmp::Reverse(fs::metadata(path).and_then(|file| file.modified()).ok()));
        let abandoned = |path: PathBuf| {
            let lock = File::options().append(true).create(true).open(path.with_extension("lock")).ok()?;
            lock.try_lock().ok()?;
            Some(AbandonedWork {
                scenario: Scenario::open_file(&path).ok()?,
                recovery_file: Arc::new(RecoveryFile { path, _lock: lock }),
            })
        };
        copies.into_iter().filter_map(abandoned).collect()
    }
}

impl RecoveryFile {
    pub fn keep(&self, scenario: &Scenario) -> Result<(), Fault> {
        scenario.save(&self.path)
    }

    pub fn clear(&self) {
        for ending in ["ron", "lock"] {
            fs::remove_file(self.path.with_extension(ending)).ok();
        }
    }
}
