//! A box to type a number or a formula in. Bad text stays in it, with its fault, and changes nothing.

use egui::text::{CCursor, CCursorRange};
use egui::{Align, Align2, Id, Key, Margin, Response, TextEdit, Ui};

use super::convert::color;
use super::paint;
use super::style::{self, theme_of};
use crate::base::{Fault, Rich, Source};
use crate::figure::fonts;

const HEIGHT: f32 = 19.0;
const SIDE_MARGIN: i8 = 4;
const SMALLEST_TYPE: f32 = 9.0;
/// Keeps a stray paste from slowing every frame.
const MOST_CHARACTERS: usize = 4000;

/// Text that has been typed and not yet accepted. It lives in egui's memory, under the field's id.
#[derive(Clone)]
struct PendingText {
    text: String,
    /// The value that it was begun from. Once that changes, the text is void.
    begun_from: String,
    fault: Option<Fault>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum FieldKind {
    /// Centred, and selected as a whole when it gets the focus.
    Number,
    Formula,
}

pub(crate) struct Field<'a> {
    /// What screen readers call it. The name is unique in its window or menu.
    pub name: &'a str,
    pub kind: FieldKind,
    /// The value in short, which is shown at rest.
    pub shown: String,
    /// The value in full, which appears once the box has the focus.
    pub exact: String,
    pub width: f32,
}

pub(crate) fn id_of(ui: &Ui, name: &str) -> Id {
    Id::unique(("field", ui.layer_id().id, name))
}

impl Field<'_> {
    /// Returns the new value when the user has typed one and left the box.
    pub fn show<T>(self, ui: &mut Ui, parse: impl FnOnce(&Source) -> Result<T, Fault>) -> Option<T> {
        let id = id_of(ui, self.name);
        let mut pending =
            ui.data(|data| data.get_temp::<PendingText>(id)).filter(|pending| pending.begun_from == self.exact);
        let is_wrong = pending.as_ref().is_some_and(|pending| pending.fault.is_some());
        let mut text = pending.as_ref().map_or(&self.shown, |pending| &pending.text).clone();
        let response = self.text_box(ui, id, &mut text, is_wrong);

        if let Some(pending) = &mut pending {
            pending.text = text;
        } else if response.has_focus() {
            pending = Some(self.begin_typing(ui, &response, text));
            ui.ctx().request_repaint();
        }

        let mut value = None;
        if response.lost_focus() {
            let is_escaped = ui.input(|input| input.key_pressed(Key::Escape));
            if let Some(typed) = pending.take()
                && typed.text != self.exact
                && !is_escaped
            {
                match parse(&Source::new("", typed.text.as_str())) {
                    Ok(parsed) => value = Some(parsed),
                    Err(fault) => pending = Some(PendingText { fault: Some(fault), ..typed }),
                }
            }
            ui.ctx().request_repaint();
        }

        ui.data_mut(|data| {
            if let Some(pending) = pending {
                data.insert_temp(id, pending);
            } else {
                data.remove::<PendingText>(id);
            }
        });
        value
    }

    fn text_box(&self, ui: &mut Ui, id: Id, text: &mut String, is_wrong: bool) -> Response {
        let (align, size) = match self.kind {
            FieldKind::Number => (Align::Center, self.size_to_fit()),
            FieldKind::Formula => (Align::Min, style::SMALL),
        };
        let mut edit = TextEdit::singleline(text)
            .id(id)
            .align(Align2([align, Align::Center]))
            .margin(Margin::symmetric(SIDE_MARGIN, 2))
            .font(style::regular_font(size))
            .char_limit(MOST_CHARACTERS);
        if is_wrong {
            edit = edit.background_color(color(theme_of(ui).alarm.fill));
        }
        ui.add_sized([self.width, HEIGHT], edit).accessible_name(self.name)
    }

    /// A long number is set smaller, so that no digit of it is cut off.
    fn size_to_fit(&self) -> f32 {
        let room = self.width - 2.0 * f32::from(SIDE_MARGIN);
        let width_per_size = fonts::width(&Rich::plain(&self.shown), 1.0, false);
        (room / width_per_size).clamp(SMALLEST_TYPE, style::SMALL)
    }

    /// The box has just got the focus. Unless a key came in the same frame, it now shows the value in full.
    fn begin_typing(&self, ui: &Ui, response: &Response, typed: String) -> PendingText {
        let text = if response.changed() { typed } else { self.exact.clone() };
        if self.kind == FieldKind::Number && !response.changed() {
            select_all(ui, id_of(ui, self.name), &text);
        }
        PendingText { text, begun_from: self.exact.clone(), fault: None }
    }
}

fn select_all(ui: &Ui, id: Id, text: &str) {
    if let Some(mut state) = TextEdit::load_state(ui.ctx(), id) {
        let whole = CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()));
        state.cursor.set_char_range(Some(whole));
        state.store(ui.ctx(), id);
    }
}

/// Explains what is wrong in the field of that name, if anything is.
pub(crate) fn show_fault(ui: &mut Ui, name: &str) {
    let id = id_of(ui, name);
    let pending = ui.data(|data| data.get_temp::<PendingText>(id));
    if let Some(fault) = pending.and_then(|pending| pending.fault) {
        paint::fault(ui, &fault);
    }
}

/// A formula on a line of its own, with its fault below.
pub(crate) fn formula<T>(
    ui: &mut Ui,
    name: &str,
    text: String,
    parse: impl FnOnce(&Source) -> Result<T, Fault>,
) -> Option<T> {
    let field =
        Field { name, kind: FieldKind::Formula, shown: in_brief(&text), exact: text, width: ui.available_width() };
    let value = field.show(ui, parse);
    show_fault(ui, name);
    value
}

/// A formula as it is shown at rest. A long polyline is told by the number of its points.
pub(crate) fn in_brief(formula: &str) -> String {
    const MOST_POINTS_IN_FULL: usize = 6;
    let arguments = formula.strip_prefix("polyline(").and_then(|rest| rest.strip_suffix(')'));
    let values: Vec<&str> = arguments.unwrap_or_default().split(',').skip(1).collect();
    if values.len() > MOST_POINTS_IN_FULL && values.iter().all(|value| value.trim().parse::<f64>().is_ok()) {
        format!("a line through {} points", values.len())
    } else {
        formula.to_owned()
    }
}
