//! What the start decides: the basins in the phase plane, and the tracks of the start values.

use super::changes::{changes, samples, stretches};
use super::crossing::Stretch;
use crate::analysis::outcomes::{BasinFinder, Outcomes, Presence};
use crate::analysis::regions::{Fineness, Regions};
use crate::analysis::simulation::Simulation;
use crate::analysis::verdict::Ruling;
use crate::base::KeepGoing;
use crate::model::{Interval, Symbol};

const BASIN_FINENESS: Fineness = Fineness { cells: 12, halvings: 4 };
/// The basins reach this far past what a plot must show, so that they fill its frame.
const PAST_THE_FRAME: f64 = 1.45;
const TRACK_POINTS: usize = 17;
const TRACK_PRECISION: f64 = 1e-3;

/// The outcome of each start in the plane of two states. The other states start as they do now.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Basins {
    /// The series on the axes.
    pub shown: [usize; 2],
    pub states: [usize; 2],
    /// The highest value on each axis that a plot must show, to hold every outcome.
    pub highest: [f64; 2],
    /// The highest start on each axis that the regions cover.
    pub extent: [f64; 2],
    pub regions: Regions<usize>,
    /// For each outcome: how each population fares in it, and the range of each variable.
    pub outcomes: Vec<(Vec<Presence>, Vec<Interval>)>,
    /// The two states are not all that there is to a start.
    pub is_slice: bool,
}

/// The range of the slider of one start value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct StartSweep {
    pub state: usize,
    pub range: [f64; 2],
    /// Whether equal lengths are equal factors.
    pub log: bool,
}

/// Whether one population persists from each value of a start.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct StartTrack {
    pub sweep: StartSweep,
    pub stretches: Vec<Stretch>,
}

impl Basins {
    /// They cover the starts up to `frame` at least.
    /// `None` if there is only one outcome, if an axis is no state, or if `keep_going` stops it.
    pub(super) fn new(
        simulation: &Simulation,
        outcomes: &Outcomes,
        shown: [usize; 2],
        frame: [f64; 2],
        keep_going: KeepGoing<'_>,
    ) -> Option<Self> {
        let setup = &simulation.setup;
        let model = &setup.model;
        let [Symbol::State(across), Symbol::State(up)] = shown.map(|series| model.series[series].source) else {
            return None;
        };
        // In space a point of the plane is a pair of means, which does not say where a run from it ends.
        if model.space.is_some()
            || outcomes.count() < 2
            || across == up
            || shown.iter().any(|series| *series >= model.variables().len())
        {
            return None;
        }
        let fares = |outcome: usize| {
            (0..model.populations.len()).map(|population| outcomes.presence(outcome, population)).collect()
        };
        let described: Vec<(Vec<Presence>, Vec<Interval>)> =
            (0..outcomes.count()).map(|outcome| (fares(outcome), outcomes.ranges(outcome))).collect();
        let highest = shown.map(|series| {
            let ends = described.iter().filter_map(|(_, ranges)| ranges.get(series)).map(|range| range.high);
            let run = simulation.recording.curve(series).iter().map(|[_, value]| *value);
            ends.chain(run).filter(|value| value.is_finite()).fold(0.0, f64::max)
        });
        if highest.contains(&0.0) {
            return None;
        }
        let states = [across, up];
        let extent = [0, 1].map(|axis| frame[axis].max(PAST_THE_FRAME * highest[axis]));
        let outcome_at = |finder: &mut BasinFinder<'_>, place: [f64; 2]| {
            // A start of exactly 0 would stay there, and belongs to no basin.
            let start = Self::start_at(extent, place.map(|share| share.max(1e-3)));
            finder.destination(&[(across, start[0]), (up, start[1])])?.outcome
        };
        let regions = Regions::find(BASIN_FINENESS, || BasinFinder::new(setup, outcomes), outcome_at, keep_going)?;
        let is_slice = model.states.len() > 2 || setup.dynamics().has_memory();
        Some(Self { shown, states, highest, extent, regions, outcomes: described, is_slice })
    }

    /// The start at a place in the regions.
    pub fn start(&self, place: [f64; 2]) -> [f64; 2] {
        Self::start_at(self.extent, place)
    }

    fn start_at(extent: [f64; 2], place: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis| place[axis] * extent[axis])
    }

    /// The outcome of a start, if it lies within the regions and has one.
    pub fn outcome_of(&self, start: [f64; 2]) -> Option<usize> {
        self.regions.class_at([0, 1].map(|axis| start[axis] / self.extent[axis])).copied()
    }
}

impl StartTrack {
    pub(super) fn new(
        simulation: &Simulation,
        outcomes: &Outcomes,
        sweep: StartSweep,
        population: usize,
        keep_going: KeepGoing<'_>,
    ) -> Self {
        // The search runs along the slider, so on a logarithmic one it is in powers of ten.
        let value_at = |place: f64| if sweep.log { 10f64.powf(place) } else { place };
        let range = if sweep.log { sweep.range.map(f64::log10) } else { sweep.range };
        let ruling = |place: f64| {
            let mut finder = Some(BasinFinder::new(&simulation.setup, outcomes)).filter(|_| keep_going())?;
            Some(match finder.destination(&[(sweep.state, value_at(place))])?.populations[population] {
                Presence::Present => Ruling::Persists,
                Presence::ComesAndGoes => Ruling::ComesAndGoes,
                Presence::Gone => Ruling::DiesOut,
            })
        };
        let [low, high] = range;
        // The lowest value is a little above its end, which is most often 0.
        let values: Vec<f64> = (0..TRACK_POINTS)
            .map(|index| low + (high - low) * (index as f64 / (TRACK_POINTS - 1) as f64).max(1e-4))
            .collect();
        let known = samples(&values, &ruling);
        let mut stretches = stretches(&values, &known, &changes(&known, range, TRACK_PRECISION, &ruling));
        for stretch in &mut stretches {
            stretch.span = stretch.span.map(value_at);
        }
        Self { sweep, stretches }
    }
}
