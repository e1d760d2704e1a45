//! The growth of a lone variable against its density, with its rests and the way that it moves between them.

use super::rests;
use super::subject::{CURVE_WIDTH, Subject};
use crate::analysis::{GrowthCurve, Row};
use crate::base::Rich;
use crate::figure::chart::{Axis, Curve, Dimension, Guide, Key, Mark, Plot, RangeChooser};
use crate::figure::scene::Stroke;

const SAMPLES: usize = 240;
const ROUNDING: f64 = 1e-9;
/// The places at which an arrow is tried. One that would crowd another mark is left out.
const ARROWS: usize = 24;
/// The axis of density reaches this far past the run and the rests, to show the way back from above.
const PAST_THE_LAST: f64 = 1.15;
/// A steep loss at high density is cut off at this share of the greatest gain, which it would flatten.
const DEEPEST_LOSS: f64 = 0.7;

pub(super) fn plot(subject: &Subject<'_>, choose_ranges: RangeChooser<'_>) -> Plot {
    let series = subject.model().series_of_state(0);
    let variable = &subject.model().series[series];
    let mut growth = GrowthCurve::new(&subject.simulation.setup, rests::frozen_time(subject));
    let run = subject.simulation.recording.curve(series);
    let start = run.first().map(|[_, level]| *level);
    let rests: Vec<f64> = subject.findings.known_equilibria().iter().map(|rest| rest.values[series]).collect();

    // A run that a harvest ends may do so a rounding error below 0.
    let is_rounding = |level: &f64| start.is_some_and(|start| level.abs() < ROUNDING * start);
    let levels = run.iter().map(|[_, level]| level).chain(&rests).filter(|level| !is_rounding(level));
    let x = Axis::fitting(variable.heading(), false, levels.map(|level| PAST_THE_LAST * level));
    let label = Rich::plain("growth ") + &variable.symbol + "′";
    let y = growth_axis(label, &curves(subject, &mut growth, &x), rests.iter().copied().fold(0.0, f64::max));
    let mut plot = Plot::new(x, y);
    choose_ranges(&mut plot);

    plot.curves = curves(subject, &mut growth, &plot.x);
    let stroke = Stroke::solid(subject.theme.muted, 1.1);
    plot.guides.push(Guide { dimension: Dimension::Y, value: 0.0, stroke, label: Rich::default() });

    if let Some(start) = start {
        plot.marks.push(Mark::Start([start, 0.0]));
        plot.add_key(Key::Start, "start");
    }
    // A rest lies on top of the start, as it matters which side of it that is on.
    rests::add_equilibria(&mut plot, subject, |rest| [rest.values[series], 0.0]);
    if subject.revealed_until.is_none() {
        add_arrows(&mut plot, subject, &mut growth);
    }
    if let Some(row) = subject.cursor.and_then(|t| subject.row_at(t)) {
        let level = row.output(series);
        plot.marks.push(Mark::Dot { at: [level, growth.rate(level)], color: subject.color(series) });
    }
    rests::add_frozen_time(&mut plot, subject);
    plot
}

/// The named gains and losses, and last the growth that they add up to.
fn curves(subject: &Subject<'_>, growth: &mut GrowthCurve, x: &Axis) -> Vec<Curve> {
    let model = subject.model();
    let levels: Vec<f64> = (0..=SAMPLES).map(|index| x.at_share(index as f64 / SAMPLES as f64)).collect();
    let terms: Vec<Vec<f64>> = levels.iter().map(|level| growth.terms_at(*level)).collect();

    let mut curves = Vec::new();
    for (index, &series) in growth.terms.iter().enumerate().filter(|(_, series)| subject.view.shows(**series)) {
        let points = levels.iter().zip(&terms).map(|(level, values)| [*level, values[index]]).collect();
        let stroke = Stroke::solid(subject.color(series), 1.6).dashed(subject.theme.dash(index + 1));
        curves.push(Curve::line(points, stroke).labelled(model.series[series].caption()));
    }
    let state = model.series_of_state(0);
    let points = levels.iter().map(|level| [*level, growth.rate(*level)]).collect();
    let net = Curve::line(points, Stroke::solid(subject.color(state), CURVE_WIDTH));
    curves.push(if curves.is_empty() { net } else { net.labelled(Rich::plain("net")) });
    curves
}

/// The axis holds the net growth. Of the terms, which may soar, it holds what lies up to the `last_rest`.
fn growth_axis(label: Rich, curves: &[Curve], last_rest: f64) -> Axis {
    let mut heights = Vec::new();
    for (index, curve) in curves.iter().enumerate() {
        let reach = if index + 1 == curves.len() { f64::INFINITY } else { PAST_THE_LAST * last_rest };
        heights.extend(
            curve
                .points
                .iter()
                .filter(|[level, height]| *level <= reach && height.is_finite())
                .map(|[_, height]| *height),
        );
    }
    let highest = heights.iter().copied().fold(0.0, f64::max);
    let lowest = heights.iter().copied().fold(0.0, f64::min);

    // Just short of a tipping point the gain is all but 0, and then the losses are what there is to see.
    let floor = (-DEEPEST_LOSS * highest).min(0.25 * lowest).max(lowest);
    Axis::fitting(label, false, [floor, highest, -0.1 * highest, -0.1 * floor].into_iter())
}

fn add_arrows(plot: &mut Plot, subject: &Subject<'_>, growth: &mut GrowthCurve) {
    for index in 0..ARROWS {
        let level = plot.x.at_share((index as f64 + 0.5) / ARROWS as f64);
        let velocity = [growth.rate(level), 0.0];
        plot.marks.push(Mark::Arrowhead { at: [level, 0.0], velocity, color: subject.theme.muted });
    }
}
