//! The populations against time.

use super::subject::Subject;
use super::{companions, measured, members, proved};
use crate::analysis::{Companion, CompanionRole, Recording, Row, Seen};
use crate::base::Rich;
use crate::figure::chart::{Axis, Curve, Dimension, Guide, Key, KeyEntry, Mark, Plot, RangeChooser, Strip};
use crate::figure::scene::Stroke;

/// The room for the label of a bound, in units of the type's size.
const BOUND_LABEL_WIDTH: f32 = 5.2;
/// The time cursor's value stands under the labels, and needs this much.
const LEAST_MARGIN: f32 = 3.8;
/// The signs of more pulses than this would run together.
const MOST_PULSES: usize = 400;
/// The signs of pulses point in only this many directions, so more keys would repeat a sign.
const MOST_PULSE_KEYS: usize = 3;
/// A row is at the cursor if their times differ by no more than this share.
const SAME_TIME: f64 = 1e-9;
/// The height of the strip of totals, as a share of that of the plot above.
const HEIGHT_OF_TOTALS: f32 = 0.4;

pub(super) fn plot(subject: &Subject<'_>, choose_ranges: RangeChooser<'_>) -> Plot {
    let model = subject.model();
    let (curves, keys) = curves_and_keys(subject);
    let guides: Vec<Guide> =
        subject.lone_variables().into_iter().flat_map(|series| proved::guides(subject, series, Dimension::Y)).collect();
    let heights: Vec<f64> = curves.iter().flat_map(|curve| curve.coordinates(Dimension::Y)).collect();
    let name = subject.name_of_values();
    let label = Rich::plain(if model.space.is_some() { format!("mean {name} over space") } else { name.to_owned() });
    let y = proved::axis_with_guides(label, subject.view.log, &heights, &guides);
    let mut plot = Plot { curves, guides, keys, ..Plot::new(subject.time_axis(), y) };
    // Bounds come and go during a drag, and the frame must not move with them.
    plot.margin = if model.bounds.is_empty() { LEAST_MARGIN } else { BOUND_LABEL_WIDTH };
    choose_ranges(&mut plot);

    add_pulses(&mut plot, subject);
    proved::add_key(&mut plot, subject);
    add_end_by_harvest(&mut plot, subject);
    subject.add_cursor(&mut plot);
    add_values_at_cursor(&mut plot, subject);
    plot.strips.extend(totals(subject));
    plot
}

/// The curves of the companions, the measurements and the main run, from the back to the front, and their keys.
fn curves_and_keys(subject: &Subject<'_>) -> (Vec<Curve>, Vec<KeyEntry>) {
    let mut measurements = measured::in_time(subject);
    measurements
        .retain(|measured| !matches!(measured.key.key, Key::Sign { series, .. } if !subject.view.shows(series)));
    let mut keys: Vec<KeyEntry> = measurements.iter().map(|measured| measured.key.clone()).collect();
    if let Some(key) = companions::main_run_key(subject) {
        keys.push(key);
    }
    let mut curves = Vec::new();
    for (companion, recording) in subject.companions() {
        add_companion_curves(&mut curves, subject, companion, recording);
        // Companions that the reader could not tell apart by their keys share one.
        let key = companions::key(subject, companion, subject.theme.muted);
        if keys.iter().all(|known| known.words != key.words) {
            keys.push(key);
        }
    }
    curves.extend(measurements.into_iter().flat_map(measured::Measurements::into_curves));

    let course = |series: usize| within(subject.recording().curve(series), subject.span);
    curves.extend(members::curves(subject, subject.style_of_runs(), course));
    keys.splice(0..0, members::keys(subject));
    let is_not_drawn_yet = subject.revealed_until == Some(subject.span[0]);
    if (subject.theme.is_monochrome || is_not_drawn_yet) && subject.view.curve_groups(subject.model()).len() > 1 {
        // Without colour, a label beside two curves that end close together could be either's.
        let labelled = curves.iter().filter(|curve| !curve.label.is_empty());
        keys.splice(0..0, labelled.map(|curve| KeyEntry { key: Key::Line(curve.stroke), words: curve.label.clone() }));
    }
    (curves, keys)
}

/// The points within a span of time, and one beyond each end.
fn within(points: &[[f64; 2]], [from, to]: [f64; 2]) -> Vec<[f64; 2]> {
    let first = points.partition_point(|point| point[0] < from).saturating_sub(1);
    let last = (points.partition_point(|point| point[0] <= to) + 1).min(points.len());
    points[first.min(last)..last].to_vec()
}

/// The total of each crowd of many. It has a strip of its own, as it would flatten the members.
fn totals(subject: &Subject<'_>) -> Option<Strip> {
    let mut curves = Vec::new();
    let mut marks = Vec::new();
    for (order, group) in subject.shown_groups().iter().enumerate().filter(|(_, group)| group.is_many()) {
        let total = |row: &[f64]| [row.time(), group.series.iter().map(|series| row.output(*series)).sum()];
        let stroke = members::main_stroke(subject, group.series[0], order);
        let curve = Curve::line(subject.rows_in_span().map(total).collect(), stroke);
        curves.push(curve.styled(subject.style_of_runs()).labelled(group.caption.clone()));
        marks.extend(row_at_cursor(subject).map(|row| Mark::Dot { at: total(&row), color: stroke.color }));
    }
    if curves.is_empty() {
        return None;
    }
    let heights = curves.iter().flat_map(|curve| curve.coordinates(Dimension::Y));
    let y = Axis::rounded(Rich::plain("total"), subject.view.log, heights);
    let mut plot = Plot { curves, marks, ..Plot::new(subject.time_axis(), y) };
    subject.add_cursor(&mut plot);
    Some(Strip { plot, height: HEIGHT_OF_TOTALS })
}

fn add_companion_curves(curves: &mut Vec<Curve>, subject: &Subject<'_>, companion: &Companion, recording: &Recording) {
    let model = subject.model();
    let absent: &[usize] = match companion.role {
        CompanionRole::Without(population) => &model.populations[population].variables,
        CompanionRole::Rival(_) | CompanionRole::OtherStart | CompanionRole::Pinned(_) => &[],
    };
    let sets_the_scale = companions::sets_the_scale(subject, companion, recording);
    for series in subject.shown_groups().iter().flat_map(members::drawn).filter(|series| !absent.contains(series)) {
        if let Some([column]) = companions::columns_of(subject, [series], &companion.setup) {
            let stroke = companions::stroke(&companion.role, subject.color(series));
            curves.push(Curve { sets_the_scale, ..Curve::line(within(recording.curve(column), subject.span), stroke) });
        }
    }
}

pub(super) fn add_pulses(plot: &mut Plot, subject: &Subject<'_>) {
    let recording = subject.recording();
    let pulses = recording.pulses.iter().filter(|(t, _)| subject.is_in_span(*t));
    if recording.has_more_pulses || pulses.clone().count() > MOST_PULSES {
        plot.add_key(Key::Hint, "zoom in to see the pulses");
        return;
    }
    plot.marks.extend(pulses.map(|&(t, kind)| Mark::Pulse { x: t, kind }));
    for (kind, pulse) in subject.model().pulses.iter().enumerate().take(MOST_PULSE_KEYS) {
        plot.add_key(Key::Pulse(kind), &pulse.label);
    }
}

/// The curves end where a harvest takes a population to 0.
fn add_end_by_harvest(plot: &mut Plot, subject: &Subject<'_>) {
    for observation in subject.simulation.ending.iter().flat_map(|ending| &ending.observations) {
        if let Seen::TakenAt(time) = observation.seen
            && subject.is_in_span(time)
        {
            let stroke = Stroke::solid(subject.theme.dies_out.text, 1.2).dashed(4.0);
            plot.guides.push(Guide::vertical(time, stroke));
            plot.add_key(Key::Line(stroke), "taken to 0");
        }
    }
}

/// The run's row at the cursor's time, if it has one.
fn row_at_cursor(subject: &Subject<'_>) -> Option<Vec<f64>> {
    let t = subject.cursor?;
    subject.row_at(t).filter(|row| (row.time() - t).abs() <= SAME_TIME * t)
}

/// Adds a dot on the curve of each lone variable.
fn add_values_at_cursor(plot: &mut Plot, subject: &Subject<'_>) {
    let Some(row) = row_at_cursor(subject) else {
        return;
    };
    for series in subject.lone_variables() {
        plot.marks.push(Mark::Dot { at: [row.time(), row.output(series)], color: subject.color(series) });
    }
}
