//! What lies ahead of a run in time: where a step must stop, and what happens on arriving there.

use super::breakpoints::{Breakpoint, Breakpoints};
use super::pulses::{PulseFailure, Pulsed, Pulses};
use super::schedule::PulseSchedule;
use crate::base::Fault;
use crate::eval::{PeakFinder, SwitchFinder, slack};
use crate::model::Model;
use crate::solver::step::RunPosition;

/// A pulse makes the solution itself jump, and a switch its first derivative.
const PULSE_ORDER: usize = 0;
const SWITCH_ORDER: usize = 1;

#[derive(Clone)]
pub(in crate::solver) struct Agenda {
    pub breakpoints: Breakpoints,
    pub(super) pulses: Pulses,
    switches: SwitchFinder,
    peaks: PeakFinder,
}

impl Agenda {
    /// `lags` are the positive constant delays of the rates, in order.
    pub fn new(model: &Model, equations: &impl Pulsed, lags: Vec<f64>, until: f64) -> Result<Self, Fault> {
        let program = equations.program();
        let registers = equations.registers();
        let schedule = PulseSchedule::new(model, program, registers, until)?;
        Ok(Self {
            breakpoints: Breakpoints::new(lags, !program.moving_sites.is_empty()),
            pulses: Pulses::new(schedule, program.pulses.len()),
            switches: SwitchFinder::new(program.switches.len()),
            peaks: PeakFinder::new(&program.levels, registers),
        })
    }

    /// See `Beginning::is_under_way`.
    pub fn take_as_under_way(&mut self) {
        self.pulses.schedule.take_as_under_way();
    }

    /// The pulses that were applied on the last arrival.
    pub fn fired(&self) -> &[usize] {
        self.pulses.fired()
    }

    /// The next echo, timed pulse or switch after `t`. A switch is sure to be found only before `horizon`.
    #[inline]
    pub fn next_stop(&mut self, equations: &impl Pulsed, t: f64, horizon: f64) -> f64 {
        let switch = self.switches.next(&equations.program().switches, t, horizon, equations.registers());
        self.breakpoints.next().min(self.pulses.schedule.next()).min(switch)
    }

    /// Whether a smooth peak of a coefficient may lie unseen in a step over `span`.
    #[inline]
    pub fn may_hide_peak(&mut self, equations: &impl Pulsed, span: [f64; 2]) -> bool {
        self.peaks.step_may_hide_peak(&equations.program().levels, span, equations.registers())
    }

    /// Whether a `when` holds at `t` that did not on the last arrival.
    pub fn has_turned_true(&self, equations: &mut impl Pulsed, t: f64, states: &[f64]) -> bool {
        equations.test_conditions(t, states);
        self.pulses.schedule.has_turned_true(equations.program(), equations.registers())
    }

    /// Passes all that is due at `position`, and applies its pulses. `known_order` is of a breakpoint found there.
    pub fn arrive(
        &mut self,
        equations: &mut impl Pulsed,
        position: &mut RunPosition,
        known_order: Option<usize>,
    ) -> Result<(), PulseFailure> {
        let t = position.t;
        let switch_order = self.switches.pass(t).then_some(SWITCH_ORDER);
        let echo_order = self.breakpoints.pass(t);
        let just_after = if switch_order.is_some() || echo_order.is_some() { t + slack(t) } else { t };
        self.pulses.apply_due(equations, position, just_after)?;
        let pulse_order = if self.fired().is_empty() { None } else { Some(PULSE_ORDER) };

        let order = [known_order, switch_order, echo_order, pulse_order].into_iter().flatten().min();
        if let Some(order) = order {
            self.breakpoints.echo(Breakpoint { time: t, order });
        }
        position.is_smooth = order.is_none();
        Ok(())
    }
}
