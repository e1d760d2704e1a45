//! The window. Widgets emit [`Command`]s, and one place applies them at the end of the frame.

mod chooser;
mod command;
mod controls;
mod dialogs;
mod document;
mod field;
mod files;
mod live;
mod notes;
mod paint;
mod plot_view;
mod slider;
mod stage;
mod start_controls;
mod style;
mod survey;
#[cfg(test)]
mod tests;
mod timeline;
mod top_bar;
mod zoom;

use std::path::Path;
use std::sync::Arc;

use command::Command;
use dialogs::Dialog;
use document::Document;
use egui::{CentralPanel, Frame, Margin, Panel, Ui};
use files::{Files, Picker};
use live::Live;
use stage::Stage;

use crate::figure::Theme;
use crate::language::Fault;
use crate::scenario::Scenario;
use crate::worker::{Wake, guarded};

/// A message about something that the user did.
#[derive(Clone, Debug, PartialEq)]
enum Notice {
    Done(String),
    Failed(Fault),
}

pub(crate) struct App {
    document: Document,
    live: Live,
    files: Files,
    stage: Stage,
    dialog: Option<Dialog>,
    notice: Option<Notice>,
    theme: &'static Theme,
    shows_controls: bool,
    shows_notes: bool,
    window_title: String,
    /// The part of the zoom that comes from the window's size, and not from the user.
    magnification: f32,
}

pub(crate) fn open_window(scenario: Scenario, name: &Path) -> Result<(), Fault> {
    const COMMANDS: &str = "these need no display: trophic list, run, check, save and export (see trophic --help)";
    let is_unset = |variable: &&str| std::env::var_os(variable).is_none_or(|value| value.is_empty());
    if cfg!(all(unix, not(target_os = "macos")))
        && ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].iter().all(is_unset)
    {
        return Err(Fault::new("there is no display to open a window on").hint(COMMANDS));
    }
    let viewport = egui::ViewportBuilder::default().with_app_id("trophic").with_inner_size([1280.0, 720.0]);
    let options =
        eframe::NativeOptions { viewport: viewport.with_min_inner_size([720.0, 520.0]), ..Default::default() };
    let document = Document::new(scenario, Some(name));
    let create = |context: &eframe::CreationContext<'_>| -> Result<Box<dyn eframe::App>, _> {
        Ok(Box::new(App::new(&context.egui_ctx, document, files::system_picker())))
    };
    guarded(|| {
        eframe::run_native("trophic", options, Box::new(create)).map_err(|error| {
            // The toolkit's messages begin with a place in its own source.
            let text = error.to_string();
            Fault::new(format!("cannot open a window on the display: {}", text.rsplit(": ").next().unwrap_or(&text)))
                .hint(COMMANDS)
        })
    })
}

fn controls_width(ui: &Ui) -> f32 {
    (0.21 * ui.ctx().content_rect().width()).clamp(316.0, 400.0)
}

impl App {
    fn new(context: &egui::Context, document: Document, picker: Picker) -> Self {
        style::install(context);
        let repainter = context.clone();
        let wake: Wake = Arc::new(move || repainter.request_repaint());
        Self {
            live: Live::new(wake.clone(), document.scenario()),
            files: Files::new(wake, picker),
            document,
            stage: Stage::default(),
            dialog: None,
            notice: None,
            theme: &Theme::LIGHT,
            shows_controls: true,
            shows_notes: true,
            window_title: String::new(),
            magnification: 1.0,
        }
    }

    /// A large window gets larger type throughout, as it is likely to be seen from afar.
    fn fit_to_window(&mut self, context: &egui::Context) {
        let size = context.content_rect().size() * context.zoom_factor();
        let wanted = (((size.x / 1500.0).min(size.y / 840.0) * 8.0).floor() / 8.0).clamp(1.0, 2.5);
        if wanted != self.magnification {
            context
                .set_zoom_factor(context.zoom_factor() * wanted / std::mem::replace(&mut self.magnification, wanted));
        }
    }

    fn lay_out(&mut self, ui: &mut Ui, commands: &mut Vec<Command>) {
        let (theme, width) = (self.theme, ui.available_width());
        let fill = |color, x, y| Frame::new().fill(paint::color(color)).inner_margin(Margin::symmetric(x, y));
        Panel::top("top bar").frame(fill(theme.paper, 10, 7)).show(ui, |ui| top_bar::show(ui, self, commands));
        if self.shows_controls {
            let panel = Panel::left("controls").resizable(false).exact_size(controls_width(ui));
            panel.frame(fill(theme.panel, 0, 0)).show(ui, |ui| {
                if !self.document.scenario().model.populations.is_empty() {
                    Panel::bottom("legend")
                        .frame(fill(theme.panel, 14, 5))
                        .show(ui, |ui| controls::legend(ui, self.document.scenario(), commands));
                }
                style::scrolling(ui, |ui| controls::show(ui, &self.document, &self.live.survey, commands));
            });
        }
        // In a narrow window the plots need the room more.
        if self.shows_notes && (width >= 1100.0 || !self.shows_controls) {
            let panel = Panel::right("notes").resizable(false).exact_size((0.2 * width).clamp(260.0, 400.0));
            panel.frame(fill(theme.panel, 0, 0)).show(ui, |ui| {
                style::scrolling(ui, |ui| notes::show(ui, &self.document, &self.live, commands));
            });
        }
        CentralPanel::default().frame(fill(theme.paper, 14, 10)).show(ui, |ui| {
            self.stage.show(ui, self.document.scenario(), &mut self.live, self.notice.as_ref(), commands);
        });
        if let Some(dialog) = &mut self.dialog {
            dialog.show(ui, commands);
        }
    }
}

impl eframe::App for App {
    fn logic(&mut self, context: &egui::Context, _: &mut eframe::Frame) {
        self.live.receive();
        for command in self.files.finished() {
            self.apply(context, command);
        }
    }

    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        let mut commands = command::from_input(ui, self.dialog.is_some());
        self.fit_to_window(ui.ctx());
        self.lay_out(ui, &mut commands);
        // Changes are meant for the scenario that was on screen, so they go before a load or an undo.
        commands.sort_by_key(|command| !matches!(command, Command::Change(_)));
        for command in commands {
            self.apply(ui.ctx(), command);
        }
        if !ui.input(|input| input.pointer.any_down()) {
            self.document.end_gesture();
        }
        let tracks = if self.shows_controls { controls::sweeps(&self.document) } else { Vec::new() };
        self.live.follow_questions(self.document.scenario(), tracks);
        let title = format!("{} – trophic", self.document.caption());
        if title != self.window_title {
            ui.send_viewport_cmd(egui::ViewportCommand::Title(title.clone()));
            self.window_title = title;
        }
    }
}
