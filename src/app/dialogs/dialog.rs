//! The kinds of dialog, and the frame and the heading that they share.

use std::path::PathBuf;

use egui::{Frame, Id, Modal, Ui};

use super::export::ExportDialog;
use super::library::Library;
use super::path::PathDialog;
use super::table::TableDialog;
use super::{help, questions};
use crate::app::state::{CloseAction, Command};
use crate::app::widgets::style;
use crate::data::Unread;
use crate::scenario::{AbandonedWork, Scenario};

pub(crate) enum Dialog {
    Export(Box<ExportDialog>),
    Path(PathDialog),
    Library(Library),
    /// Asks whether to save before this action.
    Unsaved(CloseAction),
    Table(Box<TableDialog>),
    /// Asks how the table at this path is to be read.
    AmbiguousTable(PathBuf, Unread),
    /// Offers to bring back the first of the list, which is never empty.
    Recovery(Vec<AbandonedWork>),
    Help,
}

impl Dialog {
    pub fn show(&mut self, ui: &Ui, scenario: &Scenario, commands: &mut Vec<Command>) {
        let frame = Frame::popup(ui.style()).inner_margin(20).corner_radius(9);
        let modal = Modal::new(Id::unique("dialog")).frame(frame).show(ui.ctx(), |ui| {
            ui.set_width(self.width().min(ui.ctx().content_rect().width() - 56.0));
            ui.label(style::bold(self.heading()).size(17.0));
            ui.add_space(8.0);
            if let Some(answer) = self.body(ui, scenario) {
                commands.push(answer);
            }
        });
        if modal.should_close() {
            commands.push(Command::CloseDialog);
        }
    }

    fn width(&self) -> f32 {
        match self {
            Self::Library(_) => 1200.0,
            Self::Export(_) => 1120.0,
            Self::Table(_) => 860.0,
            Self::Path(_) | Self::Help => 670.0,
            Self::Unsaved(_) | Self::AmbiguousTable(..) | Self::Recovery(_) => 480.0,
        }
    }

    fn heading(&self) -> String {
        match self {
            Self::Export(_) => "Export a figure or the numbers".into(),
            Self::Path(dialog) => dialog.heading(),
            Self::Library(_) => "Library".into(),
            Self::Table(_) => "How the table was read".into(),
            Self::Unsaved(_) => "Save your changes first?".into(),
            Self::AmbiguousTable(..) => "Which is meant?".into(),
            Self::Recovery(_) => "Bring back your unsaved work?".into(),
            Self::Help => concat!("trophic ", env!("CARGO_PKG_VERSION")).into(),
        }
    }

    /// Returns the user's answer, once there is one.
    fn body(&mut self, ui: &mut Ui, scenario: &Scenario) -> Option<Command> {
        match self {
            Self::Export(dialog) => dialog.show(ui),
            Self::Path(dialog) => dialog.show(ui),
            Self::Library(library) => library.show(ui),
            Self::Table(dialog) => dialog.show(ui, scenario),
            Self::Unsaved(action) => questions::save_first(ui, action),
            Self::AmbiguousTable(path, unread) => questions::which_reading(ui, path, unread),
            Self::Recovery(abandoned) => questions::recover(ui, abandoned),
            Self::Help => help::show(ui),
        }
    }
}
