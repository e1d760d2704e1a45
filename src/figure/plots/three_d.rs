//! Three variables in a box that can be turned, in orthographic projection.
//!
//! The box is the unit cube. Its axes are numbered 0, 1 and 2, and the last is the vertical one.

use super::paths::Paths;
use super::subject::Subject;
use super::{companions, proved};
use crate::base::Rich;
use crate::base::numbers::round_up;
use crate::figure::chart::{Axis, Curve, Dimension, Key, Mark, Plot};
use crate::figure::scene::Stroke;

/// The low and the high end of a box along each axis.
type Cuboid = [[f64; 2]; 3];

const UNIT_CUBE: Cuboid = [[0.0, 1.0]; 3];
const VERTICAL: usize = 2;
/// Half the width and half the height of the plot, which hold the turned cube and its labels.
const HALF_WIDTH: f64 = 0.95;
const HALF_HEIGHT: f64 = 0.86;
/// A proved level beyond this many times the run's largest value would dwarf the run.
const FARTHEST_LEVEL: f64 = 5.0;
/// An axis ends on multiples of a round step, of which about this many fit into it.
const STEPS_PER_AXIS: f64 = 8.0;
/// An edge must appear longer than this to have room for its labels.
const SHORTEST_LABELLED_EDGE: f64 = 0.35;

pub(super) fn plot(subject: &Subject<'_>) -> Plot {
    let theme = subject.theme;
    let [turn, tilt] = subject.view.turn;
    let camera = Camera { turn, tilt };
    let shown = shown_series(subject);
    let proved_box = proved_box(subject, shown);
    let axes = [0, 1, 2].map(|i| fitted_axis(subject, shown[i], proved_box.map(|sides| sides[i])));

    let centred = |half: f64| Axis::new(Rich::default(), [-half, half], false);
    let mut plot = Plot::new(centred(HALF_WIDTH), centred(HALF_HEIGHT));
    plot.has_axes = false;
    add_box(&mut plot, camera, UNIT_CUBE, Stroke::solid(theme.edge, 1.0));
    for (index, axis) in axes.iter().enumerate() {
        if let Some(edge) = camera.outermost_edge(index) {
            add_axis(&mut plot, subject, edge, axis, shown[index]);
        }
    }
    if let Some(sides) = proved_box {
        let stroke = Stroke::solid(theme.muted, 1.0).dashed(5.0);
        let shares = [0, 1, 2].map(|i| sides[i].map(|level| axes[i].share(level)));
        add_box(&mut plot, camera, shares, stroke);
        plot.add_key(Key::Line(stroke), proved::KEY_WORDS);
    }
    let place = |values: [f64; 3]| camera.project([0, 1, 2].map(|i| axes[i].share(values[i])));
    Paths::new(subject, theme.ink, |run| companions::columns_of(subject, shown, run), place).add_to(&mut plot);
    plot
}

/// The angles that the cube is seen from, in degrees.
#[derive(Clone, Copy)]
struct Camera {
    /// The turn about the vertical.
    turn: f64,
    /// The tilt towards the viewer.
    tilt: f64,
}

impl Camera {
    /// Where a point of the unit cube appears, with the cube's centre at 0.
    fn project(self, point: [f64; 3]) -> [f64; 2] {
        let [x, y, z] = point.map(|c| c - 0.5);
        let (sin, cos) = self.turn.to_radians().sin_cos();
        let across = x * cos - y * sin;
        let depth = x * sin + y * cos;
        let tilt = self.tilt.to_radians();
        [across, z * tilt.cos() + depth * tilt.sin()]
    }

    /// The four edges of a box that run along one axis, each as where its two ends appear.
    fn edges_along(self, axis: usize, sides: Cuboid) -> impl Iterator<Item = [[f64; 2]; 2]> {
        // A corner's number has a bit for each axis, which is set at the high end.
        let corner = move |number: usize| self.project([0, 1, 2].map(|i| sides[i][(number >> i) & 1]));
        let bit = 1 << axis;
        (0..8).filter(move |number| number & bit == 0).map(move |number| [corner(number), corner(number | bit)])
    }

    /// The edge of the cube on which an axis is named: the lowest, or for the vertical axis the leftmost.
    fn outermost_edge(self, axis: usize) -> Option<[[f64; 2]; 2]> {
        let dimension = if axis == VERTICAL { Dimension::X } else { Dimension::Y };
        let position = |[from, to]: &[[f64; 2]; 2]| dimension.of(*from) + dimension.of(*to);
        self.edges_along(axis, UNIT_CUBE).min_by(|a, b| position(a).total_cmp(&position(b)))
    }
}

/// The three variables if there are just three, or else those of the phase plane and one more.
fn shown_series(subject: &Subject<'_>) -> [usize; 3] {
    let [across, up] = subject.view.phase;
    if subject.model().variables().len() == 3 || across == up {
        return [0, 1, 2];
    }
    let third = (0..3).find(|series| *series != across && *series != up).unwrap_or(0);
    [across, up, third]
}

/// The box that the run is proved to stay in, if all its sides are known and it does not dwarf the run.
fn proved_box(subject: &Subject<'_>, shown: [usize; 3]) -> Option<Cuboid> {
    let [x, y, z] = shown.map(|series| proved_sides(subject, series));
    Some([x?, y?, z?])
}

fn proved_sides(subject: &Subject<'_>, series: usize) -> Option<[f64; 2]> {
    let curve = subject.simulation.recording.curve(series);
    let largest = curve.iter().fold(0.0, |largest, [_, value]| value.abs().max(largest));
    let levels = proved::levels(subject, series).map(|level| level.value.number);
    let near: Vec<f64> = levels.filter(|level| level.abs() <= FARTHEST_LEVEL * largest).collect();
    near.try_into().ok()
}

/// An axis with round ends that holds a series in every run, and the sides of the proved box.
fn fitted_axis(subject: &Subject<'_>, series: usize, proved_sides: Option<[f64; 2]>) -> Axis {
    let held =
        subject.companions().filter(|(companion, recording)| companions::sets_the_scale(subject, companion, recording));
    let companion_curves = held.filter_map(|(companion, recording)| {
        let [column] = companions::columns_of(subject, [series], &companion.setup)?;
        Some(recording.curve(column))
    });
    let curves = companion_curves.chain([subject.simulation.recording.curve(series)]);
    let values = curves.flatten().map(|[_, value]| *value).chain(proved_sides.into_iter().flatten());
    let values = values.chain(subject.held.and_then(|held| held.extremes_of(series)).into_iter().flatten());
    let mut axis = Axis::fitting(subject.model().series[series].heading(), false, values);
    let step = round_up(axis.length() / STEPS_PER_AXIS);
    let [low, high] = axis.range;
    axis.range = [(low / step).floor() * step, (high / step).ceil() * step];
    axis
}

fn add_box(plot: &mut Plot, camera: Camera, sides: Cuboid, stroke: Stroke) {
    for axis in 0..3 {
        plot.curves.extend(camera.edges_along(axis, sides).map(|ends| Curve::line(ends.into(), stroke)));
    }
}

/// Colours an edge of the cube as the axis of `series`, and labels it with its range and its symbol.
fn add_axis(plot: &mut Plot, subject: &Subject<'_>, [from, to]: [[f64; 2]; 2], axis: &Axis, series: usize) {
    let color = subject.color(series);
    plot.curves.push(Curve::line(vec![from, to], Stroke::solid(color, 1.3)));

    // The normal is as long as the edge.
    let normal = [from[1] - to[1], to[0] - from[0]];
    if normal[0].hypot(normal[1]) > SHORTEST_LABELLED_EDGE {
        let along = |share: f64| [0, 1].map(|i| from[i] + share * (to[i] - from[i]));
        let middle = along(0.5);
        let outwards = (normal[0] * middle[0] + normal[1] * middle[1]).signum();
        let away = normal.map(|c| c * outwards);
        let [low, high] = axis.range;
        let symbol = subject.model().series[series].symbol.clone();
        plot.marks.push(Mark::Label { at: along(0.09), away, words: Rich::number(low, 3), color });
        plot.marks.push(Mark::Label { at: along(0.91), away, words: Rich::number(high, 3), color });
        plot.marks.push(Mark::Label { at: middle, away, words: symbol, color });
    }
}
