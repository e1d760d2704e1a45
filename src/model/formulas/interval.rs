//! Interval arithmetic: a range that holds every value of a formula over a range of its inputs.
//!
//! The ends are computed by the same floating-point operations as a single value is, so the
//! range of an input that is one number is that very value.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use crate::language::{Binary, Unary};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Interval {
    pub low: f64,
    pub high: f64,
}

impl Interval {
    const ALL: Self = Self { low: f64::NEG_INFINITY, high: f64::INFINITY };
    /// A truth that may be 0 or 1.
    const UNSURE: Self = Self { low: 0.0, high: 1.0 };

    pub fn new(low: f64, high: f64) -> Self {
        if low.is_nan() || high.is_nan() { Self::ALL } else { Self { low: low.min(high), high: high.max(low) } }
    }

    pub fn point(value: f64) -> Self {
        Self::new(value, value)
    }

    pub fn is_point(self) -> bool {
        self.low == self.high
    }

    pub fn middle(self) -> f64 {
        0.5 * self.low + 0.5 * self.high
    }

    pub fn width(self) -> f64 {
        self.high - self.low
    }

    /// The smallest interval that holds both.
    pub fn hull(self, other: Self) -> Self {
        Self::new(self.low.min(other.low), self.high.max(other.high))
    }

    fn holds(self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }

    /// Whether it holds `first` plus some multiple of `period`.
    fn meets(self, first: f64, period: f64) -> bool {
        first + ((self.low - first) / period).ceil() * period <= self.high || self.width() >= period
    }

    fn clip(self, low: f64, high: f64) -> Self {
        Self::new(self.low.clamp(low, high), self.high.clamp(low, high))
    }

    /// 1 if it is surely true, 0 if surely false, or both.
    fn decided(surely: bool, surely_not: bool) -> Self {
        if surely == surely_not { Self::UNSURE } else { Self::point(f64::from(surely)) }
    }

    fn truth(self) -> Self {
        Self::decided(!self.holds(0.0), self == Self::point(0.0))
    }

    pub fn unary(self, op: Unary) -> Self {
        if self.is_point() {
            return Self::point(op.apply(self.low));
        }
        let monotone = |x: Self| Self::new(op.apply(x.low), op.apply(x.high));
        match op {
            Unary::Not => monotone(self.truth()),
            Unary::Sin | Unary::Cos => {
                let crest = if op == Unary::Sin { FRAC_PI_2 } else { 0.0 };
                let ends = monotone(self);
                let low = if self.meets(crest + PI, TAU) { -1.0 } else { ends.low };
                let high = if self.meets(crest, TAU) { 1.0 } else { ends.high };
                Self::new(low, high)
            }
            Unary::Tan if self.meets(FRAC_PI_2, PI) => Self::ALL,
            Unary::Abs | Unary::Cosh if self.holds(0.0) => monotone(self).hull(Self::point(op.apply(0.0))),
            Unary::Asin | Unary::Acos => monotone(self.clip(-1.0, 1.0)),
            Unary::Ln | Unary::Log10 | Unary::Log2 | Unary::Sqrt => monotone(self.clip(0.0, f64::INFINITY)),
            _ => monotone(self),
        }
    }

    /// The range of an operation that is monotone in each operand, so that its extremes lie at the corners.
    fn corners(self, op: Binary, b: Self) -> Self {
        let at = |x: f64, y: f64| match op {
            // An infinite end stands for finite values, whose product with 0 is 0.
            Binary::Mul if x == 0.0 || y == 0.0 => 0.0,
            _ => op.apply(x, y),
        };
        Self::new(at(self.low, b.low), at(self.low, b.high))
            .hull(Self::new(at(self.high, b.low), at(self.high, b.high)))
    }

    pub fn binary(self, op: Binary, b: Self) -> Self {
        let a = self;
        if a.is_point() && b.is_point() {
            return Self::point(op.apply(a.low, b.low));
        }
        match op {
            Binary::Add => Self::new(a.low + b.low, a.high + b.high),
            Binary::Sub => Self::new(a.low - b.high, a.high - b.low),
            Binary::Div if b.holds(0.0) => Self::ALL,
            Binary::Mul | Binary::Div | Binary::Min | Binary::Max => a.corners(op, b),
            Binary::Pow => a.power(b),
            Binary::Mod if a.binary(Binary::Div, b).unary(Unary::Floor).is_point() => a.corners(op, b),
            Binary::Mod => b.hull(Self::point(0.0)),
            Binary::Atan2 if b.low > 0.0 || !a.holds(0.0) => a.corners(op, b),
            Binary::Atan2 => Self::new(-PI, PI),
            Binary::Less => Self::decided(a.high < b.low, a.low >= b.high),
            Binary::LessOrEqual => Self::decided(a.high <= b.low, a.low > b.high),
            Binary::Greater => b.binary(Binary::Less, a),
            Binary::GreaterOrEqual => b.binary(Binary::LessOrEqual, a),
            Binary::Equal => Self::decided(false, a.high < b.low || b.high < a.low),
            Binary::Unequal => a.binary(Binary::Equal, b).unary(Unary::Not),
            Binary::And | Binary::Or => a.truth().corners(op, b.truth()),
        }
    }

    fn power(self, exponent: Self) -> Self {
        let is_whole = exponent.is_point() && exponent.low.fract() == 0.0;
        if !is_whole {
            // A negative base has a power only where the exponent passes a whole number.
            if self.low < 0.0 && !exponent.is_point() {
                return Self::ALL;
            }
            return self.clip(0.0, f64::INFINITY).corners(Binary::Pow, exponent);
        }
        if !self.holds(0.0) {
            self.corners(Binary::Pow, exponent)
        } else if exponent.low < 0.0 {
            Self::ALL
        } else {
            self.corners(Binary::Pow, exponent).hull(Self::point(0f64.powf(exponent.low)))
        }
    }

    /// The range of `if(self, yes, no)`.
    pub fn select(self, yes: Self, no: Self) -> Self {
        match self.truth() {
            Self { low: 1.0, .. } => yes,
            Self { high: 0.0, .. } => no,
            _ => yes.hull(no),
        }
    }
}
