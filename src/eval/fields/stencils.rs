//! Derivatives in space, as differences of what crosses the faces between cells. So what leaves one cell enters
//! the next, and totals are conserved.
//!
//! Each face has a plain value of order 2, and a correction to order 4. That is limited where it would otherwise
//! take from an empty cell, which no smooth profile notices.

use super::grid::Grid;

/// The made-up cells beyond each end, which a face's stencil reads.
const GHOSTS: usize = 2;
/// How far a derivative reaches, in cells.
pub(super) const REACH: usize = 2;
/// The weights of an end's value and of the three nearest cells in each ghost: the cubic through those four.
const CUBIC: [[f64; 4]; GHOSTS] = [[3.2, -3.0, 1.0, -0.2], [12.8, -18.0, 8.0, -1.8]];
/// A slope's correction is at most this share of it, so diffusion never runs uphill.
const SLOPE_LIMIT: f64 = 0.5;
/// A value's correction is at most this share of the step between its cells, or of the lesser of them.
const STEP_LIMIT: f64 = 0.25;
const LEVEL_LIMIT: f64 = 0.5;
/// With this weight on its third difference, a drift is differenced upwind to order 3.
const UPWIND_WEIGHT: f64 = 1.0 / 9.0;

/// A row, and at which ends its slope is 0.
#[derive(Clone, Copy)]
pub(super) struct Field<'a> {
    pub row: &'a [f64],
    pub is_flat: [bool; 2],
}

#[derive(Clone)]
pub(super) struct Stencils {
    grid: Grid,
    /// With `false`, every derivative is linear. Newton's method needs that of its Jacobian.
    pub is_limited: bool,
    /// The cells between their ghosts.
    padded: Vec<f64>,
    faces: Vec<f64>,
}

#[inline(always)]
fn limited(correction: f64, most: f64) -> f64 {
    // `clamp` could panic, and so has a branch that this does without.
    let at_least = if correction < -most { -most } else { correction };
    if at_least > most { most } else { at_least }
}

#[inline(always)]
fn third_difference([a, b, c, d]: [f64; 4]) -> f64 {
    (d - a) - 3.0 * (c - b)
}

impl Stencils {
    pub fn new(grid: Grid) -> Self {
        Self { grid, is_limited: true, padded: vec![0.0; grid.cells + 2 * GHOSTS], faces: vec![0.0; grid.cells + 1] }
    }

    fn pad(&mut self, Field { row, is_flat }: Field<'_>) {
        let count = self.grid.cells;
        self.padded[GHOSTS..][..count].copy_from_slice(&row[1..=count]);
        let from_left = [row[0], row[1], row[2], row[3]];
        let from_right = [row[count + 1], row[count], row[count - 1], row[count - 2]];
        for ghost in 0..GHOSTS {
            let beyond = |own: [f64; 4], opposite: [f64; 4], is_flat: bool| match (self.grid.is_ring, is_flat) {
                (true, _) => opposite[1 + ghost],
                (false, true) => own[1 + ghost],
                (false, false) => own.iter().zip(CUBIC[ghost]).map(|(value, weight)| value * weight).sum(),
            };
            self.padded[GHOSTS - 1 - ghost] = beyond(from_left, from_right, is_flat[0]);
            self.padded[GHOSTS + count + ghost] = beyond(from_right, from_left, is_flat[1]);
        }
    }

    /// For each end that has a value of its own: its face, that value, and the plain step across the face.
    fn valued_ends(&self, Field { row, is_flat }: Field<'_>) -> impl Iterator<Item = (usize, f64, f64)> + use<> {
        let count = self.grid.cells;
        let ends = [(0, row[0], 2.0 * (row[1] - row[0])), (count, row[count + 1], 2.0 * (row[count + 1] - row[count]))];
        let is_ring = self.grid.is_ring;
        ends.into_iter().zip(is_flat).filter(move |(_, is_flat)| !is_flat && !is_ring).map(|(end, _)| end)
    }

    /// The four cells around a face.
    fn around(&self, face: usize) -> [f64; 4] {
        std::array::from_fn(|offset| self.padded[face + offset])
    }

    /// Writes the differences of the faces, times `scale`, into the cells of `out`, and continues them to its ends.
    fn write_differences(&self, scale: f64, out: &mut [f64]) {
        for (cell, [left, right]) in out[1..].iter_mut().zip(self.faces.array_windows()) {
            *cell = scale * (right - left);
        }
        let count = self.grid.cells;
        out[0] = 1.5 * out[1] - 0.5 * out[2];
        out[count + 1] = 1.5 * out[count] - 0.5 * out[count - 1];
    }

    /// What is added to every limit. An infinite slack lifts them.
    fn slack(&self) -> f64 {
        if self.is_limited { 0.0 } else { f64::INFINITY }
    }

    /// The gradient of `coefficient` times the gradient of `field`, and all times `factor`.
    pub fn spread(&mut self, field: Field<'_>, coefficient: Option<&[f64]>, factor: f64, out: &mut [f64]) {
        self.pad(field);
        let slack = self.slack();
        let slope = |cells: [f64; 4], plain: f64| {
            let accurate = (cells[2] - cells[1]) - third_difference(cells) * (1.0 / 12.0);
            plain + limited(accurate - plain, SLOPE_LIMIT * plain.abs() + slack)
        };
        for (face, cells) in self.faces.iter_mut().zip(self.padded.array_windows::<4>()) {
            *face = slope(*cells, cells[2] - cells[1]);
        }
        for (face, _, step) in self.valued_ends(field) {
            self.faces[face] = slope(self.around(face), step);
        }
        if let Some(coefficient) = coefficient {
            let count = self.grid.cells;
            for (face, [left, right]) in self.faces[1..count].iter_mut().zip(coefficient[1..].array_windows()) {
                *face *= 0.5 * (left + right);
            }
            let joined = self.grid.is_ring.then(|| 0.5 * (coefficient[1] + coefficient[count]));
            self.faces[0] *= joined.unwrap_or(coefficient[0]);
            self.faces[count] *= joined.unwrap_or(coefficient[count + 1]);
        }
        self.write_differences(factor / self.grid.cell_width().powi(2), out);
    }

    pub fn gradient(&mut self, field: Field<'_>, out: &mut [f64]) {
        self.pad(field);
        let slack = self.slack();
        let level = |[a, b, c, d]: [f64; 4], plain: f64, step: f64| {
            let accurate = (7.0 * (b + c) - (a + d)) * (1.0 / 12.0);
            let lesser = (plain - 0.5 * step).abs().min((plain + 0.5 * step).abs());
            plain + limited(accurate - plain, (STEP_LIMIT * step.abs()).max(LEVEL_LIMIT * lesser) + slack)
        };
        for (face, cells) in self.faces.iter_mut().zip(self.padded.array_windows::<4>()) {
            *face = level(*cells, 0.5 * (cells[1] + cells[2]), cells[2] - cells[1]);
        }
        for (face, value, step) in self.valued_ends(field) {
            self.faces[face] = level(self.around(face), value, step);
        }
        self.write_differences(1.0 / self.grid.cell_width(), out);
        for (entry, is_flat) in [0, self.grid.cells + 1].into_iter().zip(field.is_flat) {
            if is_flat && !self.grid.is_ring {
                out[entry] = 0.0;
            }
        }
    }

    /// Adds to `rates` the least diffusion that keeps a drift from emptying a cell past 0 (Jameson's switch).
    /// It is 0 where the true diffusion is enough, and of order 3 where the profile is smooth.
    /// `transport` gives the drift and the diffusivity at an entry.
    pub fn add_upwinding(&mut self, field: Field<'_>, transport: impl Fn(usize) -> (f64, f64), rates: &mut [f64]) {
        let width = self.grid.cell_width();
        let count = self.grid.cells;
        let lacking = |entry: usize| {
            let (drift, diffusivity) = transport(entry);
            ((0.5 + STEP_LIMIT) * drift.abs() * width - (1.0 - SLOPE_LIMIT) * diffusivity).max(0.0)
        };
        let bend =
            |a: f64, b: f64, c: f64| (a - 2.0 * b + c).abs() / (a.abs() + 2.0 * b.abs() + c.abs() + f64::MIN_POSITIVE);
        self.pad(field);
        for face in 0..=count {
            let cells @ [a, b, c, d] = self.around(face);
            let is_joint = self.grid.is_ring && (face == 0 || face == count);
            let diffusivity =
                if is_joint { lacking(1).max(lacking(count)) } else { lacking(face).max(lacking(face + 1)) };
            let switch = bend(a, b, c).max(bend(b, c, d));
            self.faces[face] =
                diffusivity * (switch * (c - b) - (1.0 - switch) * UPWIND_WEIGHT * third_difference(cells));
        }
        for (face, _, step) in self.valued_ends(field) {
            let cell = face.clamp(1, count);
            let [a, b, c] = std::array::from_fn(|offset| self.padded[cell + offset]);
            self.faces[face] = lacking(cell) * bend(a, b, c) * step;
        }
        for (rate, [left, right]) in rates.iter_mut().zip(self.faces.array_windows()) {
            *rate += (right - left) / (width * width);
        }
    }

    /// How much a field changes across each cell. The gentler side counts, as the other may hold a jump.
    pub fn cell_change(&self, row: &[f64], out: &mut [f64]) {
        let count = self.grid.cells;
        for (entry, change) in out.iter_mut().enumerate().take(count + 1).skip(1) {
            let steps = [entry.max(2), (entry + 1).min(count)].map(|upper| (row[upper] - row[upper - 1]).abs());
            *change = steps[0].min(steps[1]);
        }
        // An end is a point, which lies on one side of a jump.
        out[0] = 0.0;
        out[count + 1] = 0.0;
    }
}

/// Fills the ends of a state's row: with the value that it is held at, or else so that its slope is 0 there.
pub(super) fn set_ends(row: &mut [f64], held: [Option<f64>; 2], is_ring: bool) {
    let last = row.len() - 1;
    let flat = |nearest: f64, next: f64| nearest + limited((nearest - next) / 8.0, LEVEL_LIMIT * nearest.abs());
    if is_ring {
        let joint = 0.5 * (row[1] + row[last - 1]);
        let bend = (row[1] + row[last - 1] - row[2] - row[last - 2]) / 16.0;
        row[0] = joint + limited(bend, LEVEL_LIMIT * joint.abs());
        row[last] = row[0];
    } else {
        row[0] = held[0].unwrap_or_else(|| flat(row[1], row[2]));
        row[last] = held[1].unwrap_or_else(|| flat(row[last - 1], row[last - 2]));
    }
}
