//! What a mark in a plot means, said when it or its key is pointed at.

use egui::{Id, Rect, Sense, Ui, Vec2};

use super::plot_view::PlotView;
use crate::app::widgets::convert::to_egui;
use crate::app::widgets::paint;
use crate::figure::{Key, Mark, Stability};
use crate::model::Model;
use crate::scenario::PlotKind;

const MARK_SIZE: Vec2 = Vec2::splat(16.0);

/// Returns whether a mark is pointed at.
pub(super) fn show(ui: &Ui, view: &PlotView, model: &Model) -> bool {
    let mut places: Vec<(Rect, Key)> = view.drawing.keys.iter().map(|(rect, key)| (to_egui(*rect), *key)).collect();
    for mark in &view.plot.marks {
        if let Mark::Equilibrium { at, stability } = *mark
            && let Some(centre) = view.drawing.pixel(at)
        {
            places.push((Rect::from_center_size(centre.into(), MARK_SIZE), Key::Equilibrium(stability)));
        }
    }

    let mut is_pointed_at = false;
    for (index, (rect, key)) in places.into_iter().enumerate() {
        if let Some(meaning) = meaning(key, view.kind, model) {
            let response = ui.interact(rect, Id::unique(("mark", view.kind, index)), Sense::hover());
            if let Key::Equilibrium(stability) = key {
                paint::accessible_label(&response, &format!("Mark: {}", stability.name()));
            }
            is_pointed_at |= response.on_hover_text(meaning).hovered();
        }
    }
    is_pointed_at
}

fn meaning(key: Key, plot: PlotKind, model: &Model) -> Option<&'static str> {
    match key {
        Key::Equilibrium(stability) if plot == PlotKind::Roots && model.has_generations => {
            Some(of_multiplier(stability))
        }
        Key::Equilibrium(stability) if plot == PlotKind::Roots => Some(of_root(stability)),
        Key::Equilibrium(stability) => Some(of_equilibrium(stability)),
        Key::Start => Some("Where the run begins."),
        Key::Pulse(_) if plot == PlotKind::LongRun => Some("At these values the run had not settled."),
        Key::Pulse(_) => Some("Each of these signs on the axis is one pulse."),
        Key::Warning => {
            Some("The densities change within a cell or two, so this picture cannot be trusted. Use more cells.")
        }
        Key::Line(_) | Key::Shades(_) | Key::Patch(_) | Key::Sign { .. } | Key::Remark | Key::Moment | Key::Hint => {
            None
        }
    }
}

fn of_equilibrium(stability: Stability) -> &'static str {
    match stability {
        Stability::Stable => "A stable equilibrium: nothing changes here, and after a small push the run comes back.",
        Stability::Neutral => {
            "A neutral equilibrium: nothing changes here, and at first a small push neither grows nor fades."
        }
        Stability::Unstable => "An unstable equilibrium: nothing changes here, but a small push can send the run away.",
        Stability::Saddle => {
            "A saddle: an unstable equilibrium that runs approach along one line, and leave along another."
        }
    }
}

fn of_root(stability: Stability) -> &'static str {
    match stability {
        Stability::Stable => "A root left of 0: this part of a small push fades. Its height is how fast it swings.",
        Stability::Neutral => "A root on the axis: this part of a small push neither grows nor fades.",
        Stability::Unstable | Stability::Saddle => "A root right of 0: this part of a small push grows.",
    }
}

fn of_multiplier(stability: Stability) -> &'static str {
    match stability {
        Stability::Stable => "A multiplier inside the circle: this part of a small push shrinks with each generation.",
        Stability::Neutral => "A multiplier on the circle: this part of a small push neither grows nor fades.",
        Stability::Unstable | Stability::Saddle => {
            "A multiplier outside the circle: this part of a small push grows. Past −1 it flips sign as it does."
        }
    }
}
