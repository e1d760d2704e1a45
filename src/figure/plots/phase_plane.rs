//! One variable against another, over the basins, the direction field, the nullclines and the equilibria.

use super::paths::Paths;
use super::subject::Subject;
use super::{basins, companions, measured, proved, rests};
use crate::analysis::Flow;
use crate::base::Rich;
use crate::figure::chart::{Curve, Dimension, Key, KeyEntry, Mark, Plot, RangeChooser};
use crate::figure::scene::Stroke;

/// The size of the direction field, in arrows.
const ARROWS_ACROSS: usize = 13;
const ARROWS_UP: usize = 10;

pub(super) fn plot(subject: &Subject<'_>, choose_ranges: RangeChooser<'_>) -> Plot {
    let shown = subject.view.phase;
    let color = subject.color(Dimension::Y.of(shown));
    let mut paths = Paths::new(subject, color, |run| companions::columns_of(subject, shown, run), |point| point);
    if let Some(measurements) = measured::in_plane(subject, shown) {
        paths.add_measurements(measurements);
    }
    let mut plot = axes_and_levels(subject, &paths);
    choose_ranges(&mut plot);
    if let Some(basins) = basins::shown(subject) {
        basins::add_shades(&mut plot, subject, basins);
    }
    add_flow(&mut plot, subject);
    rests::add_equilibria(&mut plot, subject, |equilibrium| shown.map(|series| equilibrium.values[series]));
    paths.add_to(&mut plot);
    proved::add_key(&mut plot, subject);
    if let Some(basins) = basins::shown(subject) {
        basins::add_names(&mut plot, subject, basins);
    }
    plot
}

/// A plot whose axes hold `paths`, with the proved levels of both series as guides without labels.
fn axes_and_levels(subject: &Subject<'_>, paths: &Paths) -> Plot {
    let mut all_guides = Vec::new();
    let [x, y] = Dimension::BOTH.map(|dimension| {
        let series = dimension.of(subject.view.phase);
        let guides = proved::guides(subject, series, dimension);
        let heading = subject.model().series[series].heading();
        let mut held = paths.coordinates(dimension);
        held.extend(basins::shown(subject).map(|basins| dimension.of(basins.highest)));
        let axis = proved::axis_with_guides(heading, false, &held, &guides);
        all_guides.extend(guides);
        axis
    });
    for guide in &mut all_guides {
        guide.label = Rich::default();
    }
    Plot { guides: all_guides, ..Plot::new(x, y) }
}

/// Adds the direction field and the nullclines, as they are at the cursor's time or else at the start of the span.
fn add_flow(plot: &mut Plot, subject: &Subject<'_>) {
    let setup = &subject.simulation.setup;
    let t = rests::frozen_time(subject);
    let mut flow = match Flow::new(setup, subject.view.phase, t) {
        Ok(flow) => flow,
        Err(reason) => {
            if basins::shown(subject).is_none() {
                plot.add_key(Key::Hint, format!("no nullclines: {reason}"));
            }
            return;
        }
    };
    add_direction_field(plot, &mut flow);
    add_nullclines(plot, subject, &mut flow);
    add_separatrices(plot, subject, &mut flow);
    rests::add_frozen_time(plot, subject);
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

fn add_nullclines(plot: &mut Plot, subject: &Subject<'_>, flow: &mut Flow) {
    let nullclines = flow.nullclines([plot.x.range, plot.y.range]);
    for (dimension, lines) in Dimension::BOTH.into_iter().zip(nullclines) {
        let series = dimension.of(subject.view.phase);
        // The path already has the colour of the series along y.
        let stroke = match dimension {
            Dimension::X => Stroke::solid(subject.color(series), 1.3),
            Dimension::Y => Stroke::solid(subject.theme.ink, 1.3).dashed(2.5),
        };
        plot.curves.extend(lines.into_iter().map(|line| Curve::line(line, stroke)));
        let words = subject.model().series[series].symbol.clone() + "′ = 0";
        plot.keys.push(KeyEntry { key: Key::Line(stroke), words });
    }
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
