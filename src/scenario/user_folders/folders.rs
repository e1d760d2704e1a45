//! Where the preferences and the copies of unsaved work are kept.

use std::fs;
use std::path::{Path, PathBuf};

use super::preferences::Preferences;
use super::recovery::{AbandonedWork, RecoveryFile};
use crate::base::Fault;

#[derive(Clone, Debug)]
pub(crate) struct UserFolders {
    preferences_file: PathBuf,
    recovery_folder: PathBuf,
}

fn make_folder(folder: &Path) -> Result<(), Fault> {
    fs::create_dir_all(folder).map_err(|error| Fault::new(format!("cannot make {}: {error}", folder.display())))
}

impl UserFolders {
    /// The folders in which this system expects such files.
    pub fn of_user() -> Option<Self> {
        let folders = directories::ProjectDirs::from("", "", "trophic")?;
        let state = folders.state_dir().unwrap_or(folders.data_local_dir());
        Some(Self::at(folders.config_dir(), state))
    }

    pub fn at(configuration: &Path, state: &Path) -> Self {
        Self { preferences_file: configuration.join("preferences.ron"), recovery_folder: state.join("recovery") }
    }

    /// The stored preferences, or the defaults if there are none that can be read.
    pub fn preferences(&self) -> Preferences {
        Preferences::load(&self.preferences_file).unwrap_or_default()
    }

    /// Changes what is on the disk now, which another window may have written. A newer format is left alone.
    pub fn change_preferences(&self, change: impl FnOnce(&mut Preferences)) -> Result<(), Fault> {
        let mut preferences = self.preferences();
        if preferences.is_of_newer_format() {
            return Ok(());
        }
        change(&mut preferences);
        if let Some(folder) = self.preferences_file.parent() {
            make_folder(folder)?;
        }
        preferences.store(&self.preferences_file)
    }

    pub fn new_recovery_file(&self) -> Result<RecoveryFile, Fault> {
        let folder = &self.recovery_folder;
        make_folder(folder)?;
        RecoveryFile::new_in(folder)
            .map_err(|error| Fault::new(format!("cannot write in {}: {error}", folder.display())))
    }

    /// The work that other windows left behind, the latest first.
    pub fn abandoned_work(&self) -> Vec<AbandonedWork> {
        AbandonedWork::all_in(&self.recovery_folder)
    }
}
