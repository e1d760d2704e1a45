//! The map, the long run, and the characteristic roots.

use crate::analysis::{CrossingKind, Map};
use crate::base::Rich;
use crate::figure::Axis;
use crate::figure::Key;
use crate::figure::Plot;
use crate::figure::Stroke;
use crate::figure::Subject;
use crate::figure::chart::plot::Curve;
use crate::figure::chart::plot::CurveStyle;
use crate::figure::chart::plot::Guide;
use crate::figure::chart::plot::Mark;
use crate::figure::chart::plot::RangeChooser;
use crate::language::Fate;
use crate::model::{Interval, Model, Sweep};
use crate::words::no_equilibria_remark;

/// The rows of colour that a map is painted in.
const STRIPS: usize = 140;
const MOST_ROOTS: usize = 10;

fn axis_of(sweep: Sweep, model: &Model) -> Axis {
    Axis {
        label: sweep.dial.heading(model),
        range: if sweep.log { sweep.range.map(f64::log10) } else { sweep.range },
        log: sweep.log,
    }
}

fn remark(plot: &mut Plot, words: impl Into<String>) {
    plot.keys.push((Key::Remark, Rich::plain(words)));
}

fn blank(words: &str) -> Plot {
    let nothing = || Axis::fitting(Rich::default(), false, std::iter::empty());
    let mut plot = Plot { has_axes: false, ..Plot::new(nothing(), nothing()) };
    remark(&mut plot, words);
    plot
}

/// Patches of colour, with growth taken as linear between the cells so that they meet the boundary.
fn paint(map: &Map, subject: &Subject<'_>, plot: &mut Plot) {
    let [columns, rows] = map.size.map(|side| side - 1);
    for strip in 0..STRIPS {
        let height = (strip as f64 + 0.5) / STRIPS as f64 * rows as f64;
        let rate = |column: usize| {
            let [below, above] =
                [0, 1].map(|up| map.cell([column, height as usize + up]).growth.map(|rate| rate.max(-1e3)));
            below.zip(above).map(|(below, above)| below + height.fract() * (above - below))
        };
        let mut runs: Vec<([f64; 2], bool)> = Vec::new();
        for (column, a, b) in (0..columns).filter_map(|column| Some((column as f64, rate(column)?, rate(column + 1)?)))
        {
            let split = column + if (a > 0.0) == (b > 0.0) { 1.0 } else { a / (a - b) };
            for (span, grows) in [([column, split], a > 0.0), ([split, column + 1.0], b > 0.0)] {
                match runs.last_mut() {
                    Some((last, same)) if last[1] == span[0] && *same == grows => last[1] = span[1],
                    _ => runs.push((span, grows)),
                }
            }
        }
        plot.marks.extend(runs.into_iter().map(|(span, grows)| {
            let corner = |i: usize| {
                [map.sweeps[0].at(span[i] / columns as f64), map.sweeps[1].at((strip + i) as f64 / STRIPS as f64)]
            };
            Mark::Patch([corner(0), corner(1)], subject.theme.growth(grows).edge)
        }));
    }
}

pub(in crate::figure) fn map(subject: &Subject<'_>) -> Plot {
    let (setup, theme) = (&subject.simulation.setup, subject.theme);
    let Some(sweeps) = subject.view.sweeps(&setup.model, &setup.settings) else {
        return blank("a map needs two sliders");
    };
    let mut plot = Plot::new(axis_of(sweeps[0], &setup.model), axis_of(sweeps[1], &setup.model));
    plot.keys = vec![
        (Key::Patch(theme.growth(true).edge), Rich::plain("grows when rare")),
        (Key::Patch(theme.growth(false).edge), Rich::plain("shrinks")),
    ];
    if let Some(map) =
        subject.findings.map.as_deref().filter(|map| map.sweeps == sweeps && map.population == subject.view.focus)
    {
        paint(map, subject, &mut plot);
        for (fate, lines) in map.outlines.iter().filter(|(_, lines)| !lines.is_empty()) {
            let stroke = Stroke::solid(theme.growth(*fate == Fate::Persists).text, 1.4)
                .dashed(if *fate == Fate::Persists { 2.0 } else { 6.0 });
            plot.curves.extend(lines.iter().map(|line| Curve::line(line.clone(), stroke)));
            plot.keys.push((Key::Line(stroke), Rich::plain(format!("proved: {}", fate.verb(false)))));
        }
        plot.curves.extend(map.boundary.iter().map(|line| Curve::line(line.clone(), Stroke::solid(theme.ink, 1.9))));
    }
    if let [Some(x), Some(y)] = sweeps.map(|sweep| sweep.dial.value(&setup.settings)) {
        plot.marks.push(Mark::Start([x, y]));
    }
    plot
}

pub(in crate::figure) fn long_run(subject: &Subject<'_>, choose_ranges: RangeChooser<'_>) -> Plot {
    let (setup, theme) = (&subject.simulation.setup, subject.theme);
    let Some(sweep) = subject.view.first_sweep(&setup.model, &setup.settings) else {
        return blank("the long run needs a slider");
    };
    let found = subject.findings.long_run.as_deref().filter(|found| found.sweep == sweep);
    let (points, crossings) = found.map_or((&[][..], &[][..]), |found| (&found.points, &found.crossings));
    // A run with no end to its growth would flatten all the others.
    let heights = points
        .iter()
        .filter(|point| point.is_settled)
        .flat_map(|point| &point.ranges)
        .flat_map(|range| [range.low, range.high]);
    let mut plot =
        Plot::new(axis_of(sweep, &setup.model), Axis::fitting(Rich::plain("least and most"), false, heights));
    choose_ranges(&mut plot);
    for (series, variable) in setup.model.variables().iter().enumerate() {
        let color = theme.series(series);
        let rest_points = points.iter().flat_map(|point| point.equilibria.iter().map(move |rest| (point.value, rest)));
        let unstable = rest_points
            .filter(|(_, rest)| rest.tendency() == Some(false))
            .map(|(value, rest)| [value, rest.values[series]]);
        plot.curves.push(Curve {
            style: CurveStyle::Dots,
            ..Curve::line(unstable.collect(), Stroke::solid(color.faded(0.7), 1.5))
        });
        let ends: [fn(&Interval) -> f64; 2] = [|range| range.low, |range| range.high];
        for (index, end) in ends.into_iter().enumerate() {
            let line =
                points.iter().map(|point| [point.value, point.ranges.get(series).map_or(f64::NAN, end)]).collect();
            let label = if index == 1 { variable.symbol.clone() } else { Rich::default() };
            plot.curves
                .push(Curve { label, ..Curve::line(line, Stroke::solid(color, 1.8).dashed(theme.dash(series))) });
        }
    }
    if points.iter().flat_map(|point| &point.equilibria).any(|rest| rest.tendency() == Some(false)) {
        plot.keys.push((Key::Line(Stroke::solid(theme.muted, 1.6).dashed(1.6)), Rich::plain("unstable rest")));
    }
    for crossing in crossings {
        let (words, stroke) = match crossing.change {
            CrossingKind::Invasion(..) => ("threshold", Stroke::solid(theme.persists.bar, 1.6)),
            CrossingKind::Hopf(_) => ("cycles", Stroke::solid(theme.undecided.bar, 1.6).dashed(6.0)),
            CrossingKind::Theorem(..) => ("theorem", Stroke::solid(theme.muted, 1.0).dashed(3.0)),
        };
        plot.guides.push(Guide { axis: 0, value: crossing.value, stroke, label: Rich::default() });
        if plot.keys.iter().all(|(_, known)| known.to_string() != words) {
            plot.keys.push((Key::Line(stroke), Rich::plain(words)));
        }
    }
    let unsettled: Vec<Mark> =
        points.iter().filter(|point| !point.is_settled).map(|point| Mark::Pulse(point.value, 0)).collect();
    plot.keys.extend((!unsettled.is_empty()).then(|| (Key::Pulse(0), Rich::plain("unsettled"))));
    plot.marks.extend(
        unsettled
            .into_iter()
            .chain(sweep.dial.value(&setup.settings).map(|value| Mark::Start([value, plot.y.range[0]]))),
    );
    plot
}

/// Those of the equilibrium with the most populations in it.
pub(in crate::figure) fn roots(subject: &Subject<'_>, choose_ranges: RangeChooser<'_>) -> Plot {
    let (model, theme) = (&subject.simulation.setup.model, subject.theme);
    let rest = match subject.findings.equilibria.as_deref().map(|found| found.as_deref()) {
        Some(Ok([first, ..])) => first,
        Some(Ok([])) => return blank("no equilibrium was found"),
        Some(Err(why)) => return blank(&no_equilibria_remark(why)),
        None => return blank(""),
    };
    // One far to the left would crowd the others onto the axis.
    let near = 6.0 * rest.roots.iter().take(3).map(|root| root.re.abs()).fold(0.0, f64::max);
    let points: Vec<[f64; 2]> = rest
        .roots
        .iter()
        .take(MOST_ROOTS)
        .filter(|root| root.re.abs() <= near || rest.is_neutral())
        .flat_map(|root| [[root.re, root.im], [root.re, -root.im]])
        .collect();
    let reach = points.iter().map(|point| point[0].abs().max(0.05 * point[1])).fold(0.0, f64::max);
    let x = Axis::fitting(
        Rich::plain("real part"),
        false,
        points.iter().map(|point| point[0]).chain([-0.2 * reach, 0.2 * reach]),
    );
    let mut plot = Plot::new(
        x,
        Axis::fitting(
            Rich::plain("imaginary part"),
            false,
            points.iter().map(|point| 1.05 * point[1]).chain([-0.5 * reach, 0.5 * reach]),
        ),
    );
    choose_ranges(&mut plot);
    plot.guides.push(Guide { axis: 0, value: 0.0, stroke: Stroke::solid(theme.ink, 1.3), label: Rich::default() });
    plot.marks.extend(
        points
            .into_iter()
            .map(|point| Mark::Rest(point, (point[0] < -1e-9 * reach || !rest.is_neutral()).then_some(point[0] < 0.0))),
    );
    let values = model
        .variables()
        .iter()
        .zip(&rest.values)
        .map(|(variable, value)| variable.symbol.clone() + " = " + &Rich::number(*value, 3));
    let opening = Rich::plain(crate::figure::chart::keys::tendency_name(rest.tendency())) + " at ";
    plot.keys.push((Key::Remark, opening + &Rich::join(values, ", ")));
    plot
}
