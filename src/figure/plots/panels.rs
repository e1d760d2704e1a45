//! Where several plots stand on a page.

use crate::figure::Rect;
use crate::scenario::PlotKind;

/// The width over the height at which a plot with its margins looks best.
const BEST_SHAPE: f32 = 1.35;

/// How many plots stand in each row. A row that is not full comes first, so the time series is wide.
pub(crate) fn rows(count: usize, columns: usize) -> Vec<usize> {
    let short = Some(count % columns).filter(|rest| *rest > 0);
    short.into_iter().chain(std::iter::repeat_n(columns, count / columns)).collect()
}

/// A place for each of `plots`, in order. `columns` is chosen to suit, unless it is given.
pub(crate) fn arrange(plots: &[PlotKind], free: Rect, columns: Option<usize>, gap: f32) -> Vec<Rect> {
    let misfit = |columns: &usize| {
        let shape = free.width() / *columns as f32 / (free.height() / rows(plots.len(), *columns).len() as f32);
        (shape / BEST_SHAPE).ln().abs()
    };
    let best = (1..=plots.len()).min_by(|a, b| misfit(a).total_cmp(&misfit(b)));
    let rows = rows(plots.len(), columns.or(best).unwrap_or(1));
    let (height, mut rest, mut places) = (free.height() / rows.len() as f32, plots, Vec::new());
    for (index, count) in rows.into_iter().enumerate() {
        let row = rest.split_off(..count).unwrap_or_default();
        let weight = |kind: &PlotKind| if *kind == PlotKind::Time { 1.55 } else { 1.0 };
        let (unit, mut left) = ((free.width() + gap) / row.iter().map(weight).sum::<f32>(), free.left);
        for kind in row {
            places.push(Rect::new([left, free.top + index as f32 * height], [weight(kind) * unit - gap, height]));
            left += weight(kind) * unit;
        }
    }
    places
}
