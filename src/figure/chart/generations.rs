//! Draws a run in generations: a point for each, joined by thin lines. What would be too dense to see is left out.

use std::collections::HashSet;

use super::drawing::Drawing;
use crate::figure::scene::{Graphic, Point, Stroke};

/// The line's width, as a share of that of an unbroken curve.
const THINNING: f32 = 0.45;
/// A point's radius, as a share of an unbroken curve's width: among few points, and among very many.
const LARGEST_RADIUS: f32 = 1.35;
const SMALLEST_RADIUS: f32 = 0.5;
/// Points are as large as leaves this many radii from one to the next, were they spread across the frame.
const RADII_APART: f32 = 2.8;
/// Points that are all closer than this many pixels are a line to the eye.
const UNBROKEN: f32 = 2.5;
/// The lines fade once they would cover this share of the frame, and are left out beyond the next.
const COVER_AT_FULL_STRENGTH: f32 = 0.05;
const MOST_COVER: f32 = 0.25;
/// One point stands for all that fall in a square of this many pixels a side.
const POINT_CELL: f32 = 1.5;

/// `lines` are the visible parts of the line through `points`.
pub(super) fn add_generations(drawing: &mut Drawing, points: &[[f64; 2]], lines: Vec<Vec<Point>>, stroke: Stroke) {
    let centres: Vec<Point> = points.iter().filter_map(|point| drawing.pixel(*point)).collect();
    let steps = || centres.windows(2).map(|pair| (pair[1][0] - pair[0][0]).hypot(pair[1][1] - pair[0][1]));
    let spacing = drawing.frame.width() / centres.len() as f32;
    if spacing < UNBROKEN && steps().all(|step| step < UNBROKEN) {
        drawing.curves.extend(lines.into_iter().map(|line| (line, stroke)));
        return;
    }
    let width = (THINNING * stroke.width).max(0.7 * drawing.scale());
    let cover = width * steps().sum::<f32>() / (drawing.frame.width() * drawing.frame.height());
    if cover < MOST_COVER {
        let color = stroke.color.faded((COVER_AT_FULL_STRENGTH / cover).min(0.8));
        drawing.curves.extend(lines.into_iter().map(|line| (line, Stroke { color, width, ..stroke })));
    }
    let radius = (spacing / RADII_APART).clamp(SMALLEST_RADIUS * stroke.width, LARGEST_RADIUS * stroke.width);
    add_points(drawing, &centres, radius, stroke);
}

/// The points of a dashed line are rings, so that two runs differ in more than colour.
fn add_points(drawing: &mut Drawing, centres: &[Point], radius: f32, stroke: Stroke) {
    let (fill, edge) = if stroke.dash > 0.0 {
        (drawing.theme.paper, Some(Stroke::solid(stroke.color, 0.5 * radius)))
    } else {
        (stroke.color, None)
    };
    let mut taken_cells = HashSet::new();
    for &centre in centres {
        if taken_cells.insert(centre.map(|c| (c / POINT_CELL) as i32)) {
            drawing.in_front.push(Graphic::Dot { centre, radius, fill, edge });
        }
    }
}
