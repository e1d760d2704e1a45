//! The labels in the right margin of a plot.

use crate::base::Rich;
use crate::figure::Color;
use crate::figure::Drawing;
use crate::figure::Graphic;
use crate::figure::Stroke;
use crate::figure::Text;

/// A label in the right margin, at the height where it would like to be.
pub(in crate::figure) struct Tag {
    pub height: f32,
    pub words: Rich,
    pub color: Color,
    pub size: f32,
}

/// Heights at least `gap` apart, each as near as can be to where its tag wants to be.
fn spread(tags: &[Tag], gap: f32, [top, bottom]: [f32; 2]) -> Vec<f32> {
    // Runs of labels that touch, as their count and the sum of where each would have the first.
    let mut runs: Vec<(f32, f32)> = Vec::new();
    let first_of = |(count, sum): (f32, f32)| (sum / count).min(bottom - (count - 1.0) * gap).max(top);
    for tag in tags {
        let mut run = (1.0, tag.height);
        while let Some(above) = runs.pop_if(|above| first_of(*above) + above.0 * gap > first_of(run)) {
            run = (above.0 + run.0, above.1 + run.1 - run.0 * above.0 * gap);
        }
        runs.push(run);
    }
    runs.into_iter().flat_map(|run| (0..run.0 as usize).map(move |i| first_of(run) + i as f32 * gap)).collect()
}

impl Drawing {
    /// Moves the labels apart. The label of a guide gives way if it would stray from its line.
    pub(in crate::figure) fn add_tags(&mut self, mut tags: Vec<Tag>, right: f32) {
        let gap = 1.15 * self.type_size;
        let (top, bottom) = (self.frame.top, self.frame.bottom - 0.2 * gap);
        tags.drain(..tags.len().saturating_sub(((bottom - top) / gap) as usize + 1));
        tags.sort_by(|a, b| a.height.total_cmp(&b.height));
        let strays = |(tag, y): (&Tag, f32)| tag.size < self.type_size && (tag.height - y).abs() > 1.3 * gap;
        while let Some(stray) = tags.iter().zip(spread(&tags, gap, [top, bottom])).position(strays) {
            tags.remove(stray);
        }
        let (x, heights) = (self.frame.right + 0.5 * self.type_size, spread(&tags, gap, [top, bottom]));
        // A label that had to move is tied to the end of its line.
        for (tag, y) in tags.iter().zip(&heights).filter(|(tag, y)| (tag.height - *y).abs() > 0.45 * gap) {
            let tie = vec![[self.frame.right, tag.height], [x - 0.08 * gap, *y]];
            self.in_front.push(Graphic::Line(tie, Stroke::solid(tag.color, 0.7 * self.scale())));
        }
        let text =
            |(tag, y): (Tag, f32)| Text::new(tag.words, [x, y], tag.size, tag.color).fitted(right - x, 0.75).into();
        self.in_front.extend(tags.into_iter().zip(heights).map(text));
    }
}
