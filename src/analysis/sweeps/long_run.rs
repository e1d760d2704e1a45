//! The long run against one slider: a bifurcation diagram.

use rayon::prelude::*;

use super::thresholds::{Crossing, scan};
use crate::analysis::effort::Effort;
use crate::analysis::equilibria::{Equilibrium, equilibria};
use crate::analysis::runs::Recorder;
use crate::analysis::setup::Setup;
use crate::base::KeepGoing;
use crate::model::{Interval, Sweep};

/// How many values of the slider the thresholds are sought between.
const SCAN_POINTS: usize = 33;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct LongRunPoint {
    pub value: f64,
    /// Each variable's smallest and largest value in the end. Empty if the run failed.
    pub ranges: Vec<Interval>,
    pub is_settled: bool,
    pub equilibria: Vec<Equilibrium>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct LongRun {
    pub sweep: Sweep,
    pub points: Vec<LongRunPoint>,
    pub crossings: Vec<Crossing>,
}

/// Runs for twice as long until the last two quarters agree. Gives their ranges, and whether they do.
fn ends_of(mut setup: Setup, effort: Effort, keep_going: KeepGoing<'_>) -> Option<(Vec<Interval>, bool)> {
    let slowest = setup.periods().into_iter().fold(setup.start().ok()?.longest_lag(), f64::max);
    let budget = effort.budget();
    let first = setup.settings.until.min(1000.0).max(12.0 * slowest).max(1.0);
    setup.settings.tolerance = budget.tolerance;
    let (mut ends, mut rounds) = (None, 0..budget.steps);
    for until in (0..=budget.long_run_doublings).map(|doubling| first * 2f64.powi(doubling)) {
        setup.settings.until = until;
        let mut recorder = Recorder::new(&setup, setup.start().ok()?).ok()?;
        // Past its share of the work, a point stays as far as it has come.
        if !recorder.proceed(|| rounds.next().is_some() && keep_going()) {
            break;
        }
        if recorder.failure.is_some() {
            return None;
        }
        let over = |series: usize, [from, to]: [f64; 2]| {
            let points =
                recorder.recording.curve(series).iter().filter(|point| (from * until..=to * until).contains(&point[0]));
            points.map(|point| Interval::point(point[1])).reduce(Interval::hull).unwrap_or(Interval::point(f64::NAN))
        };
        let variables = 0..setup.model.variables().len();
        let is_settled = variables.clone().all(|series| {
            let [whole, before, last] = [[0.0, 1.0], [0.5, 0.75], [0.75, 1.0]].map(|part| over(series, part));
            (last.low - before.low).abs().max((last.high - before.high).abs())
                <= budget.long_run_agreement * (last.high.abs() + 1e-3 * whole.high.abs())
        });
        ends = Some((variables.map(|series| over(series, [0.75, 1.0])).collect(), is_settled));
        if is_settled {
            break;
        }
    }
    ends
}

fn long_run_point(setup: &Setup, sweep: Sweep, value: f64, effort: Effort, keep_going: KeepGoing<'_>) -> LongRunPoint {
    let turned = match setup.turned(&[(sweep.dial, value)]) {
        Ok(turned) if keep_going() => turned,
        _ => return LongRunPoint { value, ranges: Vec::new(), is_settled: false, equilibria: Vec::new() },
    };
    let equilibria = equilibria(&turned).unwrap_or_default();
    let (ranges, is_settled) = ends_of(turned, effort, keep_going).unwrap_or_default();
    LongRunPoint { value, ranges, is_settled, equilibria }
}

/// The long run at `count` values. `None` if `keep_going` stops it.
pub(crate) fn long_run(
    setup: &Setup,
    sweep: Sweep,
    count: usize,
    effort: Effort,
    keep_going: KeepGoing<'_>,
    on_point: &(dyn Fn() + Sync),
) -> Option<LongRun> {
    let point_at = |value: f64| {
        let point = long_run_point(setup, sweep, value, effort, keep_going);
        on_point();
        point
    };
    let points = sweep.values(count).into_par_iter().map(point_at).collect();
    keep_going().then_some(LongRun { sweep, points, crossings: Vec::new() })
}

impl LongRun {
    pub(super) fn with_thresholds(self, setup: &Setup, keep_going: KeepGoing<'_>) -> Option<Self> {
        let populations: Vec<usize> = (0..setup.model.populations.len()).collect();
        let scan = scan(setup, self.sweep, &populations, SCAN_POINTS, Effort::Survey, keep_going)?;
        Some(Self { crossings: scan.crossings, ..self })
    }
}
