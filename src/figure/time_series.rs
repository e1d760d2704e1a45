//! The populations against time.

use super::plot::{Curve, Guide, Key, Mark};
use super::{Axis, Plot, Stroke, Subject};
use crate::language::Side;
use crate::model::Rich;

pub(super) const CURVE_WIDTH: f32 = 2.3;

/// The points within `span`, and one beyond each end.
fn within(points: &[[f64; 2]], [from, to]: [f64; 2]) -> Vec<[f64; 2]> {
    let first = points.partition_point(|point| point[0] < from).saturating_sub(1);
    let last = (points.partition_point(|point| point[0] <= to) + 1).min(points.len());
    points[first.min(last)..last].to_vec()
}

pub(super) fn proved_stroke(subject: &Subject<'_>, series: usize) -> Stroke {
    Stroke::solid(subject.theme.series(series), 1.3).dashed(6.0)
}

/// The proved levels of one series, as guides across `axis`.
pub(super) fn levels(subject: &Subject<'_>, series: usize, axis: usize) -> Vec<Guide> {
    let symbol = &subject.outcome.setup.model.series[series].symbol;
    let shown = subject.outcome.report.levels.iter().filter(|level| subject.view.proved && level.series == series);
    let guide = |level: &crate::analysis::Level| {
        let sign = match level.side {
            Side::Below => " ≤ ",
            Side::Above => " ≥ ",
            Side::At => " → ",
        };
        let label = symbol.clone() + sign + &Rich::number(level.value.number, 3);
        Guide { axis, value: level.value.number, stroke: proved_stroke(subject, series), label }
    };
    shown.map(guide).collect()
}

/// An axis for `values` that also makes room for the guides that are near them.
pub(super) fn axis_with_guides(
    label: Rich,
    log: bool,
    values: impl Iterator<Item = f64> + Clone,
    guides: &[Guide],
) -> Axis {
    let tight = Axis::fitting(label.clone(), log, values.clone());
    let near = guides
        .iter()
        .map(|guide| guide.value)
        .filter(|value| (-0.1..1.5).contains(&tight.share(tight.coordinate(*value))));
    Axis::fitting(label, log, values.chain(near))
}

pub(super) fn add_proved_key(plot: &mut Plot, subject: &Subject<'_>) {
    let is_seen = |guide: &Guide| {
        let axis = if guide.axis == 0 { &plot.x } else { &plot.y };
        (0.0..=1.0).contains(&axis.share(axis.coordinate(guide.value)))
    };
    if plot.guides.iter().any(is_seen) {
        let stroke = Stroke { color: subject.theme.muted, ..proved_stroke(subject, 0) };
        plot.keys.push((Key::Line(stroke), Rich::plain("proved for the long run")));
    }
}

pub(super) fn plot(subject: &Subject<'_>) -> Plot {
    let (model, recording) = (&subject.outcome.setup.model, subject.recording());
    let variables = 0..model.variables().len();
    let curve = |series: usize| Curve {
        label: model.series[series].caption(),
        ..Curve::line(
            within(recording.curve(series), subject.span),
            Stroke::solid(subject.theme.series(series), CURVE_WIDTH),
        )
    };
    let curves: Vec<Curve> = variables.clone().map(curve).collect();
    let guides: Vec<Guide> = variables.clone().flat_map(|series| levels(subject, series, 1)).collect();
    let heights: Vec<f64> = curves.iter().flat_map(|curve| curve.along(1)).collect();
    let label = Rich::plain(if model.populations.is_empty() { "value" } else { "density" });
    let y = axis_with_guides(label, subject.view.log, heights.iter().copied(), &guides);
    let mut plot = Plot { curves, guides, ..Plot::new(Axis::time(subject.span), y) };
    add_proved_key(&mut plot, subject);

    let pulses = recording.pulses.iter().filter(|(t, _)| (subject.span[0]..=subject.span[1]).contains(t));
    if recording.has_more_pulses || pulses.clone().count() > 400 {
        plot.keys.push((Key::Remark, Rich::plain("zoom in to see the pulses")));
    } else {
        plot.marks.extend(pulses.map(|(t, pulse)| Mark::Pulse(*t, *pulse)));
        plot.keys.extend(
            model.pulses.iter().enumerate().take(3).map(|(i, pulse)| (Key::Pulse(i), Rich::plain(&pulse.label))),
        );
    }
    plot.add_cursor(subject);
    if let Some((t, row)) =
        subject.cursor.and_then(|t| Some((t, subject.row_at(t)?))).filter(|(t, row)| (row[0] - t).abs() <= 1e-9 * t)
    {
        plot.marks.extend(variables.map(|series| Mark::Now([t, row[1 + series]], subject.theme.series(series))));
    }
    plot
}
