//! Paints a figure's shapes, rich text and faults with egui.

use std::f32::consts::FRAC_PI_2;
use std::sync::Arc;

use egui::epaint::{CircleShape, RectShape, TextShape};
use egui::text::{LayoutJob, TextFormat};
use egui::{Galley, Painter, Pos2, Response, Role, Sense, StrokeKind, Ui, WidgetInfo, vec2};

use super::convert::{color, stroke, to_egui};
use super::style::{self, LINE_HEIGHT, theme_of};
use crate::base::{Fault, Rich, TextRun};
use crate::figure::{Anchor, Color, Graphic, Text, dashes, fonts};

/// A paragraph is cut off here, so that a huge text in a file does not slow every frame.
const MOST_PARAGRAPH_LINES: usize = 200;

/// A piece of text in one font.
struct LaidOutRun {
    galley: Arc<Galley>,
    /// How far its baseline lies below that of the text, as for a subscript.
    drop: f32,
}

fn lay_out_run(painter: &Painter, text: &Text, run: &TextRun) -> LaidOutRun {
    let (scale, drop) = fonts::script_metrics(run.script);
    let font = style::font(scale * text.size, run.italic, text.bold);
    LaidOutRun { galley: painter.layout_no_wrap(run.text.clone(), font, color(text.color)), drop: drop * text.size }
}

pub(crate) fn text(painter: &Painter, text: &Text) {
    let runs: Vec<LaidOutRun> = text.words.0.iter().map(|run| lay_out_run(painter, text, run)).collect();
    let width: f32 = runs.iter().map(|run| run.galley.size().x).sum();
    let mut along = match text.anchor {
        Anchor::Start => 0.0,
        Anchor::Middle => -0.5 * width,
        Anchor::End => -width,
    };
    let angle = if text.upright { -FRAC_PI_2 } else { 0.0 };
    for LaidOutRun { galley, drop } in runs {
        let baseline = galley.rows.first().and_then(|row| row.glyphs.first()).map_or(0.0, |glyph| glyph.pos.y);
        let down = drop - baseline;
        let offset = if text.upright { vec2(down, -along) } else { vec2(along, down) };
        along += galley.size().x;
        painter.add(TextShape::new(Pos2::from(text.at) + offset, galley, color(text.color)).with_angle(angle));
    }
}

pub(crate) fn shapes(painter: &Painter, shapes: &[Graphic]) {
    for graphic in shapes {
        shape(painter, graphic);
    }
}

fn shape(painter: &Painter, graphic: &Graphic) {
    let positions = |points: &[[f32; 2]]| points.iter().map(Pos2::from).collect::<Vec<_>>();
    match graphic {
        Graphic::Line(points, line) => {
            let dashes = dashes(points, *line);
            let lines = dashes.iter().map(|dash| egui::Shape::line(positions(dash), stroke(Some(*line))));
            painter.add(egui::Shape::Vec(lines.collect()));
        }
        Graphic::Polygon(points, fill) => {
            painter.add(egui::Shape::convex_polygon(positions(points), color(*fill), egui::Stroke::NONE));
        }
        Graphic::Box { rect, rounding, fill, edge } => {
            painter.add(RectShape::new(to_egui(*rect), *rounding, color(*fill), stroke(*edge), StrokeKind::Inside));
        }
        Graphic::Dot { centre, radius, fill, edge } => {
            painter.add(CircleShape {
                center: centre.into(),
                radius: *radius,
                fill: color(*fill),
                stroke: stroke(*edge),
            });
        }
        Graphic::Text(words) => text(painter, words),
        // The window shows equations as textures.
        Graphic::Outline(..) => {}
    }
}

/// Gives painted words a name that a screen reader can find.
pub(crate) fn accessible_label(response: &Response, words: &str) {
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, words));
}

/// A paragraph with italics and subscripts.
pub(crate) fn paragraph(ui: &mut Ui, words: &Rich, size: f32, ink: Color) -> Response {
    let width = ui.available_width();
    let pitch = LINE_HEIGHT * size;
    let lines = fonts::wrap(words, size, false, width - 2.0, MOST_PARAGRAPH_LINES);
    let (rect, response) = ui.allocate_exact_size(vec2(width, lines.len() as f32 * pitch), Sense::hover());
    for (index, line) in lines.into_iter().enumerate() {
        let y = rect.top() + (index as f32 + 0.5) * pitch;
        text(ui.painter(), &Text::new(line, [rect.left(), y], size, ink));
    }
    accessible_label(&response, &words.to_string());
    response
}

/// Plain text, with a paragraph for each of its lines.
pub(crate) fn prose(ui: &mut Ui, text: &str, size: f32, ink: Color) {
    for line in text.lines() {
        paragraph(ui, &Rich::plain(line), size, ink);
    }
}

/// The message, the line at fault with the place marked, and the hint.
pub(crate) fn fault(ui: &mut Ui, fault: &Fault) {
    let theme = theme_of(ui);
    let format = |ink| TextFormat::simple(style::regular_font(style::SMALL + 0.5), color(ink));
    let mut job = LayoutJob::default();
    job.append(&fault.message, 0.0, format(theme.alarm.text));
    if let Some((heading, [before, inside, after])) = fault.quote() {
        let heading = if heading.is_empty() { String::new() } else { format!("{heading}:  ") };
        let underline = egui::Stroke::new(2.0, color(theme.alarm.text));
        job.append(&format!("\n{heading}"), 0.0, format(theme.muted));
        job.append(before.trim_start(), 0.0, format(theme.ink));
        let marked = TextFormat { underline, background: color(theme.alarm.edge), ..format(theme.ink) };
        // Where something is missing, two unbreakable spaces carry the mark.
        job.append(if inside.is_empty() { "\u{a0}\u{a0}" } else { inside }, 0.0, marked);
        job.append(after, 0.0, format(theme.ink));
    }
    if let Some(hint) = &fault.hint {
        job.append(&format!("\nHint: {hint}"), 0.0, format(theme.muted));
    }
    ui.add(egui::Label::new(job).wrap());
}

/// An item of a list in the notes: a sign in the margin, and `contents` beside it.
pub(crate) fn list_item<T>(ui: &mut Ui, sign: &str, ink: Color, contents: impl FnOnce(&mut Ui) -> T) -> T {
    let item = ui.horizontal_top(|ui| {
        let (rect, _) = ui.allocate_exact_size(vec2(9.0, LINE_HEIGHT * style::NOTES), Sense::hover());
        let sign = Text::new(Rich::plain(sign), [rect.left(), rect.center().y], style::NOTES + 1.0, ink).bold();
        text(ui.painter(), &sign);
        ui.vertical(contents).inner
    });
    item.inner
}
