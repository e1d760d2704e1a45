//! Everything that the user can do, behind menus, buttons, keys and sliders alike.

use std::path::PathBuf;

use egui::{Key, KeyboardShortcut, Modifiers, Ui};

use super::dialogs::{Dialog, ExportChoice};
use super::files::{Errand, Wanted};
use super::{App, Notice, style};
use crate::figure::Theme;
use crate::model::{Initial, Shape};
use crate::scenario::{Scenario, View};

/// A change to the scenario, which can be undone.
#[derive(Clone, Debug)]
pub(super) enum Change {
    Shape(usize, Shape),
    Initial(usize, Initial),
    Until(f64),
    Tolerance(f64),
    View(View),
}

pub(super) enum Command {
    Change(Change),
    Undo,
    Redo,
    ResetAll,
    /// A preset's or a model's id.
    Choose(&'static str),
    Loaded(Box<Scenario>, PathBuf),
    Saved(PathBuf),
    Open,
    OpenTyped,
    Save,
    SaveAs,
    Export,
    Exporting(ExportChoice),
    /// No file dialog is to be had.
    AskForPath(Errand),
    Perform(Errand, PathBuf),
    Help,
    CloseDialog,
    Notify(Option<Notice>),
    TogglePlay,
    ToggleDark,
    ToggleControls,
    ToggleNotes,
    Quit,
}

impl From<Change> for Command {
    fn from(change: Change) -> Self {
        Self::Change(change)
    }
}

/// A menu's entry.
pub(super) struct Action {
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

pub(super) const MENUS: [(&str, &[Action]); 4] = [
    (
        "File",
        &[
            action("Open…", CONTROL, Some(Key::O), || Command::Open),
            action("Open a typed path…", CONTROL, None, || Command::OpenTyped),
            action("Save", CONTROL, Some(Key::S), || Command::Save),
            action("Save as…", CONTROL_SHIFT, Some(Key::S), || Command::SaveAs),
            action("Export…", CONTROL, Some(Key::E), || Command::Export),
            action("Quit", CONTROL, Some(Key::Q), || Command::Quit),
        ],
    ),
    (
        "Edit",
        &[
            action("Undo", CONTROL, Some(Key::Z), || Command::Undo),
            action("Redo", CONTROL_SHIFT, Some(Key::Z), || Command::Redo),
            action("Reset all values", CONTROL, Some(Key::R), || Command::ResetAll),
        ],
    ),
    (
        "View",
        &[
            action("Light or dark", CONTROL, Some(Key::D), || Command::ToggleDark),
            action("Show or hide the sliders", CONTROL, Some(Key::Num1), || Command::ToggleControls),
            action("Show or hide the notes", CONTROL, Some(Key::Num2), || Command::ToggleNotes),
        ],
    ),
    ("Help", &[action("How to use trophic", Modifiers::NONE, Some(Key::F1), || Command::Help)]),
];

/// The commands given by keys and by dropped files.
pub(super) fn from_input(ui: &Ui, has_dialog: bool) -> Vec<Command> {
    let (is_typing, has_focus) = (ui.ctx().text_edit_focused(), ui.memory(|memory| memory.focused().is_some()));
    ui.input_mut(|input| {
        let dropped =
            input.raw.dropped_files.first().map(|file| Command::Perform(Errand::Open, file.path().to_owned()));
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
        commands.extend((!is_typing && input.consume_key(CONTROL, Key::Y)).then_some(Command::Redo));
        commands.extend((!has_focus && input.consume_key(Modifiers::NONE, Key::Space)).then_some(Command::TogglePlay));
        commands
    })
}

impl App {
    pub(super) fn apply(&mut self, context: &egui::Context, command: Command) {
        match command {
            Command::Change(change) => {
                self.notice = None;
                self.document.change(change);
            }
            Command::Undo => self.document.undo(),
            Command::Redo => self.document.redo(),
            Command::ResetAll => self.document.reset(),
            Command::Choose(id) => match Scenario::open(id.as_ref()) {
                Ok(scenario) => self.load(scenario, None),
                Err(fault) => self.notice = Some(Notice::Failed(fault)),
            },
            Command::Loaded(scenario, path) => self.load(*scenario, Some(path)),
            Command::Saved(path) => {
                self.notice = Some(Notice::Done(format!("Saved {}", path.display())));
                self.document.saved_as(path);
            }
            Command::Open => self.files.ask(Errand::Open),
            Command::OpenTyped => self.dialog = Some(Dialog::for_path(Errand::Open)),
            Command::Save | Command::SaveAs => {
                let errand = Errand::Save(Box::new(self.document.for_saving()));
                match self.document.path().filter(|_| matches!(command, Command::Save)) {
                    Some(path) => self.files.perform(errand, path.to_owned()),
                    None => self.files.ask(errand),
                }
            }
            Command::Export => {
                self.dialog =
                    Some(Dialog::for_export(self.document.for_saving().title, &self.document.scenario().model))
            }
            Command::Exporting(choice) => {
                self.dialog = None;
                let wanted = Wanted {
                    scenario: self.document.scenario().clone(),
                    outcome: self.live.finished().cloned(),
                    theme: self.theme,
                    span: self.stage.zoom.span(self.document.scenario().settings.until),
                    figure: choice.figure(self.stage.zoom.ranges()),
                    ending: choice.ending,
                };
                self.files.ask(Errand::Export(Box::new(wanted)));
            }
            Command::AskForPath(errand) => self.dialog = Some(Dialog::for_path(errand)),
            Command::Perform(errand, path) => {
                self.dialog = None;
                self.notice =
                    matches!(errand, Errand::Export(_)).then(|| Notice::Done(format!("Writing {}…", path.display())));
                self.files.perform(errand, path);
            }
            Command::Help => self.dialog = Some(Dialog::Help),
            Command::CloseDialog => self.dialog = None,
            Command::Notify(notice) => self.notice = notice,
            Command::TogglePlay => self.stage.timeline.toggle(),
            Command::ToggleDark => {
                self.theme = if self.theme.is_dark { &Theme::LIGHT } else { &Theme::DARK };
                style::choose(context, self.theme);
            }
            Command::ToggleControls => self.shows_controls ^= true,
            Command::ToggleNotes => self.shows_notes ^= true,
            Command::Quit => context.send_viewport_cmd(egui::ViewportCommand::Close),
        }
        self.live.follow(self.document.scenario());
        context.request_repaint();
    }

    fn load(&mut self, scenario: Scenario, path: Option<PathBuf>) {
        self.document.load(scenario, path.as_deref());
        self.stage.start_afresh();
        self.notice = None;
    }
}
