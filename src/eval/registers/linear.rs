//! A value with its derivatives, for forward-mode automatic differentiation.

use smallvec::{SmallVec, smallvec};

/// Most values in a model answer to no more states than this, and then need no allocation.
const USUAL_INFLUENCES: usize = 4;

/// A change in `state`, `lag` ago, changes a value by `weight` times as much.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Influence {
    pub state: usize,
    pub lag: f64,
    pub weight: f64,
}

/// A value, and how it answers to small changes in the states, now or in the past.
#[derive(Clone, Debug, Default)]
pub(crate) struct Linear {
    pub value: f64,
    pub influences: SmallVec<[Influence; USUAL_INFLUENCES]>,
}

impl Linear {
    pub(super) fn constant(value: f64) -> Self {
        Self { value, influences: SmallVec::new() }
    }

    /// The `value` that `state` had `lag` ago.
    pub(super) fn of_state(value: f64, state: usize, lag: f64) -> Self {
        Self { value, influences: smallvec![Influence { state, lag, weight: 1.0 }] }
    }

    /// The chain rule: adds an operand's `influences` times `slope`, which is computed only if there are any.
    pub(super) fn add_influences(&mut self, influences: &[Influence], slope: impl FnOnce() -> f64) {
        if influences.is_empty() {
            return;
        }
        let slope = slope();
        // The new ones all differ, so each can only match an old one.
        let old_count = self.influences.len();
        for new in influences {
            // What has no influence has none through an infinite slope either.
            let weight = if new.weight == 0.0 { 0.0 } else { slope * new.weight };
            match self.influences[..old_count].iter_mut().find(|old| old.state == new.state && old.lag == new.lag) {
                Some(old) => old.weight += weight,
                None => self.influences.push(Influence { weight, ..*new }),
            }
        }
    }
}
