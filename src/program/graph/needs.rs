//! What a node's value changes with.

use std::ops::BitOr;

/// A set of bits: five fixed ones, and above them one for each dummy, from the outermost to the innermost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::program) struct Needs(u64);

const FIRST_DUMMY_BIT: usize = 5;

impl Needs {
    /// The value is constant throughout a run.
    pub const NOTHING: Self = Self(0);
    pub const TIME: Self = Self(1);
    pub const STATE: Self = Self(2);
    pub const PAST: Self = Self(4);
    /// An integral is never part of the setup, which runs without quadrature.
    pub const QUADRATURE: Self = Self(8);
    pub const PLACE: Self = Self(16);
    pub const DUMMIES: Self = Self(!0 << FIRST_DUMMY_BIT);

    /// The variable of the integral at this depth of nesting.
    pub fn dummy(depth: usize) -> Self {
        Self(1 << (FIRST_DUMMY_BIT + depth))
    }

    pub fn any_of(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// Whether it holds neither `dummy` nor one inside it.
    pub fn is_outside(self, dummy: Self) -> bool {
        self.0 < dummy.0
    }

    /// Whether it holds `dummy`, and none inside it.
    pub fn has_innermost(self, dummy: Self) -> bool {
        self.any_of(dummy) && self.0 < dummy.0 << 1
    }
}

impl BitOr for Needs {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
