//! Finds the values under the pointer, for each kind of plot.

use egui::{Popup, Pos2};

use super::plot_view::PlotView;
use super::readout::{Readout, ReadoutDot, ReadoutLine};
use crate::analysis::{MatrixModel, Row};
use crate::base::Rich;
use crate::base::numbers::digits_apart;
use crate::figure::{Drawing, Shading, Subject, entry_at, entry_name, frame_near};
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
        PlotKind::Growth | PlotKind::Cobweb => read_growth(view, subject, pointer),
        PlotKind::Heat => read_heat(view, subject, pointer),
        PlotKind::Profile => read_profile(view, subject, pointer),
        PlotKind::Stages => read_entry(view, subject, pointer),
        PlotKind::Map | PlotKind::LongRun | PlotKind::Roots => read_coordinates(view, subject, pointer),
        PlotKind::ThreeD | PlotKind::Invasions => None,
    }
}

fn read_variables(view: &PlotView, subject: &Subject<'_>, pointer: Pos2) -> Option<Readout> {
    let [pointed_time, _] = view.drawing.data(pointer.into());
    let row = subject.row_at(pointed_time)?;
    let mut readout = read_curves(view, subject, pointer, row.time(), |series| row.output(series));
    readout.lines.insert(0, time_line(subject, row.time()));
    Some(readout)
}

/// Reads each variable at `x`. Of many members it reads the total, and the one that is nearest to the pointer.
fn read_curves(
    view: &PlotView,
    subject: &Subject<'_>,
    pointer: Pos2,
    x: f64,
    value_of: impl Fn(usize) -> f64,
) -> Readout {
    let mut lines = Vec::new();
    let mut dots = Vec::new();
    let line = |name: Rich, value: f64, series: usize| ReadoutLine {
        name,
        value: Rich::number(value, VALUE_DIGITS),
        ink: subject.plain_color(series),
    };
    for group in subject.shown_groups() {
        let mut series = group.series[0];
        if group.is_many() {
            let total = group.series.iter().map(|member| value_of(*member)).sum();
            lines.push(line(Rich::plain("total of ") + &group.caption, total, series));
            let gap = |member: &usize| {
                view.drawing.pixel([x, value_of(*member)]).map_or(f32::INFINITY, |[_, y]| (y - pointer.y).abs())
            };
            series = group.series.iter().copied().min_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap_or(series);
            lines.push(line(subject.model().series[series].symbol.clone(), value_of(series), series));
        } else {
            lines.push(line(group.caption, value_of(series), series));
        }
        dots.push(ReadoutDot { point: [x, value_of(series)], ink: subject.color(series) });
    }
    lines.truncate(MOST_LINES);
    Readout { pointer, lines, dots }
}

fn read_profile(view: &PlotView, subject: &Subject<'_>, pointer: Pos2) -> Option<Readout> {
    let frame = frame_near(subject.recording(), subject.cursor.unwrap_or(subject.span[1]))?;
    let places = &subject.recording().film.places;
    let node = nearest(places, view.drawing.data(pointer.into())[0])?;
    let mut readout = read_curves(view, subject, pointer, places[node], |series| frame.profiles[series][node]);
    let place = ReadoutLine {
        name: view.plot.x.label.clone(),
        value: Rich::number(places[node], VALUE_DIGITS),
        ink: subject.theme.muted,
    };
    readout.lines.insert(0, place);
    Some(readout)
}

/// Reads the node of a heat map that is nearest to the pointer.
fn read_heat(view: &PlotView, subject: &Subject<'_>, pointer: Pos2) -> Option<Readout> {
    let (plot, drawing) = view.strip_at(pointer);
    let Some(Shading::Heat(heat)) = &plot.shading else {
        return None;
    };
    let [t, y] = drawing.data(pointer.into());
    let column = nearest(&heat.across.places, t)?;
    let row = nearest(&heat.up.places, y)?;
    let line = |name: &Rich, value: f64, ink| ReadoutLine {
        name: name.clone(),
        value: Rich::number(value, VALUE_DIGITS),
        ink,
    };
    let lines = vec![
        time_line(subject, heat.across.places[column]),
        line(&plot.y.label, heat.up.places[row], subject.theme.muted),
        line(&heat.scale.label, heat.columns[column][row], subject.theme.ink),
    ];
    Some(Readout { pointer, lines, dots: Vec::new() })
}

/// The index of the one of `places` that is nearest to `place`.
fn nearest(places: &[f64], place: f64) -> Option<usize> {
    (0..places.len()).min_by(|a, b| (places[*a] - place).abs().total_cmp(&(places[*b] - place).abs()))
}

/// Reads an entry of a matrix model.
fn read_entry(view: &PlotView, subject: &Subject<'_>, pointer: Pos2) -> Option<Readout> {
    let model = subject.model();
    let [row, column] = entry_at(view.drawing.data(pointer.into()), model.states.len())?;
    let matrix = MatrixModel::of(&subject.simulation.setup)?;
    let line =
        |name: Rich, value: f64| ReadoutLine { name, value: Rich::number(value, VALUE_DIGITS), ink: subject.theme.ink };

    let lines = vec![
        line(entry_name(model, [row, column]), matrix.entries[row][column]),
        line(Rich::plain("its elasticity"), matrix.elasticities[row][column]),
    ];
    Some(Readout { pointer, lines, dots: Vec::new() })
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
    lines.extend(coordinate_lines(&view.drawing, subject, point, VALUE_DIGITS));
    Some(Readout { pointer, lines, dots: vec![ReadoutDot { point, ink: subject.theme.ink }] })
}

/// Reads the net growth or the next generation, which is the plot's last curve, at the density under the pointer.
fn read_growth(view: &PlotView, subject: &Subject<'_>, pointer: Pos2) -> Option<Readout> {
    let [level, _] = view.drawing.data(pointer.into());
    let net = view.plot.curves.last()?;
    let point = *net.points.iter().min_by(|[a, _], [b, _]| (a - level).abs().total_cmp(&(b - level).abs()))?;
    let lines = coordinate_lines(&view.drawing, subject, point, VALUE_DIGITS).into();
    Some(Readout { pointer, lines, dots: vec![ReadoutDot { point, ink: net.stroke.color }] })
}

fn read_coordinates(view: &PlotView, subject: &Subject<'_>, pointer: Pos2) -> Option<Readout> {
    if !view.plot.has_axes {
        return None;
    }
    let (_, drawing) = view.strip_at(pointer);
    let lines = coordinate_lines(drawing, subject, drawing.data(pointer.into()), POINTED_DIGITS);
    Some(Readout { pointer, lines: lines.into(), dots: Vec::new() })
}

fn coordinate_lines(drawing: &Drawing, subject: &Subject<'_>, point: [f64; 2], digits: usize) -> [ReadoutLine; 2] {
    Direction::BOTH.map(|direction| ReadoutLine {
        name: direction.of(&drawing.axes).label.clone(),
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
