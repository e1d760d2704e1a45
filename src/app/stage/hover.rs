//! Finds the values under the pointer, for each kind of plot.

use egui::{Popup, Pos2};

use super::plot_view::PlotView;
use super::readout::{Readout, ReadoutDot, ReadoutLine};
use crate::analysis::Row;
use crate::base::Rich;
use crate::base::numbers::digits_apart;
use crate::figure::Subject;
use crate::model::Formula;
use crate::scenario::{Direction, PlotKind};

/// How near the pointer must be to a path to read it, in pixels.
const NEAR: f32 = 24.0;
/// More lines would make the box taller than a plot.
const MOST_LINES: usize = 14;
/// The significant digits of a value that was computed.
const VALUE_DIGITS: usize = 4;
/// The significant digits of a place that is only pointed at, and so no finer than a pixel.
const POINTED_DIGITS: usize = 3;

pub(super) fn readout(view: &PlotView, subject: &Subject<'_>) -> Option<Readout> {
    let pointer =
        view.hovered().filter(|_| subject.revealed_until.is_none() && !Popup::is_any_open(&view.response.ctx))?;
    match view.kind {
        PlotKind::Time => read_variables(view, subject, pointer),
        PlotKind::Coefficients => Some(read_coefficients(view, subject, pointer)),
        PlotKind::Phase => read_path(view, subject, pointer, subject.view.phase),
        PlotKind::Delay => {
            let model = &subject.simulation.setup.model;
            // In a row, the delayed states follow the series.
            let state = subject.view.delayed;
            read_path(view, subject, pointer, [model.series.len() + state, model.series_of_state(state)])
        }
        PlotKind::Growth => read_growth(view, subject, pointer),
        PlotKind::Map | PlotKind::LongRun | PlotKind::Roots => read_coordinates(view, subject, pointer),
        PlotKind::ThreeD
        | PlotKind::Invasions
        | PlotKind::Cobweb
        | PlotKind::Stages
        | PlotKind::Heat
        | PlotKind::Profile => None,
    }
}

fn read_variables(view: &PlotView, subject: &Subject<'_>, pointer: Pos2) -> Option<Readout> {
    let [pointed_time, _] = view.drawing.data(pointer.into());
    let row = subject.row_at(pointed_time)?;
    let (&t, values) = row.split_first()?;
    let mut lines = vec![time_line(subject, t)];
    let mut dots = Vec::new();
    for (index, (variable, &value)) in subject.simulation.setup.model.variables().iter().zip(values).enumerate() {
        if !subject.view.shows(index) {
            continue;
        }
        let ink = subject.color(index);
        dots.push(ReadoutDot { point: [t, value], ink });
        if index < MOST_LINES {
            lines.push(ReadoutLine { name: variable.caption(), value: Rich::number(value, VALUE_DIGITS), ink });
        }
    }
    Some(Readout { pointer, lines, dots })
}

fn read_coefficients(view: &PlotView, subject: &Subject<'_>, pointer: Pos2) -> Readout {
    let setup = &subject.simulation.setup;
    let [t, _] = view.drawing.data(pointer.into());
    let mut lines = vec![time_line(subject, t)];
    let parameters = setup.model.parameters.iter().zip(&setup.settings.parameters);
    for (parameter, shape) in parameters.filter(|(parameter, _)| !parameter.fixed).take(MOST_LINES) {
        let value = Rich::number(shape.at(&Formula::Time).value(t, &[]), VALUE_DIGITS);
        lines.push(ReadoutLine { name: parameter.symbol.clone(), value, ink: subject.theme.ink });
    }
    Readout { pointer, lines, dots: Vec::new() }
}

/// Reads the recorded point nearest to the pointer. `series` are those across and up.
fn read_path(view: &PlotView, subject: &Subject<'_>, pointer: Pos2, series: [usize; 2]) -> Option<Readout> {
    let time_of = |row: &[f64]| row.time();
    let point_of = |row: &[f64]| series.map(|series| row.output(series));
    let recording = subject.recording();
    let [from, to] = subject.span;
    let rows = recording.head.iter().chain(recording.scatter.iter()).chain(recording.tail.iter());
    let (_, nearest) = rows
        .filter(|row| (from..=to).contains(&time_of(row)))
        .filter_map(|row| Some((pointer.distance(view.drawing.pixel(point_of(row))?.into()), row)))
        .filter(|(distance, _)| *distance < NEAR)
        .min_by(|(a, _), (b, _)| a.total_cmp(b))?;

    let point = point_of(nearest);
    let mut lines = vec![time_line(subject, time_of(nearest))];
    lines.extend(coordinate_lines(view, subject, point, VALUE_DIGITS));
    Some(Readout { pointer, lines, dots: vec![ReadoutDot { point, ink: subject.theme.ink }] })
}

/// Reads the net growth, which is the plot's last curve, at the density under the pointer.
fn read_growth(view: &PlotView, subject: &Subject<'_>, pointer: Pos2) -> Option<Readout> {
    let [level, _] = view.drawing.data(pointer.into());
    let net = view.plot.curves.last()?;
    let point = *net.points.iter().min_by(|[a, _], [b, _]| (a - level).abs().total_cmp(&(b - level).abs()))?;
    let lines = coordinate_lines(view, subject, point, VALUE_DIGITS).into();
    Some(Readout { pointer, lines, dots: vec![ReadoutDot { point, ink: net.stroke.color }] })
}

fn read_coordinates(view: &PlotView, subject: &Subject<'_>, pointer: Pos2) -> Option<Readout> {
    if !view.plot.has_axes {
        return None;
    }
    let lines = coordinate_lines(view, subject, view.drawing.data(pointer.into()), POINTED_DIGITS);
    Some(Readout { pointer, lines: lines.into(), dots: Vec::new() })
}

fn coordinate_lines(view: &PlotView, subject: &Subject<'_>, point: [f64; 2], digits: usize) -> [ReadoutLine; 2] {
    Direction::BOTH.map(|direction| ReadoutLine {
        name: direction.of(&view.drawing.axes).label.clone(),
        value: Rich::number(*direction.of(&point), digits),
        ink: subject.theme.ink,
    })
}

fn time_line(subject: &Subject<'_>, t: f64) -> ReadoutLine {
    // The digits tell apart two times that are about a pixel apart.
    let [from, to] = subject.span;
    let digits = digits_apart(to, to - 1e-3 * (to - from), VALUE_DIGITS);
    let value = subject.calendar().map_or(Rich::number(t, digits), |calendar| Rich::plain(calendar.words(t)));
    ReadoutLine { name: Rich::plain("time"), value, ink: subject.theme.muted }
}
