//! The colours and marks on a slider's track: where the population grows when rare, and the thresholds.

use egui::{Painter, Rect, Ui};

use super::convert::color;
use super::paint;
use super::style::theme_of;
use crate::analysis::{CrossingKind, Scan};
use crate::base::Rich;
use crate::base::numbers::compact;
use crate::figure::{Anchor, Color, Graphic, Text};
use crate::model::Model;
use crate::words::meaning;

/// Half the track's thickness. Growth is thicker as well as green, so that colour alone carries no meaning.
const HALF_THICKNESS_GROWING: f32 = 3.5;
const HALF_THICKNESS_SHRINKING: f32 = 2.5;
const STALE_OPACITY: f32 = 0.35;
/// How near the pointer must be to a threshold to pick it, in points.
const PICK_DISTANCE: f32 = 4.0;

#[derive(Clone, Copy)]
pub(crate) struct TrackColouring<'a> {
    pub scan: &'a Scan,
    /// Whether the scan belongs to the other sliders as they stand. A stale one is pale, and cannot be clicked.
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
        for &([from, to], grows) in &self.scan.stretches {
            let half = if grows { HALF_THICKNESS_GROWING } else { HALF_THICKNESS_SHRINKING };
            let rect = Rect::from_x_y_ranges(x_of(from)..=x_of(to), y - half..=y + half);
            ui.painter().rect_filled(rect, 0.0, color(theme.growth(grows).bar.faded(opacity)));
        }
        for crossing in &self.scan.crossings {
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
        for crossing in &self.scan.crossings {
            if distance(crossing.value) <= PICK_DISTANCE {
                let description = format!("{}: {}", compact(crossing.value), meaning(self.model, crossing.change));
                near.push(NearThreshold { value: crossing.value, description });
            }
        }
        near.sort_by(|a, b| distance(a.value).total_cmp(&distance(b.value)));
        near
    }
}

fn paint_mark(painter: &Painter, kind: CrossingKind, [x, y]: [f32; 2], ink: Color) {
    match kind {
        CrossingKind::Theorem(..) => {
            let downwards = [0.0, 1.0];
            paint::shapes(painter, &[Graphic::arrowhead([x, y - 6.5], downwards, 6.0, ink)]);
        }
        CrossingKind::Hopf(_) => {
            paint::text(painter, &Text::new(Rich::plain("∿"), [x, y], 15.0, ink).anchored(Anchor::Middle));
        }
        // The change of colour marks it already.
        CrossingKind::Invasion(..) => {}
    }
}
