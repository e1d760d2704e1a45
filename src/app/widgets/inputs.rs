//! egui's buttons, check boxes and text boxes, as this window uses them.

use egui::{Button, Margin, Response, RichText, TextEdit, Ui};

use super::style;

/// Words that can be clicked, with no frame until they are pointed at.
pub(crate) fn quiet_button<'a>(text: RichText) -> Button<'a> {
    Button::new(text).frame_when_inactive(false)
}

/// Adds a quiet button in small grey type. `name` is for screen readers.
pub(crate) fn muted_button(ui: &mut Ui, words: impl Into<String>, name: &str) -> Response {
    ui.add(quiet_button(style::muted(ui, words))).accessible_name(name)
}

/// A box for one line of text, as wide as there is room.
pub(crate) fn text_line(text: &mut String) -> TextEdit<'_> {
    TextEdit::singleline(text).desired_width(f32::INFINITY).margin(Margin::symmetric(6, 4))
}

/// A check box that puts `item` at the end of `chosen`, or takes it out unless it is the only one.
pub(crate) fn at_least_one<T: PartialEq>(ui: &mut Ui, chosen: &mut Vec<T>, item: T, words: &str, name: &str) {
    let mut is_chosen = chosen.contains(&item);
    if !ui.checkbox(&mut is_chosen, words).accessible_name(name).changed() {
        return;
    }
    if is_chosen {
        chosen.push(item);
    } else if chosen.len() > 1 {
        chosen.retain(|other| *other != item);
    }
}
