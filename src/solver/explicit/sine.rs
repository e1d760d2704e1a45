//! The sine of all lanes at once, in plain arithmetic that the compiler can put in vector registers.
//!
//! It is within 4e-16 of the true value, and the same on every processor.

use crate::eval::StageValues;

/// Up to this, the count of half turns times each part of π is exact.
pub(in crate::solver) const LARGEST_ANGLE: f64 = 1e8;
/// The cosine is the sine, this many half turns on.
pub(super) const COSINE_LEAD: f64 = 0.5;
/// π in three parts, of which the first two have 26 bits, for Cody-Waite range reduction.
const PI_PARTS: [f64; 3] = [52707178.0 / (1u64 << 24) as f64, 35788428.0 / (1u64 << 50) as f64, 1.2246467991473532e-16];
/// Adding this rounds to a whole number, which then stands in the lowest bits.
const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

/// Taylor's coefficients of x³ to x²¹.
const TAYLOR: [f64; 10] = {
    let mut coefficients = [0.0; 10];
    let mut factorial = 1.0;
    let mut index = 0;
    while index < 10 {
        factorial *= -(((2 * index + 2) * (2 * index + 3)) as f64);
        coefficients[index] = 1.0 / factorial;
        index += 1;
    }
    coefficients
};

/// `lead` is 0 for the sine, and [`COSINE_LEAD`] for the cosine.
#[inline(always)]
pub(in crate::solver) fn sine(mut angles: StageValues, lead: f64) -> StageValues {
    for angle in &mut angles {
        let rounded = (*angle * std::f64::consts::FRAC_1_PI + lead) + ROUNDER;
        let turns = (rounded - ROUNDER) - lead;
        let x = ((*angle - turns * PI_PARTS[0]) - turns * PI_PARTS[1]) - turns * PI_PARTS[2];
        // Estrin's scheme, whose chain is half as long as Horner's.
        let x2 = x * x;
        let x4 = x2 * x2;
        let x8 = x4 * x4;
        let pair = |index: usize| TAYLOR[index] + TAYLOR[index + 1] * x2;
        let series = (pair(0) + x4 * pair(2)) + x8 * ((pair(4) + x4 * pair(6)) + x8 * pair(8));
        let value = (x + (x * x2) * series).clamp(-1.0, 1.0);
        // An odd count of half turns flips the sign.
        let sign_bit = rounded.to_bits() << 63;
        *angle = f64::from_bits(value.to_bits() ^ sign_bit);
    }
    angles
}
