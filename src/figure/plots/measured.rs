//! The points of a table, over the time series and the phase plane.

use super::subject::Subject;
use crate::data::Overlay;
use crate::figure::chart::{Curve, CurveStyle, Key, KeyEntry};
use crate::figure::scene::Stroke;

pub(super) struct Measurements {
    pub curve: Curve,
    pub key: KeyEntry,
}

impl Measurements {
    /// Points with the sign and the colour of `series`.
    fn new(subject: &Subject<'_>, points: Vec<[f64; 2]>, series: usize, name: &str) -> Self {
        let color = subject.color(series);
        Self {
            curve: Curve::line(points, Stroke::solid(color, 1.0)).styled(CurveStyle::Signs(series)),
            key: KeyEntry::plain(Key::Sign { series, color }, name),
        }
    }
}

/// The time and the scaled count in each row of a column, or `None` where there is none or it is out of the span.
fn rows_in_span(subject: &Subject<'_>, data: &Overlay, column: usize) -> impl Iterator<Item = Option<[f64; 2]>> {
    data.points(column).map(move |point| {
        let [t, count] = point?;
        subject.is_in_span(t).then_some([t, count * data.factor])
    })
}

/// Each column that counts a variable, against time.
pub(super) fn in_time(subject: &Subject<'_>) -> Vec<Measurements> {
    let Some(data) = &subject.view.data else {
        return Vec::new();
    };
    let mut all = Vec::new();
    for (series, variable) in subject.model().variables().iter().enumerate() {
        for column in data.columns_of(&variable.name) {
            let points = rows_in_span(subject, data, column).flatten().collect();
            all.push(Measurements::new(subject, points, series, &data.table.columns[column].name));
        }
    }
    all
}

/// The rows that count both the series `across` and the series `up`.
pub(super) fn in_plane(subject: &Subject<'_>, [across, up]: [usize; 2]) -> Option<Measurements> {
    let data = subject.view.data.as_ref()?;
    let first_column = |series: usize| data.columns_of(&subject.model().series[series].name).next();
    let rows_across = rows_in_span(subject, data, first_column(across)?);
    let rows_up = rows_in_span(subject, data, first_column(up)?);
    let mut points = Vec::new();
    for row in rows_across.zip(rows_up) {
        if let (Some([_, x]), Some([_, y])) = row {
            points.push([x, y]);
        }
    }
    Some(Measurements::new(subject, points, up, "data"))
}
