//! What floats over the plots: progress, faults and notices.

use std::sync::Arc;

use egui::{Align, Align2, Area, Frame, Id, Layout, Margin, Order, Rect, Stroke, Ui, vec2};

use crate::app::Notice;
use crate::app::services::files::ExportTask;
use crate::app::state::command::Command;
use crate::app::state::live_results::LiveResults;
use crate::app::widgets::paint::color;
use crate::app::widgets::style::theme_of;
use crate::app::widgets::{paint, style};
use crate::base::Rich;
use crate::figure::{Anchor, Text};

/// How the picture stands to the sliders, if it is not simply their picture.
fn status(live: &LiveResults) -> Option<(String, Option<f32>)> {
    let simulation = live.simulation()?;
    match live.finished() {
        Some(_) => None,
        None if live.fault().is_some() => Some(("the last good picture".into(), None)),
        None if !live.is_current() => Some(("updating…".into(), None)),
        None => {
            let share = (simulation.recording.reached / simulation.setup.settings.until) as f32;
            Some((format!("computing, {:.0}%", 100.0 * share), Some(share)))
        }
    }
}

pub(super) fn show(
    ui: &Ui,
    rect: Rect,
    live: &LiveResults,
    (notice, exports): (Option<&Notice>, Vec<Arc<ExportTask>>),
    commands: &mut Vec<Command>,
) {
    let theme = theme_of(ui);
    if let Some((words, progress)) = status(live) {
        let text = Text::new(Rich::plain(words), [rect.right(), rect.top() + 8.0], style::SMALL, theme.muted);
        paint::text(ui.painter(), &text.anchored(Anchor::End));
        if let Some(share) = progress {
            ui.painter().rect_filled(
                Rect::from_min_size(rect.min - vec2(0.0, 2.0), vec2(share * rect.width(), 3.0)),
                1.5,
                color(theme.accent),
            );
        }
    }
    let float = |name: &str, pivot: Align2, is_fault: bool, contents: &mut dyn FnMut(&mut Ui)| {
        let (fill, edge) = if is_fault { (theme.alarm.fill, theme.alarm.edge) } else { (theme.panel, theme.axis) };
        let frame = Frame::new()
            .fill(color(fill))
            .stroke(Stroke::new(1.0, color(edge)))
            .corner_radius(7.0)
            .inner_margin(Margin::symmetric(12, 8));
        let area = Area::new(Id::unique(name))
            .order(Order::Middle)
            .pivot(pivot)
            .fixed_pos(pivot.pos_in_rect(&rect.shrink2(vec2(0.0, 20.0))));
        area.show(ui.ctx(), |ui| {
            frame.show(ui, |ui| {
                ui.set_width((rect.width() - 170.0).clamp(200.0, 640.0));
                contents(ui);
            })
        });
    };
    let stopped = live.finished().and_then(|simulation| simulation.failure());
    if let Some(fault) = live.fault().or(stopped) {
        float("run fault", Align2::CENTER_TOP, true, &mut |ui| {
            ui.label(style::bold(if stopped.is_some() {
                "The run stopped early"
            } else {
                "These values cannot be run"
            }));
            paint::fault(ui, fault);
        });
    }
    if !exports.is_empty() {
        float("exports", Align2::CENTER_BOTTOM, false, &mut |ui| {
            for task in &exports {
                ui.horizontal(|ui| {
                    ui.button("Cancel").accessible_name("Cancel the export").clicked().then(|| task.cancel());
                    ui.add(
                        egui::ProgressBar::new(task.share())
                            .desired_width(110.0)
                            .desired_height(8.0)
                            .fill(color(theme.accent)),
                    )
                    .accessible_name("Progress");
                    ui.add(egui::Label::new(&task.words).truncate());
                });
            }
        });
    } else if let Some(notice) = notice {
        float("notice", Align2::CENTER_BOTTOM, matches!(notice, Notice::Failed(_)), &mut |ui| {
            ui.allocate_ui_with_layout(vec2(ui.available_width(), 0.0), Layout::right_to_left(Align::Min), |ui| {
                if ui.add(style::quiet_button("✕".into()).small()).accessible_name("Dismiss").clicked() {
                    commands.push(Command::Notify(None));
                }
                ui.vertical(|ui| match notice {
                    Notice::Done(words) | Notice::Remark(words) => drop(ui.label(words)),
                    Notice::Failed(fault) => paint::fault(ui, fault),
                });
            });
        });
    }
}
