//! What an outcome is like: its kind, its ranges, and its largest Lyapunov exponent.

use super::search::{Outcomes, Presence, presence_of_series};
use crate::analysis::equilibria::Tendency;
use crate::analysis::limits::{Atlas, Limit, LimitKind, Openness, series_ranges};
use crate::analysis::setup::Setup;
use crate::analysis::system::{Surroundings, System};
use crate::model::{Interval, Symbol};
use crate::solver::{Probe, lyapunov_exponent};

/// The tolerance of two runs whose distance is measured, and how often that is done.
const TWIN_TOLERANCE: f64 = 1e-9;
const TRIALS: usize = 24;
/// A Lyapunov exponent is averaged over so many generations, and one that is nearer to 0 than this counts as 0.
const GENERATIONS_MEASURED: usize = 200_000;
const LEVEL_EXPONENT: f64 = 3e-4;
/// A logarithm that moves by less is constant.
const STILL: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum OutcomeKind {
    Equilibrium,
    Cycle,
    Quasiperiodic,
    Chaos,
    Heteroclinic,
    Unbounded,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Description {
    pub kind: OutcomeKind,
    /// How each variable fares, and its range.
    pub presence: Vec<Presence>,
    pub ranges: Vec<Interval>,
    pub period: Option<f64>,
    pub lyapunov: Option<f64>,
    /// It is one of a family, such as a line of equilibria, and the start decides which.
    pub is_one_of_many: bool,
}

/// Two runs begin so far apart, and are timed from one distance to another.
struct Parting {
    nudge: f64,
    marks: [f64; 2],
}

const DIVERGENCE: Parting = Parting { nudge: 1e-8, marks: [1e-6, 1e-2] };
const CONVERGENCE: Parting = Parting { nudge: 1e-2, marks: [1e-4, 1e-7] };

impl Outcomes {
    /// The range of each variable in an outcome.
    pub fn ranges(&self, outcome: usize) -> Vec<Interval> {
        ranges_of(&self.atlas, self.limit_of(outcome)).unwrap_or_default()
    }

    pub fn describe(&self, outcome: usize) -> Description {
        let index = self.list[outcome].limit;
        let limit = self.limit_of(outcome);
        let system = &self.atlas.system;
        let most_work = self.atlas.effort.budget().work_on_growth;
        let is_forced = system.surroundings != Surroundings::Constant;
        let contraction =
            || if is_forced { exponent(system, limit, &CONVERGENCE, most_work).or(Some(0.0)) } else { Some(0.0) };
        // Seasons that only change the pace leave an equilibrium where it is.
        let is_still = |state: &usize| limit.extents[*state].logs.width() < STILL;
        let is_unmoved = !limit.face.live.is_empty() && limit.face.live.iter().all(is_still);
        let (kind, within_face) = match limit.kind {
            LimitKind::Rest => (OutcomeKind::Equilibrium, limit.leading_rate),
            LimitKind::Cycle { .. } | LimitKind::Wandering | LimitKind::Unsettled { .. }
                if system.has_generations() =>
            {
                let rate = limit.leading_rate.or_else(|| exponent_of_generations(system, limit));
                let kind = match (&limit.kind, rate) {
                    (LimitKind::Cycle { .. }, _) if is_unmoved => OutcomeKind::Equilibrium,
                    (LimitKind::Cycle { .. }, _) => OutcomeKind::Cycle,
                    // A cycle of many turns passes for wandering, but draws its neighbours in.
                    (_, Some(rate)) if rate < -LEVEL_EXPONENT => OutcomeKind::Cycle,
                    (_, Some(LEVEL_EXPONENT..)) => OutcomeKind::Chaos,
                    _ => OutcomeKind::Quasiperiodic,
                };
                (kind, rate)
            }
            LimitKind::Cycle { .. } if is_unmoved => {
                (OutcomeKind::Equilibrium, limit.leading_rate.or_else(contraction))
            }
            LimitKind::Cycle { .. } if is_forced => (OutcomeKind::Cycle, limit.leading_rate.or_else(contraction)),
            LimitKind::Cycle { .. } => (OutcomeKind::Cycle, Some(0.0)),
            LimitKind::Heteroclinic(_) => (OutcomeKind::Heteroclinic, None),
            LimitKind::Unbounded => (OutcomeKind::Unbounded, None),
            LimitKind::Wandering | LimitKind::Unsettled { .. } => match exponent(system, limit, &DIVERGENCE, most_work)
            {
                Some(rate) => (OutcomeKind::Chaos, Some(rate)),
                None => (OutcomeKind::Quasiperiodic, contraction()),
            },
        };
        let within_face = if limit.face.live.is_empty() { Some(f64::NEG_INFINITY) } else { within_face };
        let across = match self.atlas.clone().openness(index, &system.absent) {
            Openness::Closed(rate) => Some(rate),
            Openness::Level => Some(0.0),
            Openness::Open | Openness::Unknown => None,
        };
        let variables = 0..system.setup.model.variables().len();
        Description {
            kind,
            presence: variables.map(|series| presence_of_series(&self.atlas, index, series)).collect(),
            ranges: self.ranges(outcome),
            period: limit.period().filter(|_| !is_unmoved),
            lyapunov: within_face
                .zip(across)
                .map(|(within, across)| within.max(across))
                .filter(|rate| rate.is_finite()),
            is_one_of_many: limit.tendency == Tendency::Neutral,
        }
    }
}

/// The range of each variable on `limit`. What grows without limit ends at infinity.
pub(in crate::analysis) fn ranges_of(atlas: &Atlas, limit: &Limit) -> Option<Vec<Interval>> {
    let system = &atlas.system;
    let model = &system.setup.model;
    let count = model.variables().len();
    let at_state = || {
        let mut steady = limit.face.dynamics.steady();
        steady.rates(0.0, &limit.state);
        steady.outputs()[..count].iter().copied().map(Interval::point).collect::<Vec<_>>()
    };
    match &limit.kind {
        LimitKind::Rest => Some(at_state()),
        LimitKind::Heteroclinic(round) => {
            let parts = round.iter().map(|part| ranges_of(atlas, &atlas.limits[*part])).collect::<Option<Vec<_>>>()?;
            (0..count).map(|series| parts.iter().map(|ranges| ranges[series]).reduce(Interval::hull)).collect()
        }
        LimitKind::Unbounded => {
            let soars = |series: usize| match model.series[series].source {
                Symbol::State(state) => limit.extents[state].logs.low > system.scale(state).ceiling,
                Symbol::Quantity(_) | Symbol::Parameter(_) => false,
            };
            let end = |(series, range): (usize, Interval)| {
                if soars(series) { Interval::point(f64::INFINITY.copysign(range.low)) } else { range }
            };
            Some(at_state().into_iter().enumerate().map(end).collect())
        }
        LimitKind::Cycle { .. } | LimitKind::Wandering | LimitKind::Unsettled { .. } => {
            let budget = atlas.effort.budget();
            let mut run = system.run(&limit.face.program, &limit.start, budget.tolerance).ok()?;
            // A run that restarts with a flat past needs some cycles to find its way back.
            let has_flat_past = limit.settling == 0.0
                && limit.face.dynamics.has_memory()
                && limit.start.history.iter().all(|past| !past.has_time());
            let settling = if has_flat_past { 24.0 * (limit.span + run.longest_lag()) } else { limit.settling };
            run.limit_steps_to(limit.span / 16.0);
            while run.time() < settling && run.work() < budget.work_on_a_run {
                run.advance().ok()?;
            }
            let end = run.time() + limit.period().unwrap_or(4.0 * limit.span);
            series_ranges(&mut *run, end, count)
        }
    }
}

fn exponent_of_generations(system: &System, limit: &Limit) -> Option<f64> {
    let settling = (limit.settling + 4.0 * limit.span) as usize;
    let measured = settling..settling + GENERATIONS_MEASURED / limit.state.len();
    let Setup { model, settings, .. } = &system.setup;
    lyapunov_exponent(model, &limit.face.program, settings, limit.start.clone(), &limit.face.live, measured)
}

/// The rate at which two runs on `limit` part, or close in. `None` if they never pass both marks.
fn exponent(system: &System, limit: &Limit, parting: &Parting, most_work: u64) -> Option<f64> {
    let live = &limit.face.live;
    let mut run = system.run(&limit.face.program, &limit.start, TWIN_TOLERANCE).ok()?;
    while run.time() < limit.settling && run.work() < most_work {
        run.advance().ok()?;
    }
    let mut times = Vec::new();
    while times.len() < TRIALS {
        let mut twin = run.fork();
        twin.rescale(&[*live.first()?], 1.0 + parting.nudge);
        match time_between_marks(system, limit, [&mut *run, &mut *twin], parting, most_work) {
            Some(time) => times.push(time),
            None => break,
        }
    }
    let [from, to] = parting.marks;
    (!times.is_empty()).then(|| (to / from).ln() * times.len() as f64 / times.iter().sum::<f64>())
}

fn time_between_marks(
    system: &System,
    limit: &Limit,
    [run, twin]: [&mut dyn Probe; 2],
    parting: &Parting,
    most_work: u64,
) -> Option<f64> {
    let [first, second] = parting.marks;
    let mut first_passage = None;
    while run.work() < most_work && !run.is_done() {
        run.advance().ok()?;
        // In the middle of a step, both are on the same side of any pulse.
        let t = 0.5 * (run.step_start() + run.time());
        while twin.time() < t {
            twin.advance().ok()?;
        }
        if t < twin.step_start() {
            continue;
        }
        let apart = |state: &usize| {
            let [a, b] = [run.state_at(*state, t), twin.state_at(*state, t)];
            let extent = limit.extents[*state];
            let unit = if extent.meets_zero() { extent.values.width() } else { a.abs() };
            (a - b).abs() / (unit + system.scale(*state).floor.exp())
        };
        let distance = limit.face.live.iter().map(apart).fold(0.0, f64::max);
        let has_passed = |mark: f64| (distance > mark) == (second > first);
        if has_passed(first) {
            let since = *first_passage.get_or_insert(t);
            if has_passed(second) && t > since {
                return Some(t - since);
            }
        }
    }
    None
}
