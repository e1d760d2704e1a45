//! The bundled fonts, and how wide text is in them.

use std::sync::LazyLock;

use ttf_parser::Face;

use crate::base::{Rich, Script, TextRun};

pub(crate) const FAMILY: &str = "DejaVu Sans";

/// In the order of [`style`].
pub(crate) static FILES: [&[u8]; 4] = [
    include_bytes!("../../../assets/fonts/DejaVuSans.ttf"),
    include_bytes!("../../../assets/fonts/DejaVuSans-Oblique.ttf"),
    include_bytes!("../../../assets/fonts/DejaVuSans-Bold.ttf"),
    include_bytes!("../../../assets/fonts/DejaVuSans-BoldOblique.ttf"),
];

static FACES: LazyLock<[Option<Face<'static>>; 4]> = LazyLock::new(|| FILES.map(|file| Face::parse(file, 0).ok()));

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

fn advance(c: char, italic: bool, bold: bool) -> Option<f32> {
    let face = FACES[style(italic, bold)].as_ref()?;
    Some(f32::from(face.glyph_hor_advance(face.glyph_index(c)?)?) / f32::from(face.units_per_em()))
}

pub(crate) fn lacks(c: char) -> bool {
    advance(c, false, false).is_none()
}

fn char_width(c: char, run: &TextRun, size: f32, bold: bool) -> f32 {
    advance(c, run.italic, bold).unwrap_or(1.0) * size * script_metrics(run.script).0
}

pub(crate) fn width(words: &Rich, size: f32, bold: bool) -> f32 {
    words.0.iter().flat_map(|run| run.text.chars().map(move |c| char_width(c, run, size, bold))).sum()
}

/// Breaks text at spaces into at most `most` lines. If more is left, the last ends in "…".
pub(crate) fn wrap(words: &Rich, size: f32, bold: bool, room: f32, most: usize) -> Vec<Rich> {
    let letters: Vec<(char, &TextRun)> =
        words.0.iter().flat_map(|run| run.text.chars().map(move |c| (c, run))).collect();
    let set = |letters: &[(char, &TextRun)]| {
        letters.iter().fold(Rich::default(), |line, (c, run)| line + &Rich::styled(*c, run.italic, run.script))
    };
    let (mut rest, mut lines) = (&letters[..], Vec::new());
    while !rest.is_empty() {
        let fitting = |room: f32| {
            let widths = rest
                .iter()
                .scan(0.0, |used, (c, run)| Some(*used + char_width(*c, run, size, bold)).inspect(|w| *used = *w));
            widths.take_while(|used| *used <= room).count().max(1)
        };
        let count = fitting(room);
        if count == rest.len() {
            lines.push(set(rest));
            break;
        }
        if lines.len() + 1 >= most {
            lines.push(set(&rest[..fitting(room - size)]) + "…");
            break;
        }
        // A list of conditions breaks between two of them, if that leaves the line half full.
        let between =
            rest[..=count].windows(2).rposition(|pair| (pair[0].0, pair[1].0) == (';', ' ')).filter(|i| 2 * i > count);
        let space = between
            .map(|i| i + 1)
            .or_else(|| rest[..=count].iter().rposition(|(c, _)| *c == ' '))
            .filter(|space| *space > 0);
        lines.push(set(&rest[..space.unwrap_or(count)]));
        rest = &rest[space.map_or(count, |space| space + 1)..];
    }
    lines
}
