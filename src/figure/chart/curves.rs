//! Draws the guides and the curves.

use std::collections::HashSet;

use super::drawing::Drawing;
use super::error_bars::add_error_bars;
use super::generations::add_generations;
use super::labels::MarginLabel;
use super::plot::{Curve, CurveStyle, Guide};
use super::signs;
use crate::figure::scene::clip::{self, BAND_COLUMN, BandColumn};
use crate::figure::scene::{Color, Graphic, Point, Rect, Stroke};

/// More measurements than this get small signs.
const MOST_LARGE_SIGNS: usize = 300;
/// One sign stands for all the measurements that fall in a square of this many pixels a side.
const SIGN_CELL: f32 = 2.0;
/// Arrowheads go on the first part of a path only, before it crowds onto its long-run course.
const MOST_ARROWHEADS: usize = 4;
/// Arrowheads move apart as the frame's width plus its height grows, up to this many pixels.
const LARGE_FRAME: f32 = 900.0;

/// Returns the guide's label, if it has one and is in view.
pub(super) fn add_guide(drawing: &mut Drawing, guide: &Guide) -> Option<MarginLabel> {
    let coordinate = drawing.axis(guide.dimension).coordinate(guide.value);
    let line = drawing.line_across(guide.dimension, coordinate)?;
    drawing.behind.push(Graphic::Line(line.into(), guide.stroke.scaled(drawing.scale())));
    if guide.label.is_empty() {
        return None;
    }
    let [_, line_end] = line[0];
    Some(MarginLabel { line_end, words: guide.label.clone(), color: guide.stroke.color, is_of_guide: true })
}

/// Returns the curve's label, if it is a line that has one and is in view.
pub(super) fn add_curve(drawing: &mut Drawing, curve: &Curve) -> Option<MarginLabel> {
    let stroke = curve.stroke.scaled(drawing.scale());
    match curve.style {
        CurveStyle::Line | CurveStyle::Directed | CurveStyle::Generations => add_lines(drawing, curve, stroke),
        CurveStyle::Dots => {
            add_dots(drawing, &curve.points, stroke);
            None
        }
        CurveStyle::ErrorBars => {
            add_error_bars(drawing, &curve.points, stroke);
            None
        }
        CurveStyle::Signs(series) => {
            add_measurements(drawing, &curve.points, series, stroke.color);
            None
        }
    }
}

fn add_dots(drawing: &mut Drawing, points: &[[f64; 2]], stroke: Stroke) {
    for point in points {
        if let Some(centre) = drawing.pixel(*point) {
            drawing.behind.push(Graphic::Dot { centre, radius: 0.6 * stroke.width, fill: stroke.color, edge: None });
        }
    }
}

fn add_measurements(drawing: &mut Drawing, points: &[[f64; 2]], series: usize, color: Color) {
    let scale = if points.len() > MOST_LARGE_SIGNS { drawing.scale() * 0.55 } else { drawing.scale() };
    let mut taken_cells = HashSet::new();
    for point in points {
        let Some(at) = drawing.pixel(*point) else {
            continue;
        };
        if taken_cells.insert(at.map(|c| (c / SIGN_CELL) as i32)) {
            drawing.in_front.push(signs::measurement(at, series, color, drawing.theme, scale));
        }
    }
}

fn add_lines(drawing: &mut Drawing, curve: &Curve, stroke: Stroke) -> Option<MarginLabel> {
    let pixels = curve.points.iter().map(|point| drawing.unclipped(*point));
    let lines = clip::visible(pixels, drawing.visible_area());
    if curve.style == CurveStyle::Directed {
        add_arrowheads(drawing, &lines, stroke.color);
    }
    let [_, line_end] = *lines.last()?.last()?;
    if curve.style == CurveStyle::Generations {
        add_generations(drawing, &curve.points, lines, stroke);
    } else {
        for line in lines {
            match clip::band(&line) {
                Some(columns) => add_band(drawing, &columns, stroke),
                None => drawing.curves.push((line, stroke)),
            }
        }
    }
    if curve.label.is_empty() {
        return None;
    }
    let color = curve.label_color.unwrap_or(stroke.color);
    Some(MarginLabel { line_end, words: curve.label.clone(), color, is_of_guide: false })
}

/// A solid block of colour would hide the other curves, so a dense line becomes a pale band with edges.
fn add_band(drawing: &mut Drawing, columns: &[BandColumn], stroke: Stroke) {
    let frame = drawing.frame;
    let within = |x: f32| x.clamp(frame.left, frame.right);
    let mut upper_edge = Vec::with_capacity(columns.len());
    let mut lower_edge = Vec::with_capacity(columns.len());
    for &BandColumn { left, top, bottom } in columns {
        let strip = Rect { left: within(left), right: within(left + BAND_COLUMN), top, bottom };
        drawing.behind.push(Graphic::filled(strip, stroke.color.faded(0.22)));
        let middle = within(left + 0.5 * BAND_COLUMN);
        upper_edge.push([middle, top]);
        lower_edge.push([middle, bottom]);
    }
    drawing.curves.push((upper_edge, stroke.scaled(0.75)));
    drawing.curves.push((lower_edge, stroke.scaled(0.75)));
}

fn add_arrowheads(drawing: &mut Drawing, lines: &[Vec<Point>], color: Color) {
    let spacing = 0.45 * (drawing.frame.width() + drawing.frame.height()).min(LARGE_FRAME);
    let mut to_next = 0.2 * spacing;
    let mut placed = 0;
    for pair in lines.iter().flat_map(|line| line.windows(2)) {
        let step = [pair[1][0] - pair[0][0], pair[1][1] - pair[0][1]];
        let length = step[0].hypot(step[1]);
        if to_next < length && placed < MOST_ARROWHEADS {
            let at = [0, 1].map(|i| pair[0][i] + step[i] * to_next / length);
            drawing.in_front.push(Graphic::arrowhead(at, step, 10.0 * drawing.scale(), color));
            to_next = length + spacing;
            placed += 1;
        }
        to_next -= length;
    }
}
