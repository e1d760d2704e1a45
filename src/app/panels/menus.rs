//! The menus' entries and their keys.

use egui::{Key, KeyboardShortcut, Modifiers};

use crate::app::state::{CloseAction, Command, TextZoom};

pub(super) struct Menu {
    pub title: &'static str,
    pub entries: &'static [MenuEntry],
    pub lists_recent_files: bool,
}

pub(super) struct MenuEntry {
    pub name: &'static str,
    pub shortcut: Option<KeyboardShortcut>,
    pub command: fn() -> Command,
}

const fn entry(name: &'static str, shortcut: Option<KeyboardShortcut>, command: fn() -> Command) -> MenuEntry {
    MenuEntry { name, shortcut, command }
}

const fn plain(key: Key) -> Option<KeyboardShortcut> {
    Some(KeyboardShortcut::new(Modifiers::NONE, key))
}

const fn control(key: Key) -> Option<KeyboardShortcut> {
    Some(KeyboardShortcut::new(Modifiers::COMMAND, key))
}

const fn control_shift(key: Key) -> Option<KeyboardShortcut> {
    Some(KeyboardShortcut::new(Modifiers::COMMAND.plus(Modifiers::SHIFT), key))
}

pub(super) const MENUS: [Menu; 4] = [
    Menu { title: "File", entries: FILE, lists_recent_files: true },
    Menu { title: "Edit", entries: EDIT, lists_recent_files: false },
    Menu { title: "View", entries: VIEW, lists_recent_files: false },
    Menu { title: "Help", entries: HELP, lists_recent_files: false },
];

/// "New model" opens the first template. The editor offers them all.
const DEFAULT_TEMPLATE: usize = 0;

const FILE: &[MenuEntry] = &[
    entry("Library…", control(Key::F), || Command::ShowLibrary),
    entry("New model", control(Key::N), || Command::new_model(DEFAULT_TEMPLATE)),
    entry("Open…", control(Key::O), || Command::Open),
    entry("Open a typed path…", None, || Command::OpenTypedPath),
    entry("Add a table of data…", control(Key::T), || Command::OpenTable),
    entry("Save", control(Key::S), || Command::Save { then: None }),
    entry("Save as…", control_shift(Key::S), || Command::SaveAs),
    entry("Save the model alone…", None, || Command::SaveModel),
    entry("Export…", control(Key::E), || Command::ShowExportDialog),
    entry("Quit", control(Key::Q), || Command::Close(CloseAction::Quit)),
];

const EDIT: &[MenuEntry] = &[
    entry("Undo", control(Key::Z), || Command::Undo),
    entry("Redo", control_shift(Key::Z), || Command::Redo),
    entry("Edit the model", control(Key::M), || Command::ToggleEditor),
    entry("Write a lesson", None, || Command::ToggleLessonForm),
    entry("Reset all values", control(Key::R), || Command::ResetAll),
    entry("Pin the run on screen", control(Key::P), || Command::PinRun),
    entry("Copy the figure", control_shift(Key::E), || Command::CopyFigure),
    entry("Copy the equations as LaTeX", control(Key::L), || Command::CopyLatex),
];

const VIEW: &[MenuEntry] = &[
    entry("Present, or stop", plain(Key::F5), || Command::TogglePresenting),
    entry("Ask first, or stop", control(Key::K), || Command::ToggleAsking),
    entry("Light or dark", control(Key::D), || Command::ToggleDark),
    entry("Show or hide the sliders", control(Key::Num1), || Command::ToggleControls),
    entry("Show or hide the equations", control(Key::Num2), || Command::ToggleDrawer),
    entry("Larger text", control(Key::Plus), || Command::ZoomText(TextZoom::Larger)),
    entry("Smaller text", control(Key::Minus), || Command::ZoomText(TextZoom::Smaller)),
    entry("Text of the usual size", control(Key::Num0), || Command::ZoomText(TextZoom::Usual)),
];

const HELP: &[MenuEntry] = &[entry("How to use trophic", plain(Key::F1), || Command::ShowHelp)];
