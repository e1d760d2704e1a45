//! The list of presets, grouped by paper, with a search box.

use egui::{Button, Id, Key, Popup, PopupCloseBehavior, ScrollArea, TextEdit, Ui, vec2};

use crate::app::state::command::Command;
use crate::app::widgets::style;
use crate::scenario::{Preset, presets};

fn matches(preset: &Preset, query: &str) -> bool {
    let text = format!("{} {} {}", preset.title, preset.group, preset.id).to_lowercase();
    query.to_lowercase().split_whitespace().all(|word| text.contains(word))
}

pub(crate) fn show(ui: &mut Ui, caption: &str, width: f32, commands: &mut Vec<Command>) {
    let button = Button::new(style::bold(caption)).right_text("▾").truncate();
    let response = ui.add_sized([width, 28.0], button).accessible_name("Choose a preset");
    let id = Id::unique("preset search");
    let mut query: String =
        if response.clicked() { String::new() } else { ui.data(|data| data.get_temp(id)).unwrap_or_default() };
    let popup = Popup::from_toggle_button_response(&response).close_behavior(PopupCloseBehavior::CloseOnClickOutside);
    popup.width(width.max(640.0)).gap(4.0).show(|ui| {
        let search =
            TextEdit::singleline(&mut query).id(id).hint_text("Search the presets").desired_width(f32::INFINITY);
        let search = ui.add(search.margin(egui::Margin::symmetric(8, 5))).accessible_name("Search the presets");
        if ui.memory(|memory| memory.focused().is_none_or(|focused| focused == response.id)) {
            search.request_focus();
        }
        let found: Vec<&Preset> = presets().iter().filter(|preset| matches(preset, &query)).collect();
        let is_entered = !query.is_empty() && search.has_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        let mut chosen = found.first().filter(|_| is_entered).map(|preset| preset.id);
        let height = (ui.ctx().content_rect().height() - 130.0).min(90.0 + 30.0 * presets().len() as f32);
        ScrollArea::vertical().min_scrolled_height(height).max_height(height).auto_shrink([false, true]).show(
            ui,
            |ui| {
                ui.spacing_mut().item_spacing.y = 1.0;
                for group in found.chunk_by(|a, b| a.group == b.group) {
                    ui.add_space(8.0);
                    ui.label(style::bold(&group[0].group));
                    for preset in group {
                        let entry = Button::selectable(preset.title == caption, &preset.title)
                            .right_text(style::muted(ui, preset.id))
                            .min_size(vec2(ui.available_width(), 24.0));
                        if ui.add(entry.truncate()).accessible_name(&preset.title).clicked() {
                            chosen = Some(preset.id);
                        }
                    }
                }
                if found.is_empty() {
                    ui.label(style::muted(ui, "No preset has all of these words."));
                }
            },
        );
        if let Some(id) = chosen {
            commands.push(Command::Choose(id));
            ui.close();
        }
    });
    ui.data_mut(|data| data.insert_temp(id, query));
}
