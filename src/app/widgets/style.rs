//! The window's look: fonts, spacing and colours.

use std::sync::Arc;

use egui::epaint::text::{FontInsert, FontPriority, InsertFontFamily};
use egui::{Color32, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, Frame, Margin, RichText, ScrollArea};
use egui::{Shadow, Stroke, Style, TextStyle, Ui, Visuals, vec2};

use super::paint::color;
use crate::figure::{Fallback, Theme, fonts};

pub(crate) const BODY: f32 = 13.5;
pub(crate) const SMALL: f32 = 12.5;
const FAMILIES: [&str; 4] = ["regular", "oblique", "bold", "bold oblique"];

pub(crate) fn font(size: f32, italic: bool, bold: bool) -> FontId {
    FontId::new(size, FontFamily::Name(FAMILIES[fonts::style(italic, bold)].into()))
}

pub(crate) fn theme_of(ui: &Ui) -> &'static Theme {
    if ui.visuals().dark_mode { &Theme::DARK } else { &Theme::LIGHT }
}

pub(crate) fn bold(text: impl Into<String>) -> RichText {
    RichText::new(text).font(font(BODY + 0.5, false, true))
}

pub(crate) fn muted(ui: &Ui, text: impl Into<String>) -> RichText {
    RichText::new(text).size(SMALL).color(color(theme_of(ui).muted))
}

pub(crate) fn choose(context: &egui::Context, theme: &Theme) {
    context.set_theme(if theme.is_dark { egui::Theme::Dark } else { egui::Theme::Light });
}

pub(crate) fn install(context: &egui::Context) {
    let mut definitions = FontDefinitions::empty();
    for (name, file) in FAMILIES.into_iter().zip(fonts::FILES) {
        definitions.font_data.insert(name.into(), Arc::new(FontData::from_static(file)));
        definitions.families.insert(FontFamily::Name(name.into()), vec![name.into(), FAMILIES[0].into()]);
    }
    for family in [FontFamily::Proportional, FontFamily::Monospace] {
        definitions.families.insert(family, vec![FAMILIES[0].into()]);
    }
    context.set_fonts(definitions);
    context.set_style_of(egui::Theme::Light, style(&Theme::LIGHT));
    context.set_style_of(egui::Theme::Dark, style(&Theme::DARK));
    context.options_mut(|options| options.zoom_with_keyboard = false);
}

fn style(theme: &Theme) -> Style {
    let mut style = Style { visuals: visuals(theme), ..Style::default() };
    for (kind, font) in &mut style.text_styles {
        font.size = if *kind == TextStyle::Small { SMALL } else { BODY };
    }
    style.spacing.item_spacing = vec2(8.0, 5.0);
    style.spacing.button_padding = vec2(10.0, 4.0);
    style.spacing.menu_margin = Margin::same(8);
    style.spacing.window_margin = Margin::same(18);
    style.spacing.interact_size.y = 20.0;
    // A bar that is always seen tells that there is more below.
    style.spacing.scroll.dormant_handle_opacity = 0.35;
    style.spacing.scroll.floating_width = 5.0;
    style.interaction.selectable_labels = false;
    style
}

fn visuals(theme: &Theme) -> Visuals {
    let mut visuals = if theme.is_dark { Visuals::dark() } else { Visuals::light() };
    let [paper, panel, ink, edge, accent] = [theme.paper, theme.panel, theme.ink, theme.edge, theme.accent].map(color);
    let touched = paper.lerp_to_gamma(accent, 0.12);
    let widgets = &mut visuals.widgets;
    for (widget, fill, outline) in [
        (&mut widgets.noninteractive, panel, edge),
        (&mut widgets.inactive, paper, edge),
        (&mut widgets.hovered, touched, color(theme.axis)),
        (&mut widgets.active, touched, accent),
        (&mut widgets.open, touched, edge),
    ] {
        (widget.bg_fill, widget.weak_bg_fill, widget.expansion) = (fill, fill, 0.0);
        (widget.bg_stroke, widget.fg_stroke) = (Stroke::new(1.0, outline), Stroke::new(1.3, ink));
        widget.corner_radius = CornerRadius::same(5);
    }
    (visuals.panel_fill, visuals.window_fill, visuals.extreme_bg_color) = (panel, paper, paper);
    (visuals.selection.bg_fill, visuals.selection.stroke) = (paper.lerp_to_gamma(accent, 0.25), Stroke::new(1.0, ink));
    visuals.weak_text_color = Some(color(theme.muted));
    visuals.window_stroke = Stroke::new(1.0, edge);
    visuals.popup_shadow = Shadow { offset: [0, 4], blur: 16, spread: 0, color: Color32::from_black_alpha(40) };
    visuals.indent_has_left_vline = false;
    // A blinking cursor would keep the window awake.
    visuals.text_cursor.blink = false;
    visuals
}

/// The body of a side panel.
pub(crate) fn scrolling(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    ScrollArea::vertical()
        .auto_shrink(false)
        .show(ui, |ui| Frame::new().inner_margin(Margin::symmetric(14, 10)).show(ui, contents));
}

/// Words that can be clicked, with no frame until they are pointed at.
pub(crate) fn quiet_button<'a>(text: RichText) -> egui::Button<'a> {
    egui::Button::new(text).frame_when_inactive(false)
}

/// A heading that opens and closes. Returns whether it is open.
pub(crate) fn fold(
    ui: &mut Ui,
    id: egui::Id,
    name: &str,
    words: impl Fn(&Ui, String) -> RichText,
    starts_open: bool,
) -> bool {
    let is_open = ui.data(|data| data.get_temp(id)).unwrap_or(starts_open);
    let text = words(ui, if is_open { "▾ " } else { "▸ " }.to_owned());
    let response = ui.add(egui::Button::new(text).frame(false).truncate()).accessible_name(name);
    if response.on_hover_cursor(egui::CursorIcon::PointingHand).clicked() {
        ui.data_mut(|data| data.insert_temp(id, !is_open));
    }
    is_open
}

/// A section of a side panel that folds away.
pub(crate) fn section(ui: &mut Ui, name: &str, suffix: &str, starts_open: bool) -> bool {
    ui.add_space(7.0);
    fold(ui, egui::Id::unique(("section", name)), name, |_, arrow| bold(format!("{arrow}{name}{suffix}")), starts_open)
}

/// A box to tick that puts `item` at the end of `chosen`. The last one cannot be taken out.
pub(crate) fn choose_some<T: PartialEq>(ui: &mut Ui, chosen: &mut Vec<T>, item: T, words: &str, name: &str) {
    let mut is_chosen = chosen.contains(&item);
    match ui.checkbox(&mut is_chosen, words).accessible_name(name).changed() {
        true if is_chosen => chosen.push(item),
        true if chosen.len() > 1 => chosen.retain(|other| *other != item),
        _ => {}
    }
}

/// For characters that the bundled fonts lack.
pub(crate) fn add_fallback(context: &egui::Context, font: &Fallback) {
    let named = FAMILIES.map(|name| FontFamily::Name(name.into()));
    let families = named.into_iter().chain([FontFamily::Proportional, FontFamily::Monospace]);
    let families = families.map(|family| InsertFontFamily { family, priority: FontPriority::Lowest }).collect();
    let name = format!("{:p} {}", Arc::as_ptr(&font.file), font.index);
    context.add_font(FontInsert::new(&name, FontData::from_blob(font.file.clone(), font.index), families));
}
