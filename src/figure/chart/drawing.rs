//! A plot in pixels, and the way between its pixels and its data.

use super::axis::{Axis, Dimension};
use super::plot::Key;
use super::raster::Raster;
use crate::figure::scene::{Graphic, Point, Rect, Stroke, Theme};

/// The size of type at which strokes and marks have their nominal sizes.
pub(super) const NOMINAL_TYPE: f32 = 13.0;
/// The shares of an axis at which a line is drawn. They reach past the ends, to allow for rounding.
const SHOWN_SHARES: std::ops::RangeInclusive<f32> = -1e-4..=1.0001;

/// A plot in pixels, in three layers: `behind`, `curves` and `in_front`.
pub(crate) struct Drawing {
    /// Where the data goes.
    pub frame: Rect,
    pub axes: [Axis; 2],
    /// The shading, which lies under all three layers.
    pub raster: Option<Raster>,
    pub behind: Vec<Graphic>,
    pub curves: Vec<(Vec<Point>, Stroke)>,
    pub in_front: Vec<Graphic>,
    /// Where the titles of the two axes stand, if it has axes.
    pub titles: Option<[Rect; 2]>,
    /// Where each key stands, and how many rows they take.
    pub keys: Vec<(Rect, Key)>,
    pub key_rows: usize,
    /// The drawings of the plot's strips.
    pub strips: Vec<Drawing>,
    /// Patches of colour, which go under the grid once all is drawn.
    pub(super) backdrop: Vec<Graphic>,
    /// Where no name of a region may go.
    pub(super) taken: Vec<Rect>,
    pub(super) theme: &'static Theme,
    pub(super) type_size: f32,
}

impl Drawing {
    pub(super) fn empty(frame: Rect, axes: [Axis; 2], theme: &'static Theme, type_size: f32) -> Self {
        Self {
            frame,
            axes,
            behind: Vec::new(),
            curves: Vec::new(),
            in_front: Vec::new(),
            titles: None,
            keys: Vec::new(),
            key_rows: 0,
            raster: None,
            strips: Vec::new(),
            backdrop: Vec::new(),
            taken: Vec::new(),
            theme,
            type_size,
        }
    }

    /// How much larger than nominal the strokes and marks are.
    pub(super) fn scale(&self) -> f32 {
        self.type_size / NOMINAL_TYPE
    }

    pub(super) fn axis(&self, dimension: Dimension) -> &Axis {
        dimension.of(self.axes.each_ref())
    }

    /// The frame, with half a pixel to spare for what lies on its edge.
    pub(super) fn visible_area(&self) -> Rect {
        self.frame.grown(0.5)
    }

    /// The pixel of a point of the data. It may be far outside the frame, or NaN.
    pub(super) fn unclipped(&self, point: [f64; 2]) -> [f64; 2] {
        let [across, up] = [0, 1].map(|i| self.axes[i].share_of_value(point[i]));
        let x = f64::from(self.frame.left) + across * f64::from(self.frame.width());
        let y = f64::from(self.frame.bottom) - up * f64::from(self.frame.height());
        [x, y]
    }

    /// Where a point of the data is drawn, if it is in view.
    pub fn pixel(&self, point: [f64; 2]) -> Option<Point> {
        let pixel = self.unclipped(point).map(|c| c as f32);
        self.visible_area().holds(pixel).then_some(pixel)
    }

    /// How far across and up the frame a pixel lies.
    pub fn shares(&self, [x, y]: Point) -> [f64; 2] {
        let across = (x - self.frame.left) / self.frame.width();
        let up = (self.frame.bottom - y) / self.frame.height();
        [across, up].map(f64::from)
    }

    /// The point of the data at a pixel.
    pub fn data(&self, pixel: Point) -> [f64; 2] {
        let shares = self.shares(pixel);
        [0, 1].map(|i| self.axes[i].value(self.axes[i].at_share(shares[i])))
    }

    /// The line across the frame at a coordinate of one axis, if it is in view. It starts on that axis.
    pub(super) fn line_across(&self, dimension: Dimension, coordinate: f64) -> Option<[Point; 2]> {
        let share = self.axis(dimension).share(coordinate) as f32;
        if !SHOWN_SHARES.contains(&share) {
            return None;
        }
        let Rect { left, top, right, bottom } = self.frame;
        Some(match dimension {
            Dimension::X => {
                let x = left + share * self.frame.width();
                [[x, bottom], [x, top]]
            }
            Dimension::Y => {
                let y = bottom - share * self.frame.height();
                [[left, y], [right, y]]
            }
        })
    }

    /// A direction in the units of the data, as one of length 1 on the screen.
    pub(super) fn direction(&self, [dx, dy]: [f64; 2]) -> Option<Point> {
        let x = dx * (f64::from(self.frame.width()) / self.axis(Dimension::X).length());
        let y = -dy * (f64::from(self.frame.height()) / self.axis(Dimension::Y).length());
        let length = x.hypot(y);
        length.is_normal().then(|| [x, y].map(|c| (c / length) as f32))
    }

    /// This drawing, and then its strips.
    pub fn with_strips(&self) -> impl Iterator<Item = &Self> {
        std::iter::once(self).chain(&self.strips)
    }

    /// From the top of the frame to the bottom of the last strip's.
    pub fn whole_frame(&self) -> Rect {
        Rect { bottom: self.strips.last().unwrap_or(self).frame.bottom, ..self.frame }
    }

    /// All three layers, from the back to the front, and then those of the strips.
    pub fn into_graphics(self) -> Vec<Graphic> {
        let curves = self.curves.into_iter().map(|(points, stroke)| Graphic::Line(points, stroke));
        let strips = self.strips.into_iter().flat_map(Self::into_graphics);
        self.behind.into_iter().chain(curves).chain(self.in_front).chain(strips).collect()
    }
}
