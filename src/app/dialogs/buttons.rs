//! The row of buttons at the foot of a dialog.

use egui::{Align, Layout, Ui, vec2};

use crate::app::widgets::style;

/// Shows each button with its words, from the right. The first is the main one. Returns which was clicked.
pub(super) fn button_row<T: Copy>(ui: &mut Ui, buttons: &[(T, &str)]) -> Option<T> {
    let mut clicked = None;
    ui.add_space(12.0);
    ui.allocate_ui_with_layout(vec2(ui.available_width(), 28.0), Layout::right_to_left(Align::Center), |ui| {
        for (index, &(button, words)) in buttons.iter().enumerate() {
            let text = if index == 0 { style::bold(words) } else { words.into() };
            if ui.button(text).clicked() {
                clicked = Some(button);
            }
        }
    });
    clicked
}
