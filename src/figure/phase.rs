//! One variable against another.

use super::plot::{Curve, CurveStyle, Key, Mark};
use super::time_series::{CURVE_WIDTH, add_proved_key, axis_with_guides, levels};
use super::{Plot, Stroke, Subject};
use crate::analysis::{Recording, Rows};
use crate::model::Rich;

/// A run as curves through `place` of each row. What lies between its head and tail is dots.
pub(super) fn path(
    recording: &Recording,
    span: [f64; 2],
    stroke: Stroke,
    place: impl Fn(&[f64]) -> [f64; 2],
) -> Vec<Curve> {
    let curve = |(rows, style): (&Rows, CurveStyle)| {
        let points = rows.iter().filter(|row| (span[0]..=span[1]).contains(&row[0])).map(&place).collect();
        Curve { style, ..Curve::line(points, stroke) }
    };
    [
        (&recording.scatter, CurveStyle::Dots),
        (&recording.head, CurveStyle::Directed),
        (&recording.tail, CurveStyle::Line),
    ]
    .map(curve)
    .into()
}

pub(super) fn plot(subject: &Subject<'_>) -> Plot {
    let (model, shown) = (&subject.outcome.setup.model, subject.view.phase);
    let place = |row: &[f64]| shown.map(|series| row[1 + series]);
    let stroke = Stroke::solid(subject.theme.series(shown[1]), 0.8 * CURVE_WIDTH);
    let curves = path(subject.recording(), subject.span, stroke, place);
    let start = subject.outcome.recording.head.iter().next().map(place).filter(|_| subject.span[0] <= 0.0);
    let guides = [0, 1].map(|axis| levels(subject, shown[axis], axis));
    let [x, y] = [0, 1].map(|axis| {
        let values: Vec<f64> = curves.iter().flat_map(|curve| curve.along(axis)).collect();
        axis_with_guides(model.series[shown[axis]].heading(), false, values.iter().copied(), &guides[axis])
    });
    let mut plot = Plot { curves, guides: guides.concat(), ..Plot::new(x, y) };
    plot.guides.iter_mut().for_each(|guide| guide.label = Rich::default());
    if let Some(start) = start {
        plot.marks.push(Mark::Start(start));
        plot.keys.push((Key::Start, Rich::plain("start")));
    }
    add_proved_key(&mut plot, subject);
    plot.marks
        .extend(subject.cursor.and_then(|t| subject.row_at(t)).map(|row| Mark::Now(place(&row), subject.theme.ink)));
    plot
}
