//! Operations that are done for each entry of a row alone.

use crate::language::{Binary, Unary, select};

/// A base this far below 0, as a share of the row's largest, is a 0 that the step being tried has overshot.
const OVERSHOOT: f64 = 1e-3;
/// Up to this, a whole power is faster by multiplying.
const LARGEST_WHOLE_POWER: f64 = 8.0;

#[derive(Clone, Copy)]
pub(super) enum Operand<'a> {
    /// The same all over space.
    Level(f64),
    Row(&'a [f64]),
}

impl Operand<'_> {
    #[inline]
    pub fn at(self, entry: usize) -> f64 {
        match self {
            Self::Level(value) => value,
            Self::Row(row) => row[entry],
        }
    }
}

#[inline(always)]
pub(super) fn map(a: Operand<'_>, out: &mut [f64], op: impl Fn(f64) -> f64) {
    match a {
        Operand::Level(a) => out.fill(op(a)),
        Operand::Row(a) => out.iter_mut().zip(a).for_each(|(out, a)| *out = op(*a)),
    }
}

#[inline(always)]
pub(super) fn combine(a: Operand<'_>, b: Operand<'_>, out: &mut [f64], op: impl Fn(f64, f64) -> f64) {
    match (a, b) {
        (_, Operand::Level(b)) => map(a, out, |a| op(a, b)),
        (Operand::Level(a), Operand::Row(_)) => map(b, out, |b| op(a, b)),
        (Operand::Row(a), Operand::Row(b)) => {
            out.iter_mut().zip(a.iter().zip(b)).for_each(|(out, (a, b))| *out = op(*a, *b))
        }
    }
}

pub(super) fn unary(op: Unary, a: Operand<'_>, out: &mut [f64]) {
    match op {
        Unary::Neg => map(a, out, |a| -a),
        Unary::Sqrt => binary(Binary::Pow, a, Operand::Level(0.5), out),
        _ => map(a, out, |a| op.apply(a)),
    }
}

pub(super) fn binary(op: Binary, a: Operand<'_>, b: Operand<'_>, out: &mut [f64]) {
    match (op, a, b) {
        (Binary::Pow, _, Operand::Level(power)) if power.fract() == 0.0 && power.abs() <= LARGEST_WHOLE_POWER => {
            map(a, out, |a| a.powi(power as i32))
        }
        (Binary::Pow, Operand::Row(bases), Operand::Level(power)) if power.fract() != 0.0 => {
            let lowest = -OVERSHOOT * bases.iter().copied().fold(0.0, f64::max);
            map(a, out, |base| if (lowest..0.0).contains(&base) { 0.0 } else { base }.powf(power));
        }
        _ => combine(a, b, out, |a, b| op.apply(a, b)),
    }
}

pub(super) fn choose([condition, yes, no]: [Operand<'_>; 3], out: &mut [f64]) {
    for (entry, out) in out.iter_mut().enumerate() {
        *out = select(condition.at(entry), yes.at(entry), no.at(entry));
    }
}
