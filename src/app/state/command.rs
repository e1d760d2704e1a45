//! The one enum behind menus, buttons, keys and sliders. Background threads answer with it too.

use std::path::PathBuf;

use super::close_action::CloseAction;
use super::edit::Edit;
use super::file_request::{ExportRequest, FileRequest};
use super::notice::Notice;
use super::revision::SaveRequest;
use super::table_file::TableFile;
use crate::base::Fault;
use crate::data::{Overlay, ReadOptions, Unread};
use crate::figure::Fallback;
use crate::scenario::{AbandonedWork, Scenario, templates};

#[allow(clippy::large_enum_variant, reason = "only a few exist at a time")]
pub(crate) enum Command {
    // The scenario and its lesson.
    Edit(Edit),
    Undo,
    Redo,
    ResetAll,
    PinRun,
    /// Moves the sliders to a step of the lesson, or with `None` to its start.
    GoToStep(Option<usize>),
    /// Reveals what is hidden, or else takes the next step.
    NextStep,
    PreviousStep,
    StartLessonHere,
    ToggleAsking,
    ToggleLessonForm,

    // Closing the scenario, and recovering one.
    /// Loads the preset or the built-in model with this id.
    LoadPreset(&'static str),
    /// Asks first, if there is unsaved work.
    Close(CloseAction),
    CloseWithoutSaving(CloseAction),
    /// Offers to bring back the first of the list.
    OfferRecovery(Vec<AbandonedWork>),
    /// Deletes the first of the list, and offers the rest.
    DiscardRecovery(Vec<AbandonedWork>),

    // Files and the clipboard.
    Open,
    OpenTable,
    /// Shows what was understood of the table.
    ShowTable,
    /// Leaves that view open.
    ReadTableAgain(PathBuf, ReadOptions),
    OpenTypedPath,
    /// `then` is carried out once the file has been written.
    Save {
        then: Option<CloseAction>,
    },
    SaveAs,
    SaveModel,
    ShowExportDialog,
    ExportToFile(Box<ExportRequest>),
    ExportToClipboard(Box<ExportRequest>),
    /// Copies the figure that the export dialog would begin from.
    CopyFigure,
    CopyLatex,
    /// Has the path typed, as the system has no file dialog.
    AskForPath(FileRequest),
    UsePath(FileRequest, PathBuf),

    // Answers from background threads.
    DraftParsed {
        text: String,
        result: Result<Box<Scenario>, Fault>,
    },
    ModelFileChanged {
        path: PathBuf,
        text: String,
    },
    TableRead(Box<Overlay>, TableFile),
    TableRefused(Fault),
    /// The table can be read in more than one way.
    TableAmbiguous(PathBuf, Unread),
    Saved {
        save: Box<SaveRequest>,
        path: PathBuf,
        then: Option<CloseAction>,
    },
    FigureRendered(egui::ColorImage, Notice),
    FontsFound(Vec<Fallback>),

    // The window.
    ShowLibrary,
    ShowHelp,
    CloseDialog,
    Notify(Notice),
    DismissNotice,
    /// Reveals what is hidden, or else plays or pauses.
    TogglePlay,
    ToggleDark,
    ToggleControls,
    ToggleDrawer,
    ToggleEditor,
    TogglePresenting,
    ZoomText(TextZoom),
}

#[derive(Clone, Copy)]
pub(crate) enum TextZoom {
    Larger,
    Smaller,
    Usual,
}

impl Command {
    /// Opens the template with this index.
    pub fn new_model(template: usize) -> Self {
        let (_, text) = templates().nth(template).unwrap_or_default();
        match Scenario::of_text(text) {
            Ok(scenario) => Self::Close(CloseAction::New(Box::new(scenario))),
            Err(fault) => Self::report(fault),
        }
    }

    pub fn report(fault: Fault) -> Self {
        Self::Notify(Notice::Failed(fault))
    }

    /// Whether it keeps the sliders' values somewhere: in a file, a figure, a pin or a lesson.
    pub fn records_the_values(&self) -> bool {
        matches!(
            self,
            Self::Save { .. }
                | Self::SaveAs
                | Self::SaveModel
                | Self::ShowExportDialog
                | Self::CopyFigure
                | Self::PinRun
                | Self::StartLessonHere
                | Self::Close(_)
        )
    }
}

impl From<Edit> for Command {
    fn from(edit: Edit) -> Self {
        Self::Edit(edit)
    }
}
