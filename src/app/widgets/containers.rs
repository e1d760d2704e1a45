//! Parts of a panel that scroll or fold away.

use egui::style::StyleModifier;
use egui::{Button, CursorIcon, Frame, Id, Margin, Popup, PopupCloseBehavior, RichText, ScrollArea, Ui};

use super::style;

/// How a fold stands until the user clicks it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Starts {
    Open,
    Closed,
}

/// The body of a side panel.
pub(crate) fn scrolling<T>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> T) -> T {
    let margins = Frame::new().inner_margin(Margin::symmetric(14, 10));
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| margins.show(ui, contents).inner).inner
}

/// The entries of a menu that may be too many for the screen.
pub(crate) fn scrolling_menu<T>(ui: &mut Ui, max_height: f32, entries: impl FnOnce(&mut Ui) -> T) -> T {
    ScrollArea::vertical().max_height(max_height).show(ui, entries).inner
}

/// A popup with boxes to type in, which stays open until the user clicks beside it.
pub(crate) fn form_popup<T>(popup: Popup<'_>, contents: impl FnOnce(&mut Ui) -> T) -> Option<T> {
    const WIDTH: f32 = 230.0;
    let popup = popup.close_behavior(PopupCloseBehavior::CloseOnClickOutside).style(StyleModifier::default());
    let shown = popup.show(|ui| {
        ui.set_width(WIDTH);
        ui.spacing_mut().item_spacing.y = 5.0;
        contents(ui)
    });
    Some(shown?.inner)
}

/// The heading of a section of a side panel. Returns whether the section is open.
pub(crate) fn section(ui: &mut Ui, name: &str, starts: Starts) -> bool {
    section_with_suffix(ui, name, "", starts)
}

/// The `suffix` is shown after the name, and may change without the section folding.
pub(crate) fn section_with_suffix(ui: &mut Ui, name: &str, suffix: &str, starts: Starts) -> bool {
    ui.add_space(7.0);
    let heading = |_: &Ui, arrow: &str| style::bold(format!("{arrow}{name}{suffix}"));
    fold(ui, Id::unique(("section", name)), name, heading, starts)
}

/// A quiet line that sums up the controls folded behind it. Returns whether it is open.
pub(crate) fn details(ui: &mut Ui, id: Id, name: &str, summary: &str) -> bool {
    let heading = |ui: &Ui, arrow: &str| style::muted(ui, format!("   {arrow}{summary}"));
    fold(ui, id, name, heading, Starts::Closed)
}

fn fold(ui: &mut Ui, id: Id, name: &str, heading: impl Fn(&Ui, &str) -> RichText, starts: Starts) -> bool {
    let is_open = ui.data(|data| data.get_temp(id)).unwrap_or(starts == Starts::Open);
    let text = heading(ui, if is_open { "▾ " } else { "▸ " });
    let response = ui.add(Button::new(text).frame(false).wrap()).accessible_name(name);
    if response.on_hover_cursor(CursorIcon::PointingHand).clicked() {
        ui.data_mut(|data| data.insert_temp(id, !is_open));
    }
    is_open
}
