//! The colours and marks on a slider's track: the verdict at each value, and the thresholds.

use egui::{Painter, Rangef, Rect, Stroke, Ui, pos2};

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
            paint_stretch(ui, Rangef::new(x_of(from), x_of(to)), y, ruling, opacity);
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

/// A stretch of a track along the height `y`. One that can go either way is hatched.
pub(crate) fn paint_stretch(ui: &Ui, span: Rangef, y: f32, ruling: Ruling, opacity: f32) {
    const HATCH_PITCH: f32 = 6.0;
    let theme = theme_of(ui);
    let half = half_thickness(ruling);
    let rect = Rect::from_x_y_ranges(span, y - half..=y + half);
    ui.painter().rect_filled(rect, 0.0, color(theme.of_ruling(ruling).bar.faded(opacity)));
    if matches!(ruling, Ruling::DependsOnStart | Ruling::ComesAndGoes) {
        let painter = ui.painter().with_clip_rect(rect);
        let mut x = (span.min / HATCH_PITCH).floor() * HATCH_PITCH - HATCH_PITCH;
        while x < span.max {
            painter.line_segment(
                [pos2(x, y + half), pos2(x + 2.0 * half, y - half)],
                Stroke::new(1.3, color(theme.paper)),
            );
            x += HATCH_PITCH;
        }
    }
}

/// The verdicts differ in thickness too, so that colour alone carries no meaning.
fn half_thickness(ruling: Ruling) -> f32 {
    match ruling {
        Ruling::Persists => 4.0,
        Ruling::DependsOnStart | Ruling::ComesAndGoes => 3.5,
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
