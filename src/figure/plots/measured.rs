//! The points of a table, over the time series and the phase plane.

use crate::base::Rich;
use crate::data::Overlay;
use crate::figure::Key;
use crate::figure::Stroke;
use crate::figure::Subject;
use crate::figure::chart::plot::Curve;
use crate::figure::chart::plot::CurveStyle;

/// Curves, each with its key.
type Keyed = Vec<(Curve, (Key, Rich))>;

fn keyed(points: Vec<[f64; 2]>, subject: &Subject<'_>, series: usize, words: String) -> (Curve, (Key, Rich)) {
    let color = subject.theme.series(series);
    let curve = Curve { style: CurveStyle::Signs(series), ..Curve::line(points, Stroke::solid(color, 1.0)) };
    (curve, (Key::Sign(series, color), Rich::plain(words)))
}

fn in_view(data: &Overlay, column: usize, subject: &Subject<'_>) -> impl Iterator<Item = Option<[f64; 2]>> {
    let [from, to] = subject.span;
    data.points(column)
        .map(move |point| point.filter(|[t, _]| (from..=to).contains(t)).map(|[t, count]| [t, count * data.factor]))
}

pub(super) fn in_time(subject: &Subject<'_>) -> Keyed {
    let (Some(data), variables) = (&subject.view.data, subject.simulation.setup.model.variables()) else {
        return Vec::new();
    };
    let columns = variables
        .iter()
        .enumerate()
        .flat_map(|(series, variable)| data.columns_of(&variable.name).map(move |column| (series, column)));
    columns
        .map(|(series, column)| {
            keyed(
                in_view(data, column, subject).flatten().collect(),
                subject,
                series,
                data.table.columns[column].name.clone(),
            )
        })
        .collect()
}

/// The rows that count both of the series `shown`.
pub(super) fn in_plane(subject: &Subject<'_>, shown: [usize; 2]) -> Keyed {
    let both = |data: &Overlay| {
        let [across, up] =
            shown.map(|series| data.columns_of(&subject.simulation.setup.model.series[series].name).next());
        let rows = in_view(data, across?, subject).zip(in_view(data, up?, subject));
        Some(keyed(rows.filter_map(|(a, b)| Some([a?[1], b?[1]])).collect(), subject, shown[1], "data".into()))
    };
    subject.view.data.iter().filter_map(both).collect()
}
