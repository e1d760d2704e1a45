//! How fast a missing population would grow from few, on a limit of the others.
//!
//! At an equilibrium that is the leading root of its linearised equations. Elsewhere those equations are run
//! beside the others, and the growth of its logarithm is averaged: over whole cycles if there are any, and
//! under a weight that fades at both ends (a weighted Birkhoff average), which converges far faster than 1/T.

use super::course::{crossing_time, work_of};
use super::limit::{Limit, LimitKind};
use crate::analysis::effort::Budget;
use crate::analysis::equilibria::{MOST_STATES, growth_at_rest, rounding};
use crate::analysis::system::{NoLateForm, System, without};
use crate::base::{Fault, Rich};
use crate::eval::{Dynamics, slack};
use crate::solver::Probe;

/// The longest average, as doublings of the shortest.
const DOUBLINGS: i32 = 14;
const MOST_LOOKS: f64 = 4096.0;
/// The invader is scaled back when its logarithm has moved this far.
const FARTHEST: f64 = 20.0;
/// Where the equations have no slope at 0, the invader is run as it is, this far below its scale in its logarithm.
const DEPTH: f64 = 115.0;
/// A logarithm that has moved this far has a clear sign, even if its rate is too fast to follow for long.
const CLEAR_MOVE: f64 = 100.0;

/// Why a population has no growth rate when rare.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum NoGrowthRate {
    /// The long run of the parameter with this symbol is unknown.
    UnknownLongRun(Rich),
    /// A coefficient grows without limit.
    EndlessChange,
    /// The population does not stay at 0, so it is never rare.
    SuppliedFromOutside,
    /// A fixed amount is taken, however few there are.
    Harvested,
    /// The rate per head has no limit as the population gets rarer. It says whether that rate is positive.
    NotExponential(bool),
    /// A period or a delay is so long that the horizon overflows.
    TooLongToFollow,
    OthersDoNotSettle,
    TooCostly,
    /// A run of ours failed, which says nothing of the user's own.
    NoValueWhenRare,
}

impl From<Fault> for NoGrowthRate {
    fn from(_: Fault) -> Self {
        Self::NoValueWhenRare
    }
}

impl From<NoLateForm> for NoGrowthRate {
    fn from(why: NoLateForm) -> Self {
        match why {
            NoLateForm::Unsettled(symbol) => Self::UnknownLongRun(symbol),
            NoLateForm::Failed(_) => Self::NoValueWhenRare,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Growth {
    pub rate: f64,
    /// How far off the rate may be.
    pub spread: f64,
    pub is_settled: bool,
}

impl Growth {
    /// Whether it grows, if that can be told.
    pub fn grows(self) -> Option<bool> {
        (self.rate.abs() > 2.0 * self.spread).then_some(self.rate > 0.0)
    }
}

/// The growth of the absent states `invader` on `limit`. It adds to `work`.
pub(in crate::analysis) fn growth_on(
    system: &System,
    limit: &Limit,
    invader: &[usize],
    budget: &'static Budget,
    work: &mut u64,
) -> Result<Growth, NoGrowthRate> {
    let face = &limit.face;
    if matches!(limit.kind, LimitKind::Heteroclinic(_) | LimitKind::Unsettled { is_typical: false }) {
        return Err(NoGrowthRate::OthersDoNotSettle);
    }
    let is_plain =
        !face.is_singular && face.held.is_empty() && !system.dynamics.has_kinks() && limit.state.len() <= MOST_STATES;
    if limit.kind == LimitKind::Rest
        && system.setup.model.tilt.is_none()
        && system.has_equilibria()
        && is_plain
        && let Some(rate) = growth_at_rest(system, &limit.state, invader)
    {
        return Ok(Growth { rate, spread: rounding(system), is_settled: true });
    }

    let mut run = InvaderRun::new(system, limit, invader, budget)?;
    let growth = run.settled_average(limit);
    *work += work_of(&*run.run);
    match (&limit.kind, growth) {
        (LimitKind::Unbounded, Ok(growth)) if growth.is_settled => Ok(growth),
        (LimitKind::Unbounded, _) => Err(NoGrowthRate::OthersDoNotSettle),
        (LimitKind::Unsettled { .. }, Ok(growth)) => Ok(Growth { is_settled: false, ..growth }),
        (_, growth) => growth,
    }
}

struct InvaderRun<'a> {
    system: &'a System,
    live: &'a [usize],
    run: Box<dyn Probe>,
    invader: &'a [usize],
    /// The size that each of the invader's states starts at, and is measured against.
    units: Vec<f64>,
    /// The logarithm of all that the invader has been divided by, to keep it in range.
    removed: f64,
    budget: &'static Budget,
}

/// The logarithm of the invader's size at one time.
#[derive(Clone, Copy)]
struct Look {
    time: f64,
    log: f64,
}

impl<'a> InvaderRun<'a> {
    fn new(
        system: &'a System,
        limit: &'a Limit,
        invader: &'a [usize],
        budget: &'static Budget,
    ) -> Result<Self, NoGrowthRate> {
        let face = &limit.face;
        let setup = &system.setup;
        let depth = if face.is_singular { DEPTH } else { 0.0 };
        let units: Vec<f64> = invader.iter().map(|state| (system.scale(*state).centre - depth).exp()).collect();
        let mut start = limit.start.clone();
        for (state, unit) in invader.iter().zip(&units) {
            start.set(*state, *unit);
        }
        let program = if face.is_singular {
            let program = setup.program.reduced(&setup.model, &setup.settings, &without(&face.absent, invader), &[])?;
            check_exponential(system, &Dynamics::new(&setup.model, &program, &setup.settings), &start.state, invader)?;
            program
        } else {
            setup.program.reduced(&setup.model, &setup.settings, &face.held, invader)?
        };
        let run = system.run(&program, &start, budget.tolerance)?;
        Ok(Self { system, live: &face.live, run, invader, units, removed: 0.0, budget })
    }

    fn log_size(&self, value: impl Fn(usize) -> f64) -> f64 {
        self.invader.iter().zip(&self.units).map(|(state, unit)| value(*state).abs() / unit).sum::<f64>().ln()
    }

    /// Looks at time `t`, or else at the end of the next step. `None` if the work runs out.
    fn look(&mut self, t: Option<f64>) -> Result<Option<Look>, Fault> {
        let target = t.unwrap_or(self.run.time() + 2.0 * slack(self.run.time()));
        while self.run.time() < target - slack(target) {
            if work_of(&*self.run) > self.budget.work_on_growth || self.run.is_done() {
                return Ok(None);
            }
            let log = self.log_size(|state| self.run.state()[state]);
            if log.is_finite() && log.abs() > FARTHEST {
                self.run.rescale(self.invader, (-log).exp());
                self.removed += log;
            }
            self.system.hold_frequencies(&mut *self.run, self.live);
            self.run.advance()?;
        }
        let time = t.unwrap_or(self.run.time());
        let is_at_end = time >= self.run.time() - slack(time);
        let log =
            self.log_size(|state| if is_at_end { self.run.state()[state] } else { self.run.state_at(state, time) });
        Ok(Some(Look { time, log: log + self.removed }))
    }

    /// The average rate from `from` to twice that. With a `period`, it looks once in each, or in each few.
    fn average(&mut self, from: f64, period: Option<f64>) -> Result<Option<f64>, Fault> {
        let period = period.map(|period| period * (from / period / MOST_LOOKS).ceil().max(1.0));
        let mut grown = 0.0;
        let mut gone = 0.0;
        let Some(mut last) = self.look(Some(if period.is_some() { from } else { from.max(self.run.time()) }))? else {
            return Ok(None);
        };
        for turn in 1.. {
            let Some(next) = self.look(period.map(|period| from + f64::from(turn) * period))? else {
                return Ok(None);
            };
            if next.log == f64::NEG_INFINITY {
                return Ok(Some(next.log));
            }
            let share = (0.5 * (last.time + next.time) / from - 1.0).clamp(0.02, 0.98);
            let weight = (-1.0 / (share * (1.0 - share))).exp();
            grown += weight * (next.log - last.log);
            gone += weight * (next.time - last.time);
            last = next;
            if next.time >= 2.0 * from - 8.0 * slack(from) {
                break;
            }
        }
        Ok(Some(grown / gone))
    }

    /// Takes ever longer averages, until two agree.
    fn settled_average(&mut self, limit: &Limit) -> Result<Growth, NoGrowthRate> {
        /// An average that follows no cycle has at least this many steps, and spans this many typical times.
        const FEWEST_STEPS: f64 = 40.0;
        const FEWEST_TIMES: f64 = 4.0;
        let period = limit.period();
        let shortest = (3.0 * self.run.longest_lag())
            .max(limit.settling)
            .max(limit.span)
            .max(self.system.season())
            .max(crossing_time(&*self.run));
        let shortest = match period {
            Some(period) => period * (shortest / period - 1e-9).ceil(),
            None => shortest.max(FEWEST_TIMES / self.system.rate()),
        };
        if !(shortest * 2f64.powi(DOUBLINGS + 1)).is_finite() {
            return Err(NoGrowthRate::TooLongToFollow);
        }
        let typical_rate = self.system.rate().min(10.0 / shortest);
        let mut growth = None::<Growth>;
        for from in (0..DOUBLINGS).map(|doubling| shortest * 2f64.powi(doubling)) {
            self.run.limit_steps_to(period.map_or(from / FEWEST_STEPS, |period| period / 4.0));
            let Some(rate) = self.average(from, period)? else {
                break;
            };
            if rate == f64::NEG_INFINITY {
                return Ok(Growth { rate, spread: 0.0, is_settled: true });
            }
            let moved = growth.map_or(f64::INFINITY, |earlier| (rate - earlier.rate).abs());
            let is_settled =
                moved <= self.budget.relative_agreement * rate.abs() + self.budget.absolute_agreement * typical_rate;
            growth = Some(Growth { rate, spread: moved.max(self.budget.tolerance * typical_rate), is_settled });
            if is_settled {
                break;
            }
        }
        let time = self.run.time();
        let grown = self.log_size(|state| self.run.state()[state]) + self.removed;
        let is_clear = grown.abs() > CLEAR_MOVE && time > limit.settling + limit.span.max(self.system.season());
        let so_far =
            is_clear.then_some(Growth { rate: grown / time, spread: 0.2 * (grown / time).abs(), is_settled: false });
        growth.filter(|growth| growth.spread.is_finite()).or(so_far).or(growth).ok_or(NoGrowthRate::TooCostly)
    }
}

/// Refuses an invader whose rate per head goes on changing as it gets rarer, as under Gompertz's law.
fn check_exponential(
    system: &System,
    dynamics: &Dynamics,
    state: &[f64],
    invader: &[usize],
) -> Result<(), NoGrowthRate> {
    const RARER: f64 = 1e-10;
    const SAME: f64 = 1e-6;
    let per_head = |factor: f64| {
        let mut state = state.to_vec();
        for index in invader {
            state[*index] *= factor;
        }
        let rates = dynamics.rates_at_rest(0.0, &state);
        invader.iter().map(|index| rates[*index] / state[*index]).sum::<f64>()
    };
    let [rare, rarer] = [1.0, RARER].map(per_head);
    if !rare.is_finite() || !rarer.is_finite() {
        Err(NoGrowthRate::NoValueWhenRare)
    } else if (rare - rarer).abs() <= SAME * (rare.abs() + system.rate()) {
        Ok(())
    } else {
        Err(NoGrowthRate::NotExponential(rarer > 0.0))
    }
}
