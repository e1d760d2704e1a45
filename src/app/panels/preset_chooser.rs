//! The list of presets, grouped by paper, with a search box.

use egui::{Button, Id, Key, Margin, Popup, PopupCloseBehavior, ScrollArea, TextEdit, Ui, vec2};

use crate::app::state::Command;
use crate::app::widgets::style;
use crate::scenario::{Preset, presets};

const LEAST_POPUP_WIDTH: f32 = 640.0;

fn search_id() -> Id {
    Id::unique("preset search")
}

/// A button with the scenario's `caption`, which opens the list.
pub(super) fn show(ui: &mut Ui, caption: &str, width: f32, commands: &mut Vec<Command>) {
    let button = Button::new(style::bold(caption)).right_text("▾").truncate();
    let button = ui.add_sized([width, 28.0], button).accessible_name("Choose a preset");
    let mut query: String =
        if button.clicked() { String::new() } else { ui.data(|data| data.get_temp(search_id())).unwrap_or_default() };
    let popup = Popup::from_toggle_button_response(&button).close_behavior(PopupCloseBehavior::CloseOnClickOutside);
    popup.width(width.max(LEAST_POPUP_WIDTH)).gap(4.0).show(|ui| {
        let is_entered = search_box(ui, &mut query, button.id);
        let found: Vec<&Preset> = presets().iter().filter(|preset| matches(preset, &query)).collect();
        let entered = if is_entered { found.first().copied() } else { None };
        let clicked = scroll_area(ui).show(ui, |ui| list(ui, &found, caption)).inner;
        if let Some(preset) = clicked.or(entered) {
            commands.push(Command::LoadPreset(preset.id));
            ui.close();
        }
    });
    ui.data_mut(|data| data.insert_temp(search_id(), query));
}

/// Takes the focus from the button `opener`. Returns whether Enter was pressed on a query.
fn search_box(ui: &mut Ui, query: &mut String, opener: Id) -> bool {
    let edit = TextEdit::singleline(query)
        .id(search_id())
        .hint_text("Search the presets")
        .desired_width(f32::INFINITY)
        .margin(Margin::symmetric(8, 5));
    let response = ui.add(edit).accessible_name("Search the presets");
    if ui.memory(|memory| memory.focused().is_none_or(|focused| focused == opener)) {
        response.request_focus();
    }
    !query.is_empty() && response.has_focus() && ui.input(|input| input.key_pressed(Key::Enter))
}

fn matches(preset: &Preset, query: &str) -> bool {
    let text = format!("{} {} {}", preset.title, preset.group, preset.id).to_lowercase();
    query.to_lowercase().split_whitespace().all(|word| text.contains(word))
}

fn scroll_area(ui: &Ui) -> ScrollArea {
    let room = ui.ctx().content_rect().height() - 130.0;
    let height_of_all = 90.0 + 30.0 * presets().len() as f32;
    let height = room.min(height_of_all);
    ScrollArea::vertical().min_scrolled_height(height).max_height(height).auto_shrink([false, true])
}

/// Returns the preset that was clicked.
fn list<'a>(ui: &mut Ui, found: &[&'a Preset], caption: &str) -> Option<&'a Preset> {
    let mut clicked = None;
    ui.spacing_mut().item_spacing.y = 1.0;
    for group in found.chunk_by(|a, b| a.group == b.group) {
        ui.add_space(8.0);
        ui.label(style::bold(&group[0].group));
        for &preset in group {
            let entry = Button::selectable(preset.title == caption, &preset.title)
                .right_text(style::muted(ui, preset.id))
                .min_size(vec2(ui.available_width(), 24.0));
            if ui.add(entry.truncate()).accessible_name(&preset.title).clicked() {
                clicked = Some(preset);
            }
        }
    }
    if found.is_empty() {
        ui.label(style::muted(ui, "No preset has all of these words."));
    }
    clicked
}
