//! A small picture of a run, with no axes and no words.

use super::chart::{Axis, Dimension};
use super::scene::{Graphic, Point, Rect, Stroke, Theme, clip};
use crate::analysis::{Film, Simulation};
use crate::base::Rich;
use crate::scenario::View;

/// The curves are kept as lines in a square of this many pixels a side.
const SIDE: f32 = 240.0;
/// How many profiles a lone variable in space shows.
const PROFILES: usize = 6;

pub(crate) struct Thumbnail {
    /// Each line with its place in the palette.
    lines: Vec<(usize, Vec<Point>)>,
}

impl Thumbnail {
    pub fn of(simulation: &Simulation, view: &View) -> Self {
        let recording = &simulation.recording;
        let variables = 0..simulation.setup.model.variables().len();
        let until = simulation.setup.settings.until;
        let course = |series: usize| recording.curve(series).iter().map(|[t, value]| [t / until, *value]).collect();
        let curves: Vec<(usize, Vec<[f64; 2]>)> = if recording.film.frames.is_empty() {
            variables.map(|series| (series, course(series))).collect()
        } else {
            profiles(&recording.film, variables.len())
        };
        let heights = curves.iter().flat_map(|(_, points)| points).map(|point| Dimension::Y.of(*point));
        let axis = Axis::fitting(Rich::default(), view.log, heights);
        let pixel = |[across, value]: &[f64; 2]| {
            [*across, 1.0 - axis.share_of_value(*value)].map(|share| share * f64::from(SIDE))
        };
        let mut lines = Vec::new();
        for (series, points) in &curves {
            let visible = clip::visible(points.iter().map(pixel), Rect::new([0.0; 2], [SIDE; 2]).grown(1.0));
            lines.extend(visible.into_iter().map(|line| (view.shades[*series], line)));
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

/// Means over space would be dull, so each variable shows its last profile, and a lone one some earlier ones too.
/// The places are shares of the way across.
fn profiles(Film { places, frames }: &Film, variables: usize) -> Vec<(usize, Vec<[f64; 2]>)> {
    let [left, .., right] = places[..] else {
        return Vec::new();
    };
    let stride = if variables == 1 { frames.len().div_ceil(PROFILES) } else { frames.len() };
    let mut curves = Vec::new();
    for frame in frames.iter().rev().step_by(stride) {
        for (series, profile) in frame.profiles.iter().enumerate().take(variables) {
            let points = places.iter().zip(profile).map(|(place, value)| [(place - left) / (right - left), *value]);
            curves.push((series, points.collect()));
        }
    }
    curves
}
