//! Carries out each [`Command`]. This is the one place where the document changes.

use std::path::{Path, PathBuf};

use egui::{Context, ViewportCommand};

use super::dialogs::{Dialog, ExportDialog, Library, PathDialog, TableDialog};
use super::state::{CloseAction, Command, Edit, ExportFormat, ExportRequest, FileRequest, LessonProgress, Notice};
use super::state::{SaveFormat, SaveRequest, StepTransition, TableFile, TextZoom, slider_sweeps};
use super::widgets::style;
use super::window::{App, LastExport};
use crate::base::Fault;
use crate::data::{Overlay, ReadOptions};
use crate::export::{Export, Look, Snapshot};
use crate::scenario::{AbandonedWork, Preferences, Scenario, View};

impl App {
    pub(super) fn apply(&mut self, context: &Context, command: Command) {
        // Values on the way to a step are nobody's choice, so the sliders jump to the step first.
        if command.records_the_values()
            && let Some(transition) = self.transition.take()
        {
            self.document.edit(Edit::Settings(transition.target));
        }
        self.dispatch(context, command);
        self.live.request_run(self.document.scenario());
        context.request_repaint();
    }

    fn dispatch(&mut self, context: &Context, command: Command) {
        match command {
            Command::Edit(edit) => self.edit(edit),
            Command::Undo => {
                self.transition = None;
                self.document.undo();
            }
            Command::Redo => {
                self.transition = None;
                self.document.redo();
            }
            Command::ResetAll => self.edit(Edit::Settings(self.document.original().settings.clone())),
            Command::PinRun => self.pin_run(),
            Command::GoToStep(step) => self.go_to_step(step),
            Command::NextStep | Command::TogglePlay if self.progress.is_hidden() => self.progress.reveal(),
            Command::ToggleAsking => self.progress.toggle_asking(),
            Command::ToggleLessonForm => self.toggle_lesson_form(),
            Command::NextStep => self.go_to_page(self.page() + 1),
            Command::PreviousStep => self.go_to_page(self.page().saturating_sub(1)),
            Command::StartLessonHere => self.document.start_lesson_here(),

            Command::LoadPreset(id) => self.load_preset(context, id),
            Command::Close(action) if self.would_lose_work(&action) => self.dialog = Some(Dialog::Unsaved(action)),
            Command::Close(action) | Command::CloseWithoutSaving(action) => self.close(context, action),
            Command::OfferRecovery(abandoned) => self.offer_recovery(abandoned),
            Command::DiscardRecovery(mut abandoned) => {
                self.autosave.remove_recovery_file(abandoned.remove(0).recovery_file);
                self.offer_recovery(abandoned);
            }

            Command::Open => self.files.pick_path(FileRequest::Open),
            Command::OpenTable => self.files.pick_path(FileRequest::OpenTable(ReadOptions::default())),
            Command::ShowTable => self.dialog = Some(Dialog::Table(TableDialog::default().into())),
            Command::ReadTableAgain(path, options) => {
                self.files.perform(FileRequest::OpenTable(options), path, &self.document.scenario().model);
            }
            Command::OpenTypedPath => self.dialog = Some(Dialog::Path(PathDialog::new(FileRequest::Open))),
            Command::Save { then } => self.save(then),
            Command::SaveAs => self.files.pick_path(self.save_request(SaveFormat::Scenario, None)),
            Command::SaveModel => self.save_model(),
            Command::ShowExportDialog => self.show_export_dialog(),
            Command::ExportToFile(request) => {
                self.accept_export(&request);
                self.files.pick_path(FileRequest::Export(request));
            }
            Command::ExportToClipboard(request) => {
                self.accept_export(&request);
                self.files.export_to_clipboard(*request);
            }
            Command::CopyFigure => self.files.export_to_clipboard(self.export_request()),
            Command::CopyLatex => {
                context.copy_text(self.document.scenario().model.latex());
                self.notice = Some(Notice::Done("The equations are on the clipboard, as LaTeX".into()));
            }
            Command::AskForPath(request) => self.dialog = Some(Dialog::Path(PathDialog::new(request))),
            Command::UsePath(request, path) => {
                self.dialog = None;
                self.notice = None;
                self.files.perform(request, path, &self.document.scenario().model);
            }

            Command::DraftParsed { text, result } => self.take_parsed_draft(text, result),
            Command::ModelFileChanged { path, text } => self.reload_model(&path, text),
            Command::TableRead(overlay, file) => self.add_table(*overlay, file),
            Command::TableRefused(fault) => match &mut self.dialog {
                Some(Dialog::Table(dialog)) => dialog.refusal = Some(fault),
                _ => self.notice = Some(Notice::Failed(fault)),
            },
            Command::TableAmbiguous(path, unread) => self.dialog = Some(Dialog::AmbiguousTable(path, unread)),
            Command::Saved { save, path, then } => self.finish_save(context, *save, path, then),
            Command::FigureRendered(image, notice) => {
                context.copy_image(image);
                self.notice = Some(notice);
            }
            Command::FontsFound(fonts) => {
                for font in &fonts {
                    style::add_fallback_font(context, font);
                }
            }

            Command::ShowLibrary => {
                let library = Library::new(&self.document.scenario().title, self.wake.clone());
                self.dialog = Some(Dialog::Library(library));
            }
            Command::ShowHelp => self.dialog = Some(Dialog::Help),
            Command::CloseDialog => self.dialog = None,
            Command::Notify(notice) => self.notice = Some(notice),
            Command::DismissNotice => self.notice = None,
            Command::TogglePlay => self.stage.timeline.toggle_play(),
            Command::ToggleDark => self.toggle_dark(context),
            Command::ToggleControls => self.shows_controls = !self.shows_controls,
            Command::ToggleDrawer => self.toggle_drawer(context),
            Command::ToggleEditor => self.editor.is_open = !self.editor.is_open,
            Command::TogglePresenting => self.toggle_presenting(context),
            Command::ZoomText(zoom) => self.zoom_text(zoom),
        }
    }
}

/// The scenario and its lesson.
impl App {
    fn edit(&mut self, edit: Edit) {
        self.notice = None;
        if edit.interrupts_transition() {
            self.transition = None;
        }
        self.document.edit(edit);
    }

    fn pin_run(&mut self) {
        let scenario = self.document.scenario();
        let mut view = scenario.view.clone();
        let pins = &mut view.companions.pins;
        pins.retain(|pin| !pin.has_values_of(&scenario.settings));
        pins.push(scenario.settings.clone());
        pins.drain(..pins.len().saturating_sub(View::MOST_PINS));
        self.document.edit(Edit::View(view));
    }

    fn go_to_step(&mut self, step: Option<usize>) {
        self.document.end_gesture();
        self.transition = StepTransition::new(&self.document, step);
        self.progress.take_step(&self.document, step);
    }

    /// The lesson's start is page 0, and its steps follow.
    fn page(&self) -> usize {
        self.progress.step.map_or(0, |step| step + 1)
    }

    fn go_to_page(&mut self, page: usize) {
        let last_page = self.document.scenario().lesson.steps.len();
        if page <= last_page && last_page > 0 {
            self.go_to_step(page.checked_sub(1));
        }
    }

    fn take_parsed_draft(&mut self, text: String, result: Result<Box<Scenario>, Fault>) {
        let is_outdated = self.document.scenario().draft.as_ref() != Some(&text);
        if is_outdated {
            return;
        }
        match result {
            Ok(parsed) => {
                self.transition = None;
                self.document.adopt_model(&parsed);
            }
            Err(fault) => self.editor.reject(text, fault),
        }
    }

    fn reload_model(&mut self, path: &Path, text: String) {
        if self.document.model_file().as_deref() == Some(path) && self.document.reload_model(text) {
            let words = format!("{} has changed, and was read again. Undo goes back.", path.display());
            self.notice = Some(Notice::Remark(words));
        }
    }

    fn add_table(&mut self, overlay: Overlay, file: TableFile) {
        let view = &self.document.scenario().view;
        let replaced = match &self.dialog {
            Some(Dialog::Table(read_before)) => read_before.replaced.clone(),
            _ => view.data.as_ref().map(|earlier| earlier.table.name.clone()),
        };
        self.dialog = Some(Dialog::Table(TableDialog::of_file(file, replaced).into()));
        self.shows_controls = true;
        self.edit(Edit::View(View { data: Some(overlay), ..view.clone() }));
    }
}

/// Closing the scenario, and recovering one.
impl App {
    fn would_lose_work(&self, action: &CloseAction) -> bool {
        let can_be_undone = !matches!(action, CloseAction::Quit);
        self.document.is_unsaved() && !(can_be_undone && self.document.is_nudged_preset())
    }

    fn load_preset(&mut self, context: &Context, id: &'static str) {
        match Scenario::open(id.as_ref()) {
            Ok(scenario) => {
                let load = CloseAction::LoadPreset { scenario: Box::new(scenario), id };
                self.apply(context, Command::Close(load));
            }
            Err(fault) => self.notice = Some(Notice::Failed(fault)),
        }
    }

    fn close(&mut self, context: &Context, action: CloseAction) {
        match action {
            CloseAction::Load { scenario, path } => {
                self.document.load(*scenario, Some(&path));
                self.add_recent_file(path);
            }
            CloseAction::LoadPreset { scenario, id } => self.document.load(*scenario, Some(id.as_ref())),
            CloseAction::New(scenario) => {
                self.document.load(*scenario, None);
                self.editor.is_open = true;
            }
            CloseAction::Recover(abandoned) => {
                self.document.recover(abandoned.scenario);
                self.autosave.set_unsaved_work(Some(self.document.for_saving()));
                self.autosave.remove_recovery_file(abandoned.recovery_file);
            }
            CloseAction::Quit => {
                self.is_closing = true;
                self.autosave.set_unsaved_work(None);
                context.send_viewport_cmd(ViewportCommand::Close);
                return;
            }
        }
        self.stage.start_afresh();
        self.dialog = None;
        self.notice = None;
        self.transition = None;
        self.progress = LessonProgress::of(&self.document);
        self.drawer.is_writing = false;
    }

    /// The offer never pushes another kind of dialog aside.
    fn offer_recovery(&mut self, abandoned: Vec<AbandonedWork>) {
        if matches!(self.dialog, None | Some(Dialog::Recovery(_))) {
            self.dialog = if abandoned.is_empty() { None } else { Some(Dialog::Recovery(abandoned)) };
        }
    }
}

/// Saving and exporting.
impl App {
    fn save_request(&self, format: SaveFormat, then: Option<CloseAction>) -> FileRequest {
        FileRequest::Save { save: Box::new(self.document.save_request(format)), then }
    }

    fn save(&mut self, then: Option<CloseAction>) {
        self.dialog = None;
        let request = self.save_request(SaveFormat::Scenario, then);
        match self.document.path() {
            Some(path) => self.files.perform(request, path, &self.document.scenario().model),
            None => self.files.pick_path(request),
        }
    }

    fn save_model(&mut self) {
        if self.editor.rejected_text().is_some() {
            let hint = "mend it first, or save the scenario, which keeps the text as it is";
            self.notice = Some(Notice::Failed(Fault::new("the model has a fault").hint(hint)));
        } else {
            self.files.pick_path(self.save_request(SaveFormat::Model, None));
        }
    }

    fn finish_save(&mut self, context: &Context, save: SaveRequest, path: PathBuf, then: Option<CloseAction>) {
        self.notice = Some(Notice::Done(format!("Saved {}", path.display())));
        save.mark_saved(path.clone());
        self.add_recent_file(path);
        if let Some(action) = then {
            self.apply(context, Command::Close(action));
        }
    }

    fn show_export_dialog(&mut self) {
        let dialog = ExportDialog::new(self.export_request(), slider_sweeps(&self.document), self.wake.clone());
        self.dialog = Some(Dialog::Export(Box::new(dialog)));
    }

    /// Closes the export dialog, and keeps its choices for the next time.
    fn accept_export(&mut self, request: &ExportRequest) {
        self.dialog = None;
        self.last_export = Some(LastExport { figure: request.figure.clone(), format: request.format });
    }

    /// What is on screen, in the size and the format of the last export.
    pub(super) fn export_request(&self) -> ExportRequest {
        let scenario = self.document.for_saving();
        let usual = Export::of(&scenario);
        let last = self.last_export.clone().unwrap_or_else(|| {
            let look = if self.theme().is_dark { Look::Dark } else { Look::Light };
            LastExport { figure: Export { look, ..usual.clone() }, format: ExportFormat::Png }
        });
        let figure = Export {
            plots: usual.plots,
            title: usual.title,
            animation: usual.animation,
            zoom: self.stage.zoom.ranges(),
            ..last.figure
        };
        let snapshot = Snapshot {
            simulation: self.live.finished().cloned(),
            findings: self.live.findings().for_export(&scenario),
            span: self.stage.zoom.span(&scenario.view, scenario.settings.until),
            cursor: self.stage.timeline.time,
            lesson_axes: self.lesson_survey.axes().cloned(),
            ..Snapshot::new(scenario)
        };
        ExportRequest { snapshot, figure, format: last.format }
    }
}

/// The look of the window.
impl App {
    fn toggle_dark(&mut self, context: &Context) {
        let dark = !self.autosave.preferences().dark;
        self.autosave.change_preferences(move |preferences| preferences.dark = dark);
        style::set_theme(context, self.theme());
    }

    fn toggle_drawer(&mut self, context: &Context) {
        self.shows_drawer = Some(self.drawer.is_writing || !self.is_drawer_open(context));
        self.drawer.is_writing = false;
        self.make_way_for_drawer();
    }

    fn toggle_lesson_form(&mut self) {
        self.drawer.is_writing = !self.drawer.is_writing;
        self.make_way_for_drawer();
        // The file is to open where the lesson starts.
        let Scenario { lesson, settings, .. } = self.document.scenario();
        if !self.drawer.is_writing && lesson.step_at(settings).is_some() {
            self.go_to_step(None);
        }
    }

    fn make_way_for_drawer(&mut self) {
        self.editor.is_open = false;
        self.stage.maximised = None;
    }

    fn toggle_presenting(&mut self, context: &Context) {
        self.is_presenting = !self.is_presenting;
        context.send_viewport_cmd(ViewportCommand::Fullscreen(self.is_presenting));
    }

    fn zoom_text(&mut self, change: TextZoom) {
        let [least, most] = Preferences::TEXT_ZOOMS;
        let now = self.autosave.preferences().text_zoom;
        let moved_by_tenths = |tenths: f32| ((10.0 * now + tenths).round() / 10.0).clamp(least, most);
        let zoom = match change {
            TextZoom::Larger => moved_by_tenths(1.0),
            TextZoom::Smaller => moved_by_tenths(-1.0),
            TextZoom::Usual => 1.0,
        };
        self.autosave.change_preferences(move |preferences| preferences.text_zoom = zoom);
    }
}
