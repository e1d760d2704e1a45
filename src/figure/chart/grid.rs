//! Draws the axes: the grid, the ticks with their numbers, and the titles.

use super::axis::{Dimension, Tick};
use super::drawing::Drawing;
use crate::base::Rich;
use crate::figure::scene::{Anchor, Graphic, Point, Rect, Stroke, Text, fonts};

/// The number of ticks that are tried out to learn how wide the numbers on the x axis are.
const TRIAL_TICKS: f32 = 6.0;
const MOST_X_TICKS: f32 = 10.0;

pub(super) fn widest_label(ticks: &[Tick], em: f32) -> f32 {
    ticks.iter().map(|tick| fonts::width(&tick.label, em, false)).fold(0.0, f32::max)
}

/// `rect` is the plot's place. The ticks of y are given, as they have decided where the frame lies.
/// Of a plot and its strips, only the lowest has numbers and a title for x.
pub(super) fn add_axes(drawing: &mut Drawing, rect: Rect, y_ticks: Vec<Tick>, is_lowest: bool) {
    for tick in x_ticks(drawing) {
        let label = if is_lowest { tick.label } else { Rich::default() };
        add_tick(drawing, Dimension::X, Tick { label, ..tick }, rect);
    }
    for tick in y_ticks {
        add_tick(drawing, Dimension::Y, tick, rect);
    }
    let Rect { left, top, right, bottom } = drawing.frame;
    let both_axes = vec![[left, top], [left, bottom], [right, bottom]];
    drawing.behind.push(Graphic::Line(both_axes, axis_stroke(drawing)));
    add_titles(drawing, rect, is_lowest);
}

fn axis_stroke(drawing: &Drawing) -> Stroke {
    Stroke::solid(drawing.theme.axis, drawing.scale())
}

/// As many ticks as leave room between their numbers.
fn x_ticks(drawing: &Drawing) -> Vec<Tick> {
    let axis = drawing.axis(Dimension::X);
    let em = drawing.type_size;
    let width = drawing.frame.width();
    let label_width = widest_label(&axis.ticks(TRIAL_TICKS), em);
    let spacing = (label_width + 1.6 * em).max(4.0 * em).max(width / MOST_X_TICKS);
    axis.ticks(width / spacing)
}

/// A line of the grid, a stub outside the frame, and a number.
fn add_tick(drawing: &mut Drawing, dimension: Dimension, tick: Tick, rect: Rect) {
    let Some(line) = drawing.line_across(dimension, tick.coordinate) else {
        return;
    };
    let [x, y] = line[0];
    let em = drawing.type_size;
    let theme = drawing.theme;
    let stub_end = match dimension {
        Dimension::X => [x, y + 0.3 * em],
        Dimension::Y => [x - 0.3 * em, y],
    };
    let number = match dimension {
        Dimension::X => {
            let overhang = (x + 0.5 * fonts::width(&tick.label, em, false) - rect.right).max(0.0);
            Text::new(tick.label, [x - overhang, y + em], em, theme.ink).anchored(Anchor::Middle)
        }
        Dimension::Y => Text::new(tick.label, [x - 0.55 * em, y], em, theme.ink).anchored(Anchor::End),
    };
    // A grid would cut a shading into tiles.
    if drawing.raster.is_none() {
        drawing.behind.push(Graphic::Line(line.into(), Stroke::solid(theme.grid, drawing.scale())));
    }
    drawing.behind.push(Graphic::Line(vec![[x, y], stub_end], axis_stroke(drawing)));
    if !number.words.is_empty() {
        drawing.behind.push(number.into());
    }
}

fn title(drawing: &Drawing, dimension: Dimension, at: Point, room: f32) -> Text {
    let words = drawing.axis(dimension).label.clone();
    Text::new(words, at, 1.04 * drawing.type_size, drawing.theme.ink).anchored(Anchor::Middle).fitted(room, 0.8)
}

fn add_titles(drawing: &mut Drawing, rect: Rect, is_lowest: bool) {
    let em = drawing.type_size;
    let frame = drawing.frame;
    let below = [0.5 * (frame.left + frame.right), frame.bottom + 2.3 * em];
    let x_title = title(drawing, Dimension::X, below, frame.width());
    let x_place = Rect::new([below[0] - 0.5 * x_title.width(), below[1] - 0.7 * em], [x_title.width(), 1.4 * em]);
    if is_lowest {
        drawing.behind.push(x_title.into());
    }

    // The title of y may reach down beside the ticks, but not up into the keys.
    let y_title = title(drawing, Dimension::Y, [0.0; 2], rect.bottom - frame.top);
    let middle = frame.top + 0.5 * frame.height().max(y_title.width());
    let y_place = Rect::new([rect.left, middle - 0.5 * y_title.width()], [1.4 * em, y_title.width()]);
    drawing.titles = Some([x_place, y_place]);
    drawing.behind.push(Text { at: [rect.left + em, middle], upright: true, ..y_title }.into());
}
