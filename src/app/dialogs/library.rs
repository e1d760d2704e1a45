//! The library: each preset with a small picture, in two parts, and a search over both.

use egui::{
    Align, Button, CursorIcon, Id, Key, Layout, Rect, Role, ScrollArea, Sense, StrokeKind, Ui, WidgetInfo, vec2,
};

use crate::app::services::{make_thumbnails, thumbnail};
use crate::app::state::Command;
use crate::app::widgets::convert::from_egui;
use crate::app::widgets::inputs::text_line;
use crate::app::widgets::paint;
use crate::app::widgets::style::{self, LINE_HEIGHT, NOTES, theme_of};
use crate::base::Rich;
use crate::figure::{Text, fonts};
use crate::scenario::{LibraryPart, Preset, presets, search_presets};
use crate::worker::Wake;

const LEAST_TILE_WIDTH: f32 = 290.0;
const TILE_HEIGHT: f32 = 68.0;
const PICTURE_WIDTH: f32 = 104.0;
const GAP: f32 = 8.0;
const MOST_TITLE_LINES: usize = 3;
/// The room that the dialog needs above and below the list.
const ROOM_AROUND_LIST: f32 = 170.0;

pub(crate) struct Library {
    part: LibraryPart,
    query: String,
    /// The preset that is on screen, if any is.
    present: Option<&'static Preset>,
}

impl Library {
    /// Opens at the part that has the preset with this title.
    pub fn new(title: &str, wake: Wake) -> Self {
        make_thumbnails(wake);
        let present = presets().iter().find(|preset| preset.title == title);
        Self { part: present.map_or(LibraryPart::FirstCourse, |preset| preset.part), query: String::new(), present }
    }

    pub(super) fn show(&mut self, ui: &mut Ui) -> Option<Command> {
        let mut answer = ui.horizontal(|ui| self.choices(ui)).inner;
        ui.add_space(4.0);

        let height = ui.ctx().content_rect().height() - ROOM_AROUND_LIST;
        let list = ScrollArea::vertical().id_salt((self.part as u8, &self.query)).auto_shrink(false);
        list.min_scrolled_height(height).max_height(height).show(ui, |ui| {
            let chosen = if self.is_searching() { self.found(ui) } else { self.groups(ui) };
            if let Some(preset) = chosen {
                answer = Some(Command::LoadPreset(preset.id));
            }
        });
        answer
    }

    fn is_searching(&self) -> bool {
        !self.query.trim().is_empty()
    }

    /// The two parts, the search box, and the button that closes. Enter opens the first that is found.
    fn choices(&mut self, ui: &mut Ui) -> Option<Command> {
        for (part, name) in [(LibraryPart::Papers, "The five papers"), (LibraryPart::FirstCourse, "A first course")] {
            let is_shown = part == self.part && !self.is_searching();
            if ui.add(Button::new(style::bold(name)).selected(is_shown)).clicked() {
                self.part = part;
                self.query.clear();
            }
        }
        let row = ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let is_closed = ui.button("Close").clicked();
            let edit = text_line(&mut self.query).id(Id::unique("preset search")).char_limit(200);
            let search =
                ui.add(edit.hint_text("Search: Holling, logistic, delay, SIR…")).accessible_name("Search the presets");
            let is_entered = search.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
            if ui.memory(|memory| memory.focused().is_none()) {
                search.request_focus();
            }
            if is_closed {
                Some(Command::CloseDialog)
            } else if is_entered && self.is_searching() {
                search_presets(&self.query).first().map(|preset| Command::LoadPreset(preset.id))
            } else {
                None
            }
        });
        row.inner
    }

    fn found(&self, ui: &mut Ui) -> Option<&'static Preset> {
        let found = search_presets(&self.query);
        if found.is_empty() {
            ui.label(style::muted(ui, "No preset has all of these words."));
        }
        self.tiles(ui, &found)
    }

    fn groups(&self, ui: &mut Ui) -> Option<&'static Preset> {
        let in_part: Vec<&Preset> = presets().iter().filter(|preset| preset.part == self.part).collect();
        let mut clicked = None;
        for group in in_part.chunk_by(|a, b| a.group == b.group) {
            ui.add_space(4.0);
            ui.label(style::bold(&group[0].group));
            clicked = self.tiles(ui, group).or(clicked);
        }
        clicked
    }

    /// Returns the preset that was clicked.
    fn tiles(&self, ui: &mut Ui, presets: &[&'static Preset]) -> Option<&'static Preset> {
        let room = ui.available_width() - GAP;
        let columns = (room / LEAST_TILE_WIDTH).max(1.0).floor();
        let width = (room + GAP) / columns - GAP;
        let mut clicked = None;
        for row in presets.chunks(columns as usize) {
            ui.horizontal(|ui| {
                ui.spacing_mut().item_spacing.x = GAP;
                for &preset in row {
                    if self.tile(ui, preset, width) {
                        clicked = Some(preset);
                    }
                }
            });
        }
        clicked
    }

    /// Returns whether it was clicked.
    fn tile(&self, ui: &mut Ui, preset: &Preset, width: f32) -> bool {
        let theme = theme_of(ui);
        let is_present = self.present.is_some_and(|present| present.id == preset.id);
        let (rect, response) = ui.allocate_exact_size(vec2(width, TILE_HEIGHT), Sense::click());
        response.widget_info(|| WidgetInfo::selected(Role::Button, true, is_present, &preset.title));
        if response.gained_focus() {
            response.scroll_to_me(None);
        }
        if ui.is_rect_visible(rect) {
            let look = ui.style().interact_selectable(&response, is_present);
            ui.painter().rect(rect, 7.0, look.weak_bg_fill, look.bg_stroke, StrokeKind::Inside);
            let picture = Rect::from_min_size(rect.min, vec2(PICTURE_WIDTH, TILE_HEIGHT)).shrink(GAP);
            if let Some(thumbnail) = thumbnail(preset) {
                paint::shapes(ui.painter(), &thumbnail.draw(from_egui(picture), theme));
                let image = ui.interact(picture, response.id.with("picture"), Sense::hover());
                paint::accessible_label(&image, &format!("Picture of {}", preset.id));
            }

            let left = picture.right() + 1.5 * GAP;
            let lines =
                fonts::wrap(&Rich::plain(&preset.title), NOTES, false, rect.right() - GAP - left, MOST_TITLE_LINES);
            let pitch = LINE_HEIGHT * NOTES;
            let top = rect.center().y - 0.5 * pitch * (lines.len() as f32 - 1.0);
            for (index, line) in lines.into_iter().enumerate() {
                paint::text(ui.painter(), &Text::new(line, [left, top + index as f32 * pitch], NOTES, theme.ink));
            }
        }
        let tooltip = format!("{}\n\n{}, {}", preset.notes, preset.group, preset.id);
        response.on_hover_cursor(CursorIcon::PointingHand).on_hover_text(tooltip).clicked()
    }
}
