//! The bundled fonts, and how wide text is in them.

use std::sync::LazyLock;

use ttf_parser::Face;
use unicode_width::UnicodeWidthChar;

use crate::base::{Rich, Script, TextRun};

pub(crate) const FAMILY: &str = "DejaVu Sans";

/// The font files, in the order of [`style`].
pub(crate) static FILES: [&[u8]; 4] = [
    include_bytes!("../../../assets/fonts/DejaVuSans.ttf"),
    include_bytes!("../../../assets/fonts/DejaVuSans-Oblique.ttf"),
    include_bytes!("../../../assets/fonts/DejaVuSans-Bold.ttf"),
    include_bytes!("../../../assets/fonts/DejaVuSans-BoldOblique.ttf"),
];

/// The Chinese characters of GB 2312, which all text falls back to.
pub(crate) static CHINESE: &[u8] = include_bytes!("../../../assets/fonts/WenQuanYiMicroHei-GB2312.ttf");
pub(super) const CHINESE_FAMILY: &str = "WenQuanYi Micro Hei";

static FACES: LazyLock<[Option<Face<'static>>; 4]> = LazyLock::new(|| FILES.map(|file| Face::parse(file, 0).ok()));

/// The index of a style in [`FILES`].
pub(crate) fn style(italic: bool, bold: bool) -> usize {
    usize::from(italic) + 2 * usize::from(bold)
}

/// The size of a script's letters, and how far they drop, in units of the text's size.
pub(crate) fn script_metrics(script: Script) -> (f32, f32) {
    match script {
        Script::Level => (1.0, 0.0),
        Script::Sub => (0.74, 0.22),
        Script::Super => (0.74, -0.38),
    }
}

/// The width of a character in units of the type's size, if the bundled font has it.
fn advance(c: char, italic: bool, bold: bool) -> Option<f32> {
    let face = FACES[style(italic, bold)].as_ref()?;
    let advance = face.glyph_hor_advance(face.glyph_index(c)?)?;
    Some(f32::from(advance) / f32::from(face.units_per_em()))
}

/// Whether [`FAMILY`] lacks a character.
pub(crate) fn lacks(c: char) -> bool {
    advance(c, false, false).is_none()
}

/// One character of a text, with the run that gives it its style.
#[derive(Clone, Copy)]
struct Letter<'a> {
    character: char,
    run: &'a TextRun,
}

impl Letter<'_> {
    /// A character from a fallback font is taken to be square.
    fn width(self, size: f32, bold: bool) -> f32 {
        let (scale, _) = script_metrics(self.run.script);
        advance(self.character, self.run.italic, bold).unwrap_or(1.0) * size * scale
    }
}

fn letters(words: &Rich) -> impl Iterator<Item = Letter<'_>> {
    words.0.iter().flat_map(|run| run.text.chars().map(move |character| Letter { character, run }))
}

fn joined(letters: &[Letter<'_>]) -> Rich {
    let mut line = Rich::default();
    for letter in letters {
        line = line + &Rich::styled(letter.character, letter.run.italic, letter.run.script);
    }
    line
}

pub(crate) fn width(words: &Rich, size: f32, bold: bool) -> f32 {
    letters(words).map(|letter| letter.width(size, bold)).sum()
}

/// How many of the first letters fit in `room`. At least one is taken, so that wrapping always ends.
fn count_fitting(letters: &[Letter<'_>], size: f32, bold: bool, room: f32) -> usize {
    let right_edges = letters.iter().scan(0.0, |used, letter| {
        *used += letter.width(size, bold);
        Some(*used)
    });
    right_edges.take_while(|edge| *edge <= room).count().max(1)
}

/// The index of the space at which to break a line that has room for `count` of `letters`.
fn break_point(letters: &[Letter<'_>], count: usize) -> Option<usize> {
    let candidates = &letters[..=count];
    // A list of conditions breaks between two of them, if that leaves the line half full.
    let semicolon = candidates.windows(2).rposition(|pair| pair[0].character == ';' && pair[1].character == ' ');
    match semicolon {
        Some(index) if 2 * index > count => Some(index + 1),
        _ => candidates.iter().rposition(|letter| letter.character == ' ').filter(|index| *index > 0),
    }
}

/// Breaks text at spaces into at most `most` lines. If more is left, the last ends in "…".
pub(crate) fn wrap(words: &Rich, size: f32, bold: bool, room: f32, most: usize) -> Vec<Rich> {
    let letters: Vec<Letter<'_>> = letters(words).collect();
    let mut rest = &letters[..];
    let mut lines = Vec::new();
    while !rest.is_empty() {
        let count = count_fitting(rest, size, bold, room);
        if count == rest.len() {
            lines.push(joined(rest));
            break;
        }
        if lines.len() + 1 >= most {
            let before_ellipsis = count_fitting(rest, size, bold, room - size);
            lines.push(joined(&rest[..before_ellipsis]) + "…");
            break;
        }
        // Chinese has no spaces, and breaks between any two characters.
        let is_within_chinese = rest[count - 1..=count].iter().all(|letter| letter.character.width() == Some(2));
        if let Some(space) = break_point(rest, count).filter(|_| !is_within_chinese) {
            lines.push(joined(&rest[..space]));
            rest = &rest[space + 1..];
        } else {
            lines.push(joined(&rest[..count]));
            rest = &rest[count..];
        }
    }
    lines
}
