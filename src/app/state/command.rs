//! Everything that the user can do, behind menus, buttons, keys and sliders alike.

use std::path::PathBuf;

use super::document::SaveRequest;
use crate::app::dialogs::dialog::Dialog;
use crate::app::dialogs::export::ExportDialog;
use crate::app::panels::controls;
use crate::app::panels::lesson::Glide;
use crate::app::services::files::{ExportRequest, FileRequest};
use crate::app::widgets::style;
use crate::app::{App, Notice};
use crate::base::{Fault, capitalised};
use crate::data::{Conventions, Overlay, Table, Unread};
use crate::export::{Export, Look, Snapshot};
use crate::figure::Fallback;
use crate::model::{Initial, Settings, Shape};
use crate::scenario::{AbandonedWork, Lesson, Preferences, Scenario, View};

/// A change to the scenario, which can be undone.
#[derive(Clone, Debug)]
pub(crate) enum Edit {
    Shape(usize, Shape),
    Initial(usize, Initial),
    Until(f64),
    Tolerance(f64),
    Settings(Settings),
    View(View),
    Title(String),
    Lesson(Lesson),
    /// The model's text.
    Draft(String),
}

/// What takes the scenario off the screen.
#[derive(Clone)]
pub(crate) enum CloseAction {
    Load(Box<Scenario>, Option<PathBuf>),
    Recover(Box<AbandonedWork>),
    /// With the editor open.
    New(Box<Scenario>),
    Quit,
}

pub(crate) enum Command {
    Edit(Edit),
    Undo,
    Redo,
    ResetAll,
    /// To a step of the lesson, or to its start.
    Glide(Option<usize>),
    /// One step on, or else back.
    Advance(bool),
    StartLessonHere,
    Pin,
    /// A preset's or a model's id.
    Choose(&'static str),
    /// Asks first, if there is unsaved work.
    Leave(CloseAction),
    Abandon(CloseAction),
    Offer(Vec<AbandonedWork>),
    /// The first of them.
    Discard(Vec<AbandonedWork>),
    /// A text from the editor, and its model or its fault.
    Read(String, Result<Box<Scenario>, Fault>),
    /// A model's file has this text now.
    Reloaded(PathBuf, String),
    Table(Table, Vec<String>),
    /// A table that can be read in two ways.
    Unclear(PathBuf, Unread),
    Open,
    OpenTable,
    OpenTyped,
    /// With what is waiting for it.
    Save(Option<CloseAction>),
    SaveAs,
    SaveModel,
    Saved(Box<SaveRequest>, PathBuf, Option<CloseAction>),
    Export,
    Exporting(Box<ExportRequest>),
    /// The figure that an export would begin from.
    CopyFigure,
    Copy(Box<ExportRequest>),
    Copied(egui::ColorImage, Notice),
    CopyLatex,
    /// No file dialog is to be had.
    AskForPath(FileRequest),
    Perform(FileRequest, PathBuf),
    Help,
    CloseDialog,
    Notify(Option<Notice>),
    AddFonts(Vec<Fallback>),
    TogglePlay,
    ToggleDark,
    ToggleControls,
    ToggleNotes,
    ToggleEditor,
    TogglePresenting,
    /// By so many steps. `None` goes back to the usual size.
    ZoomText(Option<f32>),
}

impl Command {
    fn records_the_values(&self) -> bool {
        use Command::{CopyFigure, Export, Leave, Pin, Save, SaveAs, SaveModel, StartLessonHere};
        matches!(self, Save(_) | SaveAs | SaveModel | Export | CopyFigure | Pin | StartLessonHere | Leave(_))
    }
}

impl From<Edit> for Command {
    fn from(change: Edit) -> Self {
        Self::Edit(change)
    }
}

impl App {
    pub(crate) fn apply(&mut self, context: &egui::Context, command: Command) {
        // Values on the way to a step are nobody's choice.
        if let Some(glide) = self.glide.take_if(|_| command.records_the_values()) {
            self.document.change(Edit::Settings(glide.to));
        }
        match command {
            Command::Edit(change) => {
                self.notice = None;
                self.glide = self.glide.take().filter(|_| matches!(change, Edit::View(_) | Edit::Title(_)));
                self.document.change(change);
            }
            Command::Undo | Command::Redo => {
                self.glide = None;
                if matches!(command, Command::Undo) { self.document.undo() } else { self.document.redo() }
            }
            Command::ResetAll => self.apply(context, Edit::Settings(self.document.original().settings.clone()).into()),
            Command::Glide(step) => {
                self.document.end_gesture();
                self.glide = Glide::new(&self.document, step);
                self.step = step;
            }
            Command::Advance(is_forwards) => {
                let place = self.step.map_or(0, |step| step + 1);
                let place = if is_forwards { place + 1 } else { place.saturating_sub(1) };
                self.apply(
                    context,
                    Command::Glide(place.min(self.document.scenario().lesson.steps.len()).checked_sub(1)),
                );
            }
            Command::StartLessonHere => self.document.start_here(),
            Command::Pin => {
                let Scenario { settings, mut view, .. } = self.document.scenario().clone();
                let pins = &mut view.companions.pins;
                pins.retain(|pin| !pin.has_values_of(&settings));
                pins.push(settings);
                pins.drain(..pins.len().saturating_sub(View::MOST_PINS));
                self.document.change(Edit::View(view));
            }
            Command::Choose(id) => match Scenario::open(id.as_ref()) {
                Ok(scenario) => self.apply(context, Command::Leave(CloseAction::Load(Box::new(scenario), None))),
                Err(fault) => self.notice = Some(Notice::Failed(fault)),
            },
            Command::Leave(leaving) if self.document.is_unsaved() => self.dialog = Some(Dialog::Unsaved(leaving)),
            Command::Leave(leaving) | Command::Abandon(leaving) => self.leave(context, leaving),
            Command::Offer(abandoned_work) => {
                if matches!(self.dialog, None | Some(Dialog::Recovery(_))) {
                    self.dialog = (!abandoned_work.is_empty()).then_some(Dialog::Recovery(abandoned_work));
                }
            }
            Command::Discard(mut abandoned_work) => {
                self.autosave.clear(abandoned_work.remove(0).recovery_file);
                self.apply(context, Command::Offer(abandoned_work));
            }
            Command::Read(text, _) if self.document.scenario().draft.as_ref() != Some(&text) => {}
            Command::Read(text, Err(fault)) => (self.editor.fault, self.editor.is_open) = (Some((text, fault)), true),
            Command::Read(_, Ok(edited)) => {
                self.glide = None;
                self.document.take_model(&edited);
            }
            Command::Reloaded(path, text) => {
                if self.document.model_file().as_ref() == Some(&path) && self.document.reload(text) {
                    self.notice = Some(Notice::Remark(format!(
                        "{} has changed, and was read again. Undo goes back.",
                        path.display()
                    )));
                }
            }
            Command::Table(table, remarks) => match Overlay::new(table, &self.document.scenario().model) {
                Ok(data) => {
                    let earlier = self.document.scenario().view.data.as_ref();
                    let loss = earlier.map(|data| {
                        format!("this table takes the place of {}. Undo brings that back.", data.table.name)
                    });
                    let words: Vec<String> =
                        loss.into_iter().chain(data.advice()).chain(remarks).map(|words| capitalised(&words)).collect();
                    (self.notice, self.shows_controls) =
                        ((!words.is_empty()).then(|| Notice::Remark(words.join("\n"))), true);
                    self.document
                        .change(Edit::View(View { data: Some(data), ..self.document.scenario().view.clone() }));
                }
                Err(fault) => self.notice = Some(Notice::Failed(fault)),
            },
            Command::Unclear(path, unread) => self.dialog = Some(Dialog::Unclear(path, unread)),
            Command::Open => self.files.ask(FileRequest::Open),
            Command::OpenTable => self.files.ask(FileRequest::OpenTable(Conventions::default())),
            Command::OpenTyped => self.dialog = Some(Dialog::for_path(FileRequest::Open)),
            Command::SaveModel => match &self.editor.fault {
                Some(_) => {
                    self.notice = Some(Notice::Failed(
                        Fault::new("the model has a fault")
                            .hint("mend it first, or save the scenario, which keeps the text as it is"),
                    ))
                }
                None => self.files.ask(FileRequest::Save(Box::new(self.document.saving("model")), None)),
            },
            Command::Save(then) => {
                self.dialog = None;
                let request = FileRequest::Save(Box::new(self.document.saving("ron")), then);
                match self.document.path() {
                    Some(path) => self.files.perform(request, path),
                    None => self.files.ask(request),
                }
            }
            Command::SaveAs => self.files.ask(FileRequest::Save(Box::new(self.document.saving("ron")), None)),
            Command::Saved(saving, path, then) => {
                self.notice = Some(Notice::Done(format!("Saved {}", path.display())));
                saving.done(path.clone());
                self.autosave.prefer(move |preferences| preferences.remember(&path));
                then.into_iter().for_each(|leaving| self.apply(context, Command::Leave(leaving)));
            }
            Command::Export => {
                let dialog =
                    ExportDialog::new(self.wanted(), controls::sweeps(&self.document), self.files.post.wake.clone());
                self.dialog = Some(Dialog::Export(Box::new(dialog)));
            }
            Command::Exporting(wanted) => {
                (self.dialog, self.last_export) = (None, Some((wanted.figure.clone(), wanted.ending)));
                self.files.ask(FileRequest::Export(wanted));
            }
            Command::CopyFigure => self.files.copy(self.wanted()),
            Command::Copy(wanted) => {
                (self.dialog, self.last_export) = (None, Some((wanted.figure.clone(), wanted.ending)));
                self.files.copy(*wanted);
            }
            Command::Copied(image, notice) => {
                context.copy_image(image);
                self.notice = Some(notice);
            }
            Command::CopyLatex => {
                context.copy_text(self.document.scenario().model.latex());
                self.notice = Some(Notice::Done("The equations are on the clipboard, as LaTeX".into()));
            }
            Command::AskForPath(request) => self.dialog = Some(Dialog::for_path(request)),
            Command::Perform(request, path) => {
                (self.dialog, self.notice) = (None, None);
                self.files.perform(request, path);
            }
            Command::Help => self.dialog = Some(Dialog::Help),
            Command::CloseDialog => self.dialog = None,
            Command::Notify(notice) => self.notice = notice,
            Command::AddFonts(fonts) => fonts.iter().for_each(|font| style::add_fallback(context, font)),
            Command::TogglePlay => self.stage.timeline.toggle(),
            Command::ToggleDark => {
                let dark = !self.autosave.preferences.dark;
                self.autosave.prefer(move |preferences| preferences.dark = dark);
                style::choose(context, self.theme());
            }
            Command::ToggleControls => self.shows_controls ^= true,
            Command::ToggleEditor => self.editor.is_open ^= true,
            Command::ToggleNotes => self.shows_notes ^= true,
            Command::TogglePresenting => {
                self.is_presenting ^= true;
                let Scenario { lesson, settings, .. } = self.document.scenario();
                self.step = lesson.step_at(settings).or(self.step.filter(|_| self.document.is_changed()));
                context.send_viewport_cmd(egui::ViewportCommand::Fullscreen(self.is_presenting));
            }
            Command::ZoomText(steps) => {
                let ([least, most], now) = (Preferences::TEXT_ZOOMS, self.autosave.preferences.text_zoom);
                let zoom = steps.map_or(1.0, |steps| ((10.0 * now + steps).round() / 10.0).clamp(least, most));
                self.autosave.prefer(move |preferences| preferences.text_zoom = zoom);
            }
        }
        self.live.follow(self.document.scenario());
        context.request_repaint();
    }

    /// What is on screen, in the size and the format of the last export.
    fn wanted(&self) -> ExportRequest {
        let (scenario, simulation) = (self.document.for_saving(), self.live.finished().cloned());
        let (usual, look) = (Export::of(&scenario), if self.theme().is_dark { Look::Dark } else { Look::Light });
        let (last, ending) = self.last_export.clone().unwrap_or((Export { look, ..usual.clone() }, "png"));
        let figure = Export {
            plots: usual.plots,
            title: usual.title,
            animation: usual.animation,
            zoom: self.stage.zoom.ranges(),
            ..last
        };
        let snapshot = Snapshot {
            simulation,
            findings: self.live.survey.finished(&scenario),
            span: self.stage.zoom.span(scenario.settings.until),
            cursor: self.stage.timeline.time,
            ..Snapshot::new(scenario)
        };
        ExportRequest { snapshot, figure, ending }
    }

    fn leave(&mut self, context: &egui::Context, leaving: CloseAction) {
        match leaving {
            CloseAction::Load(scenario, path) => {
                self.document.load(*scenario, path.as_deref());
                path.into_iter().for_each(|path| self.autosave.prefer(move |preferences| preferences.remember(&path)));
            }
            CloseAction::New(scenario) => {
                self.document.load(*scenario, None);
                self.editor.is_open = true;
            }
            CloseAction::Recover(abandoned) => {
                self.document.recover(abandoned.scenario);
                self.autosave.keep(Some(self.document.for_saving()));
                self.autosave.clear(abandoned.recovery_file);
            }
            CloseAction::Quit => {
                self.is_closing = true;
                self.autosave.keep(None);
                return context.send_viewport_cmd(egui::ViewportCommand::Close);
            }
        }
        self.stage.start_afresh();
        (self.dialog, self.notice, self.glide, self.step) = (None, None, None, None);
    }
}
