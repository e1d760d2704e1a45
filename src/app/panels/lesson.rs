//! The lesson in the side panel: its notes, and a button for each step.

use egui::{CursorIcon, Id, Role, Sense, StrokeKind, Ui, WidgetInfo, vec2};

use super::lesson_form;
use crate::app::state::{Command, Document};
use crate::app::widgets::containers::{self, Starts};
use crate::app::widgets::convert::color;
use crate::app::widgets::inputs::{muted_button, quiet_button};
use crate::app::widgets::paint;
use crate::app::widgets::style::{self, LINE_HEIGHT, NOTES, theme_of};
use crate::base::Rich;
use crate::figure::{Text, fonts};

const MOST_BUTTON_LINES: usize = 6;

pub(super) fn show(ui: &mut Ui, document: &Document, commands: &mut Vec<Command>) {
    if !containers::section(ui, "What to look at", Starts::Open) {
        return;
    }
    let id = Id::unique("writing a lesson");
    let is_writing = ui.data(|data| data.get_temp(id)).unwrap_or(false);
    if is_writing {
        lesson_form::show(ui, document, commands);
    } else {
        notes_and_steps(ui, document, commands);
    }
    ui.horizontal(|ui| {
        ui.spacing_mut().button_padding.x = 4.0;
        ui.spacing_mut().item_spacing.x = 4.0;
        let switches_mode =
            if is_writing { writing_buttons(ui, document, commands) } else { reading_buttons(ui, document, commands) };
        if switches_mode {
            ui.data_mut(|data| data.insert_temp(id, !is_writing));
        }
    });
}

/// Returns whether the user is done with writing.
fn writing_buttons(ui: &mut Ui, document: &Document, commands: &mut Vec<Command>) -> bool {
    let scenario = document.scenario();
    let words = style::bold("Done").color(color(theme_of(ui).accent));
    let is_done = ui.add(quiet_button(words)).accessible_name("Done writing").clicked();
    // The file is to open where the lesson starts.
    if is_done && scenario.lesson.step_at(&scenario.settings).is_some() {
        commands.push(Command::GoToStep(None));
    }
    is_done
}

/// Returns whether the user wants to write.
fn reading_buttons(ui: &mut Ui, document: &Document, commands: &mut Vec<Command>) -> bool {
    let wants_to_write = muted_button(ui, "✎ Write", "Write the lesson").clicked();
    let has_left_start = document.scenario().settings != document.original().settings;
    if has_left_start && muted_button(ui, "↺ Back to the start", "Back to the start").clicked() {
        commands.push(Command::GoToStep(None));
    }
    wants_to_write
}

fn notes_and_steps(ui: &mut Ui, document: &Document, commands: &mut Vec<Command>) {
    let theme = theme_of(ui);
    let scenario = document.scenario();
    let current_step = scenario.lesson.step_at(&scenario.settings);
    paint::prose(ui, &scenario.lesson.notes, NOTES, if document.is_changed() { theme.muted } else { theme.ink });
    for (index, step) in scenario.lesson.steps.iter().enumerate() {
        let is_current = current_step == Some(index);
        ui.add_space(2.0);
        if step_button(ui, &step.caption(&scenario.model, &document.original().settings), is_current) {
            commands.push(Command::GoToStep(Some(index)));
        }
        if is_current {
            paint::prose(ui, &step.notes, NOTES, theme.ink);
        }
    }
}

/// A button as wide as the panel, whose words wrap and have subscripts. Returns whether it was clicked.
fn step_button(ui: &mut Ui, words: &Rich, is_current: bool) -> bool {
    let lines = fonts::wrap(words, NOTES, false, ui.available_width() - 20.0, MOST_BUTTON_LINES);
    let pitch = LINE_HEIGHT * NOTES;
    let height = lines.len().max(1) as f32 * pitch + 12.0;
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Button, true, is_current, words.to_string()));
    let look = ui.style().interact_selectable(&response, is_current);
    ui.painter().rect(rect, look.corner_radius, look.weak_bg_fill, look.bg_stroke, StrokeKind::Inside);
    for (index, line) in lines.into_iter().enumerate() {
        let at = [rect.left() + 10.0, rect.top() + 6.0 + (index as f32 + 0.5) * pitch];
        paint::text(ui.painter(), &Text::new(line, at, NOTES, theme_of(ui).ink));
    }
    response.on_hover_cursor(CursorIcon::PointingHand).clicked()
}
