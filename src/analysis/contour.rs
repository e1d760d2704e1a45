//! Contour lines through a square grid, by marching squares.

use std::collections::BTreeMap;

/// A side of a cell.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct GridEdge {
    /// Its lower corner.
    from: [usize; 2],
    /// The axis that it runs along.
    along: usize,
}

impl GridEdge {
    fn ends(self) -> [[usize; 2]; 2] {
        let [i, j] = self.from;
        [self.from, [i + 1 - self.along, j + self.along]]
    }

    /// The sides of the one or two cells that this edge borders.
    fn neighbours(self, cells: usize) -> impl Iterator<Item = Self> {
        let [i, j] = self.from;
        let bordered = [[i, j], [i.wrapping_sub(self.along), j.wrapping_sub(1 - self.along)]];
        bordered.into_iter().filter(move |cell| cell[0] < cells && cell[1] < cells).flat_map(sides_of_cell)
    }
}

fn sides_of_cell([i, j]: [usize; 2]) -> [GridEdge; 4] {
    [
        GridEdge { from: [i, j], along: 0 },
        GridEdge { from: [i, j], along: 1 },
        GridEdge { from: [i + 1, j], along: 1 },
        GridEdge { from: [i, j + 1], along: 0 },
    ]
}

/// `crossing` says where a line passes between two neighbouring corners. Those points are joined up.
pub(super) fn contour(
    cells: usize,
    mut crossing: impl FnMut([[usize; 2]; 2]) -> Option<[f64; 2]>,
) -> Vec<Vec<[f64; 2]>> {
    let corners = (0..=cells).flat_map(|i| (0..=cells).map(move |j| [i, j]));
    let mut crossings: BTreeMap<GridEdge, [f64; 2]> = corners
        .flat_map(|from| [0, 1].map(|along| GridEdge { from, along }))
        .filter(|edge| edge.from[edge.along] < cells)
        .filter_map(|edge| Some((edge, crossing(edge.ends())?)))
        .collect();
    let mut lines = Vec::new();
    while let Some((first, point)) = crossings.pop_first() {
        let mut line = vec![point];
        for _direction in 0..2 {
            let mut edge = first;
            while let Some((next, point)) = edge.neighbours(cells).find_map(|next| crossings.remove_entry(&next)) {
                line.push(point);
                edge = next;
            }
            line.reverse();
        }
        lines.push(line);
    }
    lines
}
