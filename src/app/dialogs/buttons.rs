//! The row of buttons at the foot of a dialog.

use egui::{Align, Layout, Ui, vec2};

use crate::app::widgets::style;

/// Shows each button with its words, from the right, and returns which was clicked.
/// The first is the main one. It has the keyboard whenever nothing else has, so that Enter presses it.
pub(super) fn button_row<T: Copy>(ui: &mut Ui, buttons: &[(T, &str)]) -> Option<T> {
    let mut clicked = None;
    ui.add_space(12.0);
    ui.allocate_ui_with_layout(vec2(ui.available_width(), 28.0), Layout::right_to_left(Align::Center), |ui| {
        for (index, &(button, words)) in buttons.iter().enumerate() {
            let is_main = index == 0;
            let response = ui.button(if is_main { style::bold(words) } else { words.into() });
            if response.clicked() {
                clicked = Some(button);
            }
            if is_main && ui.memory(|memory| memory.focused().is_none()) {
                response.request_focus();
            }
        }
    });
    clicked
}
