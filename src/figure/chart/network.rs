//! Draws the boxes and the arrows of a network.

use super::drawing::Drawing;
use super::plot::Node;
use crate::base::Rich;
use crate::figure::scene::{Anchor, Graphic, Point, Rect, Stroke, Text};

/// The pieces of an arrow's curve.
const PIECES: usize = 40;

fn text_of(drawing: &Drawing, node: &Node) -> Text {
    let color = if node.is_marked { drawing.theme.paper } else { drawing.theme.ink };
    let at = drawing.unclipped(node.at).map(|c| c as f32);
    let text = Text::new(node.words.clone(), at, drawing.type_size, color).anchored(Anchor::Middle);
    text.fitted(node.widest_share * drawing.frame.width() - drawing.type_size, 0.7)
}

fn box_around(text: &Text, em: f32) -> Rect {
    let size = [(text.width() + em).max(2.0 * em), 1.55 * em];
    Rect::new([0, 1].map(|i| text.at[i] - 0.5 * size[i]), size)
}

pub(super) fn add_node(drawing: &mut Drawing, node: &Node) {
    let theme = drawing.theme;
    let em = drawing.type_size;
    let text = text_of(drawing, node);
    let fill = if node.is_marked { theme.ink } else { theme.panel };
    let edge = Some(Stroke::solid(if node.is_marked { theme.ink } else { theme.axis }, drawing.scale()));
    drawing.in_front.push(Graphic::Box { rect: box_around(&text, em), rounding: 0.45 * em, fill, edge });
    drawing.in_front.push(text.into());
}

pub(super) fn add_link(drawing: &mut Drawing, ends: &[Node; 2], words: &Rich, stroke: Stroke, bow: f32) {
    let em = drawing.type_size;
    let texts = ends.each_ref().map(|node| text_of(drawing, node));
    let [from, to] = texts.each_ref().map(|text| text.at);
    let left = [to[1] - from[1], from[0] - to[0]];
    let at = |share: f32| -> Point {
        [0, 1].map(|i| from[i] + share * (to[i] - from[i]) + 4.0 * share * (1.0 - share) * bow * left[i])
    };
    let boxes = texts.each_ref().map(|text| box_around(text, em).grown(0.3 * em));
    let is_clear = |point: &Point| boxes.iter().all(|rect| !rect.holds(*point));
    let line: Vec<Point> = (0..=PIECES).map(|piece| at(piece as f32 / PIECES as f32)).filter(is_clear).collect();
    let [.., before, tip] = line[..] else {
        return;
    };
    let middle = line[line.len() / 2];
    drawing.behind.push(Graphic::Line(line, stroke.scaled(drawing.scale())));
    drawing.behind.push(Graphic::arrowhead(tip, [tip[0] - before[0], tip[1] - before[1]], 0.75 * em, stroke.color));
    if !words.is_empty() {
        let text = Text::new(words.clone(), middle, 0.88 * em, stroke.color).anchored(Anchor::Middle);
        let size = [text.width() + 0.4 * em, 1.05 * em];
        drawing
            .in_front
            .push(Graphic::filled(Rect::new([0, 1].map(|i| middle[i] - 0.5 * size[i]), size), drawing.theme.paper));
        drawing.in_front.push(text.into());
    }
}
