//! The times at which the solution is not smooth, and their echoes.

use std::cmp::Ordering;
use std::collections::{BinaryHeap, VecDeque};

use crate::eval::ORDER;
use crate::eval::slack;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::solver) struct Breakpoint {
    pub time: f64,
    /// The lowest derivative that jumps. 0 is the solution itself.
    pub order: usize,
}

impl Eq for Breakpoint {}

/// Reversed, so that the heap's top is the earliest.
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

#[derive(Clone)]
pub(in crate::solver) struct Breakpoints {
    ahead: BinaryHeap<Breakpoint>,
    /// The positive constant delays.
    lags: Vec<f64>,
    /// Jumps in higher derivatives are left to the error control.
    highest_order: usize,
    /// Kept only for delays that move, whose echoes cannot be foreseen.
    behind: Option<VecDeque<Breakpoint>>,
}

impl Breakpoints {
    pub fn new(lags: Vec<f64>, remember: bool) -> Self {
        // The number of echoes grows like the number of delays to this power.
        let highest_order = match lags.len() {
            0..=6 => ORDER,
            7..=20 => 3,
            21..=120 => 2,
            _ => 1,
        };
        Self { ahead: BinaryHeap::new(), lags, highest_order, behind: remember.then(VecDeque::new) }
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
        std::iter::from_fn(|| (self.next() <= t + slack(t)).then(|| self.ahead.pop()).flatten()).map(|p| p.order).min()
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

    /// The breakpoints passed on each side of `time`. One at `time` counts as before it.
    pub fn around(&self, time: f64) -> [Option<Breakpoint>; 2] {
        let Some(behind) = &self.behind else {
            return [None; 2];
        };
        let after = behind.partition_point(|point| point.time <= time);
        [after.checked_sub(1).map(|before| behind[before]), behind.get(after).copied()]
    }

    pub fn forget_before(&mut self, time: f64) {
        if let Some(behind) = &mut self.behind {
            behind.drain(..behind.partition_point(|point| point.time < time));
        }
    }
}
