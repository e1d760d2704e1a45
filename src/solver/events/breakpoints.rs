//! The times at which the solution is not smooth, and their echoes.

use std::cmp::Ordering;
use std::collections::{BinaryHeap, VecDeque};

use crate::eval::{ORDER, slack};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::solver) struct Breakpoint {
    pub time: f64,
    /// The lowest derivative that jumps. 0 is the solution itself.
    pub order: usize,
}

impl Eq for Breakpoint {}

/// The order is reversed, so that the heap's top is the earliest.
impl Ord for Breakpoint {
    fn cmp(&self, other: &Self) -> Ordering {
        other.time.total_cmp(&self.time).then(other.order.cmp(&self.order))
    }
}

impl PartialOrd for Breakpoint {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The breakpoints that have been passed on each side of a time.
#[derive(Clone, Copy, Default)]
pub(in crate::solver) struct BreakpointsAround {
    pub before: Option<Breakpoint>,
    pub after: Option<Breakpoint>,
}

#[derive(Clone)]
pub(in crate::solver) struct Breakpoints {
    ahead: BinaryHeap<Breakpoint>,
    /// The positive constant delays, in order.
    lags: Vec<f64>,
    /// Jumps in higher derivatives are left to the error control.
    highest_order: usize,
    /// The breakpoints passed so far. They are kept only for delays that move, whose echoes cannot be foreseen.
    behind: Option<VecDeque<Breakpoint>>,
}

impl Breakpoints {
    pub fn new(lags: Vec<f64>, has_moving_delays: bool) -> Self {
        // The number of echoes grows like the number of delays to this power.
        let highest_order = match lags.len() {
            0..=6 => ORDER,
            7..=20 => 3,
            21..=120 => 2,
            _ => 1,
        };
        Self { ahead: BinaryHeap::new(), lags, highest_order, behind: has_moving_delays.then(VecDeque::new) }
    }

    pub fn lags(&self) -> &[f64] {
        &self.lags
    }

    pub fn shortest_lag(&self) -> f64 {
        self.lags.first().copied().unwrap_or(f64::INFINITY)
    }

    pub fn next(&self) -> f64 {
        self.ahead.peek().map_or(f64::INFINITY, |point| point.time)
    }

    /// Removes all the breakpoints at `t`, give or take rounding, and returns their lowest order.
    pub fn pass(&mut self, t: f64) -> Option<usize> {
        let mut lowest: Option<usize> = None;
        while self.next() <= t + slack(t)
            && let Some(point) = self.ahead.pop()
        {
            lowest = Some(lowest.map_or(point.order, |order| order.min(point.order)));
        }
        lowest
    }

    /// Notes a breakpoint that was just reached, and schedules its echoes, one order smoother.
    pub fn echo(&mut self, Breakpoint { time, order }: Breakpoint) {
        if order >= self.highest_order {
            return;
        }
        let echoes = self.lags.iter().map(|lag| Breakpoint { time: time + lag, order: order + 1 });
        self.ahead.extend(echoes.filter(|echo| echo.time > time.max(0.0) + slack(time)));
        if let Some(behind) = &mut self.behind {
            behind.push_back(Breakpoint { time, order });
        }
    }

    /// A breakpoint at `time` counts as before it.
    pub fn around(&self, time: f64) -> BreakpointsAround {
        let Some(behind) = &self.behind else {
            return BreakpointsAround::default();
        };
        let after = behind.partition_point(|point| point.time <= time);
        BreakpointsAround {
            before: after.checked_sub(1).map(|before| behind[before]),
            after: behind.get(after).copied(),
        }
    }

    pub fn forget_before(&mut self, time: f64) {
        if let Some(behind) = &mut self.behind {
            behind.drain(..behind.partition_point(|point| point.time < time));
        }
    }
}
