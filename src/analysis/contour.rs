//! Lines through a square grid.

use std::collections::BTreeMap;

/// A side of a cell: its lower corner, and the axis that it runs along.
type Edge = ([usize; 2], usize);

/// `crossing` says where a line passes between two neighbouring corners. Those points are joined up.
pub(super) fn contour(
    cells: usize,
    mut crossing: impl FnMut([[usize; 2]; 2]) -> Option<[f64; 2]>,
) -> Vec<Vec<[f64; 2]>> {
    let corners = (0..=cells).flat_map(|i| (0..=cells).map(move |j| [i, j]));
    let edges = corners.flat_map(|corner| [(corner, 0), (corner, 1)]).filter(|(from, along)| from[*along] < cells);
    let point_on = |edge @ (from, along): Edge| Some((edge, crossing([from, [from[0] + 1 - along, from[1] + along]])?));
    let mut crossings: BTreeMap<Edge, [f64; 2]> = edges.filter_map(point_on).collect();
    let neighbours = |([i, j], along): Edge| {
        let sides = [[i, j], [i.wrapping_sub(along), j.wrapping_sub(1 - along)]];
        sides
            .into_iter()
            .filter(move |cell| cell[0] < cells && cell[1] < cells)
            .flat_map(|[i, j]| [([i, j], 0), ([i, j], 1), ([i + 1, j], 1), ([i, j + 1], 0)])
    };
    let mut lines = Vec::new();
    while let Some((first, point)) = crossings.pop_first() {
        let mut line = vec![point];
        for _direction in 0..2 {
            let mut edge = first;
            while let Some((next, point)) = neighbours(edge).find_map(|next| crossings.remove_entry(&next)) {
                line.push(point);
                edge = next;
            }
            line.reverse();
        }
        lines.push(line);
    }
    lines
}
