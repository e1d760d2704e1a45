//! The dialogs inside the window: a typed path, unsaved work, work to bring back, and help.

use std::path::PathBuf;

use egui::{Align, Grid, Id, Key, Layout, Modal, TextEdit, Ui};

use super::export::ExportDialog;
use crate::app::services::files::FileRequest;
use crate::app::state::command::{CloseAction, Command};
use crate::app::widgets::style;
use crate::data::Unread;
use crate::scenario::AbandonedWork;

const HELP: [(&str, &str); 15] = [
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
    ("Pin this run", "Keeps faint copies of the curves to compare with."),
    ("F5, then → and ←", "Presents, and steps through the lesson. Esc leaves."),
    (
        "Drop a file on the window",
        "Opens a scenario, a model, an .ode file, a table, or a figure that trophic exported.",
    ),
];

pub(crate) enum Dialog {
    Export(Box<ExportDialog>),
    /// `replacing` is a file that the user has been told is already there.
    Path {
        request: FileRequest,
        text: String,
        replacing: Option<PathBuf>,
    },
    Unsaved(CloseAction),
    Unclear(PathBuf, Unread),
    /// The first is on offer.
    Recovery(Vec<AbandonedWork>),
    Help,
}

pub(crate) fn line(text: &mut String) -> TextEdit<'_> {
    TextEdit::singleline(text).desired_width(f32::INFINITY).margin(egui::Margin::symmetric(6, 4))
}

/// A path as people type or paste it: perhaps in quotes, perhaps from `~`.
fn typed_path(text: &str) -> PathBuf {
    let text = text.trim().trim_matches('"');
    text.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest))).unwrap_or_else(|| text.into())
}

/// The buttons at the foot, from the right. The first is the main one. Returns which was pressed.
pub(crate) fn buttons(ui: &mut Ui, names: &[&str]) -> Option<usize> {
    ui.add_space(12.0);
    let row = ui.allocate_ui_with_layout(
        egui::vec2(ui.available_width(), 28.0),
        Layout::right_to_left(Align::Center),
        |ui| {
            let mut is_pressed = |index: &usize| {
                ui.button(if *index == 0 { style::bold(names[0]) } else { names[*index].into() }).clicked()
            };
            (0..names.len()).filter(&mut is_pressed).fold(None, |_, index| Some(index))
        },
    );
    row.inner
}

impl Dialog {
    pub fn for_path(request: FileRequest) -> Self {
        let text = std::env::current_dir().unwrap_or_default().join(request.suggested_name()).display().to_string();
        Self::Path { request, text, replacing: None }
    }

    pub fn show(&mut self, ui: &Ui, commands: &mut Vec<Command>) {
        let frame = egui::Frame::popup(ui.style()).inner_margin(20).corner_radius(9);
        let modal = Modal::new(Id::unique("dialog")).frame(frame).show(ui.ctx(), |ui| {
            let wanted: f32 = match self {
                Self::Export(_) => 1120.0,
                Self::Unsaved(_) | Self::Unclear(..) | Self::Recovery(_) => 480.0,
                _ => 670.0,
            };
            ui.set_width(wanted.min(ui.ctx().content_rect().width() - 56.0));
            let heading = |ui: &mut Ui, words: &str| {
                ui.label(style::bold(words).size(17.0));
                ui.add_space(8.0);
            };
            match self {
                Self::Export(dialog) => {
                    heading(ui, "Export a figure or the numbers");
                    dialog.show(ui, commands);
                }
                Self::Unsaved(leaving) => {
                    heading(ui, "Save your changes first?");
                    ui.label("This scenario has changes that are in no file.");
                    commands.extend(buttons(ui, &["Save", "Cancel", "Don't save"]).map(|pressed| match pressed {
                        0 => Command::Save(Some(leaving.clone())),
                        1 => Command::CloseDialog,
                        _ => Command::Abandon(leaving.clone()),
                    }));
                }
                Self::Unclear(path, Unread { fault, readings }) => {
                    heading(ui, "Which is meant?");
                    ui.label(&fault.message);
                    let names: Vec<&str> = readings.iter().map(|(words, _)| words.as_str()).chain(["Cancel"]).collect();
                    let read = |(_, conventions): &(String, _)| {
                        Command::Perform(FileRequest::OpenTable(*conventions), path.clone())
                    };
                    commands.extend(
                        buttons(ui, &names).map(|pressed| readings.get(pressed).map_or(Command::CloseDialog, read)),
                    );
                }
                Self::Recovery(abandoned_work) => {
                    heading(ui, "Bring back your unsaved work?");
                    ui.label(format!(
                        "trophic did not close properly while you worked on “{}”.",
                        abandoned_work[0].scenario.title
                    ));
                    commands.extend(buttons(ui, &["Bring it back", "Later", "Discard it"]).map(
                        |pressed| match pressed {
                            0 => Command::Leave(CloseAction::Recover(Box::new(abandoned_work[0].clone()))),
                            1 => Command::Offer(abandoned_work[1..].to_vec()),
                            _ => Command::Discard(abandoned_work.clone()),
                        },
                    ));
                }
                Self::Path { request, text, replacing } => {
                    heading(ui, &format!("{}: type the file's path", request.verb()));
                    ask_for_path(ui, request, text, replacing, commands);
                }
                Self::Help => {
                    heading(ui, concat!("trophic ", env!("CARGO_PKG_VERSION")));
                    egui::ScrollArea::vertical().max_height(ui.ctx().content_rect().height() - 170.0).show(ui, |ui| {
                        Grid::new("help").num_columns(2).spacing([18.0, 8.0]).show(ui, |ui| {
                            for (gesture, effect) in HELP {
                                ui.label(gesture);
                                ui.add(egui::Label::new(style::muted(ui, effect)).wrap());
                                ui.end_row();
                            }
                        })
                    });
                    commands.extend(buttons(ui, &["Close"]).map(|_| Command::CloseDialog));
                }
            }
        });
        commands.extend(modal.should_close().then_some(Command::CloseDialog));
    }
}

fn ask_for_path(
    ui: &mut Ui,
    request: &FileRequest,
    text: &mut String,
    replacing: &mut Option<PathBuf>,
    commands: &mut Vec<Command>,
) {
    let field = ui.add(line(text)).accessible_name("Path");
    let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
    if ui.memory(|memory| memory.focused().is_none()) {
        field.request_focus();
    }
    let path = request.completed(&typed_path(text));
    let is_warned = replacing.as_ref() == Some(&path);
    if is_warned {
        ui.label("There is already a file of that name.");
    }
    let pressed = buttons(ui, &[if is_warned { "Replace it" } else { request.verb() }, "Cancel"]);
    commands.extend((pressed == Some(1)).then_some(Command::CloseDialog));
    if pressed == Some(0) || is_entered {
        if request.ending().is_some() && !is_warned && path.is_file() {
            *replacing = Some(path);
        } else {
            commands.push(Command::Perform(request.clone(), path));
        }
    }
}
