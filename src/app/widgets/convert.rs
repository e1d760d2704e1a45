//! Converts between the types of `figure` and those of egui.

use egui::Color32;

use crate::figure::{Color, Rect, Stroke};

pub(crate) fn color(Color([r, g, b, a]): Color) -> Color32 {
    Color32::from_rgba_unmultiplied(r, g, b, a)
}

pub(crate) fn to_egui(rect: Rect) -> egui::Rect {
    egui::Rect::from_x_y_ranges(rect.left..=rect.right, rect.top..=rect.bottom)
}

pub(crate) fn from_egui(rect: egui::Rect) -> Rect {
    Rect::new(rect.min.into(), rect.size().into())
}

pub(super) fn stroke(stroke: Option<Stroke>) -> egui::Stroke {
    stroke.map_or(egui::Stroke::NONE, |stroke| egui::Stroke::new(stroke.width, color(stroke.color)))
}
