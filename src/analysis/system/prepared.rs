//! The late form of a model with all that is known of its structure, ready for runs from any start.

use std::sync::Arc;

use super::late::{Freeze, LateForm, NoLateForm, Transient, late_form};
use super::lineages::{gains_at_zero, is_harvest, is_share, without};
use super::scales::{Scale, Scales};
use super::totals::{Total, find_totals, with_totals};
use crate::analysis::algebra::scatter;
use crate::analysis::search_axis::common_period;
use crate::analysis::setup::Setup;
use crate::base::Fault;
use crate::eval::{Dynamics, Linear};
use crate::language::Trigger;
use crate::model::{Formula, Settings};
use crate::program::Program;
use crate::solver::{Beginning, Probe, given_beginning, start_from};

/// The horizon of a hidden run, which its budget ends long before: in time, and in the shortest period.
const FAR_HORIZON: f64 = 1e30;
const MOST_PERIODS: f64 = 5e6;
/// The most work on the user's own run, on its way through the transient.
const WORK_ON_TRANSIENT: u64 = 200_000;
/// How many states a harvest or a supply is looked for at.
const HARVEST_SAMPLES: usize = 6;
/// Frequencies are scaled back to their sum once they are off by this share.
const DRIFT: f64 = 1e-11;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::analysis) enum Surroundings {
    /// Nothing changes with time. A pulse may still wait for the state.
    Constant,
    Periodic(f64),
    /// They never repeat. The number is the longest period in them, or 0.
    Irregular(f64),
}

#[derive(Clone)]
pub(in crate::analysis) struct System {
    /// The model as it is in the long run.
    pub setup: Setup,
    pub dynamics: Dynamics,
    pub transient: Transient,
    /// The time at which an endless change is held still. Infinite if there is none.
    pub frozen_at: f64,
    pub surroundings: Surroundings,
    /// The user's start, or where that has led once the transient is over.
    pub own_start: Beginning,
    /// The states that are 0 there, and stay so.
    pub absent: Vec<usize>,
    pub totals: Vec<Total>,
    /// The states of each population that a harvest takes through 0.
    pub stocks: Vec<Vec<usize>>,
    /// The states that are shares of a whole, and so are never started above 1.
    pub shares: Vec<usize>,
    /// Whether each state has an effect on any. One that has none only keeps count, and may grow for ever.
    pub is_read: Vec<bool>,
    scales: Scales,
    horizon: f64,
}

/// The system with some states at 0.
#[derive(Clone)]
pub(in crate::analysis) struct Face {
    pub absent: Vec<usize>,
    /// Those of them that would leave 0 if they were let.
    pub held: Vec<usize>,
    /// The states that are present, and have an effect.
    pub live: Vec<usize>,
    /// The rates have no value or no slope here, as with a ratio of two absent states.
    pub is_singular: bool,
    pub program: Arc<Program>,
    pub dynamics: Dynamics,
}

/// A start at `state`, which has always been the same.
pub(in crate::analysis) fn constant_beginning(state: Vec<f64>) -> Beginning {
    Beginning {
        history: state.iter().map(|value| Formula::Number(*value)).collect(),
        state,
        profiles: Vec::new(),
        is_under_way: true,
    }
}

impl System {
    pub fn new(setup: &Setup) -> Result<Self, NoLateForm> {
        Self::frozen(setup, Freeze::Late)
    }

    pub fn frozen(given: &Setup, freeze: Freeze) -> Result<Self, NoLateForm> {
        let LateForm { setup, transient, frozen_at } = late_form(given, freeze)?;
        let dynamics = setup.dynamics();
        let own_start = start_after_transient(given, transient)?;
        let scales = Scales::new(&setup, &own_start.state);
        let periods = setup.late_periods();
        let mut system = Self {
            surroundings: surroundings(&setup, &dynamics, &periods),
            horizon: horizon(&periods),
            is_read: setup.program.states_read(),
            absent: Vec::new(),
            totals: Vec::new(),
            stocks: Vec::new(),
            shares: Vec::new(),
            setup,
            dynamics,
            transient,
            frozen_at,
            own_start,
            scales,
        };
        system.stocks = system.find_stocks();
        system.absent = system.absent_at(&system.own_start);
        system.totals =
            find_totals(&system.setup, &system.dynamics, &system.scales, &system.own_start, system.season());
        let around = system.scales.sample(0);
        let is_within_whole = |state: &usize| {
            system.own_start.state[*state] <= 1.0 && is_share(&system.setup.model, &system.dynamics, *state, &around)
        };
        system.shares = system.states().into_iter().filter(is_within_whole).collect();
        system.cap_scales();
        Ok(system)
    }

    /// The system of `setup`, which differs from this one's in numbers. What is dear to find, and need not be, is kept.
    pub fn moved_to(&self, setup: Setup) -> Option<Self> {
        if self.transient != Transient::None || !self.totals.is_empty() {
            return Some(Self { scales: self.scales.clone(), ..Self::new(&setup).ok()? });
        }
        let dynamics = setup.dynamics();
        let periods = setup.late_periods();
        Some(Self {
            surroundings: surroundings(&setup, &dynamics, &periods),
            horizon: horizon(&periods),
            own_start: self.own_start.clone(),
            absent: self.absent.clone(),
            totals: Vec::new(),
            stocks: self.stocks.clone(),
            shares: self.shares.clone(),
            is_read: self.is_read.clone(),
            scales: self.scales.clone(),
            transient: self.transient,
            frozen_at: self.frozen_at,
            setup,
            dynamics,
        })
    }

    pub fn states(&self) -> Vec<usize> {
        (0..self.setup.model.states.len()).collect()
    }

    pub fn scale(&self, state: usize) -> Scale {
        self.scales.of_states[state]
    }

    /// A typical rate per head.
    pub fn rate(&self) -> f64 {
        self.scales.rate
    }

    /// The longest period of the surroundings, or 0.
    pub fn season(&self) -> f64 {
        match self.surroundings {
            Surroundings::Constant => 0.0,
            Surroundings::Periodic(length) | Surroundings::Irregular(length) => length,
        }
    }

    /// In space a run's states are means, which neither fix its course nor obey the rates.
    pub fn has_space(&self) -> bool {
        self.setup.model.space.is_some()
    }

    pub fn has_generations(&self) -> bool {
        self.setup.model.has_generations
    }

    pub fn has_conditional_pulses(&self) -> bool {
        self.setup.model.pulses.iter().any(|pulse| matches!(pulse.trigger, Trigger::When(_)))
    }

    /// What each pulse that sets `state` makes of it, when all are as in `around`.
    pub fn after_each_pulse(&self, around: &[f64], state: usize) -> Vec<Linear> {
        let mut steady = self.dynamics.steady();
        steady.rates(0.0, around);
        let assignments = (0..self.setup.model.pulses.len()).flat_map(|pulse| steady.pulse(pulse));
        assignments.filter(|(target, _)| *target == state).map(|(_, after)| after).collect()
    }

    /// Whether a pulse, or a generation, takes the last few of `state` by its very form.
    /// Where only rounding does, the result still has a slope.
    pub fn can_step_wipe_out(&self, state: usize) -> bool {
        const FEW: f64 = 1e-30;
        let mut around = self.sample(0, &[]);
        around[state] *= FEW;
        let is_flat_zero =
            |after: &Linear| after.value == 0.0 && after.influences.iter().all(|part| part.weight == 0.0);
        let mut outcomes = self.after_each_pulse(&around, state);
        if self.has_generations() {
            outcomes.push(self.dynamics.steady().next_values(0.0, &around).swap_remove(state));
        }
        outcomes.iter().any(is_flat_zero)
    }

    /// Whether the rates alone say where the system rests.
    pub fn has_equilibria(&self) -> bool {
        self.surroundings == Surroundings::Constant && !self.has_conditional_pulses() && !self.has_space()
    }

    fn find_stocks(&self) -> Vec<Vec<usize>> {
        let model = &self.setup.model;
        let is_stock = |states: &Vec<usize>| {
            let gains = |index: usize| {
                let t = self.season() * scatter(index, 0);
                gains_at_zero(&self.dynamics, model.pulses.len(), states, t, &self.scales.sample(index))
            };
            !self.dynamics.keeps_at_zero(states)
                && is_harvest(&(0..HARVEST_SAMPLES).flat_map(gains).collect::<Vec<_>>())
        };
        (0..model.populations.len()).map(|population| model.states_of(population)).filter(is_stock).collect()
    }

    /// No state's range reaches above what a total or a whole allows it.
    fn cap_scales(&mut self) {
        let mut caps: Vec<(usize, f64)> = self.shares.iter().map(|state| (*state, 1.0)).collect();
        for total in self.totals.iter().filter(|total| total.weights.iter().all(|weight| weight * total.level >= 0.0)) {
            let most = total.weights.iter().map(|weight| total.level / weight).enumerate();
            caps.extend(most.filter(|(_, most)| most.is_normal()));
        }
        for (state, most) in caps {
            let scale = &mut self.scales.of_states[state];
            scale.ceiling = most.ln();
            scale.centre = scale.centre.min(most.ln() - 1.0);
            scale.floor = scale.floor.min(scale.centre);
        }
    }

    /// The states that are 0 at `start` and before it, and stay so.
    pub fn absent_at(&self, start: &Beginning) -> Vec<usize> {
        let is_zero = |state: &usize| {
            start.state[*state] == 0.0 && (!self.dynamics.has_memory() || start.history[*state] == Formula::Number(0.0))
        };
        self.part_that_stays_absent(&self.states().into_iter().filter(is_zero).collect::<Vec<_>>())
    }

    /// The largest part of `states` that stays at 0, or is a stock.
    pub fn part_that_stays_absent(&self, states: &[usize]) -> Vec<usize> {
        let mut absent = self.dynamics.part_kept_at_zero(states);
        absent.extend(self.stocks.iter().filter(|stock| without(stock, states).is_empty()).flatten());
        absent.sort_unstable();
        absent.dedup();
        absent
    }

    pub fn face(&self, absent: &[usize]) -> Result<Face, Fault> {
        let Setup { model, settings, program } = &self.setup;
        let held = without(absent, &self.dynamics.part_kept_at_zero(absent));
        let is_singular = !absent.is_empty() && !self.is_smooth_without(absent);
        let live = without(&self.states(), absent).into_iter().filter(|state| self.is_read[*state]).collect();
        let (program, dynamics) = if held.is_empty() && !is_singular {
            (program.clone(), self.dynamics.clone())
        } else {
            let reduced = program.reduced(model, settings, absent, &[])?;
            (reduced.clone(), Dynamics::new(model, &reduced, settings))
        };
        Ok(Face { absent: absent.to_vec(), held, live, is_singular, program, dynamics })
    }

    fn is_smooth_without(&self, absent: &[usize]) -> bool {
        let mut steady = self.dynamics.steady();
        let mut changes = steady.rates(0.0, &self.sample(0, absent));
        for pulse in 0..self.setup.model.pulses.len() {
            changes.extend(steady.pulse(pulse).into_iter().map(|(_, after)| after));
        }
        let is_finite = |change: &Linear| {
            change.value.is_finite() && change.influences.iter().all(|influence| influence.weight.is_finite())
        };
        changes.iter().all(is_finite)
    }

    /// The `index`th of a sequence of states that spreads over the scales, with `absent` at 0.
    pub fn sample(&self, index: usize, absent: &[usize]) -> Vec<f64> {
        let mut state = self.scales.sample(index);
        for index in absent {
            state[*index] = 0.0;
        }
        state
    }

    /// A start near `state` that has the totals. `None` if there is none with the same states at 0.
    pub fn start_near(&self, mut state: Vec<f64>) -> Option<Beginning> {
        for share in &self.shares {
            if state[*share] > 1.0 {
                state[*share] /= 1.0 + state[*share];
            }
        }
        with_totals(&self.totals, &self.dynamics, state).map(constant_beginning)
    }

    /// `start` with `states` taken out. The others make up the totals, where they can.
    pub fn start_without(&self, start: &Beginning, states: &[usize]) -> Beginning {
        let mut less = start.clone();
        for state in states {
            less.set(*state, 0.0);
        }
        // A state that starts at 0 and then rises may have stood beside them in a denominator.
        let at_zero =
            without(&self.states(), &self.absent_at(&less)).into_iter().filter(|state| less.state[*state] == 0.0);
        let at_zero: Vec<usize> = at_zero.filter(|state| !states.contains(state)).collect();
        if !at_zero.is_empty() && self.dynamics.rates_at_rest(0.0, &less.state).iter().any(|rate| rate.is_nan()) {
            for state in at_zero {
                less.set(state, self.scale(state).floor.exp());
            }
        }
        if self.totals.is_empty() {
            return less;
        }
        if let Some(kept) = self.start_near(less.state.clone()) {
            return kept;
        }
        // All who could make up a total may have started at 0.
        let sample = self.sample(0, states);
        let filled = less.state.iter().zip(sample).map(|(own, typical)| if *own == 0.0 { typical } else { *own });
        self.start_near(filled.collect()).or_else(|| self.start_with_fewer(&less.state, states)).unwrap_or(less)
    }

    /// A start near `state` in which one more is 0. Those who are immune for a time go with the infected, say.
    fn start_with_fewer(&self, state: &[f64], missing: &[usize]) -> Option<Beginning> {
        without(&self.states(), missing).into_iter().find_map(|other| {
            let mut fewer = state.to_vec();
            fewer[other] = 0.0;
            self.start_near(fewer)
        })
    }

    /// Whether any of `causes` is read by the rate of one of `states`, or of one that such a rate reads, and so on.
    pub fn has_effect(&self, causes: &[usize], states: &[usize]) -> bool {
        let rates = self.dynamics.steady().rates(0.0, &self.sample(0, &[]));
        let mut read = states.to_vec();
        let mut next = 0;
        while let Some(state) = read.get(next).copied() {
            for influence in &rates[state].influences {
                if !read.contains(&influence.state) {
                    read.push(influence.state);
                }
            }
            next += 1;
        }
        !self.setup.model.pulses.is_empty() || causes.iter().any(|cause| read.contains(cause))
    }

    /// A hidden run of `program`, which has no horizon to speak of.
    pub fn run(&self, program: &Arc<Program>, start: &Beginning, tolerance: f64) -> Result<Box<dyn Probe>, Fault> {
        let parameters = self.setup.settings.parameters.clone();
        let settings = Settings {
            parameters,
            initial: Vec::new(),
            until: self.horizon,
            tolerance,
            cells: self.setup.settings.cells,
        };
        let mut run = start_from(&self.setup.model, program, &settings, start.clone())?;
        run.expect_end_at(0.0);
        Ok(run)
    }

    /// Scales frequencies back to their sum, which rounding would lead a run away from. Only `live` states count.
    pub fn hold_frequencies(&self, run: &mut dyn Probe, live: &[usize]) {
        for total in self.totals.iter().filter(|total| total.is_level_only) {
            let members: Vec<usize> = live.iter().copied().filter(|state| total.weights[*state] != 0.0).collect();
            let factor = total.level / members.iter().map(|state| run.state()[*state]).sum::<f64>();
            if factor.is_finite() && (factor - 1.0).abs() > DRIFT {
                run.rescale(&members, factor);
            }
        }
    }
}

fn horizon(periods: &[f64]) -> f64 {
    periods.iter().fold(FAR_HORIZON, |horizon, period| horizon.min(MOST_PERIODS * period))
}

fn surroundings(setup: &Setup, dynamics: &Dynamics, periods: &[f64]) -> Surroundings {
    let longest = periods.iter().copied().fold(0.0, f64::max);
    if setup.timing_between_pulses().drifts || dynamics.has_growing_delay() {
        Surroundings::Irregular(longest)
    } else if periods.is_empty() {
        Surroundings::Constant
    } else {
        common_period(periods).map_or(Surroundings::Irregular(longest), Surroundings::Periodic)
    }
}

/// The transient matters to a start where it brings in a population, wipes one out, or changes a total.
fn start_after_transient(given: &Setup, transient: Transient) -> Result<Beginning, Fault> {
    let end = given.timing().last_switch;
    if transient == Transient::None || transient == Transient::Endless || end <= 0.0 {
        return Ok(Beginning {
            state: given.start()?.state().to_vec(),
            is_under_way: true,
            ..given_beginning(&given.model, &given.settings)
        });
    }
    let mut through = given.clone();
    through.settings.until = if given.model.has_generations { end.ceil() } else { end * (1.0 + 1e-9) };
    let mut run = through.probe()?;
    let first = run.state().to_vec();
    while !run.is_done() && run.work() < WORK_ON_TRANSIENT && run.advance().is_ok() {}
    // A harvest that has overdrawn a stock may still have spared it from another start.
    let is_sound = run.state().iter().zip(&first).all(|(now, first)| *now >= 0.0 || *first < 0.0);
    Ok(constant_beginning(if is_sound { run.state().to_vec() } else { first }))
}
