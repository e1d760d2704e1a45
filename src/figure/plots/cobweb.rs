//! The next generation of a lone variable against the present one, with the run as a staircase between that curve
//! and the diagonal.

use super::subject::{CURVE_WIDTH, Subject};
use super::{companions, rests};
use crate::analysis::{CompanionRole, GrowthCurve, Recording, Row, Rows};
use crate::base::Rich;
use crate::figure::chart::{Axis, Curve, Key, Mark, Plot, RangeChooser};
use crate::figure::scene::Stroke;

const SAMPLES: usize = 400;
/// The axes reach this far past the run and the equilibria.
const PAST_THE_LAST: f64 = 1.1;
/// More steps than this would blacken the plot, so of a longer run the first and the last are drawn.
const MOST_STEPS: usize = 240;
/// More steps than this are drawn paler.
const MOST_CLEAR_STEPS: usize = 60;
/// The last steps stand out, as they show where the run has got to.
const STRONG_STEPS: usize = 16;

pub(super) fn plot(subject: &Subject<'_>, choose_ranges: RangeChooser<'_>) -> Plot {
    let series = subject.model().series_of_state(0);
    let mut growth = GrowthCurve::new(&subject.simulation.setup, rests::frozen_time(subject));
    let mut next = |level: f64| level + growth.rate(level);
    let mut plot = empty_plot(subject, series, &mut next);
    choose_ranges(&mut plot);

    let diagonal = Stroke::solid(subject.theme.axis, 1.2);
    plot.curves.push(Curve::line(plot.x.range.map(|level| [level, level]).into(), diagonal));
    plot.add_key(Key::Line(diagonal), "no change");
    add_other_starts(&mut plot, subject, series);
    add_run(&mut plot, subject, series);
    let levels = (0..=SAMPLES).map(|index| plot.x.at_share(index as f64 / SAMPLES as f64));
    let map = levels.map(|level| [level, next(level)]).collect();
    plot.curves.push(Curve::line(map, Stroke::solid(subject.color(series), CURVE_WIDTH)));
    rests::add_equilibria(&mut plot, subject, |rest| [rest.values[series]; 2]);
    rests::add_frozen_time(&mut plot, subject);
    plot
}

/// Both axes have one range. It holds the run, the equilibria, and the top of the curve as far as they reach.
fn empty_plot(subject: &Subject<'_>, series: usize, next: &mut impl FnMut(f64) -> f64) -> Plot {
    let run = subject.simulation.recording.curve(series).iter().map(|[_, level]| *level);
    let rests = subject.findings.known_equilibria().iter().map(|rest| rest.values[series]);
    let mut levels: Vec<f64> = run.chain(rests).collect();
    let reach = Axis::fitting(Rich::default(), false, levels.iter().copied());
    let heights: Vec<f64> = (0..=SAMPLES).map(|index| next(reach.at_share(index as f64 / SAMPLES as f64))).collect();
    // A curve that only rises has no top to hold.
    levels.extend(
        heights.windows(3).filter(|three| three[0] < three[1] && three[1] >= three[2]).map(|three| three[1]).next(),
    );
    let symbol = &subject.model().series[series].symbol;
    let axis = |words: &str, later: &str| {
        let generation = Rich::name("t") + later;
        let label = Rich::plain(words) + &symbol.clone().with_indices(&generation);
        Axis::fitting(label, false, levels.iter().map(|level| PAST_THE_LAST * level))
    };
    Plot::new(axis("this generation ", ""), axis("the next ", "+1"))
}

/// The levels of a run within the span, as far as the cursor and one step more, in stretches with none left out.
fn stretches(subject: &Subject<'_>, recording: &Recording, series: usize) -> Vec<Vec<f64>> {
    let last = subject.cursor.filter(|_| subject.revealed_until.is_none()).map_or(subject.span[1], |t| t + 1.0);
    let levels = |rows: &Rows| -> Vec<f64> {
        rows.iter().filter(|row| (subject.span[0]..=last).contains(&row.time())).map(|row| row.output(series)).collect()
    };
    let [head, tail] = [&recording.head, &recording.tail].map(levels);
    if tail.is_empty() && head.len() <= MOST_STEPS {
        return vec![head];
    }
    let end = if tail.is_empty() { &head } else { &tail };
    vec![head[..head.len().min(MOST_STEPS / 2)].to_vec(), end[end.len().saturating_sub(MOST_STEPS / 2)..].to_vec()]
}

/// From the diagonal up or down to the curve, and across to the diagonal again, for each step.
fn staircase(levels: &[f64]) -> Vec<[f64; 2]> {
    let steps = levels.windows(2).flat_map(|pair| [[pair[0], pair[0]], [pair[0], pair[1]]]);
    steps.chain(levels.last().map(|level| [*level; 2])).collect()
}

fn add_run(plot: &mut Plot, subject: &Subject<'_>, series: usize) {
    let ink = subject.theme.ink;
    let stretches = stretches(subject, subject.recording(), series);
    let steps: usize = stretches.iter().map(Vec::len).sum();
    let earlier = Stroke::solid(ink.faded(if steps <= MOST_CLEAR_STEPS { 0.55 } else { 0.25 }), 0.9);
    plot.curves.extend(stretches.iter().map(|levels| Curve::line(staircase(levels), earlier)));
    if let Some([_, start]) = subject.simulation.recording.curve(series).first().filter(|_| subject.span[0] <= 0.0) {
        plot.curves.push(Curve::line(vec![[*start, 0.0], [*start; 2]], earlier.dashed(3.0)));
        plot.marks.push(Mark::Start([*start, 0.0]));
        plot.add_key(Key::Start, "start");
    }
    if let Some(levels) = stretches.last() {
        let latest = &levels[levels.len().saturating_sub(STRONG_STEPS + 1)..];
        let stroke = Stroke::solid(ink, 1.35);
        plot.curves.push(Curve::line(staircase(latest), stroke));
        plot.add_key(Key::Line(stroke), "latest steps");
        if let (Some(_), &[.., present, next]) = (subject.cursor, latest) {
            plot.marks.push(Mark::Dot { at: [present, next], color: subject.color(series) });
        }
    }
}

fn add_other_starts(plot: &mut Plot, subject: &Subject<'_>, series: usize) {
    for (companion, recording) in
        subject.companions().filter(|(companion, _)| matches!(companion.role, CompanionRole::OtherStart))
    {
        let stroke = companions::stroke(&companion.role, subject.color(series)).scaled(0.7);
        plot.curves
            .extend(stretches(subject, recording, series).iter().map(|levels| Curve::line(staircase(levels), stroke)));
        if let Some([_, start]) = recording.curve(series).first().filter(|_| subject.span[0] <= 0.0) {
            plot.marks.push(Mark::Dot { at: [*start; 2], color: stroke.color });
        }
    }
}
