//! The menus, the scenario's title and the main buttons.

use std::path::PathBuf;

use egui::{Align, Button, Layout, Popup, RichText, Sense, Ui, vec2};

use super::controls;
use super::menus::{MENUS, Menu, MenuEntry};
use super::notices::Status;
use crate::app::state::{Command, Document, FileRequest};
use crate::app::widgets::convert::color;
use crate::app::widgets::inputs::quiet_button;
use crate::app::widgets::paint;
use crate::app::widgets::style::{BODY, theme_of};
use crate::base::Rich;
use crate::figure::{Text, fonts};

/// With no more room than this beside the menus, no gap is left after them.
const CRAMPED_WIDTH: f32 = 950.0;

pub(crate) struct TopBar<'a> {
    pub document: &'a Document,
    pub recent_files: &'a [PathBuf],
    pub caption: &'a str,
    /// It takes the place of the caption for as long as it lasts.
    pub status: Option<Status<'a>>,
    pub shows_drawer: bool,
}

impl TopBar<'_> {
    pub fn show(&self, ui: &mut Ui, commands: &mut Vec<Command>) {
        ui.horizontal(|ui| {
            ui.set_min_height(28.0);
            let left = ui.cursor().left();
            ui.spacing_mut().item_spacing.x = 0.0;
            for menu in &MENUS {
                self.menu(ui, menu, commands);
            }
            ui.spacing_mut().item_spacing.x = 8.0;

            // Where there is room, the library's button begins above the plots.
            let is_roomy = ui.available_width() > CRAMPED_WIDTH;
            let gap = if is_roomy { left + controls::width(ui) + 4.0 - ui.cursor().left() } else { 0.0 };
            ui.add_space(gap.max(8.0));
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                self.buttons(ui, commands);
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    if button(ui, "‹ Library", "Library", "The presets: the five papers, and a first course") {
                        commands.push(Command::ShowLibrary);
                    }
                    match self.status {
                        Some(status) => status.show(ui),
                        None => caption(ui, self.caption),
                    }
                });
            });
        });
    }

    fn menu(&self, ui: &mut Ui, menu: &Menu, commands: &mut Vec<Command>) {
        let response = ui.add(quiet_button(menu.title.into()));
        Popup::menu(&response).show(|ui| {
            ui.spacing_mut().button_padding = vec2(8.0, 4.0);
            for entry in menu.entries {
                self.menu_entry(ui, entry, commands);
            }
            if menu.lists_recent_files && !self.recent_files.is_empty() {
                ui.separator();
                self.recent_files(ui, commands);
            }
        });
    }

    fn menu_entry(&self, ui: &mut Ui, entry: &MenuEntry, commands: &mut Vec<Command>) {
        let command = (entry.command)();
        let is_possible = match command {
            Command::Undo => self.document.can_undo(),
            Command::Redo => self.document.can_redo(),
            _ => true,
        };
        let keys = entry.shortcut.map(|shortcut| ui.ctx().format_shortcut(&shortcut)).unwrap_or_default();
        let button = Button::new(entry.name).shortcut_text(keys);
        if ui.add_enabled(is_possible, button).accessible_name(entry.name).clicked() {
            commands.push(command);
        }
    }

    fn recent_files(&self, ui: &mut Ui, commands: &mut Vec<Command>) {
        for path in self.recent_files {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            if ui.add(Button::new(name).truncate()).on_hover_text(path.display().to_string()).clicked() {
                commands.push(Command::UsePath(FileRequest::Open, path.clone()));
            }
        }
    }

    /// The buttons are added from right to left.
    fn buttons(&self, ui: &mut Ui, commands: &mut Vec<Command>) {
        ui.spacing_mut().item_spacing.x = 6.0;
        if button(ui, "Present", "Present", "Full screen and large, with the lesson on the arrow keys (F5)") {
            commands.push(Command::TogglePresenting);
        }
        if button(ui, "Export…", "Export a figure", "A figure, an animation or the numbers") {
            commands.push(Command::ShowExportDialog);
        }
        let drawer = ui.add(Button::new("Equations").selected(self.shows_drawer)).accessible_name("Show the equations");
        if drawer.on_hover_text("The equations, the conditions and the biology").clicked() {
            commands.push(Command::ToggleDrawer);
        }
        if button(ui, "Pin this run", "Pin this run", "Keep faint copies of these curves to compare with") {
            commands.push(Command::PinRun);
        }
        let warnings = self.document.scenario().warnings();
        if !warnings.is_empty() && !self.shows_drawer {
            let words = RichText::new(format!("⚠ {}", warnings.len())).color(color(theme_of(ui).alarm.text));
            if ui.button(words).accessible_name("Show the warnings").on_hover_text(warnings.join("\n")).clicked() {
                commands.push(Command::ToggleDrawer);
            }
        }
    }
}

/// Returns whether it was clicked. `name` is for screen readers.
fn button(ui: &mut Ui, words: &str, name: &str, tooltip: &str) -> bool {
    ui.button(words).accessible_name(name).on_hover_text(tooltip).clicked()
}

/// A caption that is too long for one line takes two, in smaller type.
fn caption(ui: &mut Ui, words: &str) {
    const SMALLER: f32 = 11.5;
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width().max(1.0), 28.0), Sense::hover());
    paint::accessible_label(&response, words);
    let words = Rich::plain(words);
    let size = if fonts::width(&words, BODY + 0.5, true) <= rect.width() { BODY + 0.5 } else { SMALLER };
    let lines = fonts::wrap(&words, size, true, rect.width(), 2);
    let top = rect.center().y - 0.6 * size * (lines.len() as f32 - 1.0);
    for (index, line) in lines.into_iter().enumerate() {
        paint::text(
            ui.painter(),
            &Text::new(line, [rect.left(), top + 1.2 * size * index as f32], size, theme_of(ui).ink).bold(),
        );
    }
}
