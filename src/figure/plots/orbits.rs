//! The orbit diagram: the values that a run in generations ends among, against one slider, over its Lyapunov exponent.

use super::members;
use super::subject::Subject;
use crate::analysis::{BranchPoint, Orbit};
use crate::base::Rich;
use crate::figure::chart::{Axis, Cloud, Curve, Dimension, Guide, Key, KeyEntry, Plot, Shading, Strip};
use crate::figure::scene::Stroke;
use crate::model::Interval;

/// The height of the exponent's strip, as a share of that of the diagram.
const STRIP_HEIGHT: f32 = 0.3;
/// The exponent plunges wherever a cycle is superstable. Its strip holds all but this share of the lowest values.
const PLUNGES: f64 = 0.12;
/// Each cloud takes time to paint, and more could not be told apart.
const MOST_CLOUDS: usize = 12;

/// Each orbit as the range of each variable, for the axis to hold.
pub(super) fn extents(orbits: &[Orbit]) -> Vec<BranchPoint> {
    let range = |points: &Vec<f64>| Some(Interval::new(*points.first()?, *points.last()?));
    let extent = |orbit: &Orbit| {
        let ranges = orbit.points.iter().map(range).collect::<Option<_>>()?;
        Some(BranchPoint { value: orbit.value, ranges, is_stable: true })
    };
    orbits.iter().filter_map(extent).collect()
}

pub(super) fn add_clouds(plot: &mut Plot, subject: &Subject<'_>, orbits: &[Orbit]) {
    let groups = subject.shown_groups();
    let mut clouds = Vec::new();
    for group in groups.iter().take(MOST_CLOUDS) {
        let members = members::drawn(group);
        let column =
            |orbit: &Orbit| (orbit.value, members.iter().flat_map(|series| &orbit.points[*series]).copied().collect());
        let color = if group.is_many() { subject.plain_color(members[0]) } else { subject.color(members[0]) };
        clouds.push(Cloud { columns: orbits.iter().map(column).collect(), color });
        if groups.len() > 1 {
            plot.keys.push(KeyEntry { key: Key::Patch(color), words: group.caption.clone() });
        }
    }
    if groups.len() > MOST_CLOUDS {
        plot.add_key(Key::Remark, format!("{} more are not drawn", groups.len() - MOST_CLOUDS));
    }
    plot.shading = Some(Shading::Clouds(clouds));
}

/// The strip has the diagram's guides, so that the two can be read against each other.
pub(super) fn add_exponent(plot: &mut Plot, subject: &Subject<'_>, orbits: &[Orbit]) {
    let mut exponents: Vec<f64> =
        orbits.iter().filter_map(|orbit| orbit.lyapunov).filter(|exponent| exponent.is_finite()).collect();
    exponents.sort_by(f64::total_cmp);
    let lowest = exponents.get((PLUNGES * exponents.len() as f64) as usize).copied().unwrap_or(-1.0);
    let highest = exponents.last().copied().unwrap_or(1.0);
    let reach = highest.max(-lowest);
    let y = Axis::rounded(Rich::plain("exponent"), false, [lowest, highest, -0.3 * reach, 0.3 * reach].into_iter());

    let stroke = Stroke::solid(subject.theme.ink, 1.1);
    let mut strip = Plot { guides: plot.guides.clone(), ..Plot::new(plot.x.clone(), y) };
    let zero = Stroke::solid(subject.theme.alarm.text, 1.0);
    strip.guides.push(Guide { dimension: Dimension::Y, value: 0.0, stroke: zero, label: Rich::default() });
    strip.guides.extend(plot.start().map(|[value, _]| Guide::vertical(value, Stroke::solid(subject.theme.axis, 1.0))));
    let points = orbits.iter().map(|orbit| [orbit.value, orbit.lyapunov.unwrap_or(f64::NAN)]).collect();
    strip.curves.push(Curve::line(points, stroke));
    plot.add_key(Key::Line(stroke), "Lyapunov exponent: chaos is above 0");
    plot.strips.push(Strip { plot: strip, height: STRIP_HEIGHT });
}
