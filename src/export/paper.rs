//! The sizes of figures.

use crate::base::Fault;
use crate::figure::Point;

const PIXELS: std::ops::RangeInclusive<u32> = 200..=8000;
const POINTS_PER_MM: f32 = 72.0 / 25.4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Paper {
    Slide,
    SquarerSlide,
    /// The width of a page's text, and as tall as its plots need.
    Page,
    Column,
    /// A slide of this many pixels.
    Pixels([u32; 2]),
}

/// A figure's size on paper, in the units that it is laid out in, and as a PNG.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sheet {
    pub points: Point,
    pub units: Point,
    pub pixels: [u32; 2],
}

impl Paper {
    /// As after `--size`, and as in the dialog.
    pub const NAMED: [(Self, &str, &str); 4] = [
        (Self::Slide, "slide", "Slide, 16:9"),
        (Self::SquarerSlide, "slide-4:3", "Slide, 4:3"),
        (Self::Page, "page", "Page, 170 mm"),
        (Self::Column, "column", "Column, 85 mm"),
    ];

    /// Dots per inch.
    pub fn usual_resolution(self) -> u32 {
        if self.print_width().is_some() { 300 } else { 144 }
    }

    /// In millimetres, and in the units of the layout. These give type of 8 and 7 points.
    pub(super) fn print_width(self) -> Option<(f32, f32)> {
        match self {
            Self::Page => Some((170.0, 904.0)),
            Self::Column => Some((85.0, 516.0)),
            _ => None,
        }
    }

    /// `least` is the size that the contents need, in the units of the layout.
    pub(super) fn sheet(self, least: Point, resolution: u32) -> Sheet {
        let points = match (self, self.print_width()) {
            (_, Some((millimetres, units))) => [units, least[1]].map(|side| side * millimetres * POINTS_PER_MM / units),
            (Self::Pixels(pixels), _) => pixels.map(|side| side as f32 * 72.0 / resolution as f32),
            (Self::SquarerSlide, _) => [720.0, 540.0],
            _ => [960.0, 540.0],
        };
        let scale = (points[0] / least[0]).min(points[1] / least[1]);
        let pixels = points.map(|side| (side * resolution as f32 / 72.0).round() as u32);
        Sheet { points, units: points.map(|side| side / scale), pixels }
    }
}

impl Sheet {
    pub(super) fn check(self) -> Result<Self, Fault> {
        let [width, height] = self.pixels;
        if PIXELS.contains(&width) && PIXELS.contains(&height) {
            return Ok(self);
        }
        Err(Fault::new(format!("a figure has 200 to 8000 pixels on each side, not {width} by {height}")))
    }
}
