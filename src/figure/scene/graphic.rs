//! Shapes in pixels, with y downwards.

use crate::base::Rich;
use crate::figure::Color;
use crate::figure::fonts;

pub(crate) type Point = [f32; 2];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rect {
    pub left: f32,
    pub top: f32,
    pub right: f32,
    pub bottom: f32,
}

impl Rect {
    pub fn new([left, top]: Point, [width, height]: Point) -> Self {
        Self { left, top, right: left + width, bottom: top + height }
    }

    pub fn width(self) -> f32 {
        self.right - self.left
    }

    pub fn height(self) -> f32 {
        self.bottom - self.top
    }

    pub fn grown(self, by: f32) -> Self {
        Self { left: self.left - by, top: self.top - by, right: self.right + by, bottom: self.bottom + by }
    }

    pub fn holds(self, [x, y]: Point) -> bool {
        (self.left..=self.right).contains(&x) && (self.top..=self.bottom).contains(&y)
    }
}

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
    /// On the baseline.
    pub at: Point,
    pub anchor: Anchor,
    pub size: f32,
    pub color: Color,
    pub bold: bool,
    /// Reads from the bottom up.
    pub upright: bool,
}

impl Text {
    /// Starting at `x`, with the middle of its letters at height `y`.
    pub fn new(words: Rich, [x, y]: Point, size: f32, color: Color) -> Self {
        Self { words, at: [x, y + 0.35 * size], anchor: Anchor::Start, size, color, bold: false, upright: false }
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

    /// Smaller type, down to `least` of its size, and then fewer words.
    pub fn fitted(mut self, room: f32, least: f32) -> Self {
        self.size *= (room / self.width()).clamp(least, 1.0);
        self.words = fonts::wrap(&self.words, self.size, self.bold, room + 0.5, 1).pop().unwrap_or_default();
        self
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Graphic {
    Line(Vec<Point>, Stroke),
    /// Convex.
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
    /// A triangle around `at` that points along `direction`.
    pub fn arrowhead(at: Point, direction: Point, size: f32, color: Color) -> Self {
        let length = direction[0].hypot(direction[1]).max(1e-9);
        let [dx, dy] = direction.map(|d| d / length * size);
        let corner = |along: f32, across: f32| [at[0] + along * dx - across * dy, at[1] + along * dy + across * dx];
        Self::Polygon(vec![corner(0.6, 0.0), corner(-0.5, 0.45), corner(-0.5, -0.45)], color)
    }
}
