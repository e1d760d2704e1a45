//! The range over which one input of a formula is searched. A *clock* is an axis that spans one
//! turn of some cycles: those whose periods stand in a simple ratio share it.

use crate::model::{Interval, small_ratio};

/// The most fast cycles in one turn of a clock. Beyond it, cycles are as good as independent.
const MOST_CYCLES: f64 = 2000.0;
/// The largest denominator of a ratio of periods that counts as simple.
const LARGEST_DENOMINATOR: u32 = 1000;

#[derive(Clone, Copy)]
pub(super) struct SearchAxis {
    pub range: Interval,
    /// A length over which the formula may change much.
    pub grain: f64,
}

impl SearchAxis {
    /// The clock of a single cycle.
    pub fn clock(period: f64) -> Self {
        Self { range: Interval::new(0.0, period), grain: period }
    }
}

/// The time after which cycles of all these `periods` repeat together, if they do.
pub(super) fn common_period(periods: &[f64]) -> Option<f64> {
    let mut clocks = Vec::new();
    for period in periods {
        share_clock(&mut clocks, *period);
    }
    match clocks[..] {
        [clock] => Some(clock.range.high),
        _ => None,
    }
}

/// The index of the clock on which a cycle of `period` runs. That clock may have to turn more slowly
/// for it, and if none fits, one is added.
pub(super) fn share_clock(clocks: &mut Vec<SearchAxis>, period: f64) -> usize {
    for (index, clock) in clocks.iter_mut().enumerate() {
        let short = period.min(clock.range.high);
        let long = period.max(clock.range.high);
        let grain = clock.grain.min(period);
        if let Some((_, turns)) = small_ratio(long / short, LARGEST_DENOMINATOR)
            && long * turns <= MOST_CYCLES * grain
        {
            *clock = SearchAxis { range: Interval::new(0.0, long * turns), grain };
            return index;
        }
    }
    clocks.push(SearchAxis::clock(period));
    clocks.len() - 1
}
