//! The menus, the preset chooser and the main buttons.

use egui::{Align, Button, Layout, Ui, vec2};

use super::chooser;
use super::menus::MENUS;
use crate::app::App;
use crate::app::services::files::FileRequest;
use crate::app::state::command::Command;
use crate::app::widgets::style;

pub(crate) fn show(ui: &mut Ui, app: &App, commands: &mut Vec<Command>) {
    ui.horizontal(|ui| {
        ui.set_min_height(28.0);
        let left = ui.cursor().left();
        for (title, actions) in MENUS {
            ui.spacing_mut().item_spacing.x = 0.0;
            let response = ui.add(style::quiet_button(title.into()));
            egui::Popup::menu(&response).show(|ui| {
                ui.spacing_mut().button_padding = vec2(8.0, 4.0);
                for action in actions {
                    let command = (action.command)();
                    let is_possible = match command {
                        Command::Undo => app.document.can_undo(),
                        Command::Redo => app.document.can_redo(),
                        _ => true,
                    };
                    let keys = action.shortcut.map(|shortcut| ui.ctx().format_shortcut(&shortcut)).unwrap_or_default();
                    let entry = ui.add_enabled(is_possible, Button::new(action.name).shortcut_text(keys));
                    commands.extend(entry.accessible_name(action.name).clicked().then_some(command));
                }
                if title == "File" && !app.autosave.preferences.recent.is_empty() {
                    ui.separator();
                    for path in &app.autosave.preferences.recent {
                        let name = path.file_name().unwrap_or_default().to_string_lossy();
                        let entry = ui.add(Button::new(name).truncate()).on_hover_text(path.display().to_string());
                        commands.extend(entry.clicked().then(|| Command::Perform(FileRequest::Open, path.clone())));
                    }
                }
            });
        }
        ui.spacing_mut().item_spacing.x = 8.0;
        let is_roomy = ui.available_width() > 950.0;
        ui.add_space(
            if is_roomy { left + crate::app::controls_width(ui) + 4.0 - ui.cursor().left() } else { 0.0 }.max(8.0),
        );
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let tick = |is_shown: bool, name: &str| format!("{} {name}", if is_shown { "☑" } else { "☐" });
            let buttons = [
                (tick(app.shows_notes, "Notes"), "Notes", "Show or hide this panel", Command::ToggleNotes),
                (tick(app.shows_controls, "Sliders"), "Sliders", "Show or hide this panel", Command::ToggleControls),
                (
                    "Present".into(),
                    "Present",
                    "Full screen and large, with the lesson on the arrow keys (F5)",
                    Command::TogglePresenting,
                ),
                ("Export…".into(), "Export a figure", "A figure, an animation or the numbers", Command::Export),
                (
                    "Pin this run".into(),
                    "Pin this run",
                    "Keep faint copies of these curves to compare with",
                    Command::Pin,
                ),
            ];
            ui.spacing_mut().item_spacing.x = 6.0;
            // The menus have them all.
            for (words, name, tip, command) in buttons.into_iter().skip(if is_roomy { 0 } else { 2 }) {
                commands.extend(ui.button(words).accessible_name(name).on_hover_text(tip).clicked().then_some(command));
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                chooser::show(ui, &app.document.caption(), (ui.available_width() - 4.0).clamp(60.0, 680.0), commands);
            });
        });
    });
}
