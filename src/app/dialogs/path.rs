//! The dialog in which a file's path is typed, as on a system without a file dialog.

use std::path::PathBuf;

use egui::{Key, Ui};

use super::buttons::button_row;
use crate::app::state::{Command, FileRequest};
use crate::app::widgets::inputs::text_line;

pub(crate) struct PathDialog {
    request: FileRequest,
    text: String,
    /// A file that the user has been told is already there.
    warned_of: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum PathButton {
    Accept,
    Cancel,
}

impl PathDialog {
    pub fn new(request: FileRequest) -> Self {
        let suggested = std::env::current_dir().unwrap_or_default().join(request.suggested_name());
        Self { request, text: suggested.display().to_string(), warned_of: None }
    }

    pub(super) fn heading(&self) -> String {
        format!("{}: type the file's path", self.request.verb())
    }

    pub(super) fn show(&mut self, ui: &mut Ui) -> Option<Command> {
        let field = ui.add(text_line(&mut self.text)).accessible_name("Path");
        let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if ui.memory(|memory| memory.focused().is_none()) {
            field.request_focus();
        }
        let path = self.request.complete_path(&typed_path(&self.text));
        let is_warned = self.warned_of.as_ref() == Some(&path);
        if is_warned {
            ui.label("There is already a file of that name.");
        }
        let accept = if is_warned { "Replace it" } else { self.request.verb() };
        let mut pressed = button_row(ui, &[(PathButton::Accept, accept), (PathButton::Cancel, "Cancel")]);
        if is_entered && pressed.is_none() {
            pressed = Some(PathButton::Accept);
        }
        match pressed? {
            PathButton::Cancel => Some(Command::CloseDialog),
            PathButton::Accept => {
                let is_writing = self.request.ending().is_some();
                if is_writing && !is_warned && path.is_file() {
                    self.warned_of = Some(path);
                    return None;
                }
                Some(Command::UsePath(self.request.clone(), path))
            }
        }
    }
}

/// A path as people type or paste it: perhaps in quotes, perhaps from `~`.
fn typed_path(text: &str) -> PathBuf {
    let text = text.trim().trim_matches('"');
    if let Some(rest) = text.strip_prefix("~/")
        && let Some(home) = std::env::home_dir()
    {
        return home.join(rest);
    }
    text.into()
}
