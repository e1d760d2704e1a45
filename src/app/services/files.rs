//! Opening, saving and exporting, each on a thread of its own.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Weak};
use std::thread::JoinHandle;

use super::command_sender::CommandSender;
use super::export_task::ExportTask;
use super::file_picker::{FilePicker, PickerAnswer};
use crate::app::state::{CloseAction, Command, ExportRequest, FileRequest, Notice, SaveRequest, TableFile};
use crate::base::{Fault, capitalised, ending};
use crate::data::{self, Import, ReadOptions, draw_lone_variable, lay_over};
use crate::model::Model;
use crate::scenario::Scenario;
use crate::worker::guarded;

pub(crate) struct FileService {
    sender: CommandSender,
    picker: FilePicker,
    is_picker_open: Arc<AtomicBool>,
    /// The newest save. Each waits for the one before, so the last asked is the last written.
    last_save: Option<JoinHandle<()>>,
    /// An export's thread owns its task, so the task is gone once the export has ended.
    exports: Vec<Weak<ExportTask>>,
}

impl FileService {
    pub fn new(sender: CommandSender, picker: FilePicker) -> Self {
        Self { sender, picker, is_picker_open: Arc::default(), last_save: None, exports: Vec::new() }
    }

    /// The exports that are under way.
    pub fn exports(&self) -> Vec<Arc<ExportTask>> {
        self.exports.iter().filter_map(Weak::upgrade).collect()
    }

    /// Shows the file dialog, unless one is open already.
    pub fn pick_path(&self, request: FileRequest) {
        if self.is_picker_open.swap(true, Ordering::Relaxed) {
            return;
        }
        let picker = self.picker.clone();
        let is_picker_open = self.is_picker_open.clone();
        self.sender.spawn(move || {
            let answer = guarded(|| Ok(picker(&request))).unwrap_or(PickerAnswer::Unavailable);
            is_picker_open.store(false, Ordering::Relaxed);
            match answer {
                PickerAnswer::Chosen(path) => accept_path(request, &path),
                PickerAnswer::Cancelled => Ok(Command::DismissNotice),
                PickerAnswer::Unavailable => Ok(Command::AskForPath(request)),
            }
        });
    }

    pub fn perform(&mut self, request: FileRequest, path: PathBuf, model: &Arc<Model>) {
        match request {
            FileRequest::Open if is_table(&path) => self.open_table(path, ReadOptions::default(), model),
            FileRequest::Open => self.open_scenario(path),
            FileRequest::OpenTable(options) => self.open_table(path, options, model),
            FileRequest::Save { save, then } => self.save(save, path, then),
            FileRequest::Export(export) => self.export_to_file(export, path),
        }
    }

    pub fn export_to_clipboard(&mut self, ExportRequest { mut snapshot, figure, .. }: ExportRequest) {
        self.spawn_export("Drawing the figure".into(), move |progress| {
            let picture = figure.picture(&mut snapshot, None, &|| progress(0.0))?;
            let image = egui::ColorImage::from_rgba_unmultiplied(picture.size.map(|side| side as usize), &picture.rgba);
            Ok(Command::FigureRendered(image, confirmation("The figure is on the clipboard", picture.warning)))
        });
    }

    fn export_to_file(&mut self, mut export: Box<ExportRequest>, path: PathBuf) {
        self.spawn_export(format!("Writing {}", path.display()), move |progress| {
            let warning = export.figure.write(&mut export.snapshot, &path, progress)?;
            Ok(Command::Notify(confirmation(&format!("Exported {}", path.display()), warning)))
        });
    }

    /// `work` is handed a function that takes the share that is done, and says whether to go on.
    fn spawn_export(
        &mut self,
        label: String,
        work: impl FnOnce(&(dyn Fn(f32) -> bool + Sync)) -> Result<Command, Fault> + Send + 'static,
    ) {
        let task = Arc::new(ExportTask::new(label));
        self.exports.retain(|task| task.strong_count() > 0);
        self.exports.push(Arc::downgrade(&task));
        let wake = self.sender.wake.clone();
        self.sender.spawn(move || match work(&|share| task.report(share, &wake)) {
            Err(fault) if fault.is_cancelled() => Ok(Command::Notify(Notice::Done(capitalised(&fault.message)))),
            result => result,
        });
    }

    fn open_scenario(&self, path: PathBuf) {
        self.sender.spawn(move || {
            let scenario = Box::new(Scenario::open_file(&path)?);
            Ok(Command::Close(CloseAction::Load { scenario, path }))
        });
    }

    fn open_table(&self, path: PathBuf, options: ReadOptions, model: &Arc<Model>) {
        let model = model.clone();
        self.sender.spawn(move || Ok(read_table(path, options, &model)));
    }

    fn save(&mut self, save: Box<SaveRequest>, path: PathBuf, then: Option<CloseAction>) {
        let earlier = self.last_save.take();
        self.last_save = Some(self.sender.spawn(move || {
            if let Some(earlier) = earlier {
                earlier.join().ok();
            }
            save.contents.save(&path)?;
            Ok(Command::Saved { save, path, then })
        }));
    }
}

/// Closing the window lets a save finish.
impl Drop for FileService {
    fn drop(&mut self) {
        if let Some(save) = self.last_save.take() {
            save.join().ok();
        }
    }
}

fn read_table(path: PathBuf, options: ReadOptions, model: &Model) -> Command {
    let Import { table, container, direction, .. } = match Import::read(&path, &options) {
        Ok(import) => import,
        Err(unread) if unread.readings.is_empty() => return Command::TableRefused(*unread.fault),
        Err(unread) => return Command::TableAmbiguous(path, unread),
    };
    match lay_over(table, model, None) {
        Ok(mut overlay) => {
            draw_lone_variable(&mut overlay, model);
            Command::TableRead(Box::new(overlay), TableFile { path, options, container, direction })
        }
        Err(fault) => Command::TableRefused(fault),
    }
}

fn is_table(path: &Path) -> bool {
    data::ENDINGS.contains(&ending(path).as_str())
}

fn accept_path(request: FileRequest, chosen: &Path) -> Result<Command, Fault> {
    let path = request.complete_path(chosen);
    // The dialog asked about replacing the name as typed, not the one with its ending.
    if path != chosen && path.exists() {
        let fault = Fault::new(format!("{} is already there", path.display()));
        return Err(fault.hint("to replace it, choose it with its ending"));
    }
    Ok(Command::UsePath(request, path))
}

fn confirmation(words: &str, warning: Option<String>) -> Notice {
    match warning {
        None => Notice::Done(words.to_owned()),
        Some(warning) => Notice::Remark(format!("{words}, but {warning}")),
    }
}
