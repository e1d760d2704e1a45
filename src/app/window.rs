//! The `App`, which owns all the parts of the window.

use std::fs::File;
use std::path::PathBuf;
use std::sync::Arc;

use crossbeam_channel::Receiver;

use super::dialogs::Dialog;
use super::panels::{Drawer, Editor};
use super::services::{
    Autosave, CommandSender, DraftParser, FilePicker, FileService, FontSearch, LastState, LessonSurvey,
    ModelFileWatcher,
};
use super::stage::Stage;
use super::state::{Command, Document, ExportFormat, LessonProgress, LiveResults, Notice, NoticeTimer, StepTransition};
use super::widgets::style;
use crate::export::Export;
use crate::figure::Theme;
use crate::scenario::UserFolders;
use crate::worker::Wake;

pub(super) struct App {
    // The work, and what has been computed for it.
    pub document: Document,
    pub live: LiveResults,
    pub progress: LessonProgress,
    pub transition: Option<StepTransition>,
    pub last_export: Option<LastExport>,

    // The services, and their answers.
    pub files: FileService,
    pub autosave: Autosave,
    pub draft_parser: DraftParser,
    pub file_watcher: ModelFileWatcher,
    pub font_search: FontSearch,
    pub last_state: LastState,
    pub lesson_survey: LessonSurvey,
    pub inbox: Receiver<Command>,
    pub wake: Wake,

    // What is on screen.
    pub stage: Stage,
    pub editor: Editor,
    pub drawer: Drawer,
    pub dialog: Option<Dialog>,
    pub notice: Option<Notice>,
    pub notice_timer: NoticeTimer,
    pub shows_controls: bool,
    /// `None` until the user has chosen. It is then open where there is room.
    pub shows_drawer: Option<bool>,
    pub is_presenting: bool,

    // The window itself.
    /// The user has agreed to close.
    pub is_closing: bool,
    pub window_title: String,
    /// The widget that had the keyboard in the last frame.
    pub last_focused: Option<egui::Id>,
    /// Where each frame's time in milliseconds is written, for the benchmark.
    pub frame_log: Option<File>,
}

/// The choices that the next export begins from.
#[derive(Clone)]
pub(super) struct LastExport {
    pub figure: Export,
    pub format: ExportFormat,
}

impl App {
    /// Without `folders`, neither preferences nor unsaved work are kept.
    pub fn new(context: &egui::Context, document: Document, picker: FilePicker, folders: Option<UserFolders>) -> Self {
        style::install(context);
        let repainter = context.clone();
        let wake: Wake = Arc::new(move || repainter.request_repaint());
        let (sender, inbox) = CommandSender::channel(wake.clone());
        let live = LiveResults::new(wake.clone(), document.scenario());
        let mut app = Self {
            progress: LessonProgress::of(&document),
            document,
            live,
            transition: None,
            last_export: None,
            files: FileService::new(sender.clone(), picker),
            autosave: Autosave::new(folders, sender.clone()),
            draft_parser: DraftParser::new(sender.clone()),
            file_watcher: ModelFileWatcher::new(sender.clone()),
            font_search: FontSearch::new(sender),
            last_state: LastState::default(),
            lesson_survey: LessonSurvey::new(wake.clone()),
            inbox,
            wake,
            stage: Stage::default(),
            editor: Editor::default(),
            drawer: Drawer::default(),
            dialog: None,
            notice: None,
            notice_timer: NoticeTimer::default(),
            shows_controls: true,
            shows_drawer: None,
            is_presenting: false,
            is_closing: false,
            window_title: String::new(),
            last_focused: None,
            frame_log: std::env::var_os("TROPHIC_FRAME_LOG").and_then(|path| File::create(path).ok()),
        };
        style::set_theme(context, app.theme());
        if let Some(path) = app.document.path() {
            app.add_recent_file(path);
        }
        app
    }

    pub fn theme(&self) -> &'static Theme {
        if self.autosave.preferences().dark { &Theme::DARK } else { &Theme::LIGHT }
    }

    /// The scenario's title, unless that would give a hidden answer away.
    pub fn caption(&self) -> String {
        if self.progress.is_hidden() { self.document.scenario().model.title.clone() } else { self.document.caption() }
    }

    pub fn add_recent_file(&mut self, path: PathBuf) {
        self.autosave.change_preferences(move |preferences| preferences.remember(&path));
    }
}
