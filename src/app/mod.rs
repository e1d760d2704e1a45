//! The window. Widgets emit [`Command`]s, and one place applies them at the end of the frame.

mod dialogs;
mod launch;
mod panels;
mod services;
mod stage;
mod state;
#[cfg(test)]
mod tests;
mod widgets;

use std::io::Write;
use std::sync::Arc;

use command::{CloseAction, Command, Edit};
use dialogs::dialog::Dialog;
use editor::Editor;
use egui::{CentralPanel, Frame, Margin, Panel, Ui};
use files::{FilePicker, FileService};
pub(crate) use launch::open_window;
use panels::equations::Equations;
use panels::lesson::Glide;
use panels::{controls, editor, menus, notes, presentation, top_bar};
use services::autosave::Autosave;
use services::files;
use stage::Stage;
use state::command;
use state::document::Document;
use state::live_results::LiveResults;
use state::notice::{Notice, NoticeTimer};
use widgets::{paint, style};

use crate::export::Export;
use crate::figure::{Theme, fallbacks, fonts};
use crate::scenario::{Scenario, UserFolders};
use crate::worker::{Wake, guarded};

/// The least size of the window, in points.
const SMALLEST: egui::Vec2 = egui::vec2(720.0, 480.0);

pub(crate) struct App {
    document: Document,
    live: LiveResults,
    files: FileService,
    stage: Stage,
    dialog: Option<Dialog>,
    notice: Option<Notice>,
    countdown: NoticeTimer,
    autosave: Autosave,
    editor: Editor,
    equations: Equations,
    glide: Option<Glide>,
    /// The lesson's step that was last taken.
    step: Option<usize>,
    last_export: Option<(Export, &'static str)>,
    shows_controls: bool,
    shows_notes: bool,
    is_presenting: bool,
    /// The user has agreed to close.
    is_closing: bool,
    window_title: String,
    /// The widget that had the keyboard in the last frame.
    focused: Option<egui::Id>,
    /// The characters for which the system's fonts have been searched.
    foreign: String,
    /// Where each frame's time in milliseconds is written, for the benchmark.
    frame_log: Option<std::fs::File>,
}

fn controls_width(ui: &Ui) -> f32 {
    (0.21 * ui.ctx().content_rect().width()).clamp(316.0, 400.0)
}

impl App {
    fn new(context: &egui::Context, document: Document, picker: FilePicker, home: Option<UserFolders>) -> Self {
        style::install(context);
        let repainter = context.clone();
        let wake: Wake = Arc::new(move || repainter.request_repaint());
        let files = FileService::new(wake.clone(), picker);
        let mut app = Self {
            live: LiveResults::new(wake, document.scenario()),
            autosave: Autosave::new(home, files.post.clone()),
            editor: Editor::new(&files.post),
            files,
            document,
            stage: Stage::default(),
            dialog: None,
            notice: None,
            countdown: NoticeTimer::default(),
            equations: Equations::default(),
            glide: None,
            step: None,
            last_export: None,
            shows_controls: true,
            shows_notes: true,
            is_presenting: false,
            is_closing: false,
            window_title: String::new(),
            focused: None,
            foreign: String::new(),
            frame_log: std::env::var_os("TROPHIC_FRAME_LOG").and_then(|path| std::fs::File::create(path).ok()),
        };
        style::choose(context, app.theme());
        app.document
            .path()
            .into_iter()
            .for_each(|path| app.autosave.prefer(move |preferences| preferences.remember(&path)));
        app
    }

    fn theme(&self) -> &'static Theme {
        if self.autosave.preferences.dark { &Theme::DARK } else { &Theme::LIGHT }
    }

    /// A large window gets larger type throughout, as it is likely to be seen from afar.
    fn fit_to_window(&self, context: &egui::Context) {
        let size = context.content_rect().size() * context.zoom_factor();
        let fitting = |least: egui::Vec2| ((size / least).min_elem() * 20.0 + 0.01).floor() / 20.0;
        let wanted = match self.is_presenting {
            true => fitting(presentation::SCREEN),
            false => (fitting(egui::vec2(1500.0, 840.0)).clamp(1.0, 2.5) * self.autosave.preferences.text_zoom)
                .min(fitting(SMALLEST).max(1.0)),
        };
        context.set_zoom_factor(wanted.max(0.5));
    }

    fn lay_out(&mut self, ui: &mut Ui, commands: &mut Vec<Command>) {
        let (theme, width) = (self.theme(), ui.available_width());
        let fill = |color, x, y| Frame::new().fill(paint::color(color)).inner_margin(Margin::symmetric(x, y));
        self.stage.presented = self.is_presenting.then(|| presentation::plots(self.document.scenario()));
        if self.is_presenting {
            let panel = Panel::bottom("presentation").resizable(false).exact_size(presentation::FOOT_HEIGHT);
            panel.frame(fill(theme.panel, 14, 6)).show(ui, |ui| presentation::show(ui, self, commands));
        } else {
            Panel::top("top bar").frame(fill(theme.paper, 10, 7)).show(ui, |ui| top_bar::show(ui, self, commands));
        }
        // In a narrow window the plots need the room more.
        let (has_room_for_notes, mut lit) = (width >= 1100.0 || !self.shows_controls, None);
        if self.shows_controls && !self.is_presenting {
            let panel = Panel::left("controls").resizable(false).exact_size(controls_width(ui));
            panel.frame(fill(theme.panel, 0, 0)).show(ui, |ui| {
                if !self.document.scenario().model.populations.is_empty() {
                    Panel::bottom("legend")
                        .frame(fill(theme.panel, 14, 5))
                        .show(ui, |ui| controls::legend(ui, self.document.scenario(), commands));
                }
                style::scrolling(ui, |ui| lit = controls::show(ui, &self.document, &self.live.survey, commands));
            });
        }
        if self.editor.is_open && !self.is_presenting {
            let most = (ui.available_width() - 200.0).max(200.0);
            let panel = Panel::right("editor").default_size(0.33 * width).size_range(most.min(300.0)..=most);
            panel
                .frame(fill(theme.panel, 10, 8))
                .show(ui, |ui| self.editor.show(ui, self.document.scenario(), commands));
        } else if has_room_for_notes && self.shows_notes && !self.is_presenting {
            let panel = Panel::right("notes").resizable(false).exact_size((0.21 * width).clamp(272.0, 400.0).round());
            panel.frame(fill(theme.panel, 0, 0)).show(ui, |ui| {
                style::scrolling(ui, |ui| {
                    notes::show(ui, &self.document, &self.live, &mut self.equations, lit, commands)
                });
            });
        }
        CentralPanel::default().frame(fill(theme.paper, 14, if self.is_presenting { 6 } else { 10 })).show(ui, |ui| {
            let news = (self.notice.as_ref(), self.files.exports());
            // Laying plots out is a computation too. If it breaks, the menus must still work.
            let shown = guarded(|| {
                self.stage.show(ui, self.document.scenario(), &mut self.live, news, commands);
                Ok(())
            });
            shown.unwrap_or_else(|fault| paint::fault(ui, &fault));
        });
        if let Some(dialog) = &mut self.dialog {
            dialog.show(ui, commands);
        }
    }

    fn go_on_gliding(&mut self, context: &egui::Context) {
        if let Some((settings, has_arrived)) =
            self.glide.as_mut().map(|glide| glide.at(context.input(|input| input.time)))
        {
            let glide = self.glide.take().filter(|_| !has_arrived);
            self.apply(context, Edit::Settings(settings).into());
            self.glide = glide;
        }
    }

    /// Has the system's fonts searched for any new character that the bundled ones lack.
    fn seek_fonts(&mut self) {
        let Scenario { title, lesson, model, .. } = self.document.scenario();
        let steps = lesson.steps.iter().flat_map(|step| [&step.words, &step.notes]);
        let all = [title, &lesson.notes, &model.source.text].into_iter().chain(steps).flat_map(|text| text.chars());
        let new: String = all.filter(|c| !c.is_ascii() && !self.foreign.contains(*c) && fonts::lacks(*c)).collect();
        if !new.is_empty() {
            self.foreign += &new;
            self.files.post.spawn(move || Ok(Command::AddFonts(fallbacks(&new).0)));
        }
    }

    /// What follows from the frame's commands: undo steps, the survey, the copy for recovery and the title.
    fn follow_up(&mut self, ui: &Ui) {
        let focused = ui.memory(|memory| memory.focused());
        let is_still_typing = std::mem::replace(&mut self.focused, focused) == focused && ui.ctx().text_edit_focused();
        if !(ui.input(|input| input.pointer.any_down()) || is_still_typing || self.glide.is_some()) {
            self.document.end_gesture();
        }
        let mut tracks =
            if self.shows_controls || self.is_presenting { controls::sweeps(&self.document) } else { Vec::new() };
        if self.is_presenting {
            let shown = presentation::sliders(&self.document);
            tracks.retain(|sweep| shown.contains(&sweep.dial));
        }
        self.live.follow_questions(self.document.scenario(), tracks);
        self.countdown.follow(ui.ctx(), &mut self.notice);
        self.seek_fonts();
        self.editor.follow(self.document.scenario(), self.document.model_file());
        if self.glide.is_some() || self.is_closing {
            return;
        }
        let is_unsaved = self.document.is_unsaved();
        self.autosave.keep(is_unsaved.then(|| self.document.for_saving()));
        let file = self.document.path().and_then(|path| Some(format!("{} – ", path.file_name()?.display())));
        let title = format!(
            "{}{}{} – trophic",
            if is_unsaved { "• " } else { "" },
            file.unwrap_or_default(),
            self.document.caption()
        );
        if title != self.window_title {
            ui.send_viewport_cmd(egui::ViewportCommand::Title(title.replace(char::is_control, " ")));
            self.window_title = title;
        }
    }
}

impl eframe::App for App {
    fn logic(&mut self, context: &egui::Context, _: &mut eframe::Frame) {
        self.live.receive();
        self.notice = self.live.breakage.take().map(Notice::Failed).or(self.notice.take());
        for command in self.files.finished() {
            self.apply(context, command);
        }
        if context.input(|input| input.viewport().close_requested()) && !self.is_closing {
            context.send_viewport_cmd(egui::ViewportCommand::CancelClose);
            context.send_viewport_cmd(egui::ViewportCommand::Minimized(false));
            self.apply(context, Command::Leave(CloseAction::Quit));
        }
    }

    fn ui(&mut self, ui: &mut Ui, frame: &mut eframe::Frame) {
        let began = std::time::Instant::now();
        let mut commands = menus::from_input(ui, self.dialog.is_some(), self.is_presenting);
        self.fit_to_window(ui.ctx());
        self.go_on_gliding(ui.ctx());
        self.lay_out(ui, &mut commands);
        // Changes are meant for the scenario that was on screen, so they go before a load or an undo.
        commands.sort_by_key(|command| !matches!(command, Command::Edit(_)));
        for command in commands {
            self.apply(ui.ctx(), command);
        }
        self.follow_up(ui);
        if let Some(log) = &mut self.frame_log {
            writeln!(
                log,
                "{:.3} {:.3}",
                1e3 * began.elapsed().as_secs_f32(),
                1e3 * frame.info().cpu_usage.unwrap_or(0.0)
            )
            .ok();
        }
    }
}
