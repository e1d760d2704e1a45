//! The bifurcation diagram: every branch against one slider. Stable ones are solid and unstable ones dotted,
//! and a cycle is drawn as its highs and its lows.

use super::diagram::{blank, sweep_axis};
use super::subject::Subject;
use super::{members, orbits};
use crate::analysis::{Branch, BranchPoint, Crossing, CrossingKind, LongRun};
use crate::base::Rich;
use crate::figure::chart::{Axis, Curve, CurveStyle, Guide, Key, Mark, Plot, RangeChooser};
use crate::figure::scene::{Color, Stroke, Theme};
use crate::model::Interval;
use crate::scenario::View;

/// A run that has not settled is marked with the sign of this kind of pulse.
const UNSETTLED_SIGN: usize = 0;
/// A branch that soars near one end of the range may reach past the frame: the frame holds this many times the
/// height that all but the highest share of the points stay below.
const HEADROOM: f64 = 2.0;
const HIGHEST_SHARE: f64 = 0.1;
const ENDS: [fn(&Interval) -> f64; 2] = [|range| range.low, |range| range.high];

pub(super) fn plot(subject: &Subject<'_>, choose_ranges: RangeChooser<'_>) -> Plot {
    let setup = &subject.simulation.setup;
    let Some(sweep) = subject.view.first_sweep(&setup.model, &setup.settings) else {
        return blank("the long run needs a slider");
    };
    let nothing_yet = LongRun {
        sweep,
        branches: Vec::new(),
        irregular: Vec::new(),
        unsettled: Vec::new(),
        crossings: Vec::new(),
        orbits: Vec::new(),
    };
    let found = subject.findings.long_run.as_deref().filter(|found| found.sweep == sweep).unwrap_or(&nothing_yet);
    let x = sweep_axis(sweep, &setup.model);
    let name = if setup.model.space.is_some() { "mean over space, in the long run" } else { "in the long run" };
    let y = Axis::fitting(Rich::plain(name), false, heights(found, &x, subject.view).into_iter());
    let mut plot = Plot::new(x, y);
    choose_ranges(&mut plot);
    if let Some(value) = sweep.dial.value(&setup.settings) {
        plot.marks.push(Mark::Start([value, plot.y.range[0]]));
    }
    if setup.model.has_generations {
        add_orbit_diagram(&mut plot, subject, found);
    } else {
        add_bifurcation_diagram(&mut plot, subject, found);
    }
    plot
}

/// The cloud of the user's own start, over the equilibria, which other starts may end at.
fn add_orbit_diagram(plot: &mut Plot, subject: &Subject<'_>, found: &LongRun) {
    orbits::add_clouds(plot, subject, &found.orbits);
    let equilibria = || found.branches.iter().filter(|branch| !branch.is_of_cycles);
    for series in subject.lone_variables() {
        for is_stable in [false, true] {
            let stroke = stroke(subject, series, is_stable).scaled(0.8);
            plot.curves.extend(equilibria().flat_map(|branch| curves_of(branch, series, is_stable, stroke)));
        }
    }
    if plot.curves.iter().any(|curve| curve.stroke.dash > 0.0) {
        plot.add_key(Key::Line(unstable_stroke(subject.theme.muted)), "unstable");
    }
    // The cloud shows its doublings and the edges of its windows itself, and lines there would hide them.
    let is_plain_to_see =
        |crossing: &&Crossing| matches!(crossing.change, CrossingKind::Flip(_) | CrossingKind::Fold { .. });
    add_crossings(plot, found.crossings.iter().filter(|crossing| !is_plain_to_see(crossing)), subject.theme);
    orbits::add_exponent(plot, subject, &found.orbits);
}

fn add_bifurcation_diagram(plot: &mut Plot, subject: &Subject<'_>, found: &LongRun) {
    let theme = subject.theme;
    plot.keys.extend(members::keys(subject));
    let lone = subject.lone_variables();
    for series in subject.shown_groups().iter().flat_map(members::drawn) {
        let first = plot.curves.len();
        for is_stable in [false, true] {
            for branch in &found.branches {
                plot.curves.extend(curves_of(branch, series, is_stable, stroke(subject, series, is_stable)));
            }
        }
        for end in ENDS {
            let dots = found.irregular.iter().map(|point| [point.value, end(&point.ranges[series])]).collect();
            plot.curves.push(Curve::line(dots, Stroke::solid(subject.color(series), 2.4)).styled(CurveStyle::Dots));
        }
        if lone.contains(&series) {
            let symbol = subject.model().series[series].symbol.clone();
            label_last_to_end(&mut plot.curves[first..], symbol, stroke(subject, series, true));
        }
    }
    if found.branches.iter().flat_map(|branch| &branch.points).any(|point| !point.is_stable) {
        plot.add_key(Key::Line(unstable_stroke(theme.muted)), "unstable");
    }
    add_crossings(plot, &found.crossings, theme);
    if !found.irregular.is_empty() {
        plot.add_key(Key::Sign { series: 0, color: theme.muted }, "irregular");
    }
    if !found.unsettled.is_empty() {
        plot.add_key(Key::Pulse(UNSETTLED_SIGN), "unsettled");
    }
    plot.marks
        .extend(found.unsettled.iter().map(|value| Mark::Pulse { x: plot.x.coordinate(*value), kind: UNSETTLED_SIGN }));
}

/// The heights that the frame must hold: those of what is stable, unless it soars near one end of the range.
fn heights(found: &LongRun, x: &Axis, view: &View) -> Vec<f64> {
    const COLUMNS: usize = 30;
    let extents = orbits::extents(&found.orbits);
    let shown = || {
        found
            .branches
            .iter()
            .flat_map(|branch| &branch.points)
            .filter(|point| point.is_stable)
            .chain(&found.irregular)
            .chain(&extents)
    };
    let ranges_of = |point: &BranchPoint| -> Vec<Interval> {
        point.ranges.iter().enumerate().filter(|(series, _)| view.shows(*series)).map(|(_, range)| *range).collect()
    };
    let mut columns = [0.0f64; COLUMNS];
    for point in shown() {
        let column = ((x.share_of_value(point.value) * COLUMNS as f64) as usize).min(COLUMNS - 1);
        columns[column] = ranges_of(point).iter().map(|range| range.high).fold(columns[column], f64::max);
    }
    columns.sort_by(|a, b| b.total_cmp(a));
    let usual = columns[(HIGHEST_SHARE * COLUMNS as f64) as usize];
    let most = if usual > 0.0 { HEADROOM * usual } else { f64::INFINITY };
    shown()
        .flat_map(ranges_of)
        .flat_map(|range| [range.low, range.high.min(most)])
        .map(|height| height.min(most))
        .collect()
}

fn unstable_stroke(color: Color) -> Stroke {
    Stroke::solid(color, 1.3).dashed(1.8)
}

fn stroke(subject: &Subject<'_>, series: usize, is_stable: bool) -> Stroke {
    if is_stable { Stroke::solid(subject.color(series), 2.0) } else { unstable_stroke(subject.color(series)) }
}

/// The parts of `branch` that are stable, or those that are not.
fn curves_of(branch: &Branch, series: usize, is_stable: bool, stroke: Stroke) -> Vec<Curve> {
    let mut parts: Vec<Vec<&BranchPoint>> = Vec::new();
    for (index, point) in branch.points.iter().enumerate() {
        let goes_on = index > 0 && branch.points[index - 1].is_stable == is_stable;
        match parts.last_mut() {
            Some(part) if goes_on => part.push(point),
            _ if point.is_stable == is_stable => parts.push(vec![point]),
            _ => {}
        }
    }
    let ends = &ENDS[usize::from(!branch.is_of_cycles)..];
    let curve = |part: &Vec<&BranchPoint>, end: &fn(&Interval) -> f64| {
        let curve = Curve::line(part.iter().map(|point| [point.value, end(&point.ranges[series])]).collect(), stroke);
        if branch.points.len() == 1 { curve.styled(CurveStyle::Dots) } else { curve }
    };
    parts.iter().flat_map(|part| ends.iter().map(move |end| curve(part, end))).collect()
}

/// Gives `label` to the highest of the stable curves that reach furthest to the right, drawn towards that end.
fn label_last_to_end(curves: &mut [Curve], label: Rich, stable: Stroke) {
    for curve in curves
        .iter_mut()
        .filter(|curve| curve.points.first().zip(curve.points.last()).is_some_and(|(first, last)| first[0] > last[0]))
    {
        curve.points.reverse();
    }
    let end = |curve: &Curve| curve.points.last().copied().unwrap_or([f64::NEG_INFINITY; 2]);
    let stable_ones = curves.iter_mut().filter(|curve| curve.stroke == stable && curve.style == CurveStyle::Line);
    if let Some(last) = stable_ones
        .max_by(|a, b| (end(a)[0] as f32).total_cmp(&(end(b)[0] as f32)).then(end(a)[1].total_cmp(&end(b)[1])))
    {
        last.label = label;
    }
}

/// Adds a guide at each crossing that is no mere edge of a theorem, and one key for each kind of them.
fn add_crossings<'a>(plot: &mut Plot, crossings: impl IntoIterator<Item = &'a Crossing>, theme: &Theme) {
    let mut keys = Vec::new();
    for crossing in crossings {
        let (words, stroke) = match crossing.change {
            CrossingKind::Invasion(..) => ("invasion", Stroke::solid(theme.persists.bar, 1.2)),
            CrossingKind::Fold { .. } | CrossingKind::Fate(..) => {
                ("tipping point", Stroke::solid(theme.alarm.bar, 1.2).dashed(9.0))
            }
            CrossingKind::Hopf(_) => ("cycles", Stroke::solid(theme.undecided.bar, 1.4).dashed(5.0)),
            CrossingKind::Flip(_) => ("doubling", Stroke::solid(theme.dies_out.bar, 1.2).dashed(3.0)),
            CrossingKind::Theorem(..) => continue,
        };
        plot.guides.push(Guide::vertical(crossing.value, stroke));
        if !keys.contains(&words) {
            keys.push(words);
            plot.add_key(Key::Line(stroke), words);
        }
    }
}
