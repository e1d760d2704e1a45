//! Dialogs, opening, saving and exporting, all off the window's thread.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, Sender};

use super::{Command, Notice};
use crate::analysis::Outcome;
use crate::figure::{Export, Subject, Theme};
use crate::language::Fault;
use crate::scenario::Scenario;
use crate::worker::{Wake, guarded};

/// What a path is needed for.
#[derive(Clone)]
pub(super) enum Errand {
    Open,
    Save(Box<Scenario>),
    Export(Box<Wanted>),
}

/// An export, as things stood when it was asked for.
#[derive(Clone)]
pub(super) struct Wanted {
    pub scenario: Scenario,
    /// `None` if the run was not finished yet.
    pub outcome: Option<Arc<Outcome>>,
    pub theme: &'static Theme,
    pub span: [f64; 2],
    pub figure: Export,
    pub ending: &'static str,
}

pub(super) enum Pick {
    Chosen(PathBuf),
    Cancelled,
    Unavailable,
}

/// Shows a file dialog and waits for it.
pub(super) type Picker = Arc<dyn Fn(&Errand) -> Pick + Send + Sync>;

pub(super) fn system_picker() -> Picker {
    // rfd answers a missing dialog as it does a cancelled one, but sooner than a person could.
    const QUICKEST_CANCEL: Duration = Duration::from_millis(700);
    Arc::new(|errand| {
        let (asked, dialog) = (Instant::now(), rfd::FileDialog::new().set_title(errand.verb()));
        let path = match errand.ending() {
            Some(ending) => dialog.add_filter(ending, &[ending]).set_file_name(errand.suggested_name()).save_file(),
            None => dialog.add_filter("Scenarios and models", &["ron", "model"]).pick_file(),
        };
        path.map_or(if asked.elapsed() < QUICKEST_CANCEL { Pick::Unavailable } else { Pick::Cancelled }, Pick::Chosen)
    })
}

impl Errand {
    pub fn verb(&self) -> &'static str {
        match self {
            Self::Open => "Open",
            Self::Save(_) => "Save",
            Self::Export(_) => "Export",
        }
    }

    /// Of the file that it writes.
    pub fn ending(&self) -> Option<&'static str> {
        match self {
            Self::Open => None,
            Self::Save(_) => Some("ron"),
            Self::Export(wanted) => Some(wanted.ending),
        }
    }

    pub fn suggested_name(&self) -> String {
        let scenario = match self {
            Self::Open => return String::new(),
            Self::Save(scenario) => scenario,
            Self::Export(wanted) => &wanted.scenario,
        };
        format!("{}.{}", scenario.model_id.as_deref().unwrap_or("scenario"), self.ending().unwrap_or_default())
    }

    /// `path`, with the ending added if it has none.
    pub fn completed(&self, path: &Path) -> PathBuf {
        self.ending()
            .filter(|_| path.extension().is_none())
            .map_or_else(|| path.to_owned(), |ending| path.with_extension(ending))
    }

    fn perform(self, path: PathBuf) -> Result<Command, Fault> {
        match self {
            Self::Open => Ok(Command::Loaded(Box::new(Scenario::open_file(&path)?), path)),
            Self::Save(scenario) => scenario.save(&path).map(|()| Command::Saved(path)),
            Self::Export(wanted) => {
                let warning = wanted.write(&path)?.map(|warning| format!(", but {warning}")).unwrap_or_default();
                Ok(Command::Notify(Some(Notice::Done(format!("Exported {}{warning}", path.display())))))
            }
        }
    }
}

impl Wanted {
    fn write(self, path: &Path) -> Result<Option<String>, Fault> {
        if self.scenario.export_if_table(path)? {
            return Ok(None);
        }
        self.figure.check(path)?;
        let outcome = self.outcome.map_or_else(|| self.scenario.outcome().map(Arc::new), Ok)?;
        let is_zoomed = self.span != [0.0, self.scenario.settings.until];
        let detail = is_zoomed.then(|| outcome.detail(self.span, || true)).flatten();
        let (view, theme, span) = (&self.scenario.view, self.theme, self.span);
        let findings = &self.scenario.findings(self.figure.only)?;
        self.figure.write(
            &Subject { findings, outcome: &outcome, detail: detail.as_ref(), view, theme, span, cursor: None },
            path,
        )
    }
}

pub(super) struct Files {
    wake: Wake,
    picker: Picker,
    is_asking: Arc<AtomicBool>,
    outbox: Sender<Command>,
    inbox: Receiver<Command>,
    /// The saves under way, each waiting for the one before, so the last asked is the last written.
    saving: Option<JoinHandle<()>>,
}

impl Files {
    pub fn new(wake: Wake, picker: Picker) -> Self {
        let (outbox, inbox) = crossbeam_channel::unbounded();
        Self { wake, picker, is_asking: Arc::default(), outbox, inbox, saving: None }
    }

    /// What the threads have to say.
    pub fn finished(&self) -> Vec<Command> {
        self.inbox.try_iter().collect()
    }

    fn spawn(&self, work: impl FnOnce() -> Result<Command, Fault> + Send + 'static) -> JoinHandle<()> {
        let (outbox, wake) = (self.outbox.clone(), self.wake.clone());
        thread::spawn(move || {
            if outbox.send(guarded(work).unwrap_or_else(|fault| Command::Notify(Some(Notice::Failed(fault))))).is_ok() {
                wake();
            }
        })
    }

    pub fn ask(&self, errand: Errand) {
        if self.is_asking.swap(true, Ordering::Relaxed) {
            return;
        }
        let (picker, is_asking) = (self.picker.clone(), self.is_asking.clone());
        self.spawn(move || {
            let pick = guarded(|| Ok(picker(&errand))).unwrap_or(Pick::Unavailable);
            is_asking.store(false, Ordering::Relaxed);
            Ok(match pick {
                // The dialog asked about replacing the name as typed, not the one with its ending.
                Pick::Chosen(path) if errand.completed(&path) != path && errand.completed(&path).exists() => {
                    let fault = Fault::new(format!("{} is already there", errand.completed(&path).display()));
                    return Err(fault.hint("to replace it, choose it with its ending"));
                }
                Pick::Chosen(path) => {
                    let path = errand.completed(&path);
                    Command::Perform(errand, path)
                }
                Pick::Cancelled => Command::Notify(None),
                Pick::Unavailable => Command::AskForPath(errand),
            })
        });
    }

    pub fn perform(&mut self, errand: Errand, path: PathBuf) {
        let is_save = matches!(errand, Errand::Save(_));
        let earlier = self.saving.take_if(|_| is_save);
        let thread = self.spawn(move || {
            earlier.map(JoinHandle::join);
            errand.perform(path)
        });
        self.saving = is_save.then_some(thread).or(self.saving.take());
    }
}

/// Closing the window lets a save finish.
impl Drop for Files {
    fn drop(&mut self) {
        self.saving.take().map(JoinHandle::join);
    }
}
