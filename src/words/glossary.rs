//! What the terms on the card mean, for a reader who has never met them.

use super::card::Seal;
use super::cells::Topic;

const R0: &str = "R₀ is how many offspring a newborn can expect to leave while the population is rare. \
    Above 1 it grows back, and below 1 it shrinks.";

const GAUGE: &str = "The numbers in the theorem's conditions, held against their threshold. \
    The theorem decides only if all the arrows are on one side.";

/// A term on the card that explains itself when it is pointed at.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Term {
    Seal(Seal),
    Topic(Topic),
    Gauge,
    R0,
}

impl Term {
    pub fn name(self) -> &'static str {
        match self {
            Self::Seal(seal) => seal.long_words(),
            Self::Topic(topic) => topic.title(),
            Self::Gauge => "the gauge",
            Self::R0 => "R0",
        }
    }

    pub fn meaning(self) -> &'static str {
        match self {
            Self::Seal(Seal::Proved) => "A theorem of the model proves this, for every positive start.",
            Self::Seal(Seal::PartlyProved) => "A theorem proves some of these fates. The others were computed.",
            Self::Seal(Seal::Computed) => {
                "No theorem decides here. The verdict was found by following runs from many starts to their ends."
            }
            Self::Topic(Topic::Verdict) => "What becomes of the population in the long run.",
            Self::Topic(Topic::Theorem) => {
                "What the model's theorems prove for these values. Where no condition holds they are silent, \
                 and either fate is possible."
            }
            Self::Topic(Topic::Assumptions) => "What the theorems take for granted.",
            Self::Topic(Topic::WhenRare) => {
                "What a very few would do, once all else has settled without them. If they grow, they can come back. \
                 The percentage is compounded, so a rate of 0.5 makes 65%."
            }
            Self::Topic(Topic::InSpace) => {
                "The speed that its front tends to in an endless habitat, and whether ripples grow on an even state."
            }
            Self::Topic(Topic::ThisRun) => "What the curves below show. One run of a limited length proves nothing.",
            Self::Gauge => GAUGE,
            Self::R0 => R0,
        }
    }
}

/// What an assumption is to the theorems.
pub(crate) fn assumption_role(is_required: bool) -> &'static str {
    if is_required {
        "The proofs rest on this assumption. Where it fails, no theorem applies."
    } else {
        "The paper assumes this, but the proof of the verdict does not use it."
    }
}
