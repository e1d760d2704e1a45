//! A slider, and the row that holds it with its caption and number box.

use egui::accesskit::{Action, ActionData};
use egui::{Align, CursorIcon, EventFilter, Id, Key, Rect, Response, Sense, Stroke, Ui, WidgetInfo, pos2, vec2};

use super::field::Field;
use super::paint::color;
use super::style::{SMALL, theme_of};
use super::{field, paint};
use crate::analysis::{CrossingKind, Scan};
use crate::base::numbers::{compact, round, round_up, typed};
use crate::base::{Fault, Rich, Source, Span};
use crate::figure::{Anchor, Graphic, Text};
use crate::model::{Model, number_from};
use crate::words::meaning;

const KNOB: f32 = 7.0;
const ROW_HEIGHT: f32 = 20.0;
const CAPTION_WIDTH: f32 = 84.0;
const BOX_WIDTH: f32 = 54.0;

pub(crate) struct Slider<'a> {
    /// For screen readers, and unique in the window.
    pub name: &'a str,
    pub value: f64,
    pub range: [f64; 2],
    /// Equal lengths are equal factors.
    pub log: bool,
    /// What a double click goes back to.
    pub home: Option<f64>,
    pub colouring: Option<TrackColouring<'a>>,
}

/// Where the population grows when rare, and the thresholds.
#[derive(Clone, Copy)]
pub(crate) struct TrackColouring<'a> {
    pub scan: &'a Scan,
    pub is_fresh: bool,
    pub model: &'a Model,
}

impl TrackColouring<'_> {
    /// A track that grows is thicker as well as green, and a stale one is pale.
    fn paint(self, ui: &Ui, y: f32, x_of: impl Fn(f64) -> f32) {
        let (theme, opacity) = (theme_of(ui), if self.is_fresh { 1.0 } else { 0.35 });
        for (span, grows) in &self.scan.stretches {
            let half = if *grows { 3.5 } else { 2.5 };
            let rect = Rect::from_x_y_ranges(x_of(span[0])..=x_of(span[1]), y - half..=y + half);
            ui.painter().rect_filled(rect, 0.0, color(theme.growth(*grows).bar.faded(opacity)));
        }
        for crossing in &self.scan.crossings {
            let (x, ink) = (x_of(crossing.value), theme.ink.faded(opacity));
            match crossing.change {
                CrossingKind::Theorem(..) => {
                    paint::shapes(ui.painter(), &[Graphic::arrowhead([x, y - 6.5], [0.0, 1.0], 6.0, ink)])
                }
                CrossingKind::Hopf(_) => {
                    paint::text(ui.painter(), &Text::new(Rich::plain("∿"), [x, y], 15.0, ink).anchored(Anchor::Middle))
                }
                CrossingKind::Invasion(..) => {}
            }
        }
    }
}

impl Slider<'_> {
    fn share(&self, value: f64) -> f32 {
        let [low, high, value] = [self.range[0], self.range[1], value].map(|x| if self.log { x.ln() } else { x });

        Some((value - low) / (high - low)).filter(|share| !share.is_nan()).unwrap_or(0.0).clamp(0.0, 1.0) as f32
    }

    /// A round value near that share of the track.
    fn value_at(&self, share: f32) -> f64 {
        let ([low, high], share) = (self.range, f64::from(share));
        let step = round_up((high - low) / 500.0);
        match share {
            ..=0.0 => low,
            1.0.. => high,
            _ if self.log => round(low * (high / low).powf(share), 2).clamp(low, high),
            _ if step.is_normal() => {
                (round(((low + share * (high - low)) / step).round() * step, 12) + 0.0).clamp(low, high)
            }
            _ => low,
        }
    }

    /// The value that keys or a screen reader ask for.
    fn stepped(&self, ui: &Ui, response: &Response) -> Option<f64> {
        if response.has_focus() {
            ui.memory_mut(|memory| {
                memory.set_focus_lock_filter(response.id, EventFilter { horizontal_arrows: true, ..Default::default() })
            });
        }
        let has_focus = response.has_focus();
        ui.input(|input| {
            let presses = |key, action| {
                (usize::from(has_focus) * input.num_presses(key)
                    + input.num_accesskit_action_requests(response.id, action)) as f32
            };
            let steps = presses(Key::ArrowRight, Action::Increment) - presses(Key::ArrowLeft, Action::Decrement);
            let stride = if input.modifiers.shift {
                0.1
            } else if self.log {
                0.02
            } else {
                0.01
            };
            let set =
                input.accesskit_action_requests(response.id, Action::SetValue).find_map(|request| match request.data {
                    Some(ActionData::NumericValue(value)) => Some(value),
                    _ => None,
                });
            let reset = self.home.filter(|_| has_focus && input.key_pressed(Key::Delete));
            set.or(reset).or((steps != 0.0).then(|| self.value_at(self.share(self.value) + stride * steps)))
        })
    }

    /// Returns the new value if the user has moved it.
    pub fn track(&self, ui: &Ui, rect: Rect) -> Option<f64> {
        let response = ui.interact(rect, Id::unique(("slider", self.name)), Sense::click_and_drag());
        let (rail, theme) = (rect.x_range().shrink(KNOB), theme_of(ui));
        let x_of = |value: f64| egui::lerp(rail, self.share(value));
        // Taking hold of the knob does not move it.
        let is_on_knob = |x: f32| (x - x_of(self.value)).abs() <= KNOB && !response.dragged();
        let pointer = response.interact_pointer_pos().filter(|pointer| !is_on_knob(pointer.x));
        let dragged = pointer.map(|pointer| self.value_at((pointer.x - rail.min) / rail.span()));
        let crossings = self
            .colouring
            .iter()
            .filter(|colouring| colouring.is_fresh)
            .flat_map(|c| c.scan.crossings.iter().map(|crossing| (crossing, c.model)));
        let distance =
            |value: f64| response.hover_pos().map_or(f32::INFINITY, |pointer| (pointer.x - x_of(value)).abs());
        let mut near: Vec<_> =
            crossings.filter(|(crossing, _)| distance(crossing.value) <= 4.0 && !response.dragged()).collect();
        near.sort_by(|a, b| distance(a.0.value).total_cmp(&distance(b.0.value)));
        let jumped = near.first().filter(|_| response.clicked()).map(|(crossing, _)| round(crossing.value, 4));
        let moved = self
            .home
            .filter(|_| response.double_clicked())
            .or(jumped)
            .or(dragged)
            .or_else(|| self.stepped(ui, &response));
        let value = moved.unwrap_or(self.value);

        let (painter, y) = (ui.painter(), rect.center().y);
        let bar = |to: f32, fill| {
            painter.rect_filled(Rect::from_x_y_ranges(rail.min..=to, y - 2.5..=y + 2.5), 2.5, color(fill))
        };
        bar(rail.max, theme.edge);
        match self.colouring {
            Some(colouring) => colouring.paint(ui, y, x_of),
            None => _ = bar(x_of(value), theme.axis),
        }
        if let Some(home) = self.home {
            painter.vline(x_of(home), y + 3.0..=y + 8.0, Stroke::new(1.0, color(theme.muted)));
        }
        if response.has_focus() || response.hovered() || response.dragged() {
            painter.circle_filled(pos2(x_of(value), y), KNOB + 3.5, color(theme.accent.faded(0.3)));
        }
        painter.circle(pos2(x_of(value), y), KNOB - 0.5, color(theme.paper), Stroke::new(1.6, color(theme.ink)));

        response.widget_info(|| WidgetInfo::slider(true, value, self.name));
        ui.ctx().accesskit_node_builder(response.id, |node| {
            node.set_min_numeric_value(self.range[0]);
            node.set_max_numeric_value(self.range[1]);
            [Action::SetValue, Action::Increment, Action::Decrement]
                .into_iter()
                .for_each(|action| node.add_action(action));
        });
        let response = response.on_hover_cursor(CursorIcon::PointingHand);
        if !near.is_empty() {
            let lines: Vec<String> = near
                .iter()
                .map(|(crossing, model)| format!("{}: {}", compact(crossing.value), meaning(model, crossing.change)))
                .collect();
            response.on_hover_text_at_pointer(lines.join("\n") + "\nClick to go there.");
        } else if let Some(home) = self.home.filter(|home| *home != self.value) {
            response.on_hover_text(format!("Double-click to go back to {}", compact(home)));
        }
        moved.filter(|moved| *moved != self.value)
    }

    /// Caption, track and number box. `accept` makes the result from a new value, or refuses it.
    pub fn row<T>(&self, ui: &mut Ui, caption: &Rich, accept: impl Fn(f64) -> Result<T, Fault>) -> Option<T> {
        let box_name = format!("{}, typed", self.name);
        let row = ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            let (rect, _) =
                ui.allocate_exact_size(vec2(ui.available_width() - BOX_WIDTH - 4.0, ROW_HEIGHT), Sense::hover());
            let words = Text::new(caption.clone(), [rect.left() + 12.0, rect.center().y], SMALL, theme_of(ui).muted);
            paint::text(ui.painter(), &words.fitted(CAPTION_WIDTH - 12.0, 0.8));
            let dragged = self
                .track(ui, rect.with_min_x(rect.left() + if caption.is_empty() { 0.0 } else { CAPTION_WIDTH }))
                .and_then(|value| accept(value).ok());
            let field = Field {
                name: &box_name,
                shown: compact(self.value),
                exact: typed(self.value),
                width: BOX_WIDTH,
                align: Align::Center,
            };
            let whole = |source: &Source, fault: Fault| fault.point_at(Span::new(0, source.text.len())).within(source);
            field.show(ui, |source| accept(number_from(source)?).map_err(|fault| whole(source, fault))).or(dragged)
        });
        field::explain(ui, &box_name);
        row.inner
    }
}
