//! Space, cut into cells of equal width.

use crate::eval::quadrature::GAUSS;
use crate::eval::search::switches_between;
use crate::model::Formula;

/// The most jumps and kinks of one operation in a profile that are found.
const MOST_JUMPS: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Grid {
    pub ends: [f64; 2],
    pub cells: usize,
    pub is_ring: bool,
}

impl Grid {
    pub fn length(&self) -> f64 {
        self.ends[1] - self.ends[0]
    }

    pub fn cell_width(&self) -> f64 {
        self.length() / self.cells as f64
    }

    pub fn middle_of(&self, cell: usize) -> f64 {
        self.ends[0] + (cell as f64 + 0.5) * self.cell_width()
    }

    /// The place of each entry of a row.
    pub fn places(&self) -> Vec<f64> {
        let middles = (0..self.cells).map(|cell| self.middle_of(cell));
        [self.ends[0]].into_iter().chain(middles).chain([self.ends[1]]).collect()
    }

    /// The cells of `profile`, a formula whose variable is the place. A cell that holds a jump or a kink gets
    /// its mean, so that the total is right wherever that lies.
    pub fn cells_of(&self, profile: &Formula) -> Vec<f64> {
        let mut values: Vec<f64> = (0..self.cells).map(|cell| profile.value(self.middle_of(cell), &[])).collect();
        let mut switches = Vec::new();
        profile.gather_switches(&mut switches);
        let [left, right] = self.ends;
        let mut jumps: Vec<f64> =
            switches.iter().flat_map(|switch| switches_between(switch, left, right).take(MOST_JUMPS)).collect();
        jumps.sort_by(f64::total_cmp);
        let cell_of = |place: f64| (((place - left) / self.cell_width()) as usize).min(self.cells - 1);
        for inside in jumps.chunk_by(|a, b| cell_of(*a) == cell_of(*b)) {
            let cell = cell_of(inside[0]);
            let from = self.middle_of(cell) - 0.5 * self.cell_width();
            let seams = [&[from], inside, &[from + self.cell_width()]].concat();
            let total: f64 = seams.windows(2).map(|piece| integral(profile, piece[0], piece[1])).sum();
            values[cell] = total / self.cell_width();
        }
        values
    }

    /// The mean of `cells` over space. The midpoint rule is of high order at an end where the slope is 0,
    /// and gets Euler and Maclaurin's correction at any other.
    pub fn mean(&self, cells: impl DoubleEndedIterator<Item = f64> + Clone, is_flat: [bool; 2]) -> f64 {
        const CORRECTION: [f64; 3] = [2.0 / 24.0, -3.0 / 24.0, 1.0 / 24.0];
        let mut total: f64 = cells.clone().sum();
        if !is_flat[0] && !self.is_ring {
            total += cells.clone().zip(CORRECTION).map(|(value, weight)| value * weight).sum::<f64>();
        }
        if !is_flat[1] && !self.is_ring {
            total += cells.rev().zip(CORRECTION).map(|(value, weight)| value * weight).sum::<f64>();
        }
        total / self.cells as f64
    }

    /// The value of `row` at `place`, by the cubic through the four nearest entries.
    /// It has no sign that neither of its two neighbours has.
    pub fn value_at(&self, row: &[f64], place: f64) -> f64 {
        let position = ((place - self.ends[0]) / self.cell_width()).clamp(0.0, self.cells as f64);
        let position_of = |entry: usize| (entry as f64 - 0.5).clamp(0.0, self.cells as f64);
        let before = ((position + 0.5) as usize).min(self.cells);
        let first = before.saturating_sub(1).min(row.len() - 4);
        let mut value = 0.0;
        for (entry, own) in row.iter().enumerate().skip(first).take(4) {
            let others = (first..first + 4).filter(|other| *other != entry).map(position_of);
            value += own * others.map(|other| (position - other) / (position_of(entry) - other)).product::<f64>();
        }
        if row[before].min(row[before + 1]) >= 0.0 && value < 0.0 { 0.0 } else { value }
    }
}

fn integral(profile: &Formula, from: f64, to: f64) -> f64 {
    let half = 0.5 * (to - from);
    half * GAUSS.iter().map(|node| node.weight * profile.value(from + half * (1.0 + node.place), &[])).sum::<f64>()
}
