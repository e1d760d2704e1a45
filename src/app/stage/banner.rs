//! What floats over the plots: progress, faults and notices.

use std::sync::Arc;

use egui::{Align, Align2, Area, Frame, Id, Label, Layout, Margin, Order, ProgressBar, Rect, Stroke, Ui, vec2};

use crate::app::services::ExportTask;
use crate::app::state::{Command, LiveResults, Notice};
use crate::app::widgets::convert::color;
use crate::app::widgets::inputs::quiet_button;
use crate::app::widgets::paint;
use crate::app::widgets::style::{self, theme_of};
use crate::base::Rich;
use crate::figure::{Anchor, Text};

#[derive(Clone, Copy)]
enum BannerTone {
    Plain,
    Alarm,
}

pub(super) fn show(
    ui: &Ui,
    rect: Rect,
    live: &LiveResults,
    notice: Option<&Notice>,
    exports: &[Arc<ExportTask>],
    commands: &mut Vec<Command>,
) {
    run_status(ui, rect, live);
    run_fault(ui, rect, live);
    // Both would float in the same place.
    if !exports.is_empty() {
        export_progress(ui, rect, exports);
    } else if let Some(notice) = notice {
        show_notice(ui, rect, notice, commands);
    }
}

/// Says how the picture stands to the sliders, if it is not simply their picture.
fn run_status(ui: &Ui, rect: Rect, live: &LiveResults) {
    let Some(simulation) = live.simulation() else {
        return;
    };
    if live.finished().is_some() {
        return;
    }
    let theme = theme_of(ui);
    let say = |words: &str| {
        let text = Text::new(Rich::plain(words), [rect.right(), rect.top() + 8.0], style::SMALL, theme.muted);
        paint::text(ui.painter(), &text.anchored(Anchor::End));
    };
    if live.fault().is_some() {
        say("the last good picture");
    } else if !live.is_current() {
        say("updating…");
    } else {
        let share = (simulation.recording.reached / simulation.setup.settings.until) as f32;
        say(&format!("computing, {:.0}%", 100.0 * share));
        let bar = Rect::from_min_size(rect.min - vec2(0.0, 2.0), vec2(share * rect.width(), 3.0));
        ui.painter().rect_filled(bar, 1.5, color(theme.accent));
    }
}

fn run_fault(ui: &Ui, rect: Rect, live: &LiveResults) {
    let stopped = live.finished().and_then(|simulation| simulation.failure());
    let Some(fault) = live.fault().or(stopped) else {
        return;
    };
    let heading = if stopped.is_some() { "The run stopped early" } else { "These values cannot be run" };
    float(ui, "run fault", rect, Align2::CENTER_TOP, BannerTone::Alarm, |ui| {
        ui.label(style::bold(heading));
        paint::fault(ui, fault);
    });
}

fn export_progress(ui: &Ui, rect: Rect, exports: &[Arc<ExportTask>]) {
    let accent = color(theme_of(ui).accent);
    float(ui, "exports", rect, Align2::CENTER_BOTTOM, BannerTone::Plain, |ui| {
        for task in exports {
            ui.horizontal(|ui| {
                if ui.button("Cancel").accessible_name("Cancel the export").clicked() {
                    task.cancel();
                }
                let bar = ProgressBar::new(task.progress()).desired_width(110.0).desired_height(8.0).fill(accent);
                ui.add(bar).accessible_name("Progress");
                ui.add(Label::new(&task.label).truncate());
            });
        }
    });
}

fn show_notice(ui: &Ui, rect: Rect, notice: &Notice, commands: &mut Vec<Command>) {
    let tone = match notice {
        Notice::Done(_) | Notice::Remark(_) => BannerTone::Plain,
        Notice::Failed(_) => BannerTone::Alarm,
    };
    float(ui, "notice", rect, Align2::CENTER_BOTTOM, tone, |ui| {
        ui.allocate_ui_with_layout(vec2(ui.available_width(), 0.0), Layout::right_to_left(Align::Min), |ui| {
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

/// A framed box over `rect`, at its side `pivot`.
fn float(ui: &Ui, id: &str, rect: Rect, pivot: Align2, tone: BannerTone, contents: impl FnOnce(&mut Ui)) {
    let theme = theme_of(ui);
    let (fill, edge) = match tone {
        BannerTone::Plain => (theme.panel, theme.axis),
        BannerTone::Alarm => (theme.alarm.fill, theme.alarm.edge),
    };
    let frame = Frame::new()
        .fill(color(fill))
        .stroke(Stroke::new(1.0, color(edge)))
        .corner_radius(7.0)
        .inner_margin(Margin::symmetric(12, 8));
    let position = pivot.pos_in_rect(&rect.shrink2(vec2(0.0, 20.0)));
    Area::new(Id::unique(id)).order(Order::Middle).pivot(pivot).fixed_pos(position).show(ui.ctx(), |ui| {
        frame.show(ui, |ui| {
            ui.set_width((rect.width() - 170.0).clamp(200.0, 640.0));
            contents(ui);
        })
    });
}
