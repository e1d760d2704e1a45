//! Regions of colour with their names in place, for the map and the basins.

use crate::analysis::Regions;
use crate::base::Rich;
use crate::figure::chart::{Mark, Plot};
use crate::figure::scene::Color;

/// The places across and up at which a name may stand.
const PLACES: usize = 25;
/// The most of them that are offered for one name.
const MOST_OFFERED: usize = 24;
/// A name is so many times as wide as it is high, so it needs that much more room across.
const NAME_SHAPE: f64 = 2.5;
/// A region that has fewer of the places than this is too small for a name.
const FEWEST_PLACES: usize = 6;

/// Paints each region. `point_at` gives the point of the plot at a place in the regions.
pub(super) fn add_patches<T: Clone + PartialEq + Send + Sync>(
    plot: &mut Plot,
    regions: &Regions<T>,
    point_at: impl Fn([f64; 2]) -> [f64; 2],
    color_of: impl Fn(&T) -> Color,
) {
    for strip in regions.strips() {
        let [bottom_left, top_right] = strip.corners.map(&point_at);
        plot.marks.push(Mark::Patch { bottom_left, top_right, color: color_of(strip.class) });
    }
}

/// Names the part of the frame whose points pass `is_inside`, as far from its edge as can be.
pub(super) fn add_name(plot: &mut Plot, is_inside: impl Fn([f64; 2]) -> bool, words: String, color: Color) {
    let point_at = |[i, j]: [usize; 2]| {
        let [across, up] = [i, j].map(|index| (index as f64 + 0.5) / PLACES as f64);
        [plot.x.value(plot.x.at_share(across)), plot.y.value(plot.y.at_share(up))]
    };
    let all = (0..PLACES).flat_map(|i| (0..PLACES).map(move |j| [i, j]));
    let (inside, outside): (Vec<[usize; 2]>, Vec<[usize; 2]>) = all.partition(|place| is_inside(point_at(*place)));
    if inside.len() < FEWEST_PLACES {
        return;
    }
    let room = |[i, j]: [usize; 2]| {
        let to_frame = ((i + 1).min(PLACES - i) as f64 / NAME_SHAPE).min((j + 1).min(PLACES - j) as f64);
        let distance =
            |other: &[usize; 2]| (i.abs_diff(other[0]) as f64 / NAME_SHAPE).hypot(j.abs_diff(other[1]) as f64);
        outside.iter().map(distance).fold(to_frame, f64::min)
    };
    let mut ranked: Vec<(f64, [usize; 2])> = inside.into_iter().map(|place| (room(place), place)).collect();
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    let [column, row] = ranked[0].1;
    let is_outside = |column: &usize| outside.contains(&[*column, row]);
    let width =
        (column..PLACES).find(is_outside).unwrap_or(PLACES) - (0..column).rfind(is_outside).map_or(0, |last| last + 1);
    let good_enough = 0.6 * ranked[0].0;
    ranked.retain(|(room, _)| *room >= good_enough);
    let places =
        ranked.iter().step_by(ranked.len().div_ceil(MOST_OFFERED)).map(|(_, place)| point_at(*place)).collect();
    plot.marks.push(Mark::Name { places, room: width as f32 / PLACES as f32, words: Rich::plain(words), color });
}
