//! The densities along space at the cursor's time, or else at the end.

use super::subject::Subject;
use super::{companions, film, members};
use crate::analysis::{CompanionRole, Frame, Recording};
use crate::base::Rich;
use crate::base::numbers::round_up;
use crate::figure::chart::{Axis, Curve, CurveStyle, Dimension, Key, KeyEntry, Plot, RangeChooser};
use crate::figure::scene::{Color, Stroke};

/// A lone variable leaves about this many of its earlier profiles behind in a whole run.
const EARLIER_PROFILES: f64 = 8.0;
/// A logarithmic axis reaches down to this share of the highest value. Below it lies the solver's error.
const LEAST_SHARE_ON_LOG: f64 = 1e-8;

/// An axis from one end of space to the other.
pub(super) fn space_axis(subject: &Subject<'_>) -> Axis {
    let model = subject.model();
    let ends = subject.simulation.setup.settings.ends_of_space(model).filter(|[left, right]| left < right);
    let opening = if model.space.as_ref().is_some_and(|space| space.is_ring) { "ring " } else { "place " };
    let symbol = model.space.as_ref().map(|space| space.symbol.clone()).unwrap_or_default();
    Axis { is_fixed: true, ..Axis::new(Rich::plain(opening) + &symbol, ends.unwrap_or([0.0, 1.0]), false) }
}

fn points(recording: &Recording, frame: &Frame, series: usize) -> Vec<[f64; 2]> {
    recording.film.places.iter().zip(&frame.profiles[series]).map(|(place, value)| [*place, *value]).collect()
}

pub(super) fn plot(subject: &Subject<'_>, choose_ranges: RangeChooser<'_>) -> Plot {
    let recording = subject.recording();
    let mut plot = Plot::new(space_axis(subject), space_axis(subject));
    if let Some(frame) = film::frame_near(recording, subject.cursor.unwrap_or(subject.span[1])) {
        let words = Rich::plain("at ") + &Rich::name("t") + " = " + &subject.time_in_words(frame.time);
        plot.keys.push(KeyEntry { key: Key::Moment, words });
        plot.keys.extend(members::keys(subject));
        add_start(&mut plot, subject);
        add_earlier_profiles(&mut plot, subject, frame.time);
        add_companions(&mut plot, subject, frame.time);
        plot.curves.extend(members::curves(subject, CurveStyle::Line, |series| points(recording, frame, series)));
    }
    plot.y = height_axis(subject, &plot.curves);
    choose_ranges(&mut plot);
    if subject.theme.is_monochrome && subject.shown_groups().len() > 1 {
        let labelled = plot.curves.iter().filter(|curve| !curve.label.is_empty());
        plot.keys.extend(labelled.map(|curve| KeyEntry { key: Key::Line(curve.stroke), words: curve.label.clone() }));
    }
    plot.add_key(Key::Hint, "drag to draw the start");
    plot
}

/// It holds the profiles at all times of the span, so that it keeps still while they play.
fn height_axis(subject: &Subject<'_>, curves: &[Curve]) -> Axis {
    let drawn: Vec<usize> = subject.shown_groups().iter().flat_map(members::drawn).collect();
    let mut heights: Vec<f64> = curves.iter().flat_map(|curve| curve.coordinates(Dimension::Y)).collect();
    for frame in film::frames_over(subject.recording(), subject.span) {
        let values = || drawn.iter().flat_map(|series| &frame.profiles[*series]).copied();
        heights.extend([values().fold(f64::INFINITY, f64::min), values().fold(f64::NEG_INFINITY, f64::max)]);
    }
    let highest = heights.iter().copied().filter(|height| height.is_finite()).fold(0.0, f64::max);
    let floor = if subject.view.log { LEAST_SHARE_ON_LOG * highest } else { f64::NEG_INFINITY };
    let heights = heights.into_iter().map(|height| height.max(floor));
    Axis::fitting(Rich::plain(subject.name_of_values()), subject.view.log, heights)
}

fn add_start(plot: &mut Plot, subject: &Subject<'_>) {
    let recording = &subject.simulation.recording;
    let lone = subject.lone_variables();
    let Some(start) = recording.film.frames.first().filter(|_| !lone.is_empty()) else {
        return;
    };
    // Without colour, dashes are taken to tell the variables apart.
    let stroke = |color: Color| {
        if subject.theme.is_monochrome {
            Stroke::solid(subject.theme.axis, 0.8).dashed(1.2)
        } else {
            Stroke::solid(color.faded(0.75), 1.2).dashed(4.0)
        }
    };
    for series in lone {
        plot.curves.push(Curve::line(points(recording, start, series), stroke(subject.color(series))));
    }
    plot.add_key(Key::Line(stroke(subject.theme.muted)), "start");
}

/// They show in a still picture how a front has moved. Those of several variables would be a tangle.
fn add_earlier_profiles(plot: &mut Plot, subject: &Subject<'_>, now: f64) {
    let recording = &subject.simulation.recording;
    let [series] = subject.shown_groups().into_iter().flat_map(|group| group.series).collect::<Vec<_>>()[..] else {
        return;
    };
    let Some(step) =
        Some(round_up(subject.simulation.setup.settings.until / EARLIER_PROFILES)).filter(|step| *step > 0.0)
    else {
        return;
    };
    let stroke = Stroke::solid(subject.color(series).faded(0.3), 1.1);
    for t in (1..).map(|count| f64::from(count) * step).take_while(|t| *t < now) {
        let frame = film::frame_near(recording, t);
        plot.curves.extend(frame.map(|frame| Curve::line(points(recording, frame, series), stroke)));
    }
    plot.add_key(Key::Line(stroke), "earlier");
}

/// The pinned runs and the rival's, at the same time.
fn add_companions(plot: &mut Plot, subject: &Subject<'_>, t: f64) {
    for (companion, recording) in subject.companions() {
        let is_compared = matches!(companion.role, CompanionRole::Pinned(_) | CompanionRole::Rival(_));
        let Some(frame) = film::frame_near(recording, t).filter(|_| is_compared && t <= recording.reached) else {
            continue;
        };
        for series in subject.lone_variables() {
            if let Some([column]) = companions::columns_of(subject, [series], &companion.setup) {
                let stroke = companions::stroke(&companion.role, subject.color(series));
                plot.curves.push(Curve::line(points(recording, frame, column), stroke));
            }
        }
        plot.keys.push(companions::key(subject, companion, subject.theme.muted));
    }
}
