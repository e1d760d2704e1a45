//! What pointing at a plot does: values under the pointer, the time cursor, and dragging the start.

use egui::{CursorIcon, Id, Pos2, Rect, Role, Sense, Ui, WidgetInfo, vec2};

use super::plot_view::PlotView;
use super::timeline::Timeline;
use crate::app::panels::start_controls::started_at;
use crate::app::state::command::Edit;
use crate::base::Rich;
use crate::base::numbers::{digits_apart, round};
use crate::figure::Subject;
use crate::model::{Formula, Symbol};
use crate::scenario::{PlotKind, Scenario, View};

/// How near the pointer must be to a path to read it, in pixels.
const NEAR: f32 = 24.0;
const MOST_LINES: usize = 14;

pub(super) fn start_handle() -> Id {
    Id::unique("start handle")
}

pub(super) fn respond(
    ui: &Ui,
    view: &PlotView,
    subject: &Subject<'_>,
    editable: Option<&Scenario>,
    timeline: &mut Timeline,
    changes: &mut Vec<Edit>,
) {
    if let (PlotKind::Phase, Some(scenario)) = (view.kind, editable) {
        drag_start(ui, view, subject, scenario, changes);
        changes.extend(add_start(view, subject).map(Edit::View));
    }
    if let (PlotKind::Map | PlotKind::LongRun, Some(scenario)) = (view.kind, editable) {
        turn_dials(view, scenario, changes);
    }
    if matches!(view.kind, PlotKind::Map | PlotKind::LongRun | PlotKind::Roots) {
        let point =
            view.hovered().filter(|_| view.plot.has_axes).map(|pointer| (pointer, view.drawing.data(pointer.into())));
        if let Some((pointer, point)) = point {
            let line =
                |axis: usize| (view.drawing.axes[axis].label.clone(), Rich::number(point[axis], 3), subject.theme.ink);
            view.read_out(ui, pointer, &[], vec![line(0), line(1)]);
        }
        return;
    }
    if view.kind == PlotKind::Space {
        let moved = view.response.clone().on_hover_cursor(CursorIcon::Grab).drag_delta();
        let [about, tilt] = subject.view.turn;
        let turn = [
            (about + 0.5 * f64::from(moved.x)).rem_euclid(360.0),
            (tilt + 0.5 * f64::from(moved.y)).clamp(-90.0, 90.0),
        ];
        changes.extend((moved != egui::Vec2::ZERO).then(|| Edit::View(View { turn, ..subject.view.clone() })));
        return;
    }
    let Some(pointer) = view.hovered() else {
        return;
    };
    if view.kind.runs_in_time() {
        let t = view.drawing.data(pointer.into())[0];
        if view.response.clicked() {
            timeline.time = Some(t);
            ui.ctx().request_repaint();
        }
        read_in_time(ui, view, subject, pointer, t);
    } else {
        read_path(ui, view, subject, pointer);
    }
}

fn time_line(subject: &Subject<'_>, t: f64) -> (Rich, Rich, crate::figure::Color) {
    let [from, to] = subject.span;
    (Rich::plain("time"), Rich::number(t, digits_apart(to, to - 1e-3 * (to - from), 4)), subject.theme.muted)
}

fn read_in_time(ui: &Ui, view: &PlotView, subject: &Subject<'_>, pointer: Pos2, t: f64) {
    let (setup, theme) = (&subject.simulation.setup, subject.theme);
    let (t, readings): (f64, Vec<_>) = if view.kind == PlotKind::Time {
        let Some(row) = subject.row_at(t) else {
            return;
        };
        let variables = setup.model.variables().iter().enumerate();
        (row[0], variables.map(|(index, series)| (series.caption(), row[1 + index], theme.series(index))).collect())
    } else {
        let shaped =
            setup.model.parameters.iter().zip(&setup.settings.parameters).filter(|(parameter, _)| !parameter.fixed);
        (
            t,
            shaped
                .map(|(parameter, shape)| (parameter.symbol.clone(), shape.at(&Formula::Time).value(t, &[]), theme.ink))
                .collect(),
        )
    };
    let points: Vec<_> =
        readings.iter().filter(|_| view.kind == PlotKind::Time).map(|(_, value, ink)| ([t, *value], *ink)).collect();
    let lines = readings.into_iter().take(MOST_LINES).map(|(name, value, ink)| (name, Rich::number(value, 4), ink));
    view.read_out(ui, pointer, &points, [time_line(subject, t)].into_iter().chain(lines).collect());
}

fn read_path(ui: &Ui, view: &PlotView, subject: &Subject<'_>, pointer: Pos2) {
    let (model, recording, theme) = (&subject.simulation.setup.model, subject.recording(), subject.theme);
    let delayed = subject.view.delayed;
    let shown = if view.kind == PlotKind::Delay {
        [model.series.len() + delayed, model.series_of_state(delayed)]
    } else {
        subject.view.phase
    };
    let place = |row: &[f64]| shown.map(|series| row[1 + series]);
    let rows = recording.head.iter().chain(recording.scatter.iter()).chain(recording.tail.iter());
    let in_view = rows.filter(|row| (subject.span[0]..=subject.span[1]).contains(&row[0]));
    let distances = in_view.filter_map(|row| Some((pointer.distance(view.drawing.pixel(place(row))?.into()), row)));
    let Some((_, row)) = distances.filter(|(distance, _)| *distance < NEAR).min_by(|a, b| a.0.total_cmp(&b.0)) else {
        return;
    };
    let line = |axis: usize| (view.drawing.axes[axis].label.clone(), Rich::number(place(row)[axis], 4), theme.ink);
    view.read_out(ui, pointer, &[(place(row), theme.ink)], vec![time_line(subject, row[0]), line(0), line(1)]);
}

/// Only a state has a start to set. The pointer counts as inside the frame.
fn drag_start(ui: &Ui, view: &PlotView, subject: &Subject<'_>, scenario: &Scenario, changes: &mut Vec<Edit>) {
    let Some(centre) = view.plot.start().and_then(|start| view.drawing.pixel(start)) else {
        return;
    };
    let response = ui.interact(Rect::from_center_size(centre.into(), vec2(22.0, 22.0)), start_handle(), Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, "Start point"));
    let response = response.on_hover_cursor(CursorIcon::Grab).on_hover_text("Drag to move the start");
    let Some(pointer) = response.interact_pointer_pos().filter(|_| response.drag_delta() != egui::Vec2::ZERO) else {
        return;
    };
    let target = view.drawing.data(crate::app::widgets::paint::to_egui(view.drawing.frame).clamp(pointer).into());
    for (axis, series) in subject.view.phase.into_iter().enumerate() {
        if let Symbol::State(state) = scenario.model.series[series].source {
            changes.push(Edit::Initial(state, started_at(scenario, state, round(target[axis], 3))));
        }
    }
}

/// A click adds a run from there. A double click is meant for the zoom, and takes its first click back.
fn add_start(view: &PlotView, subject: &Subject<'_>) -> Option<View> {
    let point = view.drawing.data(view.hovered().filter(|_| view.response.clicked())?.into());
    let state_on = |axis: usize| match subject.simulation.setup.model.series[subject.view.phase[axis]].source {
        Symbol::State(state) if axis == 0 || subject.view.phase[0] != subject.view.phase[1] => {
            Some((state, round(point[axis], 3)))
        }
        _ => None,
    };
    let start: Vec<(usize, f64)> = (0..2).filter_map(state_on).collect();
    let mut changed = subject.view.clone();
    let starts = &mut changed.companions.starts;
    if view.response.double_clicked() {
        starts.pop();
    } else {
        starts.push(start.clone());
        starts.drain(..starts.len().saturating_sub(View::MOST_STARTS));
    }
    (!start.is_empty()).then_some(changed)
}

/// A click or a drag in a diagram moves its dot, and with it the sliders.
fn turn_dials(view: &PlotView, scenario: &Scenario, changes: &mut Vec<Edit>) {
    let Scenario { model, settings, view: chosen, .. } = scenario;
    let Some(pointer) =
        view.response.interact_pointer_pos().filter(|_| view.response.dragged() || view.response.clicked())
    else {
        return;
    };
    let sweeps: Vec<_> = match view.kind {
        PlotKind::Map => chosen.sweeps(model, settings).into_iter().flatten().collect(),
        _ => chosen.first_sweep(model, settings).into_iter().collect(),
    };
    let mut turned = settings.clone();
    for (sweep, share) in sweeps.into_iter().zip(view.drawing.shares(pointer.into())) {
        if sweep.dial.set(model, &mut turned, round(sweep.at(share), 3)).is_ok() {
            changes.push(Edit::Shape(sweep.dial.parameter, turned.parameters[sweep.dial.parameter].clone()));
        }
    }
}
