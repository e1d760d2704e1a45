//! The dialogs that are a sentence and a row of buttons. Each returns the command of the button that was clicked.

use std::path::Path;

use egui::Ui;

use super::buttons::button_row;
use crate::app::state::{CloseAction, Command, FileRequest};
use crate::data::{ReadOptions, Unread};
use crate::scenario::AbandonedWork;

#[derive(Clone, Copy)]
enum SaveButton {
    Save,
    Cancel,
    DontSave,
}

pub(super) fn save_first(ui: &mut Ui, action: &CloseAction) -> Option<Command> {
    ui.label("This scenario has changes that are in no file.");
    let buttons = [(SaveButton::Save, "Save"), (SaveButton::Cancel, "Cancel"), (SaveButton::DontSave, "Don't save")];
    Some(match button_row(ui, &buttons)? {
        SaveButton::Save => Command::Save { then: Some(action.clone()) },
        SaveButton::Cancel => Command::CloseDialog,
        SaveButton::DontSave => Command::CloseWithoutSaving(action.clone()),
    })
}

#[derive(Clone, Copy)]
enum ReadingButton<'a> {
    ReadAs(&'a ReadOptions),
    Cancel,
}

pub(super) fn which_reading(ui: &mut Ui, path: &Path, unread: &Unread) -> Option<Command> {
    ui.label(&unread.fault.message);
    let mut buttons = Vec::new();
    for (words, options) in &unread.readings {
        buttons.push((ReadingButton::ReadAs(options), words.as_str()));
    }
    buttons.push((ReadingButton::Cancel, "Cancel"));
    Some(match button_row(ui, &buttons)? {
        ReadingButton::ReadAs(options) => Command::UsePath(FileRequest::OpenTable(options.clone()), path.to_owned()),
        ReadingButton::Cancel => Command::CloseDialog,
    })
}

#[derive(Clone, Copy)]
enum RecoveryButton {
    Recover,
    Later,
    Discard,
}

pub(super) fn recover(ui: &mut Ui, abandoned: &[AbandonedWork]) -> Option<Command> {
    let (offered, others) = abandoned.split_first()?;
    ui.label(format!("trophic did not close properly while you worked on “{}”.", offered.scenario.title));
    let buttons = [
        (RecoveryButton::Recover, "Bring it back"),
        (RecoveryButton::Later, "Later"),
        (RecoveryButton::Discard, "Discard it"),
    ];
    Some(match button_row(ui, &buttons)? {
        RecoveryButton::Recover => Command::Close(CloseAction::Recover(Box::new(offered.clone()))),
        RecoveryButton::Later => Command::OfferRecovery(others.to_vec()),
        RecoveryButton::Discard => Command::DiscardRecovery(abandoned.to_vec()),
    })
}
