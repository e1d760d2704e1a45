//! Parts the unit square into regions, by classifying a coarse grid and then only the cells that a border crosses.

use rayon::prelude::*;

use super::contour::contour;
use crate::base::KeepGoing;

/// How finely a square is parted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Fineness {
    /// The cells along a side of the first grid. A region that fits between its points is missed.
    pub cells: usize,
    /// How often the cells on a border are halved.
    pub halvings: u32,
}

/// The class of each point of a square grid. A place is given by its shares across and up.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Regions<T> {
    /// The cells along a side.
    cells: usize,
    /// Row by row. `None` has no class.
    points: Vec<Option<T>>,
}

/// A rectangle of one class.
pub(crate) struct Strip<'a, T> {
    pub corners: [[f64; 2]; 2],
    pub class: &'a T,
}

impl<T: Clone + PartialEq + Send + Sync> Regions<T> {
    /// `classify` gets a state of its thread's own, made by `prepare`. `None` if `keep_going` stops it.
    pub(super) fn find<S>(
        fineness: Fineness,
        prepare: impl Fn() -> S + Sync + Send,
        classify: impl Fn(&mut S, [f64; 2]) -> Option<T> + Sync + Send,
        keep_going: KeepGoing<'_>,
    ) -> Option<Self> {
        let mut regions: Option<Self> = None;
        for halvings in 0..=fineness.halvings {
            let cells = fineness.cells << halvings;
            let point = |state: &mut S, index: usize| {
                let at = [index % (cells + 1), index / (cells + 1)];
                match regions.as_ref().and_then(|coarse| coarse.known_at(at)) {
                    Some(class) => class.clone(),
                    None if keep_going() => classify(state, at.map(|place| place as f64 / cells as f64)),
                    None => None,
                }
            };
            let points = (0..(cells + 1).pow(2))
                .into_par_iter()
                .with_min_len(fineness.cells)
                .map_init(&prepare, point)
                .collect();
            regions = Some(Self { cells, points });
        }
        regions.filter(|_| keep_going())
    }

    fn at(&self, [i, j]: [usize; 2]) -> &Option<T> {
        &self.points[j * (self.cells + 1) + i]
    }

    /// The class of a point of the grid that is twice as fine, if this one leaves no doubt of it.
    fn known_at(&self, fine: [usize; 2]) -> Option<&Option<T>> {
        let class = self.at(fine.map(|place| place / 2));
        if fine.iter().all(|place| place.is_multiple_of(2)) {
            return Some(class);
        }
        let [across, up] = fine.map(|place| place.saturating_sub(1) / 2..=((place + 2) / 2).min(self.cells));
        up.flat_map(|j| across.clone().map(move |i| [i, j])).all(|corner| self.at(corner) == class).then_some(class)
    }

    fn share(&self, place: f64) -> f64 {
        (place / self.cells as f64).clamp(0.0, 1.0)
    }

    /// Rectangles that cover all that has a class, from the bottom up.
    pub fn strips(&self) -> Vec<Strip<'_, T>> {
        let mut strips = Vec::new();
        for (row, points) in self.points.chunks(self.cells + 1).enumerate() {
            let mut column = 0;
            for run in points.chunk_by(|a, b| a == b) {
                let corner =
                    |column: usize, row: usize| [self.share(column as f64 - 0.5), self.share(row as f64 - 0.5)];
                if let Some(class) = &run[0] {
                    strips.push(Strip { corners: [corner(column, row), corner(column + run.len(), row + 1)], class });
                }
                column += run.len();
            }
        }
        strips
    }

    /// The border of the points whose class passes `test`, with the steps of the grid smoothed away.
    pub fn border(&self, test: impl Fn(&T) -> bool) -> Vec<Vec<[f64; 2]>> {
        const SMOOTHINGS: usize = 6;
        let mut lines = contour(self.cells, |ends| {
            let [a, b] = ends.map(|end| self.at(end).as_ref().is_some_and(&test));
            (a != b).then(|| [0, 1].map(|axis| self.share(0.5 * (ends[0][axis] + ends[1][axis]) as f64)))
        });
        for line in &mut lines {
            let stepped = line.clone();
            for _ in 0..SMOOTHINGS {
                let rough = line.clone();
                for (point, near) in line.iter_mut().skip(1).zip(rough.windows(3)) {
                    *point = [0, 1].map(|axis| 0.25 * (near[0][axis] + 2.0 * near[1][axis] + near[2][axis]));
                }
            }
            // A true corner is kept, as no point moves out of its cell.
            let half_cell = 0.5 / self.cells as f64;
            for (point, first) in line.iter_mut().zip(stepped) {
                *point = [0, 1].map(|axis| point[axis].clamp(first[axis] - half_cell, first[axis] + half_cell));
            }
        }
        lines
    }

    /// Each class that there is, once.
    pub fn classes(&self) -> Vec<&T> {
        let mut classes = Vec::new();
        for class in self.points.iter().flatten() {
            if !classes.contains(&class) {
                classes.push(class);
            }
        }
        classes
    }

    /// The class nearest to a place. `None` outside the square.
    pub fn class_at(&self, place: [f64; 2]) -> Option<&T> {
        let is_inside = place.iter().all(|share| (0.0..=1.0).contains(share));
        self.at(place.map(|share| (share.clamp(0.0, 1.0) * self.cells as f64).round() as usize))
            .as_ref()
            .filter(|_| is_inside)
    }
}
