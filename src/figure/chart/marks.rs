//! Draws the marks. One that is out of view is left out.

use super::axis::Dimension;
use super::drawing::Drawing;
use super::plot::Mark;
use super::{network, signs};
use crate::base::Rich;
use crate::figure::scene::{Anchor, Color, Graphic, Rect, Stroke, Text, fonts};

/// The name of a region is wrapped to no less than this, in units of the type's size.
const NARROWEST_NAME: f32 = 5.5;
const MOST_NAME_LINES: usize = 4;

pub(super) fn add_mark(drawing: &mut Drawing, mark: &Mark) {
    let theme = drawing.theme;
    let scale = drawing.scale();
    match *mark {
        Mark::Start(at) => {
            if let Some(centre) = drawing.pixel(at) {
                drawing.in_front.push(signs::start_ring(centre, 6.0, theme, scale));
                drawing.taken.push(Rect::new(centre, [0.0; 2]).grown(7.0 * scale));
            }
        }
        Mark::Dot { at, color } => {
            if let Some(centre) = drawing.pixel(at) {
                let edge = Some(Stroke::solid(theme.paper, 1.2));
                drawing.in_front.push(Graphic::Dot { centre, radius: 4.5 * scale, fill: color, edge });
            }
        }
        Mark::Equilibrium { at, stability } => {
            if let Some(centre) = drawing.pixel(at) {
                drawing.in_front.push(signs::equilibrium(centre, stability, theme, scale));
                drawing.taken.push(Rect::new(centre, [0.0; 2]).grown(6.0 * scale));
            }
        }
        Mark::Pulse { x, kind } => add_pulse(drawing, x, kind),
        Mark::Patch { bottom_left, top_right, color } => add_patch(drawing, bottom_left, top_right, color),
        Mark::Arrow { at, velocity } => add_arrow(drawing, at, velocity),
        Mark::Arrowhead { at, velocity, color } => {
            if let (Some(centre), Some(direction)) = (drawing.pixel(at), drawing.direction(velocity))
                && drawing.taken.iter().all(|taken| !taken.grown(6.0 * scale).holds(centre))
            {
                drawing.taken.push(Rect::new(centre, [0.0; 2]).grown(16.0 * scale));
                drawing.in_front.push(Graphic::arrowhead(centre, direction, 10.0 * scale, color));
            }
        }
        Mark::Name { ref places, room, ref words, color } => add_name(drawing, places, room, words, color),
        Mark::Words { at, ref words, anchor, room: [across, up], color, is_bold } => {
            let size = (0.95 * drawing.type_size).min(0.9 * up * drawing.frame.height());
            let text = Text::new(words.clone(), drawing.unclipped(at).map(|c| c as f32), size, color);
            let text = Text { anchor, bold: is_bold, ..text }.fitted(across * drawing.frame.width(), 0.65);
            drawing.in_front.push(text.into());
        }
        Mark::Node(ref node) => network::add_node(drawing, node),
        Mark::Link { ref ends, ref words, stroke, bow } => network::add_link(drawing, ends, words, stroke, bow),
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
    let frame = drawing.frame;
    let rect = Rect {
        left: left.max(frame.left),
        top: (top - 1.2).max(frame.top),
        right: (right + 0.5).min(frame.right),
        bottom: bottom.min(frame.bottom),
    };
    if rect.width() > 0.0 && rect.height() > 0.0 {
        drawing.backdrop.push(Graphic::filled(rect, color));
    }
}

fn add_name(drawing: &mut Drawing, places: &[[f64; 2]], room: f32, words: &Rich, color: Color) {
    let em = drawing.type_size;
    let frame = drawing.frame;
    let size = 0.92 * em;
    let lines =
        fonts::wrap(words, size, true, (room * frame.width() - 0.5 * em).max(NARROWEST_NAME * em), MOST_NAME_LINES);
    let pitch = 1.15 * size;
    let widest = lines.iter().map(|line| fonts::width(line, size, true)).fold(0.0, f32::max);
    let half = [0.5 * widest + 0.25 * em, 0.5 * pitch * lines.len() as f32 + 0.1 * em];
    let within_frame = |[x, y]: [f32; 2]| {
        [x.min(frame.right - half[0]).max(frame.left + half[0]), y.min(frame.bottom - half[1]).max(frame.top + half[1])]
    };
    let room_at = |centre: [f32; 2]| Rect::new([0, 1].map(|i| centre[i] - half[i]), half.map(|length| 2.0 * length));

    let centres = places.iter().filter_map(|place| drawing.pixel(*place)).map(within_frame);
    let free: Vec<[f32; 2]> =
        centres.filter(|centre| !drawing.taken.iter().any(|taken| room_at(*centre).overlaps(*taken))).collect();
    let is_clear_of_curves = |centre: &&[f32; 2]| {
        let mut segments = drawing.curves.iter().flat_map(|(line, _)| line.windows(2));
        segments.all(|ends| !room_at(**centre).overlaps(Rect::around(ends[0], ends[1])))
    };
    if let Some(&centre) = free.iter().find(is_clear_of_curves).or(free.first()) {
        drawing.taken.push(room_at(centre));
        let top = centre[1] - 0.5 * pitch * (lines.len() as f32 - 1.0);
        for (index, line) in lines.into_iter().enumerate() {
            let text = Text::new(line, [centre[0], top + index as f32 * pitch], size, color);
            drawing.in_front.push(text.bold().anchored(Anchor::Middle).into());
        }
    }
}

fn add_arrow(drawing: &mut Drawing, at: [f64; 2], velocity: [f64; 2]) {
    let (Some(centre), Some(direction)) = (drawing.pixel(at), drawing.direction(velocity)) else {
        return;
    };
    let half_length = (drawing.frame.height() / 32.0).min(8.0 * drawing.scale());
    if drawing.taken.iter().any(|taken| taken.grown(0.6 * half_length).holds(centre)) {
        return;
    }
    let color = drawing.theme.axis.faded(0.6);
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
