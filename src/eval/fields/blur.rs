//! Diffusion over a whole stretch of time at once: a convolution with a Gaussian, mirrored at the ends.
//!
//! A wide Gaussian is taken in two halves, onto a coarser grid and back, so that the work grows only in step with
//! the cells. No weight is negative, and nothing is added far from where a population is.

use super::grid::Grid;

/// A Gaussian is cut off at so many of its standard deviations.
const CUT_OFF: f64 = 7.0;
/// With a smaller variance, in cells squared, the samples of a Gaussian have not got that variance.
const LEAST_SAMPLED_VARIANCE: f64 = 0.6;
/// From this standard deviation on, in cells, two halves are cheaper than the whole.
const WIDE: f64 = 3.0;
/// The coarser grid has so many cells to a standard deviation, which leaves an error of 3e-9.
const COARSE_CELLS_PER_DEVIATION: f64 = 2.0;
/// Nothing changes any more once the standard deviation is so many times the length of space.
const WIDEST: f64 = 5.0;

/// One weighted sum of source cells for each target cell.
#[derive(Clone)]
struct Convolution {
    /// For each target, the first source that it reads, counted from `margin` cells before the first.
    firsts: Vec<usize>,
    margin: usize,
    taps: usize,
    weights: Vec<f64>,
}

#[derive(Clone)]
pub(super) struct Blur {
    /// The coefficient of diffusion times the time.
    pub spread: f64,
    is_ring: bool,
    /// Whether each end absorbs. Otherwise it reflects.
    absorbs: [bool; 2],
    passes: Vec<Convolution>,
    mirrored: Vec<f64>,
}

impl Convolution {
    /// `variance` is in source cells squared.
    fn new(sources: usize, targets: usize, variance: f64) -> Self {
        if variance < LEAST_SAMPLED_VARIANCE && sources == targets {
            let weights = [0.5 * variance, 1.0 - variance, 0.5 * variance].repeat(targets);
            return Self { firsts: (0..targets).collect(), margin: 1, taps: 3, weights };
        }
        let radius = (CUT_OFF * variance.sqrt()).ceil() as usize;
        let mut convolution =
            Self { firsts: Vec::new(), margin: radius + 1, taps: 2 * radius + 1, weights: Vec::new() };
        for target in 0..targets {
            let centre = (target as f64 + 0.5) * sources as f64 / targets as f64 - 0.5;
            let nearest = centre.round();
            let bell = |tap: usize| (-(nearest + tap as f64 - radius as f64 - centre).powi(2) / (2.0 * variance)).exp();
            let weights: Vec<f64> = (0..convolution.taps).map(bell).collect();
            let total: f64 = weights.iter().sum();
            convolution.weights.extend(weights.iter().map(|weight| weight / total));
            convolution.firsts.push((nearest + 1.0) as usize);
        }
        convolution
    }
}

impl Blur {
    /// `spread` must not be negative.
    pub fn new(grid: &Grid, spread: f64, absorbs: [bool; 2]) -> Self {
        let cells = grid.cells;
        let deviation = ((2.0 * spread).sqrt() / grid.cell_width()).min(WIDEST * cells as f64);
        let variance = deviation * deviation;
        let passes = if deviation < WIDE {
            vec![Convolution::new(cells, cells, variance)]
        } else {
            let coarse = (COARSE_CELLS_PER_DEVIATION * cells as f64 / deviation).ceil() as usize;
            let in_coarse_cells = (coarse as f64 / cells as f64).powi(2);
            vec![
                Convolution::new(cells, coarse, 0.5 * variance),
                Convolution::new(coarse, cells, 0.5 * variance * in_coarse_cells),
            ]
        };
        Self { spread, is_ring: grid.is_ring, absorbs, passes, mirrored: Vec::new() }
    }

    /// Blurs `cells` where they stand.
    pub fn apply(&mut self, cells: &mut [f64]) {
        let mut count = cells.len();
        for pass in &self.passes {
            let beyond = |index: usize| {
                mirror_image(&cells[..count], index as isize - pass.margin as isize, self.is_ring, self.absorbs)
            };
            self.mirrored.clear();
            self.mirrored.extend((0..pass.margin).map(beyond));
            self.mirrored.extend_from_slice(&cells[..count]);
            self.mirrored.extend((pass.margin + count..count + 2 * pass.margin).map(beyond));
            for ((cell, first), weights) in cells.iter_mut().zip(&pass.firsts).zip(pass.weights.chunks(pass.taps)) {
                *cell = weights.iter().zip(&self.mirrored[*first..]).map(|(weight, value)| weight * value).sum();
            }
            count = pass.firsts.len();
        }
    }
}

/// The value at `index`, which may lie any number of reflections beyond the ends (the method of images).
fn mirror_image(cells: &[f64], mut index: isize, is_ring: bool, absorbs: [bool; 2]) -> f64 {
    let count = cells.len() as isize;
    if is_ring {
        return cells[index.rem_euclid(count) as usize];
    }
    let mut sign = 1.0;
    while !(0..count).contains(&index) {
        let end = usize::from(index >= count);
        index = if end == 0 { -1 - index } else { 2 * count - 1 - index };
        if absorbs[end] {
            sign = -sign;
        }
    }
    sign * cells[index as usize]
}
