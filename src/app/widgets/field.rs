//! A box to type a number or a formula in. Bad text stays in it, with its fault, and changes nothing.

use egui::text::{CCursor, CCursorRange};
use egui::{Align, Id, Key, Margin, TextEdit, Ui};

use super::style::theme_of;
use super::{paint, style};
use crate::base::{Fault, Source};

#[derive(Clone)]
struct Draft {
    text: String,
    /// The value that it was begun from. Once that changes, the draft is void.
    begun_from: String,
    fault: Option<Fault>,
}

pub(crate) struct Field<'a> {
    /// For screen readers, and unique in the window.
    pub name: &'a str,
    pub shown: String,
    /// The value in full, which appears once the box has the focus.
    pub exact: String,
    pub width: f32,
    pub align: Align,
}

fn id_of(name: &str) -> Id {
    Id::unique(("field", name))
}

impl Field<'_> {
    /// Returns the new value when the user has typed one and left the box.
    pub fn show<T>(self, ui: &mut Ui, parse: impl FnOnce(&Source) -> Result<T, Fault>) -> Option<T> {
        let id = id_of(self.name);
        let draft = ui.data(|data| data.get_temp::<Draft>(id)).filter(|draft| draft.begun_from == self.exact);
        let is_wrong = draft.as_ref().is_some_and(|draft| draft.fault.is_some());
        let mut text = draft.as_ref().map_or(&self.shown, |draft| &draft.text).clone();
        let theme = theme_of(ui);
        let edit = TextEdit::singleline(&mut text)
            .id(id)
            .align(egui::Align2([self.align, Align::Center]))
            .margin(Margin::symmetric(4, 2));
        let edit = edit.font(style::font(style::SMALL, false, false)).char_limit(4000);
        let edit = if is_wrong { edit.background_color(paint::color(theme.alarm.fill)) } else { edit };
        let response = ui.add_sized([self.width, 19.0], edit).accessible_name(self.name);

        let mut draft = draft.map(|draft| Draft { text: text.clone(), ..draft });
        if response.has_focus() && draft.is_none() {
            let text = if response.changed() { text } else { self.exact.clone() };
            if let Some(mut state) =
                TextEdit::load_state(ui.ctx(), id).filter(|_| self.align == Align::Center && !response.changed())
            {
                state
                    .cursor
                    .set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()))));
                state.store(ui.ctx(), id);
            }
            draft = Some(Draft { text, begun_from: self.exact.clone(), fault: None });
            ui.ctx().request_repaint();
        }
        let mut value = None;
        if response.lost_focus() {
            let is_wanted =
                |draft: &Draft| draft.text != self.exact && !ui.input(|input| input.key_pressed(Key::Escape));
            draft = draft.filter(is_wanted).and_then(|draft| match parse(&Source::new("", draft.text.as_str())) {
                Ok(parsed) => {
                    value = Some(parsed);
                    None
                }
                Err(fault) => Some(Draft { fault: Some(fault), ..draft }),
            });
            ui.ctx().request_repaint();
        }
        ui.data_mut(|data| match draft {
            Some(draft) => drop(data.insert_temp(id, draft)),
            None => data.remove::<Draft>(id),
        });
        value
    }
}

/// Explains what is wrong in the field of that name, if anything is.
pub(crate) fn explain(ui: &mut Ui, name: &str) {
    if let Some(fault) = ui.data(|data| data.get_temp::<Draft>(id_of(name))).and_then(|draft| draft.fault) {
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
    let field = Field { name, shown: text.clone(), exact: text, width: ui.available_width(), align: Align::Min };
    let value = field.show(ui, parse);
    explain(ui, name);
    value
}
