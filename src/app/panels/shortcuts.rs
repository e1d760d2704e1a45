//! The commands that are given by keys and by dropped files.

use egui::{InputState, Key, Modifiers, Popup, Ui};

use super::menus::MENUS;
use crate::app::state::{CloseAction, Command, FileRequest, TextZoom};
use crate::app::widgets::is_slider_focused;

pub(crate) fn dropped_file(ui: &Ui) -> Option<Command> {
    let path = ui.input(|input| input.raw.dropped_files.first().map(|file| file.path().to_owned()))?;
    Some(Command::UsePath(FileRequest::Open, path))
}

/// Takes the shortcuts out of the input, so that no widget acts on them too.
pub(crate) fn consume_keys(ui: &Ui, is_presenting: bool, commands: &mut Vec<Command>) {
    let is_typing = ui.ctx().text_edit_focused();
    let space_is_free = ui.memory(|memory| memory.focused().is_none()) || is_slider_focused(ui);
    let keys_steer_presentation = is_presenting && !is_typing && !Popup::is_any_open(ui.ctx());
    ui.input_mut(|input| {
        consume_menu_keys(input, is_typing, commands);
        let mut bind = |modifiers, key, command| {
            if input.consume_key(modifiers, key) {
                commands.push(command);
            }
        };
        if !is_typing {
            bind(Modifiers::COMMAND, Key::Y, Command::Redo);
            // A remote control sends these two.
            bind(Modifiers::NONE, Key::PageDown, Command::NextStep);
            bind(Modifiers::NONE, Key::PageUp, Command::PreviousStep);
        }
        bind(Modifiers::COMMAND, Key::Equals, Command::ZoomText(TextZoom::Larger));
        bind(Modifiers::COMMAND, Key::W, Command::Close(CloseAction::Quit));
        if space_is_free || keys_steer_presentation {
            bind(Modifiers::NONE, Key::Space, Command::TogglePlay);
        }
        if keys_steer_presentation {
            bind(Modifiers::NONE, Key::Escape, Command::TogglePresenting);
            bind(Modifiers::NONE, Key::ArrowRight, Command::NextStep);

            bind(Modifiers::NONE, Key::ArrowLeft, Command::PreviousStep);
        }
    });
}

fn consume_menu_keys(input: &mut InputState, is_typing: bool, commands: &mut Vec<Command>) {
    // The entries are tried backwards, as a shortcut without Shift would also take the key with Shift.
    for entry in MENUS.iter().flat_map(|menu| menu.entries).rev() {
        let Some(shortcut) = entry.shortcut else {
            continue;
        };
        // A text box has an undo of its own.
        let is_for_text_box = is_typing && shortcut.logical_key == Key::Z;
        if !is_for_text_box && input.consume_shortcut(&shortcut) {
            commands.push((entry.command)());
        }
    }
}
