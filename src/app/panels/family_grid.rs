//! The members of an indexed name: their symbol, their grid, and under it the controls of the chosen one.

use egui::{Align, CursorIcon, Id, Key, Popup, Rect, Response, Role, Sense, Ui, WidgetInfo, vec2};

use super::rows::FamilyRow;
use crate::app::state::{Command, Edit};
use crate::app::widgets::convert::color;
use crate::app::widgets::style::{BODY, theme_of};
use crate::app::widgets::{Entry, Grid, SYMBOL_WIDTH, field, paint};
use crate::figure::Text;
use crate::model::Settings;

const SYMBOL_HEIGHT: f32 = 20.0;
/// A longer symbol is cut short, to leave the grid its room.
const WIDEST_SYMBOL: f32 = 70.0;
const GAP: f32 = 4.0;

/// The parameters, or the starts. Each is told by its index in the model.
pub(super) trait Members {
    fn entry(&self, index: usize) -> Entry;

    /// Its name and its value, as in "a[1,2] = 0.5".
    fn describe(&self, index: usize) -> String;

    /// The name of the box that its value is typed in, if it has one value.
    fn box_name(&self, index: usize) -> Option<String>;

    fn controls(&self, ui: &mut Ui, index: usize, commands: &mut Vec<Command>);

    /// The settings in which each of `all` is as the one at `index` is.
    fn all_like(&self, all: &[usize], index: usize) -> Settings;

    /// The settings in which each of `all` is as it was loaded.
    fn all_as_loaded(&self, all: &[usize]) -> Settings;
}

pub(super) fn show(ui: &mut Ui, family: &FamilyRow, members: &impl Members, commands: &mut Vec<Command>) {
    let entries: Vec<Entry> = family.members.iter().map(|index| members.entry(*index)).collect();
    let describe = |entry: usize| members.describe(family.members[entry]);
    let grid = Grid { name: &family.name, layout: &family.layout, entries: &entries, describe: &describe };

    ui.add_space(GAP);
    let corner = ui.cursor().min;
    let symbol =
        Text::new(family.symbol.clone(), [corner.x, corner.y + 0.5 * SYMBOL_HEIGHT], BODY + 2.0, theme_of(ui).ink)
            .fitted(WIDEST_SYMBOL, 0.8);
    let indent = (symbol.width() + 1.5 * GAP).max(SYMBOL_WIDTH);
    let size = grid.size(ui.available_width() - indent);
    ui.allocate_exact_size(vec2(ui.available_width(), size.y + GAP), Sense::hover());
    let button = symbol_button(ui, Rect::from_min_size(corner, vec2(indent - GAP, SYMBOL_HEIGHT)), &symbol, family);

    let mut chosen = family.chosen(ui.ctx());
    let response = grid.show(ui, Rect::from_min_size(corner + vec2(indent, 0.0), size), &mut chosen);
    family.choose(ui.ctx(), chosen);
    let index = family.members[chosen];
    Popup::menu(&button).show(|ui| {
        if ui.button(format!("Make all like {}", members.describe(index))).clicked() {
            commands.push(Edit::Settings(members.all_like(&family.members, index)).into());
        }
        if ui.button("↺ all as they were loaded").clicked() {
            commands.push(Edit::Settings(members.all_as_loaded(&family.members)).into());
        }
    });
    members.controls(ui, index, commands);
    if let Some(name) = members.box_name(index) {
        pass_keyboard(ui, &response, field::id_of(ui, &name));
    }
    ui.add_space(GAP);
}

fn symbol_button(ui: &Ui, rect: Rect, symbol: &Text, family: &FamilyRow) -> Response {
    let response = ui.interact(rect, Id::unique(("all members", &family.name)), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("All {}", family.name)));
    if response.hovered() || response.has_focus() {
        ui.painter().rect_filled(rect.expand2(vec2(3.0, 0.0)), 4.0, color(theme_of(ui).accent.faded(0.12)));
    }
    paint::text(ui.painter(), symbol);
    let tooltip = format!("Click to change all {} at once.", family.members.len());
    response.on_hover_cursor(CursorIcon::PointingHand).on_hover_text(tooltip)
}

/// Enter or a double click takes the keyboard from the grid to the box of the chosen entry, and leaving that box by
/// Enter or Escape brings it back. So a matrix is typed in as a spreadsheet is.
fn pass_keyboard(ui: &Ui, grid: &Response, value_box: Id) {
    let lent_id = grid.id.with("has lent the keyboard");
    let has_lent = ui.data(|data| data.get_temp::<()>(lent_id)).is_some();
    let focused = ui.memory(|memory| memory.focused());
    if grid.double_clicked() || (grid.has_focus() && ui.input(|input| input.key_pressed(Key::Enter))) {
        ui.memory_mut(|memory| memory.request_focus(value_box));
        ui.data_mut(|data| data.insert_temp(lent_id, ()));
        ui.scroll_to_cursor(None::<Align>);
    } else if has_lent && focused != Some(value_box) {
        ui.data_mut(|data| data.remove::<()>(lent_id));
        if focused.is_none() && !ui.input(|input| input.pointer.any_down() || input.pointer.any_released()) {
            grid.request_focus();
        }
    }
}
