//! What *Why?* opens under the card: the evidence in full, and each condition with its numbers.

use egui::{Frame, Rect, ScrollArea, Stroke, Ui, UiBuilder};

use crate::analysis::Simulation;
use crate::app::panels::conditions;
use crate::app::widgets::convert::color;
use crate::app::widgets::paint;
use crate::app::widgets::style::{self, NOTES, theme_of};
use crate::base::Rich;
use crate::words::{Card, Term, Topic};

/// It takes at most this share of the room under the card. The rest of it scrolls.
const MOST_SHARE: f32 = 0.5;

/// Shows it at the top of `rect`, and returns the height that it takes.
pub(super) fn show(ui: &mut Ui, rect: Rect, card: &Card, simulation: &Simulation) -> f32 {
    let theme = theme_of(ui);
    let model = &simulation.setup.model;
    let frame = Frame::new().stroke(Stroke::new(1.0, color(card.tint(theme).edge))).corner_radius(8).inner_margin(12);
    let mut place = ui.new_child(UiBuilder::new().id_salt("why").max_rect(rect));
    let shown = frame.show(&mut place, |ui| {
        ScrollArea::vertical().max_height(MOST_SHARE * rect.height()).auto_shrink([false, true]).show(ui, |ui| {
            ui.spacing_mut().item_spacing = egui::vec2(24.0, 3.0);
            if model.theorems.is_empty() {
                return evidence(ui, card);
            }
            ui.columns_const(|[left, right]| {
                left.spacing_mut().item_spacing.x = 8.0;
                left.label(style::bold("Conditions"));
                conditions::theorems(left, simulation);

                right.spacing_mut().item_spacing.x = 8.0;
                evidence(right, card);
                if !model.assumptions.is_empty() {
                    right.add_space(4.0);
                    right.label(style::bold("Assumptions"));
                    conditions::assumptions(right, simulation);
                }
            });
        });
    });
    shown.response.rect.height()
}

fn evidence(ui: &mut Ui, card: &Card) {
    let theme = theme_of(ui);
    for (topic, lines) in card.evidence() {
        if topic != Topic::WhenRare {
            ui.add_space(4.0);
        }
        ui.label(style::bold(topic.title()));
        for line in lines {
            paint::paragraph(ui, &line, NOTES, theme.ink);
        }
        if topic == Topic::WhenRare && card.has_r0 {
            paint::paragraph(ui, &Rich::plain(Term::R0.meaning()), style::SMALL, theme.muted);
        }
    }
}
