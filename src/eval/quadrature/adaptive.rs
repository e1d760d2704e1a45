//! Integrals with no closed form.
//!
//! The range is cut into *panels* on which the integrand is smooth: at the seams of the history,
//! at switches, and by halving until two rules agree. Whole panels are summed with positive weights
//! and none is ever subtracted, so the integral of a collapsing population stays positive and
//! relatively right.

use super::panels::{GAUSS, KRONROD, Panel, PanelTable};
use crate::eval::history::past::History;
use crate::eval::registers::evaluator::{EvalFailure, Evaluator};
use crate::eval::search::peaks::panel_may_hide;
use crate::eval::search::switches::next_switch;
use crate::eval::slack;
use crate::program::{Integral, Program, TIME};

const MAX_PANELS: usize = 200_000;
const MAX_HALVINGS: usize = 48;

struct Quadrature<'a> {
    evaluator: &'a mut Evaluator,
    program: &'a Program,
    history: &'a History,
    integral: &'a Integral,
    /// How many more panels may be tried.
    room: usize,
}

impl Evaluator {
    pub(crate) fn integrate(&mut self, program: &Program, history: &History, index: usize, from: f64, to: f64) -> f64 {
        let (low, high, sign) = if from <= to { (from, to, 1.0) } else { (to, from, -1.0) };
        if !(high - low).is_finite() {
            return f64::NAN;
        }
        // The other stages of a step would fail as the first did, and as slowly.
        if matches!(self.failure, Some(EvalFailure::Unresolved { integral, width }) if integral == index && high - low > 0.99 * width)
        {
            return f64::NAN;
        }
        let integral = &program.integrals[index];
        if integral.reads_past {
            self.longest_lag = self.longest_lag.max(self.registers[TIME] - low);
        }
        let mut table = std::mem::take(&mut self.tables[index]);
        let mut quadrature = Quadrature { evaluator: self, program, history, integral, room: MAX_PANELS };
        // The step being tried may still change, so only what lies before it goes into the table.
        let split = if integral.separable { history.settled.clamp(low, high) } else { low };
        let value =
            quadrature.tabulated(&mut table, low, split).and_then(|past| Some(past + quadrature.afresh(split, high)?));
        self.tables[index] = if value.is_some_and(f64::is_finite) { table } else { PanelTable::default() };
        value.map_or_else(
            || self.give_up(EvalFailure::Unresolved { integral: index, width: high - low }),
            |value| sign * value,
        )
    }
}

impl Quadrature<'_> {
    fn exponent(&mut self, s: f64) -> f64 {
        self.evaluator.registers[self.integral.dummy] = s;
        self.evaluator.run(self.program, &self.integral.exponent, self.history);
        self.evaluator.registers[self.integral.exponent.results[0]]
    }

    /// The integrand at `s`, divided by exp(`shift`).
    fn integrand(&mut self, s: f64, shift: f64) -> f64 {
        let mut parts = [0.0; 2];
        self.evaluator.registers[self.integral.dummy] = s;
        self.evaluator.evaluate(self.program, &self.integral.integrand, self.history, &mut parts);
        let [factor, exponent] = parts;
        if exponent == shift || factor == 0.0 { factor } else { factor * (exponent - shift).exp() }
    }

    fn part_of_panel(&mut self, from: f64, to: f64) -> f64 {
        let (middle, half) = (0.5 * (from + to), 0.5 * (to - from));
        half * GAUSS.iter().map(|(node, weight)| weight * self.integrand(middle + half * node, 0.0)).sum::<f64>()
    }

    fn afresh(&mut self, from: f64, to: f64) -> Option<f64> {
        let mut sum = 0.0;
        self.cut(from, to, false, &mut |panel| sum += panel.integral)?;
        Some(sum)
    }

    fn tabulated(&mut self, table: &mut PanelTable, from: f64, to: f64) -> Option<f64> {
        if from >= to {
            return Some(0.0);
        }
        self.cover(table, from, to)?;
        let first = table.panels.partition_point(|panel| panel.end <= from);
        let last = table.panels.partition_point(|panel| panel.end < to);
        let (head, tail) = (table.panels[first], table.panels[last]);
        let whole = table.sum(first + 1..last);
        // Adding up a panel is about a hundredth of the work of making it.
        self.evaluator.other_work += (last - first) as u64 / 100;
        let (value, edges) = match first == last {
            true => (head.part(from, to), head.size),
            false => {
                let before = head.part(from, head.end) * whole.carry + whole.integral;
                (before * tail.carry + tail.part(tail.start, to), head.size * whole.carry * tail.carry + tail.size)
            }
        };
        // Part of a panel is right only relative to all of it, so a sliver is integrated afresh.
        if value.abs() >= 0.1 * edges {
            return Some(if value == 0.0 { 0.0 } else { value * self.exponent(tail.end).exp() });
        }
        if first == last {
            return Some(self.part_of_panel(from, to));
        }
        let middle = whole.integral * self.exponent(tail.start).exp();
        Some(self.part_of_panel(from, head.end) + middle + self.part_of_panel(tail.start, to))
    }

    /// Extends the table over `from..to`, and on to the end of that step.
    fn cover(&mut self, table: &mut PanelTable, from: f64, to: f64) -> Option<()> {
        let now = self.evaluator.registers[TIME];
        table.reach = table.reach.max(now - from);
        let oldest = (now - 2.0 * table.reach).min(from);
        while table.panels.front().is_some_and(|panel| panel.end < oldest) {
            table.panels.pop_front();
        }
        if self.integral.reads_past && table.panels.back().is_some_and(|panel| panel.end < self.history.earliest) {
            table.panels.clear();
        }
        let known_end = table.panels.back().map_or(from, |panel| panel.end);
        if known_end < to {
            let end =
                self.history.seam_after(to.next_down()).min(2.0 * to - from + table.reach).min(self.history.settled);
            self.cut(known_end, end, true, &mut |panel| table.panels.push_back(panel))?;
        }
        let mut earlier = Vec::new();
        self.cut(from, table.panels.front()?.start, true, &mut |panel| earlier.push(panel))?;
        earlier.into_iter().rev().for_each(|panel| table.panels.push_front(panel));
        (table.panels.len() <= 5 * MAX_PANELS).then_some(())
    }

    /// Hands the panels of `from..to` to `sink`, in order. `None` if there are too many.
    fn cut(&mut self, mut from: f64, to: f64, for_table: bool, sink: &mut impl FnMut(Panel)) -> Option<()> {
        while from < to {
            let mut end = if self.integral.reads_past { self.history.seam_after(from).min(to) } else { to };
            for switch in &self.integral.switches {
                end = next_switch(switch, from, end, &self.evaluator.registers).unwrap_or(end);
            }
            self.halve([from, end], for_table, 0.0, 0, sink)?;
            from = end;
        }
        Some(())
    }

    /// `faint` is a size of the integrand that does not matter beside that on the enclosing panels.
    fn halve(
        &mut self,
        [start, end]: [f64; 2],
        for_table: bool,
        faint: f64,
        depth: usize,
        sink: &mut impl FnMut(Panel),
    ) -> Option<()> {
        self.room = self.room.checked_sub(1)?;
        self.evaluator.other_work += 1;
        let (middle, half) = (0.5 * (start + end), 0.5 * (end - start));
        let shift = if for_table { self.exponent(end) } else { 0.0 };
        let (mut fine, mut coarse, mut size) = (0.0, 0.0, 0.0);
        let values = KRONROD.map(|(node, ..)| self.integrand(middle + half * node, shift));
        for ((_, kronrod, gauss), value) in KRONROD.into_iter().zip(values) {
            fine += kronrod * value;
            coarse += gauss * value;
            size += kronrod * value.abs();
        }
        // Rounding in the time itself limits what a narrow panel can show.
        let allowed = self.evaluator.tolerance.clamp(1e-13, 1e-4) + slack(end) / (32.0 * half);
        // A weight that falls off a cliff is 0 at every node, and the rules agree on nothing.
        let fall = if for_table { self.exponent(start) - shift } else { 0.0 };
        let is_rough = (fine - coarse).abs() > allowed * size.max(faint).max(1e-290)
            || fall.abs() > 50.0
            || panel_may_hide(&self.integral.levels, [start, end], &self.evaluator.registers);
        if is_rough && depth < MAX_HALVINGS {
            let faint = faint.max(1e-6 * size);
            self.halve([start, middle], for_table, faint, depth + 1, sink)?;
            return self.halve([middle, end], for_table, faint, depth + 1, sink);
        }
        let carry = fall.exp();
        sink(Panel {
            start,
            end,
            integral: half * fine,
            size: half * size,
            carry,
            antiderivative: if for_table { Panel::fit(values) } else { [0.0; 7] },
        });
        Some(())
    }
}
