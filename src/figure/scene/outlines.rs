//! The outlines of letters, bars and curves in an equation, in units of the type's size.

use ratex_font::{FontId, katex_ttf_glyph_char};
use ratex_types::path_command::PathCommand;
use resvg::tiny_skia::{self, Path, PathBuilder, Transform};
use ttf_parser::{Face, GlyphId, OutlineBuilder};

use super::fallbacks::fallbacks;
use super::fonts;

/// The box that a font draws for a character that it lacks.
const NOTDEF: GlyphId = GlyphId(0);
/// The width of a curve that is stroked and not filled.
const LINE_WIDTH: f32 = 0.04;
/// Curves are stroked finely enough to be enlarged this many times.
const ENLARGEMENT: f32 = 100.0;

struct Pen(PathBuilder);

impl OutlineBuilder for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.0.close();
    }
}

/// What a font draws for a character that it has.
enum GlyphOutline {
    Inked(Path),
    /// Nothing, as for a space.
    Blank,
}

fn glyph_outline(face: &Face<'_>, glyph: GlyphId) -> GlyphOutline {
    let mut pen = Pen(PathBuilder::new());
    face.outline_glyph(glyph, &mut pen);
    let scale = 1.0 / f32::from(face.units_per_em());
    let path = pen.0.finish().and_then(|path| path.transform(Transform::from_scale(scale, -scale)));
    path.map_or(GlyphOutline::Blank, GlyphOutline::Inked)
}

/// `None` if the face at `index` of the font file lacks the character.
fn from_file(file: &[u8], index: u32, c: char) -> Option<GlyphOutline> {
    let face = Face::parse(file, index).ok()?;
    Some(glyph_outline(&face, face.glyph_index(c)?))
}

fn from_katex_font(font: &str, code: u32) -> Option<GlyphOutline> {
    let file = ratex_katex_fonts::ttf_bytes(&format!("KaTeX_{font}.ttf"))?;
    from_file(&file, 0, katex_ttf_glyph_char(FontId::parse(font)?, code))
}

fn from_fallback_font(c: char) -> Option<GlyphOutline> {
    let (found, _) = fallbacks(&c.to_string());
    let font = found.first()?;
    from_file(&font.file, font.index, c)
}

/// A letter from the KaTeX font of this name, or else from the bundled font, or else from a fallback.
/// One that none of them has is added to `missing` and drawn as a box. `None` if it has no ink.
pub(super) fn letter(font: &str, code: u32, missing: &mut String) -> Option<Path> {
    let c = char::from_u32(code)?;
    let bundled = fonts::FILES[fonts::style(false, false)];
    let found = from_katex_font(font, code).or_else(|| from_file(bundled, 0, c)).or_else(|| from_fallback_font(c));
    let outline = match found {
        Some(outline) => outline,
        None => {
            missing.push(c);
            glyph_outline(&Face::parse(bundled, 0).ok()?, NOTDEF)
        }
    };
    match outline {
        GlyphOutline::Inked(path) => Some(path),
        GlyphOutline::Blank => None,
    }
}

/// A rectangle, such as the bar of a fraction, with its top left corner at 0.
pub(super) fn bar(width: f64, height: f64) -> Option<Path> {
    tiny_skia::Rect::from_xywh(0.0, 0.0, width as f32, height as f32).map(PathBuilder::from_rect)
}

/// A curve that RaTeX draws itself, such as a tall bracket.
pub(super) fn curve(commands: &[PathCommand], is_filled: bool) -> Option<Path> {
    let mut path = PathBuilder::new();
    for command in commands {
        match *command {
            PathCommand::MoveTo { x, y } => path.move_to(x as f32, y as f32),
            PathCommand::LineTo { x, y } => path.line_to(x as f32, y as f32),
            PathCommand::QuadTo { x1, y1, x, y } => path.quad_to(x1 as f32, y1 as f32, x as f32, y as f32),
            PathCommand::CubicTo { x1, y1, x2, y2, x, y } => {
                path.cubic_to(x1 as f32, y1 as f32, x2 as f32, y2 as f32, x as f32, y as f32);
            }
            PathCommand::Close => path.close(),
        }
    }
    let path = path.finish()?;
    if is_filled {
        return Some(path);
    }
    path.stroke(&tiny_skia::Stroke { width: LINE_WIDTH, ..Default::default() }, ENLARGEMENT)
}
