//! The model's text in the window. It is read on another thread as it is typed.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use egui::text::{LayoutJob, TextFormat};
use egui::{Align, Layout, Panel, ScrollArea, Stroke, TextBuffer, TextEdit, Ui};

use crate::app::Notice;
use crate::app::services::files::CommandSender;
use crate::app::state::command::{CloseAction, Command, Edit};
use crate::app::widgets::paint::color;
use crate::app::widgets::style::theme_of;
use crate::app::widgets::{paint, style};
use crate::base::{Fault, Span};
use crate::figure::Theme;
use crate::language::{Ink, highlight};
use crate::scenario::{Scenario, model_in, templates};
use crate::worker::{Job, LatestOnlyThread, guarded};

/// How often a model's file is looked at.
const WATCH_EVERY: Duration = Duration::from_millis(300);
/// A longer text is shown without colours, to keep typing quick.
const MOST_COLOURED: usize = 100_000;

pub(crate) struct Editor {
    pub is_open: bool,
    reader: LatestOnlyThread<String>,
    asked: Option<String>,
    /// A text, and what is wrong with it.
    pub fault: Option<(String, Fault)>,
    watcher: LatestOnlyThread<Option<(PathBuf, FileVersion)>>,
    watched: Option<PathBuf>,
}

/// Tells one state of a file from the next.
type FileVersion = Option<(Option<SystemTime>, u64)>;

fn stamp(path: &Path) -> FileVersion {
    std::fs::metadata(path).ok().map(|file| (file.modified().ok(), file.len()))
}

fn watch(path: &Path, mut known: FileVersion, job: &Job, post: &CommandSender) {
    let mut last = known;
    while job.is_wanted() {
        std::thread::sleep(WATCH_EVERY);
        // An editor may be half-way through writing it, so it must first stand still.
        let now = stamp(path);
        if std::mem::replace(&mut last, now) == now && now.is_some() && now != known && job.is_wanted() {
            known = now;
            let reloaded = guarded(|| model_in(path)).map(|text| Command::Reloaded(path.to_owned(), text));
            post.send(reloaded.unwrap_or_else(|fault| Command::Notify(Some(Notice::Failed(fault)))));
        }
    }
}

fn coloured(text: &str, wrong: Option<Span>, theme: &Theme) -> LayoutJob {
    let mut inks: Vec<Option<Ink>> = vec![None; text.len()];
    let mut start = 0;
    for line in text.split_inclusive('\n').filter(|_| text.len() <= MOST_COLOURED) {
        highlight(line.trim_end())
            .into_iter()
            .for_each(|(span, ink)| inks[start + span.start..start + span.end].fill(Some(ink)));
        start += line.len();
    }
    // What is missing is marked on the letter before it.
    let wrong = wrong.map(|span| text.floor_char_boundary(span.start.min(span.end.saturating_sub(1)))..span.end.max(1));
    let kinds: Vec<(usize, _)> = text
        .char_indices()
        .map(|(at, _)| (at, (inks[at], wrong.as_ref().is_some_and(|wrong| wrong.contains(&at)))))
        .collect();
    let mut job = LayoutJob::default();
    for run in kinds.chunk_by(|a, b| a.1 == b.1) {
        let ((from, (ink, is_wrong)), to) = (run[0], text.ceil_char_boundary(run[run.len() - 1].0 + 1));
        let shade = match ink {
            None => theme.ink,
            Some(Ink::Keyword) => theme.dies_out.text,
            Some(Ink::Function) => theme.series(0),
            Some(Ink::Number) => theme.persists.text,
            Some(Ink::Text) => theme.coefficient(2),
            Some(Ink::Comment) => theme.muted,
        };
        let mut format = TextFormat::simple(
            style::font(style::BODY, ink == Some(Ink::Comment), ink == Some(Ink::Keyword)),
            color(shade),
        );
        format.line_height = Some(1.45 * style::BODY);
        if is_wrong {
            (format.underline, format.background) =
                (Stroke::new(2.0, color(theme.alarm.text)), color(theme.alarm.edge));
        }
        job.append(&text[from..to], 0.0, format);
    }
    job
}

/// Opens a template, by its place among them.
pub(crate) fn new_model(template: usize) -> Command {
    match Scenario::of_text(templates().nth(template).unwrap_or_default().1) {
        Ok(scenario) => Command::Leave(CloseAction::New(Box::new(scenario))),
        Err(fault) => Command::Notify(Some(Notice::Failed(fault))),
    }
}

impl Editor {
    pub fn new(post: &CommandSender) -> Self {
        let (answers, changes) = (post.clone(), post.clone());
        let read = move |text: String, _: &Job| {
            // A model that cannot even be compiled is no better than one that cannot be read.
            let read =
                guarded(|| Scenario::of_text(&text).and_then(|scenario| scenario.setup().map(|_| Box::new(scenario))));
            answers.send(Command::Read(text, read));
        };
        let watcher = LatestOnlyThread::spawn(move |file: Option<(PathBuf, FileVersion)>, job: &Job| {
            file.iter().for_each(|(path, known)| watch(path, *known, job, &changes))
        });
        Self { is_open: false, reader: LatestOnlyThread::spawn(read), asked: None, fault: None, watcher, watched: None }
    }

    /// Has any new draft read, and the model's file watched.
    pub fn follow(&mut self, scenario: &Scenario, file: Option<PathBuf>) {
        if self.asked != scenario.draft {
            self.asked.clone_from(&scenario.draft);
            self.asked.iter().for_each(|text| _ = self.reader.submit(text.clone()));
        }
        self.fault = self.fault.take().filter(|_| scenario.draft.is_some());
        if self.watched != file {
            self.watcher.submit(file.as_ref().map(|path| (path.clone(), stamp(path))));
            self.watched = file;
        }
    }

    fn head(ui: &mut Ui, commands: &mut Vec<Command>) {
        ui.horizontal(|ui| {
            ui.label(style::bold("The model"));
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.spacing_mut().item_spacing.x = 4.0;
                commands.extend(
                    ui.button("Close").accessible_name("Close the editor").clicked().then_some(Command::ToggleEditor),
                );
                commands.extend(
                    ui.button("Save…")
                        .accessible_name("Save the model")
                        .on_hover_text("As a .model file")
                        .clicked()
                        .then_some(Command::SaveModel),
                );
                egui::Popup::menu(&ui.button("New ▾").accessible_name("Start from a template")).show(|ui| {
                    for (index, (name, _)) in templates().enumerate() {
                        commands.extend(ui.button(name).clicked().then(|| new_model(index)));
                    }
                });
            });
        });
    }

    pub fn show(&self, ui: &mut Ui, scenario: &Scenario, commands: &mut Vec<Command>) {
        let (theme, mut text) = (theme_of(ui), scenario.model_text().to_owned());
        Self::head(ui, commands);
        let fill = if self.fault.is_some() { theme.alarm.fill } else { theme.panel };
        let foot = Panel::bottom("model's fault").resizable(false).show_separator_line(false).exact_size(84.0);
        foot.frame(egui::Frame::new().fill(color(fill)).corner_radius(6).inner_margin(7)).show(ui, |ui| {
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| match &self.fault {
                Some((_, fault)) => paint::fault(ui, fault),
                None => paint::prose(ui, "The plots follow as you type.\nparam a = 1 makes a slider, x' = … a rate, and x(0) = 1 its start. x(t - 2) reads the past.", style::SMALL, theme.muted),
            });
        });
        let mut layouter = |ui: &Ui, buffer: &dyn TextBuffer, width: f32| -> Arc<egui::Galley> {
            let wrong = self.fault.as_ref().filter(|(of, _)| of == buffer.as_str()).and_then(|(_, fault)| fault.span);
            let mut job = coloured(buffer.as_str(), wrong, theme);
            job.wrap.max_width = width;
            ui.painter().layout_job(job)
        };
        let room = ui.available_size() - egui::vec2(0.0, 6.0);
        ScrollArea::vertical().max_height(room.y).show(ui, |ui| {
            let edit = TextEdit::multiline(&mut text)
                .layouter(&mut layouter)
                .min_size(room)
                .desired_width(f32::INFINITY)
                .margin(8);
            if ui.add(edit).accessible_name("Text of the model").changed() {
                commands.push(Edit::Draft(text.replace("\r\n", "\n")).into());
            }
        });
    }
}
