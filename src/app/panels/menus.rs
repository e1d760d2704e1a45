//! The menus' entries and their keys.

use egui::{Key, KeyboardShortcut, Modifiers, Ui};

use crate::app::services::files::FileRequest;
use crate::app::state::command::{CloseAction, Command};

pub(crate) struct Action {
    pub name: &'static str,
    pub shortcut: Option<KeyboardShortcut>,
    pub command: fn() -> Command,
}

const fn action(name: &'static str, modifiers: Modifiers, key: Option<Key>, command: fn() -> Command) -> Action {
    let shortcut = match key {
        Some(key) => Some(KeyboardShortcut::new(modifiers, key)),
        None => None,
    };
    Action { name, shortcut, command }
}

const CONTROL: Modifiers = Modifiers::COMMAND;
const CONTROL_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

pub(crate) const MENUS: [(&str, &[Action]); 4] = [
    (
        "File",
        &[
            action("New model", CONTROL, Some(Key::N), || super::editor::new_model(0)),
            action("Open…", CONTROL, Some(Key::O), || Command::Open),
            action("Open a typed path…", CONTROL, None, || Command::OpenTyped),
            action("Add a table of data…", CONTROL, Some(Key::T), || Command::OpenTable),
            action("Save", CONTROL, Some(Key::S), || Command::Save(None)),
            action("Save as…", CONTROL_SHIFT, Some(Key::S), || Command::SaveAs),
            action("Save the model alone…", CONTROL, None, || Command::SaveModel),
            action("Export…", CONTROL, Some(Key::E), || Command::Export),
            action("Quit", CONTROL, Some(Key::Q), || Command::Leave(CloseAction::Quit)),
        ],
    ),
    (
        "Edit",
        &[
            action("Undo", CONTROL, Some(Key::Z), || Command::Undo),
            action("Redo", CONTROL_SHIFT, Some(Key::Z), || Command::Redo),
            action("Edit the model", CONTROL, Some(Key::M), || Command::ToggleEditor),
            action("Reset all values", CONTROL, Some(Key::R), || Command::ResetAll),
            action("Pin the run on screen", CONTROL, Some(Key::P), || Command::Pin),
            action("Copy the figure", CONTROL_SHIFT, Some(Key::E), || Command::CopyFigure),
            action("Copy the equations as LaTeX", CONTROL, Some(Key::L), || Command::CopyLatex),
        ],
    ),
    (
        "View",
        &[
            action("Present, or stop", Modifiers::NONE, Some(Key::F5), || Command::TogglePresenting),
            action("Light or dark", CONTROL, Some(Key::D), || Command::ToggleDark),
            action("Show or hide the sliders", CONTROL, Some(Key::Num1), || Command::ToggleControls),
            action("Show or hide the notes", CONTROL, Some(Key::Num2), || Command::ToggleNotes),
            action("Larger text", CONTROL, Some(Key::Plus), || Command::ZoomText(Some(1.0))),
            action("Smaller text", CONTROL, Some(Key::Minus), || Command::ZoomText(Some(-1.0))),
            action("Text of the usual size", CONTROL, Some(Key::Num0), || Command::ZoomText(None)),
        ],
    ),
    ("Help", &[action("How to use trophic", Modifiers::NONE, Some(Key::F1), || Command::Help)]),
];

/// The commands given by keys and by dropped files.
pub(crate) fn from_input(ui: &Ui, has_dialog: bool, is_presenting: bool) -> Vec<Command> {
    let (is_typing, has_focus) = (ui.ctx().text_edit_focused(), ui.memory(|memory| memory.focused().is_some()));
    let is_on_stage = is_presenting && !is_typing && !egui::Popup::is_any_open(ui.ctx());
    ui.input_mut(|input| {
        let dropped =
            input.raw.dropped_files.first().map(|file| Command::Perform(FileRequest::Open, file.path().to_owned()));
        let mut commands: Vec<Command> = dropped.into_iter().collect();
        if has_dialog {
            return commands;
        }
        // Backwards, as a shortcut without Shift would also take the key with it.
        for action in MENUS.iter().flat_map(|(_, actions)| *actions).rev() {
            let is_ours = |shortcut: &KeyboardShortcut| !(is_typing && shortcut.logical_key == Key::Z);
            if action.shortcut.filter(is_ours).is_some_and(|shortcut| input.consume_shortcut(&shortcut)) {
                commands.push((action.command)());
            }
        }
        // A remote control sends Page Up and Page Down.
        let others = [
            (!is_typing, CONTROL, Key::Y, Command::Redo),
            (true, CONTROL, Key::Equals, Command::ZoomText(Some(1.0))),
            (true, CONTROL, Key::W, Command::Leave(CloseAction::Quit)),
            (!has_focus || is_on_stage, Modifiers::NONE, Key::Space, Command::TogglePlay),
            (is_on_stage, Modifiers::NONE, Key::Escape, Command::TogglePresenting),
            (is_on_stage, Modifiers::NONE, Key::ArrowRight, Command::Advance(true)),
            (is_on_stage, Modifiers::NONE, Key::PageDown, Command::Advance(true)),
            (is_on_stage, Modifiers::NONE, Key::ArrowLeft, Command::Advance(false)),
            (is_on_stage, Modifiers::NONE, Key::PageUp, Command::Advance(false)),
        ];
        let pressed =
            others.into_iter().filter(|(applies, modifiers, key, _)| *applies && input.consume_key(*modifiers, *key));
        commands.extend(pressed.map(|(.., command)| command));
        commands
    })
}
