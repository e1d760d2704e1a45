//! The colours and marks on a slider's track: the verdict at each value, and the thresholds.

use egui::{Painter, Rect, Ui};

use super::convert::color;
use super::paint;
use super::style::theme_of;
use crate::analysis::{Crossing, CrossingKind, Ruling, Stretch};
use crate::base::Rich;
use crate::base::numbers::compact;
use crate::figure::{Anchor, Color, Graphic, Text};
use crate::model::Model;
use crate::words::meaning;

const STALE_OPACITY: f32 = 0.35;
/// How near the pointer must be to a threshold to pick it, in points.
const PICK_DISTANCE: f32 = 4.0;

#[derive(Clone, Copy)]
pub(crate) struct TrackColouring<'a> {
    pub stretches: &'a [Stretch],
    pub crossings: &'a [Crossing],
    /// Whether the colouring belongs to the other sliders as they stand. A stale one is pale, and cannot be clicked.
    pub is_fresh: bool,
    pub model: &'a Model,
}

/// A value of the slider at which something changes.
pub(super) struct NearThreshold {
    pub value: f64,
    /// A line for the tooltip.
    pub description: String,
}

impl TrackColouring<'_> {
    /// Paints along the height `y`. `x_of` places a value on the track.
    pub(super) fn paint(self, ui: &Ui, y: f32, x_of: impl Fn(f64) -> f32) {
        let theme = theme_of(ui);
        let opacity = if self.is_fresh { 1.0 } else { STALE_OPACITY };
        for &Stretch { span: [from, to], ruling } in self.stretches {
            let half = half_thickness(ruling);
            let rect = Rect::from_x_y_ranges(x_of(from)..=x_of(to), y - half..=y + half);
            ui.painter().rect_filled(rect, 0.0, color(theme.of_ruling(ruling).bar.faded(opacity)));
        }
        for crossing in self.crossings {
            paint_mark(ui.painter(), crossing.change, [x_of(crossing.value), y], theme.ink.faded(opacity));
        }
    }

    /// The thresholds under a pointer at `pointer_x`, the nearest first.
    pub(super) fn thresholds_near(self, pointer_x: f32, x_of: impl Fn(f64) -> f32) -> Vec<NearThreshold> {
        if !self.is_fresh {
            return Vec::new();
        }
        let distance = |value: f64| (pointer_x - x_of(value)).abs();
        let mut near = Vec::new();
        for crossing in self.crossings {
            if distance(crossing.value) <= PICK_DISTANCE {
                let description = format!("{}: {}", compact(crossing.value), meaning(self.model, crossing));
                near.push(NearThreshold { value: crossing.value, description });
            }
        }
        near.sort_by(|a, b| distance(a.value).total_cmp(&distance(b.value)));
        near
    }
}

/// The verdicts differ in thickness too, so that colour alone carries no meaning.
fn half_thickness(ruling: Ruling) -> f32 {
    match ruling {
        Ruling::Persists => 4.0,
        Ruling::DependsOnStart | Ruling::ComesAndGoes => 3.0,
        Ruling::DiesOut | Ruling::Absent | Ruling::Unknown => 2.0,
    }
}

fn paint_mark(painter: &Painter, kind: CrossingKind, [x, y]: [f32; 2], ink: Color) {
    let sign = |sign: &str, size: f32| {
        paint::text(painter, &Text::new(Rich::plain(sign), [x, y], size, ink).anchored(Anchor::Middle))
    };
    match kind {
        CrossingKind::Theorem(..) => {
            let downwards = [0.0, 1.0];
            paint::shapes(painter, &[Graphic::arrowhead([x, y - 6.5], downwards, 6.0, ink)]);
        }
        CrossingKind::Hopf(_) => sign("∿", 15.0),
        CrossingKind::Fold { .. } => sign("◆", 11.0),
        CrossingKind::Flip(_) => sign("‖", 12.0),
        // The change of colour marks it already.
        CrossingKind::Invasion(..) | CrossingKind::Fate(..) => {}
    }
}
