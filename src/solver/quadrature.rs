//! Integrals with no closed form.
//!
//! The range is cut into *panels* on which the integrand is smooth: at the seams of the history,
//! at switches, and by halving until two rules agree. All weights are positive and nothing is ever
//! subtracted, so the integral of a collapsing population stays positive and relatively right.

use std::collections::VecDeque;

use super::evaluator::{Evaluator, Trouble};
use super::history::History;
use super::slack;
use super::switches::next_switch;
use crate::program::{Integral, Program, TIME};

/// Nodes on [-1, 1], with the weights of Kronrod's 7-point rule and of Gauss's 3-point rule.
const KRONROD: [(f64, f64, f64); 7] = [
    (-0.960_491_268_708_020_3, 0.104_656_226_026_467_27, 0.0),
    (-0.774_596_669_241_483_4, 0.268_488_089_868_333_44, 5.0 / 9.0),
    (-0.434_243_749_346_802_56, 0.401_397_414_775_962_2, 0.0),
    (0.0, 0.450_916_538_658_474_14, 8.0 / 9.0),
    (0.434_243_749_346_802_56, 0.401_397_414_775_962_2, 0.0),
    (0.774_596_669_241_483_4, 0.268_488_089_868_333_44, 5.0 / 9.0),
    (0.960_491_268_708_020_3, 0.104_656_226_026_467_27, 0.0),
];
/// Gauss's 4-point rule, for part of a panel on which the 3-point rule was already good enough.
const GAUSS: [(f64, f64); 4] = [
    (-0.861_136_311_594_052_6, 0.347_854_845_137_453_85),
    (-0.339_981_043_584_856_26, 0.652_145_154_862_546_1),
    (0.339_981_043_584_856_26, 0.652_145_154_862_546_1),
    (0.861_136_311_594_052_6, 0.347_854_845_137_453_85),
];
const MAX_PANELS: usize = 200_000;
const MAX_HALVINGS: usize = 48;

/// With E for the exponent, these two numbers do not depend on when they are asked for.
#[derive(Clone, Copy, Debug)]
struct Panel {
    start: f64,
    end: f64,
    /// The integral over the panel, divided by exp(E(end)).
    integral: f64,
    /// exp(E(start) - E(end)).
    carry: f64,
}

/// The panels of a separable integral that are already known, end to end.
#[derive(Clone, Debug, Default)]
pub(super) struct Table {
    panels: VecDeque<Panel>,
    /// The last sum of whole panels, as one panel.
    last_sum: Option<Panel>,
    /// How far back this integral has reached.
    reach: f64,
}

impl Table {
    pub fn size(&self) -> usize {
        self.panels.len() * size_of::<Panel>()
    }

    /// Panels `first..last` as one.
    fn sum(&mut self, first: usize, last: usize) -> Panel {
        let (start, end) = (self.panels[first].start, self.panels[last - 1].end);
        let known = self.last_sum.filter(|sum| sum.start == start && sum.end <= end).unwrap_or(self.panels[first]);
        let rest = self.panels.range(self.panels.partition_point(|panel| panel.end <= known.end)..last);
        let integral = rest.fold(known.integral, |sum, panel| sum * panel.carry + panel.integral);
        *self.last_sum.insert(Panel { end, integral, ..known })
    }
}

struct Quadrature<'a> {
    evaluator: &'a mut Evaluator,
    program: &'a Program,
    history: &'a History,
    integral: &'a Integral,
    /// How many more panels may be tried.
    room: usize,
}

impl Evaluator {
    pub(super) fn integrate(&mut self, program: &Program, history: &History, index: usize, from: f64, to: f64) -> f64 {
        let (low, high, sign) = if from <= to { (from, to, 1.0) } else { (to, from, -1.0) };
        if !(high - low).is_finite() {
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
        self.tables[index] = if value.is_some_and(f64::is_finite) { table } else { Table::default() };
        value.map_or_else(|| self.give_up(Trouble::Unresolved { integral: index }), |value| sign * value)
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

    fn tabulated(&mut self, table: &mut Table, from: f64, to: f64) -> Option<f64> {
        if from >= to {
            return Some(0.0);
        }
        self.cover(table, from, to)?;
        let first = table.panels.partition_point(|panel| panel.end <= from);
        let last = table.panels.partition_point(|panel| panel.end < to);
        if first == last {
            return Some(self.part_of_panel(from, to));
        }
        let mut sum =
            self.part_of_panel(from, table.panels[first].end) + self.part_of_panel(table.panels[last].start, to);
        if first + 1 < last {
            let whole = table.sum(first + 1, last);
            sum += whole.integral * self.exponent(whole.end).exp();
        }
        Some(sum)
    }

    /// Extends the table over `from..to`, and on to the end of that step.
    fn cover(&mut self, table: &mut Table, from: f64, to: f64) -> Option<()> {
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

    /// `faint` is a size of the integrand that does not matter beside that on the enclosing panel.
    fn halve(
        &mut self,
        [start, end]: [f64; 2],
        for_table: bool,
        faint: f64,
        depth: usize,
        sink: &mut impl FnMut(Panel),
    ) -> Option<()> {
        self.room = self.room.checked_sub(1)?;
        let (middle, half) = (0.5 * (start + end), 0.5 * (end - start));
        let shift = if for_table { self.exponent(end) } else { 0.0 };
        let (mut fine, mut coarse, mut size) = (0.0, 0.0, 0.0);
        for (node, kronrod, gauss) in KRONROD {
            let value = self.integrand(middle + half * node, shift);
            fine += kronrod * value;
            coarse += gauss * value;
            size += kronrod * value.abs();
        }
        // Rounding in the time itself limits what a narrow panel can show.
        let allowed = self.evaluator.tolerance.clamp(1e-13, 1e-4) + slack(end) / (32.0 * half);
        if (fine - coarse).abs() > allowed * size.max(faint).max(1e-290) && depth < MAX_HALVINGS {
            let faint = if depth == 0 { 1e-6 * size } else { faint };
            self.halve([start, middle], for_table, faint, depth + 1, sink)?;
            return self.halve([middle, end], for_table, faint, depth + 1, sink);
        }
        let carry = if for_table { (self.exponent(start) - shift).exp().min(f64::MAX) } else { 1.0 };
        sink(Panel { start, end, integral: half * fine, carry });
        Some(())
    }
}
