//! The entries of a vector or a matrix, of which one is chosen. A few are shown as numbers, and many as shades.
//!
//! It is one widget however many entries it has, so Tab passes it in one step.

use egui::accesskit::Action;
use egui::{
    CursorIcon, EventFilter, Id, Key, Mesh, Pos2, Rect, Response, Role, Sense, Stroke, StrokeKind, Ui, Vec2,
    WidgetInfo, vec2,
};

use super::convert::color;
use super::grid_layout::{GridLayout, Position};
use super::paint;
use super::slider::note_focused_slider;
use super::style::{SMALL, theme_of};
use crate::base::Rich;
use crate::base::numbers::brief;
use crate::figure::{Anchor, Color, Text, Theme};

/// A grid with more columns or rows than these has no room for numbers.
const MOST_COLUMNS_OF_NUMBERS: usize = 6;
const MOST_ROWS_OF_NUMBERS: usize = 8;
const ROW_HEIGHT: f32 = 20.0;
const WIDEST_CELL: f32 = 56.0;
/// The height of a grid of shades that has many rows.
const TALLEST_SHADES: f32 = 120.0;
/// Entries that would be smaller than this share one patch, which shows the largest of them.
const SMALLEST_PATCH: f32 = 2.0;
/// Patches are set apart only where they are this large.
const SMALLEST_PATCH_WITH_GAP: f32 = 5.0;
const SMALLEST_MARKER: f32 = 6.0;
/// How deep the shades of the smallest entry that is not 0 and of the largest are.
const SHADE_DEPTHS: [f32; 2] = [0.1, 0.7];
/// With Shift, an arrow moves by so many entries.
const LONG_STRIDE: isize = 10;

#[derive(Clone, Copy)]
pub(crate) struct Entry {
    /// NaN if no one number stands for it.
    pub value: f64,
    pub varies: bool,
    /// Whether it differs from what was loaded.
    pub is_changed: bool,
}

pub(crate) struct Grid<'a> {
    /// What screen readers call it. The name is unique in the window.
    pub name: &'a str,
    pub layout: &'a GridLayout,
    pub entries: &'a [Entry],
    /// An entry's name and value, in words.
    pub describe: &'a dyn Fn(usize) -> String,
}

impl Grid<'_> {
    pub fn size(&self, room: f32) -> Vec2 {
        let [rows, columns] = [self.layout.rows, self.layout.columns].map(|count| count as f32);
        let height = if self.has_numbers() { rows * ROW_HEIGHT } else { (rows * ROW_HEIGHT).min(TALLEST_SHADES) };
        vec2(room.min(columns * WIDEST_CELL), height)
    }

    /// The pointer and the keys move `chosen`.
    pub fn show(&self, ui: &Ui, rect: Rect, chosen: &mut usize) -> Response {
        let response = ui.interact(rect, Id::unique(("grid", self.name)), Sense::click_and_drag());
        if let Some(pointer) = response.interact_pointer_pos() {
            *chosen = self.entry_at(rect, pointer);
            response.request_focus();
        }
        *chosen = self.moved_by_keys(ui, &response, *chosen);
        if response.gained_focus() {
            response.scroll_to_me(None);
        }
        if ui.is_rect_visible(rect) {
            self.paint(ui, rect, *chosen, response.has_focus());
        }

        response.widget_info(|| WidgetInfo::labeled(Role::Grid, true, self.name));
        ui.ctx().accesskit_node_builder(response.id, |node| {
            node.set_value((self.describe)(*chosen));
            node.add_action(Action::Increment);
            node.add_action(Action::Decrement);
        });
        let Some(pointer) = response.hover_pos() else {
            return response;
        };
        let words = (self.describe)(self.entry_at(rect, pointer));
        let tooltip = format!("{words}\nClick to give it the slider. Arrows choose another, and Enter types a value.");
        response.on_hover_cursor(CursorIcon::PointingHand).on_hover_text(tooltip)
    }

    fn has_numbers(&self) -> bool {
        self.layout.columns <= MOST_COLUMNS_OF_NUMBERS && self.layout.rows <= MOST_ROWS_OF_NUMBERS
    }

    fn cell_size(&self, rect: Rect) -> Vec2 {
        rect.size() / vec2(self.layout.columns as f32, self.layout.rows as f32)
    }

    fn entry_at(&self, rect: Rect, pointer: Pos2) -> usize {
        let place = (pointer - rect.min) / self.cell_size(rect);
        self.layout.entry_near([place.y as usize, place.x as usize])
    }

    fn moved_by_keys(&self, ui: &Ui, response: &Response, chosen: usize) -> usize {
        let has_focus = response.has_focus();
        if has_focus {
            note_focused_slider(ui, response.id);
            let vertical_arrows = self.layout.rows > 1;
            let keep_arrows = EventFilter { horizontal_arrows: true, vertical_arrows, ..Default::default() };
            ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, keep_arrows));
        }
        ui.input(|input| {
            let stride = if input.modifiers.shift { LONG_STRIDE } else { 1 };
            let presses = |key| if has_focus { stride * input.num_presses(key) as isize } else { 0 };
            let requests = |action| input.num_accesskit_action_requests(response.id, action) as isize;
            let by_arrows = presses(Key::ArrowRight) - presses(Key::ArrowLeft);
            let by_screen_reader = requests(Action::Increment) - requests(Action::Decrement);
            if presses(Key::Home) > 0 {
                0
            } else if presses(Key::End) > 0 {
                self.entries.len() - 1
            } else {
                self.layout.moved(chosen, presses(Key::ArrowDown) - presses(Key::ArrowUp), by_arrows + by_screen_reader)
            }
        })
    }

    fn paint(&self, ui: &Ui, rect: Rect, chosen: usize, has_focus: bool) {
        let theme = theme_of(ui);
        let size = self.cell_size(rect);
        if self.has_numbers() {
            for (entry, position) in self.entries.iter().zip(&self.layout.positions) {
                paint_number(ui, cell_at(rect, size, *position).shrink(1.0), *entry);
            }
        } else {
            self.paint_shades(ui, rect);
        }
        let cell = cell_at(rect, size, self.layout.positions[chosen]);
        let marker = Rect::from_center_size(cell.center(), size.max(Vec2::splat(SMALLEST_MARKER)));
        if has_focus {
            ui.painter().rect_stroke(
                marker,
                3.0,
                Stroke::new(3.0, color(theme.accent.faded(0.3))),
                StrokeKind::Outside,
            );
        }
        ui.painter().rect_stroke(marker, 3.0, Stroke::new(1.4, color(theme.ink)), StrokeKind::Inside);
    }

    fn paint_shades(&self, ui: &Ui, rect: Rect) {
        let theme = theme_of(ui);
        let rows = self.layout.rows.min((rect.height() / SMALLEST_PATCH) as usize).max(1);
        let columns = self.layout.columns.min((rect.width() / SMALLEST_PATCH) as usize).max(1);
        let mut patches: Vec<Option<f64>> = vec![None; rows * columns];
        for (entry, [row, column]) in self.entries.iter().zip(&self.layout.positions) {
            let patch = &mut patches[row * rows / self.layout.rows * columns + column * columns / self.layout.columns];
            if patch.is_none_or(|other| entry.value.abs() > other.abs()) {
                *patch = Some(entry.value);
            }
        }

        let largest = self.entries.iter().map(|entry| entry.value.abs()).fold(0.0, f64::max);
        let size = rect.size() / vec2(columns as f32, rows as f32);
        let gap = if size.min_elem() >= SMALLEST_PATCH_WITH_GAP { 0.5 } else { 0.0 };
        let mut mesh = Mesh::default();
        for (index, value) in patches.into_iter().enumerate() {
            if let Some(value) = value {
                let patch = cell_at(rect, size, [index / columns, index % columns]).shrink(gap);
                mesh.add_colored_rect(patch, color(shade(theme, value, largest)));
            }
        }
        ui.painter().add(mesh);
        ui.painter().rect_stroke(rect, 0.0, Stroke::new(1.0, color(theme.edge)), StrokeKind::Outside);
    }
}

fn cell_at(grid: Rect, size: Vec2, [row, column]: Position) -> Rect {
    Rect::from_min_size(grid.min + size * vec2(column as f32, row as f32), size)
}

/// Deeper for a larger size, and of another hue below 0.
fn shade(theme: &Theme, value: f64, largest: f64) -> Color {
    if value.is_nan() {
        return theme.edge;
    }
    if value == 0.0 {
        return theme.paper;
    }
    let [palest, deepest] = SHADE_DEPTHS;
    let hue = theme.series(usize::from(value < 0.0));
    theme.paper.towards(hue, egui::lerp(palest..=deepest, (value.abs() / largest) as f32))
}

/// A changed entry is bold, and a 0 is pale, so that the pattern of a matrix stands out.
fn paint_number(ui: &Ui, cell: Rect, entry: Entry) {
    let theme = theme_of(ui);
    ui.painter().rect(cell, 3.0, color(theme.paper), Stroke::new(1.0, color(theme.edge)), StrokeKind::Inside);
    let ink = if entry.value == 0.0 && !entry.varies { theme.muted } else { theme.ink };
    let with_digits = |digits: usize| {
        let number = if entry.value.is_nan() { String::new() } else { brief(entry.value, digits).replace('-', "−") };
        let words = Rich::plain(if entry.varies { number + "∿" } else { number });
        let text = Text::new(words, cell.center().into(), SMALL - 0.5, ink).anchored(Anchor::Middle);
        if entry.is_changed { text.bold() } else { text }
    };
    let room = cell.width() - 3.0;
    let text = Some(with_digits(3)).filter(|text| text.width() <= room).unwrap_or_else(|| with_digits(2));
    paint::text(ui.painter(), &text.fitted(room, 0.6));
}
