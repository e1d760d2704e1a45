//! The coefficients against time: as a plot, and as a small picture of one coefficient's shape.

use super::subject::Subject;
use crate::base::Rich;
use crate::figure::chart::{Axis, Curve, Dimension, Key, Plot, RangeChooser};
use crate::figure::scene::{Graphic, Rect, Stroke, Theme, clip};
use crate::model::{Formula, Interval, Parameter, Shape, ShapeKind};
use crate::scenario::MOST_MEMBERS_APART;

/// The steps of time in a plot's curve, about one for each pixel.
const PLOT_BINS: usize = 1000;
/// The many members of one name have fewer, or they would slow every frame.
const MEMBER_BINS: usize = 300;
const PREVIEW_BINS: usize = 100;
/// A formula's periods are not known, so it is sampled this many times more finely.
const FORMULA_OVERSAMPLING: usize = 3;
/// A wave needs more samples than this in each period, or it would show as a slower one.
const FEWEST_SAMPLES_PER_PERIOD: f64 = 8.0;
/// How many of its longest periods the preview of a periodic shape shows.
const PREVIEW_PERIODS: f64 = 2.5;
/// The most time that the preview of a formula shows.
const LONGEST_FORMULA_PREVIEW: f64 = 30.0;

pub(super) fn plot(subject: &Subject<'_>, choose_ranges: RangeChooser<'_>) -> Plot {
    let setup = &subject.simulation.setup;
    let parameters = setup.model.parameters.iter().zip(&setup.settings.parameters);
    let (varying, steady): (Vec<_>, Vec<_>) =
        parameters.filter(|(parameter, _)| !parameter.fixed).partition(|(_, shape)| shape.constant().is_none());
    let shown = if varying.is_empty() { &steady } else { &varying };

    let curves = curves(subject, shown);
    let y = Axis::fitting(Rich::plain("value"), false, curves.iter().flat_map(|curve| curve.coordinates(Dimension::Y)));
    let mut plot = Plot { curves, ..Plot::new(subject.time_axis(), y) };
    if !steady.is_empty() {
        plot.add_key(Key::Remark, if varying.is_empty() { "all are steady" } else { "the others are steady" });
    }
    choose_ranges(&mut plot);
    subject.add_cursor(&mut plot);
    plot
}

fn curves(subject: &Subject<'_>, shown: &[(&Parameter, &Shape)]) -> Vec<Curve> {
    let mut families = subject.model().parameter_families();
    families.retain(|family| family.members.len() > MOST_MEMBERS_APART);
    let mut curves: Vec<Curve> = Vec::new();
    // For each curve, the symbols of all that it stands for.
    let mut symbols: Vec<Vec<Rich>> = Vec::new();
    let mut strokes: Vec<(&Rich, Stroke)> = Vec::new();
    for (index, (parameter, shape)) in shown.iter().enumerate() {
        let stem = parameter.name.split_once('[').map(|(stem, _)| stem);
        let family = families.iter().find(|family| Some(family.name.as_str()) == stem);
        let points = course(shape, subject.span, if family.is_some() { MEMBER_BINS } else { PLOT_BINS });
        // Two coefficients that are the same share a curve, as one would hide the other.
        let twin = curves.iter().position(|curve| curve.points == points);
        let symbol = family.map_or(&parameter.symbol, |family| &family.symbol);
        // The many members of a name share a stroke, and one label.
        let shared = strokes.iter().find(|(known, _)| family.is_some() && *known == symbol).map(|(_, stroke)| *stroke);
        let width = if family.is_some() { 1.0 } else { 1.7 };
        let stroke =
            shared.unwrap_or(Stroke::solid(subject.theme.coefficient(index), width).dashed(subject.theme.dash(index)));
        if twin.is_none() {
            curves.push(Curve::line(points, stroke));
            symbols.push(Vec::new());
        }
        if shared.is_none() {
            strokes.push((symbol, stroke));
            symbols[twin.unwrap_or(curves.len() - 1)].push(symbol.clone());
        }
    }
    curves.into_iter().zip(symbols).map(|(curve, symbols)| curve.labelled(Rich::join(symbols, ", "))).collect()
}

/// A small picture of a shape's course: a few of its periods, or else the whole run.
pub(crate) fn preview(shape: &Shape, until: f64, rect: Rect, theme: &Theme) -> Vec<Graphic> {
    let length = match shape.periods().reduce(f64::max) {
        Some(period) => PREVIEW_PERIODS * period,
        None if shape.kind() == ShapeKind::Formula => until.min(LONGEST_FORMULA_PREVIEW),
        None => until,
    };
    let points = course(shape, [0.0, length], PREVIEW_BINS);
    let axis = Axis::fitting(Rich::default(), false, points.iter().map(|[_, value]| *value));
    let pixel = |[t, value]: [f64; 2]| {
        let up = if shape.constant().is_some() { 0.5 } else { axis.share(value) };
        let x = f64::from(rect.left) + t / length * f64::from(rect.width());
        let y = f64::from(rect.bottom) - up * f64::from(rect.height());
        [x, y]
    };
    let lines = clip::visible(points.into_iter().map(pixel), rect.grown(1.0));
    lines.into_iter().map(|line| Graphic::Line(line, Stroke::solid(theme.muted, 1.3))).collect()
}

/// Whether a shape of this kind may have a jump or a peak that falls between two samples.
fn is_abrupt(kind: ShapeKind) -> bool {
    match kind {
        ShapeKind::Seasons | ShapeKind::Data => true,
        ShapeKind::Steady | ShapeKind::Wave | ShapeKind::TwoWaves | ShapeKind::Trend | ShapeKind::Formula => false,
    }
}

/// A shape over a span of time, in about `bins` steps. What is too quick to sample shows as its range in each step.
fn course(shape: &Shape, [from, to]: [f64; 2], bins: usize) -> Vec<[f64; 2]> {
    let formula = shape.at(&Formula::Time);
    let bins = if !formula.has_time() {
        1
    } else if shape.kind() == ShapeKind::Formula {
        FORMULA_OVERSAMPLING * bins
    } else {
        bins
    };
    let time = |bin: usize| from + (to - from) * bin as f64 / bins as f64;
    let value = |t: f64| formula.value(t, &[]);
    let step = time(1) - from;
    if !is_abrupt(shape.kind()) && shape.periods().all(|period| period > FEWEST_SAMPLES_PER_PERIOD * step) {
        return (0..=bins).map(time).map(|t| [t, value(t)]).collect();
    }
    let mut points = Vec::with_capacity(bins + 1);
    for bin in 0..bins {
        let times = Interval::new(time(bin), time(bin + 1));
        let first = value(times.low);
        points.push([times.low, first]);
        let range = formula.range(times, &|_| times);
        if !range.is_point() {
            let heights = [first, range.low, range.high, value(times.high)];
            points.extend(heights.map(|height| [times.middle(), height]));
        }
    }
    points.push([to, value(to)]);
    points
}
