//! What pointing at a plot does: values under the pointer, the time cursor, and dragging the start.

use egui::{CursorIcon, Id, Pos2, Rect, Role, Sense, Ui, WidgetInfo, vec2};

use crate::app::command::Change;
use crate::app::plot_view::PlotView;
use crate::app::start_controls::started_at;
use crate::app::timeline::Timeline;
use crate::figure::{PlotKind, Subject};
use crate::model::numbers::{digits_apart, round};
use crate::model::{Formula, Rich, Symbol};
use crate::scenario::Scenario;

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
    changes: &mut Vec<Change>,
) {
    if let (PlotKind::Phase, Some(scenario)) = (view.kind, editable) {
        drag_start(ui, view, subject, scenario, changes);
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
    let (setup, theme) = (&subject.outcome.setup, subject.theme);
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
    let (recording, shown, theme) = (subject.recording(), subject.view.phase, subject.theme);
    let place = |row: &[f64]| shown.map(|series| row[1 + series]);
    let rows = recording.head.iter().chain(recording.scatter.iter()).chain(recording.tail.iter());
    let in_view = rows.filter(|row| (subject.span[0]..=subject.span[1]).contains(&row[0]));
    let distances = in_view.filter_map(|row| Some((pointer.distance(view.drawing.pixel(place(row))?.into()), row)));
    let Some((_, row)) = distances.filter(|(distance, _)| *distance < NEAR).min_by(|a, b| a.0.total_cmp(&b.0)) else {
        return;
    };
    let line = |series: usize| {
        (subject.outcome.setup.model.series[series].caption(), Rich::number(row[1 + series], 4), theme.series(series))
    };
    view.read_out(
        ui,
        pointer,
        &[(place(row), theme.ink)],
        vec![time_line(subject, row[0]), line(shown[0]), line(shown[1])],
    );
}

/// Only a state has a start to set. The pointer counts as inside the frame.
fn drag_start(ui: &Ui, view: &PlotView, subject: &Subject<'_>, scenario: &Scenario, changes: &mut Vec<Change>) {
    let Some(centre) = view.plot.start().and_then(|start| view.drawing.pixel(start)) else {
        return;
    };
    let response = ui.interact(Rect::from_center_size(centre.into(), vec2(22.0, 22.0)), start_handle(), Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, "Start point"));
    let response = response.on_hover_cursor(CursorIcon::Grab).on_hover_text("Drag to move the start");
    let Some(pointer) = response.interact_pointer_pos().filter(|_| response.drag_delta() != egui::Vec2::ZERO) else {
        return;
    };
    let target = view.drawing.data(crate::app::paint::to_egui(view.drawing.frame).clamp(pointer).into());
    for (axis, series) in subject.view.phase.into_iter().enumerate() {
        if let Symbol::State(state) = scenario.model.series[series].source {
            changes.push(Change::Initial(state, started_at(scenario, state, round(target[axis], 3))));
        }
    }
}
