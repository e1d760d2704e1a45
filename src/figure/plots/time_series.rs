//! The populations against time.

use crate::analysis::{CompanionRole, Setup};
use crate::base::Rich;
use crate::figure::Axis;
use crate::figure::Color;
use crate::figure::Key;
use crate::figure::Plot;
use crate::figure::Stroke;
use crate::figure::Subject;
use crate::figure::chart::plot::Curve;
use crate::figure::chart::plot::Guide;
use crate::figure::chart::plot::Mark;
use crate::figure::chart::plot::RangeChooser;
use crate::figure::plots::measured;
use crate::figure::plots::paths::columns_of;
use crate::language::Side;
use crate::model::Population;

pub(super) const CURVE_WIDTH: f32 = 2.3;

/// The points within `span`, and one beyond each end.
fn within(points: &[[f64; 2]], [from, to]: [f64; 2]) -> Vec<[f64; 2]> {
    let first = points.partition_point(|point| point[0] < from).saturating_sub(1);
    let last = (points.partition_point(|point| point[0] <= to) + 1).min(points.len());
    points[first.min(last)..last].to_vec()
}

pub(super) fn proved_stroke(subject: &Subject<'_>, series: usize) -> Stroke {
    let theme = subject.theme;
    if theme.is_monochrome { Stroke::solid(theme.muted, 0.7) } else { Stroke::solid(theme.series(series), 1.3) }
        .dashed(6.0)
}

/// The proved levels of one series, as guides across `axis`.
pub(super) fn levels(subject: &Subject<'_>, series: usize, axis: usize) -> Vec<Guide> {
    let symbol = &subject.simulation.setup.model.series[series].symbol;
    let shown = subject.simulation.report.levels.iter().filter(|level| subject.view.proved && level.series == series);
    let guide = |level: &crate::analysis::Level| {
        let sign = match level.side {
            Side::Below => " ≤ ",
            Side::Above => " ≥ ",
            Side::At => " → ",
        };
        let label = symbol.clone()
            + sign
            + &Rich::number(level.value.number, if level.value.number.abs() < 0.1 { 2 } else { 3 });
        Guide { axis, value: level.value.number, stroke: proved_stroke(subject, series), label }
    };
    shown.map(guide).collect()
}

/// An axis for `values` that also makes room for the guides that are near them.
pub(super) fn axis_with_guides(label: Rich, log: bool, values: &[f64], guides: &[Guide]) -> Axis {
    let tight = Axis::fitting(label.clone(), log, values.iter().copied());
    let near = guides
        .iter()
        .map(|guide| guide.value)
        .filter(|value| (-0.1..1.5).contains(&tight.share(tight.coordinate(*value))));
    Axis::fitting(label, log, values.iter().copied().chain(near))
}

pub(super) fn companion_stroke(role: &CompanionRole, color: Color) -> Stroke {
    match role {
        CompanionRole::Without(_) => Stroke::solid(color.faded(0.8), 1.4).dashed(2.0),
        CompanionRole::Rival(_) => Stroke::solid(color, 1.8).dashed(10.0),
        CompanionRole::OtherStart => Stroke::solid(color.faded(0.5), 1.3),
        CompanionRole::Pinned(index) => Stroke::solid(color.faded(0.45), 1.8).dashed([0.0, 8.0, 3.0, 15.0][index % 4]),
    }
}

fn label(opening: &str, mut differences: Vec<Rich>) -> Rich {
    if differences.len() > 4 {
        let more = differences.split_off(3).len();
        differences.push(Rich::plain(format!("{more} more")));
    }
    Rich::plain(opening) + &if differences.is_empty() { Rich::plain("the same") } else { Rich::join(differences, ", ") }
}

/// What sets a pinned run apart from the main one.
pub(super) fn pin_label(subject: &Subject<'_>, pinned: &Setup) -> Rich {
    let Setup { model, settings, .. } = &subject.simulation.setup;
    label("pinned: ", pinned.settings.differences(settings, model, "="))
}

/// What sets the main run apart from the pinned ones, if anything.
fn own_key(subject: &Subject<'_>) -> Option<(Key, Rich)> {
    let (Setup { model, settings, .. }, mut all) = (&subject.simulation.setup, Vec::new());
    for difference in subject.view.companions.pins.iter().flat_map(|pin| settings.differences(pin, model, "=")) {
        all.extend((!all.contains(&difference)).then_some(difference));
    }
    (!all.is_empty()).then(|| (Key::Line(Stroke::solid(subject.theme.ink, CURVE_WIDTH)), label("this run: ", all)))
}

/// The other runs' curves. Adds a key for each kind of them.
fn companions(subject: &Subject<'_>, keys: &mut Vec<(Key, Rich)>) -> Vec<Curve> {
    let model = &subject.simulation.setup.model;
    let mut curves = Vec::new();
    for (companion, recording) in subject.companions() {
        let (words, absent) = match &companion.role {
            CompanionRole::Without(population) => {
                let Population { name, variables, .. } = &model.populations[*population];
                (Rich::plain(format!("without the {name}")), &variables[..])
            }
            CompanionRole::Rival(report) => {
                let fates = companion.setup.model.populations.iter().zip(&report.verdicts);
                let proved: String = fates
                    .filter_map(|(p, verdict)| Some(format!(": the {} {}", p.name, verdict.fate?.verb(false))))
                    .collect();
                (
                    Rich::plain(model.rival.iter().map(|rival| rival.label.as_str()).collect::<String>() + &proved),
                    &[][..],
                )
            }
            CompanionRole::OtherStart => (Rich::plain("another start"), &[][..]),
            CompanionRole::Pinned(_) => (pin_label(subject, &companion.setup), &[][..]),
        };
        for series in (0..model.variables().len()).filter(|series| !absent.contains(series)) {
            let stroke = companion_stroke(&companion.role, subject.theme.series(series));
            let column = columns_of(subject, [series], &companion.setup);
            curves.extend(column.map(|[column]| Curve::line(within(recording.curve(column), subject.span), stroke)));
        }
        if keys.iter().all(|(_, known)| *known != words) {
            keys.push((Key::Line(companion_stroke(&companion.role, subject.theme.muted)), words));
        }
    }
    curves
}

pub(super) fn add_proved_key(plot: &mut Plot, subject: &Subject<'_>) {
    let is_seen = |guide: &Guide| {
        let axis = if guide.axis == 0 { &plot.x } else { &plot.y };
        (0.0..=1.0).contains(&axis.share(axis.coordinate(guide.value)))
    };
    if plot.guides.iter().any(is_seen) {
        let stroke = Stroke { color: subject.theme.muted, ..proved_stroke(subject, 0) };
        plot.keys.push((Key::Line(stroke), Rich::plain("proved in the long run")));
    }
}

pub(in crate::figure) fn plot(subject: &Subject<'_>, choose_ranges: RangeChooser<'_>) -> Plot {
    let (model, recording) = (&subject.simulation.setup.model, subject.recording());
    let variables = 0..model.variables().len();
    // Thick dashes of curves that lie close would run together.
    let width = |series: usize| if subject.theme.dash(series) > 0.0 { 0.55 * CURVE_WIDTH } else { CURVE_WIDTH };
    let curve = |series: usize| Curve {
        label: model.series[series].caption(),
        ..Curve::line(
            within(recording.curve(series), subject.span),
            Stroke::solid(subject.theme.series(series), width(series)).dashed(subject.theme.dash(series)),
        )
    };
    let (measured, mut keys): (Vec<Curve>, Vec<_>) = measured::in_time(subject).into_iter().unzip();
    keys.extend(own_key(subject));
    let curves: Vec<Curve> =
        companions(subject, &mut keys).into_iter().chain(measured).chain(variables.clone().map(curve)).collect();
    if subject.theme.is_monochrome && variables.len() > 1 {
        // Without colour, a label beside two curves that end close together could be either's.
        let named = curves.iter().filter(|curve| !curve.label.is_empty());
        keys.splice(0..0, named.map(|curve| (Key::Line(curve.stroke), curve.label.clone())));
    }
    let guides: Vec<Guide> = variables.clone().flat_map(|series| levels(subject, series, 1)).collect();
    let heights: Vec<f64> = curves.iter().flat_map(|curve| curve.along(1)).collect();
    let label = Rich::plain(if model.populations.is_empty() { "value" } else { "density" });
    let y = axis_with_guides(label, subject.view.log, &heights, &guides);
    let mut plot = Plot { curves, guides, keys, ..Plot::new(Axis::time(subject.span), y) };
    // Bounds come and go during a drag, and the frame must not move with them.
    plot.margin = if model.bounds.is_empty() { 0.0 } else { 5.2 };
    plot.shows_all_keys = subject.theme.is_monochrome || !subject.view.companions.pins.is_empty();
    choose_ranges(&mut plot);

    let pulses = recording.pulses.iter().filter(|(t, _)| (subject.span[0]..=subject.span[1]).contains(t));
    if recording.has_more_pulses || pulses.clone().count() > 400 {
        plot.keys.push((Key::Hint, Rich::plain("zoom in to see the pulses")));
    } else {
        plot.marks.extend(pulses.map(|(t, pulse)| Mark::Pulse(*t, *pulse)));
        plot.keys.extend(
            model.pulses.iter().enumerate().take(3).map(|(i, pulse)| (Key::Pulse(i), Rich::plain(&pulse.label))),
        );
    }
    add_proved_key(&mut plot, subject);
    plot.add_cursor(subject);
    if let Some((t, row)) =
        subject.cursor.and_then(|t| Some((t, subject.row_at(t)?))).filter(|(t, row)| (row[0] - t).abs() <= 1e-9 * t)
    {
        plot.marks.extend(variables.map(|series| Mark::Now([t, row[1 + series]], subject.theme.series(series))));
    }
    plot
}
