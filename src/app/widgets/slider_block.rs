//! A slider as the panels show it: its name and its number box on one line, over a track of the full width.

use egui::{CursorIcon, Popup, Rect, Response, Role, Sense, Ui, WidgetInfo, vec2};

use super::containers::form_popup;
use super::convert::color;
use super::field::{self, Field, FieldKind};
use super::paint;
use super::slider::{KNOB_RADIUS, Slider, Stops};
use super::style::{BODY, SMALL, theme_of};
use crate::base::numbers::{compact, typed};
use crate::base::{Fault, Rich, Source, Span};
use crate::figure::{Graphic, Text};
use crate::model::number_from;

const NAME_HEIGHT: f32 = 20.0;
const TRACK_HEIGHT: f32 = 21.0;
const BOX_WIDTH: f32 = 56.0;
const GAP: f32 = 4.0;
/// Labels line up behind symbols that are no wider than this.
pub(crate) const SYMBOL_WIDTH: f32 = 30.0;

pub(crate) struct SliderBlock<'a> {
    pub slider: Slider<'a>,
    pub stops: Stops,
    /// Without a symbol, the block is one part of something that is named above it.
    pub symbol: Rich,
    pub label: &'a str,
    /// What screen readers call the menu behind the name, if there is one.
    pub menu_name: Option<String>,
    /// The room that is left free at the end of the track.
    pub kept_free: f32,
}

pub(crate) struct BlockResponse<T> {
    /// What was made of a new value.
    pub changed: Option<T>,
    /// The room that was left free.
    pub free: Rect,
    name: Response,
}

impl<T> BlockResponse<T> {
    /// Shows the menu behind the name, if it is open.
    pub fn menu(&self, contents: impl FnOnce(&mut Ui)) {
        form_popup(Popup::menu(&self.name), contents);
    }
}

impl SliderBlock<'_> {
    /// `accept` makes the result from a new value, or refuses it.
    pub fn show<T>(&self, ui: &mut Ui, accept: impl Fn(f64) -> Result<T, Fault>) -> BlockResponse<T> {
        let box_name = Self::box_name(self.slider.name);
        let line = ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = GAP;
            (self.name(ui), self.number_box(ui, &box_name, &accept))
        });
        let (name, typed) = line.inner;

        let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), TRACK_HEIGHT), Sense::hover());
        let (track, free) = rect.split_left_right_at_x(rect.right() - self.kept_free);
        let dragged = self.slider.track_with(ui, track.expand2(vec2(KNOB_RADIUS - 2.0, 0.0)), self.stops);
        if ui.ctx().read_response(self.slider.id()).is_some_and(|track| track.secondary_clicked()) {
            Popup::open_id(ui.ctx(), Popup::default_response_id(&name));
        }
        field::show_fault(ui, &box_name);
        BlockResponse { changed: typed.or(dragged.and_then(|value| accept(value).ok())), free, name }
    }

    /// What the number box of the slider with that name is called.
    pub fn box_name(slider: &str) -> String {
        format!("{slider}, typed")
    }

    fn name(&self, ui: &mut Ui) -> Response {
        let size = vec2(ui.available_width() - BOX_WIDTH - GAP, NAME_HEIGHT);
        let sense = if self.menu_name.is_some() { Sense::click() } else { Sense::hover() };
        let (rect, mut response) = ui.allocate_exact_size(size, sense);
        if let Some(menu_name) = &self.menu_name {
            response.widget_info(|| WidgetInfo::labeled(Role::Button, true, menu_name));
            if response.hovered() || response.has_focus() {
                ui.painter().rect_filled(rect.expand2(vec2(3.0, 0.0)), 4.0, color(theme_of(ui).accent.faded(0.12)));
            }
            let [low, high] = self.slider.range.map(compact);
            let tooltip = format!("{}\nThe slider runs from {low} to {high}. Click to change that.", self.label);
            if ui.rect_contains_pointer(rect.with_max_y(rect.bottom() + TRACK_HEIGHT)) {
                paint::shapes(
                    ui.painter(),
                    &[Graphic::arrowhead([rect.right() - 1.0, rect.center().y], [0.0, 1.0], 6.0, theme_of(ui).muted)],
                );
            }
            response = response.on_hover_cursor(CursorIcon::PointingHand).on_hover_text(tooltip.trim_start());
        }
        let scale = if self.slider.log && self.menu_name.is_some() { " (log)" } else { "" };
        Self::paint_name(ui, rect.with_max_x(rect.right() - 4.0), &self.symbol, &format!("{}{scale}", self.label));
        response
    }

    /// A symbol and its label, at the left of `rect`.
    pub fn paint_name(ui: &Ui, rect: Rect, symbol: &Rich, label: &str) {
        let theme = theme_of(ui);
        let y = rect.center().y;
        let (size, ink) = if symbol.is_empty() { (SMALL, theme.muted) } else { (BODY, theme.ink) };
        let symbol = Text::new(symbol.clone(), [rect.left(), y], BODY + 2.0, theme.ink).fitted(rect.width(), 0.8);
        let label_x = rect.left() + (symbol.width() + 6.0).max(SYMBOL_WIDTH);
        paint::text(ui.painter(), &symbol);
        paint::text(
            ui.painter(),
            &Text::new(Rich::plain(label), [label_x, y], size, ink).fitted(rect.right() - label_x, 0.85),
        );
    }

    fn number_box<T>(&self, ui: &mut Ui, name: &str, accept: impl Fn(f64) -> Result<T, Fault>) -> Option<T> {
        let value = self.slider.value;
        let field =
            Field { name, kind: FieldKind::Number, shown: compact(value), exact: typed(value), width: BOX_WIDTH };
        field.show(ui, |source: &Source| {
            let whole_text = Span::new(0, source.text.len());
            let typed = number_from(source)?;
            let accepted = if self.stops == Stops::Whole && typed.fract() != 0.0 {
                Err(Fault::new("this must be a whole number"))
            } else {
                accept(typed)
            };
            accepted.map_err(|fault| fault.point_at(whole_text).within(source))
        })
    }
}
