//! The long run against one slider, and growth when rare against two.

use rayon::prelude::*;

use super::thresholds::{Crossing, scan};
use crate::analysis::contour::contour;
use crate::analysis::equilibria::search::{Equilibrium, equilibria};
use crate::analysis::invasion::growth::{Effort, growth};
use crate::analysis::{Recorder, Setup};
use crate::base::KeepGoing;
use crate::language::Fate;
use crate::model::{Interval, Sweep};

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
    let (doublings, agreement) = [(1, 2e-2), (4, 5e-3), (8, 1e-4)][effort as usize];
    let first = setup.settings.until.min(1000.0).max(12.0 * slowest).max(1.0);
    setup.settings.tolerance = effort.tolerance();
    let (mut ends, mut rounds) = (None, 0..effort.steps());
    for until in (0..=doublings).map(|doubling| first * 2f64.powi(doubling)) {
        setup.settings.until = until;
        let mut run = Recorder::new(&setup, setup.start().ok()?).ok()?;
        // Past its share of the work, a point stays as far as it has come.
        if !run.proceed(|| rounds.next().is_some() && keep_going()) {
            break;
        }
        if run.failure.is_some() {
            return None;
        }
        let over = |series: usize, [from, to]: [f64; 2]| {
            let points =
                run.recording.curve(series).iter().filter(|point| (from * until..=to * until).contains(&point[0]));
            points.map(|point| Interval::point(point[1])).reduce(Interval::hull).unwrap_or(Interval::point(f64::NAN))
        };
        let variables = 0..setup.model.variables().len();
        let is_settled = variables.clone().all(|series| {
            let [whole, before, last] = [[0.0, 1.0], [0.5, 0.75], [0.75, 1.0]].map(|part| over(series, part));
            (last.low - before.low).abs().max((last.high - before.high).abs())
                <= agreement * (last.high.abs() + 1e-3 * whole.high.abs())
        });
        ends = Some((variables.map(|series| over(series, [0.75, 1.0])).collect(), is_settled));
        if is_settled {
            break;
        }
    }
    ends
}

/// `None` if `keep_going` stops it. `done` is called after each point.
pub(crate) fn long_run(
    setup: &Setup,
    sweep: Sweep,
    count: usize,
    effort: Effort,
    [keep_going, done]: [KeepGoing<'_>; 2],
) -> Option<LongRun> {
    let point = |value: f64| {
        let turned = setup.turned(&[(sweep.dial, value)]).ok().filter(|_| keep_going());
        let equilibria = turned.as_ref().and_then(|turned| equilibria(turned).ok()).unwrap_or_default();
        let (ranges, is_settled) = turned.and_then(|turned| ends_of(turned, effort, keep_going)).unwrap_or_default();
        done();
        LongRunPoint { value, ranges, is_settled, equilibria }
    };
    let points = sweep.values(count).into_par_iter().map(point).collect();
    keep_going().then_some(LongRun { sweep, points, crossings: Vec::new() })
}

impl LongRun {
    pub fn with_thresholds(self, setup: &Setup, keep_going: KeepGoing<'_>) -> Option<Self> {
        let populations: Vec<usize> = (0..setup.model.populations.len()).collect();
        Some(Self {
            crossings: scan(setup, self.sweep, &populations, 33, Effort::Survey, keep_going)?.crossings,
            ..self
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct MapCell {
    pub place: [f64; 2],
    /// `None` if the values cannot be run, and inside that, if the theorems are undecided.
    pub theorem: Option<Option<Fate>>,
    pub growth: Option<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Map {
    pub sweeps: [Sweep; 2],
    pub population: usize,
    pub size: [usize; 2],
    /// x runs fastest.
    pub cells: Vec<MapCell>,
    /// Where growth when rare is 0.
    pub boundary: Vec<Vec<[f64; 2]>>,
    /// The edge of what the theorems prove, for each fate.
    pub outlines: Vec<(Fate, Vec<Vec<[f64; 2]>>)>,
}

/// `None` if `keep_going`, which is asked once for each cell, stops it.
pub(crate) fn map(
    setup: &Setup,
    sweeps: [Sweep; 2],
    population: usize,
    size: [usize; 2],
    effort: Effort,
    keep_going: KeepGoing<'_>,
) -> Option<Map> {
    let [xs, ys] = [0, 1].map(|axis| sweeps[axis].values(size[axis]));
    let cell = |index: usize| {
        let place = [xs[index % size[0]], ys[index / size[0]]];
        let turned =
            keep_going().then(|| setup.turned(&[(sweeps[0].dial, place[0]), (sweeps[1].dial, place[1])]).ok())?;
        let theorem = turned.as_ref().and_then(|turned| Some(turned.fates()?[population]));
        Some(MapCell {
            place,
            theorem,
            growth: turned.and_then(|turned| growth(&turned, population, effort).ok()).map(|growth| growth.rate),
        })
    };
    let cells = (0..size[0] * size[1]).into_par_iter().map(cell).collect::<Option<_>>()?;
    Some(Map { sweeps, population, size, cells, boundary: Vec::new(), outlines: Vec::new() })
}

impl Map {
    pub fn cell(&self, [i, j]: [usize; 2]) -> MapCell {
        self.cells[j * self.size[0] + i]
    }

    /// Adds the curves. It must be square.
    pub fn with_curves(mut self, setup: &Setup, keep_going: KeepGoing<'_>) -> Self {
        let along = |[a, b]: [MapCell; 2], share: f64| [0, 1].map(|i| a.place[i] + share * (b.place[i] - a.place[i]));
        self.boundary = contour(self.size[0] - 1, |corners| {
            let ends = corners.map(|corner| self.cell(corner));
            let [a, b] = [ends[0].growth?, ends[1].growth?].map(|rate| rate.max(-1e3));
            ((a > 0.0) != (b > 0.0)).then(|| along(ends, a / (a - b)))
        });
        let outline = |fate: Fate| {
            let is_proved = |[x, y]: [f64; 2]| {
                let turned =
                    setup.turned(&[(self.sweeps[0].dial, x), (self.sweeps[1].dial, y)]).ok().filter(|_| keep_going());
                turned.and_then(|turned| turned.fates()).is_some_and(|fates| fates[self.population] == Some(fate))
            };
            contour(self.size[0] - 1, |corners| {
                let ends = corners.map(|corner| self.cell(corner));
                let [first, last] = ends.map(|cell| cell.theorem == Some(Some(fate)));
                let halved = |share: f64, halvings: i32| {
                    share + 0.5f64.powi(halvings) * if is_proved(along(ends, share)) == first { 1.0 } else { -1.0 }
                };
                (first != last).then(|| along(ends, (2..7).fold(0.5, halved)))
            })
        };
        self.outlines = [Fate::Persists, Fate::DiesOut].map(|fate| (fate, outline(fate))).into();
        self
    }
}
