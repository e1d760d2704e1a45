//! The bifurcation diagram: each variable's least and most in the long run, against one slider.

use std::mem::discriminant;

use super::diagram::{blank, sweep_axis};
use super::subject::Subject;
use crate::analysis::{CrossingKind, Equilibrium, LongRun};
use crate::base::Rich;
use crate::figure::chart::{Axis, Curve, CurveStyle, Guide, Key, Mark, Plot, RangeChooser, Tendency};
use crate::figure::scene::{Stroke, Theme};
use crate::model::Interval;

/// A run that has not settled is marked with the sign of this kind of pulse.
const UNSETTLED_SIGN: usize = 0;

pub(super) fn plot(subject: &Subject<'_>, choose_ranges: RangeChooser<'_>) -> Plot {
    let setup = &subject.simulation.setup;
    let theme = subject.theme;
    let Some(sweep) = subject.view.first_sweep(&setup.model, &setup.settings) else {
        return blank("the long run needs a slider");
    };
    let nothing_yet = LongRun { sweep, points: Vec::new(), crossings: Vec::new() };
    let found = subject.findings.long_run.as_deref().filter(|found| found.sweep == sweep).unwrap_or(&nothing_yet);

    // A run with no end to its growth would flatten all the others.
    let settled = found.points.iter().filter(|point| point.is_settled);
    let heights = settled.flat_map(|point| &point.ranges).flat_map(|range| [range.low, range.high]);
    let y = Axis::fitting(Rich::plain("least and most"), false, heights);
    let mut plot = Plot::new(sweep_axis(sweep, &setup.model), y);
    choose_ranges(&mut plot);

    for (series, variable) in setup.model.variables().iter().enumerate() {
        plot.curves.push(unstable_equilibria(found, series, theme));
        plot.curves.push(branch(found, series, |range| range.low, theme));
        plot.curves.push(branch(found, series, |range| range.high, theme).labelled(variable.symbol.clone()));
    }
    if found.points.iter().flat_map(|point| &point.equilibria).any(is_unstable) {
        plot.add_key(Key::Line(Stroke::solid(theme.muted, 1.6).dashed(1.6)), "unstable rest");
    }
    add_crossings(&mut plot, found, theme);
    add_unsettled(&mut plot, found);
    if let Some(value) = sweep.dial.value(&setup.settings) {
        plot.marks.push(Mark::Start([value, plot.y.range[0]]));
    }
    plot
}

fn is_unstable(equilibrium: &Equilibrium) -> bool {
    Tendency::new(equilibrium.tendency()) == Tendency::Unstable
}

fn unstable_equilibria(found: &LongRun, series: usize, theme: &Theme) -> Curve {
    let mut dots = Vec::new();
    for point in &found.points {
        for equilibrium in point.equilibria.iter().filter(|equilibrium| is_unstable(equilibrium)) {
            dots.push([point.value, equilibrium.values[series]]);
        }
    }
    Curve::line(dots, Stroke::solid(theme.series(series).faded(0.7), 1.5)).styled(CurveStyle::Dots)
}

/// One end of a series' range against the slider. The line breaks where a run failed.
fn branch(found: &LongRun, series: usize, end: fn(&Interval) -> f64, theme: &Theme) -> Curve {
    let line = found.points.iter().map(|point| [point.value, point.ranges.get(series).map_or(f64::NAN, end)]);
    Curve::line(line.collect(), Stroke::solid(theme.series(series), 1.8).dashed(theme.dash(series)))
}

/// Adds a guide at each crossing, and one key for each kind of them.
fn add_crossings(plot: &mut Plot, found: &LongRun, theme: &Theme) {
    let mut kinds_with_key = Vec::new();
    for crossing in &found.crossings {
        let (words, stroke) = match crossing.change {
            CrossingKind::Invasion(..) => ("threshold", Stroke::solid(theme.persists.bar, 1.6)),
            CrossingKind::Hopf(_) => ("cycles", Stroke::solid(theme.undecided.bar, 1.6).dashed(6.0)),
            CrossingKind::Theorem(..) => ("theorem", Stroke::solid(theme.muted, 1.0).dashed(3.0)),
        };
        plot.guides.push(Guide::vertical(crossing.value, stroke));
        let kind = discriminant(&crossing.change);
        if !kinds_with_key.contains(&kind) {
            kinds_with_key.push(kind);
            plot.add_key(Key::Line(stroke), words);
        }
    }
}

fn add_unsettled(plot: &mut Plot, found: &LongRun) {
    let unsettled = found.points.iter().filter(|point| !point.is_settled);
    if unsettled.clone().next().is_some() {
        plot.add_key(Key::Pulse(UNSETTLED_SIGN), "unsettled");
    }
    plot.marks.extend(unsettled.map(|point| Mark::Pulse { x: point.value, kind: UNSETTLED_SIGN }));
}
