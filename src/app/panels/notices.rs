//! What the window has to tell: progress, confirmations, remarks and faults. None of it lies over a plot.

use std::sync::Arc;

use egui::{Align, Frame, Label, Layout, Margin, Panel, ProgressBar, ScrollArea, Ui};

use crate::app::services::ExportTask;
use crate::app::state::{Command, LiveResults, Notice};
use crate::app::widgets::convert::color;
use crate::app::widgets::inputs::quiet_button;
use crate::app::widgets::paint;
use crate::app::widgets::style::{self, theme_of};
use crate::figure::Color;

/// A strip takes at most this share of the height that is free. The rest of it scrolls.
const MOST_SHARE: f32 = 0.3;

/// News that is brief and goes by itself. It fits into one line.
#[derive(Clone, Copy)]
pub(crate) enum Status<'a> {
    Exporting(&'a ExportTask),
    Done(&'a str),
}

impl<'a> Status<'a> {
    pub fn of(notice: Option<&'a Notice>, exports: &'a [Arc<ExportTask>]) -> Option<Self> {
        match (exports.first(), notice) {
            (Some(task), _) => Some(Self::Exporting(task)),
            (None, Some(Notice::Done(words))) => Some(Self::Done(words)),
            (None, Some(Notice::Remark(_) | Notice::Failed(_)) | None) => None,
        }
    }

    /// Shows it in a row from left to right.
    pub fn show(self, ui: &mut Ui) {
        let theme = theme_of(ui);
        match self {
            Self::Exporting(task) => {
                if ui.button("Cancel").accessible_name("Cancel the export").clicked() {
                    task.cancel();
                }
                let bar = ProgressBar::new(task.progress()).desired_width(80.0).desired_height(8.0);
                ui.add(bar.fill(color(theme.accent))).accessible_name("Progress");
                ui.add(Label::new(&task.label).truncate());
            }
            Self::Done(words) => {
                let ink = color(theme.persists.text);
                ui.label(style::bold("✓").color(ink));
                ui.add(Label::new(egui::RichText::new(words).color(ink)).truncate());
            }
        }
    }

    /// For where there is no top bar to hold it.
    pub fn show_as_strip(self, ui: &mut Ui) {
        strip(ui, "status", theme_of(ui).panel, |ui| {
            ui.horizontal(|ui| self.show(ui));
        });
    }
}

/// Takes a strip from the foot of `ui` for a notice that stays until it is dismissed.
pub(crate) fn lasting_notice(ui: &mut Ui, notice: &Notice, commands: &mut Vec<Command>) {
    let theme = theme_of(ui);
    let fill = match notice {
        Notice::Done(_) => return,
        Notice::Remark(_) => theme.undecided.fill,
        Notice::Failed(_) => theme.alarm.fill,
    };
    strip(ui, "notice", fill, |ui| {
        ui.allocate_ui_with_layout(egui::vec2(ui.available_width(), 0.0), Layout::right_to_left(Align::Min), |ui| {
            if ui.add(quiet_button("✕".into()).small()).accessible_name("Dismiss").clicked() {
                commands.push(Command::DismissNotice);
            }
            ui.vertical(|ui| match notice {
                Notice::Done(words) | Notice::Remark(words) => {
                    ui.label(words);
                }
                Notice::Failed(fault) => paint::fault(ui, fault),
            });
        });
    });
}

/// Takes a strip from the foot of `ui` if the run has stopped early, or cannot begin.
pub(crate) fn run_fault(ui: &mut Ui, live: &LiveResults) {
    let stopped = live.finished().and_then(|simulation| simulation.failure());
    let Some(fault) = live.fault().or(stopped) else {
        return;
    };
    strip(ui, "run fault", theme_of(ui).alarm.fill, |ui| {
        ui.label(style::bold(if stopped.is_some() { "The run stopped early" } else { "These values cannot be run" }));
        paint::fault(ui, fault);
    });
}

fn strip(ui: &mut Ui, id: &'static str, fill: Color, contents: impl FnOnce(&mut Ui)) {
    let most = MOST_SHARE * ui.available_height();
    let frame = Frame::new().fill(color(fill)).inner_margin(Margin::symmetric(14, 6));
    Panel::bottom(id).resizable(false).frame(frame).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        ScrollArea::vertical().max_height(most).min_scrolled_height(most).auto_shrink([false, true]).show(ui, contents);
    });
}
