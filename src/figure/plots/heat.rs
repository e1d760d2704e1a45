//! Densities as shades, against time across, and against space or the members of an indexed name upwards.

use super::diagram::blank;
use super::subject::Subject;
use super::{film, profile, time_series};
use crate::analysis::Row;
use crate::base::Rich;
use crate::base::numbers::round_up;
use crate::figure::chart::{Axis, Guide, Heat, Key, Nodes, Plot, RangeChooser, Shading, Strip};
use crate::figure::scene::Stroke;
use crate::model::Family;
use crate::scenario::{CurveGroup, variable_families};

/// More strips would be too flat to read.
const MOST_STRIPS: usize = 3;
/// Where a run has more rows than about this, neighbours are averaged.
const MOST_COLUMNS: usize = 400;
/// A logarithmic scale reaches down this many decades. Below them lies the solver's error.
const MOST_DECADES: f64 = 6.0;
/// A scale begins above 0 if all values lie above the first of these shares of its top. It never begins above the
/// second, where the solver's error would look like a pattern.
const RAISED_FLOORS: [f64; 2] = [0.5, 0.8];
/// It then begins on a round step, of which at most this many reach its top.
const FLOOR_STEPS: f64 = 12.0;

/// What the strips show, from the top, if there is room for all.
fn wanted_groups(subject: &Subject<'_>) -> Vec<(CurveGroup, Option<Family>)> {
    let model = subject.model();
    if model.space.is_some() {
        return subject.shown_groups().into_iter().map(|group| (group, None)).collect();
    }
    let mut families = variable_families(model);
    families.retain(|family| family.members.iter().any(|member| subject.view.shows(member.index)));
    families.into_iter().map(|family| (CurveGroup::of_family(&family, model), Some(family))).collect()
}

pub(super) fn plot(subject: &Subject<'_>, choose_ranges: RangeChooser<'_>) -> Plot {
    let groups = wanted_groups(subject);
    let mut plots = groups.iter().take(MOST_STRIPS).map(|(group, family)| match family {
        Some(family) => over_members(subject, group, family),
        None => over_space(subject, group),
    });
    let Some(mut plot) = plots.next() else {
        return blank("its variables are hidden under “curves”");
    };
    let own_y = plot.y.clone();
    choose_ranges(&mut plot);
    for mut lower in plots {
        if lower.y == own_y {
            lower.y = plot.y.clone();
        }
        plot.strips.push(Strip { plot: lower, height: 1.0 });
    }
    if groups.len() > MOST_STRIPS {
        plot.add_key(Key::Hint, "to see the others, hide some under “curves”");
    }
    time_series::add_pulses(&mut plot, subject);
    let pulses = std::mem::take(&mut plot.marks);
    plot.strips.last_mut().map_or(&mut plot.marks, |lowest| &mut lowest.plot.marks).extend(pulses);
    plot
}

/// A variable over space, or the total of many.
fn over_space(subject: &Subject<'_>, group: &CurveGroup) -> Plot {
    let recording = subject.recording();
    let frames = film::frames_over(recording, subject.span);
    let places = recording.film.places.clone();
    let total = |profiles: &[Vec<f64>], place: usize| group.series.iter().map(|series| profiles[*series][place]).sum();
    let columns =
        frames.iter().map(|frame| (0..places.len()).map(|place| total(&frame.profiles, place)).collect()).collect();
    let across = time_nodes(subject, frames.iter().map(|frame| frame.time).collect());
    let name = if group.is_many() { Rich::plain("total of ") + &group.heading } else { group.heading.clone() };
    let heat = heat(subject, group, name, [across, Nodes { places, are_apart: false }], columns);
    framed(subject, heat, profile::space_axis(subject))
}

/// Members with one index stand at its value. Those with several are counted in their order.
fn over_members(subject: &Subject<'_>, group: &CurveGroup, family: &Family) -> Plot {
    let has_one_index = family.members.iter().all(|member| member.places.len() == 1);
    let place = |rank: usize| if has_one_index { family.members[rank].places[0] as f64 } else { rank as f64 + 1.0 };
    let count = family.members.len();
    let label = Rich::plain(if has_one_index { "index" } else { "member" });
    let y =
        Axis { is_whole: true, is_fixed: true, ..Axis::new(label, [place(0) - 0.5, place(count - 1) + 0.5], false) };

    let rows: Vec<&[f64]> = subject.rows_in_span().collect();
    let mut batches: Vec<&[&[f64]]> = rows.chunks((rows.len() / MOST_COLUMNS).max(1)).collect();
    if batches.len() < rows.len() {
        // The first and the last row keep the picture as wide as the span.
        batches.insert(0, &rows[..1]);
        batches.push(&rows[rows.len() - 1..]);
    }
    let mean = |batch: &[&[f64]], read: &dyn Fn(&[f64]) -> f64| {
        batch.iter().map(|row| read(row)).sum::<f64>() / batch.len() as f64
    };
    let across = time_nodes(subject, batches.iter().map(|batch| mean(batch, &|row| row.time())).collect());
    let column =
        |batch: &&[&[f64]]| group.series.iter().map(|series| mean(batch, &|row| row.output(*series))).collect();
    let up = Nodes { places: (0..count).map(place).collect(), are_apart: true };
    framed(subject, heat(subject, group, group.heading.clone(), [across, up], batches.iter().map(column).collect()), y)
}

/// Generations are blocks, unless some have been left out between them.
fn time_nodes(subject: &Subject<'_>, places: Vec<f64>) -> Nodes {
    let are_apart = subject.model().has_generations && places.windows(2).all(|pair| pair[1] - pair[0] <= 1.0);
    Nodes { places, are_apart }
}

fn heat(
    subject: &Subject<'_>,
    group: &CurveGroup,
    name: Rich,
    [across, up]: [Nodes; 2],
    columns: Vec<Vec<f64>>,
) -> Heat {
    let mut scale = Axis::rounded(name, subject.view.log, columns.iter().flatten().copied());
    if scale.log {
        scale.range[0] = scale.range[0].max(scale.range[1] - MOST_DECADES);
    } else if let Some(floor) = raised_floor(&columns, scale.range[1]) {
        scale.range[0] = floor;
    }
    Heat { across, up, columns, scale, ramp: subject.ramp(group.series[0]) }
}

/// Where the scale begins, if the values keep so far from 0 that their pattern would be lost in the deepest shades.
fn raised_floor(columns: &[Vec<f64>], top: f64) -> Option<f64> {
    let lowest = columns.iter().flatten().copied().fold(top, f64::min);
    let step = round_up(top / FLOOR_STEPS);
    (top > 0.0 && lowest > RAISED_FLOORS[0] * top).then(|| (lowest.min(RAISED_FLOORS[1] * top) / step).floor() * step)
}

fn framed(subject: &Subject<'_>, heat: Heat, y: Axis) -> Plot {
    let mut plot = Plot { shading: Some(Shading::Heat(heat)), ..Plot::new(subject.time_axis(), y) };
    if let Some(t) = subject.cursor {
        // One of the two shows on any shade.
        plot.guides.push(Guide::vertical(t, Stroke::solid(subject.theme.paper, 3.0)));
        plot.guides.push(Guide::vertical(t, Stroke::solid(subject.theme.ink, 1.0)));
    }
    plot
}
