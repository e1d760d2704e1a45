//! Paints a figure's shapes, rich text and faults with egui.

use egui::epaint::{CircleShape, RectShape, TextShape};
use egui::text::{LayoutJob, TextFormat};
use egui::{Color32, Painter, Pos2, Response, Role, Sense, StrokeKind, Ui, WidgetInfo, vec2};

use super::style;
use super::style::theme_of;
use crate::base::{Fault, Rich};
use crate::figure::{Anchor, Color, Graphic, Rect, Stroke, Text, dashes, fonts};

pub(crate) fn color(Color([r, g, b, a]): Color) -> Color32 {
    Color32::from_rgba_unmultiplied(r, g, b, a)
}

pub(crate) fn to_egui(rect: Rect) -> egui::Rect {
    egui::Rect::from_x_y_ranges(rect.left..=rect.right, rect.top..=rect.bottom)
}

pub(crate) fn from_egui(rect: egui::Rect) -> Rect {
    Rect::new(rect.min.into(), rect.size().into())
}

fn stroke(stroke: Option<Stroke>) -> egui::Stroke {
    stroke.map_or(egui::Stroke::NONE, |stroke| egui::Stroke::new(stroke.width, color(stroke.color)))
}

pub(crate) fn text(painter: &Painter, text: &Text) {
    let lay_out = |run: &crate::base::TextRun| {
        let (scale, drop) = fonts::script_metrics(run.script);
        let font = style::font(scale * text.size, run.italic, text.bold);
        (painter.layout_no_wrap(run.text.clone(), font, color(text.color)), drop * text.size)
    };
    let runs: Vec<_> = text.words.0.iter().map(lay_out).collect();
    let width: f32 = runs.iter().map(|(galley, _)| galley.size().x).sum();
    let mut along = match text.anchor {
        Anchor::Start => 0.0,
        Anchor::Middle => -0.5 * width,
        Anchor::End => -width,
    };
    for (galley, drop) in runs {
        let baseline = galley.rows.first().and_then(|row| row.glyphs.first()).map_or(0.0, |glyph| glyph.pos.y);
        let (down, advance) = (drop - baseline, galley.size().x);
        let (offset, angle) =
            if text.upright { (vec2(down, -along), -std::f32::consts::FRAC_PI_2) } else { (vec2(along, down), 0.0) };
        painter.add(TextShape::new(Pos2::from(text.at) + offset, galley, color(text.color)).with_angle(angle));
        along += advance;
    }
}

pub(crate) fn shapes(painter: &Painter, shapes: &[Graphic]) {
    let positions = |points: &[[f32; 2]]| points.iter().map(Pos2::from).collect::<Vec<_>>();
    for shape in shapes {
        painter.add(match shape {
            Graphic::Line(points, line) => egui::Shape::Vec(
                dashes(points, *line)
                    .iter()
                    .map(|dash| egui::Shape::line(positions(dash), stroke(Some(*line))))
                    .collect(),
            ),
            Graphic::Polygon(points, fill) => {
                egui::Shape::convex_polygon(positions(points), color(*fill), egui::Stroke::NONE)
            }
            Graphic::Box { rect, rounding, fill, edge } => {
                RectShape::new(to_egui(*rect), *rounding, color(*fill), stroke(*edge), StrokeKind::Inside).into()
            }
            Graphic::Dot { centre, radius, fill, edge } => {
                CircleShape { center: centre.into(), radius: *radius, fill: color(*fill), stroke: stroke(*edge) }.into()
            }
            Graphic::Text(words) => {
                text(painter, words);
                continue;
            }
            // The window shows equations as textures.
            Graphic::Outline(..) => continue,
        });
    }
}

/// Gives painted words a name that a screen reader can find.
pub(crate) fn name(response: &Response, words: &str) {
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, words));
}

/// A paragraph with italics and subscripts.
pub(crate) fn paragraph(ui: &mut Ui, words: &Rich, size: f32, ink: Color) -> Response {
    let (room, pitch) = (ui.available_width(), 1.35 * size);
    let lines = fonts::wrap(words, size, false, room - 2.0, 200);
    let (rect, response) = ui.allocate_exact_size(vec2(room, lines.len() as f32 * pitch), Sense::hover());
    for (index, line) in lines.into_iter().enumerate() {
        text(ui.painter(), &Text::new(line, [rect.left(), rect.top() + (index as f32 + 0.5) * pitch], size, ink));
    }
    name(&response, &words.to_string());
    response
}

/// The message, the line at fault with the place marked, and the hint.
pub(crate) fn fault(ui: &mut Ui, fault: &Fault) {
    let theme = theme_of(ui);
    let format = |ink| TextFormat::simple(style::font(style::SMALL + 0.5, false, false), color(ink));
    let mut job = LayoutJob::default();
    job.append(&fault.message, 0.0, format(theme.alarm.text));
    if let Some((heading, [before, inside, after])) = fault.quote() {
        let heading = if heading.is_empty() { String::new() } else { format!("{heading}:  ") };
        let underline = egui::Stroke::new(2.0, color(theme.alarm.text));
        job.append(&format!("\n{heading}"), 0.0, format(theme.muted));
        job.append(before.trim_start(), 0.0, format(theme.ink));
        let marked = TextFormat { underline, background: color(theme.alarm.edge), ..format(theme.ink) };
        job.append(if inside.is_empty() { "\u{a0}\u{a0}" } else { inside }, 0.0, marked);
        job.append(after, 0.0, format(theme.ink));
    }
    if let Some(hint) = &fault.hint {
        job.append(&format!("\nHint: {hint}"), 0.0, format(theme.muted));
    }
    ui.add(egui::Label::new(job).wrap());
}

/// Plain text, with a paragraph for each of its lines.
pub(crate) fn prose(ui: &mut Ui, text: &str, size: f32, ink: Color) {
    text.lines().for_each(|line| drop(paragraph(ui, &Rich::plain(line), size, ink)));
}
