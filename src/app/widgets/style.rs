//! The window's look: fonts, spacing and colours.

use std::sync::Arc;

use egui::epaint::text::{FontInsert, FontPriority, InsertFontFamily};
use egui::style::WidgetVisuals;
use egui::{Color32, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, Margin, RichText};
use egui::{Shadow, Stroke, Style, TextStyle, Ui, Visuals, vec2};

use super::convert::color;
use crate::figure::{Fallback, Theme, fonts};

/// Sizes of type, in points.
pub(crate) const BODY: f32 = 13.5;
pub(crate) const SMALL: f32 = 12.5;
/// The running text of the notes panel.
pub(crate) const NOTES: f32 = 13.0;
/// From one line of a paragraph to the next, in units of the type's size.
pub(crate) const LINE_HEIGHT: f32 = 1.35;

/// The names of the bundled fonts, in the order of [`fonts::FILES`].
const FAMILIES: [&str; 4] = ["regular", "oblique", "bold", "bold oblique"];

pub(crate) fn font(size: f32, italic: bool, bold: bool) -> FontId {
    FontId::new(size, FontFamily::Name(FAMILIES[fonts::style(italic, bold)].into()))
}

pub(crate) fn regular_font(size: f32) -> FontId {
    font(size, false, false)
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

pub(crate) fn set_theme(context: &egui::Context, theme: &Theme) {
    context.set_theme(if theme.is_dark { egui::Theme::Dark } else { egui::Theme::Light });
}

/// Gives egui the bundled fonts, and a style for each theme.
pub(crate) fn install(context: &egui::Context) {
    let [regular, ..] = FAMILIES;
    let chinese = "Chinese";
    let mut definitions = FontDefinitions::empty();
    definitions.font_data.insert(chinese.into(), Arc::new(FontData::from_static(fonts::CHINESE)));
    for (name, file) in FAMILIES.into_iter().zip(fonts::FILES) {
        definitions.font_data.insert(name.into(), Arc::new(FontData::from_static(file)));
        definitions.families.insert(FontFamily::Name(name.into()), vec![name.into(), regular.into(), chinese.into()]);
    }
    for family in [FontFamily::Proportional, FontFamily::Monospace] {
        definitions.families.insert(family, vec![regular.into(), chinese.into()]);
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
    let paper = color(theme.paper);
    let panel = color(theme.panel);
    let ink = color(theme.ink);
    let edge = color(theme.edge);
    let accent = color(theme.accent);
    let touched = paper.lerp_to_gamma(accent, 0.12);

    let dress = |widget: &mut WidgetVisuals, fill: Color32, outline: Color32| {
        widget.bg_fill = fill;
        widget.weak_bg_fill = fill;
        widget.bg_stroke = Stroke::new(1.0, outline);
        widget.fg_stroke = Stroke::new(1.3, ink);
        widget.corner_radius = CornerRadius::same(5);
        widget.expansion = 0.0;
    };
    dress(&mut visuals.widgets.noninteractive, panel, edge);
    dress(&mut visuals.widgets.inactive, paper, edge);
    dress(&mut visuals.widgets.hovered, touched, color(theme.axis));
    dress(&mut visuals.widgets.active, touched, accent);
    dress(&mut visuals.widgets.open, touched, edge);

    visuals.panel_fill = panel;
    visuals.window_fill = paper;
    visuals.extreme_bg_color = paper;
    visuals.selection.bg_fill = paper.lerp_to_gamma(accent, 0.25);
    visuals.selection.stroke = Stroke::new(1.0, ink);
    visuals.weak_text_color = Some(color(theme.muted));
    visuals.window_stroke = Stroke::new(1.0, edge);
    visuals.popup_shadow = Shadow { offset: [0, 4], blur: 16, spread: 0, color: Color32::from_black_alpha(40) };
    visuals.indent_has_left_vline = false;
    // A blinking cursor would keep the window awake.
    visuals.text_cursor.blink = false;
    visuals
}

/// Adds a font of the system, for characters that the bundled fonts lack.
pub(crate) fn add_fallback_font(context: &egui::Context, font: &Fallback) {
    let named = FAMILIES.map(|name| FontFamily::Name(name.into()));
    let families = named.into_iter().chain([FontFamily::Proportional, FontFamily::Monospace]);
    let families = families.map(|family| InsertFontFamily { family, priority: FontPriority::Lowest }).collect();
    let name = format!("{:p} {}", Arc::as_ptr(&font.file), font.index);
    context.add_font(FontInsert::new(&name, FontData::from_blob(font.file.clone(), font.index), families));
}
