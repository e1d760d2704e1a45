//! Lays a plot out in a rectangle: finds its frame, and draws its parts in order.

use super::axis::{Axis, Tick};
use super::drawing::Drawing;
use super::plot::{Mark, Plot};
use super::raster::Raster;
use super::shading::Shading;
use super::{color_key, curves, grid, keys, labels, marks};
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
const CLOSE_Y_TICK_SPACING: f32 = 1.1;
/// The room above a strip, which keeps the numbers of two frames apart.
const STRIP_GAP: f32 = 1.1;

impl Plot {
    pub fn draw(&self, rect: Rect, theme: &'static Theme, type_size: f32) -> Drawing {
        let legend = keys::legend(self, rect, theme, type_size);
        let below_keys = rect.top + legend.height;
        let mut drawing = if self.has_axes {
            self.with_axes(rect, below_keys, theme, type_size)
        } else {
            self.without_axes(rect, below_keys, theme, type_size)
        };
        self.add_contents(&mut drawing, rect);
        drawing.in_front.extend(legend.graphics);
        drawing.key_rows = legend.rows;
        drawing.keys = legend.places;
        drawing
    }

    fn add_contents(&self, drawing: &mut Drawing, rect: Rect) {
        let mut margin_labels = Vec::new();
        for guide in &self.guides {
            if let Some(label) = curves::add_guide(drawing, guide) {
                margin_labels.push(label);
            }
        }
        for curve in &self.curves {
            if let Some(label) = curves::add_curve(drawing, curve) {
                margin_labels.push(label);
            }
        }
        labels::add_labels(drawing, margin_labels, rect.right);
        // The arrows of a field come last, as they give way to all other marks.
        let (arrows, others): (Vec<&Mark>, Vec<&Mark>) =
            self.marks.iter().partition(|mark| matches!(mark, Mark::Arrow { .. }));
        for mark in others.into_iter().chain(arrows) {
            marks::add_mark(drawing, mark);
        }
        drawing.behind.splice(0..0, std::mem::take(&mut drawing.backdrop));
        if let Some(Shading::Heat(heat)) = &self.shading {
            color_key::add_color_key(drawing, heat);
        }
        for (strip, drawing) in self.strips.iter().zip(&mut drawing.strips) {
            strip.plot.add_contents(drawing, rect);
        }
    }

    /// A drawing of the axes alone, whose frames leave room for their numbers and titles.
    fn with_axes(&self, rect: Rect, top: f32, theme: &'static Theme, em: f32) -> Drawing {
        let frames = self.frames(rect, top, em);
        let axes_of = |plot: &Self, index: usize| {
            let frame = frames[index];
            let axes = [self.x.clone(), plot.y.clone()];
            let axes = if plot.is_true_to_shape { true_to_shape(axes, frame) } else { axes };
            let mut drawing = Drawing::empty(frame, axes.clone(), theme, em);
            let ticks = y_ticks(&axes[1], frame.height(), em);
            drawing.raster = plot.shading.clone().map(|shading| Raster { frame, axes, shading });
            let is_lowest = index == self.strips.len();
            let place = if is_lowest { rect } else { Rect { bottom: frame.bottom + 0.5 * STRIP_GAP * em, ..rect } };
            grid::add_axes(&mut drawing, place, ticks, is_lowest);
            drawing
        };
        let mut drawing = axes_of(self, 0);
        drawing.strips = self.strips.iter().zip(1..).map(|(strip, index)| axes_of(&strip.plot, index)).collect();
        if let Some(([x_title, _], [_, y_title])) =
            drawing.strips.last().and_then(|lowest| lowest.titles).zip(drawing.titles)
        {
            drawing.titles = Some([x_title, y_title]);
        }
        drawing
    }

    /// The frame of this plot, and then that of each strip.
    fn frames(&self, rect: Rect, mut top: f32, em: f32) -> Vec<Rect> {
        let strips = self.strips.iter().map(|strip| (&strip.plot, strip.height));
        let plots: Vec<(&Self, f32)> = std::iter::once((self, 1.0)).chain(strips).collect();
        let free_height = rect.bottom - top - (BELOW_FRAME + STRIP_GAP * self.strips.len() as f32) * em;
        let unit = free_height.max(em) / plots.iter().map(|(_, height)| height).sum::<f32>();
        let number_widths =
            plots.iter().map(|(plot, height)| grid::widest_label(&y_ticks(&plot.y, height * unit, em), em));
        let left = rect.left + Y_TITLE_WIDTH * em + number_widths.fold(LEAST_NUMBER_WIDTH * em, f32::max);
        let margin = plots.iter().map(|(plot, _)| plot.right_margin(rect.width(), em)).fold(0.0, f32::max);
        let right = (rect.right - margin).max(left + em);
        let mut frames = Vec::new();
        for (_, height) in plots {
            let bottom = top + height * unit;
            frames.push(Rect { left, top, right, bottom });
            top = bottom + STRIP_GAP * em;
        }
        frames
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
        if matches!(self.shading, Some(Shading::Heat(_))) {
            color_key::WIDTH * em
        } else if widest > 0.0 {
            let least = self.margin.max(LEAST_LABEL_WIDTH) * em;
            widest.max(least).min(WIDEST_LABELS * width) + 0.7 * em
        } else {
            1.2 * em
        }
    }
}

fn y_ticks(axis: &Axis, height: f32, em: f32) -> Vec<Tick> {
    let ticks = axis.ticks(height / (Y_TICK_SPACING * em));
    // A scale cannot be read from one number.
    if ticks.len() < 2 { axis.ticks(height / (CLOSE_Y_TICK_SPACING * em)) } else { ticks }
}

/// The axes, with one widened about its middle until both have the same scale in `frame`.
fn true_to_shape(mut axes: [Axis; 2], frame: Rect) -> [Axis; 2] {
    let sides = [frame.width(), frame.height()].map(f64::from);
    let per_pixel = (axes[0].length() / sides[0]).max(axes[1].length() / sides[1]);
    for (axis, side) in axes.iter_mut().zip(sides) {
        let middle = axis.at_share(0.5);
        axis.range = [middle - 0.5 * per_pixel * side, middle + 0.5 * per_pixel * side];
    }
    axes
}
