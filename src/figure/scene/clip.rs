//! Makes any list of points safe and cheap to draw: finite, inside the frame, and no denser than
//! the pixels. egui_plot panics on points that are not, and dashes far lines until memory runs out.

use super::geometry::{Point, Rect};
use super::graphic::Stroke;

/// How far outside the frame a point is pulled in to, so that differences cannot overflow.
const FAR: f64 = 1e12;
/// Points that are no more pixels apart than this look like one.
const INDISTINCT: f32 = 0.35;
/// A line of more pixels than this is too tangled to show its dashes, and they would be too many.
const LONGEST_DASHED: f32 = 40_000.0;

/// The width of a band's columns, in pixels.
pub(in crate::figure) const BAND_COLUMN: f32 = 3.0;
/// A line that covers the height of its columns more often than this cannot be followed by eye.
const MOST_PASSES: f32 = 2.5;
/// Swings of fewer pixels than this, on average, only look like a thick line.
const LEAST_BAND_HEIGHT: f32 = 6.0;

fn to_pixel(point: [f64; 2]) -> Point {
    point.map(|c| c as f32)
}

/// The part of the segment from `a` to `b` that lies in `frame`, by the Liang-Barsky method.
fn clip_segment(a: [f64; 2], b: [f64; 2], frame: Rect) -> Option<[Point; 2]> {
    if frame.holds(to_pixel(a)) && frame.holds(to_pixel(b)) {
        return Some([to_pixel(a), to_pixel(b)]);
    }
    // The shares of the way from `a` to `b` at which the segment enters and leaves the frame.
    let mut enter = 0.0f64;
    let mut leave = 1.0f64;
    for (i, [low, high]) in [[frame.left, frame.right], [frame.top, frame.bottom]].into_iter().enumerate() {
        let to_low = f64::from(low) - a[i];
        let to_high = f64::from(high) - a[i];
        let delta = b[i] - a[i];
        if delta != 0.0 {
            enter = enter.max((to_low / delta).min(to_high / delta));
            leave = leave.min((to_low / delta).max(to_high / delta));
        } else if to_low > 0.0 || to_high < 0.0 {
            return None;
        }
    }
    // The end is kept exactly, so that the next segment joins it.
    let at = |share: f64| to_pixel(if share == 1.0 { b } else { [0, 1].map(|i| a[i] + share * (b[i] - a[i])) });
    (enter <= leave).then(|| [at(enter), at(leave)])
}

/// The visible stretches of a line given in pixels. It breaks at a NaN.
pub(in crate::figure) fn visible(points: impl Iterator<Item = [f64; 2]>, frame: Rect) -> Vec<Vec<Point>> {
    let mut lines: Vec<Vec<Point>> = Vec::new();
    let mut previous = None;
    for point in points {
        let point = point.map(|c| c.clamp(-FAR, FAR));
        if point[0].is_nan() || point[1].is_nan() {
            previous = None;
            continue;
        }
        if let Some([from, to]) = previous.and_then(|previous| clip_segment(previous, point, frame)) {
            match lines.last_mut() {
                Some(line) if line.last() == Some(&from) => line.push(to),
                _ => lines.push(vec![from, to]),
            }
        }
        previous = Some(point);
    }
    lines.into_iter().map(|line| thin(&decimate(&line))).filter(|line| line.len() > 1).collect()
}

/// M4 decimation: of the points that follow each other in one column of pixels, keeps the ends and the extremes.
fn decimate(line: &[Point]) -> Vec<Point> {
    let mut kept = Vec::new();
    for column in line.chunk_by(|a, b| a[0] as i32 == b[0] as i32) {
        let by_y = |a: &usize, b: &usize| column[*a][1].total_cmp(&column[*b][1]);
        let top = (0..column.len()).min_by(by_y).unwrap_or_default();
        let bottom = (0..column.len()).max_by(by_y).unwrap_or_default();
        let in_order = [0, top.min(bottom), top.max(bottom), column.len() - 1];
        kept.extend(in_order.map(|index| column[index]));
    }
    kept
}

/// Drops points that are within a fraction of a pixel of the last one kept.
fn thin(line: &[Point]) -> Vec<Point> {
    let mut kept: Vec<Point> = Vec::with_capacity(line.len());
    for point in line {
        let is_apart = |last: &Point| (point[0] - last[0]).abs().max((point[1] - last[1]).abs()) > INDISTINCT;
        if kept.last().is_none_or(is_apart) {
            kept.push(*point);
        }
    }
    kept
}

fn distance(from: Point, to: Point) -> f32 {
    (to[0] - from[0]).hypot(to[1] - from[1])
}

fn length_of(line: &[Point]) -> f32 {
    line.windows(2).map(|pair| distance(pair[0], pair[1])).sum()
}

/// A dashed line as its dashes. One too long to show dashes stays whole.
pub(crate) fn dashes(line: &[Point], stroke: Stroke) -> Vec<Vec<Point>> {
    if stroke.dash < 1.0 || length_of(line) > LONGEST_DASHED {
        return vec![line.to_vec()];
    }
    let mut dashes = Vec::new();
    // The dash that is being drawn, or `None` in a gap, and how much of that dash or gap is to come.
    let mut open_dash = line.first().map(|first| vec![*first]);
    let mut remaining = stroke.dash;
    for pair in line.windows(2) {
        let from = pair[0];
        let to = pair[1];
        let length = distance(from, to);
        let mut gone = 0.0;
        while length - gone > remaining {
            gone += remaining;
            let point = [0, 1].map(|i| from[i] + (to[i] - from[i]) * gone / length);
            if let Some(mut dash) = open_dash.take() {
                dash.push(point);
                dashes.push(thin(&dash));
                remaining = stroke.gap();
            } else {
                open_dash = Some(vec![point]);
                remaining = stroke.dash;
            }
        }
        remaining -= length - gone;
        if let Some(dash) = &mut open_dash {
            dash.push(to);
        }
    }
    if let Some(dash) = open_dash {
        dashes.push(thin(&dash));
    }
    dashes
}

/// How far a line reaches within one column of a band.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::figure) struct BandColumn {
    pub left: f32,
    pub top: f32,
    pub bottom: f32,
}

/// A line from left to right as a band, if it swings too fast to be followed.
pub(in crate::figure) fn band(line: &[Point]) -> Option<Vec<BandColumn>> {
    let column_of = |point: &Point| (point[0] / BAND_COLUMN).floor();
    let mut columns = Vec::new();
    for points in line.chunk_by(|a, b| column_of(a) == column_of(b)) {
        let mut column = BandColumn { left: column_of(&points[0]) * BAND_COLUMN, top: f32::MAX, bottom: f32::MIN };
        for [_, y] in points {
            column.top = column.top.min(*y);
            column.bottom = column.bottom.max(*y);
        }
        columns.push(column);
    }
    let total_height: f32 = columns.iter().map(|column| column.bottom - column.top).sum();
    let travel: f32 = line.windows(2).map(|pair| (pair[1][1] - pair[0][1]).abs()).sum();
    let is_band = line.is_sorted_by_key(|point| point[0])
        && travel > MOST_PASSES * total_height
        && total_height > LEAST_BAND_HEIGHT * columns.len() as f32;
    is_band.then_some(columns)
}
