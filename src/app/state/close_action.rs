//! The actions that would lose unsaved work.

use std::path::PathBuf;

use crate::scenario::{AbandonedWork, Scenario};

/// What closes the scenario on screen. It waits while the user is asked whether to save first.
#[derive(Clone)]
pub(crate) enum CloseAction {
    /// Shows the scenario from the file at `path`.
    Load {
        scenario: Box<Scenario>,
        path: PathBuf,
    },
    LoadPreset {
        scenario: Box<Scenario>,
        id: &'static str,
    },
    /// Brings back the work of a window that crashed.
    Recover(Box<AbandonedWork>),
    /// Shows a template, with the editor open.
    New(Box<Scenario>),
    Quit,
}
