//! The system's file dialog, behind a function that the tests can replace.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::app::state::FileRequest;
use crate::data;

/// rfd answers a missing dialog as it does a cancelled one, but sooner than a person could.
const QUICKEST_CANCEL: Duration = Duration::from_millis(700);
/// Scenarios, models, and the figures that carry their scenario.
const SCENARIO_ENDINGS: [&str; 6] = ["ron", "model", "ode", "tex", "png", "svg"];

pub(crate) enum PickerAnswer {
    Chosen(PathBuf),
    Cancelled,
    /// The system has no file dialog.
    Unavailable,
}

/// Shows a file dialog and waits for it.
pub(crate) type FilePicker = Arc<dyn Fn(&FileRequest) -> PickerAnswer + Send + Sync>;

pub(crate) fn system_picker() -> FilePicker {
    Arc::new(|request| {
        let opened = Instant::now();
        match show_dialog(request) {
            Some(path) => PickerAnswer::Chosen(path),
            None if opened.elapsed() < QUICKEST_CANCEL => PickerAnswer::Unavailable,
            None => PickerAnswer::Cancelled,
        }
    })
}

fn show_dialog(request: &FileRequest) -> Option<PathBuf> {
    let dialog = rfd::FileDialog::new().set_title(request.verb());
    match request {
        FileRequest::Open => {
            let endings = [&SCENARIO_ENDINGS[..], &data::ENDINGS].concat();
            dialog.add_filter("All that trophic opens", &endings).pick_file()
        }
        FileRequest::OpenTable(_) => dialog.add_filter("Tables", &data::ENDINGS).pick_file(),
        FileRequest::Save { .. } | FileRequest::Export(_) => {
            let ending = request.ending()?;
            dialog.add_filter(ending, &[ending]).set_file_name(request.suggested_name()).save_file()
        }
    }
}
