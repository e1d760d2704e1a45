//! Drawing a start along space with the pointer.

use egui::{CursorIcon, Popup, Pos2, Ui};

use super::plot_view::PlotView;
use crate::app::state::Edit;
use crate::app::widgets::containers::scrolling_menu;
use crate::app::widgets::convert::to_egui;
use crate::app::widgets::inputs::muted_button;
use crate::app::widgets::paint;
use crate::base::Source;
use crate::base::numbers::{round, typed};
use crate::figure::{Graphic, Stroke, Subject};
use crate::model::{Initial, InitialFormula, Model};
use crate::scenario::{CurveGroup, Scenario};

/// A drawn start has a value at each hundredth of the way.
const PIECES: usize = 100;
const DRAWN_DIGITS: usize = 3;
const LIST_HEIGHT: f32 = 260.0;

#[derive(Default)]
pub(super) struct Sketch {
    /// The state whose start is drawn, if one has been chosen.
    chosen: Option<usize>,
    /// While the button is down.
    line: Option<DrawnLine>,
}

struct DrawnLine {
    state: usize,
    values: Vec<f64>,
    /// A start that is nowhere below 0 is a density, and cannot be drawn below it.
    least: f64,
    /// The node under the pointer, and its value, when it was last seen.
    last: Option<(usize, f64)>,
}

impl Sketch {
    /// The states that can be drawn, which are those that are shown.
    fn states(subject: &Subject<'_>) -> Vec<usize> {
        let model = subject.model();
        (0..model.states.len()).filter(|state| subject.view.shows(model.series_of_state(*state))).collect()
    }

    fn state_among(&self, states: &[usize]) -> Option<usize> {
        self.chosen.filter(|chosen| states.contains(chosen)).or(states.first().copied())
    }

    /// The menu that says whose start is drawn. A lone variable needs none.
    pub fn menu(&mut self, ui: &mut Ui, subject: &Subject<'_>) {
        let model = subject.model();
        let states = Self::states(subject);
        let Some(present) = self.state_among(&states).filter(|_| states.len() > 1) else {
            return;
        };
        let symbol = model.series[model.series_of_state(present)].symbol.unstyled();
        let name = "Whose start to draw";
        let response = muted_button(ui, format!("draw {symbol} ▾"), name).on_hover_text(name);
        Popup::menu(&response).show(|ui| {
            scrolling_menu(ui, LIST_HEIGHT, |ui| {
                for state in states {
                    let heading = CurveGroup::of_series(model.series_of_state(state), model).heading.unstyled();
                    if ui.selectable_label(state == present, format!("the start of {heading}")).clicked() {
                        self.chosen = Some(state);
                    }
                }
            });
        });
    }

    /// A drag replaces the start wherever it passes. The rest keeps its values.
    pub fn respond(
        &mut self,
        ui: &Ui,
        view: &PlotView,
        subject: &Subject<'_>,
        scenario: &Scenario,
        edits: &mut Vec<Edit>,
    ) {
        let Some(ends) = scenario.settings.ends_of_space(&scenario.model).filter(|[left, right]| left < right) else {
            return;
        };
        if view.hovered().is_some() {
            ui.ctx().set_cursor_icon(CursorIcon::Crosshair);
        }
        let is_drawing = view.response.dragged() && view.is_held_within_frame(ui);
        let Some(pointer) = view.response.interact_pointer_pos().filter(|_| is_drawing) else {
            self.line = None;
            return;
        };
        let Some(state) = self.state_among(&Self::states(subject)) else {
            return;
        };
        let point_at = |pointer: Pos2| view.drawing.data(to_egui(view.drawing.frame).clamp(pointer).into());
        let line = self.line.get_or_insert_with(|| {
            let mut line = DrawnLine::of_start(scenario, state, ends);
            // A drag is known for one only after it has gone some way.
            line.draw_to(point_at(ui.input(|input| input.pointer.press_origin()).unwrap_or(pointer)), ends);
            line
        });
        line.draw_to(point_at(pointer), ends);
        line.paint(ui, view, subject, ends);
        if let Some(start) = line.formula(&scenario.model, ends) {
            let initial = Initial { start: Some(start), ..scenario.settings.initial[line.state].clone() };
            edits.push(Edit::Initial(line.state, initial));
        }
    }
}

fn place_of(node: usize, [left, right]: [f64; 2]) -> f64 {
    left + (right - left) * node as f64 / PIECES as f64
}

impl DrawnLine {
    fn of_start(scenario: &Scenario, state: usize, ends: [f64; 2]) -> Self {
        let start = scenario.settings.start_profile(&scenario.model, state);
        let value = |node: usize| Some(start.value(place_of(node, ends), &[])).filter(|value| value.is_finite());
        let values: Vec<f64> = (0..=PIECES).map(|node| round(value(node).unwrap_or(0.0), DRAWN_DIGITS)).collect();
        let least = if values.iter().any(|value| *value < 0.0) { f64::NEG_INFINITY } else { 0.0 };
        Self { state, values, least, last: None }
    }

    /// Draws a straight line from where the pointer was, as it may have leapt over nodes.
    fn draw_to(&mut self, [place, value]: [f64; 2], [left, right]: [f64; 2]) {
        let node = (((place - left) / (right - left) * PIECES as f64).round() as usize).min(PIECES);
        let (last_node, last_value) = self.last.unwrap_or((node, value));
        for passed in node.min(last_node)..=node.max(last_node) {
            let share = passed.abs_diff(node) as f64 / node.abs_diff(last_node).max(1) as f64;
            self.values[passed] = round(value + share * (last_value - value), DRAWN_DIGITS).max(self.least);
        }
        self.last = Some((node, value));
    }

    /// The line follows the pointer at once, though its run may take a moment.
    fn paint(&self, ui: &Ui, view: &PlotView, subject: &Subject<'_>, ends: [f64; 2]) {
        let pixel = |(node, value): (usize, &f64)| view.drawing.pixel([place_of(node, ends), *value]);
        let pixels: Vec<_> = self.values.iter().enumerate().map(pixel).collect();
        let stroke = Stroke::solid(subject.color(subject.model().series_of_state(self.state)), 2.4).dashed(5.0);
        let parts =
            pixels.split(Option::is_none).map(|part| Graphic::Line(part.iter().flatten().copied().collect(), stroke));
        paint::shapes(ui.painter(), &parts.collect::<Vec<_>>());
    }

    /// It is written with the model's own ends where a start can read them, so that it stretches with a slider.
    fn formula(&self, model: &Model, ends: [f64; 2]) -> Option<InitialFormula> {
        let space = model.space.as_ref()?;
        let values = self.values.iter().map(|value| typed(*value)).collect::<Vec<_>>().join(", ");
        let own_ends = space.spans.map(|span| model.source.at(span).trim().to_owned());
        [own_ends, ends.map(typed)].into_iter().find_map(|[left, right]| {
            let [left, right] =
                [left, right].map(|end| if end.chars().all(char::is_alphanumeric) { end } else { format!("({end})") });
            let place = &space.name;
            let share =
                if left == "0" { format!("{place}/{right}") } else { format!("({place} - {left})/({right} - {left})") };
            InitialFormula::parse(model, &Source::new("the drawn start", format!("polyline({share}, {values})"))).ok()
        })
    }
}
