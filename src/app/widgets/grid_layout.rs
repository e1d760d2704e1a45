//! Where each entry of a vector or a matrix stands in its grid.

/// A row and a column, both from 0.
pub(super) type Position = [usize; 2];

pub(crate) struct GridLayout {
    pub(super) rows: usize,
    pub(super) columns: usize,
    /// Of each entry, in reading order. A matrix may have gaps.
    pub(super) positions: Vec<Position>,
}

impl GridLayout {
    /// `places` are the indices of each entry, in rising order. The last index runs across, and the others down.
    pub fn of(places: &[&[i64]]) -> Self {
        let split: Vec<(&i64, &[i64])> = places.iter().filter_map(|place| place.split_last()).collect();
        let mut across: Vec<&i64> = split.iter().map(|(last, _)| *last).collect();
        across.sort_unstable();
        across.dedup();

        let mut positions = Vec::new();
        let mut rows = 0;
        for row in split.chunk_by(|(_, one), (_, other)| one == other) {
            positions.extend(row.iter().map(|(last, _)| [rows, across.partition_point(|other| other < last)]));
            rows += 1;
        }
        Self { rows, columns: across.len(), positions }
    }

    /// The entry of that row which is nearest to that column. Every row has one.
    pub(super) fn entry_near(&self, [row, column]: Position) -> usize {
        let row = row.min(self.rows - 1);
        let first = self.positions.partition_point(|[own, _]| *own < row);
        let end = self.positions.partition_point(|[own, _]| *own <= row);
        (first..end).min_by_key(|entry| self.positions[*entry][1].abs_diff(column)).unwrap_or(first)
    }

    /// The entry that lies so many rows below `entry`, and then so many entries on.
    pub(super) fn moved(&self, entry: usize, down: isize, onward: isize) -> usize {
        let [row, column] = self.positions[entry];
        let below = self.entry_near([row.saturating_add_signed(down), column]);
        below.saturating_add_signed(onward).min(self.positions.len() - 1)
    }
}
