//! What can change at one value of a slider.

use crate::analysis::verdict::Ruling;
use crate::language::Fate;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum CrossingKind {
    /// The population, and what the theorems prove below and above.
    Theorem(usize, [Option<Fate>; 2]),
    /// The population, and whether it grows when rare above.
    Invasion(usize, bool),
    /// Whether the equilibrium is unstable above.
    Hopf(bool),
    /// Two equilibria, or two cycles, meet and vanish.
    Fold { of_cycles: bool, exist_above: bool },
    /// A period doubles. It says whether the longer one lies above.
    Flip(bool),
    /// The population, and its verdict below and above, where no other crossing explains the change.
    Fate(usize, [Ruling; 2]),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Crossing {
    pub value: f64,
    pub change: CrossingKind,
    /// A population whose verdict changes here in a way that `change` does not say, and its verdict above.
    pub also: Option<(usize, Ruling)>,
    /// It is an equilibrium that loses its stability here.
    pub is_of_rest: bool,
}

impl Crossing {
    pub(super) fn new(value: f64, change: CrossingKind) -> Self {
        Self { value, change, also: None, is_of_rest: false }
    }

    /// Whether it goes without saying that `population` has this ruling above.
    pub(super) fn implies(&self, population: usize, above: Ruling) -> bool {
        match self.change {
            CrossingKind::Invasion(own, grows) => {
                own == population && above == if grows { Ruling::Persists } else { Ruling::DiesOut }
            }
            CrossingKind::Fate(own, _) => own == population,
            CrossingKind::Theorem(..) => true,
            CrossingKind::Hopf(_) | CrossingKind::Fold { .. } | CrossingKind::Flip(_) => false,
        }
    }
}

/// A part of a slider's range with one verdict.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stretch {
    pub span: [f64; 2],
    pub ruling: Ruling,
}
