//! What a click or a drag in a plot changes: the start, the sliders of a diagram, the 3-D view or the time cursor.

use egui::{CursorIcon, Id, Rect, Role, Sense, Ui, Vec2, WidgetInfo, vec2};

use super::plot_view::PlotView;
use super::sketch::Sketch;
use super::timeline::Timeline;
use crate::app::state::{Edit, initial_starting_at};
use crate::app::widgets::convert::to_egui;
use crate::base::numbers::round;
use crate::figure::Subject;
use crate::model::{Sweep, Symbol};
use crate::scenario::{PlotKind, Scenario, View};

/// A value that is picked with the pointer is good to this many significant digits.
const PICKED_DIGITS: usize = 3;
const DEGREES_PER_POINT: f64 = 0.5;
const HANDLE_SIZE: Vec2 = vec2(22.0, 22.0);

fn start_handle_id(kind: PlotKind) -> Id {
    Id::unique(("start handle", kind))
}

pub(super) fn is_dragging_start(ui: &Ui, kind: PlotKind) -> bool {
    let handle = if kind == PlotKind::Profile { PlotView::id(kind) } else { start_handle_id(kind) };
    ui.ctx().is_being_dragged(handle)
}

/// `editable` is the scenario, if the picture is of its model.
pub(super) fn respond(
    ui: &Ui,
    view: &PlotView,
    subject: &Subject<'_>,
    editable: Option<&Scenario>,
    timeline: &mut Timeline,
    sketch: &mut Sketch,
    edits: &mut Vec<Edit>,
) {
    match view.kind {
        PlotKind::Time | PlotKind::Coefficients | PlotKind::Heat => {
            if let Some([t, _]) = view.clicked_point() {
                timeline.time = Some(t);
                ui.ctx().request_repaint();
            }
        }
        PlotKind::Phase => {
            // A point of this plane is no start in space.
            if let Some(scenario) = editable.filter(|scenario| scenario.model.space.is_none()) {
                drag_start(ui, view, subject, scenario, &subject.view.phase, edits);
                add_start(view, subject, &subject.view.phase, edits);
            }
        }
        PlotKind::Growth | PlotKind::Cobweb => {
            if let Some(scenario) = editable {
                let across = [scenario.model.series_of_state(0)];
                drag_start(ui, view, subject, scenario, &across, edits);
                add_start(view, subject, &across, edits);
            }
        }
        PlotKind::Map | PlotKind::LongRun => {
            if let Some(scenario) = editable {
                move_sliders(ui, view, scenario, edits);
            }
        }
        PlotKind::ThreeD => turn_view(view, subject, edits),
        PlotKind::Profile => {
            if let Some(scenario) = editable {
                sketch.respond(ui, view, subject, scenario, edits);
            }
        }
        PlotKind::Stages | PlotKind::Delay | PlotKind::Roots | PlotKind::Invasions => {}
    }
}

/// `shown` are the series on the axes, from the one across.
fn drag_start(
    ui: &Ui,
    view: &PlotView,
    subject: &Subject<'_>,
    scenario: &Scenario,
    shown: &[usize],
    edits: &mut Vec<Edit>,
) {
    let Some(centre) = view.plot.start().and_then(|start| view.drawing.pixel(start)) else {
        return;
    };
    let handle =
        ui.interact(Rect::from_center_size(centre.into(), HANDLE_SIZE), start_handle_id(view.kind), Sense::DRAG);
    handle.widget_info(|| WidgetInfo::labeled(Role::Button, true, "Start point"));
    let handle = handle.on_hover_cursor(CursorIcon::Grab).on_hover_text("Drag to move the start");
    let Some(pointer) = handle.interact_pointer_pos() else {
        return;
    };
    if handle.drag_delta() == Vec2::ZERO {
        return;
    }
    let inside_frame = to_egui(view.drawing.frame).clamp(pointer);
    let point = view.drawing.data(inside_frame.into());
    for (&series, value) in shown.iter().zip(point) {
        // Only a state has a start to set.
        if let Symbol::State(state) = scenario.model.series[series].source {
            let value = value.max(least_start(subject, series));
            edits.push(Edit::Initial(state, initial_starting_at(scenario, state, round(value, PICKED_DIGITS))));
        }
    }
}

/// The pointer picks no start below 0 for a variable that the run keeps at or above it, as that is a density.
fn least_start(subject: &Subject<'_>, series: usize) -> f64 {
    let goes_negative = subject.simulation.recording.curve(series).iter().any(|[_, value]| *value < 0.0);
    if goes_negative { f64::NEG_INFINITY } else { 0.0 }
}

/// A click adds a run from there. A double click is meant for the zoom, and takes its first click back.
fn add_start(view: &PlotView, subject: &Subject<'_>, shown: &[usize], edits: &mut Vec<Edit>) {
    let Some(point) = view.clicked_point() else {
        return;
    };
    let mut distinct_series = shown.to_vec();
    distinct_series.dedup();
    let mut start = Vec::new();
    for (&series, value) in distinct_series.iter().zip(point) {
        if value < least_start(subject, series) {
            return;
        }
        if let Symbol::State(state) = subject.simulation.setup.model.series[series].source {
            start.push((state, round(value, PICKED_DIGITS)));
        }
    }
    if start.is_empty() {
        return;
    }
    let mut changed = subject.view.clone();
    let starts = &mut changed.companions.starts;
    if view.response.double_clicked() {
        starts.pop();
    } else {
        starts.push(start);
        starts.drain(..starts.len().saturating_sub(View::MOST_STARTS));
    }
    edits.push(Edit::View(changed));
}

/// A click or a drag in a diagram moves its dot, and with it the sliders.
fn move_sliders(ui: &Ui, view: &PlotView, scenario: &Scenario, edits: &mut Vec<Edit>) {
    let Some(pointer) = view.response.interact_pointer_pos() else {
        return;
    };
    if !view.is_held_within_frame(ui) {
        return;
    }
    let Scenario { model, settings, .. } = scenario;
    let sweeps: Vec<Sweep> = if view.kind == PlotKind::Map {
        scenario.view.sweeps(model, settings).into_iter().flatten().collect()
    } else {
        scenario.view.first_sweep(model, settings).into_iter().collect()
    };
    // Both sliders may belong to one parameter, so the second edit builds on the first.
    let mut moved = settings.clone();
    for (sweep, share) in sweeps.into_iter().zip(view.drawing.shares(pointer.into())) {
        let parameter = sweep.dial.parameter;
        if sweep.dial.set(model, &mut moved, round(sweep.at(share), PICKED_DIGITS)).is_ok() {
            edits.push(Edit::Shape(parameter, moved.parameters[parameter].clone()));
        }
    }
}

fn turn_view(view: &PlotView, subject: &Subject<'_>, edits: &mut Vec<Edit>) {
    let drag = view.response.clone().on_hover_cursor(CursorIcon::Grab).drag_delta();
    if drag == Vec2::ZERO {
        return;
    }
    let [azimuth, tilt] = subject.view.turn;
    let azimuth = (azimuth + DEGREES_PER_POINT * f64::from(drag.x)).rem_euclid(360.0);
    let tilt = (tilt + DEGREES_PER_POINT * f64::from(drag.y)).clamp(-90.0, 90.0);
    edits.push(Edit::View(View { turn: [azimuth, tilt], ..subject.view.clone() }));
}
