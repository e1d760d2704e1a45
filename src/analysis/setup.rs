//! A model with its settings and its compiled program: what every analysis starts from.

use std::sync::Arc;

use super::search_axis::common_period;
use crate::base::Fault;
use crate::eval::{Dynamics, constants, slack};
use crate::language::Trigger;
use crate::model::{Dial, Expr, Formula, Initial, InitialFormula, Model, Pulse, Settings, Shape};
use crate::program::{Program, Timing};
use crate::solver::{Probe, Run};

/// A model with its settings, ready to run.
#[derive(Clone)]
pub(crate) struct Setup {
    pub model: Arc<Model>,
    pub settings: Settings,
    pub program: Arc<Program>,
}

/// Whether `states` are 0 in `state`, and the equations keep them so.
pub(super) fn stay_at_zero(dynamics: &Dynamics, state: &[f64], states: &[usize]) -> bool {
    states.iter().all(|index| state[*index] == 0.0) && dynamics.keeps_at_zero(states)
}

/// Takes steps until the last one holds `t`.
pub(crate) fn advance_to(run: &mut dyn Run, t: f64) -> Result<(), Fault> {
    while run.time() < t - slack(t) && !run.is_done() {
        run.advance()?;
    }
    Ok(())
}

/// The start of a state that has had `value` at all times up to 0.
pub(super) fn constant_start(value: f64) -> Initial {
    Initial::throughout(InitialFormula::number(value))
}

impl Setup {
    /// Compiles the model, unless `earlier` differs from it in numbers only.
    pub fn new(model: &Arc<Model>, settings: &Settings, earlier: Option<&Self>) -> Result<Self, Fault> {
        let program = match earlier {
            Some(old) if Arc::ptr_eq(&old.model, model) && old.program.fits(settings) => old.program.clone(),
            _ => Arc::new(Program::compile(model, settings, &[])?),
        };
        Ok(Self { model: model.clone(), settings: settings.clone(), program })
    }

    /// The same with each of `dials` turned to its value.
    pub fn turned(&self, dials: &[(Dial, f64)]) -> Result<Self, Fault> {
        let mut settings = self.settings.clone();
        for (dial, value) in dials {
            dial.set(&self.model, &mut settings, *value)?;
        }
        Self::new(&self.model, &settings, Some(self))
    }

    /// Gives each of `states` the same constant start.
    pub(super) fn set_start(&mut self, states: &[usize], value: f64) {
        for state in states {
            self.settings.initial[*state] = constant_start(value);
        }
    }

    /// The run at t = 0. Fails if these settings cannot be run at all.
    pub fn start(&self) -> Result<Box<dyn Run>, Fault> {
        Ok(self.probe()?)
    }

    /// The same run, for an analysis that steers it.
    pub(super) fn probe(&self) -> Result<Box<dyn Probe>, Fault> {
        crate::solver::start(&self.model, &self.program, &self.settings)
    }

    pub fn dynamics(&self) -> Dynamics {
        Dynamics::new(&self.model, &self.program, &self.settings)
    }

    /// The value of a formula in parameters that do not vary.
    fn constant(&self, expr: &Expr) -> f64 {
        Formula::written_out(expr, Some((&self.model, &self.settings)))
            .map_or(f64::NAN, |formula| formula.value(0.0, &[]))
    }

    /// How the surroundings change, by shapes, by pulses, and by t in the equations.
    pub fn timing(&self) -> Timing {
        let mut timing = self.timing_between_pulses();
        for pulse in &self.model.pulses {
            match &pulse.trigger {
                Trigger::Every { to: Some(last), .. } => {
                    timing.last_switch = timing.last_switch.max(self.constant(last));
                    timing.drifts = true;
                }
                Trigger::Every { period, from, to: None } => {
                    let first = self.constant(from.as_ref().unwrap_or(period));
                    let period = self.constant(period);
                    timing.periods.push(period);
                    timing.last_switch = timing.last_switch.max(first - period);
                    timing.drifts |= first > period;
                }
                Trigger::At(times) => {
                    timing.last_switch =
                        times.iter().map(|time| self.constant(time)).fold(timing.last_switch, f64::max);
                    timing.drifts = true;
                }
                Trigger::When(_) => timing.drifts = true,
            }
        }
        timing
    }

    /// The periods that the surroundings keep for ever.
    pub(super) fn late_periods(&self) -> Vec<f64> {
        self.periods().into_iter().filter(|period| *period > 0.0).collect()
    }

    /// How the surroundings change, but for the times of the pulses.
    pub(super) fn timing_between_pulses(&self) -> Timing {
        let waits_for_time =
            |pulse: &Pulse| matches!(&pulse.trigger, Trigger::When(condition) if self.model.uses(condition).clock);
        let varying = || self.settings.parameters.iter().filter(|shape| shape.constant().is_none());
        if self.model.reads_clock()
            || self.model.pulses.iter().any(waits_for_time)
            || varying().any(|shape| shape.periods().next().is_none())
        {
            self.program.timing(&constants(&self.program, &self.settings))
        } else {
            Timing { periods: varying().flat_map(Shape::periods).collect(), ..Timing::default() }
        }
    }

    pub fn periods(&self) -> Vec<f64> {
        let mut periods = self.timing().periods;
        // Generations see a season only at the whole numbers, so the two must come into step again.
        if self.model.has_generations && !periods.is_empty() {
            periods.push(1.0);
        }
        periods
    }

    /// Whether the surroundings are made of cycles alone, from the start.
    fn repeats(&self) -> bool {
        !self.timing().drifts
    }

    /// Whether the surroundings never change.
    pub(super) fn is_autonomous(&self) -> bool {
        let timing = self.timing();
        !timing.drifts && timing.periods.is_empty()
    }

    /// The time after which the surroundings repeat, if they vary and do.
    pub(super) fn common_period(&self) -> Option<f64> {
        common_period(&self.periods()).filter(|_| self.repeats())
    }

    /// Calls `row` with the series at each of `times`, which must not decrease.
    pub fn sample<E: From<Fault>>(
        &self,
        times: impl IntoIterator<Item = f64>,
        mut row: impl FnMut(f64, &[f64]) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut run = self.start()?;
        for t in times {
            advance_to(&mut *run, t)?;
            row(t, &run.sample(t)?[..self.model.series.len()])?;
        }
        Ok(())
    }
}
