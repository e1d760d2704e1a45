//! The points that an overlay gives, in the model's time.

use std::collections::{HashMap, VecDeque};

use smallvec::SmallVec;

use super::overlay::{Counts, Overlay, Role, RowFilter};
use super::table::CellKey;
use crate::base::Fault;
use crate::model::Samples;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Point {
    /// The index of its row in the table.
    pub row: usize,
    pub t: f64,
    /// The count, times the overlay's factor.
    pub value: f64,
    /// Half the length of its error bar.
    pub deviation: Option<f64>,
}

/// The rows of a series that pass the filters and have a count. Each comes with its t, if it has a time, and its count.
pub(super) fn counted_rows<'a>(
    overlay: &'a Overlay,
    counts: &'a Counts,
) -> impl Iterator<Item = (usize, Option<f64>, f64)> + 'a {
    let columns = &overlay.table.columns;
    // Where the time's name stands twice, the nearest to the left counts.
    let times = &columns[(0..counts.column).rfind(|other| overlay.holds_time(*other)).unwrap_or(overlay.time)];
    let passes = move |row: usize| {
        let mut filters = overlay.filters.iter().chain(&counts.species);
        filters.all(|RowFilter { column, label }| columns[*column].has_label(row, label))
    };
    columns[counts.column].values().iter().enumerate().filter_map(move |(row, &count)| {
        let count = count.filter(|_| passes(row))?;
        Some((row, times.value(row).map(|time| (time - overlay.origin) / overlay.unit), count))
    })
}

/// The points of a series, in the order of its rows.
pub(crate) fn points_of<'a>(overlay: &'a Overlay, counts: &'a Counts) -> impl Iterator<Item = Point> + 'a {
    let deviations = overlay.deviations_of(counts.column).map(|column| &overlay.table.columns[column]);
    counted_rows(overlay, counts).filter_map(move |(row, t, count)| {
        let deviation = deviations.and_then(|column| column.value(row)).map(|size| (size * overlay.factor).abs());
        Some(Point { row, t: t?, value: count * overlay.factor, deviation })
    })
}

/// A series as the course of a coefficient, which has a factor of its own.
pub(crate) fn samples_of(overlay: &Overlay, counts: &Counts) -> Result<Samples, Fault> {
    let points = counted_rows(overlay, counts).filter_map(|(_, t, count)| Some([t?, count]));
    Samples::new(&overlay.name_of(counts), points.collect(), None)
}

/// The points of two series that were counted together, for the phase plane.
pub(crate) fn paired_points(overlay: &Overlay, [first, second]: [&Counts; 2]) -> Vec<[Point; 2]> {
    if first.species.is_some() && second.species.is_some() {
        return paired_by_occasion(overlay, [first, second]);
    }
    let mut partners = points_of(overlay, second).peekable();
    let with_partner = |point: Point| {
        while partners.next_if(|partner| partner.row < point.row).is_some() {}
        Some([point, partners.next_if(|partner| partner.row == point.row)?])
    };
    points_of(overlay, first).filter_map(with_partner).collect()
}

/// In long form, two counts belong together if they share their time, and each site or replicate.
fn paired_by_occasion(overlay: &Overlay, [first, second]: [&Counts; 2]) -> Vec<[Point; 2]> {
    let groups = overlay.other_columns().filter(|(_, role)| **role == Role::Groups).map(|(column, _)| column);
    let telling_columns: Vec<usize> = groups.chain([overlay.time]).collect();
    let occasion = |point: &Point| -> Occasion<'_> {
        telling_columns.iter().map(|column| overlay.table.columns[*column].key(point.row)).collect()
    };
    let mut partners: HashMap<Occasion<'_>, VecDeque<Point>> = HashMap::new();
    for point in points_of(overlay, second) {
        partners.entry(occasion(&point)).or_default().push_back(point);
    }
    let with_partner = |point: Point| Some([point, partners.get_mut(&occasion(&point))?.pop_front()?]);
    points_of(overlay, first).filter_map(with_partner).collect()
}

type Occasion<'a> = SmallVec<[CellKey<'a>; 3]>;
