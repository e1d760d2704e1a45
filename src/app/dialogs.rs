//! The dialogs inside the window: what to export, a typed path, and help.

use std::path::PathBuf;

use egui::{Align, DragValue, Grid, Id, Key, Layout, Modal, TextEdit, Ui};

use super::command::Command;
use super::files::Errand;
use super::style;
use crate::figure::Export;
use crate::model::Model;
use crate::scenario::PlotKind;

const SIZES: [(&str, [u32; 2]); 3] =
    [("Slide, 16:9", Export::SLIDE), ("Slide, 4:3", [1600, 1200]), ("4K", [3840, 2160])];

const HELP: [(&str, &str); 13] = [
    ("Drag a slider", "The plots and the verdict follow. Arrow keys move it too."),
    ("Double-click a slider", "It goes back to its value as loaded."),
    ("Point at a track", "Green grows when rare, violet shrinks. Click a threshold to go there."),
    ("Drag in the map", "Moves its two sliders."),
    ("Type in a number box", "Any number, also past the slider's ends, or a formula such as 2*pi."),
    ("Click “steady ▾”", "Gives a coefficient seasons, a trend or your own formula in t."),
    ("Scroll or drag on a plot", "Zooms or pans. From the left margin, it acts on the vertical axis."),
    ("Double-click a plot", "Shows all of it again."),
    ("Drag the ring", "Moves the start in the phase plane."),
    ("Click in the phase plane", "Adds a run from there."),
    ("Drag the 3-D view", "Turns it."),
    ("Space", "Plays or pauses the time cursor."),
    ("Drop a file on the window", "Opens a .ron scenario or a .model file."),
];

#[derive(Clone)]
pub(super) struct ExportChoice {
    possible: Vec<PlotKind>,
    only: Option<PlotKind>,
    title: String,
    pixels: [u32; 2],
    pub ending: &'static str,
}

pub(super) enum Dialog {
    Export(ExportChoice),
    /// `replacing` is a file that the user has been told is already there.
    Path {
        errand: Errand,
        text: String,
        replacing: Option<PathBuf>,
    },
    Help,
}

impl ExportChoice {
    pub fn figure(&self, zoom: Vec<(PlotKind, [[f64; 2]; 2])>) -> Export {
        Export { only: self.only, title: self.title.clone(), pixels: self.pixels, zoom }
    }

    fn show(&mut self, ui: &mut Ui) {
        Grid::new("export").num_columns(2).spacing([16.0, 12.0]).show(ui, |ui| {
            ui.label("Format");
            ui.horizontal(|ui| {
                for (ending, words) in [("png", "PNG picture"), ("svg", "SVG drawing"), ("csv", "CSV numbers")] {
                    ui.radio_value(&mut self.ending, ending, words);
                }
            });
            ui.end_row();
            let row = |ui: &mut Ui, name: &str, contents: &mut dyn FnMut(&mut Ui)| {
                ui.label(name);
                ui.add_enabled_ui(self.ending != "csv", |ui| ui.horizontal_wrapped(contents));
                ui.end_row();
            };
            row(ui, "Plots", &mut |ui| {
                ui.radio_value(&mut self.only, None, "All three");
                for &kind in &self.possible {
                    ui.radio_value(&mut self.only, Some(kind), kind.title())
                        .accessible_name(format!("Only: {}", kind.title()));
                }
            });
            row(ui, "Size", &mut |ui| {
                for (words, pixels) in SIZES {
                    ui.radio_value(&mut self.pixels, pixels, words);
                }
                ui.add(DragValue::new(&mut self.pixels[0]).range(200..=8000)).accessible_name("Width in pixels");
                ui.label("×");
                ui.add(DragValue::new(&mut self.pixels[1]).range(200..=8000)).accessible_name("Height in pixels");
            });
            row(ui, "Title", &mut |ui| drop(ui.add(line(&mut self.title)).accessible_name("Figure title")));
        });
    }
}

fn line(text: &mut String) -> TextEdit<'_> {
    TextEdit::singleline(text).desired_width(f32::INFINITY).margin(egui::Margin::symmetric(6, 4))
}

/// A path as people type or paste it: perhaps in quotes, perhaps from `~`.
fn typed_path(text: &str) -> PathBuf {
    let text = text.trim().trim_matches('"');
    text.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest))).unwrap_or_else(|| text.into())
}

/// The buttons at the foot. Returns whether the main one was pressed.
fn foot(ui: &mut Ui, main: Option<&str>, commands: &mut Vec<Command>) -> bool {
    ui.add_space(12.0);
    let row = ui.allocate_ui_with_layout(
        egui::vec2(ui.available_width(), 28.0),
        Layout::right_to_left(Align::Center),
        |ui| {
            let is_pressed = main.is_some_and(|words| ui.button(style::bold(words)).clicked());
            commands.extend(
                ui.button(if main.is_some() { "Cancel" } else { "Close" }).clicked().then_some(Command::CloseDialog),
            );
            is_pressed
        },
    );
    row.inner
}

impl Dialog {
    pub fn for_export(title: String, model: &Model) -> Self {
        let possible = PlotKind::ALL.into_iter().filter(|kind| kind.lack(model).is_none()).collect();
        Self::Export(ExportChoice { possible, only: None, title, pixels: Export::SLIDE, ending: "png" })
    }

    pub fn for_path(errand: Errand) -> Self {
        let text = std::env::current_dir().unwrap_or_default().join(errand.suggested_name()).display().to_string();
        Self::Path { errand, text, replacing: None }
    }

    pub fn show(&mut self, ui: &Ui, commands: &mut Vec<Command>) {
        let frame = egui::Frame::popup(ui.style()).inner_margin(20).corner_radius(9);
        let modal = Modal::new(Id::unique("dialog")).frame(frame).show(ui.ctx(), |ui| {
            ui.set_width(670.0);
            let heading = |ui: &mut Ui, words: &str| {
                ui.label(style::bold(words).size(17.0));
                ui.add_space(8.0);
            };
            match self {
                Self::Export(choice) => {
                    heading(ui, "Export a figure or the numbers");
                    choice.show(ui);
                    let is_pressed = foot(ui, Some("Choose a file…"), commands);
                    commands.extend(is_pressed.then(|| Command::Exporting(choice.clone())));
                }
                Self::Path { errand, text, replacing } => {
                    heading(ui, &format!("{}: type the file's path", errand.verb()));
                    ask_for_path(ui, errand, text, replacing, commands);
                }
                Self::Help => {
                    heading(ui, concat!("trophic ", env!("CARGO_PKG_VERSION")));
                    Grid::new("help").num_columns(2).spacing([18.0, 8.0]).show(ui, |ui| {
                        for (gesture, effect) in HELP {
                            ui.label(gesture);
                            ui.add(egui::Label::new(style::muted(ui, effect)).wrap());
                            ui.end_row();
                        }
                    });
                    foot(ui, None, commands);
                }
            }
        });
        commands.extend(modal.should_close().then_some(Command::CloseDialog));
    }
}

fn ask_for_path(
    ui: &mut Ui,
    errand: &Errand,
    text: &mut String,
    replacing: &mut Option<PathBuf>,
    commands: &mut Vec<Command>,
) {
    let field = ui.add(line(text)).accessible_name("Path");
    let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
    if ui.memory(|memory| memory.focused().is_none()) {
        field.request_focus();
    }
    let path = errand.completed(&typed_path(text));
    let is_warned = replacing.as_ref() == Some(&path);
    if is_warned {
        ui.label("There is already a file of that name.");
    }
    if foot(ui, Some(if is_warned { "Replace it" } else { errand.verb() }), commands) || is_entered {
        if errand.ending().is_some() && !is_warned && path.is_file() {
            *replacing = Some(path);
        } else {
            commands.push(Command::Perform(errand.clone(), path));
        }
    }
}
