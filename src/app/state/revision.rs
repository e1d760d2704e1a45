//! One entry of the undo history, and how it stands to the files on disk.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::base::ending;
use crate::scenario::{Scenario, View};

#[derive(Clone)]
pub(super) struct Revision {
    pub scenario: Scenario,
    /// The scenario as it was loaded: what a reset goes back to, and where the lesson starts.
    pub original: Arc<Scenario>,
    /// Undoing a load brings the earlier files back too, so Save never writes one scenario over another's file.
    files: Arc<Mutex<FileState>>,
}

/// The files of one loaded scenario, which all its revisions share.
pub(super) struct FileState {
    /// The `.ron` file that Save writes to.
    pub path: Option<PathBuf>,
    /// The `.model`, `.ode` or `.tex` file that the model follows.
    pub model_file: Option<PathBuf>,
    /// The id or the file that it was opened by, if any.
    pub opened: Option<PathBuf>,
    /// What can be had again from a file or a preset. `None` for work that was recovered after a crash.
    pub stored: Option<Scenario>,
}

impl Revision {
    pub fn new(scenario: Scenario, path: Option<&Path>) -> Self {
        let (scenario, original) = scenario.with_original();
        let path_ending_in =
            |endings: &[&str]| path.filter(|path| endings.contains(&ending(path).as_str())).map(Path::to_owned);
        let files = FileState {
            path: path_ending_in(&["ron"]),
            model_file: path_ending_in(&["model", "ode", "tex"]),
            opened: path.map(Path::to_owned),
            stored: Some(scenario.clone()),
        };
        Self { scenario, original: Arc::new(original), files: Arc::new(Mutex::new(files)) }
    }

    pub fn files(&self) -> MutexGuard<'_, FileState> {
        self.files.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The kind of file that a save proposes. The user may still type another ending.
#[derive(Clone, Copy)]
pub(crate) enum SaveFormat {
    Scenario,
    Model,
}

impl SaveFormat {
    pub fn ending(self) -> &'static str {
        match self {
            Self::Scenario => "ron",
            Self::Model => "model",
        }
    }
}

/// A scenario on its way to a file.
#[derive(Clone)]
pub(crate) struct SaveRequest {
    pub contents: Scenario,
    pub format: SaveFormat,
    /// The revision that is being saved. The user may have moved on by the time that it is written.
    pub(super) revision: Revision,
}

impl SaveRequest {
    /// Records that the contents have been written to `path`.
    pub fn mark_saved(self, path: PathBuf) {
        let mut files = self.revision.files();
        if Scenario::is_saved_as(&path) {
            files.path = Some(path);
            files.stored = Some(self.revision.scenario.clone());
            return;
        }
        files.model_file = Some(path);
        if files.path.is_none() {
            files.stored = Some(self.stored_in_model_file());
        }
    }

    /// A model's file holds no lesson, no data and no title but its own.
    fn stored_in_model_file(&self) -> Scenario {
        let saved = &self.revision.scenario;
        let title = if self.contents.title == saved.model.title { &saved.title } else { &saved.model.title };
        Scenario {
            title: title.clone(),
            lesson: Default::default(),
            view: View::of(&saved.model),
            draft: None,
            ..saved.clone()
        }
    }
}
