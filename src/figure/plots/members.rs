//! The curves of the variables, where the many members of an indexed name are shades of one colour with one label.

use super::subject::{CURVE_WIDTH, Subject};
use crate::base::Rich;
use crate::figure::chart::{Curve, CurveStyle, Key, KeyEntry};
use crate::figure::scene::Stroke;
use crate::scenario::CurveGroup;

/// More members than this would be a blot, and slow to draw. An even choice of fewer then stands for them.
const MOST_DRAWN: usize = 32;
const DRAWN_OF_TOO_MANY: usize = 20;
/// Up to this many members get lines that are half as wide as a lone variable's. More get hairlines.
const MOST_BOLD_MEMBERS: usize = 16;

/// The members of a group that are drawn.
pub(super) fn drawn(group: &CurveGroup) -> Vec<usize> {
    let count = group.series.len();
    if count <= MOST_DRAWN {
        return group.series.clone();
    }
    (0..DRAWN_OF_TOO_MANY).map(|rank| group.series[rank * (count - 1) / (DRAWN_OF_TOO_MANY - 1)]).collect()
}

/// The stroke of a lone variable, or of a crowd's total.
pub(super) fn main_stroke(subject: &Subject<'_>, series: usize, order: usize) -> Stroke {
    let dash = subject.theme.dash(order);
    // Thick dashes of curves that lie close would run together.
    let width = if dash > 0.0 { 0.55 * CURVE_WIDTH } else { CURVE_WIDTH };
    Stroke::solid(subject.plain_color(series), width).dashed(dash)
}

/// A curve through the `points` of each variable that is drawn. Crowds lie behind the lone variables.
pub(super) fn curves(subject: &Subject<'_>, style: CurveStyle, points: impl Fn(usize) -> Vec<[f64; 2]>) -> Vec<Curve> {
    let groups = subject.shown_groups();
    let mut curves = Vec::new();
    for (order, group) in groups.iter().enumerate().filter(|(_, group)| group.is_many()) {
        let width = if group.series.len() <= MOST_BOLD_MEMBERS { 0.6 * CURVE_WIDTH } else { 0.4 * CURVE_WIDTH };
        let stroke = |series: usize| Stroke::solid(subject.color(series), width).dashed(subject.theme.dash(order));
        let mut members: Vec<Curve> =
            drawn(group).into_iter().map(|series| Curve::line(points(series), stroke(series))).collect();
        let last_height = |curve: &Curve| curve.points.last().map_or(f64::NEG_INFINITY, |[_, height]| *height);
        if let Some(highest) = members.iter_mut().max_by(|a, b| last_height(a).total_cmp(&last_height(b))) {
            highest.label = group.caption.clone();
            highest.label_color = Some(subject.plain_color(group.series[0]));
        }
        curves.extend(members);
    }
    for group in groups.iter().filter(|group| !group.is_many()) {
        let series = group.series[0];
        let is_in_crowd =
            subject.view.crowds.iter().flat_map(|crowd| &crowd.members).any(|member| member.index == series);
        let label = if is_in_crowd { subject.model().series[series].symbol.clone() } else { group.caption.clone() };
        let stroke = Stroke { color: subject.color(series), ..main_stroke(subject, series, series) };
        let curve = Curve::line(points(series), stroke).styled(style).labelled(label);
        curves.push(Curve { label_color: Some(subject.plain_color(series)), ..curve });
    }
    curves
}

/// For each crowd that is shown, the key that says which end of its shades is which.
pub(super) fn keys(subject: &Subject<'_>) -> Vec<KeyEntry> {
    let model = subject.model();
    let mut keys = Vec::new();
    for crowd in subject.view.crowds.iter() {
        let mut group = CurveGroup::of_family(crowd, model);
        group.series.retain(|series| subject.view.shows(*series));
        let [first, .., last] = group.series[..] else { continue };
        let shades = [first, group.series[group.series.len() / 2], last].map(|series| subject.color(series));
        let name = if group.caption == crowd.symbol { Rich::default() } else { group.caption.clone() + " " };
        let mut words = name + &model.series[first].symbol + " to " + &model.series[last].symbol;
        if group.series.len() > MOST_DRAWN {
            words = words + format!(", {DRAWN_OF_TOO_MANY} drawn").as_str();
        }
        keys.push(KeyEntry { key: Key::Shades(shades), words });
    }
    keys
}
