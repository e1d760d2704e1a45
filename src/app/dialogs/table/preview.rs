//! The first rows of the table, as they were understood, under a menu for each column.

use egui::{Frame, Label, RichText, ScrollArea, Ui};

use super::role_menu::{column_menu, role_words};
use crate::app::widgets::convert::color;
use crate::app::widgets::style::{self, theme_of};
use crate::base::numbers::brief;
use crate::data::{Cells, Column, Overlay};
use crate::model::Model;

const SHOWN_ROWS: usize = 5;
const SHOWN_DIGITS: usize = 8;
/// Columns share the dialog's width, within these limits. Beyond them the rows scroll sideways.
const NARROWEST_COLUMN: f32 = 124.0;
const WIDEST_COLUMN: f32 = 190.0;
const MARGIN: f32 = 6.0;
const GAP: f32 = 4.0;

pub(super) fn show(ui: &mut Ui, overlay: &mut Overlay, model: &Model) {
    let table = overlay.table.clone();
    let parts_of_time = overlay.parts_of_time();
    let share = ui.available_width() / table.columns.len() as f32 - 2.0 * MARGIN - GAP;
    let width = share.clamp(NARROWEST_COLUMN, WIDEST_COLUMN);
    ScrollArea::horizontal().show(ui, |ui| {
        ui.horizontal_top(|ui| {
            ui.spacing_mut().item_spacing.x = GAP;
            for (index, column) in table.columns.iter().enumerate() {
                let words = role_words(overlay, model, index, parts_of_time.contains(&index));
                let theme = theme_of(ui);
                let fill = color(if words.is_some() { theme.panel } else { theme.paper });
                Frame::new().fill(fill).inner_margin(MARGIN).corner_radius(6).show(ui, |ui| {
                    ui.vertical(|ui| {
                        ui.set_width(width);
                        ui.add(Label::new(style::bold(&column.name)).truncate());
                        column_menu(ui, overlay, model, index, words.as_deref());
                        first_cells(ui, column, words.is_some());
                    });
                });
            }
        });
        // The scroll bar must not cover the last row.
        ui.add_space(MARGIN);
    });
}

fn first_cells(ui: &mut Ui, column: &Column, is_used: bool) {
    let theme = theme_of(ui);
    let ink = color(if is_used { theme.ink } else { theme.muted });
    for row in 0..column.row_count().min(SHOWN_ROWS) {
        let text = match &column.cells {
            Cells::Numbers(values) => values[row].map(|value| brief(value, SHOWN_DIGITS)),
            Cells::Dates(_) | Cells::Words(_) => column.text(row).filter(|text| !text.is_empty()),
        };
        ui.add(Label::new(RichText::new(text.as_deref().unwrap_or("–")).color(ink)).truncate());
    }
}
