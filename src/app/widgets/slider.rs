//! A slider: its track and its knob, under the pointer and the keys.

use egui::accesskit::{Action, ActionData};
use egui::pos2;
use egui::{
    CursorIcon, EventFilter, Id, InputState, Key, PointerButton, Rangef, Rect, Response, Sense, Stroke, Ui, WidgetInfo,
};

use super::convert::color;
use super::style::theme_of;
use super::track_colouring::{NearThreshold, TrackColouring};
use crate::base::numbers::{compact, round, round_up};

/// The rail stops this far from each end of the slider's rectangle.
pub(crate) const KNOB_RADIUS: f32 = 7.0;

/// A linear slider has at most this many stops, so that a drag gives round values.
const MOST_STOPS: f64 = 500.0;
/// The significant digits of a value on a logarithmic slider.
const LOG_DIGITS: usize = 2;
/// Rounding to this many digits makes 0.3 of 0.30000000000000004.
const CLEAN_DIGITS: usize = 12;
/// The significant digits of a threshold that is clicked.
const THRESHOLD_DIGITS: usize = 4;

/// The share of the track that an arrow key moves by.
const KEY_STRIDE: f32 = 0.01;
/// A shorter stride could be rounded back to where it began.
const LOG_KEY_STRIDE: f32 = 0.02;
const SHIFT_KEY_STRIDE: f32 = 0.1;
/// With Ctrl or Alt, a key moves by this share of the distance between two stops.
const FINE_STRIDE: f64 = 0.1;
/// On a logarithmic slider, it moves the last of this many digits.
const FINE_LOG_DIGITS: i32 = 4;

/// The values that a slider can be moved to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stops {
    Any,
    Whole,
}

pub(crate) struct Slider<'a> {
    /// What screen readers call it. The name is unique in the window.
    pub name: &'a str,
    pub value: f64,
    pub range: [f64; 2],
    /// Whether equal lengths are equal factors.
    pub log: bool,
    /// The value as it was loaded, which a double click or Delete goes back to.
    pub reset_value: Option<f64>,
    pub colouring: Option<TrackColouring<'a>>,
}

impl Slider<'_> {
    /// Returns the new value if the user has moved it.
    pub fn track(&self, ui: &Ui, rect: Rect) -> Option<f64> {
        self.track_with(ui, rect, Stops::Any)
    }

    pub(super) fn track_with(&self, ui: &Ui, rect: Rect, stops: Stops) -> Option<f64> {
        let response = ui.interact(rect, self.id(), Sense::click_and_drag());
        let is_held = response.is_pointer_button_down_on() && ui.input(|input| input.pointer.primary_down());
        if is_held || response.clicked() || response.drag_stopped() {
            response.request_focus();
        }
        if response.has_focus() {
            note_focused_slider(ui, response.id);
        }
        let rail = rect.x_range().shrink(KNOB_RADIUS);
        let thresholds = self.hovered_thresholds(&response, rail);
        let pointed = self.value_from_pointer(&response, rail, &thresholds);
        let keyed = self.value_from_keys(ui, &response);
        let moved = match stops {
            Stops::Any => pointed.or(keyed),
            Stops::Whole => pointed.map(f64::round).or(keyed.map(|wanted| self.whole_towards(wanted))),
        };
        let value = moved.unwrap_or(self.value);
        self.paint(ui, &response, rail, rect.center().y, value);
        self.describe_to_screen_readers(ui, &response, value);
        self.show_tooltip(response, &thresholds);
        moved.filter(|moved| *moved != self.value)
    }

    pub(super) fn id(&self) -> Id {
        Id::unique(("slider", self.name))
    }

    /// How far along the track `value` lies, from 0 to 1.
    fn share_of(&self, value: f64) -> f32 {
        let scaled = |x: f64| if self.log { x.ln() } else { x };
        let [low, high] = self.range.map(scaled);
        let share = (scaled(value) - low) / (high - low);
        if share.is_nan() { 0.0 } else { share.clamp(0.0, 1.0) as f32 }
    }

    fn x_of(&self, rail: Rangef, value: f64) -> f32 {
        egui::lerp(rail, self.share_of(value))
    }

    /// A round value near that share of the track.
    fn value_at(&self, share: f32) -> f64 {
        let [low, high] = self.range;
        let share = f64::from(share);
        if share <= 0.0 {
            return low;
        }
        if share >= 1.0 {
            return high;
        }
        if self.log {
            return round(low * (high / low).powf(share), LOG_DIGITS).clamp(low, high);
        }
        let step = round_up((high - low) / MOST_STOPS);
        if !step.is_normal() {
            return low;
        }
        let steps = ((low + share * (high - low)) / step).round();
        // Adding zero turns -0 into 0.
        (round(steps * step, CLEAN_DIGITS) + 0.0).clamp(low, high)
    }

    fn hovered_thresholds(&self, response: &Response, rail: Rangef) -> Vec<NearThreshold> {
        if let Some(colouring) = self.colouring
            && let Some(pointer) = response.hover_pos()
            && !response.dragged()
        {
            colouring.thresholds_near(pointer.x, |value| self.x_of(rail, value))
        } else {
            Vec::new()
        }
    }

    fn value_from_pointer(&self, response: &Response, rail: Rangef, thresholds: &[NearThreshold]) -> Option<f64> {
        if self.reset_value.is_some() && response.double_clicked() {
            return self.reset_value;
        }
        if let Some(nearest) = thresholds.first()
            && response.clicked()
        {
            return Some(round(nearest.value, THRESHOLD_DIGITS));
        }
        let is_primary = response.clicked()
            || response.drag_stopped_by(PointerButton::Primary)
            || response.ctx.input(|input| input.pointer.primary_down());
        let pointer = response.interact_pointer_pos().filter(|_| is_primary)?;
        // Taking hold of the knob does not move it.
        if (pointer.x - self.x_of(rail, self.value)).abs() <= KNOB_RADIUS && !response.dragged() {
            return None;
        }
        Some(self.value_at((pointer.x - rail.min) / rail.span()))
    }

    /// The value that keys or a screen reader ask for.
    fn value_from_keys(&self, ui: &Ui, response: &Response) -> Option<f64> {
        let has_focus = response.has_focus();
        if has_focus {
            let keep_arrows = EventFilter { horizontal_arrows: true, ..Default::default() };
            ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, keep_arrows));
        }
        ui.input(|input| {
            if let Some(value) = value_set_by_screen_reader(input, response.id) {
                return Some(value);
            }
            if self.reset_value.is_some() && has_focus && input.key_pressed(Key::Delete) {
                return self.reset_value;
            }
            let presses = |key, action| {
                let of_key = if has_focus { input.num_presses(key) } else { 0 };
                (of_key + input.num_accesskit_action_requests(response.id, action)) as f32
            };
            let steps = presses(Key::ArrowRight, Action::Increment) - presses(Key::ArrowLeft, Action::Decrement);
            if steps == 0.0 {
                None
            } else if input.modifiers.command || input.modifiers.alt {
                Some(self.finely_moved(f64::from(steps)))
            } else {
                Some(self.value_at(self.share_of(self.value) + self.key_stride(input) * steps))
            }
        })
    }

    /// The nearest whole number, or the next one that way, so that no key is lost in rounding.
    fn whole_towards(&self, wanted: f64) -> f64 {
        if wanted.round() != self.value {
            wanted.round()
        } else if wanted > self.value {
            wanted.ceil()
        } else {
            wanted.floor()
        }
    }

    fn finely_moved(&self, steps: f64) -> f64 {
        let [low, high] = self.range;
        let stride = if self.log {
            10f64.powi(self.value.max(low).log10().floor() as i32 + 1 - FINE_LOG_DIGITS)
        } else {
            FINE_STRIDE * round_up((high - low) / MOST_STOPS)
        };
        // A value that was typed past an end is not pulled back to it.
        round(self.value + steps * stride, CLEAN_DIGITS).clamp(low.min(self.value), high.max(self.value))
    }

    fn key_stride(&self, input: &InputState) -> f32 {
        if input.modifiers.shift {
            SHIFT_KEY_STRIDE
        } else if self.log {
            LOG_KEY_STRIDE
        } else {
            KEY_STRIDE
        }
    }

    fn paint(&self, ui: &Ui, response: &Response, rail: Rangef, y: f32, value: f64) {
        let theme = theme_of(ui);
        let painter = ui.painter();
        let knob = pos2(self.x_of(rail, value), y);
        let bar_up_to = |right: f32, fill| {
            painter.rect_filled(Rect::from_x_y_ranges(rail.min..=right, y - 2.5..=y + 2.5), 2.5, color(fill));
        };
        bar_up_to(rail.max, theme.edge);
        match self.colouring {
            Some(colouring) => colouring.paint(ui, y, |value| self.x_of(rail, value)),
            None => bar_up_to(knob.x, theme.axis),
        }
        if let Some(reset_value) = self.reset_value {
            painter.vline(self.x_of(rail, reset_value), y + 3.0..=y + 8.0, Stroke::new(1.0, color(theme.muted)));
        }
        if response.has_focus() || response.hovered() || response.dragged() {
            painter.circle_filled(knob, KNOB_RADIUS + 3.5, color(theme.accent.faded(0.3)));
        }
        painter.circle(knob, KNOB_RADIUS - 0.5, color(theme.paper), Stroke::new(1.6, color(theme.ink)));
    }

    fn describe_to_screen_readers(&self, ui: &Ui, response: &Response, value: f64) {
        let [low, high] = self.range;
        response.widget_info(|| WidgetInfo::slider(true, value, self.name));
        ui.ctx().accesskit_node_builder(response.id, |node| {
            node.set_min_numeric_value(low);
            node.set_max_numeric_value(high);
            for action in [Action::SetValue, Action::Increment, Action::Decrement] {
                node.add_action(action);
            }
        });
    }

    fn show_tooltip(&self, response: Response, thresholds: &[NearThreshold]) {
        let response = response.on_hover_cursor(CursorIcon::PointingHand);
        if !thresholds.is_empty() {
            let lines: Vec<&str> = thresholds.iter().map(|threshold| threshold.description.as_str()).collect();
            response.on_hover_text_at_pointer(lines.join("\n") + "\nClick to go there.");
        } else if let Some(reset_value) = self.reset_value
            && reset_value != self.value
        {
            response.on_hover_text(format!("Double-click to go back to {}", compact(reset_value)));
        }
    }
}

fn focused_slider_id() -> Id {
    Id::unique("focused slider")
}

/// Notes that the widget with the keyboard is moved by arrows, as a slider is.
pub(super) fn note_focused_slider(ui: &Ui, id: Id) {
    ui.data_mut(|data| data.insert_temp(focused_slider_id(), id));
}

/// Whether the widget that has the keyboard is a slider, which has no use for Space.
pub(crate) fn is_slider_focused(ui: &Ui) -> bool {
    let focused = ui.memory(|memory| memory.focused());
    focused.is_some() && focused == ui.data(|data| data.get_temp(focused_slider_id()))
}

fn value_set_by_screen_reader(input: &InputState, id: Id) -> Option<f64> {
    input.accesskit_action_requests(id, Action::SetValue).find_map(|request| match request.data {
        Some(ActionData::NumericValue(value)) => Some(value),
        _ => None,
    })
}
