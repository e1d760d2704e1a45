//! Where several plots stand on a page.

use crate::figure::scene::Rect;
use crate::scenario::PlotKind;

/// The width over the height at which a plot with its margins looks best.
const BEST_ASPECT_RATIO: f32 = 1.35;
/// A plot with labels in its margin is this many times as wide as its neighbours.
const LABELLED_WIDTH: f32 = 1.2;

/// How many plots stand in each row. A row that is not full comes first, so the time series is wide.
pub(crate) fn rows(count: usize, columns: usize) -> Vec<usize> {
    let mut rows = vec![columns; count / columns];
    let left_over = count % columns;
    if left_over > 0 {
        rows.insert(0, left_over);
    }
    rows
}

/// How wide a plot is, compared with the others in its row.
fn relative_width(kind: PlotKind) -> f32 {
    if matches!(kind, PlotKind::Time | PlotKind::Growth) { LABELLED_WIDTH } else { 1.0 }
}

/// The number of columns that brings `count` plots nearest to the best aspect ratio.
fn best_columns(count: usize, free: Rect) -> usize {
    let misfit = |columns: usize| {
        let width = free.width() / columns as f32;
        let height = free.height() / count.div_ceil(columns) as f32;
        (width / height / BEST_ASPECT_RATIO).ln().abs()
    };
    (1..=count).min_by(|a, b| misfit(*a).total_cmp(&misfit(*b))).unwrap_or(1)
}

/// A place for each of `plots`, in order. `columns` is chosen to suit, unless it is given.
pub(crate) fn arrange(plots: &[PlotKind], free: Rect, columns: Option<usize>, gap: f32) -> Vec<Rect> {
    let columns = columns.unwrap_or_else(|| best_columns(plots.len(), free));
    let rows = rows(plots.len(), columns);
    let height = free.height() / rows.len() as f32;
    let mut places = Vec::new();
    for (index, count) in rows.into_iter().enumerate() {
        let row = &plots[places.len()..][..count];
        let unit = (free.width() + gap) / row.iter().copied().map(relative_width).sum::<f32>();
        let top = free.top + index as f32 * height;
        let mut left = free.left;
        for kind in row {
            let width_with_gap = relative_width(*kind) * unit;
            places.push(Rect::new([left, top], [width_with_gap - gap, height]));
            left += width_with_gap;
        }
    }
    places
}
