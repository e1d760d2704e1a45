//! The menus, the preset chooser and the main buttons.

use egui::{Align, Button, Layout, Ui, vec2};

use super::command::{Command, MENUS};
use super::{App, chooser, style};

pub(super) fn show(ui: &mut Ui, app: &App, commands: &mut Vec<Command>) {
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
            });
        }
        ui.spacing_mut().item_spacing.x = 8.0;
        let is_roomy = ui.available_width() > 800.0;
        ui.add_space(if is_roomy { left + super::controls_width(ui) + 4.0 - ui.cursor().left() } else { 0.0 }.max(8.0));
        chooser::show(ui, &app.document.caption(), (ui.available_width() - 290.0).clamp(120.0, 680.0), commands);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let toggles = [
                ("Notes", app.shows_notes, Command::ToggleNotes),
                ("Sliders", app.shows_controls, Command::ToggleControls),
            ];
            for (name, is_shown, command) in toggles {
                let button = Button::new(format!("{} {name}", if is_shown { "☑" } else { "☐" }));
                commands.extend(
                    ui.add(button)
                        .accessible_name(name)
                        .on_hover_text("Show or hide this panel")
                        .clicked()
                        .then_some(command),
                );
            }
            commands
                .extend(ui.button("Export…").accessible_name("Export a figure").clicked().then_some(Command::Export));
        });
    });
}
