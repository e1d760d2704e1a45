//! Equations as outlines, laid out by RaTeX and broken into lines.

use ratex_font::{FontId, katex_ttf_glyph_char};
use ratex_layout::{LayoutOptions, layout, to_display_list};
use ratex_types::display_item::DisplayItem;
use ratex_types::path_command::PathCommand;
use resvg::tiny_skia::{self, Path, PathBuilder, Transform};
use ttf_parser::{Face, OutlineBuilder};

use crate::figure::Point;
use crate::figure::fallbacks;
use crate::figure::fonts;
use crate::model::Equation;

/// The most characters of LaTeX in an equation that is set.
const LONGEST: usize = 20_000;
/// Of the lines after the first, and between two lines, in units of the type's size.
const INDENT: f32 = 0.9;
const LEADING: f32 = 0.35;

/// An outline, and the parameter whose symbol it is part of.
pub(crate) type Glyph = (Path, Option<usize>);

/// What stays on one line. Lengths are in units of the type's size, from the start of the baseline.
#[derive(Clone, Debug, Default)]
struct Piece {
    glyphs: Vec<Glyph>,
    width: f32,
    ascent: f32,
    descent: f32,
}

/// An equation's terms, each as its factors.
#[derive(Clone, Debug)]
pub(crate) struct Typeset {
    terms: Vec<Vec<Piece>>,
    /// The characters that no font has. Each is drawn as a box.
    pub missing: String,
}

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

/// `None` if the font lacks the character, and inside that, if it has no ink. No character gives the font's box.
fn outline(font: &[u8], index: u32, c: Option<char>) -> Option<Option<Path>> {
    let (face, mut pen) = (Face::parse(font, index).ok()?, Pen(PathBuilder::new()));
    face.outline_glyph(c.map_or(Some(Default::default()), |c| face.glyph_index(c))?, &mut pen);
    let scale = 1.0 / f32::from(face.units_per_em());
    Some(pen.0.finish().and_then(|path| path.transform(Transform::from_scale(scale, -scale))))
}

fn letter(font: &str, code: u32, missing: &mut String) -> Option<Path> {
    let c = char::from_u32(code)?;
    let own = || {
        let file = ratex_katex_fonts::ttf_bytes(&format!("KaTeX_{font}.ttf"))?;
        outline(&file, 0, Some(katex_ttf_glyph_char(FontId::parse(font)?, code)))
    };
    let foreign = || fallbacks(&c.to_string()).0.first().and_then(|font| outline(&font.file, font.index, Some(c)));
    own().or_else(|| outline(fonts::FILES[0], 0, Some(c))).or_else(foreign).unwrap_or_else(|| {
        missing.push(c);
        outline(fonts::FILES[0], 0, None)?
    })
}

fn drawn(commands: &[PathCommand], is_filled: bool) -> Option<Path> {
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
    let line = tiny_skia::Stroke { width: 0.04, ..Default::default() };
    path.finish().and_then(|path| if is_filled { Some(path) } else { path.stroke(&line, 100.0) })
}

fn piece(latex: &str, missing: &mut String) -> Option<Piece> {
    let list = to_display_list(&layout(&ratex_parser::parser::parse(latex).ok()?, &LayoutOptions::default()));
    let bar = |width: f64, height: f64| {
        tiny_skia::Rect::from_xywh(0.0, 0.0, width as f32, height as f32).map(PathBuilder::from_rect)
    };
    let glyph = |item: &DisplayItem| {
        let (path, x, y, scale, color) = match item {
            DisplayItem::GlyphPath { x, y, scale, font, char_code, color } => {
                (letter(font, *char_code, missing), x, *y, *scale, color)
            }
            DisplayItem::Line { x, y, width, thickness, color, .. } => {
                (bar(*width, *thickness), x, y - 0.5 * thickness, 1.0, color)
            }
            DisplayItem::Rect { x, y, width, height, color } => (bar(*width, *height), x, *y, 1.0, color),
            DisplayItem::Path { x, y, commands, fill, color } => (drawn(commands, *fill), x, *y, 1.0, color),
        };
        let tag =
            [color.r, color.g, color.b].into_iter().fold(0, |tag, part| 256 * tag + (255.0 * part).round() as usize);
        let place =
            Transform::from_scale(scale as f32, scale as f32).post_translate(*x as f32, (y - list.height) as f32);
        Some((path?.transform(place)?, tag.checked_sub(1)))
    };
    let glyphs = list.items.iter().filter_map(glyph).collect();
    Some(Piece { glyphs, width: list.width as f32, ascent: list.height as f32, descent: list.depth as f32 })
}

impl Typeset {
    /// `None` if it is too long or too deep to be set.
    pub fn new(equation: &Equation) -> Option<Self> {
        if equation.terms.iter().flatten().map(String::len).sum::<usize>() > LONGEST {
            return None;
        }
        let mut missing = String::new();
        let terms =
            equation.terms.iter().map(|factors| factors.iter().map(|latex| piece(latex, &mut missing)).collect());
        Some(Self { terms: terms.collect::<Option<_>>()?, missing })
    }

    /// The outlines at the type size `em`, from the corner at 0, and the size that they take. Lines break
    /// between terms if that is enough, and else between factors. What is still too wide is set smaller.
    pub fn lay_out(&self, room: f32, em: f32) -> (Vec<Glyph>, Point) {
        let widest = self.terms.iter().flatten().map(|piece| piece.width).fold(0.0, f32::max);
        let em = em.min(room / (widest + INDENT));
        let (room, mut lines, mut x) = (room / em + 1e-3, vec![Vec::new()], 0.0);
        for factors in &self.terms {
            let whole: f32 = factors.iter().map(|piece| piece.width).sum();
            for (index, piece) in factors.iter().enumerate() {
                if x + if index == 0 && whole + INDENT <= room && x > 4.0 * INDENT { whole } else { piece.width } > room
                {
                    lines.push(Vec::new());
                    x = INDENT;
                }
                lines.last_mut().into_iter().for_each(|line| line.push((x, piece)));
                x += piece.width;
            }
        }
        let (mut glyphs, mut width, mut y) = (Vec::new(), 0.0f32, -LEADING);
        for line in lines.iter().filter(|line| !line.is_empty()) {
            y += LEADING + line.iter().map(|(_, piece)| piece.ascent).fold(0.75, f32::max);
            for (x, piece) in line {
                let place = Transform::from_translate(*x, y).post_scale(em, em);
                glyphs
                    .extend(piece.glyphs.iter().filter_map(|(path, tag)| Some((path.clone().transform(place)?, *tag))));
                width = width.max(x + piece.width);
            }
            y += line.iter().map(|(_, piece)| piece.descent).fold(0.25, f32::max);
        }
        (glyphs, [width * em, y * em])
    }
}
