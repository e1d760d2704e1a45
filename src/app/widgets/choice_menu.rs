//! A button that shows what is chosen, and opens a list of what else can be.

use egui::{Button, Popup, Ui};

use super::containers;

const TALLEST_LIST: f32 = 300.0;

pub(crate) struct Choice<T> {
    pub value: T,
    pub words: String,
}

impl<T> Choice<T> {
    pub fn new(value: T, words: impl Into<String>) -> Self {
        Self { value, words: words.into() }
    }
}

/// Returns the choice that was clicked. `name` is for screen readers. `choices` are listed only while the menu is open.
pub(crate) fn choice_menu<T>(
    ui: &mut Ui,
    name: &str,
    shown: &str,
    choices: impl FnOnce() -> Vec<Choice<T>>,
) -> Option<T> {
    let response = ui.add(Button::new(shown).right_text("▾").truncate()).accessible_name(name);
    ui.ctx().accesskit_node_builder(response.id, |node| node.set_value(shown));
    let mut clicked = None;
    Popup::menu(&response).show(|ui| {
        containers::scrolling_menu(ui, TALLEST_LIST, |ui| {
            for choice in choices() {
                if ui.selectable_label(choice.words == shown, &choice.words).clicked() {
                    clicked = Some(choice.value);
                }
            }
        });
    });
    clicked
}
