//! Equations as outlines, laid out by RaTeX and broken into lines.

use ratex_layout::{LayoutOptions, layout, to_display_list};
use ratex_types::display_item::DisplayItem;
use resvg::tiny_skia::{Path, Transform};

use super::geometry::Point;
use super::outlines;
use crate::model::Equation;

/// The most characters of LaTeX in an equation that is set.
const LONGEST: usize = 20_000;

// These lengths are in units of the type's size.
/// The indent of the lines after the first.
const INDENT: f32 = 0.9;
/// The space between two lines.
const LEADING: f32 = 0.35;
/// The least that a line reaches above its baseline.
const LEAST_ASCENT: f32 = 0.75;
/// The least that a line reaches below its baseline.
const LEAST_DESCENT: f32 = 0.25;
/// A line must be longer than this to be ended early for the sake of keeping the next term whole.
const SHORTEST_LINE: f32 = 4.0 * INDENT;
/// Extra room, so that rounding does not push out the factor that the type's size was fitted to.
const SLACK: f32 = 1e-3;

/// An outline, and the parameter whose symbol it is part of.
pub(crate) type Glyph = (Path, Option<usize>);

/// What stays on one line. Lengths are in units of the type's size, from the start of the baseline.
#[derive(Clone, Debug)]
struct TypesetFactor {
    glyphs: Vec<Glyph>,
    width: f32,
    ascent: f32,
    descent: f32,
    /// Nothing but its place says that it multiplies the factor before it.
    is_juxtaposed: bool,
}

/// A factor, and where on its line it starts.
struct PlacedFactor<'a> {
    x: f32,
    factor: &'a TypesetFactor,
}

/// An equation's terms, each as its factors.
#[derive(Clone, Debug)]
pub(crate) struct Typeset {
    terms: Vec<Vec<TypesetFactor>>,
    /// The sign that carries a product on to the next line.
    times: TypesetFactor,
    /// The characters that no font has. Each is drawn as a box.
    pub missing: String,
}

/// The LaTeX marks a parameter's symbol with a colour whose 24 bits are its index plus 1. Black is no parameter.
fn parameter_of(red_green_blue: [f32; 3]) -> Option<usize> {
    let bits = red_green_blue.into_iter().fold(0, |bits, part| 256 * bits + (255.0 * part).round() as usize);
    bits.checked_sub(1)
}

/// One item of RaTeX's display list, in which the baseline lies at the depth `baseline`.
fn glyph(item: &DisplayItem, baseline: f64, missing: &mut String) -> Option<Glyph> {
    let place = |x: f64, y: f64, scale: f64| {
        Transform::from_scale(scale as f32, scale as f32).post_translate(x as f32, (y - baseline) as f32)
    };
    let (path, color) = match item {
        DisplayItem::GlyphPath { x, y, scale, font, char_code, color } => {
            (outlines::letter(font, *char_code, missing)?.transform(place(*x, *y, *scale))?, color)
        }
        DisplayItem::Line { x, y, width, thickness, color, .. } => {
            (outlines::bar(*width, *thickness)?.transform(place(*x, y - 0.5 * thickness, 1.0))?, color)
        }
        DisplayItem::Rect { x, y, width, height, color } => {
            (outlines::bar(*width, *height)?.transform(place(*x, *y, 1.0))?, color)
        }
        DisplayItem::Path { x, y, commands, fill, color } => {
            (outlines::curve(commands, *fill)?.transform(place(*x, *y, 1.0))?, color)
        }
    };
    Some((path, parameter_of([color.r, color.g, color.b])))
}

impl TypesetFactor {
    fn new(latex: &str, missing: &mut String) -> Option<Self> {
        let parsed = ratex_parser::parser::parse(latex).ok()?;
        let list = to_display_list(&layout(&parsed, &LayoutOptions::default()));
        let glyphs = list.items.iter().filter_map(|item| glyph(item, list.height, missing)).collect();
        Some(Self {
            glyphs,
            width: list.width as f32,
            ascent: list.height as f32,
            descent: list.depth as f32,
            is_juxtaposed: latex.starts_with(r"\,"),
        })
    }
}

impl Typeset {
    /// `None` if the equation is too long or too deep to be set.
    pub fn new(equation: &Equation) -> Option<Self> {
        if equation.terms.iter().flatten().map(String::len).sum::<usize>() > LONGEST {
            return None;
        }
        let mut missing = String::new();
        let mut terms = Vec::new();
        for term in &equation.terms {
            let factors = term.iter().map(|latex| TypesetFactor::new(latex, &mut missing));
            terms.push(factors.collect::<Option<_>>()?);
        }
        let times = TypesetFactor::new(r"\times\,", &mut missing)?;
        Some(Self { terms, times, missing })
    }

    /// Breaks between terms if that is enough, and else between factors. `room` is in units of the type's size.
    fn lines(&self, room: f32) -> Vec<Vec<PlacedFactor<'_>>> {
        let mut lines = Vec::new();
        let mut line = Vec::new();
        let mut x = 0.0;
        for term in &self.terms {
            let term_width: f32 = term.iter().map(|factor| factor.width).sum();
            for (index, factor) in term.iter().enumerate() {
                let keeps_term_whole = index == 0 && term_width + INDENT <= room && x > SHORTEST_LINE;
                let needed = if keeps_term_whole { term_width } else { factor.width };
                if x + needed > room {
                    lines.push(std::mem::take(&mut line));
                    x = INDENT;
                    if factor.is_juxtaposed {
                        line.push(PlacedFactor { x, factor: &self.times });
                        x += self.times.width;
                    }
                }
                line.push(PlacedFactor { x, factor });
                x += factor.width;
            }
        }
        lines.push(line);
        lines.retain(|line| !line.is_empty());
        lines
    }

    /// The outlines at the type size `em`, from the corner at 0, and the size that they take.
    /// If one factor alone is too wide for `room`, all is set smaller.
    pub fn lay_out(&self, room: f32, em: f32) -> (Vec<Glyph>, Point) {
        let alone_on_a_line =
            |factor: &TypesetFactor| factor.width + if factor.is_juxtaposed { self.times.width } else { 0.0 };
        let widest = self.terms.iter().flatten().map(alone_on_a_line).fold(0.0, f32::max);
        let em = em.min(room / (widest + INDENT));
        let mut glyphs = Vec::new();
        let mut width = 0.0f32;
        let mut y = -LEADING;
        for line in self.lines(room / em + SLACK) {
            y += LEADING + line.iter().map(|placed| placed.factor.ascent).fold(LEAST_ASCENT, f32::max);
            for PlacedFactor { x, factor } in &line {
                let place = Transform::from_translate(*x, y).post_scale(em, em);
                for (path, parameter) in &factor.glyphs {
                    if let Some(path) = path.clone().transform(place) {
                        glyphs.push((path, *parameter));
                    }
                }
                width = width.max(x + factor.width);
            }
            y += line.iter().map(|placed| placed.factor.descent).fold(LEAST_DESCENT, f32::max);
        }
        (glyphs, [width * em, y * em])
    }
}
