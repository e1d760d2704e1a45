//! Colours the model's text for the editor, and marks the place of its fault.

use std::ops::Range;

use egui::Stroke;
use egui::text::{LayoutJob, TextFormat};

use crate::app::widgets::convert::color;
use crate::app::widgets::style;
use crate::base::Span;
use crate::figure::Theme;
use crate::language::{Ink, highlight};

/// A text of more bytes is shown without colours, to keep typing quick.
const LONGEST_COLOURED: usize = 100_000;

#[derive(Clone, Copy, PartialEq)]
struct CharacterStyle {
    ink: Option<Ink>,
    is_at_fault: bool,
}

pub(super) fn layout_job(text: &str, fault: Option<Span>, theme: &Theme) -> LayoutJob {
    let inks = ink_of_each_byte(text);
    let marked = fault.map_or(0..0, |span| marked_bytes(text, span));
    let style_at = |byte: usize| CharacterStyle { ink: inks[byte], is_at_fault: marked.contains(&byte) };

    let mut job = LayoutJob::default();
    let mut run_start = 0;
    for (byte, character) in text.char_indices() {
        let end = byte + character.len_utf8();
        if end == text.len() || style_at(end) != style_at(byte) {
            job.append(&text[run_start..end], 0.0, format(style_at(byte), theme));
            run_start = end;
        }
    }
    job
}

fn ink_of_each_byte(text: &str) -> Vec<Option<Ink>> {
    let mut inks = vec![None; text.len()];
    if text.len() > LONGEST_COLOURED {
        return inks;
    }
    let mut line_start = 0;
    for line in text.split_inclusive('\n') {
        for (span, ink) in highlight(line.trim_end()) {
            inks[line_start + span.start..line_start + span.end].fill(Some(ink));
        }
        line_start += line.len();
    }
    inks
}

/// An empty span stands for something missing, which is marked on the letter before it.
fn marked_bytes(text: &str, span: Span) -> Range<usize> {
    let start = span.start.min(span.end.saturating_sub(1));
    text.floor_char_boundary(start)..span.end.max(1)
}

fn format(CharacterStyle { ink, is_at_fault }: CharacterStyle, theme: &Theme) -> TextFormat {
    let shade = match ink {
        None => theme.ink,
        Some(Ink::Keyword) => theme.dies_out.text,
        Some(Ink::Function) => theme.series(0),
        Some(Ink::Number) => theme.persists.text,
        Some(Ink::Text) => theme.coefficient(2),
        Some(Ink::Comment) => theme.muted,
    };
    let is_italic = ink == Some(Ink::Comment);
    let is_bold = ink == Some(Ink::Keyword);
    let mut format = TextFormat::simple(style::font(style::BODY, is_italic, is_bold), color(shade));
    format.line_height = Some(1.45 * style::BODY);
    if is_at_fault {
        format.underline = Stroke::new(2.0, color(theme.alarm.text));
        format.background = color(theme.alarm.edge);
    }
    format
}
