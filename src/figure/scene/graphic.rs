//! The graphics that the window paints and the SVG writer spells out.

use super::fonts;
use super::geometry::{Point, Rect};
use super::theme::Color;
use crate::base::Rich;

/// How far the middle of the letters lies above the baseline, in units of the type's size.
const MIDDLE_OF_LETTERS: f32 = 0.35;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stroke {
    pub color: Color,
    pub width: f32,
    /// The length of a dash, or 0 for a solid line.
    pub dash: f32,
}

impl Stroke {
    pub fn solid(color: Color, width: f32) -> Self {
        Self { color, width, dash: 0.0 }
    }

    pub fn dashed(self, dash: f32) -> Self {
        Self { dash, ..self }
    }

    /// The space between two dashes.
    pub fn gap(self) -> f32 {
        (0.6 * self.dash).max(2.0 * self.width + 0.8)
    }

    pub fn scaled(self, by: f32) -> Self {
        Self { width: self.width * by, dash: self.dash * by, ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Anchor {
    Start,
    Middle,
    End,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Text {
    pub words: Rich,
    /// Where the anchor lies, on the baseline.
    pub at: Point,
    pub anchor: Anchor,
    pub size: f32,
    pub color: Color,
    pub bold: bool,
    /// Whether the text is turned to read from the bottom up.
    pub upright: bool,
}

impl Text {
    /// Starting at `x`, with the middle of its letters at height `y`.
    pub fn new(words: Rich, [x, y]: Point, size: f32, color: Color) -> Self {
        let at = [x, y + MIDDLE_OF_LETTERS * size];
        Self { words, at, anchor: Anchor::Start, size, color, bold: false, upright: false }
    }

    pub fn anchored(self, anchor: Anchor) -> Self {
        Self { anchor, ..self }
    }

    pub fn bold(self) -> Self {
        Self { bold: true, ..self }
    }

    pub fn width(&self) -> f32 {
        fonts::width(&self.words, self.size, self.bold)
    }

    /// Fits the text into `room`: by smaller type, down to the share `least` of its size, and then by fewer words.
    pub fn fitted(mut self, room: f32, least: f32) -> Self {
        self.size *= (room / self.width()).clamp(least, 1.0);
        self.words = fonts::wrap(&self.words, self.size, self.bold, room + 0.5, 1).pop().unwrap_or_default();
        self
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Graphic {
    Line(Vec<Point>, Stroke),
    /// A filled convex polygon.
    Polygon(Vec<Point>, Color),
    Box {
        rect: Rect,
        rounding: f32,
        fill: Color,
        edge: Option<Stroke>,
    },
    Dot {
        centre: Point,
        radius: f32,
        fill: Color,
        edge: Option<Stroke>,
    },
    Text(Text),
    /// Typeset mathematics.
    Outline(resvg::tiny_skia::Path, Color),
}

impl From<Text> for Graphic {
    fn from(text: Text) -> Self {
        Self::Text(text)
    }
}

impl Graphic {
    /// A rectangle of one colour, with square corners and no edge.
    pub fn filled(rect: Rect, fill: Color) -> Self {
        Self::Box { rect, rounding: 0.0, fill, edge: None }
    }

    /// A triangle around `at` that points along `direction`.
    pub fn arrowhead(at: Point, direction: Point, size: f32, color: Color) -> Self {
        let length = direction[0].hypot(direction[1]).max(1e-9);
        let [dx, dy] = direction.map(|d| d / length * size);
        let corner = |along: f32, across: f32| [at[0] + along * dx - across * dy, at[1] + along * dy + across * dx];
        Self::Polygon(vec![corner(0.6, 0.0), corner(-0.5, 0.45), corner(-0.5, -0.45)], color)
    }
}
