//! Computes one integral of a run, from its table of known panels as far as that can serve.

use super::cutter::{PanelMaker, PanelTrial, cut_into_panels};
use super::panels::{Panel, PanelTable};
use super::rules::{GAUSS, KRONROD};
use crate::eval::history::History;
use crate::eval::time::slack;
use crate::program::{Integral, TIME};

/// The most panels that are tried for one value, and that one table may hold.
const MAX_PANELS: usize = 200_000;
const MAX_TABULATED: usize = 5 * MAX_PANELS;
/// Making a panel is about the work of a step, or of adding up this many.
const SUMS_PER_STEP: u64 = 100;
/// Part of a panel is right only relative to all of it, so less than this share is integrated afresh.
const SLIVER: f64 = 0.1;
/// The bounds on the run's tolerance, as it applies to a panel.
const TIGHTEST_TOLERANCE: f64 = 1e-13;
const LOOSEST_TOLERANCE: f64 = 1e-4;
/// A smaller integrand is about to lose its digits to underflow.
const SMALLEST_SIZE: f64 = 1e-290;
/// A weight whose exponent changes by more over a panel may be 0 at every node, so that the rules agree on nothing.
const STEEPEST_FALL: f64 = 50.0;

/// An integrand is `factor` · exp(`exponent`).
pub(in crate::eval) struct IntegrandParts {
    pub factor: f64,
    pub exponent: f64,
}

/// What the quadrature needs of whoever runs the integral's tapes. `s` is the variable of integration.
pub(in crate::eval) trait Integrand {
    fn parts(&mut self, s: f64) -> IntegrandParts;

    fn exponent(&mut self, s: f64) -> f64;

    fn registers(&self) -> &[f64];

    /// Counts work that costs as much as so many steps.
    fn count_work(&mut self, steps: u64);
}

pub(in crate::eval) struct Quadrature<'a, I> {
    integrand: I,
    integral: &'a Integral,
    history: &'a History,
    tolerance: f64,
    /// How many more panels may be tried.
    tries_left: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum PanelUse {
    /// The panel is added up at once, and only its integral counts.
    Sum,
    /// The panel is kept, so it is scaled as [`Panel`] says and gets an antiderivative.
    Table,
}

impl<'a, I: Integrand> Quadrature<'a, I> {
    pub fn new(integrand: I, integral: &'a Integral, history: &'a History, tolerance: f64) -> Self {
        Self { integrand, integral, history, tolerance, tries_left: MAX_PANELS }
    }

    /// The integral over `low..high`. `None` if it takes too many panels.
    pub fn integrate(mut self, table: &mut PanelTable, low: f64, high: f64) -> Option<f64> {
        // The step being tried may still change, so only what lies before it goes into the table.
        let split = if self.integral.separable { self.history.settled.clamp(low, high) } else { low };
        let past = self.tabulated(table, low, split)?;
        Some(past + self.afresh(split, high)?)
    }

    /// The integrand at `s`, divided by exp(`shift`).
    fn value(&mut self, s: f64, shift: f64) -> f64 {
        let IntegrandParts { factor, exponent } = self.integrand.parts(s);
        if exponent == shift || factor == 0.0 { factor } else { factor * (exponent - shift).exp() }
    }

    fn part_of_panel(&mut self, from: f64, to: f64) -> f64 {
        let middle = 0.5 * (from + to);
        let half = 0.5 * (to - from);
        half * GAUSS.iter().map(|node| node.weight * self.value(middle + half * node.place, 0.0)).sum::<f64>()
    }

    fn afresh(&mut self, from: f64, to: f64) -> Option<f64> {
        let mut sum = 0.0;
        self.make_panels(from, to, PanelUse::Sum, |panel| sum += panel.integral)?;
        Some(sum)
    }

    fn tabulated(&mut self, table: &mut PanelTable, from: f64, to: f64) -> Option<f64> {
        if from >= to {
            return Some(0.0);
        }
        self.cover(table, from, to)?;
        let first = table.panels.partition_point(|panel| panel.end <= from);
        let last = table.panels.partition_point(|panel| panel.end < to);
        let head = table.panels[first];
        let tail = table.panels[last];
        let between = table.sum(first + 1..last);
        self.integrand.count_work((last - first) as u64 / SUMS_PER_STEP);

        if first == last {
            let value = head.part(from, to);
            if value.abs() >= SLIVER * head.size {
                return Some(self.unscaled(value, tail.end));
            }
            return Some(self.part_of_panel(from, to));
        }
        let before_tail = head.part(from, head.end) * between.carry + between.integral;
        let value = before_tail * tail.carry + tail.part(tail.start, to);
        let size_of_ends = head.size * between.carry * tail.carry + tail.size;
        if value.abs() >= SLIVER * size_of_ends {
            return Some(self.unscaled(value, tail.end));
        }
        let middle = between.integral * self.integrand.exponent(tail.start).exp();
        Some(self.part_of_panel(from, head.end) + middle + self.part_of_panel(tail.start, to))
    }

    /// Undoes the scaling of a value from a panel that ends at `end`.
    fn unscaled(&mut self, value: f64, end: f64) -> f64 {
        if value == 0.0 { 0.0 } else { value * self.integrand.exponent(end).exp() }
    }

    /// Extends the table over `from..to`, and on to the end of that step.
    fn cover(&mut self, table: &mut PanelTable, from: f64, to: f64) -> Option<()> {
        self.drop_old_panels(table, from);
        let known_end = table.panels.back().map_or(from, |panel| panel.end);
        if known_end < to {
            let step_end = self.history.seam_after(to.next_down());
            let end = step_end.min(2.0 * to - from + table.reach).min(self.history.settled);
            self.make_panels(known_end, end, PanelUse::Table, |panel| table.panels.push_back(panel))?;
        }
        let known_start = table.panels.front()?.start;
        let mut earlier = Vec::new();
        self.make_panels(from, known_start, PanelUse::Table, |panel| earlier.push(panel))?;
        for panel in earlier.into_iter().rev() {
            table.panels.push_front(panel);
        }
        (table.panels.len() <= MAX_TABULATED).then_some(())
    }

    /// Drops the panels that lie twice as far back as the integral has ever reached.
    fn drop_old_panels(&self, table: &mut PanelTable, from: f64) {
        let now = self.integrand.registers()[TIME];
        table.reach = table.reach.max(now - from);
        let oldest = (now - 2.0 * table.reach).min(from);
        while table.panels.front().is_some_and(|panel| panel.end < oldest) {
            table.panels.pop_front();
        }
        // A table cannot be continued across a past that is forgotten.
        if self.integral.reads_past && table.panels.back().is_some_and(|panel| panel.end < self.history.earliest) {
            table.panels.clear();
        }
    }

    /// Hands the panels of `from..to` to `sink`, in order. `None` if there are too many.
    fn make_panels(&mut self, mut from: f64, to: f64, purpose: PanelUse, sink: impl FnMut(Panel)) -> Option<()> {
        let integral = self.integral;
        let history = self.history;
        let mut maker = KronrodPanels { quadrature: self, purpose, sink };
        while from < to {
            let end = if integral.reads_past { history.seam_after(from).min(to) } else { to };
            cut_into_panels(&mut maker, integral, [from, end])?;
            from = end;
        }
        Some(())
    }
}

/// Makes panels on which Kronrod's rule and Gauss's agree.
struct KronrodPanels<'q, 'a, I, S> {
    quadrature: &'q mut Quadrature<'a, I>,
    purpose: PanelUse,
    sink: S,
}

struct KronrodSamples {
    values: [f64; 7],
    /// The sum of the values by Kronrod's weights.
    fine: f64,
    /// The exponent at the panel's start minus that at its end.
    fall: f64,
}

impl<I: Integrand, S: FnMut(Panel)> PanelMaker for KronrodPanels<'_, '_, I, S> {
    type Samples = KronrodSamples;

    fn registers(&self) -> &[f64] {
        self.quadrature.integrand.registers()
    }

    #[inline]
    fn try_panel(&mut self, [start, end]: [f64; 2], negligible: f64) -> Option<PanelTrial<KronrodSamples>> {
        let quadrature = &mut *self.quadrature;
        quadrature.tries_left = quadrature.tries_left.checked_sub(1)?;
        quadrature.integrand.count_work(1);

        let middle = 0.5 * (start + end);
        let half = 0.5 * (end - start);
        let is_scaled = self.purpose == PanelUse::Table;
        let shift = if is_scaled { quadrature.integrand.exponent(end) } else { 0.0 };
        let values = KRONROD.map(|node| quadrature.value(middle + half * node.place, shift));
        let fall = if is_scaled { quadrature.integrand.exponent(start) - shift } else { 0.0 };

        let mut fine = 0.0;
        let mut coarse = 0.0;
        let mut size = 0.0;
        for (node, value) in KRONROD.into_iter().zip(values) {
            fine += node.fine * value;
            coarse += node.coarse * value;
            size += node.fine * value.abs();
        }
        // Rounding in the time itself limits what a narrow panel can show.
        let allowed = quadrature.tolerance.clamp(TIGHTEST_TOLERANCE, LOOSEST_TOLERANCE) + slack(end) / (32.0 * half);
        let rules_differ = (fine - coarse).abs() > allowed * size.max(negligible).max(SMALLEST_SIZE);
        let is_rough = rules_differ || fall.abs() > STEEPEST_FALL;
        Some(PanelTrial { samples: KronrodSamples { values, fine, fall }, is_rough, size })
    }

    #[inline]
    fn keep(&mut self, [start, end]: [f64; 2], trial: PanelTrial<KronrodSamples>) {
        let KronrodSamples { values, fine, fall } = trial.samples;
        let half = 0.5 * (end - start);
        let antiderivative = match self.purpose {
            PanelUse::Table => Panel::fit(values),
            PanelUse::Sum => [0.0; 7],
        };
        let panel =
            Panel { start, end, integral: half * fine, size: half * trial.size, carry: fall.exp(), antiderivative };
        (self.sink)(panel);
    }
}
