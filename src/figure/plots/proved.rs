//! The levels that the theorems prove a series to stay below, stay above, or tend to.

use super::subject::Subject;
use crate::analysis::Level;
use crate::base::Rich;
use crate::figure::chart::{Axis, Dimension, Guide, Key, Plot};
use crate::figure::scene::Stroke;
use crate::language::Side;

pub(super) const KEY_WORDS: &str = "proved long-run bounds";

/// The shares of an axis at which a level is near enough to the data for the axis to make room for it.
const NEAR: std::ops::Range<f64> = -0.1..1.5;
/// A level smaller than this is given to fewer digits, as its leading zeros take room.
const SMALL_LEVEL: f64 = 0.1;

fn stroke(subject: &Subject<'_>, series: usize) -> Stroke {
    let theme = subject.theme;
    let solid =
        if theme.is_monochrome { Stroke::solid(theme.muted, 0.7) } else { Stroke::solid(subject.color(series), 1.3) };
    solid.dashed(6.0)
}

/// The levels of one series, unless the view has switched them off.
pub(super) fn levels<'a>(subject: &Subject<'a>, series: usize) -> impl Iterator<Item = &'a Level> {
    let are_shown = subject.view.proved;
    subject.simulation.report.levels.iter().filter(move |level| are_shown && level.series == series)
}

fn label(symbol: &Rich, level: &Level) -> Rich {
    let relation = match level.side {
        Side::Below => " ≤ ",
        Side::Above => " ≥ ",
        Side::At => " → ",
    };
    let value = level.value.number;
    let digits = if value.abs() < SMALL_LEVEL { 2 } else { 3 };
    symbol.clone() + relation + &Rich::number(value, digits)
}

/// The levels of a series that is plotted along `dimension`, as labelled guides.
pub(super) fn guides(subject: &Subject<'_>, series: usize, dimension: Dimension) -> Vec<Guide> {
    let symbol = &subject.model().series[series].symbol;
    let stroke = stroke(subject, series);
    levels(subject, series)
        .map(|level| Guide { dimension, value: level.value.number, stroke, label: label(symbol, level) })
        .collect()
}

/// An axis for `values` that also makes room for the guides that are near them.
pub(super) fn axis_with_guides(label: Rich, log: bool, values: &[f64], guides: &[Guide]) -> Axis {
    let tight = Axis::fitting(label.clone(), log, values.iter().copied());
    let near = guides.iter().map(|guide| guide.value).filter(|value| NEAR.contains(&tight.share_of_value(*value)));
    Axis::fitting(label, log, values.iter().copied().chain(near))
}

/// Adds the key for the levels if any is in view. The plot must have no other guides yet.
pub(super) fn add_key(plot: &mut Plot, subject: &Subject<'_>) {
    if plot.guides.iter().any(|guide| plot.shows(guide.dimension, guide.value)) {
        let stroke = Stroke { color: subject.theme.muted, ..stroke(subject, 0) };
        plot.add_key(Key::Line(stroke), KEY_WORDS);
    }
}
