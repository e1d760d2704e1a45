//! Where the nullclines meet the axes and where they turn: what a phase plane must hold to be read.

use super::flow::Flow;

/// A nullcline's end on an axis counts within this many times the given reach. One further out is all but parallel.
const FARTHEST_INTERCEPT: f64 = 2.2;
/// A hump decides whether a rest is stable, so it counts from further away.
const FARTHEST_HUMP: f64 = 6.0;
/// A point within this share of the window lies on its edge.
const EDGE: f64 = 0.005;
/// A hump stands out from both ends of its line by this share of its height.
const LEAST_RISE: f64 = 0.01;

impl Flow {
    /// The landmarks near the part of the plane from 0 to `reach`.
    pub fn landmarks(&mut self, reach: [f64; 2]) -> Vec<[f64; 2]> {
        let mut landmarks = Vec::new();
        for up in 0..2 {
            let across = 1 - up;
            let mut window = [[0.0; 2]; 2];
            window[across][1] = FARTHEST_INTERCEPT * reach[across];
            window[up][1] = FARTHEST_HUMP * reach[up];

            for line in self.nullclines(window).into_iter().flatten() {
                let ends = [line[0], line[line.len() - 1]];
                let is_on_axis = |end: &[f64; 2]| end[up] < EDGE * window[up][1];
                landmarks.extend(ends.into_iter().filter(is_on_axis));

                let top = line.iter().copied().max_by(|a, b| a[up].total_cmp(&b[up])).unwrap_or(ends[0]);
                if ends.iter().all(|end| end[up] < (1.0 - LEAST_RISE) * top[up]) {
                    landmarks.push(top);
                }
            }
        }
        landmarks
    }
}
