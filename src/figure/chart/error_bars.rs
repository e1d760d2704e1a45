//! Draws the error bars of measurements.

use std::collections::HashSet;

use super::drawing::Drawing;
use crate::figure::scene::{Graphic, Stroke};

/// Half the width of the stroke across a bar's end, in pixels.
const CAP_REACH: f32 = 3.0;
/// With more bars than this, their caps would run together.
const MOST_CAPPED_BARS: usize = 150;
/// One bar stands for all whose ends fall in the same squares of this many pixels a side.
const BAR_CELL: f32 = 2.0;

/// Each two of `ends` are the lower and the upper end of a bar. An end that is out of the frame has no cap.
pub(super) fn add_error_bars(drawing: &mut Drawing, ends: &[[f64; 2]], stroke: Stroke) {
    let (bars, _) = ends.as_chunks::<2>();
    let frame = drawing.frame;
    let reach = CAP_REACH * drawing.scale();
    let mut taken_cells = HashSet::new();
    for bar in bars {
        let [[x, low], [_, high]] = bar.map(|end| drawing.unclipped(end).map(|c| c as f32));
        // On a log axis, an end at or below 0 has no place, and the bar runs out of the frame.
        let bottom = if low.is_nan() { frame.bottom } else { low.min(frame.bottom) };
        let top = high.max(frame.top);
        let is_in_view = (frame.left - 0.5..=frame.right + 0.5).contains(&x) && !high.is_nan() && top < bottom;
        if !is_in_view || !taken_cells.insert([x, top, bottom].map(|c| (c / BAR_CELL) as i32)) {
            continue;
        }
        drawing.behind.push(Graphic::Line(vec![[x, bottom], [x, top]], stroke));
        if bars.len() > MOST_CAPPED_BARS {
            continue;
        }
        for y in [low, high].into_iter().filter(|y| (frame.top..=frame.bottom).contains(y)) {
            drawing.behind.push(Graphic::Line(vec![[x - reach, y], [x + reach, y]], stroke));
        }
    }
}
