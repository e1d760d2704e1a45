//! One variable against another, over the basins, the direction field, the nullclines and the equilibria.

use super::paths::Paths;
use super::subject::Subject;
use super::{basins, companions, measured, proved, rests};
use crate::analysis::{Flow, NoFlow};
use crate::base::Rich;
use crate::figure::chart::{Curve, Dimension, Key, KeyEntry, Mark, Plot, RangeChooser};
use crate::figure::scene::Stroke;
use crate::scenario::CurveGroup;

/// The size of the direction field, in arrows.
const ARROWS_ACROSS: usize = 13;
const ARROWS_UP: usize = 10;
/// The frame reaches this far past an equilibrium or a nullcline's end, to show what happens beyond it.
const PAST_A_LANDMARK: f64 = 1.1;
/// A landmark is left out if the run would then span less than this share of each axis.
const LEAST_SHARE_OF_RUN: f64 = 0.15;
/// How far a nullcline's label stands off its line, as shares of the axes.
const LABEL_OFFSETS: [[f64; 2]; 4] = [[0.1, 0.035], [0.0, 0.05], [-0.1, 0.035], [0.1, -0.035]];
/// The places along a nullcline at which its label is tried.
const LABEL_PLACES: usize = 10;

pub(super) fn plot(subject: &Subject<'_>, choose_ranges: RangeChooser<'_>) -> Plot {
    let shown = subject.view.phase;
    let color = subject.theme.ink;
    let mut paths = Paths::new(subject, color, |run| companions::columns_of(subject, shown, run), |point| point);
    if let Some(measurements) = measured::in_plane(subject, shown) {
        paths.add_measurements(measurements);
    }
    let mut plot = axes_and_levels(subject, &paths);
    choose_ranges(&mut plot);
    if let Some(basins) = basins::shown(subject) {
        basins::add_shades(&mut plot, subject, basins);
    }
    let mut labels = Vec::new();
    // Means over space follow no flow of their own.
    if subject.model().space.is_none() {
        labels = add_flow(&mut plot, subject);
        rests::add_equilibria(&mut plot, subject, |equilibrium| shown.map(|series| equilibrium.values[series]));
    }
    paths.add_to(&mut plot);
    plot.marks.extend(labels);
    proved::add_key(&mut plot, subject);
    if let Some(basins) = basins::shown(subject) {
        basins::add_names(&mut plot, subject, basins);
    }
    plot
}

/// A plot whose axes hold `paths`, with the proved levels of both series as guides without labels.
fn axes_and_levels(subject: &Subject<'_>, paths: &Paths) -> Plot {
    let landmarks = landmarks(subject, paths);
    let mut all_guides = Vec::new();
    let [x, y] = Dimension::BOTH.map(|dimension| {
        let series = dimension.of(subject.view.phase);
        let guides = proved::guides(subject, series, dimension);
        let heading = CurveGroup::of_series(series, subject.model()).heading;
        let mut held = paths.coordinates(dimension);
        held.extend(basins::shown(subject).map(|basins| dimension.of(basins.highest)));
        held.extend(landmarks.iter().map(|point| PAST_A_LANDMARK * dimension.of(*point)));
        let axis = proved::axis_with_guides(heading, false, &held, &guides);
        all_guides.extend(guides);
        axis
    });
    for guide in &mut all_guides {
        guide.label = Rich::default();
    }
    Plot { guides: all_guides, ..Plot::new(x, y) }
}

/// The equilibria, and where the nullclines meet the axes and turn. With a third state, they are not of this plane.
fn landmarks(subject: &Subject<'_>, paths: &Paths) -> Vec<[f64; 2]> {
    if subject.model().states.len() > 2 || subject.model().space.is_some() {
        return Vec::new();
    }
    let shown = subject.view.phase;
    let highest =
        |dimension| paths.coordinates(dimension).into_iter().filter(|value| value.is_finite()).fold(0.0, f64::max);
    let run = Dimension::BOTH.map(highest);
    let leaves_run_in_sight = |point: &[f64; 2]| (0..2).any(|i| run[i] >= LEAST_SHARE_OF_RUN * point[i]);

    let equilibria = subject.findings.known_equilibria().iter().filter(|equilibrium| !equilibrium.is_one_of_many);
    let mut landmarks: Vec<[f64; 2]> = equilibria
        .map(|equilibrium| shown.map(|series| equilibrium.values[series]))
        .filter(leaves_run_in_sight)
        .collect();
    let reach = [0, 1].map(|i| landmarks.iter().map(|point| point[i]).fold(run[i], f64::max));

    // They are taken at the start, so that the frame holds still while seasons are played.
    if reach.iter().all(|side| (1e-100..1e100).contains(side))
        && let Ok(mut flow) = Flow::new(&subject.simulation.setup, shown, 0.0)
    {
        landmarks.extend(flow.landmarks(reach));
    }
    landmarks
}

/// Adds the direction field and the nullclines, as they are at the cursor's time or else at the start of the span.
/// Returns the labels, which must come after the marks that they give way to.
fn add_flow(plot: &mut Plot, subject: &Subject<'_>) -> Vec<Mark> {
    let setup = &subject.simulation.setup;
    let t = rests::frozen_time(subject);
    let mut flow = match Flow::new(setup, subject.view.phase, t) {
        Ok(flow) => flow,
        Err(reason) => {
            // Only a lack that the user can mend is worth a line.
            if reason == NoFlow::AxesAreNotTheStates {
                plot.add_key(Key::Hint, format!("no nullclines: {reason}"));
            }
            return Vec::new();
        }
    };
    let labels = add_nullclines(plot, subject, &mut flow);
    // Generations leap, and follow no arrows.
    if !setup.model.has_generations {
        add_direction_field(plot, &mut flow);
        add_separatrices(plot, subject, &mut flow);
    }
    rests::add_frozen_time(plot, subject);
    labels
}

fn add_direction_field(plot: &mut Plot, flow: &mut Flow) {
    for column in 0..ARROWS_ACROSS {
        let x = plot.x.at_share((column as f64 + 0.5) / ARROWS_ACROSS as f64);
        for row in 0..ARROWS_UP {
            let y = plot.y.at_share((row as f64 + 0.5) / ARROWS_UP as f64);
            plot.marks.push(Mark::Arrow { at: [x, y], velocity: flow.velocity([x, y]) });
        }
    }
}

/// Adds each variable's nullcline in its colour, and returns their labels.
fn add_nullclines(plot: &mut Plot, subject: &Subject<'_>, flow: &mut Flow) -> Vec<Mark> {
    let nullclines = flow.nullclines([plot.x.range, plot.y.range]);
    let mut labels = Vec::new();
    for (axis, series) in subject.view.phase.into_iter().enumerate() {
        let color = subject.color(series);
        let dash = if subject.theme.is_monochrome && axis == 1 { 2.0 } else { 7.0 };
        let stroke = Stroke::solid(color, 1.5).dashed(dash);
        plot.curves.extend(nullclines[axis].iter().map(|line| Curve::line(line.clone(), stroke)));

        let symbol = &subject.model().series[series].symbol;
        let change = if subject.model().has_generations { Rich::plain("Δ") + symbol } else { symbol.clone() + "′" };
        let words = change + "\u{a0}=\u{a0}0";
        if subject.theme.is_monochrome {
            plot.keys.push(KeyEntry { key: Key::Line(stroke), words });
        } else if let Some(longest) = nullclines[axis].iter().max_by_key(|line| line.len()) {
            let places = label_places(plot, longest, &nullclines[1 - axis].concat());
            labels.push(Mark::Name { places, room: 1.0, words, color });
        }
    }
    labels
}

/// Places beside `line`, from the one that is furthest from the `other` nullcline.
fn label_places(plot: &Plot, line: &[[f64; 2]], other: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let shares = |[x, y]: [f64; 2]| [plot.x.share(x), plot.y.share(y)];
    let clearance = |[x, y]: &[f64; 2]| {
        other.iter().map(|point| shares(*point)).map(|[u, v]| (x - u).hypot(y - v)).fold(1.0, f64::min)
    };
    let mut along: Vec<[f64; 2]> =
        line.iter().step_by(line.len().div_ceil(LABEL_PLACES)).map(|point| shares(*point)).collect();
    along.sort_by(|a, b| clearance(b).total_cmp(&clearance(a)));

    let beside = along.into_iter().flat_map(|[x, y]| LABEL_OFFSETS.map(|[right, up]| [x + right, y + up]));
    beside.map(|[x, y]| [plot.x.at_share(x), plot.y.at_share(y)]).collect()
}

/// The lines that lead into a saddle part the starts on its one side from those on its other. On an axis they part nothing.
fn add_separatrices(plot: &mut Plot, subject: &Subject<'_>, flow: &mut Flow) {
    let stroke = Stroke::solid(subject.theme.alarm.text, 1.5);
    let points = subject
        .findings
        .known_equilibria()
        .iter()
        .map(|equilibrium| subject.view.phase.map(|series| equilibrium.values[series]));
    for point in points.filter(|point| *point != [0.0; 2]) {
        let lines = flow.separatrices(point, [plot.x.range, plot.y.range]).into_iter();
        let is_inside = |line: &Vec<[f64; 2]>| {
            line.last()
                .is_some_and(|end| line.len() > 2 && (0..2).all(|i| point[i] > 0.0 || end[i] > 1e-9 * point[1 - i]))
        };
        plot.curves.extend(lines.filter(is_inside).map(|line| Curve::line(line, stroke)));
    }
}
