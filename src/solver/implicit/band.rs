//! Gaussian elimination in a band, for the systems of all Radau's modes side by side in vector registers.
//!
//! There is no pivoting. The matrices are a multiple of the identity minus a step times the Jacobian, so a poor
//! pivot makes Newton's method fail, and the shorter step that follows mends it.

use std::array::from_fn;

use multiversion::multiversion;

/// The three modes, and a spare that fills the register.
pub(super) const MODE_LANES: usize = 4;

/// A complex number for each mode.
#[derive(Clone, Copy, Default)]
pub(super) struct Modes {
    pub re: [f64; MODE_LANES],
    pub im: [f64; MODE_LANES],
}

impl Modes {
    #[inline(always)]
    fn times(self, other: Self) -> Self {
        Self {
            re: from_fn(|lane| self.re[lane] * other.re[lane] - self.im[lane] * other.im[lane]),
            im: from_fn(|lane| self.re[lane] * other.im[lane] + self.im[lane] * other.re[lane]),
        }
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        Self { re: from_fn(|lane| self.re[lane] - other.re[lane]), im: from_fn(|lane| self.im[lane] - other.im[lane]) }
    }

    #[inline(always)]
    fn inverse(self) -> Self {
        let scale: [f64; MODE_LANES] =
            from_fn(|lane| 1.0 / (self.re[lane] * self.re[lane] + self.im[lane] * self.im[lane]));
        Self { re: from_fn(|lane| self.re[lane] * scale[lane]), im: from_fn(|lane| -self.im[lane] * scale[lane]) }
    }
}

/// A band matrix, row by row. Once factorised, it holds L, one over the pivots, and U with each row over its pivot.
#[derive(Clone, Default)]
pub(super) struct Band {
    half_width: usize,
    entries: Vec<Modes>,
}

impl Band {
    /// Makes this `size` rows of `diagonal` times the identity.
    pub fn reset(&mut self, size: usize, half_width: usize, diagonal: Modes) {
        self.half_width = half_width;
        self.entries.clear();
        self.entries.resize(size * (2 * half_width + 1), Modes::default());
        for row in self.entries.chunks_mut(2 * half_width + 1) {
            row[half_width] = diagonal;
        }
    }

    /// Adds the same real number in every mode.
    #[inline]
    pub fn add(&mut self, row: usize, column: usize, value: f64) {
        let entry = &mut self.entries[row * 2 * self.half_width + self.half_width + column];
        entry.re = entry.re.map(|part| part + value);
    }

    pub fn size(&self) -> usize {
        size_of_val(&self.entries[..])
    }

    pub fn factorise(&mut self) {
        factorise(&mut self.entries, self.half_width);
    }

    pub fn solve(&self, vector: &mut [Modes]) {
        solve(&self.entries, self.half_width, vector);
    }
}

#[multiversion(targets("x86_64+avx+avx2"))]
fn factorise(entries: &mut [Modes], half_width: usize) {
    let width = 2 * half_width + 1;
    for pivot in 0..entries.len() / width {
        let (row, below) = entries[pivot * width..].split_at_mut(width);
        let inverse = row[half_width].inverse();
        row[half_width] = inverse;
        for entry in &mut row[half_width + 1..] {
            *entry = entry.times(inverse);
        }
        for (distance, lower) in (1..=half_width).zip(below.chunks_exact_mut(width)) {
            let factor = lower[half_width - distance];
            for (entry, upper) in lower[half_width - distance + 1..].iter_mut().zip(&row[half_width + 1..]) {
                *entry = entry.minus(factor.times(*upper));
            }
        }
    }
}

#[multiversion(targets("x86_64+avx+avx2"))]
fn solve(entries: &[Modes], half_width: usize, vector: &mut [Modes]) {
    let rows = || entries.chunks_exact(2 * half_width + 1).enumerate();
    for (index, row) in rows() {
        let reach = half_width.min(index);
        let mut value = vector[index];
        for (entry, earlier) in row[half_width - reach..half_width].iter().zip(&vector[index - reach..index]) {
            value = value.minus(entry.times(*earlier));
        }
        vector[index] = value.times(row[half_width]);
    }
    for (index, row) in rows().rev() {
        let mut value = vector[index];
        // The nearest comes last, as it was the last to be computed.
        for (entry, later) in row[half_width + 1..].iter().zip(&vector[index + 1..]).rev() {
            value = value.minus(entry.times(*later));
        }
        vector[index] = value;
    }
}
