//! The menu behind each axis title: what the axis measures, its name and its range.

use egui::{Button, CursorIcon, Id, Popup, Rect, Response, Role, Sense, Ui, WidgetInfo};

use super::plot_view::PlotView;
use super::zoom::Zoom;
use crate::analysis::Setup;
use crate::app::state::Edit;
use crate::app::widgets::containers::{form_popup, scrolling_menu};
use crate::app::widgets::convert::{color, to_egui};
use crate::app::widgets::inputs::text_line;
use crate::app::widgets::style::{self, theme_of};
use crate::app::widgets::{paint, range_fields, scale_form};
use crate::base::numbers::{digits_apart, round};
use crate::figure::{Axis, Graphic, Subject};
use crate::model::{Dial, Series, Sweep};
use crate::scenario::{AxisChoice, AxisId, Direction, PlotKind, SliderId, SliderScale, View};

/// The room for the small triangle after a title.
const SIGN_ROOM: f32 = 14.0;
const MOST_NAME_CHARACTERS: usize = 120;
const MOST_UNIT_CHARACTERS: usize = 24;
const LIST_HEIGHT: f32 = 150.0;

pub(super) fn show(ui: &Ui, view: &PlotView, subject: &Subject<'_>, zoom: &mut Zoom, edits: &mut Vec<Edit>) {
    let Some(titles) = view.drawing.titles else {
        return;
    };
    let mut changed = subject.view.clone();
    for direction in Direction::BOTH {
        let id = AxisId { plot: view.kind, direction };
        let menu = AxisMenu { id, axis: direction.of(&view.drawing.axes), setup: &subject.simulation.setup };
        let response = menu.title_button(ui, to_egui(*direction.of(&titles)));
        // The title grows as a name is typed, and the menu must not move with it.
        let anchor = Rect::from_center_size(response.rect.center(), egui::Vec2::splat(SIGN_ROOM));
        form_popup(Popup::menu(&response).anchor(anchor), |ui| menu.contents(ui, &mut changed));
        if changed.axis(id).range != subject.view.axis(id).range {
            zoom.reset(view.kind);
        }
    }
    if changed != *subject.view {
        edits.push(Edit::View(changed));
    }
}

struct AxisMenu<'a> {
    id: AxisId,
    /// The axis as it is drawn.
    axis: &'a Axis,
    setup: &'a Setup,
}

impl AxisMenu<'_> {
    /// For screen readers.
    fn name(&self) -> String {
        format!(
            "{} axis of: {}",
            self.id.direction.of(&["Horizontal", "Vertical"]),
            self.id.plot.title_for(&self.setup.model)
        )
    }

    fn title_button(&self, ui: &Ui, title: Rect) -> Response {
        let theme = theme_of(ui);
        let (rect, sign) = match self.id.direction {
            Direction::Across => {
                (title.with_max_x(title.right() + SIGN_ROOM), [title.right() + 0.6 * SIGN_ROOM, title.center().y])
            }
            Direction::Up => {
                (title.with_min_y(title.top() - SIGN_ROOM), [title.center().x, title.top() - 0.6 * SIGN_ROOM])
            }
        };
        let response = ui.interact(rect, Id::unique(("axis", self.id)), Sense::click());
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, self.name()));
        if response.hovered() || response.has_focus() {
            ui.painter().rect_filled(rect.expand(2.0), 4.0, color(theme.accent.faded(0.15)));
        }
        paint::shapes(ui.painter(), &[Graphic::arrowhead(sign, [0.0, 1.0], 6.0, theme.muted)]);
        response.on_hover_cursor(CursorIcon::PointingHand)
    }

    fn contents(&self, ui: &mut Ui, view: &mut View) {
        if self.choose_what_it_measures(ui, view) {
            // The name and the range were for something else.
            view.set_axis(self.id, AxisChoice::default());
            ui.close();
            return;
        }

        let mut choice = view.axis(self.id);
        let name = text_line(&mut choice.name).hint_text("A name of your own").char_limit(MOST_NAME_CHARACTERS);
        ui.add(name).accessible_name("Name of the axis");
        if self.id.is_time() {
            let unit = text_line(&mut view.time_unit.0)
                .hint_text("The unit of time, such as day")
                .char_limit(MOST_UNIT_CHARACTERS);
            ui.add(unit).accessible_name("Unit of time");
        }
        match view.sweep_of_axis(self.id, &self.setup.model, &self.setup.settings) {
            Some(Sweep { dial, range, log }) => scale_form(ui, SliderId::Dial(dial), SliderScale { range, log }, view),
            None => self.range(ui, &mut choice.range),
        }
        view.set_axis(self.id, choice);
    }

    fn range(&self, ui: &mut Ui, locked: &mut Option<[f64; 2]>) {
        let [low, high] = self.axis.range.map(|end| self.axis.value(end));
        let digits = digits_apart(high, high - 0.01 * (high - low), 3);
        let range = locked.unwrap_or([low, high].map(|end| round(end, digits)));

        // Years are typed as they are read on the axis.
        let years = self.axis.calendar.filter(|calendar| !calendar.is_dated);
        let shown = range.map(|end| years.map_or(end, |years| years.table_time(end)));
        let accept =
            |typed: [f64; 2]| self.id.checked_range(typed.map(|end| years.map_or(end, |years| years.model_time(end))));
        if let Some(typed) = range_fields(ui, "Axis", shown, accept) {
            *locked = Some(typed);
        }

        let mut is_locked = locked.is_some();
        if ui.checkbox(&mut is_locked, "Lock this range").changed() {
            *locked = if is_locked { self.id.checked_range(range).ok() } else { None };
        }
    }

    /// Lists the series or the sliders that the axis can have. Returns whether another was chosen.
    fn choose_what_it_measures(&self, ui: &mut Ui, view: &mut View) -> bool {
        let Setup { model, settings, .. } = self.setup;
        let side = *self.id.direction.of(&[0, 1]);
        let heading = |series: &Series| series.heading().unstyled();
        if self.id.plot == PlotKind::Phase {
            let old = view.phase[side];
            let Some(new) = list(ui, model.series.iter().map(heading).enumerate().collect(), old) else {
                return false;
            };
            if view.phase[1 - side] == new {
                view.phase[1 - side] = old;
                view.set_axis(AxisId { direction: Direction::BOTH[1 - side], ..self.id }, AxisChoice::default());
            }
            view.phase[side] = new;
            true
        } else if self.id.plot == PlotKind::Delay {
            let states = (0..model.states.len()).map(|state| heading(&model.series[model.series_of_state(state)]));
            let Some(new) = list(ui, states.enumerate().collect(), view.delayed) else {
                return false;
            };
            view.delayed = new;
            view.axes.retain(|id, _| id.plot != PlotKind::Delay);
            true
        } else if let Some(sweep) = view.sweep_of_axis(self.id, model, settings) {
            let dials = Dial::all(settings).into_iter().map(|dial| (dial, dial.heading(model).unstyled()));
            let Some(new) = list(ui, dials.collect(), sweep.dial) else {
                return false;
            };
            view.dials[side] = Some(new);
            view.axes.retain(|id, _| !id.is_slider());
            true
        } else {
            false
        }
    }
}

/// Returns the choice that was clicked, unless it is the `present` one. A lone choice is not shown.
fn list<T: Copy + PartialEq>(ui: &mut Ui, choices: Vec<(T, String)>, present: T) -> Option<T> {
    if choices.len() < 2 {
        return None;
    }
    let mut clicked = None;
    ui.label(style::muted(ui, "On this axis"));
    scrolling_menu(ui, LIST_HEIGHT, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        for (value, words) in choices {
            if ui.add(Button::selectable(value == present, words).truncate()).clicked() && value != present {
                clicked = Some(value);
            }
        }
    });
    ui.separator();
    clicked
}
