//! Dialogs, opening, saving and exporting, all off the window's thread.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::sync::{Arc, Weak};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, Sender};

use crate::app::state::command::CloseAction;
use crate::app::state::document::SaveRequest;
use crate::app::{Command, Notice};
use crate::base::{Fault, capitalised, ending};
use crate::data;
use crate::data::{Conventions, Table};
use crate::export::{Export, Snapshot};
use crate::scenario::Scenario;
use crate::worker::{Wake, guarded};

/// What a path is needed for.
#[derive(Clone)]
pub(crate) enum FileRequest {
    Open,
    OpenTable(Conventions),
    /// With what was waiting for it.
    Save(Box<SaveRequest>, Option<CloseAction>),
    Export(Box<ExportRequest>),
}

/// An export, as things stood when it was asked for.
#[derive(Clone)]
pub(crate) struct ExportRequest {
    pub snapshot: Snapshot,
    pub figure: Export,
    pub ending: &'static str,
}

/// An export that is under way.
pub(crate) struct ExportTask {
    pub words: String,
    thousandths: AtomicU32,
    is_cancelled: AtomicBool,
}

pub(crate) enum PickerAnswer {
    Chosen(PathBuf),
    Cancelled,
    Unavailable,
}

/// Shows a file dialog and waits for it.
pub(crate) type FilePicker = Arc<dyn Fn(&FileRequest) -> PickerAnswer + Send + Sync>;

/// How a thread has the window carry out a command.
#[derive(Clone)]
pub(crate) struct CommandSender {
    outbox: Sender<Command>,
    pub wake: Wake,
}

impl CommandSender {
    pub fn send(&self, command: Command) {
        if self.outbox.send(command).is_ok() {
            (self.wake)();
        }
    }

    /// Sends what `work` comes to, from a thread of its own.
    pub fn spawn(&self, work: impl FnOnce() -> Result<Command, Fault> + Send + 'static) -> JoinHandle<()> {
        let post = self.clone();
        thread::spawn(move || {
            post.send(guarded(work).unwrap_or_else(|fault| Command::Notify(Some(Notice::Failed(fault)))))
        })
    }
}

impl ExportTask {
    pub fn share(&self) -> f32 {
        self.thousandths.load(Ordering::Relaxed) as f32 / 1000.0
    }

    pub fn cancel(&self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
    }

    /// Notes the share that is done, and says whether to go on.
    fn report(&self, share: f32, wake: &Wake) -> bool {
        let now = (1000.0 * share) as u32;
        if self.thousandths.fetch_max(now, Ordering::Relaxed) < now {
            wake();
        }
        !self.is_cancelled.load(Ordering::Relaxed)
    }
}

pub(crate) fn system_picker() -> FilePicker {
    // rfd answers a missing dialog as it does a cancelled one, but sooner than a person could.
    const QUICKEST_CANCEL: Duration = Duration::from_millis(700);
    Arc::new(|request| {
        let (asked, dialog) = (Instant::now(), rfd::FileDialog::new().set_title(request.verb()));
        let path = match request.ending() {
            Some(ending) => dialog.add_filter(ending, &[ending]).set_file_name(request.suggested_name()).save_file(),
            None if matches!(request, FileRequest::OpenTable(_)) => {
                dialog.add_filter("Tables", &data::ENDINGS).pick_file()
            }
            None => dialog
                .add_filter(
                    "All that trophic opens",
                    &[&["ron", "model", "ode", "png", "svg"][..], &data::ENDINGS].concat(),
                )
                .pick_file(),
        };
        path.map_or(
            if asked.elapsed() < QUICKEST_CANCEL { PickerAnswer::Unavailable } else { PickerAnswer::Cancelled },
            PickerAnswer::Chosen,
        )
    })
}

impl FileRequest {
    pub fn verb(&self) -> &'static str {
        match self {
            Self::Open | Self::OpenTable(_) => "Open",
            Self::Save(..) => "Save",
            Self::Export(_) => "Export",
        }
    }

    /// Of the file that it writes.
    pub fn ending(&self) -> Option<&'static str> {
        match self {
            Self::Open | Self::OpenTable(_) => None,
            Self::Save(saving, _) => Some(saving.ending),
            Self::Export(wanted) => Some(wanted.ending),
        }
    }

    pub fn suggested_name(&self) -> String {
        let scenario = match self {
            Self::Open | Self::OpenTable(_) => return String::new(),
            Self::Save(saving, _) => &saving.written,
            Self::Export(wanted) => &wanted.snapshot.scenario,
        };
        format!("{}.{}", scenario.model_id.as_deref().unwrap_or("scenario"), self.ending().unwrap_or_default())
    }

    /// `path`, with the ending added if it has none.
    pub fn completed(&self, path: &Path) -> PathBuf {
        // What follows the dot in "Lesson 1.2" is part of the name.
        let typed = ending(path);
        let has_ending = (1..=5).contains(&typed.len()) && typed.chars().all(|c| c.is_ascii_alphabetic());
        self.ending()
            .filter(|_| !has_ending)
            .map_or_else(|| path.to_owned(), |ending| path.with_added_extension(ending))
    }
}

fn done(words: &str, warning: Option<String>) -> Notice {
    warning.map_or(Notice::Done(words.to_owned()), |warning| Notice::Remark(format!("{words}, but {warning}")))
}

pub(crate) struct FileService {
    pub post: CommandSender,
    picker: FilePicker,
    is_asking: Arc<AtomicBool>,
    inbox: Receiver<Command>,
    /// The saves under way, each waiting for the one before, so the last asked is the last written.
    saving: Option<JoinHandle<()>>,
    exports: Vec<Weak<ExportTask>>,
}

impl FileService {
    pub fn new(wake: Wake, picker: FilePicker) -> Self {
        let (outbox, inbox) = crossbeam_channel::unbounded();
        Self {
            post: CommandSender { outbox, wake },
            picker,
            is_asking: Arc::default(),
            inbox,
            saving: None,
            exports: Vec::new(),
        }
    }

    /// What the threads have to say.
    pub fn finished(&self) -> Vec<Command> {
        self.inbox.try_iter().collect()
    }

    pub fn exports(&self) -> Vec<Arc<ExportTask>> {
        self.exports.iter().filter_map(Weak::upgrade).collect()
    }

    pub fn ask(&self, request: FileRequest) {
        if self.is_asking.swap(true, Ordering::Relaxed) {
            return;
        }
        let (picker, is_asking) = (self.picker.clone(), self.is_asking.clone());
        self.post.spawn(move || {
            let pick = guarded(|| Ok(picker(&request))).unwrap_or(PickerAnswer::Unavailable);
            is_asking.store(false, Ordering::Relaxed);
            Ok(match pick {
                // The dialog asked about replacing the name as typed, not the one with its ending.
                PickerAnswer::Chosen(path) if request.completed(&path) != path && request.completed(&path).exists() => {
                    let fault = Fault::new(format!("{} is already there", request.completed(&path).display()));
                    return Err(fault.hint("to replace it, choose it with its ending"));
                }
                PickerAnswer::Chosen(path) => {
                    let path = request.completed(&path);
                    Command::Perform(request, path)
                }
                PickerAnswer::Cancelled => Command::Notify(None),
                PickerAnswer::Unavailable => Command::AskForPath(request),
            })
        });
    }

    /// `work` is told of the progress, and can be cancelled.
    fn export(
        &mut self,
        words: String,
        work: impl FnOnce(&(dyn Fn(f32) -> bool + Sync)) -> Result<Command, Fault> + Send + 'static,
    ) {
        let task = Arc::new(ExportTask { words, thousandths: AtomicU32::new(0), is_cancelled: AtomicBool::new(false) });
        self.exports.retain(|task| task.strong_count() > 0);
        self.exports.push(Arc::downgrade(&task));
        let wake = self.post.wake.clone();
        self.post.spawn(move || match work(&|share| task.report(share, &wake)) {
            Err(fault) if fault.is_cancelled() => Ok(Command::Notify(Some(done(&capitalised(&fault.message), None)))),
            result => result,
        });
    }

    pub fn copy(&mut self, ExportRequest { mut snapshot, figure, .. }: ExportRequest) {
        self.export("Drawing the figure".into(), move |progress| {
            let picture = figure.picture(&mut snapshot, None, &|| progress(0.0))?;
            let image = egui::ColorImage::from_rgba_unmultiplied(picture.size.map(|side| side as usize), &picture.rgba);
            Ok(Command::Copied(image, done("The figure is on the clipboard", picture.warning)))
        });
    }

    pub fn perform(&mut self, request: FileRequest, path: PathBuf) {
        match request {
            FileRequest::Open if data::ENDINGS.contains(&ending(&path).as_str()) => {
                self.perform(FileRequest::OpenTable(Conventions::default()), path)
            }
            FileRequest::OpenTable(conventions) => {
                self.post.spawn(move || match Table::read(&path, conventions) {
                    Ok((table, remarks)) => Ok(Command::Table(table, remarks)),
                    Err(unread) if unread.readings.is_empty() => Err(*unread.fault),
                    Err(unread) => Ok(Command::Unclear(path, unread)),
                });
            }
            FileRequest::Open => {
                self.post.spawn(move || {
                    Ok(Command::Leave(CloseAction::Load(Box::new(Scenario::open_file(&path)?), Some(path))))
                });
            }
            FileRequest::Save(saving, then) => {
                let earlier = self.saving.take();
                self.saving = Some(self.post.spawn(move || {
                    earlier.map(JoinHandle::join);
                    saving.written.save(&path).map(|()| Command::Saved(saving, path, then))
                }));
            }
            FileRequest::Export(mut wanted) => self.export(format!("Writing {}", path.display()), move |progress| {
                let warning = wanted.figure.write(&mut wanted.snapshot, &path, progress)?;
                Ok(Command::Notify(Some(done(&format!("Exported {}", path.display()), warning))))
            }),
        }
    }
}

/// Closing the window lets a save finish.
impl Drop for FileService {
    fn drop(&mut self) {
        self.saving.take().map(JoinHandle::join);
    }
}
