//! The box of values beside the pointer, and the dots on the curves that they are read from.

use egui::{LayerId, Order, Pos2, Ui};

use super::plot_view::PlotView;
use crate::app::widgets::paint;
use crate::app::widgets::style::{LINE_HEIGHT, SMALL, theme_of};
use crate::base::Rich;
use crate::figure::{Anchor, Color, Graphic, Rect, Stroke, Text, fonts};

/// The gap between the pointer and the box, in points.
const GAP: f32 = 16.0;

pub(super) struct Readout {
    pub pointer: Pos2,
    pub lines: Vec<ReadoutLine>,
    pub dots: Vec<ReadoutDot>,
}

pub(super) struct ReadoutLine {
    pub name: Rich,
    pub value: Rich,
    /// The colour of the name.
    pub ink: Color,
}

pub(super) struct ReadoutDot {
    /// Where the dot is, in the units of the axes.
    pub point: [f64; 2],
    pub ink: Color,
}

impl Readout {
    pub fn show(self, ui: &Ui, view: &PlotView) {
        let theme = theme_of(ui);
        let mut shapes = Vec::new();
        for dot in &self.dots {
            if let Some(centre) = view.drawing.pixel(dot.point) {
                let edge = Some(Stroke::solid(theme.paper, 1.0));
                shapes.push(Graphic::Dot { centre, radius: 4.0, fill: dot.ink, edge });
            }
        }
        let pitch = LINE_HEIGHT * SMALL;
        let rect = self.place(view.drawing.whole_frame(), pitch);
        let edge = Some(Stroke::solid(theme.edge, 1.0));
        shapes.push(Graphic::Box { rect, rounding: 5.0, fill: theme.paper.faded(0.95), edge });
        for (index, ReadoutLine { name, value, ink }) in self.lines.into_iter().enumerate() {
            let y = rect.top + 0.5 * SMALL + (index as f32 + 0.5) * pitch;
            shapes.push(Text::new(name, [rect.left + 0.7 * SMALL, y], SMALL, ink).into());
            shapes.push(Text::new(value, [rect.right - 0.7 * SMALL, y], SMALL, theme.ink).anchored(Anchor::End).into());
        }
        paint::shapes(&ui.ctx().layer_painter(LayerId::new(Order::Tooltip, view.response.id)), &shapes);
    }

    /// The box goes to the right of the pointer if it fits the frame there, and else to the left.
    fn place(&self, frame: Rect, pitch: f32) -> Rect {
        let width_of = |words: &Rich| fonts::width(words, SMALL, false);
        let names_width = self.lines.iter().map(|line| width_of(&line.name)).fold(0.0, f32::max);
        let values_width = self.lines.iter().map(|line| width_of(&line.value)).fold(3.5 * SMALL, f32::max);
        let width = names_width + values_width + 2.2 * SMALL;
        let height = self.lines.len() as f32 * pitch + SMALL;

        let Pos2 { x, y } = self.pointer;
        let left = if x + GAP + width < frame.right { x + GAP } else { x - GAP - width };
        let top = (y - 0.5 * height).min(frame.bottom - height);
        Rect::new([left, top], [width, height])
    }
}
