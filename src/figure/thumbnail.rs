//! A small picture of a run, with no axes and no words.

use super::chart::{Axis, Dimension};
use super::scene::{Graphic, Point, Rect, Stroke, Theme, clip};
use crate::analysis::Simulation;
use crate::base::Rich;
use crate::scenario::View;

/// The curves are kept as lines in a square of this many pixels a side.
const SIDE: f32 = 240.0;

pub(crate) struct Thumbnail {
    /// Each line with its place in the palette.
    lines: Vec<(usize, Vec<Point>)>,
}

impl Thumbnail {
    pub fn of(simulation: &Simulation, view: &View) -> Self {
        let variables = 0..simulation.setup.model.variables().len();
        let curve = |series: usize| simulation.recording.curve(series);
        let heights = variables.clone().flat_map(curve).map(|point| Dimension::Y.of(*point));
        let axis = Axis::fitting(Rich::default(), view.log, heights);
        let until = simulation.setup.settings.until;
        let pixel =
            |[t, value]: &[f64; 2]| [t / until, 1.0 - axis.share_of_value(*value)].map(|share| share * f64::from(SIDE));

        let mut lines = Vec::new();
        for series in variables {
            let visible = clip::visible(curve(series).iter().map(pixel), Rect::new([0.0; 2], [SIDE; 2]).grown(1.0));
            lines.extend(visible.into_iter().map(|line| (view.shades[series], line)));
        }
        Self { lines }
    }

    pub fn draw(&self, rect: Rect, theme: &Theme) -> Vec<Graphic> {
        let place = |[x, y]: &Point| [rect.left + x / SIDE * rect.width(), rect.top + y / SIDE * rect.height()];
        let graphic = |(shade, line): &(usize, Vec<Point>)| {
            Graphic::Line(line.iter().map(place).collect(), Stroke::solid(theme.series(*shade), 1.3))
        };
        self.lines.iter().map(graphic).collect()
    }
}
