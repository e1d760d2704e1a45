//! The sizes of figures.

use crate::base::Fault;
use crate::figure::Point;

/// The pixels that a figure may have on each side.
const PIXELS: std::ops::RangeInclusive<u32> = 200..=8000;
pub(super) const POINTS_PER_INCH: f32 = 72.0;
const POINTS_PER_MM: f32 = POINTS_PER_INCH / 25.4;
/// These units give type of 8 points on a page.
const PAGE_WIDTH: PrintWidth = PrintWidth { millimetres: 170.0, units: 904.0 };
/// These units give type of 7 points in a column.
const COLUMN_WIDTH: PrintWidth = PrintWidth { millimetres: 85.0, units: 516.0 };

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Paper {
    Slide,
    SquarerSlide,
    /// The width of a page's text, and as tall as its plots need.
    Page,
    /// The width of one of a page's two columns, and as tall as its plots need.
    Column,
    /// A slide of this many pixels.
    Pixels([u32; 2]),
}

/// The width of a figure for print.
#[derive(Clone, Copy)]
pub(super) struct PrintWidth {
    millimetres: f32,
    /// The same width in the units of the layout.
    pub units: f32,
}

impl PrintWidth {
    /// `height` is in the units of the layout.
    fn size_in_points(self, height: f32) -> Point {
        [self.units, height].map(|side| side * self.millimetres * POINTS_PER_MM / self.units)
    }
}

/// A figure's size on paper, in the units that it is laid out in, and as a PNG.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sheet {
    pub points: Point,
    pub units: Point,
    pub pixels: [u32; 2],
}

impl Paper {
    /// Each paper, with its name after `--size` and its name in the dialog.
    pub const NAMED: [(Self, &str, &str); 4] = [
        (Self::Slide, "slide", "Slide, 16:9"),
        (Self::SquarerSlide, "slide-4:3", "Slide, 4:3"),
        (Self::Page, "page", "Page, 170 mm"),
        (Self::Column, "column", "Column, 85 mm"),
    ];

    /// The dots per inch, unless others are asked for.
    pub fn usual_resolution(self) -> u32 {
        if self.is_print() { 300 } else { 144 }
    }

    pub(super) fn is_print(self) -> bool {
        self.print_width().is_some()
    }

    /// The margin, in the units of the layout.
    pub(super) fn margin(self) -> f32 {
        if self.is_print() { 8.0 } else { 22.0 }
    }

    /// `None` for a slide.
    pub(super) fn print_width(self) -> Option<PrintWidth> {
        match self {
            Self::Page => Some(PAGE_WIDTH),
            Self::Column => Some(COLUMN_WIDTH),
            Self::Slide | Self::SquarerSlide | Self::Pixels(_) => None,
        }
    }

    /// `least` is the size that the contents need, in the units of the layout.
    pub(super) fn sheet(self, least: Point, resolution: u32) -> Sheet {
        let [least_width, least_height] = least;
        let points = self.size_in_points(least_height, resolution);
        let points_per_unit = (points[0] / least_width).min(points[1] / least_height);
        let units = points.map(|side| side / points_per_unit);
        let pixels = points.map(|side| (side * resolution as f32 / POINTS_PER_INCH).round() as u32);
        Sheet { points, units, pixels }
    }

    /// Paper for print is as tall as its contents, whose `height` is in the units of the layout.
    fn size_in_points(self, height: f32, resolution: u32) -> Point {
        match self {
            Self::Slide => [960.0, 540.0],
            Self::SquarerSlide => [720.0, 540.0],
            Self::Page => PAGE_WIDTH.size_in_points(height),
            Self::Column => COLUMN_WIDTH.size_in_points(height),
            Self::Pixels(pixels) => pixels.map(|side| side as f32 * POINTS_PER_INCH / resolution as f32),
        }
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
