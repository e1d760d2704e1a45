//! The labels of curves and guides, in the right margin of a plot.

use super::drawing::Drawing;
use crate::base::Rich;
use crate::figure::scene::{Color, Graphic, Stroke, Text};

/// The distance from one label to the next, in units of the type's size.
const PITCH: f32 = 1.15;
/// A label that has moved by more pitches than this is tied to the end of its line.
const FARTHEST_UNTIED: f32 = 0.45;
/// The label of a guide is left out if it would move by more pitches than this.
const FARTHEST_FROM_GUIDE: f32 = 1.3;

pub(super) struct MarginLabel {
    /// The y at which its line ends, and where it would best stand.
    pub line_end: f32,
    pub words: Rich,
    pub color: Color,
    /// The label of a guide is smaller than that of a curve, and gives way to it.
    pub is_of_guide: bool,
}

/// Labels that touch each other, and so move as one.
#[derive(Clone, Copy)]
struct LabelStack {
    count: f32,
    /// The sum, over its labels, of where each would have the first one stand.
    sum: f32,
}

/// The stretch of y in which labels may stand, and the least distance between two.
#[derive(Clone, Copy)]
struct Margin {
    top: f32,
    bottom: f32,
    pitch: f32,
}

impl Margin {
    fn capacity(self) -> usize {
        ((self.bottom - self.top) / self.pitch) as usize + 1
    }

    /// The y of a stack's first label.
    fn first_of(self, stack: LabelStack) -> f32 {
        (stack.sum / stack.count).min(self.bottom - (stack.count - 1.0) * self.pitch).max(self.top)
    }

    fn overlap(self, above: LabelStack, below: LabelStack) -> bool {
        self.first_of(above) + above.count * self.pitch > self.first_of(below)
    }

    /// A y for each of the sorted `labels`, a pitch apart and as near to its line as can be,
    /// by the method of pooling adjacent violators.
    fn spread(self, labels: &[MarginLabel]) -> Vec<f32> {
        let mut stacks: Vec<LabelStack> = Vec::new();
        for label in labels {
            let mut stack = LabelStack { count: 1.0, sum: label.line_end };
            while let Some(above) = stacks.pop_if(|above| self.overlap(*above, stack)) {
                stack = LabelStack {
                    count: above.count + stack.count,
                    sum: above.sum + stack.sum - stack.count * above.count * self.pitch,
                };
            }
            stacks.push(stack);
        }
        let mut places = Vec::new();
        for stack in stacks {
            let first = self.first_of(stack);
            places.extend((0..stack.count as usize).map(|i| first + i as f32 * self.pitch));
        }
        places
    }

    /// The index of the first label of a guide that would stand too far from its line.
    fn first_stray(self, labels: &[MarginLabel]) -> Option<usize> {
        let farthest = FARTHEST_FROM_GUIDE * self.pitch;
        let mut placed = labels.iter().zip(self.spread(labels));
        placed.position(|(label, y)| label.is_of_guide && (label.line_end - y).abs() > farthest)
    }
}

/// Moves the labels apart, and sets them between the frame and `right`. If they are too many, the first are left out.
pub(super) fn add_labels(drawing: &mut Drawing, mut labels: Vec<MarginLabel>, right: f32) {
    let em = drawing.type_size;
    let frame = drawing.frame;
    let pitch = PITCH * em;
    let margin = Margin { top: frame.top, bottom: frame.bottom - 0.2 * pitch, pitch };
    labels.drain(..labels.len().saturating_sub(margin.capacity()));
    labels.sort_by(|a, b| a.line_end.total_cmp(&b.line_end));
    while let Some(stray) = margin.first_stray(&labels) {
        labels.remove(stray);
    }

    let x = frame.right + 0.5 * em;
    let places = margin.spread(&labels);
    for (label, y) in labels.iter().zip(&places) {
        if (label.line_end - y).abs() > FARTHEST_UNTIED * pitch {
            let tie = vec![[frame.right, label.line_end], [x - 0.08 * pitch, *y]];
            drawing.in_front.push(Graphic::Line(tie, Stroke::solid(label.color, 0.7 * drawing.scale())));
        }
    }
    for (label, y) in labels.into_iter().zip(places) {
        let size = if label.is_of_guide { 0.9 * em } else { em };
        drawing.in_front.push(Text::new(label.words, [x, y], size, label.color).fitted(right - x, 0.75).into());
    }
}
