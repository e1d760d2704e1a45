//! The sine of all lanes at once, in plain arithmetic that the compiler can put in vector registers.
//!
//! It is within 4e-16 of the true value, and the same on every processor.

use crate::eval::StageValues;

/// Up to this, the count of half turns times each part of π is exact.
pub(in crate::solver) const LARGEST_ANGLE: f64 = 1e8;
/// π in three parts, of which the first two have 26 bits.
const PI_PARTS: [f64; 3] = [52707178.0 / (1u64 << 24) as f64, 35788428.0 / (1u64 << 50) as f64, 1.2246467991473532e-16];
/// Adding this rounds to a whole number, which then stands in the lowest bits.
const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

/// Taylor's coefficients of x³ to x²¹.
const TAYLOR: [f64; 10] = {
    let (mut coefficients, mut factorial, mut index) = ([0.0; 10], 1.0, 0);
    while index < 10 {
        factorial *= -(((2 * index + 2) * (2 * index + 3)) as f64);
        coefficients[index] = 1.0 / factorial;
        index += 1;
    }
    coefficients
};

/// `lead` is 0 for the sine, and 0.5 for the cosine.
#[inline(always)]
pub(in crate::solver) fn sine(mut angles: StageValues, lead: f64) -> StageValues {
    let c = TAYLOR;
    for angle in &mut angles {
        let rounded = (*angle * std::f64::consts::FRAC_1_PI + lead) + ROUNDER;
        let turns = (rounded - ROUNDER) - lead;
        let x = ((*angle - turns * PI_PARTS[0]) - turns * PI_PARTS[1]) - turns * PI_PARTS[2];
        // Estrin's scheme, whose chain is half as long as Horner's.
        let (x2, x4) = (x * x, (x * x) * (x * x));
        let pair = |index: usize| c[index] + c[index + 1] * x2;
        let series = (pair(0) + x4 * pair(2)) + (x4 * x4) * ((pair(4) + x4 * pair(6)) + (x4 * x4) * pair(8));
        *angle = f64::from_bits((x + (x * x2) * series).clamp(-1.0, 1.0).to_bits() ^ rounded.to_bits() << 63);
    }
    angles
}
