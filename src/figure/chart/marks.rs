//! Draws the marks. One that is out of view is left out.

use super::axis::Dimension;
use super::drawing::Drawing;
use super::plot::Mark;
use super::signs;
use crate::base::Rich;
use crate::figure::scene::{Anchor, Color, Graphic, Rect, Stroke, Text, fonts};

pub(super) fn add_mark(drawing: &mut Drawing, mark: &Mark) {
    let theme = drawing.theme;
    let scale = drawing.scale();
    match *mark {
        Mark::Start(at) => {
            if let Some(centre) = drawing.pixel(at) {
                drawing.in_front.push(signs::start_ring(centre, 6.0, theme, scale));
            }
        }
        Mark::Dot { at, color } => {
            if let Some(centre) = drawing.pixel(at) {
                let edge = Some(Stroke::solid(theme.paper, 1.2));
                drawing.in_front.push(Graphic::Dot { centre, radius: 4.5 * scale, fill: color, edge });
            }
        }
        Mark::Equilibrium { at, tendency } => {
            if let Some(centre) = drawing.pixel(at) {
                drawing.in_front.push(signs::equilibrium(centre, tendency, theme, scale));
            }
        }
        Mark::Pulse { x, kind } => add_pulse(drawing, x, kind),
        Mark::Patch { bottom_left, top_right, color } => add_patch(drawing, bottom_left, top_right, color),
        Mark::Arrow { at, velocity } => add_arrow(drawing, at, velocity),
        Mark::Label { at, away, ref words, color } => add_label(drawing, at, away, words, color),
    }
}

/// Kinds of pulse stand above and below the axis in turn, so that two at one time can both be seen.
fn add_pulse(drawing: &mut Drawing, coordinate: f64, kind: usize) {
    let Some([[x, y], _]) = drawing.line_across(Dimension::X, coordinate) else {
        return;
    };
    let scale = drawing.scale();
    let drop = if kind.is_multiple_of(2) { -4.0 } else { 3.0 };
    drawing.in_front.push(signs::pulse([x, y + drop * scale], kind, drawing.theme, scale));
}

fn add_patch(drawing: &mut Drawing, bottom_left: [f64; 2], top_right: [f64; 2], color: Color) {
    let [left, bottom] = drawing.unclipped(bottom_left).map(|c| c as f32);
    let [right, top] = drawing.unclipped(top_right).map(|c| c as f32);
    // Each patch reaches under its neighbours, or the seams would show.
    let right = (right + 0.5).min(drawing.frame.right);
    let top = (top - 1.2).max(drawing.frame.top);
    drawing.behind.push(Graphic::filled(Rect { left, top, right, bottom }, color));
}

fn add_arrow(drawing: &mut Drawing, at: [f64; 2], velocity: [f64; 2]) {
    let (Some(centre), Some(direction)) = (drawing.pixel(at), drawing.direction(velocity)) else {
        return;
    };
    let half_length = (drawing.frame.height() / 32.0).min(8.0 * drawing.scale());
    let color = drawing.theme.axis.faded(0.75);
    let along = |distance: f32| [0, 1].map(|i| centre[i] + distance * direction[i]);
    let tail = along(-half_length);
    let tip = along(0.6 * half_length);
    drawing.behind.push(Graphic::Line(vec![tail, tip], Stroke::solid(color, drawing.scale())));
    drawing.behind.push(Graphic::arrowhead(tip, direction, 0.85 * half_length, color));
}

fn add_label(drawing: &mut Drawing, at: [f64; 2], away: [f64; 2], words: &Rich, color: Color) {
    let (Some([x, y]), Some([dx, dy])) = (drawing.pixel(at), drawing.direction(away)) else {
        return;
    };
    let em = drawing.type_size;
    let width = fonts::width(words, em, false);
    let middle = [x + dx * (0.5 * width + 0.5 * em), y + dy * 0.9 * em];
    drawing.in_front.push(Text::new(words.clone(), middle, em, color).anchored(Anchor::Middle).into());
}
