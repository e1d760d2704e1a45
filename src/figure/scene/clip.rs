//! Makes any list of points safe and cheap to draw: finite, inside the frame, and no denser than
//! the pixels. egui_plot panics on points that are not, and dashes far lines until memory runs out.

use crate::figure::Point;
use crate::figure::Rect;
use crate::figure::Stroke;

pub(in crate::figure) const BAND_COLUMN: f32 = 3.0;
const LONGEST_DASHED: f32 = 40_000.0;

/// How far outside the frame a point is pulled in to, so that differences cannot overflow.
const FAR: f64 = 1e12;

/// The part of the segment from `a` to `b` that lies in `frame`, by Liang and Barsky's method.
fn inside(a: [f64; 2], b: [f64; 2], frame: Rect) -> Option<[Point; 2]> {
    if [a, b].iter().all(|point| frame.holds(point.map(|c| c as f32))) {
        return Some([a, b].map(|point| point.map(|c| c as f32)));
    }
    let (mut enter, mut leave) = (0.0f64, 1.0f64);
    for (i, low, high) in [(0, frame.left, frame.right), (1, frame.top, frame.bottom)] {
        let (low, high, delta) = (f64::from(low) - a[i], f64::from(high) - a[i], b[i] - a[i]);
        if delta != 0.0 {
            enter = enter.max((low / delta).min(high / delta));
            leave = leave.min((low / delta).max(high / delta));
        } else if low > 0.0 || high < 0.0 {
            return None;
        }
    }
    let at = |share: f64| if share == 1.0 { b } else { [0, 1].map(|i| a[i] + share * (b[i] - a[i])) }.map(|c| c as f32);
    (enter <= leave).then(|| [at(enter), at(leave)])
}

/// The visible stretches of a line given in pixels. It breaks at a NaN.
pub(in crate::figure) fn visible(points: impl Iterator<Item = [f64; 2]>, frame: Rect) -> Vec<Vec<Point>> {
    let mut lines: Vec<Vec<Point>> = Vec::new();
    let mut previous = None;
    for point in points.map(|point| point.map(|c| c.clamp(-FAR, FAR))) {
        let current = (!point[0].is_nan() && !point[1].is_nan()).then_some(point);
        if let Some([from, to]) =
            std::mem::replace(&mut previous, current).zip(current).and_then(|(a, b)| inside(a, b, frame))
        {
            match lines.last_mut() {
                Some(line) if line.last() == Some(&from) => line.push(to),
                _ => lines.push(vec![from, to]),
            }
        }
    }
    lines.into_iter().map(|line| thin(&by_columns(line))).filter(|line| line.len() > 1).collect()
}

/// Of the points that follow each other in one column of pixels, keeps the ends and the extremes.
fn by_columns(line: Vec<Point>) -> Vec<Point> {
    let mut kept = Vec::new();
    for column in line.chunk_by(|a, b| a[0] as i32 == b[0] as i32) {
        let by_height = |a: &usize, b: &usize| column[*a][1].total_cmp(&column[*b][1]);
        let extremes =
            [(0..column.len()).min_by(by_height), (0..column.len()).max_by(by_height)].map(Option::unwrap_or_default);
        kept.extend(
            [0, extremes[0].min(extremes[1]), extremes[0].max(extremes[1]), column.len() - 1]
                .map(|place| column[place]),
        );
    }
    kept
}

/// Drops points that are within a fraction of a pixel of the last one kept.
fn thin(line: &[Point]) -> Vec<Point> {
    let mut kept: Vec<Point> = Vec::with_capacity(line.len());
    for point in line {
        if kept.last().is_none_or(|last| (point[0] - last[0]).abs().max((point[1] - last[1]).abs()) > 0.35) {
            kept.push(*point);
        }
    }
    kept
}

/// A dashed line as its dashes. One too long to show dashes stays whole.
pub(crate) fn dashes(line: &[Point], stroke: Stroke) -> Vec<Vec<Point>> {
    let length = |pair: &[Point]| (pair[1][0] - pair[0][0]).hypot(pair[1][1] - pair[0][1]);
    if stroke.dash < 1.0 || line.windows(2).map(length).sum::<f32>() > LONGEST_DASHED {
        return vec![line.to_vec()];
    }
    let (mut dashes, mut current, mut left) = (Vec::new(), line.first().map(|first| vec![*first]), stroke.dash);
    for pair in line.windows(2) {
        let mut gone = 0.0;
        while length(pair) - gone > left {
            gone += left;
            let point = [0, 1].map(|i| pair[0][i] + (pair[1][i] - pair[0][i]) * gone / length(pair));
            left = if current.is_some() { stroke.gap() } else { stroke.dash };
            match current.take() {
                Some(dash) => dashes.push(thin(&[dash, vec![point]].concat())),
                None => current = Some(vec![point]),
            }
        }
        left -= length(pair) - gone;
        current.iter_mut().for_each(|dash| dash.push(pair[1]));
    }
    dashes.extend(current.map(|dash| thin(&dash)));
    dashes
}

/// A line that swings too fast to be followed, as its top and bottom in each column of a band.
pub(in crate::figure) fn band(line: &[Point]) -> Option<Vec<(f32, [f32; 2])>> {
    let column = |point: &Point| (point[0] / BAND_COLUMN).floor();
    let extremes = |points: &[Point]| {
        points.iter().fold([f32::MAX, f32::MIN], |[top, bottom], p| [top.min(p[1]), bottom.max(p[1])])
    };
    let columns: Vec<_> = line
        .chunk_by(|a, b| column(a) == column(b))
        .map(|points| (column(&points[0]) * BAND_COLUMN, extremes(points)))
        .collect();
    let area: f32 = columns.iter().map(|(_, [top, bottom])| bottom - top).sum();
    let travel: f32 = line.windows(2).map(|pair| (pair[1][1] - pair[0][1]).abs()).sum();
    (line.is_sorted_by_key(|point| point[0]) && travel > 2.5 * area && area > 6.0 * columns.len() as f32)
        .then_some(columns)
}
