//! Lays a plot out in a rectangle: finds its frame, and draws its parts in order.

use super::drawing::Drawing;
use super::plot::{Mark, Plot};
use super::{curves, grid, keys, labels, marks};
use crate::figure::scene::{Rect, Theme, fonts};

/// The labels on the right take at most this share of the plot's width.
const WIDEST_LABELS: f32 = 0.25;

// These lengths are in units of the type's size.
/// The room below the frame, for the numbers and the title of x.
const BELOW_FRAME: f32 = 3.1;
/// The room on the left for the title of y, and for the gaps on each side of the numbers.
const Y_TITLE_WIDTH: f32 = 2.2;
/// Short numbers on the y axis all get this much room, so that the frame seldom moves.
const LEAST_NUMBER_WIDTH: f32 = 2.3;
/// Short labels on the right all get this much room, for the same reason.
const LEAST_LABEL_WIDTH: f32 = 2.0;
/// The height that each tick on the y axis needs.
const Y_TICK_SPACING: f32 = 2.5;

impl Plot {
    pub fn draw(&self, rect: Rect, theme: &'static Theme, type_size: f32) -> Drawing {
        let legend = keys::legend(self, rect, theme, type_size);
        let below_keys = rect.top + legend.height;
        let mut drawing = if self.has_axes {
            self.with_axes(rect, below_keys, theme, type_size)
        } else {
            self.without_axes(rect, below_keys, theme, type_size)
        };
        let mut margin_labels = Vec::new();
        for guide in &self.guides {
            if let Some(label) = curves::add_guide(&mut drawing, guide) {
                margin_labels.push(label);
            }
        }
        for curve in &self.curves {
            if let Some(label) = curves::add_curve(&mut drawing, curve) {
                margin_labels.push(label);
            }
        }
        labels::add_labels(&mut drawing, margin_labels, rect.right);
        // The arrows of a field come last, as they give way to all other marks.
        let (arrows, others): (Vec<&Mark>, Vec<&Mark>) =
            self.marks.iter().partition(|mark| matches!(mark, Mark::Arrow { .. }));
        for mark in others.into_iter().chain(arrows) {
            marks::add_mark(&mut drawing, mark);
        }
        drawing.behind.splice(0..0, std::mem::take(&mut drawing.backdrop));
        drawing.in_front.extend(legend.graphics);
        drawing.key_rows = legend.rows;
        drawing.keys = legend.places;
        drawing
    }

    /// A drawing of the axes alone, whose frame leaves room for their numbers and titles.
    fn with_axes(&self, rect: Rect, top: f32, theme: &'static Theme, em: f32) -> Drawing {
        let bottom = (rect.bottom - BELOW_FRAME * em).max(top + em);
        let y_ticks = self.y.ticks((bottom - top) / (Y_TICK_SPACING * em));
        let left = rect.left + Y_TITLE_WIDTH * em + grid::widest_label(&y_ticks, em).max(LEAST_NUMBER_WIDTH * em);
        let right = (rect.right - self.right_margin(rect.width(), em)).max(left + em);
        let frame = Rect { left, top, right, bottom };
        let mut drawing = Drawing::empty(frame, [self.x.clone(), self.y.clone()], theme, em);
        grid::add_axes(&mut drawing, rect, y_ticks);
        drawing
    }

    /// An empty drawing, whose frame is centred and as large as equal scales across and up allow.
    fn without_axes(&self, rect: Rect, below_keys: f32, theme: &'static Theme, em: f32) -> Drawing {
        let top = below_keys - 0.5 * em;
        let free = Rect { top, ..rect };
        let across = self.x.length() as f32;
        let up = self.y.length() as f32;
        let scale = (free.width() / across).min(free.height() / up).max(1.0);
        let [width, height] =
            if self.has_equal_scales { [scale * across, scale * up] } else { [free.width(), free.height()] };
        let corner = [0.5 * (free.left + free.right - width), 0.5 * (free.top + free.bottom - height)];
        Drawing::empty(Rect::new(corner, [width, height]), [self.x.clone(), self.y.clone()], theme, em)
    }

    /// The room on the right, for labels.
    fn right_margin(&self, width: f32, em: f32) -> f32 {
        let widest = self.curves.iter().map(|curve| fonts::width(&curve.label, em, false)).fold(0.0, f32::max);
        if widest > 0.0 {
            let least = self.margin.max(LEAST_LABEL_WIDTH) * em;
            widest.max(least).min(WIDEST_LABELS * width) + 0.7 * em
        } else {
            1.2 * em
        }
    }
}
