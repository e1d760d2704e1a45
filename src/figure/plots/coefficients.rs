//! The coefficients against time.

use crate::base::Rich;
use crate::figure::Axis;
use crate::figure::Key;
use crate::figure::Plot;
use crate::figure::Rect;
use crate::figure::Stroke;
use crate::figure::Subject;
use crate::figure::Theme;
use crate::figure::chart::plot::Curve;
use crate::figure::chart::plot::RangeChooser;
use crate::figure::scene;
use crate::figure::scene::clip;
use crate::model::{Formula, Interval, Shape, ShapeKind};

/// A shape over `span`, in about `bins` steps. Seasons too short to sample show as their range.
fn course(shape: &Shape, [from, to]: [f64; 2], bins: usize) -> Vec<[f64; 2]> {
    let formula = shape.at(&Formula::Time);
    let bins = match shape.kind() {
        _ if !formula.has_time() => 1,
        ShapeKind::Formula => 3 * bins,
        _ => bins,
    };
    let time = |bin: usize| from + (to - from) * bin as f64 / bins as f64;
    let point = |t: f64| [t, formula.value(t, &[])];
    if !matches!(shape.kind(), ShapeKind::Seasons | ShapeKind::Data)
        && shape.periods().all(|period| period > 8.0 * (time(1) - from))
    {
        return (0..=bins).map(|bin| point(time(bin))).collect();
    }
    let bin_points = |bin: usize| {
        let times = Interval::new(time(bin), time(bin + 1));
        let (first, range) = (point(times.low), formula.range(times, &|_| times));
        let heights = [first[1], range.low, range.high, point(times.high)[1]];
        [first]
            .into_iter()
            .chain(heights.into_iter().filter(move |_| !range.is_point()).map(move |height| [times.middle(), height]))
    };
    (0..bins).flat_map(bin_points).chain([point(to)]).collect()
}

/// A small picture of a shape's course: a few of its periods, or else the whole run.
pub(crate) fn preview(shape: &Shape, until: f64, rect: Rect, theme: &Theme) -> Vec<scene::Graphic> {
    let length = match (shape.periods().reduce(f64::max), shape.kind()) {
        (Some(period), _) => 2.5 * period,
        (None, ShapeKind::Formula) => until.min(30.0),
        _ => until,
    };
    let points = course(shape, [0.0, length], 100);
    let y = Axis::fitting(Rich::default(), false, points.iter().map(|point| point[1]));
    let height = |value: f64| if shape.constant().is_some() { 0.5 } else { y.share(value) };
    let [left, bottom, width, tall] = [rect.left, rect.bottom, rect.width(), rect.height()].map(f64::from);
    let pixels = points.iter().map(|[t, value]| [left + t / length * width, bottom - height(*value) * tall]);
    let stroke = Stroke::solid(theme.muted, 1.3);
    clip::visible(pixels, rect.grown(1.0)).into_iter().map(|line| scene::Graphic::Line(line, stroke)).collect()
}

pub(in crate::figure) fn plot(subject: &Subject<'_>, choose_ranges: RangeChooser<'_>) -> Plot {
    let setup = &subject.simulation.setup;
    let shaped =
        || setup.model.parameters.iter().zip(&setup.settings.parameters).filter(|(parameter, _)| !parameter.fixed);
    let varying: Vec<_> = shaped().filter(|(_, shape)| shape.constant().is_none()).collect();
    let mut curves: Vec<Curve> = Vec::new();
    for (index, (parameter, shape)) in
        if varying.is_empty() { shaped().collect() } else { varying.clone() }.into_iter().enumerate()
    {
        let points = course(shape, subject.span, 1000);
        // Two that are the same share a curve, as one would hide the other.
        match curves.iter_mut().find(|curve| curve.points == points) {
            Some(twin) => twin.label = twin.label.clone() + ", " + &parameter.symbol,
            None => {
                let stroke = Stroke::solid(subject.theme.coefficient(index), 1.7).dashed(subject.theme.dash(index));
                curves.push(Curve { label: parameter.symbol.clone(), ..Curve::line(points, stroke) });
            }
        }
    }
    let y = Axis::fitting(Rich::plain("value"), false, curves.iter().flat_map(|curve| curve.along(1)));
    let mut plot = Plot { curves, ..Plot::new(Axis::time(subject.span), y) };
    if varying.len() < shaped().count() {
        plot.keys.push((
            Key::Remark,
            Rich::plain(if varying.is_empty() { "all are steady" } else { "the others are steady" }),
        ));
    }
    choose_ranges(&mut plot);
    plot.add_cursor(subject);
    plot
}
